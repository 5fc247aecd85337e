//! Differences between two versions of a crate.

mod context;
mod unified;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use similar::{Algorithm, DiffOp, DiffTag, TextDiff};

pub use context::{enclosing, function_name};
pub use unified::{Styled, patch, stat};

use crate::project::cargo_crate::Contents;

/// A file that differs. It is missing on one side if it was added or removed.
pub struct Change {
    pub path: String,
    pub old: Option<String>,
    pub new: Option<String>,
}

pub fn changes(mut old: Contents, mut new: Contents) -> Vec<Change> {
    let paths: BTreeSet<_> = old.keys().chain(new.keys()).cloned().collect();
    let all = paths.into_iter().map(|path| Change { old: old.remove(&path), new: new.remove(&path), path });
    all.filter(|change| change.old != change.new).collect()
}

impl Change {
    /// If the old text has been through rustfmt, gives the new one the same treatment, so that only
    /// the real change shows.
    pub fn match_formatting(&mut self, folder: &Path) {
        let (Some(old), Some(new)) = (&self.old, &self.new) else { return };
        let size = |new: &str| {
            let (added, removed) = count(TextDiff::from_lines(old.as_str(), new).ops());
            added + removed
        };
        if self.path.ends_with(".rs")
            && let Some(formatted) = rustfmt(new, folder)
            && (1..size(new)).contains(&size(&formatted))
        {
            self.new = Some(formatted);
        }
    }

    fn lines(&self) -> [Vec<&str>; 2] {
        [&self.old, &self.new].map(|text| text.as_deref().unwrap_or_default().split_inclusive('\n').collect())
    }
}

fn compare(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    similar::capture_diff_slices(Algorithm::Patience, old, new)
}

/// How many lines are added and removed.
fn count(ops: &[DiffOp]) -> (usize, usize) {
    let changed = ops.iter().filter(|op| op.tag() != DiffTag::Equal);
    changed.fold((0, 0), |(added, removed), op| (added + op.new_range().len(), removed + op.old_range().len()))
}

fn rustfmt(text: &str, folder: &Path) -> Option<String> {
    let mut command = Command::new("rustfmt");
    command
        .arg("--edition=2024")
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().ok()?;
    // rustfmt reads all its input before it writes.
    let sent = child.stdin.take()?.write_all(text.as_bytes());
    let output = child.wait_with_output().ok().filter(|output| sent.is_ok() && output.status.success())?;
    String::from_utf8(output.stdout).ok()
}
