//! `#s`: directories of the files that `file2chan` makes. Their reads and writes are messages on Limbo channels.

use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{DMAPPEND, DMEXCL, FileId, Stat, check_name};
use crate::sys::{serial, wait};
use crate::{Array, Chan, Str, Value};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

pub const LETTER: char = 's';
const QUEUED_REQUESTS: i32 = 16;

/// The offset, the count or data, the fid, and where to reply. A nil channel for the reply means that the fid is closed.
pub type Requests<Given, Answer> = Chan<(i32, Given, i32, Chan<(Answer, Str)>)>;

thread_local! {
    /// The directories that were attached with a specifier, which all processes share.
    static NAMED: RefCell<Vec<(String, Weak<Directory>)>> = const { RefCell::new(Vec::new()) };
}

struct Directory {
    serial: u32,
    permissions: Cell<u32>,
    files: Rc<Files>,
}

type Files = RefCell<Vec<Rc<Served>>>;

struct Served {
    serial: u32,
    directory: Weak<Files>,
    name: RefCell<String>,
    permissions: Cell<u32>,
    length: Cell<u64>,
    opens: Cell<usize>,
    removes_on_close: Cell<bool>,
    reads: Rc<Line<i32, Array<u8>>>,
    writes: Rc<Line<Array<u8>, i32>>,
}

/// One of a file's two channels.
struct Line<Given: Value, Answer: Value> {
    requests: Requests<Given, Answer>,
    unanswered: RefCell<Vec<Chan<(Answer, Str)>>>,
    /// The closed fids for which the channel has had no room yet.
    closed: RefCell<VecDeque<i32>>,
}

struct OpenFile {
    file: Rc<Served>,
    fid: i32,
}

/// Goes with the server's `FileIO`, whose end is the moment to look whether anybody still has the channels.
pub struct Lease(Rc<Served>);

pub fn attach(specifier: &str) -> Result<Rc<dyn Node>> {
    let known = NAMED.with_borrow(|named| named.iter().find(|entry| entry.0 == specifier)?.1.upgrade());
    Ok(known.unwrap_or_else(|| {
        let directory = Rc::new(Directory { serial: serial(), permissions: Cell::new(0o770), files: Rc::default() });
        if !specifier.is_empty() {
            NAMED.with_borrow_mut(|named| {
                named.retain(|entry| entry.1.strong_count() > 0);
                named.push((specifier.into(), Rc::downgrade(&directory)));
            });
        }
        directory
    }))
}

/// Adds a file to the first directory of `union` that belongs to this device.
pub fn serve(union: &[Rc<dyn Node>], name: &str) -> Result<Lease> {
    check_name(name)?;
    let directory = union.iter().find_map(|node| (&**node as &dyn Any).downcast_ref::<Directory>());
    let directory = directory.ok_or(Error::new("directory not a srv device"))?;
    if directory.walk(name).is_ok() {
        return Err(Error::EXISTS);
    }
    let file = Rc::new(Served {
        serial: serial(),
        directory: Rc::downgrade(&directory.files),
        name: RefCell::new(name.into()),
        permissions: Cell::new(0o660),
        length: Cell::new(0),
        opens: Cell::new(0),
        removes_on_close: Cell::new(false),
        reads: Line::new(),
        writes: Line::new(),
    });
    directory.files.borrow_mut().insert(0, file.clone());
    Ok(Lease(file))
}

impl Lease {
    pub fn reads(&self) -> Requests<i32, Array<u8>> {
        self.0.reads.requests.clone()
    }

    pub fn writes(&self) -> Requests<Array<u8>, i32> {
        self.0.writes.requests.clone()
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        // By the time this runs, a server that is unwinding has let go of all its copies of the channels.
        let file = self.0.clone();
        wait::defer(move || file.retire_if_abandoned());
    }
}

impl<Given: Value, Answer: Value> Line<Given, Answer> {
    fn new() -> Rc<Self> {
        let requests = Chan::buffered(QUEUED_REQUESTS);
        Rc::new(Self { requests, unanswered: RefCell::default(), closed: RefCell::default() })
    }

    fn is_abandoned(&self) -> bool {
        self.requests.is_only_handle()
    }

    fn ask(&self, offset: u64, given: Given, fid: i32) -> Result<Answer> {
        if self.is_abandoned() {
            return Err(Error::HUNG_UP);
        }
        let reply = Chan::buffered(1);
        let mut unanswered = self.unanswered.borrow_mut();
        unanswered.retain(|reply| !reply.is_only_handle());
        unanswered.push(reply.clone());
        drop(unanswered);
        self.requests.send((offset as i32, given, fid, reply.clone()));
        let (answer, error) = reply.recv();
        if error.is_nil() { Ok(answer) } else { Err(Error::new(String::from(error))) }
    }

