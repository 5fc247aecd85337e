//! Whole folders of real Limbo. These run only when the environment names them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::{env, fs};

use super::with_stack;
use crate::check::verify::verify;
use crate::check::{Includes, Options, check};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{ParsedFile, parse};

#[derive(Default)]
struct Disk {
    files: Mutex<Vec<Arc<ParsedFile>>>,
    ids: Mutex<HashMap<PathBuf, Option<FileId>>>,
    folders: Vec<PathBuf>,
}

impl Disk {
    fn file(&self, id: FileId) -> Arc<ParsedFile> {
        self.files.lock().unwrap()[id.0 as usize].clone()
    }

    fn read(&self, path: PathBuf) -> Option<Arc<ParsedFile>> {
        let id = *self.ids.lock().unwrap().entry(path).or_insert_with_key(|path| {
            let text = String::from_utf8_lossy(&fs::read(path).ok()?).into_owned();
            let mut files = self.files.lock().unwrap();
            let id = FileId(files.len() as u32);
            files.push(Arc::new(parse(SourceFile { id, path: path.display().to_string(), text })));
            Some(id)
        });
        id.map(|id| self.file(id))
    }

    fn place(&self, span: Span) -> String {
        let file = self.file(span.file);
        format!("{}:{}", file.source.path, super::line_number(&file.source, span))
    }
}

impl Includes for Disk {
    fn include(&self, name: &str, from: FileId, main: FileId) -> Result<Arc<ParsedFile>, String> {
        let beside = [main, from].map(|id| Path::new(&self.file(id).source.path).with_file_name(""));
        let mut folders = beside.iter().chain(&self.folders);
        folders.find_map(|folder| self.read(folder.join(name))).ok_or_else(|| format!("cannot find {name}"))
    }
}

/// `LIMBO_MODULES` names a list with a line `PATH [-I FOLDER]...` for each module, relative to
/// `INFERNO_ROOT`. A module with a line that ends in `# error` must have its first error there.
#[test]
fn listed_modules_are_checked_soundly() {
    let (Some(root), Some(list)) = (env::var_os("INFERNO_ROOT"), env::var_os("LIMBO_MODULES")) else { return };
    let (root, list) = (PathBuf::from(root), fs::read_to_string(list).unwrap());
    let faults = with_stack(|| {
        let mut disk = Disk::default();
        let mut faults = Vec::new();
        for line in list.lines() {
            let mut paths = line.split_whitespace().filter(|word| *word != "-I").map(|word| root.join(word));
            let file = disk.read(paths.next().unwrap()).unwrap();
            disk.folders = paths.chain([root.join("module")]).collect();
            faults.extend(faults_of(&file, &disk));
        }
        faults
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn faults_of(file: &ParsedFile, disk: &Disk) -> Vec<String> {
    let options = Options { dynamic_case: file.source.text.contains("# flags: --dynamic-case") };
    let (module, diagnostics) = match file.diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
        true => (None, file.diagnostics.clone()),
        false => check(file, disk, options),
    };
    let marked = file.source.text.lines().position(|line| line.ends_with("\t# error"));
    if let Some(index) = marked.filter(|_| file.source.path.contains("rejected")) {
        let (wanted, found) =
            (format!("{}:{}", file.source.path, index + 1), diagnostics.first().map(|d| disk.place(d.span)));
        return (found.as_ref() != Some(&wanted))
            .then(|| format!("{wanted}: the first error is at {found:?}"))
            .into_iter()
            .collect();
    }
    let findings = module.as_ref().map(verify).unwrap_or_default();
    for (span, oddity) in findings.oddities {
        println!("{}: {oddity}", disk.place(span));
    }
    let messages = diagnostics.into_iter().map(|diagnostic| (diagnostic.span, diagnostic.message));
    messages.chain(findings.faults).map(|(span, message)| format!("{}: {message}", disk.place(span))).collect()
}
