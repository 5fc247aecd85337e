//! `chan of T`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::Location;

use super::buffer::Buffer;
use super::shared::Shared;
use crate::process::scheduler::switch;
use crate::value::traits::{Facts, impl_reference, is_leaf};
use crate::{Ref, Trace, Tracer, Value, fault};

/// `chan of T`. Waiting processes are served in order of arrival, and `==` is identity.
///
/// The default is nil, and using nil raises `dereference of nil`.
///
/// ```
/// use limbo_rt::{Chan, spawn};
///
/// let squares = Chan::new();
/// let out = squares.clone();
/// spawn("Squares", move || (1..=3).for_each(|n| out.send(n * n)));
/// assert_eq!([squares.recv(), squares.recv(), squares.recv()], [1, 4, 9]);
/// ```
pub struct Chan<T: Value>(Ref<Shared<T>>);

impl<T: Value> Chan<T> {
    /// `nil`, to lend.
    pub const NIL: &'static Self = &Self::nil();

    /// `chan of T`: a send waits for its receiver.
    #[inline]
    pub fn new() -> Self {
        Chan(Ref::new(Shared::new(Buffer::none())))
    }

    /// `chan[capacity] of T`: a send waits only when that many values are in it.
    pub fn buffered(capacity: i32) -> Self {
        let capacity = u32::try_from(capacity).unwrap_or_else(|_| fault::negative_size());
        Chan(Ref::new(Shared::new(Buffer::new(capacity))))
    }

    /// `nil`.
    #[inline]
    pub const fn nil() -> Self {
        Chan(Ref::nil())
    }

    /// `c == nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.0.is_nil()
    }

    /// `c <-= value`.
    #[inline(always)]
    #[track_caller]
    pub fn send(&self, value: T) {
        let shared = self.shared();
        let mut step = shared.begin_send(value, Location::caller());
        while let Err(ticket) = step {
            switch();
            step = shared.resume_send(ticket, Location::caller());
        }
    }

    /// `<-c`.
    #[inline(always)]
    #[track_caller]
    pub fn recv(&self) -> T {
        let shared = self.shared();
        let mut step = shared.begin_recv(Location::caller());
        loop {
            match step {
                Ok(value) => return value,
                Err(ticket) => {
                    switch();
                    step = shared.resume_recv(ticket, Location::caller());
                }
            }
        }
    }

    /// Sends if that needs no waiting, and otherwise gives the value back. No other process runs meanwhile.
    pub fn try_send(&self, value: T) -> Result<(), T> {
        self.shared().try_send(value)
    }

    /// Receives if that needs no waiting. No other process runs meanwhile.
    pub fn try_recv(&self) -> Option<T> {
        self.shared().try_recv()
    }

    /// Whether nobody else can ever use the channel.
    pub(crate) fn is_only_handle(&self) -> bool {
        Ref::is_only_handle(&self.0)
    }

    #[inline]
    pub(super) fn shared(&self) -> &Shared<T> {
        &self.0
    }
}

/// A waiting sender's value is not traced: its process holds it, and the channel too.
impl<T: Value> Trace for Shared<T> {
    const CYCLIC: bool = T::CYCLIC;
    const FACTS: Facts<Self> = Facts::new(false, is_leaf::<T>());

    fn trace(&self, tracer: &mut Tracer) {
        // flume lends out no values, so each goes round the queue once.
        for _ in 0..self.buffer.len() {
            if let Some(value) = self.buffer.pop()
                && !tracer.is_clearing()
            {
                value.trace(tracer);
                self.buffer.push(value);
            }
        }
    }
}

impl<T: Value> Trace for Chan<T> {
    const CYCLIC: bool = T::CYCLIC;
    const FACTS: Facts<Self> = Facts::new(true, is_leaf::<T>());

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<T: Value> Clone for Chan<T> {
    #[inline]
    fn clone(&self) -> Self {
        Chan(self.0.clone())
    }
}

impl_reference!([T: Value] Chan<T>);

impl<T: Value> PartialEq for Chan<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Value> Hash for Chan<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: Value> fmt::Debug for Chan<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Ref::target(&self.0) {
            Some(shared) => formatter.debug_struct("Chan").field("buffered", &shared.buffer.len()).finish(),
            None => formatter.write_str("nil"),
        }
    }
}
