//! A first-come queue of waiting processes, any of which can leave it in constant time.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::line::Line;
use super::scheduler;
use super::table::Process;

/// A place among [`Waiters`]: one of the two seats, or an index in the line. Only the process that got it gives it up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(u32);

const GIVER: Ticket = Ticket(u32::MAX);
const TAKER: Ticket = Ticket(u32::MAX - 1);

/// Each waiter has room for a parcel: a giver comes with one, and a taker without.
///
/// A process that has been woken, by another queue or by a kill, counts as gone at once. That is how exactly one arm
/// of an `alt` commits. Givers and takers never wait here together, since they would have met.
///
/// Most channels join just two processes, so each side has a seat that needs no allocation and no links. A seat is
/// taken only while the line is empty, and served before it.
pub(crate) struct Waiters<T> {
    giver: Seat<T>,
    taker: Seat<T>,
    has_line: Cell<bool>,
    line: OnceCell<Box<RefCell<Line<T>>>>,
}

struct Seat<T> {
    process: Cell<Option<Rc<Process>>>,
    parcel: Cell<Option<T>>,
    /// Lasts past the wake-up, until the process comes back for its parcel.
    taken: Cell<bool>,
}

impl<T> Seat<T> {
    const fn new() -> Self {
        Seat { process: Cell::new(None), parcel: Cell::new(None), taken: Cell::new(false) }
    }

    #[inline(always)]
    fn is_waiting(&self) -> bool {
        let process = self.process.take();
        let waiting = process.as_ref().is_some_and(|process| process.is_waiting());
        self.process.set(process);
        waiting
    }

    /// Wakes the process, if it still waits, and says whether it did.
    #[inline(always)]
    fn release(&self) -> bool {
        self.process.take().filter(|process| process.is_waiting()).map(scheduler::make_ready).is_some()
    }

    #[inline(always)]
    fn vacate(&self) -> Option<T> {
        self.process.take();
        self.taken.set(false);
        self.parcel.take()
    }
}

impl<T> Default for Waiters<T> {
    #[inline]
    fn default() -> Self {
        Waiters { giver: Seat::new(), taker: Seat::new(), has_line: Cell::new(false), line: OnceCell::new() }
    }
}

impl<T> Waiters<T> {
    #[inline(always)]
    pub(crate) fn join(&self, process: Rc<Process>, parcel: Option<T>) -> Ticket {
        let (seat, ticket) = if parcel.is_some() { (&self.giver, GIVER) } else { (&self.taker, TAKER) };
        if seat.taken.get() || self.has_line.get() {
            return Ticket(self.with_line(|line| line.join(process, parcel)));
        }
        seat.taken.set(true);
        seat.parcel.set(parcel);
        seat.process.set(Some(process));
        ticket
    }

    /// Gives up a place, with the parcel that it has now.
    #[inline(always)]
    pub(crate) fn leave(&self, ticket: Ticket) -> Option<T> {
        match ticket {
            GIVER => self.giver.vacate(),
            TAKER => self.taker.vacate(),
            Ticket(index) => self.with_line(|line| line.leave(index)),
        }
    }

    #[inline(always)]
    pub(crate) fn has_giver(&self) -> bool {
        self.giver.is_waiting() || self.has_line.get() && self.first_in_line_gives() == Some(true)
    }

    #[inline(always)]
    pub(crate) fn has_taker(&self) -> bool {
        self.taker.is_waiting() || self.has_line.get() && self.first_in_line_gives() == Some(false)
    }

    /// Takes the first giver's parcel, and wakes it.
    #[inline(always)]
    pub(crate) fn take(&self) -> Option<T> {
        if self.giver.release() {
            return self.giver.parcel.take();
        }
        if !self.has_line.get() {
            return None;
        }
        self.with_line(|line| line.front()?.take().inspect(|_| line.release_front()))
    }

    /// Hands the parcel to the first taker, and wakes it.
    #[inline(always)]
    pub(crate) fn give(&self, parcel: T) -> Result<(), T> {
        if self.taker.release() {
            self.taker.parcel.set(Some(parcel));
            return Ok(());
        }
        if !self.has_line.get() {
            return Err(parcel);
        }
        self.with_line(|line| {
            let Some(room @ None) = line.front() else { return Err(parcel) };
            *room = Some(parcel);
            line.release_front();
            Ok(())
        })
    }

    /// Wakes everybody, each with the parcel that it came with.
    pub(crate) fn dismiss(&self) {
        self.giver.release();
        self.taker.release();
        self.with_line(|line| {
            while line.front().is_some() {
                line.release_front();
            }
        });
    }

    fn first_in_line_gives(&self) -> Option<bool> {
        self.with_line(|line| line.front().map(|parcel| parcel.is_some()))
    }

    #[cold]
    #[inline(never)]
    fn with_line<R>(&self, action: impl FnOnce(&mut Line<T>) -> R) -> R {
        let line = &mut self.line.get_or_init(Box::default).borrow_mut();
        let result = action(line);
        self.has_line.set(!line.is_empty());
        result
    }
}
