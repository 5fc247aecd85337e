//! `#d`, bound on `/fd`: opening `N` gives the file of the caller's descriptor N, and `Nctl` describes it.

use crate::sys::bytes::{self, Bytes};
use crate::sys::context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat};
use std::rc::Rc;

pub const LETTER: char = 'd';

struct Directory;

struct Descriptor {
    number: usize,
    is_control: bool,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(Rc::new(Directory))
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, 0, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "#d", 0o555))
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        let pair = |number| [false, true].map(|is_control| Rc::new(Descriptor { number, is_control }) as Rc<dyn Node>);
        context::current().descriptors.open_files().into_iter().flat_map(|(number, _)| pair(number)).collect()
    }
}

impl Descriptor {
    fn file(&self) -> Result<Rc<File>> {
        context::current().descriptors.get(self.number as i32)
    }
}

impl Entry for Descriptor {
    fn id(&self) -> FileId {
        FileId::new(LETTER, self.number as i64 * 2 + i64::from(self.is_control) + 1, false)
    }

    fn stat(&self) -> Result<Stat> {
        if self.is_control {
            return Ok(Stat::synthetic(self.id(), &format!("{}ctl", self.number), 0o400));
        }
        let mode = self.file()?.mode;
        let permissions = if mode.reads() { 0o400 } else { 0 } | if mode.writes() { 0o200 } else { 0 };
        Ok(Stat::synthetic(self.id(), &self.number.to_string(), permissions))
    }
}

impl Node for Descriptor {
    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        request.mode.check(self.stat()?.mode).map_err(|_| Error::BAD_USE)?;
        if self.is_control { request.grant(self) } else { self.file() }
    }
}

impl Stream for Descriptor {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        Ok(bytes::fill_at(buffer, self.file()?.describe(self.number).as_bytes(), offset))
    }
}
