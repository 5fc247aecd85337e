//! The client's side of a connection: many processes call at once, and take turns at reading the replies.

use super::message::{Call, Reply};
use super::wire::Inbox;
use super::{DEFAULT_MESSAGE_SIZE, LARGEST_MESSAGE_SIZE, NO_TAG, SMALLEST_MESSAGE_SIZE, VERSION};
use crate::process::WaitQueue;
use crate::sys::bytes;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::wait::{self, Lock};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// The file holds the state, so that it lasts from `fversion` to `mount`, and between mounts.
#[derive(Clone)]
pub struct Session {
    file: Rc<File>,
    state: Rc<State>,
}

#[derive(Default)]
struct State {
    /// The message size and version, once agreed.
    agreed: RefCell<Option<(u32, String)>>,
    agreeing: Lock,
    last_fid: Cell<u32>,
    last_tag: Cell<u16>,
    /// The tags in use, each with its reply once that has come.
    calls: RefCell<BTreeMap<u16, Option<Reply>>>,
    /// Clunks and flushes that a `Drop` could not wait for. They go out before any later call.
    owed: RefCell<VecDeque<Call>>,
    inbox: Inbox,
    reading: Lock,
    writing: Lock,
    replied: WaitQueue,
    failure: RefCell<Option<Error>>,
}

impl Session {
    pub fn over(file: Rc<File>) -> Result<Self> {
        if !file.mode.reads() || !file.mode.writes() {
            return Err(Error::BAD_USE);
        }
        let state = file.session.get_or_init(|| Rc::new(State::default())).clone();
        Ok(Self { state: state.downcast().map_err(|_| Error::BAD_USE)?, file })
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }

    /// Agrees on a message size and version, unless that is done. Zero and the empty text ask for the defaults.
    pub fn agree(&self, size: u32, version: &str) -> Result<(u32, String)> {
        let size = if size == 0 { DEFAULT_MESSAGE_SIZE } else { size.min(LARGEST_MESSAGE_SIZE) };
        let version = if version.is_empty() { VERSION } else { version };
        if size < SMALLEST_MESSAGE_SIZE {
            return Err(Error::new("bad iounit in version call"));
        }
        if !version.starts_with(VERSION) {
            return Err(Error::new("bad 9P version specification"));
        }
        let _turn = self.state.agreeing.acquire();
        if let Some(agreed) = self.state.agreed.borrow().clone() {
            return Ok(agreed);
        }
        let Reply::Version { size: granted, version: spoken } =
            self.call(&Call::Version { size, version: version.into() })?
        else {
            return Err(unexpected());
        };
        if !(SMALLEST_MESSAGE_SIZE..=size).contains(&granted) {
            return Err(Error::new("nonsense value of msize in fversion"));
        }
        if !spoken.starts_with(VERSION) || !version.starts_with(&spoken) {
            return Err(Error::new("bad 9P version returned from server"));
        }
        self.state.agreed.replace(Some((granted, spoken.clone())));
        Ok((granted, spoken))
    }

    pub fn message_size(&self) -> u32 {
        self.state.agreed.borrow().as_ref().map_or(DEFAULT_MESSAGE_SIZE, |agreed| agreed.0)
    }

    pub fn new_fid(&self) -> u32 {
        self.state.last_fid.set(self.state.last_fid.get() % (u32::MAX >> 1) + 1);
        self.state.last_fid.get()
    }

    pub fn call(&self, call: &Call) -> Result<Reply> {
        self.settle();
        self.exchange(call)
    }

    /// Has a call made soon, without blocking now.
    pub fn owe(&self, call: Call) {
        let mut owed = self.state.owed.borrow_mut();
        owed.push_back(call);
        if owed.len() == 1 {
            let session = self.clone();
            wait::defer(move || session.settle());
        }
    }

    fn settle(&self) {
        while let Some(call) = { self.state.owed.borrow_mut().pop_front() } {
            // Whatever the answer, the fid or tag is free.
            self.exchange(&call).ok();
            if let Call::Flush { tag } = call {
                self.state.calls.borrow_mut().remove(&tag);
            }
        }
    }

    fn exchange(&self, call: &Call) -> Result<Reply> {
        let tag = if matches!(call, Call::Version { .. }) { NO_TAG } else { self.free_tag()? };
        let message = call.encode(tag);
        if message.len() > self.message_size() as usize {
            return Err(Error::new("message is too big for protocol"));
        }
        self.check()?;
        self.state.calls.borrow_mut().insert(tag, None);
        let mut pending = Pending { session: self, tag, abandoned: true };
        let reply = self.send(message).and_then(|()| self.await_reply(tag));
        pending.abandoned = false;
        match reply.inspect_err(|error| self.fail(error))? {
            Reply::Error { text } => Err(Error::new(text)),
            reply => Ok(reply),
        }
    }

    /// Another process does the writing, so that killing this one cannot leave half a message on the connection.
    fn send(&self, mut message: Vec<u8>) -> Result<()> {
        let sent = Rc::new((Cell::new(None), WaitQueue::new()));
        let (Self { file, state }, report) = (self.clone(), sent.clone());
        wait::defer(move || {
            let _turn = state.writing.acquire();
            report.0.set(Some(match file.write(bytes::shared(&mut message)) {
                Ok(count) if count == message.len() => Ok(()),
                Ok(_) | Err(Error::ClosedPipe) => Err(Error::HUNG_UP),
                Err(error) => Err(error),
            }));
            report.1.wake_all();
        });
        sent.1.wait_for(|| sent.0.take())
    }

    fn await_reply(&self, tag: u16) -> Result<Reply> {
        let state = &self.state;
        loop {
            if let Some(reply) = state.calls.borrow_mut().get_mut(&tag).and_then(Option::take) {
                return Ok(reply);
            }
            self.check()?;
            if state.reading.is_held() {
                state.replied.wait();
                continue;
            }
            let _turn = state.reading.acquire();
            let message = state.inbox.receive(&self.file, self.message_size())?;
            let (answered, reply) = Reply::decode(&message).ok_or_else(unexpected)?;
            if let Some(slot) = state.calls.borrow_mut().get_mut(&answered) {
                *slot = Some(reply);
            }
            state.replied.wake_all();
        }
    }

    fn free_tag(&self) -> Result<u16> {
        let (calls, last) = (self.state.calls.borrow(), self.state.last_tag.get());
        let tag = (last + 1..NO_TAG).chain(0..=last).find(|tag| !calls.contains_key(tag));
        tag.inspect(|&tag| self.state.last_tag.set(tag)).ok_or(Error::new("too many calls to one file server"))
    }

    fn check(&self) -> Result<()> {
        self.state.failure.borrow().clone().map_or(Ok(()), Err)
    }

    fn fail(&self, error: &Error) {
        self.state.failure.replace(Some(error.clone()));
    }
}

/// A call in progress. If its process is killed, the server is told to forget it.
struct Pending<'a> {
    session: &'a Session,
    tag: u16,
    abandoned: bool,
}

impl Drop for Pending<'_> {
    fn drop(&mut self) {
        if self.abandoned && self.tag != NO_TAG {
            self.session.owe(Call::Flush { tag: self.tag });
        } else {
            self.session.state.calls.borrow_mut().remove(&self.tag);
        }
        // This process may have been the reader.
        self.session.state.replied.wake_all();
    }
}

pub fn unexpected() -> Error {
    Error::new("mount rpc error")
}
