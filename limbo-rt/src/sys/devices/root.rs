//! `#/`: empty directories for the other devices to be bound on.

use crate::sys::error::{Error, Result};
use crate::sys::node::{Entry, Node};
use crate::sys::stat::{FileId, Stat};
use std::rc::Rc;

pub const LETTER: char = '/';
const NAMES: [&str; 9] = ["/", "chan", "dev", "env", "fd", "n", "net", "net.alt", "prog"];

/// An index into `NAMES`.
struct Directory(usize);

pub fn attach() -> Rc<dyn Node> {
    Rc::new(Directory(0))
}

/// An empty directory that no path leads to.
pub fn nowhere() -> Rc<dyn Node> {
    Rc::new(Directory(NAMES.len()))
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, self.0 as i64, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), NAMES.get(self.0).unwrap_or(&"."), 0o555))
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        NAMES.iter().filter_map(|name| self.walk(name).ok()).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        match NAMES.iter().position(|known| *known == name) {
            Some(index) if self.0 == 0 && index > 0 => Ok(Rc::new(Self(index))),
            _ => Err(Error::MISSING),
        }
    }
}
