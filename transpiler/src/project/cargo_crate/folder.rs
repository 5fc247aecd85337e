//! The output folder. Nothing here follows a link within it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};
use rayon::prelude::*;

use super::Contents;
use super::fingerprint::fingerprint;
use super::layout::RUNTIME_FOLDER;
use super::record::{self, Record};

/// Every file is written here first. The name is fixed so that the next run clears up after a killed one.
const SCRATCH: &str = ".limbo2rs.partial";

pub struct Folder {
    path: PathBuf,
    record: Record,
    /// Held open for its lock, which keeps two conversions apart.
    _lock: File,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Update {
    KeepEdits,
    DiscardEdits,
}

/// What is at a path now.
enum Found {
    Nothing,
    File(Vec<u8>),
    /// A link or a special file.
    Other,
}

struct Step<'a> {
    path: &'a str,
    /// The new text and its fingerprint, or none for a stale file.
    wanted: Option<(&'a str, u128)>,
    is_current: bool,
    is_edited: bool,
}

impl Folder {
    pub fn open(path: &Path, update: Update) -> Result<Self> {
        if path.exists() && !path.is_dir() {
            bail!("{} is not a folder", path.display());
        }
        let lock = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        // Some file systems have no locks; converting there is still worth doing.
        lock.lock().ok();
        let mut folder = Self { path: path.to_owned(), record: Record::default(), _lock: lock };
        let record = match folder.look(record::FILE)? {
            Found::Nothing => Ok(Record::default()),
            Found::File(bytes) => Record::parse(&String::from_utf8_lossy(&bytes)),
            Found::Other => Err(anyhow::anyhow!("it is not an ordinary file")),
        };
        folder.record = match record {
            Err(error) if update == Update::KeepEdits => {
                bail!("cannot use {}: {error}; `convert --force` starts afresh", path.join(record::FILE).display())
            }
            record => record.unwrap_or_default(),
        };
        Ok(folder)
    }

    /// The name that the crate was given when it was converted.
    pub fn package(&self) -> Option<&str> {
        self.record.package.as_deref()
    }

    /// What the folder has now of the files that are wanted, and of those that were.
    pub fn read(&self, wanted: &Contents) -> Result<Contents> {
        let mut present = Contents::new();
        for path in self.paths(wanted) {
            match self.look(path)? {
                Found::Nothing => {}
                Found::File(bytes) => {
                    drop(present.insert(path.to_owned(), String::from_utf8_lossy(&bytes).into_owned()))
                }
                Found::Other => bail!("{} is not an ordinary file", self.path.join(path).display()),
            }
        }
        Ok(present)
    }

    /// Writes the files that differ and removes stale ones. Returns how many that makes.
    pub fn update(&self, package: &str, wanted: &Contents, update: Update) -> Result<usize> {
        let steps: Vec<_> = self.paths(wanted).into_par_iter().map(|path| self.plan(path, wanted)).collect();
        let steps = steps.into_iter().collect::<Result<Vec<_>>>()?;
        let edited = steps.iter().filter(|step| step.is_edited);
        let edited: String = edited.map(|step| format!("\n  {}", self.path.join(step.path).display())).collect();
        if !edited.is_empty() && update == Update::KeepEdits {
            bail!("these files were edited or made by hand, so nothing was written; `--force` discards them:{edited}");
        }

        // Until the end the record accepts both old and new texts, so a run may stop anywhere.
        let fingerprints = steps.iter().filter_map(|step| Some((step.path.to_owned(), [step.wanted?.1].into())));
        let after = Record { package: Some(package.to_owned()), files: fingerprints.collect() };
        let mut during = Record { package: after.package.clone(), files: self.record.files.clone() };
        for (path, fingerprints) in &after.files {
            during.files.entry(path.clone()).or_default().extend(fingerprints);
        }
        self.remove(SCRATCH)?;
        self.write_record(&during)?;
        let due: Vec<_> = steps.iter().filter(|step| !step.is_current).collect();
        for step in &due {
            match step.wanted {
                Some((text, _)) => self.write(step.path, text)?,
                None => self.remove(step.path)?,
            }
        }
        self.write_record(&after)?;
        Ok(due.len())
    }

