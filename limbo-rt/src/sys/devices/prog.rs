//! `#p`, bound on `/prog`: a directory for each process.

use super::number_field;
use crate::process::{self, ExceptionMode, ExitQueue};
use crate::sys::bytes::{self, Bytes};
use crate::sys::context::Context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::host::users;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

pub const LETTER: char = 'p';

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Control,
    Namespace,
    NamespaceGroup,
    Group,
    Status,
    Wait,
    Descriptors,
}

const FILES: [(&str, u32, Kind); 7] = [
    ("ctl", 0o200, Kind::Control),
    ("ns", 0o400, Kind::Namespace),
    ("nsgrp", 0o444, Kind::NamespaceGroup),
    ("pgrp", 0o444, Kind::Group),
    ("status", 0o444, Kind::Status),
    ("wait", 0o400, Kind::Wait),
    ("fd", 0o400, Kind::Descriptors),
];

struct Top;

struct Directory(i32);

#[derive(Default)]
struct ProcessFile {
    pid: i32,
    /// An index into `FILES`.
    index: usize,
    /// For an open `wait`.
    exits: Option<Rc<ExitQueue>>,
    /// For an open `ns`, where each read gives one line.
    lines: RefCell<VecDeque<String>>,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(Rc::new(Top))
}

fn exited() -> Error {
    Error::new("thread exited")
}

impl Entry for Top {
    fn id(&self) -> FileId {
        FileId::new(LETTER, 0, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "#p", 0o555))
    }
}

impl Node for Top {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        process::list().iter().map(|status| Rc::new(Directory(status.pid)) as Rc<dyn Node>).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        let status = name.parse().ok().and_then(process::status).filter(|status| status.pid.to_string() == name);
        Ok(Rc::new(Directory(status.ok_or(Error::MISSING)?.pid)))
    }
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, i64::from(self.0) << 4, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), &self.0.to_string(), 0o555))
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        FILES.iter().filter_map(|file| self.walk(file.0).ok()).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        let index = process::status(self.0).and(FILES.iter().position(|file| file.0 == name)).ok_or(Error::MISSING)?;
        Ok(Rc::new(ProcessFile { pid: self.0, index, ..ProcessFile::default() }))
    }
}

impl ProcessFile {
    fn context(&self) -> Result<Rc<Context>> {
        process::context_of(self.pid).ok_or_else(exited)
    }

    /// Time and memory are not counted for each process, so both show as zero.
    fn status(&self) -> String {
        let (group, state, module) = match process::status(self.pid) {
            Some(status) => (status.group, status.state.name(), status.module),
            None => (0, "exiting", ""),
        };
        let is_in_call = matches!(state, "release" | "exiting") || self.pid == process::pid();
        let callee = if is_in_call { "[$Sys]" } else { "" };
        let user = self.context().map_or_else(|_| users::current(), |context| context.user());
        format!("{:8} {group:8} {user:>10}    0:00.0 {state:>10}     0K {module}{callee}", self.pid)
    }

    fn descriptors(&self) -> Result<String> {
        let context = self.context()?;
        let files = context.descriptors.open_files();
        Ok(files
            .iter()
            .fold(context.namespace().dot().path() + "\n", |text, (number, file)| text + &file.describe(*number)))
    }

    fn set_exception_mode(&self, mode: ExceptionMode) -> Result<()> {
        if process::set_exception_mode(self.pid, mode) { Ok(()) } else { Err(Error::PERMISSION) }
    }
}

impl Entry for ProcessFile {
    fn id(&self) -> FileId {
        FileId::new(LETTER, (i64::from(self.pid) << 4) + 1 + self.index as i64, false)
    }

    fn stat(&self) -> Result<Stat> {
        let (name, permissions, _) = FILES[self.index];
        Ok(Stat::synthetic(self.id(), name, permissions))
    }
}

impl Node for ProcessFile {
    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        let (_, permissions, kind) = FILES[self.index];
        request.mode.check(permissions)?;
        process::status(self.pid).ok_or_else(exited)?;
        let mut open = Self { pid: self.pid, index: self.index, ..Self::default() };
        match kind {
            Kind::Wait => open.exits = process::watch_children(self.pid),
            Kind::Namespace => open.lines = RefCell::new(self.context()?.namespace().describe().into()),
            _ => {}
        }
        request.grant(Rc::new(open))
    }
}

impl Stream for ProcessFile {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        let (text, offset) = match FILES[self.index].2 {
            Kind::Control => return Err(Error::PERMISSION),
            Kind::Wait => (self.exits.as_ref().ok_or_else(exited)?.wait().to_string(), 0),
            Kind::Namespace => (self.lines.borrow_mut().pop_front().unwrap_or_default(), 0),
            Kind::NamespaceGroup => (number_field(self.context()?.namespace().serial), offset),
            Kind::Group => (number_field(process::status(self.pid).ok_or_else(exited)?.group), offset),
            Kind::Status => (self.status(), offset),
            Kind::Descriptors => (self.descriptors()?, offset),
        };
        Ok(bytes::fill_at(buffer, text.as_bytes(), offset))
    }

    fn write(&self, data: &Bytes, _offset: u64) -> Result<usize> {
        process::status(self.pid).ok_or_else(exited)?;
        let request = bytes::to_text(data);
        match request.split_whitespace().collect::<Vec<_>>()[..] {
            ["kill"] => _ = process::kill(self.pid),
            ["killgrp"] => _ = process::kill_group(self.pid),
            ["exceptions", "propagate"] => self.set_exception_mode(ExceptionMode::Propagate)?,
            ["exceptions", "notifyleader"] => self.set_exception_mode(ExceptionMode::NotifyLeader)?,
            // No process can read another's memory here in any case.
            ["private"] => {}
            _ => return Err(Error::unknown_control(&request)),
        }
        Ok(data.len())
    }
}
