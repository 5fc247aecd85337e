//! The record, kept in a crate, of the files that limbo2rs wrote there.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use anyhow::{Context, Result, bail};

use super::is_package_name;

pub const FILE: &str = ".limbo2rs";
const VERSION: &str = "1";

#[derive(Default)]
pub struct Record {
    pub package: Option<String>,
    /// The fingerprints that each file may have. There are two while it is being replaced.
    pub files: BTreeMap<String, BTreeSet<u128>>,
}

impl Record {
    pub fn parse(text: &str) -> Result<Self> {
        let mut lines = text.lines().zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
        match lines.next().and_then(|(line, _)| line.strip_prefix("format ")) {
            Some(VERSION) => {}
            Some(other) => bail!("it has format {other}, and this limbo2rs knows only format {VERSION}"),
            None => bail!("it does not start with a format version"),
        }
        let mut record = Self::default();
        for (line, number) in lines {
            record.read_line(line).with_context(|| format!("line {number} is damaged"))?;
        }
        Ok(record)
    }

    fn read_line(&mut self, line: &str) -> Option<()> {
        match line.split_once(' ')? {
            ("package", name) if is_package_name(name) => self.package = Some(name.to_owned()),
            (fingerprint, path) if path.split('/').all(|part| !matches!(part, "" | "." | "..")) => {
                self.files.entry(path.to_owned()).or_default().insert(u128::from_str_radix(fingerprint, 16).ok()?);
            }
            _ => return None,
        }
        Some(())
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# The files that limbo2rs wrote, so that it can tell when they are edited. Keep this with them.")?;
        writeln!(f, "format {VERSION}")?;
        self.package.iter().try_for_each(|name| writeln!(f, "package {name}"))?;
        for (path, fingerprints) in &self.files {
            fingerprints.iter().try_for_each(|fingerprint| writeln!(f, "{fingerprint:032x} {path}"))?;
        }
        Ok(())
    }
}
