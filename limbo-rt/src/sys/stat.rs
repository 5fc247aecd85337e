//! What is known about a file.

use super::error::{Error, Result};
use super::host;

pub const DMDIR: u32 = 1 << 31;
pub const DMAPPEND: u32 = 1 << 30;
pub const DMEXCL: u32 = 1 << 29;
const QTDIR: i32 = 0x80;

/// `Sys->Qid`: a file's identity within its server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Qid {
    /// Different for each file of one server.
    pub path: i64,
    /// Changes when the file does.
    pub vers: i32,
    /// The top byte of the file's mode.
    pub qtype: i32,
}

/// A file's identity among all servers.
#[derive(Clone, Copy, Debug)]
pub struct FileId {
    /// The letter after `#`.
    pub device: char,
    pub instance: u32,
    pub qid: Qid,
}

impl FileId {
    pub fn new(device: char, path: i64, is_directory: bool) -> Self {
        Self { device, instance: 0, qid: Qid { path, vers: 0, qtype: if is_directory { QTDIR } else { 0 } } }
    }

    pub fn is_directory(&self) -> bool {
        self.qid.qtype & QTDIR != 0
    }
}

/// A file stays the same file when its version changes.
impl PartialEq for FileId {
    fn eq(&self, other: &Self) -> bool {
        self.qid.path == other.qid.path && self.device == other.device && self.instance == other.instance
    }
}

/// A directory entry. As a request for change, an empty text or a number of all ones means "leave it".
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stat {
    pub name: String,
    pub uid: String,
    pub gid: String,
    pub muid: String,
    pub qid: Qid,
    pub mode: u32,
    pub atime: u32,
    pub mtime: u32,
    pub length: u64,
    pub device: u16,
    pub instance: u32,
}

impl Stat {
    /// The entry of a device's file, which belongs to the user and is always new.
    pub fn synthetic(id: FileId, name: &str, permissions: u32) -> Self {
        let user = host::users::current();
        let now = host::since_epoch().as_secs() as u32;
        Self {
            name: name.into(),
            uid: user.clone(),
            gid: user.clone(),
            muid: user,
            qid: id.qid,
            mode: permissions | if id.is_directory() { DMDIR } else { 0 },
            atime: now,
            mtime: now,
            length: 0,
            device: id.device as u16,
            instance: id.instance,
        }
    }

    /// The name that this request asks for, if it differs from `current`.
    pub fn new_name(&self, current: &str) -> Result<Option<&str>> {
        if self.name.is_empty() || self.name == current {
            return Ok(None);
        }
        check_name(&self.name)?;
        Ok(Some(&self.name))
    }

    pub fn new_mode(&self) -> Option<u32> {
        (self.mode != !0).then_some(self.mode)
    }

    pub fn new_length(&self) -> Option<u64> {
        (self.length != !0).then_some(self.length)
    }
}

/// Refuses what cannot name an entry of a directory.
pub fn check_name(name: &str) -> Result<()> {
    if matches!(name, "" | "." | "..") || name.contains(['/', '\0']) { Err(Error::BAD_NAME) } else { Ok(()) }
}
