//! Each test has a thread, and so a scheduler, of its own.

mod host;
mod idle;
mod killing;
mod programs;
mod scheduling;

use std::cell::RefCell;
use std::rc::Rc;

use crate::{process, spawn};

/// What processes have done, in order.
pub(crate) struct Log<T>(Rc<RefCell<Vec<T>>>);

impl<T> Log<T> {
    pub(crate) fn push(&self, entry: T) {
        self.0.borrow_mut().push(entry);
    }

    pub(crate) fn take(&self) -> Vec<T> {
        self.0.take()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }
}

impl<T> Default for Log<T> {
    fn default() -> Self {
        Log(Rc::default())
    }
}

impl<T> Clone for Log<T> {
    fn clone(&self) -> Self {
        Log(self.0.clone())
    }
}

/// Spawns a process that gets its own copy of `shared`.
pub(crate) fn spawn_with<S: Clone + 'static>(shared: &S, body: impl FnOnce(S) + 'static) {
    let shared = shared.clone();
    spawn("Test", move || body(shared));
}

/// As `spawn_with`, but lets it run until it waits, and gives its pid.
pub(crate) fn start_with<S: Clone + 'static>(shared: &S, body: impl FnOnce(S) + 'static) -> i32 {
    let pid = Log::default();
    spawn_with(&(shared.clone(), pid.clone()), |(shared, pid)| {
        pid.push(process::pid());
        body(shared);
    });
    process::yield_now();
    pid.take()[0]
}
