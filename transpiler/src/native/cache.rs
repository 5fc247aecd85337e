//! The cache folder. Entries appear whole, by a rename, so any number of runs can share it.

use std::fs::{self, File};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use anyhow::{Context, Result};
use tempfile::{NamedTempFile, TempDir};
use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3Default;

const MAX_BYTES: u64 = 1 << 30;
/// An entry used this lately may be in use still.
const GRACE: Duration = Duration::from_secs(60 * 60);
const TRIM_INTERVAL: Duration = Duration::from_secs(10 * 60);

pub struct Cache {
    /// Holds nothing but entries, whatever else is in the folder that the user chose.
    entries: PathBuf,
}

impl Cache {
    pub fn open() -> Result<Self> {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let shared = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        let root = variable("LIMBO2RS_CACHE").or_else(|| Some(shared()?.join("limbo2rs")));
        let entries = std::path::absolute(root.context("there is no home folder for the cache; set LIMBO2RS_CACHE")?)?;
        let entries = entries.join("builds-1");
        fs::create_dir_all(&entries)
            .with_context(|| format!("cannot make the cache {} (LIMBO2RS_CACHE names another)", entries.display()))?;
        Ok(Self { entries })
    }

    pub(super) fn path(&self) -> &Path {
        &self.entries
    }

    /// Where the entry for `key` is or would be. Asking counts as using it.
    pub(super) fn entry(&self, kind: &str, key: impl Hash) -> PathBuf {
        let mut hasher = Xxh3Default::new();
        key.hash(&mut hasher);
        let entry = self.entries.join(format!("{kind}-{:032x}", hasher.digest128()));
        touch(&entry);
        entry
    }

    pub(super) fn scratch(&self) -> Result<TempDir> {
        TempDir::with_prefix_in("scratch-", &self.entries).with_context(|| self.unwritable())
    }

    /// Makes a finished folder an entry, unless another run did so first.
    pub(super) fn publish(&self, finished: &Path, entry: &Path) -> Result<()> {
        match fs::rename(finished, entry) {
            Err(_) if entry.is_dir() => Ok(()),
            renamed => renamed.with_context(|| self.unwritable()),
        }
    }

    /// Replaces an entry that is one file. Those only save time, so failing to is no error.
    pub(super) fn save(&self, entry: &Path, bytes: &[u8]) -> Option<()> {
        let scratch = NamedTempFile::new_in(&self.entries).ok()?;
        fs::write(&scratch, bytes).ok()?;
        scratch.persist(entry).ok().map(drop)
    }

    /// Takes an entry away whole.
    pub(super) fn discard(&self, entry: &Path) {
        if let Ok(scratch) = self.scratch() {
            fs::rename(entry, scratch.path().join("old")).ok();
        }
    }

    /// Now and then, removes the entries that were used longest ago until the rest fit.
    pub fn trim(&self) {
        let marker = self.entries.join("trimmed");
        if age(&marker).is_ok_and(|age| age < TRIM_INTERVAL) || fs::write(&marker, "\n").is_err() {
            return;
        }
        self.trim_to(MAX_BYTES);
    }

    fn trim_to(&self, limit: u64) {
        let paths = fs::read_dir(&self.entries).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut entries: Vec<_> = paths.filter_map(|path| Some((age(&path).ok()?, path))).collect();
        entries.sort();
        let mut total = 0;
        for (age, path) in entries {
            let files = WalkDir::new(&path).into_iter().flatten().filter_map(|file| file.metadata().ok());
            total += files.map(|file| file.len().next_multiple_of(4096)).sum::<u64>();
            if total > limit && age > GRACE {
                self.discard(&path);
            }
        }
    }

    fn unwritable(&self) -> String {
        format!("cannot write to the cache {}", self.entries.display())
    }
}

pub(super) fn touch(entry: &Path) {
    File::open(entry).and_then(|file| file.set_modified(SystemTime::now())).ok();
}

fn age(path: &Path) -> io::Result<Duration> {
    Ok(fs::metadata(path)?.modified()?.elapsed().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trimming_removes_the_oldest_entries_and_spares_those_in_use() {
        let folder = TempDir::new().unwrap();
        let cache = Cache { entries: folder.path().to_owned() };
        let entries = [0, 2, 3, 4].map(|hours| {
            let entry = cache.entry("program", hours);
            fs::write(&entry, [0; 4096]).unwrap();
            File::open(&entry).unwrap().set_modified(SystemTime::now() - GRACE * hours).unwrap();
            entry
        });
        cache.trim_to(2 * 4096);
        assert_eq!(entries.each_ref().map(|entry| entry.exists()), [true, true, false, false]);
        cache.trim_to(0);
        assert_eq!(entries.each_ref().map(|entry| entry.exists()), [true, false, false, false]);
    }
}
