//! A name space: a root, a current directory, and what is bound where.

mod initial;
mod layered;
mod listing;
mod open;
mod place;

pub use initial::set_root;
pub use place::Place;

use super::error::{Error, Result};
use super::node::Node;
use super::stat::FileId;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

const MBEFORE: i32 = 1;
const MAFTER: i32 = 2;
const MCREATE: i32 = 4;
const MCACHE: i32 = 16;

pub struct Namespace {
    pub serial: u32,
    root: Rc<Place>,
    dot: RefCell<Rc<Place>>,
    mounts: RefCell<Vec<Mount>>,
    /// Set by `NODEVS`.
    pub devices_forbidden: Cell<bool>,
}

/// What stands in for the file `on`: one file, or a union of directories.
#[derive(Clone)]
struct Mount {
    on: FileId,
    /// A server such as `mntgen` keeps a directory only while somebody holds it.
    _held: Rc<dyn Node>,
    path: String,
    members: Vec<Member>,
}

#[derive(Clone)]
struct Member {
    node: Rc<dyn Node>,
    /// The command that makes it again, and its source.
    command: &'static str,
    source: String,
    flags: i32,
    /// Greater for a later binding.
    serial: u32,
}

impl Member {
    fn new(node: Rc<dyn Node>, command: &'static str, source: String) -> Self {
        Self { node, command, source, flags: 0, serial: super::serial() }
    }

    fn describe(&self, on: &str) -> String {
        let letters = [(MAFTER, 'a'), (MBEFORE, 'b'), (MCREATE, 'c')];
        let options: String =
            letters.iter().filter(|option| self.flags & option.0 != 0).map(|option| option.1).collect();
        let dash = if options.is_empty() { "" } else { "-" };
        format!("{} {dash}{options} {} {on}\n", self.command, self.source)
    }
}

impl Namespace {
    fn new(root: Rc<Place>, dot: Rc<Place>) -> Self {
        let (dot, mounts) = (RefCell::new(dot), RefCell::default());
        Self { serial: super::serial(), root, dot, mounts, devices_forbidden: Cell::new(false) }
    }

    pub fn forked(&self) -> Self {
        Self {
            mounts: self.mounts.clone(),
            devices_forbidden: self.devices_forbidden.clone(),
            ..Self::new(self.root.clone(), self.dot())
        }
    }

    /// An empty name space whose root is the current directory.
    pub fn confined(&self) -> Self {
        let root = self.dot().as_root();
        Self { devices_forbidden: self.devices_forbidden.clone(), ..Self::new(root.clone(), root) }
    }

    pub fn dot(&self) -> Rc<Place> {
        self.dot.borrow().clone()
    }

    pub fn chdir(&self, path: &str) -> Result<()> {
        let place = self.find(path)?;
        if !place.is_directory() {
            return Err(Error::NOT_DIRECTORY);
        }
        self.dot.replace(place);
        Ok(())
    }

    pub fn bind(&self, source: &str, on: &str, flags: i32) -> Result<i32> {
        let source = self.find(source)?;
        let members = match self.members(&source) {
            Some(members) if flags & MCREATE != 0 && (members.len() > 1 || members[0].flags & MCREATE == 0) => {
                return Err(inconsistent());
            }
            Some(members) => members,
            None => vec![Member::new(source.node.clone(), "bind", source.path())],
        };
        self.insert(members, on, flags)
    }

    /// Binds the root of a file server that was reached through the file `source`.
    pub fn mount(&self, node: Rc<dyn Node>, source: String, on: &str, flags: i32) -> Result<i32> {
        self.insert(vec![Member::new(node, "mount", source)], on, flags)
    }

    fn insert(&self, mut added: Vec<Member>, on: &str, flags: i32) -> Result<i32> {
        let order = flags & (MBEFORE | MAFTER);
        if flags & !(MBEFORE | MAFTER | MCREATE | MCACHE) != 0 || order == MBEFORE | MAFTER {
            return Err(Error::BAD_ARGUMENT);
        }
        let place = self.find(on)?;
        if place.is_directory() != added[0].node.id().is_directory() || !place.is_directory() && order != 0 {
            return Err(inconsistent());
        }
        let (on, path) = (place.node.id(), place.path());
        let later_order = if order == 0 { MAFTER } else { order };
        let itself = Member::new(place.node.clone(), "bind", path.clone());
        for (index, member) in added.iter_mut().enumerate() {
            member.flags = if index == 0 { flags } else { later_order };
            member.serial = super::serial();
        }
        let present = self.take(on).map_or(vec![itself], |mount| mount.members);
        let members = match order {
            MBEFORE => [added, present].concat(),
            MAFTER => [present, added].concat(),
            _ => added,
        };
        self.mounts.borrow_mut().push(Mount { on, _held: place.node.clone(), path, members });
        Ok(super::serial() as i32)
    }

    /// Undoes the binding of `source` on `on`, or all bindings there if `source` is empty.
    pub fn unmount(&self, source: &str, on: &str) -> Result<()> {
        let on = self.find(on)?.node.id();
        let source = if source.is_empty() { None } else { Some(self.find(source)?) };
        let source = source.map(|place| (self.resolve(&place).id(), place.path()));
        let mut mount = self.take(on).ok_or(Error::new("not mounted"))?;
        let Some((id, path)) = source else { return Ok(()) };
        let is_source = |member: &Member| member.node.id() == id || member.command == "mount" && member.source == path;
        let removed = mount.members.iter().position(is_source).map(|index| mount.members.remove(index));
        if !mount.members.is_empty() {
            self.mounts.borrow_mut().push(mount);
        }
        removed.map(drop).ok_or(Error::new("not in union"))
    }

    /// The commands that would build this name space, a line each.
    pub fn describe(&self) -> Vec<String> {
        let mounts = self.mounts.borrow();
        let mut members: Vec<_> =
            mounts.iter().flat_map(|mount| mount.members.iter().map(|member| (member, &mount.path))).collect();
        members.sort_by_key(|(member, _)| member.serial);
        let mut lines: Vec<_> = members.into_iter().map(|(member, on)| member.describe(on)).collect();
        lines.push(format!("cd {}\n", self.dot().path()));
        lines
    }

    fn take(&self, on: FileId) -> Option<Mount> {
        let mut mounts = self.mounts.borrow_mut();
        let index = mounts.iter().position(|mount| mount.on == on)?;
        Some(mounts.remove(index))
    }

    fn members(&self, place: &Place) -> Option<Vec<Member>> {
        let id = place.node.id();
        let mounts = self.mounts.borrow();
        mounts.iter().find(|mount| mount.on == id && place.sees_mounts).map(|mount| mount.members.clone())
    }

    /// The files that a place stands for, in the order of search. There is at least one.
    pub fn union(&self, place: &Place) -> Vec<Rc<dyn Node>> {
        match self.members(place) {
            Some(members) => members.into_iter().map(|member| member.node).collect(),
            None => vec![place.node.clone()],
        }
    }

    pub fn resolve(&self, place: &Place) -> Rc<dyn Node> {
        self.union(place).swap_remove(0)
    }
}

fn inconsistent() -> Error {
    Error::new("inconsistent mount")
}
