//! Waiting for the host without stopping other processes.
//!
//! Each function here unwinds if the process is killed. During unwinding it blocks the whole thread instead.

use std::os::fd::{AsFd, AsRawFd};
use std::panic::{self, AssertUnwindSafe, Location};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Wake;
use std::thread;
use std::time::{Duration, Instant};

use super::output::flush_output;
use super::outside::{Bell, Event, Watch};
use super::raw::{poll::poll, stack};
use super::scheduler::{self, is_alone, yield_now};
use super::table::State;

const MOST_IDLE_HELPERS: usize = 16;
/// Longer than any program runs, and short enough to add to the time.
const LONGEST_SLEEP: Duration = Duration::from_secs(1 << 32);

/// Suspends the running process for at least this long. Zero lets the others have a turn.
#[track_caller]
pub fn sleep(duration: Duration) {
    if duration.is_zero() {
        return yield_now();
    }
    if thread::panicking() {
        return thread::sleep(duration);
    }
    stack::trim();
    wait_for(Watch::new(Event::Time(Instant::now() + duration.min(LONGEST_SLEEP))));
}

/// Suspends the running process until a read of `file` would not block, or would fail.
///
/// Another process may get there first, so read without blocking, in a loop.
#[track_caller]
pub fn wait_readable(file: impl AsFd) {
    wait_for_file(file.as_fd().as_raw_fd(), libc::POLLIN);
}

/// As [`wait_readable`], for a write.
#[track_caller]
pub fn wait_writable(file: impl AsFd) {
    wait_for_file(file.as_fd().as_raw_fd(), libc::POLLOUT);
}

#[track_caller]
pub(crate) fn wait_for_file(fd: i32, events: i16) {
    if thread::panicking() {
        return poll(&mut [libc::pollfd { fd, events, revents: 0 }], None);
    }
    wait_for(Watch::new(Event::File(fd, events)));
}

#[track_caller]
fn wait_for(_watch: Watch) {
    scheduler::park(State::Release, Location::caller());
}

/// Runs `job` on a helper thread while only the caller waits, or right here if no other process could run meanwhile.
///
/// If the caller is killed, the job still runs to its end, and its result is dropped.
#[track_caller]
pub fn blocking<R: Send + 'static>(job: impl FnOnce() -> R + Send + 'static) -> R {
    flush_output();
    let helper = if is_alone() || thread::panicking() { None } else { find_helper() };
    let Some(helper) = helper else { return job() };
    let (sender, result) = flume::bounded(1);
    let bell = Bell::new();
    let work = Box::new(move || _ = sender.send(panic::catch_unwind(AssertUnwindSafe(job))));
    if let Err(flume::SendError(task)) = helper.send(Task { work, done: bell.clone(), helper: helper.clone() }) {
        (task.work)();
    }
    loop {
        match result.try_recv() {
            Ok(outcome) => return outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => wait_for(bell.watch()),
        }
    }
}

struct Task {
    work: Box<dyn FnOnce() + Send>,
    done: Arc<Bell>,
    /// The helper's own address. It ends when nobody has that any more.
    helper: flume::Sender<Task>,
}

fn idle_helpers() -> MutexGuard<'static, Vec<flume::Sender<Task>>> {
    static IDLE: Mutex<Vec<flume::Sender<Task>>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn find_helper() -> Option<flume::Sender<Task>> {
    let idle = idle_helpers().pop();
    idle.or_else(|| {
        let (helper, tasks) = flume::unbounded();
        thread::Builder::new().name("limbo helper".into()).spawn(move || tasks.iter().for_each(serve)).ok()?;
        Some(helper)
    })
}

fn serve(task: Task) {
    (task.work)();
    let mut idle = idle_helpers();
    if idle.len() < MOST_IDLE_HELPERS {
        idle.push(task.helper);
    }
    drop(idle);
    task.done.wake();
}
