//! Finds the files that one module includes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Files;
use super::tree::Tree;
use crate::bundled;
use crate::check::Includes;
use crate::source::FileId;
use crate::syntax::ParsedFile;

pub(super) struct Search<'a> {
    files: &'a Files,
    folders: Vec<PathBuf>,
    tree: Option<&'a Tree>,
}

impl<'a> Search<'a> {
    /// As in the reference compiler, a nested include too is relative to the folder of the module.
    pub fn on_disk(files: &'a Files, own: &Path, extra: &[PathBuf], tree: Option<&'a Tree>) -> Self {
        let mut folders = vec![own.to_owned()];
        folders.extend_from_slice(extra);
        folders.extend(tree.map(|tree| tree.join("module")));
        Self { folders, tree, files }
    }

    /// Bundled code means the bundled interfaces, whatever else is on the search path.
    pub fn bundled(files: &'a Files) -> Self {
        Self { files, folders: Vec::new(), tree: None }
    }
}

impl Includes for Search<'_> {
    fn include(&self, name: &str, _from: FileId, _main: FileId) -> Result<Arc<ParsedFile>, String> {
        let in_tree = self.tree.filter(|_| name.starts_with('/')).map(|tree| tree.join(name));
        let mut places = self.folders.iter().map(|folder| folder.join(name)).chain(in_tree);
        if let Some(real) = places.find_map(|place| self.files.find(&place)) {
            return self.files.at(&real);
        }
        let plain = name.strip_prefix("/module/").unwrap_or(name);
        match (bundled::interface(plain), self.tree) {
            (Some(text), _) => self.files.bundled(plain, text),
            (None, Some(_)) => Err(format!("cannot find `{name}`; name its folder with `-I`")),
            (None, None) => {
                Err(format!("cannot find `{name}`; name its folder with `-I`, or an Inferno tree with `--root`"))
            }
        }
    }
}
