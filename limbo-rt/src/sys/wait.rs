//! Two uses of the scheduler that the layers share.

use super::context::{self, Context};
use crate::process::{self, WaitQueue};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

/// Runs a job that may block, for a `Drop`, which may not.
pub fn defer(job: impl FnOnce() + 'static) {
    process::spawn_daemon("$Sys", move || {
        // The job must not keep the files of whichever process happened to be running.
        process::set_context(Rc::new(Context::empty()));
        job();
    });
}

/// Runs a server with the caller's name space but none of its descriptors.
pub fn serve_in_background(server: impl FnOnce() + 'static) {
    process::spawn_daemon("$Sys", move || {
        context::update(|context| context.descriptors = Rc::default());
        server();
    });
}

/// Held by one process at a time, strictly in order of asking.
#[derive(Default)]
pub struct Lock {
    last_ticket: Cell<u64>,
    tickets: RefCell<VecDeque<u64>>,
    released: WaitQueue,
}

pub struct Turn<'a> {
    lock: &'a Lock,
    ticket: u64,
}

impl Lock {
    pub fn acquire(&self) -> Turn<'_> {
        let turn = Turn { lock: self, ticket: self.last_ticket.get() + 1 };
        self.last_ticket.set(turn.ticket);
        self.tickets.borrow_mut().push_back(turn.ticket);
        while self.tickets.borrow().front() != Some(&turn.ticket) {
            self.released.wait();
        }
        turn
    }

    pub fn is_held(&self) -> bool {
        !self.tickets.borrow().is_empty()
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut tickets = self.lock.tickets.borrow_mut();
        let position = tickets.iter().position(|&ticket| ticket == self.ticket).unwrap_or(0);
        tickets.remove(position);
        if position == 0 && !tickets.is_empty() {
            self.lock.released.wake_all();
        }
    }
}
