//! The three kinds of arm in an `alt`.

use std::rc::Rc;

use super::shared::Direction;
use super::{Chan, alt};
use crate::process::Process;
use crate::process::waiters::Ticket;
use crate::{Array, Value, fault};

/// One communication that an [`alt`] may do, and the event `E` that reports it. An arm wins at most once.
///
/// Made by [`Chan::on_send`], [`Chan::on_recv`] and [`Array::on_recv_any`].
pub trait Arm<E>: Steps<E> {}

impl<E, A: Steps<E>> Arm<E> for A {}

/// The running process, marked as waiting.
pub struct Waiter(pub(super) Rc<Process>);

/// What `alt` asks of an arm. It cannot be named outside the crate.
pub trait Steps<E> {
    /// In how many ways the arm could communicate now.
    fn count_ready(&self, alt: u64) -> u32;
    /// Communicates in one of those ways.
    fn communicate(&mut self, way: u32) -> Option<E>;
    fn join(&mut self, waiter: &Waiter);
    /// Undoes `join`, and says whether the arm has communicated meanwhile.
    fn leave(&mut self) -> bool;
    /// The event, after it has.
    fn event(&mut self) -> Option<E>;
}

const SPENT: &str = "an arm that has won is not used again";

struct SendArm<'a, T: Value, E> {
    chan: &'a Chan<T>,
    value: Option<T>,
    event: Option<E>,
    ticket: Option<Ticket>,
}

impl<T: Value, E> Steps<E> for SendArm<'_, T, E> {
    #[inline]
    fn count_ready(&self, alt: u64) -> u32 {
        self.chan.shared().is_ready(Direction::Send, alt).into()
    }

    #[inline]
    fn communicate(&mut self, _way: u32) -> Option<E> {
        self.value = self.chan.shared().try_send(self.value.take().expect(SPENT)).err();
        if self.value.is_none() { self.event() } else { None }
    }

    fn join(&mut self, waiter: &Waiter) {
        self.ticket = Some(self.chan.shared().join(waiter.0.clone(), Some(self.value.take().expect(SPENT))));
    }

    fn leave(&mut self) -> bool {
        self.value = self.ticket.take().and_then(|ticket| self.chan.shared().leave(ticket));
        self.value.is_none()
    }

    #[inline]
    fn event(&mut self) -> Option<E> {
        self.event.take()
    }
}

struct RecvArm<'a, T: Value, F> {
    chan: &'a Chan<T>,
    value: Option<T>,
    to_event: Option<F>,
    ticket: Option<Ticket>,
}

impl<T: Value, E, F: FnOnce(T) -> E> Steps<E> for RecvArm<'_, T, F> {
    #[inline]
    fn count_ready(&self, alt: u64) -> u32 {
        self.chan.shared().is_ready(Direction::Recv, alt).into()
    }

    #[inline]
    fn communicate(&mut self, _way: u32) -> Option<E> {
        let value = self.chan.shared().try_recv()?;
        Some(self.to_event.take().expect(SPENT)(value))
    }

    fn join(&mut self, waiter: &Waiter) {
        self.ticket = Some(self.chan.shared().join(waiter.0.clone(), None));
    }

    fn leave(&mut self) -> bool {
        self.value = self.ticket.take().and_then(|ticket| self.chan.shared().leave(ticket));
        self.value.is_some()
    }

    fn event(&mut self) -> Option<E> {
        self.value.take().map(self.to_event.take().expect(SPENT))
    }
}

struct AnyArm<'a, T: Value, F> {
    chans: &'a Array<Chan<T>>,
    value: Option<(i32, T)>,
    to_event: Option<F>,
    /// Holds the channels themselves, since the array may change during the wait.
    tickets: Vec<(i32, Chan<T>, Ticket)>,
}

impl<T: Value, F> AnyArm<'_, T, F> {
    fn members(&self) -> impl Iterator<Item = (i32, Chan<T>)> {
        (0..self.chans.len()).map(|index| (index, self.chans.at(index))).filter(|(_, chan)| !chan.is_nil())
    }
}

impl<T: Value, E, F: FnOnce((i32, T)) -> E> Steps<E> for AnyArm<'_, T, F> {
    fn count_ready(&self, alt: u64) -> u32 {
        if self.chans.is_nil() {
            fault::nil();
        }
        self.members().filter(|(_, chan)| chan.shared().is_ready(Direction::Recv, alt)).count() as u32
    }

    fn communicate(&mut self, way: u32) -> Option<E> {
        let (index, chan) = self.members().filter(|(_, chan)| chan.shared().can(Direction::Recv)).nth(way as usize)?;
        self.value = Some((index, chan.shared().try_recv()?));
        self.event()
    }

    fn join(&mut self, waiter: &Waiter) {
        let join = |(index, chan): (i32, Chan<T>)| {
            let ticket = chan.shared().join(waiter.0.clone(), None);
            (index, chan, ticket)
        };
        self.tickets = self.members().map(join).collect();
    }

    fn leave(&mut self) -> bool {
        for (index, chan, ticket) in self.tickets.drain(..) {
            if let Some(value) = chan.shared().leave(ticket) {
                self.value = Some((index, value));
            }
        }
        self.value.is_some()
    }

    fn event(&mut self) -> Option<E> {
        self.value.take().map(self.to_event.take().expect(SPENT))
    }
}

impl<T: Value> Chan<T> {
    /// An arm that sends `value`, and then gives `event`.
    #[inline]
    pub fn on_send<E>(&self, value: T, event: E) -> impl Arm<E> {
        SendArm { chan: self, value: Some(value), event: Some(event), ticket: None }
    }

    /// An arm that receives a value, and makes its event from it.
    #[inline]
    pub fn on_recv<E>(&self, to_event: impl FnOnce(T) -> E) -> impl Arm<E> {
        RecvArm { chan: self, value: None, to_event: Some(to_event), ticket: None }
    }
}

impl<T: Value> Array<Chan<T>> {
    /// An arm that receives from any of the channels, and makes its event from the index and the value.
    ///
    /// Nil members are skipped. Each ready member has the same chance as any other ready arm.
    #[inline]
    pub fn on_recv_any<E>(&self, to_event: impl FnOnce((i32, T)) -> E) -> impl Arm<E> {
        AnyArm { chans: self, value: None, to_event: Some(to_event), tickets: Vec::new() }
    }

    /// Receives from any of the channels, and gives its index with the value.
    #[inline]
    #[track_caller]
    pub fn recv_any(&self) -> (i32, T) {
        alt(&mut [&mut self.on_recv_any(|received| received)])
    }
}
