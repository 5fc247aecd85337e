//! From a path to a file.

use super::Namespace;
use crate::sys::devices;
use crate::sys::error::{Error, Result};
use crate::sys::node::Node;
use std::rc::Rc;

/// A file with the way that led to it, so that `..` goes back that way.
pub struct Place {
    /// The file itself, not what is bound on it.
    pub(super) node: Rc<dyn Node>,
    pub(super) name: String,
    parent: Option<Rc<Place>>,
    /// False below a `#` name.
    pub(super) sees_mounts: bool,
}

impl Place {
    pub(super) fn root(node: Rc<dyn Node>) -> Rc<Self> {
        Rc::new(Self { node, name: "/".into(), parent: None, sees_mounts: true })
    }

    /// The same file, with no way up.
    pub fn as_root(&self) -> Rc<Self> {
        Self::root(self.node.clone())
    }

    pub(super) fn child(self: &Rc<Self>, name: &str, node: Rc<dyn Node>) -> Rc<Self> {
        Rc::new(Self { node, name: name.into(), parent: Some(self.clone()), sees_mounts: self.sees_mounts })
    }

    pub fn is_directory(&self) -> bool {
        self.node.id().is_directory()
    }

    pub fn path(&self) -> String {
        self.parent.as_ref().map_or_else(|| self.name.clone(), |parent| parent.path_of(&self.name))
    }

    pub(super) fn path_of(&self, name: &str) -> String {
        let path = self.path();
        if path == "/" { path + name } else { path + "/" + name }
    }
}

impl Namespace {
    pub fn find(&self, path: &str) -> Result<Rc<Place>> {
        let (mut place, mut end) = self.start(path)?;
        let (mut walked_here, mut found) = (false, end);
        for name in path[end..].split('/') {
            let reached = end + name.len();
            if !matches!(name, "" | ".") {
                if !place.is_directory() {
                    return Err(at(&path[..found], &Error::NOT_DIRECTORY));
                }
                // Inferno words the failure by whether the same server has just taken a step.
                let later_step = walked_here && self.members(&place).is_none();
                place = self.step(&place, name).map_err(|error| match later_step && error == Error::MISSING {
                    true => at(&path[..reached], &Error::new("does not exist")),
                    false => at(&path[..reached], &error),
                })?;
                (walked_here, found) = (name != "..", reached);
            }
            end = reached + 1;
        }
        if (path.ends_with('/') || path.ends_with("/.")) && !place.is_directory() {
            return Err(at(&path[..found], &Error::NOT_DIRECTORY));
        }
        Ok(place)
    }

    /// Walks one name from a directory.
    pub fn step(&self, from: &Rc<Place>, name: &str) -> Result<Rc<Place>> {
        if name == ".." {
            return Ok(from.parent.as_ref().unwrap_or(from).clone());
        }
        let mut failure = Error::MISSING;
        for directory in self.union(from) {
            match directory.walk(name) {
                Ok(node) => return Ok(from.child(name, node)),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// Where a path starts, and how much of it says so.
    fn start(&self, path: &str) -> Result<(Rc<Place>, usize)> {
        if path.contains('\0') {
            return Err(Error::new("bad character in file name"));
        }
        let mut letters = path.chars();
        match letters.next() {
            None => Err(Error::new("empty file name")),
            Some('/') => Ok((self.root.clone(), 0)),
            Some('#') => {
                let letter = letters.next().unwrap_or('#');
                let rest = letters.as_str();
                let specifier = rest.split('/').next().unwrap_or_default();
                let private = matches!(letter, '|' | 'e') || letter == 's' && specifier.is_empty();
                if letter == 'M' || self.devices_forbidden.get() && !private {
                    return Err(Error::new("mount/attach disallowed"));
                }
                let length = path.len() - rest.len() + specifier.len();
                let node = devices::attach(letter, specifier)?;
                Ok((Rc::new(Place { node, name: path[..length].into(), parent: None, sees_mounts: false }), length))
            }
            Some(_) => Ok((self.dot(), 0)),
        }
    }
}

/// Puts the path before the error. A long one is cut to its last name, so that the reason fits in the error string.
pub(super) fn at(path: &str, error: &Error) -> Error {
    let shown = match path.rfind('/') {
        Some(slash) if slash > 0 && path.len() >= 42 => format!("...{}", &path[slash..]),
        _ => path.into(),
    };
    Error::new(format!("'{}' {error}", shown.replace('\'', "''")))
}
