//! A linked queue of waiting processes, kept in a vector.

use std::rc::Rc;

use super::scheduler;
use super::table::Process;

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

/// The part of [`Waiters`](super::waiters::Waiters) that has room for any number.
pub(super) struct Line<T> {
    nodes: Vec<Node<T>>,
    first: u32,
    last: u32,
    free: u32,
}

impl<T> Default for Line<T> {
    fn default() -> Self {
        Line { nodes: Vec::new(), first: NONE, last: NONE, free: NONE }
    }
}

impl<T> Line<T> {
    pub(super) fn is_empty(&self) -> bool {
        self.first == NONE
    }

    /// Gives the index of the new last node.
    pub(super) fn join(&mut self, process: Rc<Process>, parcel: Option<T>) -> u32 {
        let node = Node { process: Some(process), parcel, previous: self.last, next: NONE };
        let mut index = self.free;
        if let Some(free) = self.nodes.get_mut(index as usize) {
            self.free = free.next;
            *free = node;
        } else {
            index = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        match self.nodes.get_mut(self.last as usize) {
            Some(last) => last.next = index,
            None => self.first = index,
        }
        self.last = index;
        index
    }

    /// Frees a node, and gives the parcel that it has now.
    pub(super) fn leave(&mut self, index: u32) -> Option<T> {
        if self.nodes[index as usize].previous != UNLINKED {
            self.unlink(index);
        }
        let node = &mut self.nodes[index as usize];
        (node.process, node.next) = (None, self.free);
        self.free = index;
        node.parcel.take()
    }

    /// The room for a parcel of the first process that still waits.
    pub(super) fn front(&mut self) -> Option<&mut Option<T>> {
        while !self.nodes.get(self.first as usize)?.process.as_ref().is_some_and(|process| process.is_waiting()) {
            self.unlink(self.first);
        }
        Some(&mut self.nodes[self.first as usize].parcel)
    }

    /// Wakes the process that `front` has found.
    pub(super) fn release_front(&mut self) {
        if let Some(process) = self.nodes[self.first as usize].process.take() {
            scheduler::make_ready(process);
        }
        self.unlink(self.first);
    }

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
