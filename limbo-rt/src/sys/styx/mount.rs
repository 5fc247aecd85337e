//! The files of a mounted server.

use super::message::{Call, Reply};
use super::session::{Session, unexpected};
use super::wire::{Data, decode_directory, set_device};
use super::{IO_HEADER, NO_FID};
use crate::sys::bytes::{self, Bytes};
use crate::sys::context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::mode::Mode;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Qid, Stat};
use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

const LETTER: char = 'M';

/// A fid: the server's handle on one file, open or not.
struct Remote {
    session: Session,
    fid: u32,
    /// False once the server is known not to hold the fid.
    is_live: Cell<bool>,
    id: FileId,
    iounit: u32,
}

pub fn version(connection: Rc<File>, size: u32, version: &str) -> Result<(u32, String)> {
    Session::over(connection)?.agree(size, version)
}

/// Opens the file through which a client proves who it is.
pub fn authenticate(connection: Rc<File>, tree: &str) -> Result<Rc<File>> {
    let mut auth = Remote::first(connection)?;
    let Reply::Auth { qid } = auth.establish(&Call::Auth { fid: auth.fid, user: user(), tree: tree.into() })? else {
        return Err(unexpected());
    };
    auth.note_opened(qid, 0);
    Ok(File::new(Rc::new(auth), Mode::READ_WRITE, "#M".into()))
}

/// Gives the root of the server at the other end of `connection`.
pub fn attach(connection: Rc<File>, auth: Option<Rc<File>>, tree: &str) -> Result<Rc<dyn Node>> {
    let mut root = Remote::first(connection)?;
    let auth = match auth.as_ref().map(|file| (&*file.stream as &dyn Any).downcast_ref::<Remote>()) {
        None => NO_FID,
        Some(Some(auth)) if auth.session.is(&root.session) => auth.fid,
        Some(_) => return Err(Error::BAD_USE),
    };
    let Reply::Attach { qid } =
        root.establish(&Call::Attach { fid: root.fid, auth, user: user(), tree: tree.into() })?
    else {
        return Err(unexpected());
    };
    root.id.qid = qid;
    Ok(Rc::new(root))
}

fn user() -> String {
    context::current().user()
}

impl Remote {
    fn first(connection: Rc<File>) -> Result<Self> {
        let session = Session::over(connection)?;
        session.agree(0, "")?;
        Ok(Self::new(session, FileId { device: LETTER, instance: crate::sys::serial(), qid: Qid::default() }))
    }

    fn new(session: Session, id: FileId) -> Self {
        Self { fid: session.new_fid(), session, is_live: Cell::new(true), id, iounit: 0 }
    }

    /// Makes the call that introduces this fid to the server.
    fn establish(&self, call: &Call) -> Result<Reply> {
        self.session.call(call).inspect_err(|_| self.is_live.set(false))
    }

    /// A new fid for a file of this directory, or for this file itself.
    fn walked(&self, name: Option<&str>) -> Result<Self> {
        let mut next = Self::new(self.session.clone(), self.id);
        let names = name.into_iter().map(String::from).collect();
        let Reply::Walk { qids } = next.establish(&Call::Walk { fid: self.fid, new_fid: next.fid, names })? else {
            return Err(unexpected());
        };
        match qids.first() {
            Some(&qid) => next.id.qid = qid,
            None if name.is_some() => {
                next.is_live.set(false);
                return Err(Error::MISSING);
            }
            None => {}
        }
        Ok(next)
    }

    /// A new fid, opened by the call that `opening` makes for it.
    fn opened_by(&self, opening: impl FnOnce(u32) -> Call) -> Result<Self> {
        let mut open = self.walked(None)?;
        let (Reply::Open { qid, iounit } | Reply::Create { qid, iounit }) = self.session.call(&opening(open.fid))?
        else {
            return Err(unexpected());
        };
        open.note_opened(qid, iounit);
        Ok(open)
    }

    fn opened(&self, mode: Mode) -> Result<Self> {
        self.opened_by(|fid| Call::Open { fid, mode: mode.to_byte() })
    }

    fn created(&self, name: &str, permissions: u32, mode: Mode) -> Result<Self> {
        self.opened_by(|fid| Call::Create { fid, name: name.into(), permissions, mode: mode.to_byte() })
    }

