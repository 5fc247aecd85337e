//! Reasons for which a process is made to unwind from outside.

use std::any::Any;
use std::panic;
use std::rc::Rc;
use std::thread;

use super::scheduler;
use super::table::Process;
use crate::Str;
use crate::exception::unwind::{self, Ending};

pub(super) enum Interrupt {
    /// An exception that another member of the group did not catch.
    Raise(Str),
    Deadlock(String),
    Kill,
    /// A Rust panic in a spawned process, which goes on in the root.
    Panic(Box<dyn Any + Send>),
}

impl Interrupt {
    fn urgency(&self) -> u8 {
        match self {
            Interrupt::Raise(_) => 0,
            Interrupt::Deadlock(_) => 1,
            Interrupt::Kill => 2,
            Interrupt::Panic(_) => 3,
        }
    }
}

/// Ends the process's wait, so that no channel deals with it any more. It unwinds when it next runs.
pub(super) fn post(process: &Rc<Process>, interrupt: Interrupt) {
    let earlier = process.interrupt.take().filter(|earlier| earlier.urgency() >= interrupt.urgency());
    process.interrupt.set(Some(earlier.unwrap_or(interrupt)));
    process.interrupted.set(true);
    scheduler::wake(process);
}

/// Unwinds the running process if it has been interrupted.
pub(super) fn check_interrupt() {
    deliver(&scheduler::current());
}

/// As `check_interrupt`, given the running process.
#[inline]
pub(super) fn deliver(process: &Process) {
    if process.is_interrupted() {
        unwind_now(process);
    }
}

/// As `deliver`, but after a communication an exception waits for the next tick, so that no value is lost or resent.
#[inline]
pub(crate) fn deliver_after_wait(communicated: bool) {
    if scheduler::woke_interrupted() {
        unwind_or_put_off(communicated);
    }
}

#[cold]
fn unwind_or_put_off(communicated: bool) {
    let process = scheduler::current();
    let interrupt = process.interrupt.take();
    let raised = matches!(interrupt, Some(Interrupt::Raise(_)));
    process.interrupt.set(interrupt);
    if raised && communicated { scheduler::end_slice() } else { unwind_now(&process) }
}

#[cold]
fn unwind_now(process: &Process) {
    if thread::panicking() {
        return;
    }
    process.interrupted.set(false);
    match process.interrupt.take() {
        Some(Interrupt::Raise(text)) => crate::raise(text),
        Some(Interrupt::Deadlock(report)) => unwind::end(Ending::Deadlock(report)),
        Some(Interrupt::Kill) => unwind::end(Ending::Killed),
        Some(Interrupt::Panic(payload)) => panic::resume_unwind(payload),
        None => {}
    }
}
