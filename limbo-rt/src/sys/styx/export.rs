//! Serves part of a name space. Each call runs in its own process, so one that blocks holds up no other.

use super::message::{Call, Reply};
use super::wire::{Data, Inbox, decode_directory, encode_stat};
use super::{DEFAULT_MESSAGE_SIZE, IO_HEADER, NO_FID, SMALLEST_MESSAGE_SIZE, VERSION};
use crate::process;
use crate::sys::bytes;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::mode::Mode;
use crate::sys::namespace::{Namespace, Place};
use crate::sys::stat::{FileId, Qid, Stat, check_name};
use crate::sys::wait::Lock;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

const MESSAGE_SIZE_LIMIT: u32 = 8 * (DEFAULT_MESSAGE_SIZE - IO_HEADER) + IO_HEADER;
const LONGEST_WALK: usize = 16;

pub struct Server {
    connection: Rc<File>,
    namespace: Rc<Namespace>,
    root: Rc<Place>,
    message_size: Cell<u32>,
    fids: RefCell<BTreeMap<u32, Fid>>,
    /// The process that works on each tag.
    workers: RefCell<BTreeMap<u16, i32>>,
    /// Files of different devices may share a qid path, which the client must not see.
    paths: RefCell<BTreeMap<(u16, u32, i64), i64>>,
    replying: Lock,
}

#[derive(Clone)]
struct Fid {
    place: Rc<Place>,
    file: Option<Rc<File>>,
}

/// Ends the calls in progress when the connection is lost or the server is killed.
struct Running(Rc<Server>);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.reset();
    }
}

impl Server {
    pub fn new(connection: Rc<File>, namespace: Rc<Namespace>, directory: &str) -> Result<Rc<Self>> {
        if !connection.mode.reads() || !connection.mode.writes() {
            return Err(Error::BAD_USE);
        }
        let root = namespace.find(directory)?;
        if !root.is_directory() {
            return Err(Error::NOT_DIRECTORY);
        }
        Ok(Rc::new(Self {
            connection,
            namespace,
            root: root.as_root(),
            message_size: Cell::new(MESSAGE_SIZE_LIMIT),
            fids: RefCell::default(),
            workers: RefCell::default(),
            paths: RefCell::default(),
            replying: Lock::default(),
        }))
    }

    /// Serves until the client hangs up.
    pub fn run(self: Rc<Self>) -> Result<()> {
        let _running = Running(self.clone());
        let inbox = Inbox::default();
        loop {
            let message = match inbox.receive(&self.connection, self.message_size.get()) {
                Err(error) if error == Error::HUNG_UP => return Ok(()),
                message => message?,
            };
            let (tag, call) = Call::decode(&message).ok_or(Error::new("bad Styx message"))?;
            if self.workers.borrow().contains_key(&tag) {
                self.reply(tag, Err(Error::new("duplicate tag")));
            } else if matches!(call, Call::Version { .. } | Call::Flush { .. } | Call::Clunk { .. }) {
                self.reply(tag, self.answer(call));
            } else {
                let server = self.clone();
                let worker = process::spawn_daemon("$Sys", move || {
                    let answer = server.answer(call);
                    server.workers.borrow_mut().remove(&tag);
                    server.reply(tag, answer);
                });
                self.workers.borrow_mut().insert(tag, worker);
            }
        }
    }

    fn reset(&self) {
        for worker in self.workers.take().into_values() {
            process::kill(worker);
        }
        self.fids.take();
    }

    /// Replies go out in the order that they are made, so none can follow the reply to its own flush.
    fn reply(&self, tag: u16, answer: Result<Reply>) {
        let mut message = answer.unwrap_or_else(|error| Reply::Error { text: error.to_string() }).encode(tag);
        if message.len() > self.message_size.get() as usize {
            message = Reply::Error { text: "message is too big for protocol".into() }.encode(tag);
        }
        let _turn = self.replying.acquire();
        // If the client has gone, the next read finds that out.
        self.connection.write(bytes::shared(&mut message)).ok();
    }

    fn answer(&self, call: Call) -> Result<Reply> {
        Ok(match call {
            Call::Version { size, version } => self.version(size, &version)?,
            Call::Auth { .. } => return Err(Error::new("authentication not required")),
            Call::Attach { auth, .. } if auth != NO_FID => return Err(Error::new("authentication not required")),
            Call::Attach { fid, .. } => {
                self.add(fid, self.root.clone())?;
                Reply::Attach { qid: self.qid_of(&self.root) }
            }
            Call::Flush { tag } => {
                let worker = self.workers.borrow_mut().remove(&tag);
                if let Some(worker) = worker {
                    process::kill(worker);
                }
                Reply::Flush {}
            }
            Call::Walk { fid, new_fid, names } => Reply::Walk { qids: self.walk(fid, new_fid, &names)? },
            Call::Open { fid, mode } => {
                let place = self.unopened(fid)?;
                let file = self.namespace.open_place(&place, Mode::for_open(mode.into())?)?;
                let (qid, iounit) = self.note_opened(fid, place, file)?;
                Reply::Open { qid, iounit }
            }
            Call::Create { fid, name, permissions, mode } => {
                let (directory, mode) = (self.unopened(fid)?, Mode::for_open(mode.into())?.exclusive());
                check_name(&name)?;
                let file = self.namespace.create_in(&directory, &name, mode, permissions)?;
                let (qid, iounit) = self.note_opened(fid, self.namespace.step(&directory, &name)?, file)?;
                Reply::Create { qid, iounit }
            }
            Call::Read { fid, offset, count } => Reply::Read { data: self.read(fid, offset, count)? },
            Call::Write { fid, offset, mut data } => {
                let file = self.fid(fid)?.file.filter(|file| file.mode.writes()).ok_or(Error::BAD_USE)?;
                Reply::Write { count: file.stream.write(bytes::shared(&mut data.0), checked(offset)?)? as u32 }
            }
            Call::Clunk { fid } => self.forget(fid).map(|_| Reply::Clunk {})?,
            Call::Remove { fid } => {
                self.namespace.resolve(&self.forget(fid)?.place).remove().map(|()| Reply::Remove {})?
            }
            Call::Stat { fid } => {
                let Fid { place, file } = self.fid(fid)?;
                let stat = file.map_or_else(|| self.namespace.stat(&place), |file| file.stream.stat())?;
                Reply::Stat { stat: self.exported(stat) }
            }
            Call::Wstat { fid, change } => {
                let Fid { place, file } = self.fid(fid)?;
                file.map_or_else(|| self.namespace.resolve(&place).wstat(&change), |file| file.stream.wstat(&change))?;
                Reply::Wstat {}
            }
        })
    }

