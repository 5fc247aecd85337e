//! Any bytes give a sound typed tree, or an error at a place in the source.
#![no_main]

mod mutate;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use limbo2rs::check::{self, Includes, Options, verify};
use limbo2rs::diagnostic::Diagnostic;
use limbo2rs::source::FileId;
use limbo2rs::syntax::{self, ParsedFile};
use limbo2rs::{bundled, report};

const MAIN: FileId = FileId(0);

/// The bundled interfaces that were included so far. No input makes the fuzzer open a file.
#[derive(Default)]
struct Bundled(Mutex<HashMap<String, Arc<ParsedFile>>>);

static BUNDLED: LazyLock<Bundled> = LazyLock::new(Bundled::default);

impl Includes for Bundled {
    fn include(&self, name: &str, _: FileId, _: FileId) -> Result<Arc<ParsedFile>, String> {
        let text = bundled::interface(name).ok_or_else(|| format!("cannot find `{name}`"))?;
        let mut files = self.0.lock().unwrap();
        let id = FileId(files.len() as u32 + 1);
        Ok(Arc::clone(files.entry(name.to_owned()).or_insert_with(|| parse(id, name, text.as_bytes()))))
    }
}

fn parse(id: FileId, path: &str, bytes: &[u8]) -> Arc<ParsedFile> {
    let (source, remarks) = syntax::decode(id, path.to_owned(), bytes);
    let mut parsed = syntax::parse(source);
    parsed.diagnostics.extend(remarks);
    Arc::new(parsed)
}

fn diagnose(file: &ParsedFile, options: Options) -> Vec<Diagnostic> {
    let mut diagnostics = file.diagnostics.clone();
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let (module, found) = check::check(file, &*BUNDLED, options);
        match module {
            Some(module) => assert_eq!(verify::verify(&module).faults, []),
            None => assert!(found.iter().any(Diagnostic::is_error)),
        }
        diagnostics.extend(found);
    }
    diagnostics
}

fuzz_target!(|bytes: &[u8]| {
    let main = parse(MAIN, "main.b", bytes);
    let diagnostics = diagnose(&main, Options { dynamic_case: bytes.len() % 4 == 0 });

    let included = BUNDLED.0.lock().unwrap();
    let files: HashMap<_, _> = included.values().chain([&main]).map(|file| (file.source.id, file.clone())).collect();
    for diagnostic in &diagnostics {
        for span in diagnostic.related.iter().map(|(span, _)| span).chain([&diagnostic.span]) {
            let text = &files[&span.file].source.text;
            assert!(text.get(span.start as usize..span.end as usize).is_some(), "{diagnostic:?}");
        }
    }
    for message in report::locate(&diagnostics[..diagnostics.len().min(3)], &files) {
        assert!(message.short().contains(':') && message.plain().contains("-->"), "{message:?}");
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match mutate::keeping_syntax(&data[..size], seed).filter(|text| text.len() <= max_size) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => fuzzer_mutate(data, size, max_size),
    }
});
