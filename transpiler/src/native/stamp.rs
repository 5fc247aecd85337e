//! Remembers which executable a command line gave, so that an unchanged program is not even parsed.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::cache::{Cache, touch};
use crate::input::{self, Input, Observed};

/// The executable, the warnings as they were shown, and the files that both came from.
type Contents = (PathBuf, String, Vec<(PathBuf, Option<u128>)>);

pub struct Stamp<'a> {
    cache: &'a Cache,
    entry: PathBuf,
}

impl<'a> Stamp<'a> {
    /// There is none for input that cannot be read twice, such as a pipe.
    pub fn new(cache: &'a Cache, input: &Input, options: impl Hash) -> Option<Self> {
        let sources = input.paths.iter().map(|path| input::expand(path).ok()).collect::<Option<Vec<_>>>()?.concat();
        let real = |path: &PathBuf| path.canonicalize().ok();
        let sources =
            sources.iter().map(|path| real(path).filter(|path| path.is_file())).collect::<Option<Vec<_>>>()?;
        let tool = env::current_exe().ok()?;
        let version = fs::metadata(&tool).and_then(|file| Ok((file.len(), file.modified()?))).ok()?;
        let key = (tool, version, env::current_dir().ok()?, input, sources, input.root.as_ref().map(real), options);
        Some(Self { cache, entry: cache.entry("stamp", key) })
    }

    /// The executable and the warnings, if every file is as it was and none has appeared in front of one.
    pub fn recall(&self) -> Option<(PathBuf, String)> {
        let (executable, warnings, observed): Contents = serde_json::from_slice(&fs::read(&self.entry).ok()?).ok()?;
        let executable = self.cache.path().join(executable);
        touch(executable.parent()?);
        let is_current = executable.is_file() && observed.iter().all(|(path, hash)| input::observe(path) == *hash);
        is_current.then_some((executable, warnings))
    }

    pub fn remember(&self, executable: &Path, warnings: &str, observed: Observed) -> Option<()> {
        let executable = executable.strip_prefix(self.cache.path()).ok()?;
        let contents: Contents = (executable.to_owned(), warnings.to_owned(), observed.into_iter().collect());
        self.cache.save(&self.entry, &serde_json::to_vec(&contents).ok()?)
    }
}
