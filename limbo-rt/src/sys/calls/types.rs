//! The adts of `$Sys`.

use crate::sys::context;
use crate::sys::descriptors::Descriptors;
use crate::sys::devices::srv::{Lease, Requests};
use crate::sys::error::Result;
use crate::sys::file::File;
use crate::sys::stat::{Qid, Stat};
use crate::{Array, Ref, Str, Trace, Var};
use std::fmt;
use std::rc::{Rc, Weak};

/// `Sys->FD`. The descriptor that a system call gave closes with the last reference to this.
#[derive(Clone, Debug, Default)]
pub struct Fd {
    /// The descriptor's number.
    pub fd: Var<i32>,
    #[doc(hidden)]
    pub owned: Owned,
}

/// A descriptor to close, and the table that it is in. A copy of an `FD` is only a number, and has none.
///
/// A table that no process has is of no use, so it closes at once, even if garbage in a cycle still refers to it.
#[derive(Default)]
pub struct Owned(Option<(Weak<Descriptors>, i32)>);

/// `Sys->Dir`: what is known about a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dir {
    /// The last part of its path.
    pub name: Str,
    /// Its owner.
    pub uid: Str,
    /// Its group.
    pub gid: Str,
    /// Who changed it last.
    pub muid: Str,
    /// Its identity within its server.
    pub qid: Qid,
    /// Its permissions, with `DMDIR` and the like.
    pub mode: i32,
    /// When it was last read, in seconds since 1970.
    pub atime: i32,
    /// When it was last changed.
    pub mtime: i32,
    /// Its size in bytes.
    pub length: i64,
    /// The letter of its device.
    pub dtype: i32,
    /// Which instance of that device it is on.
    pub dev: i32,
}

/// `Sys->Connection`: a network conversation.
#[derive(Clone, Debug, Default)]
pub struct Connection {
    /// Its `data` file, if that is open.
    pub dfd: Ref<Fd>,
    /// Its `ctl` file.
    pub cfd: Ref<Fd>,
    /// Its directory.
    pub dir: Str,
}

/// `Sys->FileIO`: the server's end of a file made by [`file2chan`](super::file2chan).
#[derive(Clone, Debug, Default)]
pub struct FileIo {
    /// Each read: the offset, the count, the fid, and a channel for the data and an error.
    pub read: Var<Requests<i32, Array<u8>>>,
    /// Each write: the offset, the data, the fid, and a channel for the count and an error.
    pub write: Var<Requests<Array<u8>, i32>>,
    #[doc(hidden)]
    pub served: Served,
}

#[derive(Clone, Default)]
pub struct Served {
    _lease: Option<Rc<Lease>>,
}

impl Trace for Qid {}
impl Trace for Fd {}
impl Trace for Dir {}
impl Trace for Connection {}
impl Trace for FileIo {}

impl Fd {
    /// Gives the file a descriptor of the running process.
    pub(super) fn install(file: Rc<File>) -> Result<Ref<Self>> {
        let table = context::current().descriptors.clone();
        let number = table.add(file)?;
        Ok(Ref::new(Self { fd: Var::new(number), owned: Owned(Some((Rc::downgrade(&table), number))) }))
    }

    pub(super) fn number(fd: &Ref<Self>) -> i32 {
        Ref::target(fd).map_or(-1, |fd| fd.fd.get())
    }
}

impl Clone for Owned {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        if let Some((table, number)) = &self.0
            && let Some(table) = table.upgrade()
        {
            table.close(*number);
        }
    }
}

impl fmt::Debug for Owned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.is_some().fmt(f)
    }
}

impl fmt::Debug for Served {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl FileIo {
    pub(super) fn new(lease: Lease) -> Ref<Self> {
        let (read, write) = (Var::new(lease.reads()), Var::new(lease.writes()));
        Ref::new(Self { read, write, served: Served { _lease: Some(Rc::new(lease)) } })
    }
}

impl Dir {
    /// `Sys->nulldir`: the request to [`wstat`](super::wstat) that changes nothing.
    pub fn null() -> Self {
        let qid = Qid { path: !0, vers: !0, qtype: !0 };
        Self { qid, mode: !0, atime: !0, mtime: !0, length: !0, dtype: !0, dev: !0, ..Self::default() }
    }

    pub(super) fn from_stat(stat: Stat) -> Self {
        Self {
            name: stat.name.into(),
            uid: stat.uid.into(),
            gid: stat.gid.into(),
            muid: stat.muid.into(),
            qid: stat.qid,
            mode: stat.mode as i32,
            atime: stat.atime as i32,
            mtime: stat.mtime as i32,
            length: stat.length as i64,
            dtype: stat.device.into(),
            dev: stat.instance as i32,
        }
    }

    pub(super) fn to_stat(&self) -> Stat {
        Stat {
            name: String::from(&self.name),
            uid: String::from(&self.uid),
            gid: String::from(&self.gid),
            muid: String::from(&self.muid),
            qid: self.qid,
            mode: self.mode as u32,
            atime: self.atime as u32,
            mtime: self.mtime as u32,
            length: self.length as u64,
            device: self.dtype as u16,
            instance: self.dev as u32,
        }
    }
}
