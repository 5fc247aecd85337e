//! Every file of one run, each read and parsed once.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::explain;
use crate::source::FileId;
use crate::syntax::{self, ParsedFile};

/// How Dis object files start, unsigned and signed.
const DIS_MAGIC: [[u8; 4]; 2] = [[0xC0, 0x0C, 0x80, 0x30], [0xC0, 0x0E, 0x17, 0x22]];

type Parsed = Result<Arc<ParsedFile>, String>;

/// Each path that a run looked at, with a hash of the file there, if there was one.
pub type Observed = BTreeMap<PathBuf, Option<u128>>;

/// What [`Observed`] would hold for `path` now.
pub fn observe(path: &Path) -> Option<u128> {
    path.is_file().then(|| read(path).ok()).flatten().map(|bytes| hash(&bytes))
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Disk(PathBuf),
    Bundled(String),
}

#[derive(Default)]
pub struct Files {
    /// The real path of each file that was looked for.
    found: Mutex<HashMap<PathBuf, Option<PathBuf>>>,
    hashes: Mutex<HashMap<PathBuf, u128>>,
    slots: Mutex<HashMap<Key, Arc<OnceLock<Parsed>>>>,
    next_id: AtomicU32,
}

impl Files {
    /// The real path of the ordinary file at `path`.
    pub(super) fn find(&self, path: &Path) -> Option<PathBuf> {
        if let Some(known) = lock(&self.found).get(path) {
            return known.clone();
        }
        let real = path.is_file().then(|| path.canonicalize().ok()).flatten();
        lock(&self.found).insert(path.to_owned(), real.clone());
        real
    }

    /// A file that the user named. Messages spell its path as the user did.
    pub(super) fn named(&self, path: &Path) -> Parsed {
        let real = self.find(path).unwrap_or_else(|| path.to_owned());
        self.once(Key::Disk(real.clone()), || self.load(&real, path))
    }

    /// A file that [`Self::find`] found. Its name in messages does not depend on who asks first.
    pub(super) fn at(&self, real: &Path) -> Parsed {
        self.once(Key::Disk(real.to_owned()), || {
            let current = std::env::current_dir().ok();
            self.load(real, current.and_then(|folder| real.strip_prefix(folder).ok()).unwrap_or(real))
        })
    }

    pub(super) fn bundled(&self, name: &str, text: &str) -> Parsed {
        self.once(Key::Bundled(name.to_owned()), || Ok(self.parse(format!("<bundled>/{name}"), text.as_bytes())))
    }

    pub fn parsed(&self) -> HashMap<FileId, Arc<ParsedFile>> {
        let slots = lock(&self.slots);
        slots.values().filter_map(|slot| slot.get()?.clone().ok()).map(|file| (file.source.id, file)).collect()
    }

    pub fn observed(&self) -> Observed {
        let (found, hashes) = (lock(&self.found), lock(&self.hashes));
        let hash_of = |real: &PathBuf| hashes.get(real).copied().or_else(|| observe(real));
        found.iter().map(|(path, real)| (path.clone(), real.as_ref().and_then(hash_of))).collect()
    }

    fn once(&self, key: Key, make: impl FnOnce() -> Parsed) -> Parsed {
        let slot = Arc::clone(lock(&self.slots).entry(key).or_default());
        slot.get_or_init(make).clone()
    }

    fn load(&self, real: &Path, shown: &Path) -> Parsed {
        let shown = shown.display().to_string();
        let bytes = read(real).map_err(|error| format!("cannot read {shown}: {}", explain(&error)))?;
        lock(&self.hashes).insert(real.to_owned(), hash(&bytes));
        if real.extension().is_some_and(|end| end == "dis") || DIS_MAGIC.iter().any(|magic| bytes.starts_with(magic)) {
            return Err(format!("{shown} is compiled Dis code; limbo2rs needs its Limbo source, a `.b` file"));
        }
        Ok(self.parse(shown, &bytes))
    }

    fn parse(&self, shown: String, bytes: &[u8]) -> Arc<ParsedFile> {
        let id = FileId(self.next_id.fetch_add(1, Ordering::Relaxed));
        let (source, remarks) = syntax::decode(id, shown, bytes);
        let mut parsed = syntax::parse(source);
        parsed.diagnostics.splice(0..0, remarks);
        Arc::new(parsed)
    }
}

/// Reads no more than it takes to see that a file is too large.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(syntax::limits::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn hash(bytes: &[u8]) -> u128 {
    xxhash_rust::xxh3::xxh3_128(bytes)
}

/// These maps only gain whole entries, so a panic elsewhere leaves them valid.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
