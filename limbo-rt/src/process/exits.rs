//! The records that `/prog/N/wait` gives.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;

use super::table;
use super::wait_queue::WaitQueue;
use crate::Str;

/// How a process ended. It displays as Inferno's `pid "Module":error`.
#[derive(Clone, Debug, PartialEq)]
pub struct ExitRecord {
    /// The process's number.
    pub pid: i32,
    /// The module whose function it was started in.
    pub module: &'static str,
    /// The uncaught exception, `killed`, or nothing.
    pub error: Str,
}

impl fmt::Display for ExitRecord {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} \"{}\":{}", self.pid, self.module, self.error)
    }
}

/// The exit records of one process's children, oldest first.
#[derive(Default)]
pub struct ExitQueue {
    records: RefCell<VecDeque<ExitRecord>>,
    readers: WaitQueue,
}

impl ExitQueue {
    /// Takes the next record, waiting for one if need be.
    #[track_caller]
    pub fn wait(&self) -> ExitRecord {
        self.readers.wait_for(|| self.records.borrow_mut().pop_front())
    }

    pub(super) fn push(&self, record: ExitRecord) {
        self.records.borrow_mut().push_back(record);
        self.readers.wake_all();
    }
}

/// Collects the exit records of the children that `pid` spawns from now on, until the queue is dropped.
pub fn watch_children(pid: i32) -> Option<Rc<ExitQueue>> {
    let queue = Rc::default();
    table::find(pid)?.children_report_to.replace(Rc::downgrade(&queue));
    Some(queue)
}
