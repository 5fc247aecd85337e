//! The ways in from Rust.

use std::cell::Cell;
use std::panic::{self, Location};
use std::process::ExitCode;

use super::raw::{fiber, stack};
use super::scheduler::{self, current};
use super::table::{self, State};
use super::{life, output};
use crate::exception::unwind::{self, Ending, Stop};
use crate::{Exception, List, Str};

thread_local! {
    static IS_COMMAND: Cell<bool> = const { Cell::new(false) };
}

/// Whether the Limbo code on this thread is the whole program, rather than a part of a Rust one.
pub(crate) fn is_command() -> bool {
    IS_COMMAND.get()
}

/// Runs a whole program: `init` as the first process, and then the others until none can ever run again.
///
/// `init` gets the command line, whose first word is the program's name. The status is 1 if `init` does not catch an
/// exception or can never run again, and 0 otherwise.
///
/// # Panics
/// If called from a spawned process.
pub fn run_command(module_name: &str, init: impl FnOnce(List<Str>)) -> ExitCode {
    let mut init = Some(init);
    run_program(module_name, &mut || {
        if let Some(init) = init.take() {
            init(command_line());
        }
    })
}

fn command_line() -> List<Str> {
    let words = std::env::args_os().rev();
    words.fold(List::nil(), |rest, word| List::cons(Str::from(&*word.to_string_lossy()), rest))
}

fn run_program(module_name: &str, init: &mut dyn FnMut()) -> ExitCode {
    assert!(!fiber::is_inside(), "run_command cannot be called from a spawned process");
    IS_COMMAND.set(true);
    let process = current();
    process.module.set(String::leak(module_name.to_owned()));
    let status = stack::on_large_stack(|| {
        let stop = match unwind::catch_all(init).err() {
            Some(Stop::Panic(payload)) => {
                output::flush_output();
                panic::resume_unwind(payload)
            }
            Some(Stop::Ended(Ending::Deadlock(report))) => {
                output::complain(format_args!("{module_name}: {report}"));
                return ExitCode::FAILURE;
            }
            stop => stop,
        };
        life::retire(&process, stop.as_ref());
        // The thread goes on as no process of the program's, so nothing can list, kill or interrupt it.
        scheduler::set_current(Some(table::admit_root(true)));
        wait_for_others();
        table::remove(&current());
        scheduler::set_current(None);
        if matches!(stop, Some(Stop::Raised(_))) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    });
    output::flush_output();
    status
}

/// Calls Limbo code on a stack large enough for deep recursion, and otherwise as [`catch`] does.
///
/// ```
/// fn depth(n: u32) -> u32 {
///     if n == 0 { 0 } else { std::hint::black_box(depth(n - 1)) + 1 }
/// }
/// assert_eq!(limbo_rt::run(|| depth(1_000_000)), Ok(1_000_000));
/// ```
pub fn run<R>(body: impl FnOnce() -> R) -> Result<R, Exception> {
    stack::on_large_stack(|| catch(body))
}

/// Calls Limbo code, and gives an error if it raises an exception, exits, is killed or can never go on.
///
/// Processes that it spawns outlive the call, and run whenever the thread waits in Limbo code or in
/// [`wait_for_others`]. Without `catch`, each of those errors is a panic.
///
/// ```
/// let error = limbo_rt::catch(|| limbo_rt::raise("fail:usage")).unwrap_err();
/// assert_eq!(error.text(), "fail:usage");
/// ```
pub fn catch<R>(body: impl FnOnce() -> R) -> Result<R, Exception> {
    let outcome = unwind::catch_all(body);
    output::flush_output();
    outcome.map_err(Exception::from_stop)
}

/// Runs the other processes until each has ended or can never run again.
///
/// # Panics
/// If called from a spawned process.
#[track_caller]
pub fn wait_for_others() {
    assert!(!fiber::is_inside(), "wait_for_others cannot be called from a spawned process");
    scheduler::park(State::Finishing, Location::caller());
}

/// Whether the flush hook is sure to be called before control returns to Rust code that knows nothing of it.
pub fn will_flush() -> bool {
    unwind::is_enclosed()
}