    fn version(&self, size: u32, version: &str) -> Result<Reply> {
        if size < SMALLEST_MESSAGE_SIZE {
            return Err(Error::new("message size too small"));
        }
        self.reset();
        self.message_size.set(size.min(MESSAGE_SIZE_LIMIT));
        let version = if version.starts_with(VERSION) { VERSION } else { "unknown" };
        Ok(Reply::Version { size: self.message_size.get(), version: version.into() })
    }

    /// A walk that fails after its first name gives the qids so far, and makes no fid.
    fn walk(&self, fid: u32, new_fid: u32, names: &[String]) -> Result<Vec<Qid>> {
        if names.len() > LONGEST_WALK {
            return Err(Error::new("too many names in walk"));
        }
        let mut place = self.unopened(fid)?;
        let mut qids = Vec::new();
        for name in names {
            let next = match name.as_str() {
                _ if !place.is_directory() => Err(Error::NOT_DIRECTORY),
                "." => Ok(place),
                ".." => self.namespace.step(&place, name),
                _ => check_name(name).and_then(|()| self.namespace.step(&place, name)),
            };
            place = match next {
                Ok(next) => next,
                Err(error) => return if qids.is_empty() { Err(error) } else { Ok(qids) },
            };
            qids.push(self.qid_of(&place));
        }
        if new_fid == fid {
            self.forget(fid)?;
        }
        self.add(new_fid, place).map(|()| qids)
    }

    fn read(&self, fid: u32, offset: u64, count: u32) -> Result<Data> {
        let file = self.fid(fid)?.file.filter(|file| file.mode.reads()).ok_or(Error::BAD_USE)?;
        let mut data = vec![0; count.min(self.message_size.get() - IO_HEADER) as usize];
        let count = file.stream.read(bytes::shared(&mut data), checked(offset)?)?;
        data.truncate(count);
        if file.stream.id().is_directory() {
            let entries = decode_directory(&data)?;
            data = entries.into_iter().flat_map(|entry| encode_stat(&self.exported(entry))).collect();
        }
        Ok(Data(data))
    }

    fn fid(&self, fid: u32) -> Result<Fid> {
        self.fids.borrow().get(&fid).cloned().ok_or_else(unknown_fid)
    }

    fn unopened(&self, fid: u32) -> Result<Rc<Place>> {
        let Fid { place, file } = self.fid(fid)?;
        if file.is_some() { Err(Error::new("fid already open")) } else { Ok(place) }
    }

    fn add(&self, fid: u32, place: Rc<Place>) -> Result<()> {
        if self.fid(fid).is_ok() {
            return Err(Error::new("fid in use"));
        }
        self.fids.borrow_mut().insert(fid, Fid { place, file: None });
        Ok(())
    }

    fn forget(&self, fid: u32) -> Result<Fid> {
        self.fids.borrow_mut().remove(&fid).ok_or_else(unknown_fid)
    }

    fn note_opened(&self, fid: u32, place: Rc<Place>, file: Rc<File>) -> Result<(Qid, u32)> {
        let (qid, most) = (self.qid(file.stream.id()), self.message_size.get() - IO_HEADER);
        let iounit = file.stream.iounit().min(most);
        self.forget(fid)?;
        self.fids.borrow_mut().insert(fid, Fid { place, file: Some(file) });
        Ok((qid, iounit))
    }

    fn qid_of(&self, place: &Place) -> Qid {
        self.qid(self.namespace.resolve(place).id())
    }

    fn qid(&self, id: FileId) -> Qid {
        Qid { path: self.unique_path(id.device as u16, id.instance, id.qid.path), ..id.qid }
    }

    fn exported(&self, mut stat: Stat) -> Stat {
        stat.qid.path = self.unique_path(stat.device, stat.instance, stat.qid.path);
        stat
    }

    fn unique_path(&self, device: u16, instance: u32, path: i64) -> i64 {
        let mut paths = self.paths.borrow_mut();
        let next = paths.len() as i64;
        *paths.entry((device, instance, path)).or_insert(next)
    }
}

fn checked(offset: u64) -> Result<u64> {
    i64::try_from(offset).map(|_| offset).map_err(|_| Error::NEGATIVE_OFFSET)
}

fn unknown_fid() -> Error {
    Error::new("fid unknown or out of range")
}
