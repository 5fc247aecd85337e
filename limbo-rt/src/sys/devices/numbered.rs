//! The shape that several devices share: a `clone` file, and a numbered directory for each connection that it made.

use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::mode::Mode;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// It lasts as long as one of its files is open.
pub trait Connection: Sized + 'static {
    const LETTER: char;
    /// The name of the directory that holds `clone`.
    const DIRECTORY: &str;
    /// Names and permissions. The first is the control file, which `clone` opens and which reads as the number.
    const FILES: &[(&str, u32)];

    fn new(number: usize) -> Self;

    fn read(&self, file: &str, buffer: &Bytes, offset: u64) -> Result<usize>;

    fn write(&self, file: &str, data: &Bytes) -> Result<usize>;

    fn opened(&self, _file: &str, _mode: Mode) {}

    fn closed(&self, _file: &str, _mode: Mode) {}
}

/// A device's connections, by number.
pub struct Table<C>(RefCell<Vec<Weak<C>>>);

#[derive(Clone, Copy)]
enum Name {
    Top,
    Clone,
    Directory(usize),
    /// A connection's number, and an index into its `FILES`.
    File(usize, usize),
}

struct Named<C> {
    table: Rc<Table<C>>,
    name: Name,
}

struct Open<C: Connection> {
    connection: Rc<C>,
    number: usize,
    index: usize,
    mode: Mode,
}

impl<C: Connection> Table<C> {
    pub fn new() -> Rc<Self> {
        Rc::new(Self(RefCell::default()))
    }

    pub fn directory(self: &Rc<Self>) -> Rc<dyn Node> {
        self.node(Name::Top)
    }

    fn node(self: &Rc<Self>, name: Name) -> Rc<dyn Node> {
        Rc::new(Named { table: self.clone(), name })
    }

    fn free_number(&self) -> usize {
        let mut slots = self.0.borrow_mut();
        slots.iter().position(|slot| slot.strong_count() == 0).unwrap_or_else(|| {
            slots.push(Weak::new());
            slots.len() - 1
        })
    }

    /// A directory outlives its connection, and opening a file there starts a new one.
    fn connection(&self, number: usize) -> Rc<C> {
        let slot = &mut self.0.borrow_mut()[number];
        slot.upgrade().unwrap_or_else(|| {
            let connection = Rc::new(C::new(number));
            *slot = Rc::downgrade(&connection);
            connection
        })
    }
}

impl Name {
    fn id<C: Connection>(self) -> FileId {
        let (path, is_directory) = match self {
            Self::Top => (1, true),
            Self::Clone => (2, false),
            Self::Directory(number) => ((number + 1) << 8, true),
            Self::File(number, index) => (((number + 1) << 8) + 1 + index, false),
        };
        FileId::new(C::LETTER, path as i64, is_directory)
    }

    fn stat<C: Connection>(self) -> Stat {
        let (name, permissions) = match self {
            Self::Top => (C::DIRECTORY, 0o555),
            Self::Clone => ("clone", 0o666),
            Self::Directory(number) => (&*number.to_string(), 0o555),
            Self::File(_, index) => C::FILES[index],
        };
        Stat::synthetic(self.id::<C>(), name, permissions)
    }
}

impl<C: Connection> Entry for Named<C> {
    fn id(&self) -> FileId {
        self.name.id::<C>()
    }

    fn stat(&self) -> Result<Stat> {
        Ok(self.name.stat::<C>())
    }
}

impl<C: Connection> Node for Named<C> {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        let names: Vec<Name> = match self.name {
            Name::Top => {
                [Name::Clone].into_iter().chain((0..self.table.0.borrow().len()).map(Name::Directory)).collect()
            }
            Name::Directory(number) => (0..C::FILES.len()).map(|index| Name::File(number, index)).collect(),
            Name::Clone | Name::File(..) => Vec::new(),
        };
        names.into_iter().map(|name| self.table.node(name)).collect()
    }

    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        request.mode.check(self.stat()?.mode)?;
        let (number, index) = match self.name {
            Name::Clone => (self.table.free_number(), 0),
            Name::File(number, index) => (number, index),
            Name::Top | Name::Directory(_) => return Err(Error::IS_DIRECTORY),
        };
        let (connection, mode) = (self.table.connection(number), request.mode);
        connection.opened(C::FILES[index].0, mode);
        request.grant(Rc::new(Open { connection, number, index, mode }))
    }
}

impl<C: Connection> Entry for Open<C> {
    fn id(&self) -> FileId {
        Name::File(self.number, self.index).id::<C>()
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Name::File(self.number, self.index).stat::<C>())
    }
}

impl<C: Connection> Stream for Open<C> {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        match self.index {
            0 => Ok(bytes::fill_at(buffer, self.number.to_string().as_bytes(), offset)),
            index => self.connection.read(C::FILES[index].0, buffer, offset),
        }
    }

    fn write(&self, data: &Bytes, _offset: u64) -> Result<usize> {
        self.connection.write(C::FILES[self.index].0, data)
    }
}

impl<C: Connection> Drop for Open<C> {
    fn drop(&mut self) {
        self.connection.closed(C::FILES[self.index].0, self.mode);
    }
}
