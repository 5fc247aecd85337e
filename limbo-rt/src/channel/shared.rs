//! What the handles of one channel share, and the steps of a communication.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::bridge::Bridge;
use super::buffer::Buffer;
use crate::process::scheduler::{Site, begin_wait, tick};
use crate::process::waiters::{Ticket, Waiters};
use crate::process::{Process, State, interrupt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Send,
    Recv,
}

/// Receivers wait only while the buffer is empty, and senders only while it is full.
pub(super) struct Shared<T> {
    pub(super) waiters: Waiters<T>,
    pub(super) buffer: Buffer<T>,
    pub(super) bridge: OnceCell<Box<Bridge<T>>>,
    /// The last `alt` that looked at this channel, and in the low bit what for.
    mark: Cell<u64>,
}

impl<T> Shared<T> {
    #[inline]
    pub(super) fn new(buffer: Buffer<T>) -> Self {
        Shared { waiters: Waiters::default(), buffer, bridge: OnceCell::new(), mark: Cell::new(0) }
    }

    /// Whether an arm of the `alt` with this number could communicate now.
    #[inline]
    pub(super) fn is_ready(&self, direction: Direction, alt: u64) -> bool {
        let mark = alt << 1 | direction as u64;
        if self.mark.replace(mark) == mark ^ 1 {
            same_channel();
        }
        self.can(direction)
    }

    #[inline]
    pub(super) fn can(&self, direction: Direction) -> bool {
        let local = match direction {
            Direction::Send => self.buffer.has_room() || self.waiters.has_taker(),
            Direction::Recv => self.buffer.len() > 0 || self.waiters.has_giver(),
        };
        local || self.bridge.get().is_some_and(|bridge| bridge.is_ready(direction))
    }

    #[inline]
    pub(super) fn try_send(&self, value: T) -> Result<(), T> {
        let Err(value) = self.waiters.give(value) else { return Ok(()) };
        if self.buffer.has_room() {
            self.buffer.push(value);
            return Ok(());
        }
        match self.bridge.get() {
            Some(bridge) => bridge.try_send(value),
            None => Err(value),
        }
    }

    #[inline]
    pub(super) fn try_recv(&self) -> Option<T> {
        if self.buffer.len() > 0 {
            return self.recv_buffered();
        }
        self.waiters.take().or_else(|| self.bridge.get()?.try_recv())
    }

    fn recv_buffered(&self) -> Option<T> {
        let value = self.buffer.pop();
        if let Some(next) = self.waiters.take() {
            self.buffer.push(next);
        }
        value
    }

    /// Queues a process that found the channel not ready: a sender with its value, a receiver with none.
    #[inline(always)]
    pub(super) fn join(&self, process: Rc<Process>, value: Option<T>) -> Ticket {
        let direction = if value.is_some() { Direction::Send } else { Direction::Recv };
        let ticket = self.waiters.join(process, value);
        if let Some(bridge) = self.bridge.get() {
            bridge.watch(ticket, direction);
        }
        ticket
    }

    /// After the wait: a sender that still has its value, or a receiver that has none, has not communicated.
    #[inline(always)]
    pub(super) fn leave(&self, ticket: Ticket) -> Option<T> {
        if let Some(bridge) = self.bridge.get() {
            bridge.unwatch(ticket);
        }
        self.waiters.leave(ticket)
    }

    /// Sends, or queues the running process, which must then switch and call `resume_send`.
    pub(super) fn begin_send(&self, value: T, site: Site) -> Result<(), Ticket> {
        tick();
        self.try_send(value).map_err(|value| self.join(begin_wait(State::Send, site), Some(value)))
    }

    pub(super) fn resume_send(&self, ticket: Ticket, site: Site) -> Result<(), Ticket> {
        let unsent = self.leave(ticket);
        interrupt::deliver_after_wait(unsent.is_none());
        unsent.map_or(Ok(()), |value| self.begin_send(value, site))
    }

    /// Receives, or queues the running process, which must then switch and call `resume_recv`.
    pub(super) fn begin_recv(&self, site: Site) -> Result<T, Ticket> {
        tick();
        self.try_recv().ok_or_else(|| self.join(begin_wait(State::Recv, site), None))
    }

    pub(super) fn resume_recv(&self, ticket: Ticket, site: Site) -> Result<T, Ticket> {
        let received = self.leave(ticket);
        interrupt::deliver_after_wait(received.is_some());
        received.map_or_else(|| self.begin_recv(site), Ok)
    }
}

#[cold]
fn same_channel() -> ! {
    crate::raise("alt send/recv on same chan")
}
