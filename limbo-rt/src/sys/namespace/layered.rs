//! Directories laid over each other. Unlike a union, this merges subdirectories too and lists a name once.

use crate::sys::devices::fs;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::node::{Entry, Node, Request};
use crate::sys::stat::{FileId, Stat};
use std::collections::BTreeSet;
use std::rc::Rc;

/// The uppermost comes first.
pub struct Layered(pub Vec<Rc<dyn Node>>);

impl Layered {
    fn host_layer(&self) -> &dyn Node {
        &**self.0.iter().find(|layer| layer.id().device == fs::LETTER).unwrap_or(&self.0[0])
    }
}

impl Entry for Layered {
    fn id(&self) -> FileId {
        self.0[0].id()
    }

    fn stat(&self) -> Result<Stat> {
        self.0[0].stat()
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        self.0[0].wstat(change)
    }
}

impl Node for Layered {
    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        let mut found = self.0.iter().filter_map(|layer| layer.walk(name).ok());
        let top = found.next().ok_or(Error::MISSING)?;
        if !top.id().is_directory() {
            return Ok(top);
        }
        let mut layers = vec![top];
        layers.extend(found.filter(|node| node.id().is_directory()));
        Ok(if layers.len() == 1 { layers.swap_remove(0) } else { Rc::new(Self(layers)) })
    }

    fn list(&self) -> Result<Vec<Stat>> {
        let mut seen = BTreeSet::new();
        let all = self.0.iter().flat_map(|layer| layer.list().unwrap_or_default());
        Ok(all.filter(|entry| seen.insert(entry.name.clone())).collect())
    }

    fn create(&self, name: &str, permissions: u32, request: Request) -> Result<Rc<File>> {
        self.host_layer().create(name, permissions, request)
    }

    fn make_directory(&self, name: &str, permissions: u32) -> Result<Rc<dyn Node>> {
        self.host_layer().make_directory(name, permissions)
    }

    fn remove(&self) -> Result<()> {
        self.0[0].remove()
    }
}