    fn announce_close(self: &Rc<Self>, fid: i32) {
        let notice = |fid| (0, Given::default(), fid, Chan::nil());
        if self.is_abandoned() || self.closed.borrow().is_empty() && self.requests.try_send(notice(fid)).is_ok() {
            return;
        }
        self.closed.borrow_mut().push_back(fid);
        if self.closed.borrow().len() == 1 {
            let line = self.clone();
            wait::defer(move || {
                while let Some(fid) = { line.closed.borrow().front().copied() } {
                    line.requests.send(notice(fid));
                    line.closed.borrow_mut().pop_front();
                }
            });
        }
    }

    fn hang_up(&self) {
        self.closed.take();
        while self.requests.try_recv().is_some() {}
        for reply in self.unanswered.take() {
            // If it is full, the server did answer.
            reply.try_send((Answer::default(), Error::HUNG_UP.as_str().into())).ok();
        }
    }
}

impl Served {
    fn retire_if_abandoned(&self) {
        if self.reads.is_abandoned() && self.writes.is_abandoned() {
            self.reads.hang_up();
            self.writes.hang_up();
            self.unlist();
        }
    }

    fn unlist(&self) {
        if let Some(files) = self.directory.upgrade() {
            files.borrow_mut().retain(|file| file.serial != self.serial);
        }
    }
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, self.serial.into(), true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "#s", self.permissions.get()))
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        if change.new_name("#s")?.is_some() {
            return Err(Error::PERMISSION);
        }
        self.permissions.set(change.new_mode().map_or(self.permissions.get(), |mode| mode & 0o777));
        Ok(())
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        let files = self.files.borrow().clone();
        files.iter().for_each(|file| file.retire_if_abandoned());
        self.files.borrow().iter().map(|file| file.clone() as Rc<dyn Node>).collect()
    }
}

impl Entry for Served {
    fn id(&self) -> FileId {
        FileId::new(LETTER, self.serial.into(), false)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat {
            length: self.length.get(),
            ..Stat::synthetic(self.id(), &self.name.borrow(), self.permissions.get())
        })
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        let name = change.new_name(&self.name.borrow())?;
        if let Some(name) = name {
            let files = self.directory.upgrade().unwrap_or_default();
            if files.borrow().iter().any(|file| *file.name.borrow() == name) {
                return Err(Error::EXISTS);
            }
            self.name.replace(name.into());
        }
        self.permissions
            .set(change.new_mode().map_or(self.permissions.get(), |mode| mode & (DMEXCL | DMAPPEND | 0o777)));
        self.length.set(change.new_length().unwrap_or(self.length.get()));
        Ok(())
    }
}

impl Node for Served {
    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        request.mode.check(self.permissions.get())?;
        if self.permissions.get() & DMEXCL != 0 && self.opens.get() > 0 {
            return Err(Error::IN_USE);
        }
        self.opens.set(self.opens.get() + 1);
        self.removes_on_close.set(self.removes_on_close.get() || request.mode.removes_on_close());
        request.grant(Rc::new(OpenFile { file: self, fid: serial() as i32 }))
    }

    fn remove(&self) -> Result<()> {
        self.unlist();
        Ok(())
    }
}

impl Entry for OpenFile {
    fn id(&self) -> FileId {
        self.file.id()
    }

    fn stat(&self) -> Result<Stat> {
        self.file.stat()
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        self.file.wstat(change)
    }
}

impl Stream for OpenFile {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        let data = self.file.reads.ask(offset, buffer.len() as i32, self.fid)?;
        let data = data.cells();
        Ok(bytes::fill(buffer, &bytes::to_vec(&data[..data.len().min(buffer.len())])))
    }

    fn write(&self, data: &Bytes, offset: u64) -> Result<usize> {
        let count = self.file.writes.ask(offset, bytes::to_vec(data).into(), self.fid)?;
        Ok(usize::try_from(count).unwrap_or(0))
    }
}

impl Drop for OpenFile {
    fn drop(&mut self) {
        let file = &self.file;
        file.reads.announce_close(self.fid);
        file.writes.announce_close(self.fid);
        file.opens.set(file.opens.get() - 1);
        if file.opens.get() == 0 && file.removes_on_close.get() {
            file.unlist();
        }
    }
}
