//! The name space that a program starts with: the host's files, devices over them, an Inferno tree beneath.

use super::layered::Layered;
use super::{MBEFORE, MCREATE, Namespace, Place};
use crate::sys::devices::{fs, root};
use crate::sys::error::{Error, Result};
use crate::sys::node::{Entry, Node};
use crate::sys::stat::{FileId, Stat};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

const DEVICES: [(&str, &str, i32); 6] = [
    ("#c", "/dev", MBEFORE),
    ("#I", "/net", MBEFORE),
    ("#p", "/prog", 0),
    ("#d", "/fd", 0),
    ("#e", "/env", MCREATE),
    ("#s", "/chan", MCREATE),
];
const TREE_DIRECTORIES: [&str; 4] = ["dis", "lib", "locale", "module"];

static TREE: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Names an Inferno tree whose `/lib`, `/locale`, `/dis` and `/module` supply the files that the host lacks.
///
/// The environment variable `LIMBO_ROOT` overrides it.
pub fn set_root(path: impl AsRef<Path>) {
    *TREE.lock().unwrap_or_else(PoisonError::into_inner) = Some(path.as_ref().into());
}

impl Namespace {
    pub fn initial() -> Self {
        let mut layers = vec![root::attach()];
        layers.extend(fs::at(Path::new("/")));
        layers.push(Rc::new(Tree));
        let root = Place::root(Rc::new(Layered(layers)));
        let dot = host_directory(&root);
        let namespace = Self::new(root, dot);
        for (device, on, flags) in DEVICES {
            namespace.bind(device, on, flags).expect("the root device has a directory for each standard device");
        }
        namespace
    }
}

/// The host's current directory, even if it has lost its name or the way to it is barred.
fn host_directory(root: &Rc<Place>) -> Rc<Place> {
    let path = std::env::current_dir().unwrap_or_else(|_| "/.".into());
    let mut reached = PathBuf::from("/");
    let by_name = path.iter().skip(1).try_fold(root.clone(), |place, name| {
        reached.push(name);
        fs::at(&reached).map(|node| place.child(&name.to_string_lossy(), node))
    });
    match by_name {
        Ok(place) if path.as_os_str() != "/." => place,
        _ => {
            let node = fs::at(Path::new(".")).unwrap_or_else(|_| root::nowhere());
            root.child(path.to_string_lossy().trim_start_matches('/'), node)
        }
    }
}

/// The part of the Inferno tree that programs see.
struct Tree;

impl Entry for Tree {
    fn id(&self) -> FileId {
        FileId::new(root::LETTER, -1, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "/", 0o555))
    }
}

impl Node for Tree {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        TREE_DIRECTORIES.iter().filter_map(|name| self.walk(name).ok()).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        if !TREE_DIRECTORIES.contains(&name) {
            return Err(Error::MISSING);
        }
        let overriding = std::env::var_os("LIMBO_ROOT").filter(|path| !path.is_empty()).map(PathBuf::from);
        let tree = overriding.or_else(|| TREE.lock().unwrap_or_else(PoisonError::into_inner).clone());
        fs::at(&tree.ok_or(Error::MISSING)?.join(name))
    }
}
