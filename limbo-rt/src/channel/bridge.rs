//! Joins a channel to a flume channel whose other end is on any thread.
//!
//! The far end acts as one more sender or receiver. When it may have become ready it rings a bell, and the processes
//! that wait on the channel look again.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use flume::r#async::{RecvFut, SendFut};

use super::Chan;
use super::shared::Direction;
use crate::Value;
use crate::process::outside::{Bell, Watch};
use crate::process::waiters::Ticket;

impl<T: Value> Chan<T> {
    /// A channel that gives what other threads send: [`Chan::new`], then [`feed_from`](Chan::feed_from).
    ///
    /// ```
    /// use limbo_rt::{Chan, Str, flume};
    ///
    /// let (sender, receiver) = flume::unbounded::<&str>();
    /// let lines = Chan::<Str>::from_receiver(receiver, Str::from);
    /// std::thread::spawn(move || sender.send("hello"));
    /// assert_eq!(lines.recv(), "hello");
    /// ```
    pub fn from_receiver<U: 'static>(receiver: flume::Receiver<U>, convert: impl Fn(U) -> T + 'static) -> Self {
        let chan = Chan::new();
        chan.feed_from(receiver, convert);
        chan
    }

    /// A channel whose values go to other threads: [`Chan::new`], then [`forward_to`](Chan::forward_to).
    ///
    /// ```
    /// use limbo_rt::{Chan, flume};
    ///
    /// let (sender, receiver) = flume::bounded(1);
    /// let adder = std::thread::spawn(move || receiver.iter().sum::<i64>());
    /// let numbers = Chan::<i32>::from_sender(sender, i64::from);
    /// (1..=4).for_each(|number| numbers.send(number));
    /// drop(numbers);
    /// assert_eq!(adder.join().unwrap(), 10);
    /// ```
    pub fn from_sender<U: Send + 'static>(sender: flume::Sender<U>, convert: impl Fn(T) -> U + 'static) -> Self {
        let chan = Chan::new();
        chan.forward_to(sender, convert);
        chan
    }

    /// Lets this channel's receivers, in `alt` too, take the values that come to `receiver`.
    ///
    /// Waiting for them is no deadlock while a sender is left; after that, nothing more arrives. An `alt` that chooses
    /// another arm leaves at most one value taken from `receiver`, for the channel's next receive.
    ///
    /// # Panics
    /// If the channel is joined to a flume channel already.
    pub fn feed_from<U: 'static>(&self, receiver: flume::Receiver<U>, convert: impl Fn(U) -> T + 'static) {
        let end = Inbound { receiver, convert, taken: RefCell::new(None), interest: RefCell::new(None) };
        self.attach(Direction::Recv, Box::new(end));
    }

    /// Passes to `sender` what is in this channel's buffer, and each value sent while no process waits to receive.
    ///
    /// Sends may be one value ahead of the room in `sender`, and that value too can be received at once. When no
    /// receiver is left, a send waits as on any channel that nobody reads. `sender` is dropped with the channel.
    ///
    /// # Panics
    /// If the channel is joined to a flume channel already.
    pub fn forward_to<U: Send + 'static>(&self, sender: flume::Sender<U>, convert: impl Fn(T) -> U + 'static) {
        let bridge = self.attach(Direction::Send, Box::new(Outbound { sender, convert, offers: RefCell::default() }));
        let buffer = &self.shared().buffer;
        buffer.close();
        while let Some(value) = buffer.pop() {
            bridge.end.put(value, &bridge.waker);
        }
    }

    fn attach(&self, direction: Direction, end: Box<dyn FarEnd<T>>) -> &Bridge<T> {
        let shared = self.shared();
        assert!(shared.bridge.get().is_none(), "a channel can be joined to only one flume channel");
        shared.waiters.dismiss();
        let bell = Bell::new();
        let bridge = Bridge { direction, end, waker: bell.clone().into(), bell, watches: RefCell::default() };
        shared.bridge.get_or_init(|| Box::new(bridge))
    }
}

pub(super) struct Bridge<T> {
    /// What processes can do with the far end.
    direction: Direction,
    end: Box<dyn FarEnd<T>>,
    bell: Arc<Bell>,
    waker: Waker,
    watches: RefCell<BTreeMap<Ticket, Watch>>,
}

impl<T> Bridge<T> {
    #[cold]
    pub(super) fn is_ready(&self, direction: Direction) -> bool {
        direction == self.direction && self.end.is_ready(&self.waker)
    }

