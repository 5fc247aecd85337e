//! Which source file a `load` path means, and by which paths a source file is known.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Files;
use super::named::{Located, is_implementation};
use super::tree::Tree;
use crate::bundled::{self, NATIVES, Native};
use crate::syntax::ParsedFile;

#[derive(Clone)]
pub(super) enum Target {
    Disk(Located),
    Bundled(Arc<ParsedFile>),
    Native(&'static Native, Arc<ParsedFile>),
}

impl Target {
    pub fn file(&self) -> &Arc<ParsedFile> {
        match self {
            Self::Disk(Located { file, .. }) | Self::Bundled(file) | Self::Native(_, file) => file,
        }
    }
}

pub(super) struct Resolver<'a> {
    files: &'a Files,
    tree: Option<&'a Tree>,
    /// The named modules, by the stem of their file names.
    named: HashMap<&'a OsStr, Vec<&'a Located>>,
    /// The folder that the program is taken to run in.
    base: &'a Path,
}

impl<'a> Resolver<'a> {
    pub fn new(files: &'a Files, tree: Option<&'a Tree>, modules: &'a [Located], base: &'a Path) -> Self {
        let mut named: HashMap<_, Vec<_>> = HashMap::new();
        for module in modules {
            named.entry(module.path.file_stem().unwrap_or_default()).or_default().push(module);
        }
        Self { files, tree, named, base }
    }

    pub fn in_tree(&self, module: &Located) -> bool {
        self.tree.is_some_and(|tree| tree.holds(&module.path))
    }

    /// The module that `load interface path` means in `loader`.
    pub fn resolve(&self, path: &str, interface: &str, loader: &Target) -> Option<Target> {
        if path.starts_with('$') {
            let native = NATIVES.iter().find(|native| native.path == path)?;
            let file = self.files.bundled(native.path, native.source).ok()?;
            return Some(Target::Native(native, file));
        }
        let path = clean(path);
        let source = PathBuf::from(format!("{}.b", path.strip_suffix(".dis")?));
        let folder = match loader {
            Target::Disk(module) => Some(module.folder()),
            _ => None,
        };
        let exact = || folder.into_iter().chain([self.base]).find_map(|folder| self.module_at(&folder.join(&source)));
        if let Some(module) = source.is_relative().then(exact).flatten() {
            return Some(Target::Disk(module));
        }

        // Source is seldom laid out as its objects will be, so a file's name has to serve. That must not
        // let a command `env.b` pass for the library `/dis/lib/env.dis`.
        let standard = self.standard(&path);
        let fits = |module: &Located| match standard.as_ref().map(|target| &target.file().ast.implements[..]) {
            Some([name, ..]) => !self.in_tree(module) && implements(&module.file, &name.text),
            _ => module.file.source.id != loader.file().source.id || implements(&module.file, interface),
        };
        let named = self.named.get(source.file_stem()?).into_iter().flatten().filter(|module| fits(module));
        let beside = || {
            let folder = folder.filter(|_| source.is_absolute())?;
            tails(&source).filter_map(|tail| self.module_at(&folder.join(tail))).find(fits)
        };
        let nearest =
            named.min_by_key(|module| Reverse((shared_tail(&module.path, &source), Some(module.folder()) == folder)));
        nearest.map(|&module| module.clone()).or_else(beside).map(Target::Disk).or(standard)
    }

    /// The paths that a module has from where it lies. None of them says where the project itself lies.
    pub fn paths(&self, target: &Target) -> Vec<String> {
        let module = match target {
            Target::Disk(module) => module,
            Target::Bundled(_) => return Vec::new(),
            Target::Native(native, _) => return vec![native.path.to_owned()],
        };
        let mut objects = self.tree.map(|tree| tree.objects(&module.path, self.files)).unwrap_or_default();
        if !objects.is_empty() {
            // A mkfile can install a folder anywhere: `cmd/mash/builtins.b` is `/dis/lib/mash/builtins.dis`.
            let is_named = self.namesakes(module).iter().any(|named| named.path == module.path);
            let in_folder =
                objects.last().and_then(|path| tails(Path::new(path)).skip(2).find(|tail| tail.iter().count() == 2));
            objects.extend(in_folder.filter(|_| is_named).map(|tail| tail.to_string_lossy().into_owned()));
            return objects;
        }
        let relative = module.path.strip_prefix(self.base).unwrap_or_else(|_| self.distinct_tail(module));
        vec![relative.with_extension("dis").to_string_lossy().into_owned()]
    }

    /// The named modules whose files have the name of this one's.
    fn namesakes(&self, module: &Located) -> &[&'a Located] {
        let stem = module.path.file_stem().unwrap_or_default();
        self.named.get(stem).map_or(&[], Vec::as_slice)
    }

    /// The shortest end of a module's path that no other named module shares.
    fn distinct_tail<'m>(&self, module: &'m Located) -> &'m Path {
        let namesakes = self.namesakes(module);
        let is_distinct =
            |tail: &&Path| namesakes.iter().all(|other| other.path == module.path || !other.path.ends_with(tail));
        tails(&module.path).filter(is_distinct).last().unwrap_or(&module.path)
    }

    /// What the tree, or else the bundled library, has at `path`.
    fn standard(&self, path: &str) -> Option<Target> {
        let real = self.tree.and_then(|tree| tree.source(path, self.files));
        real.and_then(|real| self.module_at(&real)).map(Target::Disk).or_else(|| {
            let (name, text) = bundled::library(path)?;
            self.files.bundled(name, text).ok().map(Target::Bundled)
        })
    }

    fn module_at(&self, path: &Path) -> Option<Located> {
        let path = self.files.find(path)?;
        let file = self.files.at(&path).ok().filter(|file| is_implementation(file))?;
        Some(Located { path, file })
    }
}

/// Removes `.`, `..` and doubled slashes, as Inferno does: by the text alone.
pub(super) fn clean(path: &str) -> String {
    let root = if path.starts_with('/') { "/" } else { "" };
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            ".." if !root.is_empty() => {}
            _ => parts.push(part),
        }
    }
    format!("{root}{}", parts.join("/"))
}

fn implements(file: &ParsedFile, interface: &str) -> bool {
    file.ast.implements.iter().any(|name| name.text == interface)
}

/// `/a/b`, `a/b`, `b`.
fn tails(path: &Path) -> impl Iterator<Item = &Path> {
    std::iter::successors(Some(path), |path| {
        let mut parts = path.components();
        parts.next();
        Some(parts.as_path()).filter(|rest| !rest.as_os_str().is_empty())
    })
}

fn shared_tail(one: &Path, other: &Path) -> usize {
    one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count()
}
