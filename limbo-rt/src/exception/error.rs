//! A Limbo failure as a Rust error.

use std::{fmt, panic};

use super::Raised;
use super::unwind::{self, Ending, KILLED, Stop};

/// Why Limbo code called through [`run`](crate::run) or [`catch`](crate::catch) did not return.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exception {
    kind: ExceptionKind,
    text: String,
}

/// The ways in which Limbo code can fail to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExceptionKind {
    /// It raised an exception, or hit a fault such as a bad index.
    Raised,
    /// It ran `exit`.
    Exit,
    /// Its process was killed.
    Killed,
    /// It waited for something that can never happen.
    Deadlock,
}

impl Exception {
    /// What happened.
    pub fn kind(&self) -> ExceptionKind {
        self.kind
    }

    /// The exception's string, a declared exception's name, `exit`, `killed`, or the report of a deadlock.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Goes on unwinding if the stop is not the caller's to handle: a Rust panic, or the kill of an enclosing process.
    pub(crate) fn from_stop(stop: Stop) -> Exception {
        match stop {
            Stop::Raised(raised) => raised.into(),
            Stop::Ended(Ending::Killed) if unwind::is_enclosed() => unwind::end(Ending::Killed),
            Stop::Ended(ending) => Exception::from_ending(ending),
            Stop::Panic(payload) => panic::resume_unwind(payload),
        }
    }

    pub(super) fn from_ending(ending: Ending) -> Exception {
        let (kind, text) = match ending {
            Ending::Exit => (ExceptionKind::Exit, "exit".into()),
            Ending::Killed => (ExceptionKind::Killed, KILLED.into()),
            Ending::Deadlock(report) => (ExceptionKind::Deadlock, report),
        };
        Exception { kind, text }
    }
}

impl From<Raised> for Exception {
    fn from(raised: Raised) -> Exception {
        Exception { kind: ExceptionKind::Raised, text: raised.text().to_string() }
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl std::error::Error for Exception {}
