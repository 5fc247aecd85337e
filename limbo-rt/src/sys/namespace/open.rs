//! Opening and creating files by name.

use super::listing::Listing;
use super::place::at;
use super::{MCREATE, Namespace, Place};
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::mode::Mode;
use crate::sys::node::{Node, Request};
use crate::sys::stat::{DMDIR, Stat, check_name};
use std::rc::Rc;

impl Namespace {
    pub fn open(&self, path: &str, mode: Mode) -> Result<Rc<File>> {
        self.open_place(&*self.find(path)?, mode)
    }

    pub fn open_place(&self, place: &Place, mode: Mode) -> Result<Rc<File>> {
        let request = Request { mode, path: place.path() };
        let mut nodes = self.union(place);
        if !place.is_directory() || nodes.len() == 1 && nodes[0].opens_directories() {
            return nodes.swap_remove(0).open(request);
        }
        if mode.writes() || mode.truncates() || mode.removes_on_close() {
            return Err(Error::PERMISSION);
        }
        nodes[0].may_list()?;
        request.grant(Rc::new(Listing::new(nodes)))
    }

    pub fn stat(&self, place: &Place) -> Result<Stat> {
        match self.members(place) {
            Some(members) => Ok(Stat { name: place.name.clone(), ..members[0].node.stat()? }),
            None => place.node.stat(),
        }
    }

    pub fn create(&self, path: &str, mode: Mode, permissions: u32) -> Result<Rc<File>> {
        let mut trimmed = path;
        while let Some(shorter) = trimmed.strip_suffix('/').or_else(|| trimmed.strip_suffix("/.")) {
            trimmed = shorter;
        }
        let (directory, name) = match trimmed.rfind('/') {
            Some(slash) => trimmed.split_at(slash + 1),
            None => (".", trimmed),
        };
        if matches!(name, "" | ".") || trimmed.starts_with('#') && name == trimmed {
            return self.find(path).and(Err(Error::EXISTS));
        }
        if trimmed != path && permissions & DMDIR == 0 {
            return Err(at(trimmed, &Error::new("create without DMDIR")));
        }
        self.create_in(&self.find(directory)?, name, mode, permissions)
    }

    /// Creates a file, or empties the one that has the name already.
    pub fn create_in(&self, directory: &Rc<Place>, name: &str, mode: Mode, permissions: u32) -> Result<Rc<File>> {
        let existing = match self.step(directory, name) {
            Ok(existing) => existing,
            // If this fails, somebody else may have made it meanwhile.
            Err(_) => match self.make(directory, name, mode, permissions) {
                Ok(file) => return Ok(file),
                Err(error) => self.step(directory, name).map_err(|_| error)?,
            },
        };
        if mode.is_exclusive() || permissions & DMDIR != 0 {
            return Err(Error::EXISTS);
        }
        self.open_place(&existing, mode.truncating())
    }

    fn make(&self, directory: &Place, name: &str, mode: Mode, permissions: u32) -> Result<Rc<File>> {
        check_name(name)?;
        let parent = self.creator(directory)?;
        let request = Request { mode, path: directory.path_of(name) };
        if permissions & DMDIR == 0 {
            return parent.create(name, permissions, request);
        }
        if mode.writes() {
            return Err(Error::PERMISSION);
        }
        request.grant(Rc::new(Listing::new(vec![parent.make_directory(name, permissions)?])))
    }

    fn creator(&self, directory: &Place) -> Result<Rc<dyn Node>> {
        let Some(members) = self.members(directory) else { return Ok(directory.node.clone()) };
        let member = members.into_iter().find(|member| member.flags & MCREATE != 0);
        member.map(|member| member.node).ok_or(Error::new("mounted directory forbids creation"))
    }
}
