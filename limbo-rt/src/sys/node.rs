//! What a device implements: [`Node`] for a file that has a name, and [`Stream`] for one that is open.
//!
//! A method may block its process. A `Drop` may not, and no `RefCell` borrow may be held while blocked.

use super::bytes::Bytes;
use super::error::{Error, Result};
use super::file::File;
use super::mode::Mode;
use super::stat::{FileId, Stat};
use std::any::Any;
use std::io::SeekFrom;
use std::rc::Rc;

pub trait Entry {
    fn id(&self) -> FileId;

    fn stat(&self) -> Result<Stat>;

    fn wstat(&self, _change: &Stat) -> Result<()> {
        Err(Error::PERMISSION)
    }
}

pub trait Node: Entry + Any {
    /// The files of a directory. A large one overrides `walk` and `list` instead.
    fn children(&self) -> Vec<Rc<dyn Node>> {
        Vec::new()
    }

    /// Finds a file in this directory. The name space deals with `.` and `..`.
    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        find_child(self, name)
    }

    /// Checks, when a directory is opened, that it can be read.
    fn may_list(&self) -> Result<()> {
        Ok(())
    }

    fn list(&self) -> Result<Vec<Stat>> {
        self.children().iter().map(|child| child.stat()).collect()
    }

    /// Whether `open` serves for a directory too, when that is in no union.
    fn opens_directories(&self) -> bool {
        false
    }

    /// Opens what is not a directory.
    fn open(self: Rc<Self>, _request: Request) -> Result<Rc<File>> {
        Err(Error::PERMISSION)
    }

    /// Makes and opens a file that this directory does not have yet.
    fn create(&self, _name: &str, _permissions: u32, _request: Request) -> Result<Rc<File>> {
        Err(Error::PERMISSION)
    }

    fn make_directory(&self, _name: &str, _permissions: u32) -> Result<Rc<dyn Node>> {
        Err(Error::PERMISSION)
    }

    fn remove(&self) -> Result<()> {
        Err(Error::PERMISSION)
    }
}

pub fn find_child(directory: &(impl Node + ?Sized), name: &str) -> Result<Rc<dyn Node>> {
    directory
        .children()
        .into_iter()
        .find(|child| child.stat().is_ok_and(|stat| stat.name == name))
        .ok_or(Error::MISSING)
}

/// Dropping it closes the file.
pub trait Stream: Entry + Any {
    fn read(&self, _buffer: &Bytes, _offset: u64) -> Result<usize> {
        Err(Error::PERMISSION)
    }

    fn write(&self, _data: &Bytes, _offset: u64) -> Result<usize> {
        Err(Error::PERMISSION)
    }

    /// These three are for a file that keeps its own position, or has none.
    fn seek(&self, _to: SeekFrom) -> Option<Result<u64>> {
        None
    }

    fn pread(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        self.read(buffer, offset)
    }

    fn pwrite(&self, data: &Bytes, offset: u64) -> Result<usize> {
        self.write(data, offset)
    }

    /// The most that one read or write moves at once, or 0 if that is unknown.
    fn iounit(&self) -> u32 {
        0
    }
}

/// How a file is being opened, and by what name.
#[derive(Clone)]
pub struct Request {
    pub mode: Mode,
    pub path: String,
}

impl Request {
    pub fn grant(self, stream: Rc<dyn Stream>) -> Result<Rc<File>> {
        Ok(File::new(stream, self.mode, self.path))
    }
}
