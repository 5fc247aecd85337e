//! An open directory, or union of directories. It reads as a series of entries in Styx's encoding.

use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::node::{Entry, Node, Stream};
use crate::sys::stat::{FileId, Stat};
use crate::sys::styx::wire::encode_stat;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

pub struct Listing {
    directories: Vec<Rc<dyn Node>>,
    unread: RefCell<VecDeque<Stat>>,
}

impl Listing {
    pub fn new(directories: Vec<Rc<dyn Node>>) -> Self {
        Self { directories, unread: RefCell::default() }
    }

    fn entries(&self) -> Result<Vec<Stat>> {
        match &self.directories[..] {
            [only] => only.list(),
            // A member that fails does not hide the others.
            union => Ok(union.iter().flat_map(|member| member.list().unwrap_or_default()).collect()),
        }
    }
}

impl Entry for Listing {
    fn id(&self) -> FileId {
        self.directories[0].id()
    }

    fn stat(&self) -> Result<Stat> {
        self.directories[0].stat()
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        self.directories[0].wstat(change)
    }
}

impl Stream for Listing {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        if offset == 0 {
            self.unread.replace(self.entries()?.into());
        }
        let mut unread = self.unread.borrow_mut();
        let mut filled = 0;
        while let Some(entry) = unread.front().map(encode_stat) {
            if entry.len() > buffer.len() - filled {
                return if filled == 0 { Err(Error::TOO_SMALL) } else { Ok(filled) };
            }
            filled += bytes::fill(&buffer[filled..], &entry);
            unread.pop_front();
        }
        Ok(filled)
    }
}