    fn paths<'a>(&'a self, wanted: &'a Contents) -> Vec<&'a str> {
        let paths: BTreeSet<_> = wanted.keys().chain(self.record.files.keys()).map(String::as_str).collect();
        paths.into_iter().collect()
    }

    fn plan<'a>(&self, path: &'a str, wanted: &'a Contents) -> Result<Step<'a>> {
        let wanted = wanted.get(path).map(|text| (text.as_str(), fingerprint(path, text.as_bytes())));
        let (is_current, is_ours) = match self.look(path)? {
            Found::Nothing => (wanted.is_none(), true),
            Found::File(bytes) if wanted.is_some_and(|(text, _)| text.as_bytes() == bytes) => (true, true),
            Found::File(bytes) => {
                let found = fingerprint(path, &bytes);
                let is_recorded = self.record.files.get(path).is_some_and(|known| known.contains(&found));
                (wanted.is_some_and(|(_, new)| new == found), is_recorded)
            }
            Found::Other => (false, false),
        };
        Ok(Step { path, wanted, is_current, is_edited: !is_current && !is_ours })
    }

    fn look(&self, path: &str) -> Result<Found> {
        let mut at = self.path.clone();
        let mut parts = path.split('/').peekable();
        while let Some(part) = parts.next() {
            at.push(part);
            let kind = match fs::symlink_metadata(&at) {
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Found::Nothing),
                found => found.with_context(|| format!("cannot read {}", at.display()))?.file_type(),
            };
            match (parts.peek().is_some(), kind.is_dir()) {
                (true, false) => bail!("{} is a link or a file, where the crate needs a folder", at.display()),
                (false, true) => bail!("{} is a folder, where the crate needs a file", at.display()),
                (false, false) if !kind.is_file() => return Ok(Found::Other),
                _ => {}
            }
        }
        fs::read(&at).map(Found::File).with_context(|| format!("cannot read {}", at.display()))
    }

    fn write_record(&self, record: &Record) -> Result<()> {
        let text = record.to_string();
        match self.look(record::FILE)? {
            Found::File(old) if old == text.as_bytes() => Ok(()),
            _ => self.write(record::FILE, &text),
        }
    }

    fn write(&self, path: &str, text: &str) -> Result<()> {
        let (scratch, place) = (self.path.join(SCRATCH), self.path.join(path));
        let attempt = || {
            let mut file = File::create_new(&scratch)?;
            file.write_all(text.as_bytes())?;
            if let Some(date) = self.backdate(path, &place) {
                file.set_modified(date)?;
            }
            fs::create_dir_all(place.parent().unwrap_or(&self.path))?;
            fs::rename(&scratch, &place)
        };
        attempt()
            .inspect_err(|_| drop(fs::remove_file(&scratch)))
            .with_context(|| format!("cannot write {}", place.display()))
    }

    /// A new crate's runtime is dated as limbo2rs itself is. Cargo goes by dates, so crates that share a
    /// target folder then compile it once.
    fn backdate(&self, path: &str, place: &Path) -> Option<SystemTime> {
        let is_new_runtime =
            self.record.files.is_empty() && Path::new(path).starts_with(RUNTIME_FOLDER) && !place.exists();
        is_new_runtime.then(|| std::env::current_exe().and_then(fs::metadata).and_then(|tool| tool.modified()).ok())?
    }

    fn remove(&self, path: &str) -> Result<()> {
        let place = self.path.join(path);
        match fs::remove_file(&place) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            removed => removed.with_context(|| format!("cannot remove {}", place.display()))?,
        }
        // This fails, as it should, at the first folder that is not empty.
        let mut folders = Path::new(path).ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty());
        folders.try_for_each(|folder| fs::remove_dir(self.path.join(folder))).ok();
        Ok(())
    }
}