    fn note_opened(&mut self, qid: Qid, iounit: u32) {
        let most = self.session.message_size() - IO_HEADER;
        self.id.qid = qid;
        self.iounit = if iounit == 0 { most } else { iounit.min(most) };
    }

    fn read_once(&self, offset: u64, count: usize) -> Result<Vec<u8>> {
        match self.session.call(&Call::Read { fid: self.fid, offset, count: count as u32 })? {
            Reply::Read { data } => Ok(data.0),
            _ => Err(unexpected()),
        }
    }

    /// Moves `all` in pieces that fit a message, until one falls short. Even an empty transfer reaches the server.
    fn transfer(&self, all: &Bytes, offset: u64, piece: impl Fn(&Bytes, u64) -> Result<usize>) -> Result<usize> {
        let mut moved = 0;
        loop {
            let part = &all[moved..all.len().min(moved + self.iounit as usize)];
            let count = piece(part, offset.saturating_add(moved as u64))?.min(part.len());
            moved += count;
            if count < part.len() || moved == all.len() {
                return Ok(moved);
            }
        }
    }

    /// The server's idea of its device means nothing here.
    fn localised(&self, stat: Stat) -> Stat {
        Stat { device: LETTER as u16, instance: self.id.instance, ..stat }
    }
}

impl Entry for Remote {
    fn id(&self) -> FileId {
        self.id
    }

    fn stat(&self) -> Result<Stat> {
        match self.session.call(&Call::Stat { fid: self.fid })? {
            Reply::Stat { stat } => Ok(self.localised(stat)),
            _ => Err(unexpected()),
        }
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        self.session.call(&Call::Wstat { fid: self.fid, change: change.clone() }).map(drop)
    }
}

impl Node for Remote {
    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        Ok(Rc::new(self.walked(Some(name))?))
    }

    fn may_list(&self) -> Result<()> {
        self.opened(Mode::READ).map(drop)
    }

    fn list(&self) -> Result<Vec<Stat>> {
        let open = self.opened(Mode::READ)?;
        let (mut entries, mut offset) = (Vec::new(), 0);
        loop {
            let data = open.read_once(offset, open.iounit as usize)?;
            if data.is_empty() {
                return Ok(entries);
            }
            offset += data.len() as u64;
            entries.extend(decode_directory(&data)?.into_iter().map(|stat| self.localised(stat)));
        }
    }

    fn opens_directories(&self) -> bool {
        true
    }

    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        let open = self.opened(request.mode)?;
        request.grant(Rc::new(open))
    }

    fn create(&self, name: &str, permissions: u32, request: Request) -> Result<Rc<File>> {
        let open = self.created(name, permissions, request.mode)?;
        request.grant(Rc::new(open))
    }

    fn make_directory(&self, name: &str, permissions: u32) -> Result<Rc<dyn Node>> {
        self.created(name, permissions, Mode::READ)?;
        self.walk(name)
    }

    fn remove(&self) -> Result<()> {
        // The call frees its fid even if it fails, and this one may still be bound somewhere.
        let doomed = self.walked(None)?;
        doomed.is_live.set(false);
        self.session.call(&Call::Remove { fid: doomed.fid }).map(drop)
    }
}

impl Stream for Remote {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        if self.id.is_directory() {
            let mut entries = self.read_once(offset, buffer.len().min(self.iounit as usize))?;
            set_device(&mut entries, LETTER as u16, self.id.instance);
            return Ok(bytes::fill(buffer, &entries));
        }
        self.transfer(buffer, offset, |part, offset| Ok(bytes::fill(part, &self.read_once(offset, part.len())?)))
    }

    fn write(&self, data: &Bytes, offset: u64) -> Result<usize> {
        self.transfer(data, offset, |part, offset| {
            match self.session.call(&Call::Write { fid: self.fid, offset, data: Data(bytes::to_vec(part)) })? {
                Reply::Write { count } => Ok(count as usize),
                _ => Err(unexpected()),
            }
        })
    }

    fn iounit(&self) -> u32 {
        self.iounit
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        if self.is_live.get() {
            self.session.owe(Call::Clunk { fid: self.fid });
        }
    }
}
