//! The values that wait in a buffered channel.

use std::cell::Cell;

/// A flume queue. Its length is kept here too, so that testing for a value or for room takes no lock.
pub(super) struct Buffer<T> {
    length: Cell<u32>,
    capacity: Cell<u32>,
    queue: Option<(flume::Sender<T>, flume::Receiver<T>)>,
}

impl<T> Buffer<T> {
    #[inline]
    pub(super) fn none() -> Self {
        Buffer { length: Cell::new(0), capacity: Cell::new(0), queue: None }
    }

    pub(super) fn new(capacity: u32) -> Self {
        Buffer { length: Cell::new(0), capacity: Cell::new(capacity), queue: (capacity > 0).then(flume::unbounded) }
    }

    #[inline]
    pub(super) fn len(&self) -> u32 {
        self.length.get()
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.length.get() < self.capacity.get()
    }

    /// Leaves no room for further values.
    pub(super) fn close(&self) {
        self.capacity.set(0);
    }

    pub(super) fn push(&self, value: T) {
        let sent = self.queue.as_ref().is_some_and(|(sender, _)| sender.try_send(value).is_ok());
        assert!(sent, "a buffer with room has an open queue");
        self.length.set(self.length.get() + 1);
    }

    pub(super) fn pop(&self) -> Option<T> {
        let value = self.queue.as_ref()?.1.try_recv().ok()?;
        self.length.set(self.length.get() - 1);
        Some(value)
    }
}
