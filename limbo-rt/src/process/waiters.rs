//! A first-come queue of waiting processes, any of which can leave it in constant time.

use std::cell::RefCell;
use std::rc::Rc;

use super::scheduler;
use super::table::Process;

/// A place in a [`Waiters`] queue. Only the process that got it gives it up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(u32);

/// An index that no node has.
const NONE: u32 = u32::MAX;
/// In `previous`: the node has left the queue, but its process has not come back for it.
const UNLINKED: u32 = u32::MAX - 1;

struct Node<T> {
    process: Option<Rc<Process>>,
    parcel: Option<T>,
    previous: u32,
    next: u32,
}

struct Queue<T> {
    nodes: Vec<Node<T>>,
    first: u32,
    last: u32,
    free: u32,
}

/// Each waiter has room for a parcel: a giver comes with one, and a taker without.
///
/// A process that has been woken, by another queue or by a kill, counts as gone at once. That is how exactly one arm
/// of an `alt` commits. Givers and takers never wait in one queue together, since they would have met.
pub(crate) struct Waiters<T>(RefCell<Queue<T>>);

impl<T> Default for Waiters<T> {
    #[inline]
    fn default() -> Self {
        Waiters(RefCell::new(Queue { nodes: Vec::new(), first: NONE, last: NONE, free: NONE }))
    }
}

impl<T> Waiters<T> {
    #[inline]
    pub(crate) fn join(&self, process: Rc<Process>, parcel: Option<T>) -> Ticket {
        let queue = &mut *self.0.borrow_mut();
        if queue.free == NONE {
            queue.grow();
        }
        let (index, previous) = (queue.free, queue.last);
        let node = &mut queue.nodes[index as usize];
        queue.free = node.next;
        *node = Node { process: Some(process), parcel, previous, next: NONE };
        match queue.nodes.get_mut(previous as usize) {
            Some(last) => last.next = index,
            None => queue.first = index,
        }
        queue.last = index;
        Ticket(index)
    }

    /// Gives up a place, with the process that had it and the parcel that it has now.
    #[inline]
    pub(crate) fn leave(&self, Ticket(index): Ticket) -> (Rc<Process>, Option<T>) {
        let queue = &mut *self.0.borrow_mut();
        if queue.nodes[index as usize].previous != UNLINKED {
            queue.unlink(index);
        }
        let node = &mut queue.nodes[index as usize];
        node.next = queue.free;
        queue.free = index;
        (node.process.take().expect("a ticket is given up once"), node.parcel.take())
    }

    #[inline]
    pub(crate) fn has_giver(&self) -> bool {
        self.0.borrow_mut().front().is_some_and(|node| node.parcel.is_some())
    }

    #[inline]
    pub(crate) fn has_taker(&self) -> bool {
        self.0.borrow_mut().front().is_some_and(|node| node.parcel.is_none())
    }

    /// Takes the first giver's parcel, and wakes it.
    #[inline]
    pub(crate) fn take(&self) -> Option<T> {
        let queue = &mut *self.0.borrow_mut();
        let parcel = queue.front()?.parcel.take()?;
        queue.release_first();
        Some(parcel)
    }

    /// Hands the parcel to the first taker, and wakes it.
    #[inline]
    pub(crate) fn give(&self, parcel: T) -> Result<(), T> {
        let queue = &mut *self.0.borrow_mut();
        match queue.front() {
            Some(Node { parcel: room @ None, .. }) => *room = Some(parcel),
            _ => return Err(parcel),
        }
        queue.release_first();
        Ok(())
    }

    /// Wakes everybody, each with the parcel that it came with.
    pub(crate) fn dismiss(&self) {
        let queue = &mut *self.0.borrow_mut();
        while queue.front().is_some() {
            queue.release_first();
        }
    }
}

impl<T> Queue<T> {
    #[cold]
    fn grow(&mut self) {
        // Most channels never have more than one waiter.
        if self.nodes.is_empty() {
            self.nodes.reserve_exact(1);
        }
        self.free = self.nodes.len() as u32;
        self.nodes.push(Node { process: None, parcel: None, previous: UNLINKED, next: NONE });
    }

    /// The first node whose process still waits.
    #[inline]
    fn front(&mut self) -> Option<&mut Node<T>> {
        while !self.nodes.get(self.first as usize)?.process.as_ref().is_some_and(|process| process.is_waiting()) {
            self.unlink(self.first);
        }
        self.nodes.get_mut(self.first as usize)
    }

    #[inline]
    fn release_first(&mut self) {
        if let Some(process) = &self.nodes[self.first as usize].process {
            scheduler::wake(process);
        }
        self.unlink(self.first);
    }

    #[inline]
    fn unlink(&mut self, index: u32) {
        let node = &mut self.nodes[index as usize];
        let (previous, next) = (node.previous, node.next);
        node.previous = UNLINKED;
        match self.nodes.get_mut(previous as usize) {
            Some(node) => node.next = next,
            None => self.first = next,
        }
        match self.nodes.get_mut(next as usize) {
            Some(node) => node.previous = previous,
            None => self.last = previous,
        }
    }
}
