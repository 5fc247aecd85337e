//! How a process starts and ends.

use std::panic;

use super::exits::ExitRecord;
use super::interrupt::{self, Interrupt};
use super::scheduler::{self, current};
use super::table::{self, Process};
use super::{group, output};
use crate::Str;
use crate::exception::unwind::{self, Ending, KILLED, Stop};

/// Starts a process. It first runs when the caller waits or has used up its time slice.
///
/// An exception that it does not catch ends it alone. A Rust panic goes on in the code that started the thread's
/// first process.
///
/// ```
/// use std::{cell::Cell, rc::Rc};
///
/// let answer = Rc::new(Cell::new(0));
/// let result = answer.clone();
/// limbo_rt::spawn("Worker", move || result.set(42));
/// limbo_rt::process::wait_for_others();
/// assert_eq!(answer.get(), 42);
/// ```
#[inline]
pub fn spawn(module_name: &'static str, body: impl FnOnce() + 'static) {
    start(module_name, Box::new(body), false);
}

/// Starts a process of the runtime's own, and gives its pid, for [`kill`](super::kill).
///
/// It shares the caller's context, but is in no list or group, and its waiting does not keep the program alive.
/// Nothing switches here, so a `Drop` can hand a blocking job to a daemon; it runs before the program ends.
pub fn spawn_daemon(name: &'static str, body: impl FnOnce() + 'static) -> i32 {
    start(name, Box::new(body), true)
}

fn start(module: &'static str, body: Box<dyn FnOnce()>, daemon: bool) -> i32 {
    let process = table::admit(module, Some(&current()), daemon);
    let pid = process.pid;
    process.body.set(Some(body));
    scheduler::enqueue(process);
    pid
}

/// Runs a command's `init` under its module's name, which is how `ps`, `kill` and a wait record know a process.
///
/// After an exception the name stays, so that the record says where it came from.
pub fn running<R>(module_name: &'static str, init: impl FnOnce() -> R) -> R {
    let caller = current().module.replace(module_name);
    let result = init();
    current().module.set(caller);
    result
}

/// Ends the running process, unseen by exception handlers.
pub fn exit() -> ! {
    unwind::end(Ending::Exit)
}

/// The whole life of the running fiber.
pub(super) fn live() {
    let process = current();
    let body = process.body.take();
    let outcome = unwind::catch_all(|| {
        interrupt::deliver(&process);
        if let Some(body) = body {
            body();
        }
    });
    match outcome {
        Ok(()) => retire(&process, None),
        Err(Stop::Panic(payload)) => {
            retire(&process, None);
            match table::root() {
                Some(root) => interrupt::post(&root, Interrupt::Panic(payload)),
                None => panic::resume_unwind(payload),
            }
        }
        Err(stop) => retire(&process, Some(&stop)),
    }
}

/// Reports how a process has ended, to the user and to other processes, and forgets it.
pub(super) fn retire(process: &Process, stop: Option<&Stop>) {
    let module = process.module.get();
    let error = match stop {
        Some(Stop::Raised(raised)) => {
            let text = raised.text();
            if !process.daemon && !is_quiet_failure(text.utf8().as_str()) {
                output::complain(format_args!("{module}: uncaught exception: {text}"));
            }
            text
        }
        Some(Stop::Ended(Ending::Killed)) => Str::from(KILLED),
        _ => Str::new(),
    };
    table::remove(process);
    if !error.is_nil() {
        group::spread_failure(process, &error);
    }
    // Whoever waits for a process's children hears of its own end too.
    for queue in [process.reports_to.upgrade(), process.children_report_to.borrow().upgrade()].into_iter().flatten() {
        queue.push(ExitRecord { pid: process.pid, module, error: error.clone() });
    }
}

/// `fail:` means that the program has said what it had to; a reader that has left needs no message either.
fn is_quiet_failure(text: &str) -> bool {
    text.starts_with("fail:") || text == "write on closed pipe"
}
