//! Waiting for a condition that another process brings about.

use std::panic::Location;

use super::table::State;
use super::waiters::Waiters;
use super::{interrupt, scheduler};

/// Processes that wait in a system call, in order of arrival.
///
/// Waiting unwinds if the process is killed, and must not be done in a `Drop`. Waking never switches, and may be.
#[derive(Default)]
pub struct WaitQueue(Waiters<()>);

impl WaitQueue {
    /// An empty queue.
    pub fn new() -> WaitQueue {
        WaitQueue::default()
    }

    /// Waits to be woken.
    #[track_caller]
    pub fn wait(&self) {
        interrupt::check_interrupt();
        let ticket = self.0.join(scheduler::begin_wait(State::Release, Location::caller()), None);
        scheduler::switch();
        let (process, woken) = (scheduler::current(), self.0.leave(ticket));
        if process.is_interrupted() && woken.is_some() {
            // The wake-up is of no use to this process, and the next may need it.
            self.wake_one();
        }
        interrupt::deliver(&process);
    }

    /// Waits until `attempt` gives something. It is tried at once, and after each wake-up.
    #[track_caller]
    pub fn wait_for<R>(&self, mut attempt: impl FnMut() -> Option<R>) -> R {
        loop {
            match attempt() {
                Some(result) => return result,
                None => self.wait(),
            }
        }
    }

    /// Wakes the process that has waited longest, and says whether there was one.
    pub fn wake_one(&self) -> bool {
        self.0.give(()).is_ok()
    }

    /// Wakes every waiting process.
    pub fn wake_all(&self) {
        while self.wake_one() {}
    }

    /// Whether no process waits here.
    pub fn is_empty(&self) -> bool {
        !self.0.has_taker()
    }
}
