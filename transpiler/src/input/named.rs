//! The modules that the user named, themselves or through a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use walkdir::WalkDir;

use super::{Files, explain};
use crate::diagnostic::Diagnostic;
use crate::syntax::ParsedFile;

/// An implementation file on disk.
#[derive(Clone)]
pub(super) struct Located {
    /// Absolute. Its folder is a real path, but the file itself may be a link.
    pub path: PathBuf,
    pub file: Arc<ParsedFile>,
}

impl Located {
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }
}

/// The file at `path`, or each `.b` file under it in order of name, hidden ones aside.
pub fn expand(path: &Path) -> Result<Vec<PathBuf>, String> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let visible =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
    let mut sources = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(visible) {
        let entry = entry.map_err(|error| {
            let why = error.io_error().map_or_else(|| error.to_string(), explain);
            format!("cannot read {}: {why}", error.path().unwrap_or(path).display())
        })?;
        if entry.path().extension().is_some_and(|end| end == "b") && entry.path().is_file() {
            sources.push(entry.into_path());
        }
    }
    Ok(sources)
}

/// Parses the named modules, each once. Fails with a message for each path that gives none.
pub(super) fn read_named(paths: &[PathBuf], files: &Files) -> Result<Vec<Located>, Vec<String>> {
    let results: Vec<_> = paths.par_iter().map(|path| modules_at(path, files)).collect();
    let (mut modules, mut faults, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for result in results {
        match result {
            Ok(found) => modules.extend(found.into_iter().filter(|module| seen.insert(module.file.source.id))),
            Err(fault) => faults.push(fault),
        }
    }
    if paths.is_empty() {
        faults.push("no Limbo file was given".to_owned());
    }
    if faults.is_empty() { Ok(modules) } else { Err(faults) }
}

fn modules_at(path: &Path, files: &Files) -> Result<Vec<Located>, String> {
    let read: Vec<_> = expand(path)?.par_iter().map(|source| locate(source, files)).collect();
    let mut modules = read.into_iter().collect::<Result<Vec<_>, _>>()?;
    if path.is_dir() {
        modules.retain(|module| is_implementation(&module.file));
        if modules.is_empty() {
            return Err(format!("{} holds no Limbo module: no `.b` file there has an `implement`", path.display()));
        }
    } else if path.extension().is_some_and(|end| end == "m") && !is_implementation(&modules[0].file) {
        return Err(format!(
            "{} is an interface file, which only declares modules; name the `.b` file that implements one",
            path.display()
        ));
    }
    Ok(modules)
}

fn locate(path: &Path, files: &Files) -> Result<Located, String> {
    let file = files.named(path)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    Ok(Located { path: folder.join(path.file_name().unwrap_or_default()), file })
}

/// Tells a module from a fragment that others include. A syntax error must not hide a module.
pub(super) fn is_implementation(file: &ParsedFile) -> bool {
    !file.ast.implements.is_empty()
        || file.diagnostics.iter().any(Diagnostic::is_error)
            && file.source.text.lines().any(|line| line.split_whitespace().next() == Some("implement"))
}
