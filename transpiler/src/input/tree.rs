//! Where an Inferno tree keeps the source of each object file.

use std::path::{Path, PathBuf};

use super::Files;

pub(super) struct Tree {
    root: PathBuf,
}

impl Tree {
    pub fn open(root: &Path) -> Result<Self, String> {
        match root.canonicalize() {
            Ok(real) if real.join("module").is_dir() || real.join("appl").is_dir() => Ok(Self { root: real }),
            Ok(_) => Err(format!("{} is not an Inferno tree: it has neither `module` nor `appl`", root.display())),
            Err(error) => Err(format!("cannot read the Inferno tree {}: {}", root.display(), super::explain(&error))),
        }
    }

    /// The host's name for a path of Inferno's.
    pub fn join(&self, path: &str) -> PathBuf {
        self.root.join(path.trim_start_matches('/'))
    }

    pub fn holds(&self, real: &Path) -> bool {
        real.starts_with(self.root.join("appl"))
    }

    /// The real path of the source of an absolute `.dis` path.
    pub fn source(&self, dis: &str, files: &Files) -> Option<PathBuf> {
        let stem = dis.strip_prefix('/')?.strip_suffix(".dis")?;
        let Some(name) = stem.strip_prefix("dis/") else {
            return files.find(&self.join(&format!("{stem}.b")));
        };
        let last = name.rsplit('/').next()?;
        let command = [format!("appl/cmd/{name}.b"), format!("appl/cmd/{name}/{last}.b")];
        let other = [format!("appl/{name}.b"), format!("appl/{name}/{last}.b")];
        let places = if name.starts_with("lib/") { [other, command] } else { [command, other] };
        places.iter().flatten().find_map(|place| files.find(&self.join(place)))
    }

    /// The paths whose [`Self::source`] is this file.
    pub fn objects(&self, real: &Path, files: &Files) -> Vec<String> {
        let inside = real.strip_prefix(self.root.join("appl")).ok().and_then(Path::to_str);
        let Some(stem) = inside.and_then(|path| path.strip_suffix(".b")) else {
            return Vec::new();
        };
        let name = stem.strip_prefix("cmd/").unwrap_or(stem);
        let folder = name.rsplit_once('/').map(|(folder, _)| folder);
        let paths = folder.into_iter().chain([name]).map(|name| format!("/dis/{name}.dis"));
        paths.filter(|dis| self.source(dis, files).as_deref() == Some(real)).collect()
    }
}
