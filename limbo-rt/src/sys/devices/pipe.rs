//! `#|`: each attach is a new pipe, whose two files are its ends. A read gets no more than one write.

use crate::process::WaitQueue;
use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::mode::Mode;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::SeekFrom;
use std::rc::Rc;

pub const LETTER: char = '|';
/// A writer waits while this much is unread.
const CAPACITY: usize = 32 * 1024;
/// A longer write becomes several messages.
const LONGEST_MESSAGE: usize = 64 * 1024;
/// Reading on after this many ends of file is an error, which stops a reader that ignores them.
const ENDS_OF_FILE: u32 = 3;
const NAMES: [&str; 2] = ["data", "data1"];

struct Pipe {
    serial: u32,
    sides: [Side; 2],
}

#[derive(Default)]
struct Side {
    name: RefCell<String>,
    permissions: Cell<u32>,
    opens: Cell<usize>,
    /// What waits to be read here.
    messages: RefCell<VecDeque<Vec<u8>>>,
    /// How much of the first message has been read.
    consumed: Cell<usize>,
    unread: Cell<usize>,
    hung_up: Cell<bool>,
    ends_of_file: Cell<u32>,
    changed: WaitQueue,
}

struct Directory(Rc<Pipe>);

struct End {
    pipe: Rc<Pipe>,
    index: usize,
    is_open: bool,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(Rc::new(Directory(Pipe::new())))
}

pub fn open_pair() -> Result<[Rc<File>; 2]> {
    let pipe = Pipe::new();
    let open = |index| pipe.end(index).open(Request { mode: Mode::READ_WRITE, path: format!("#|/{}", NAMES[index]) });
    Ok([open(0)?, open(1)?])
}

impl Pipe {
    fn new() -> Rc<Self> {
        let side = |name: &str| Side { name: RefCell::new(name.into()), permissions: 0o660.into(), ..Side::default() };
        Rc::new(Self { serial: crate::sys::serial(), sides: NAMES.map(side) })
    }

    fn end(self: &Rc<Self>, index: usize) -> Rc<End> {
        Rc::new(End { pipe: self.clone(), index, is_open: false })
    }
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, i64::from(self.0.serial) << 2, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), ".", 0o555))
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        vec![self.0.end(0), self.0.end(1)]
    }
}

impl End {
    fn near(&self) -> &Side {
        &self.pipe.sides[self.index]
    }

    fn far(&self) -> &Side {
        &self.pipe.sides[1 - self.index]
    }

    fn send(&self, message: &Bytes) -> Result<()> {
        let far = self.far();
        while far.unread.get() >= CAPACITY && !far.hung_up.get() {
            far.changed.wait();
        }
        if far.hung_up.get() {
            return Err(Error::ClosedPipe);
        }
        far.messages.borrow_mut().push_back(bytes::to_vec(message));
        far.unread.set(far.unread.get() + message.len());
        far.changed.wake_all();
        Ok(())
    }
}

impl Entry for End {
    fn id(&self) -> FileId {
        FileId::new(LETTER, (i64::from(self.pipe.serial) << 2) + 1 + self.index as i64, false)
    }

    fn stat(&self) -> Result<Stat> {
        let near = self.near();
        Ok(Stat {
            length: near.unread.get() as u64,
            ..Stat::synthetic(self.id(), &near.name.borrow(), near.permissions.get())
        })
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        let name = change.new_name(&self.near().name.borrow())?;
        if let Some(name) = name {
            if *self.far().name.borrow() == name {
                return Err(Error::EXISTS);
            }
            self.near().name.replace(name.into());
        }
        if let Some(mode) = change.new_mode() {
            self.near().permissions.set(mode & 0o777);
        }
        Ok(())
    }
}

impl Node for End {
    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        request.mode.check(self.near().permissions.get())?;
        self.near().opens.set(self.near().opens.get() + 1);
        request.grant(Rc::new(Self { pipe: self.pipe.clone(), index: self.index, is_open: true }))
    }
}

impl Stream for End {
    fn read(&self, buffer: &Bytes, _offset: u64) -> Result<usize> {
        let near = self.near();
        while near.messages.borrow().is_empty() {
            if near.hung_up.get() {
                near.ends_of_file.set(near.ends_of_file.get().saturating_add(1));
                return if near.ends_of_file.get() > ENDS_OF_FILE { Err(Error::HUNG_UP) } else { Ok(0) };
            }
            near.changed.wait();
        }
        let mut messages = near.messages.borrow_mut();
        let count = bytes::fill(buffer, &messages[0][near.consumed.get()..]);
        near.consumed.set(near.consumed.get() + count);
        if near.consumed.get() == messages[0].len() {
            messages.pop_front();
            near.consumed.set(0);
        }
        near.unread.set(near.unread.get() - count);
        near.changed.wake_all();
        Ok(count)
    }

    fn write(&self, data: &Bytes, _offset: u64) -> Result<usize> {
        // An empty write is a message too: its reader sees an end of file.
        if data.is_empty() {
            self.send(data)?;
        }
        data.chunks(LONGEST_MESSAGE).try_for_each(|message| self.send(message))?;
        Ok(data.len())
    }

    fn seek(&self, _to: SeekFrom) -> Option<Result<u64>> {
        Some(Err(Error::IS_STREAM))
    }

    fn iounit(&self) -> u32 {
        LONGEST_MESSAGE as u32
    }
}

impl Drop for End {
    fn drop(&mut self) {
        if !self.is_open {
            return;
        }
        let near = self.near();
        near.opens.set(near.opens.get() - 1);
        if near.opens.get() > 0 {
            return;
        }
        near.messages.take();
        near.consumed.set(0);
        near.unread.set(0);
        // With both ends closed, a pipe that has a name can be used again.
        for side in &self.pipe.sides {
            side.hung_up.set(self.far().opens.get() > 0);
            side.ends_of_file.set(0);
            side.changed.wake_all();
        }
    }
}