    #[cold]
    pub(super) fn try_send(&self, value: T) -> Result<(), T> {
        if !self.is_ready(Direction::Send) {
            return Err(value);
        }
        self.end.put(value, &self.waker);
        Ok(())
    }

    #[cold]
    pub(super) fn try_recv(&self) -> Option<T> {
        if self.is_ready(Direction::Recv) { self.end.take() } else { None }
    }

    #[cold]
    pub(super) fn watch(&self, ticket: Ticket, direction: Direction) {
        if direction == self.direction && self.end.subscribe(&self.waker) {
            self.watches.borrow_mut().insert(ticket, self.bell.watch());
        }
    }

    #[cold]
    pub(super) fn unwatch(&self, ticket: Ticket) {
        let mut watches = self.watches.borrow_mut();
        watches.remove(&ticket);
        if watches.is_empty() {
            self.end.unsubscribe();
        }
    }
}

/// A flume receiver, which is taken from, or a flume sender, which is put to.
trait FarEnd<T> {
    fn is_ready(&self, waker: &Waker) -> bool;
    /// Asks for a wake-up when it may be ready. False if it never will be.
    fn subscribe(&self, waker: &Waker) -> bool;
    fn unsubscribe(&self) {}
    fn take(&self) -> Option<T> {
        None
    }
    fn put(&self, _value: T, _waker: &Waker) {
        unreachable!("a receiver is never ready for a send");
    }
}

fn poll<F: Future + Unpin>(future: &mut F, waker: &Waker) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(waker))
}

struct Inbound<U: 'static, F> {
    receiver: flume::Receiver<U>,
    convert: F,
    /// Taken early, so that a ready arm stays ready even if other threads share the receiver.
    taken: RefCell<Option<U>>,
    /// Kept only while a process waits: it would swallow a wake-up meant for those other threads.
    interest: RefCell<Option<RecvFut<'static, U>>>,
}

impl<T, U, F: Fn(U) -> T> FarEnd<T> for Inbound<U, F> {
    fn is_ready(&self, _waker: &Waker) -> bool {
        let mut taken = self.taken.borrow_mut();
        if taken.is_none() {
            *taken = self.receiver.try_recv().ok();
        }
        taken.is_some()
    }

    fn subscribe(&self, waker: &Waker) -> bool {
        let (mut taken, mut interest) = (self.taken.borrow_mut(), self.interest.borrow_mut());
        if taken.is_none() {
            let future = interest.get_or_insert_with(|| self.receiver.clone().into_recv_async());
            let Poll::Ready(received) = poll(future, waker) else { return true };
            (*taken, *interest) = (received.ok(), None);
        }
        if taken.is_some() {
            waker.wake_by_ref();
        }
        taken.is_some()
    }

    fn unsubscribe(&self) {
        self.interest.take();
    }

    fn take(&self) -> Option<T> {
        self.taken.take().map(&self.convert)
    }
}

struct Outbound<U: Send + 'static, F> {
    sender: flume::Sender<U>,
    convert: F,
    /// Sends that flume holds until it has room. They need no help from this thread.
    offers: RefCell<VecDeque<SendFut<'static, U>>>,
}

impl<U: Send, F> Outbound<U, F> {
    fn has_offers(&self, waker: &Waker) -> bool {
        let mut offers = self.offers.borrow_mut();
        while offers.front_mut().is_some_and(|offer| poll(offer, waker).is_ready()) {
            offers.pop_front();
        }
        !offers.is_empty()
    }
}

impl<T, U: Send, F: Fn(T) -> U> FarEnd<T> for Outbound<U, F> {
    fn is_ready(&self, waker: &Waker) -> bool {
        !self.has_offers(waker) && !self.sender.is_disconnected()
    }

    /// The offer that made it not ready has the waker already.
    fn subscribe(&self, _waker: &Waker) -> bool {
        !self.sender.is_disconnected()
    }

    fn put(&self, value: T, waker: &Waker) {
        let mut offer = self.sender.clone().into_send_async((self.convert)(value));
        if poll(&mut offer, waker).is_pending() {
            self.offers.borrow_mut().push_back(offer);
        }
    }
}

/// Dropping an offer would take back a value whose send has returned, so a thread stays with it.
impl<U: Send, F> Drop for Outbound<U, F> {
    fn drop(&mut self) {
        if self.has_offers(Waker::noop()) {
            let offers = self.offers.take();
            thread::spawn(move || {
                let waker = Arc::new(Unpark(thread::current())).into();
                for mut offer in offers {
                    while poll(&mut offer, &waker).is_pending() {
                        thread::park();
                    }
                }
            });
        }
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}
