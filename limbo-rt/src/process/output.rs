//! Keeps buffered output ahead of every pause, message and ending.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};

thread_local! {
    static FLUSH: Cell<Option<fn()>> = const { Cell::new(None) };
}

/// Sets the function that writes out this thread's buffered output.
///
/// It is called before the thread sleeps or blocks, before a message on standard error, and when [`run`](crate::run),
/// [`catch`](crate::catch) or the program ends. It must not switch processes or raise. It is not called on stack
/// overflow, which can come while any value is half written.
pub fn set_flush_hook(flush: fn()) {
    FLUSH.set(Some(flush));
}

/// Calls the hook given to [`set_flush_hook`].
pub fn flush_output() {
    if let Some(flush) = FLUSH.get() {
        flush();
    }
}

/// Prints a line on standard error, after all that the program has printed.
pub(super) fn complain(message: impl Display) {
    flush_output();
    // With standard error closed there is nowhere left to say so.
    _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

pub(super) fn fatal(message: &str) -> ! {
    complain(message);
    std::process::exit(1)
}
