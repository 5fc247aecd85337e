//! `#e`, bound on `/env`: a file for each variable of the caller's environment.

use crate::sys::bytes::{self, Bytes};
use crate::sys::context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat, check_name};
use std::cell::{Cell, RefCell};
use std::os::unix::ffi::OsStringExt;
use std::rc::Rc;

pub const LETTER: char = 'e';
/// Keeps a write at a stray offset from taking all memory.
const VALUE_LIMIT: usize = 1 << 24;

/// The variables, oldest first.
#[derive(Default)]
pub struct Environment(RefCell<Vec<Rc<Variable>>>);

#[derive(Clone)]
struct Variable {
    name: Rc<str>,
    serial: u32,
    version: Cell<i32>,
    value: RefCell<Vec<u8>>,
}

struct Directory;

struct VariableFile {
    environment: Rc<Environment>,
    variable: Rc<Variable>,
    removes_on_close: bool,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(Rc::new(Directory))
}

impl Environment {
    pub fn from_host() -> Self {
        let environment = Self::default();
        for (name, value) in std::env::vars_os() {
            if let Some(name) = name.to_str().filter(|name| check_name(name).is_ok()) {
                environment.add(name, value.into_vec());
            }
        }
        environment
    }

    pub fn forked(&self) -> Self {
        Self(RefCell::new(self.0.borrow().iter().map(|variable| Rc::new(Variable::clone(variable))).collect()))
    }

    fn add(&self, name: &str, value: Vec<u8>) -> Rc<Variable> {
        let (serial, version, value) = (crate::sys::serial(), Cell::new(0), RefCell::new(value));
        let variable = Rc::new(Variable { name: name.into(), serial, version, value });
        self.0.borrow_mut().push(variable.clone());
        variable
    }

    fn file(self: &Rc<Self>, variable: &Rc<Variable>) -> Rc<VariableFile> {
        Rc::new(VariableFile { environment: self.clone(), variable: variable.clone(), removes_on_close: false })
    }
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, 0, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "#e", 0o775))
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        let environment = context::current().environment();
        environment.0.borrow().iter().map(|variable| environment.file(variable) as Rc<dyn Node>).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        let environment = context::current().environment();
        let variables = environment.0.borrow();
        Ok(environment.file(variables.iter().find(|variable| &*variable.name == name).ok_or(Error::MISSING)?))
    }

    fn create(&self, name: &str, _permissions: u32, request: Request) -> Result<Rc<File>> {
        let environment = context::current().environment();
        environment.file(&environment.add(name, Vec::new())).open(request)
    }
}

impl Entry for VariableFile {
    fn id(&self) -> FileId {
        let mut id = FileId::new(LETTER, self.variable.serial.into(), false);
        id.qid.vers = self.variable.version.get();
        id
    }

    fn stat(&self) -> Result<Stat> {
        let length = self.variable.value.borrow().len() as u64;
        Ok(Stat { length, ..Stat::synthetic(self.id(), &self.variable.name, 0o666) })
    }
}

impl Node for VariableFile {
    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        if request.mode.truncates() {
            self.variable.value.take();
        }
        let (environment, variable) = (self.environment.clone(), self.variable.clone());
        let removes_on_close = request.mode.removes_on_close();
        request.grant(Rc::new(Self { environment, variable, removes_on_close }))
    }

    fn remove(&self) -> Result<()> {
        self.environment.0.borrow_mut().retain(|variable| !Rc::ptr_eq(variable, &self.variable));
        Ok(())
    }
}

impl Stream for VariableFile {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        Ok(bytes::fill_at(buffer, &self.variable.value.borrow(), offset))
    }

    fn write(&self, data: &Bytes, offset: u64) -> Result<usize> {
        let start = usize::try_from(offset).unwrap_or(usize::MAX);
        let end = start.checked_add(data.len()).filter(|&end| end <= VALUE_LIMIT).ok_or(Error::TOO_LARGE)?;
        let mut value = self.variable.value.borrow_mut();
        if value.len() < end {
            value.resize(end, 0);
        }
        value[start..end].copy_from_slice(&bytes::to_vec(data));
        self.variable.version.set(self.variable.version.get().wrapping_add(1));
        Ok(data.len())
    }
}

impl Drop for VariableFile {
    fn drop(&mut self) {
        if self.removes_on_close {
            self.remove().ok();
        }
    }
}
