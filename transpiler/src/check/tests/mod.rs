//! Source text in, messages or facts about the typed tree out.

/// A snapshot shows its input already.
macro_rules! assert_snapshot {
    ($report:expr) => {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!($report);
        })
    };
}

mod accepted;
mod bad_input;
mod declaration_messages;
mod expression_messages;
mod statement_messages;
mod trees;

use std::fmt::Write;
use std::sync::Arc;

use super::{Includes, Options, check, typed, verify};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{ParsedFile, limits, parse};

/// The files of one test. A line `--- NAME` starts each one after the first.
struct Sources(Vec<Arc<ParsedFile>>);

impl Sources {
    /// The module is called `T`, and declares nothing, unless the text has its own `implement`.
    fn new(text: &str) -> Self {
        let head = if text.contains("implement") { "" } else { "implement T; T: module {};\n" };
        let whole = format!("t.b\n{head}{text}");
        let files = (0..).zip(whole.split("\n--- ")).map(|(id, file)| {
            let (path, text) = file.split_once('\n').unwrap_or((file, ""));
            Arc::new(parse(SourceFile { id: FileId(id), path: path.to_owned(), text: text.to_owned() }))
        });
        Self(files.collect())
    }

    fn check(&self, options: Options) -> (Option<typed::Module>, Vec<Diagnostic>) {
        assert_eq!(self.0[0].diagnostics, [], "{}", self.0[0].source.text);
        let (module, diagnostics) = check(&self.0[0], self, options);
        let faults = module.as_ref().map(|module| verify::verify(module).faults).unwrap_or_default();
        let faults: Vec<_> = faults.iter().map(|(span, promise)| format!("{} {promise}", self.quote(*span))).collect();
        assert!(faults.is_empty(), "{faults:#?} in\n{}", self.0[0].source.text);
        (module, diagnostics)
    }

    fn quote(&self, span: Span) -> String {
        let source = &self.0[span.file.0 as usize].source;
        let file = if span.file == FileId(0) { String::new() } else { format!("{}: ", source.path) };
        format!("{file}«{}»", source.slice(span))
    }

    fn messages(&self) -> String {
        let mut out = String::new();
        for diagnostic in self.check(Options::default()).1 {
            let severity = if diagnostic.is_error() { "error" } else { "warning" };
            writeln!(out, "    {} {severity}: {}", self.quote(diagnostic.span), diagnostic.message).unwrap();
            for (span, note) in &diagnostic.related {
                writeln!(out, "        {} {note}", self.quote(*span)).unwrap();
            }
            if let Some(help) = &diagnostic.help {
                writeln!(out, "        help: {help}").unwrap();
            }
        }
        out
    }
}

impl Includes for Sources {
    fn include(&self, name: &str, _: FileId, _: FileId) -> Result<Arc<ParsedFile>, String> {
        self.0.iter().find(|file| file.source.path == name).cloned().ok_or_else(|| format!("cannot find \"{name}\""))
    }
}

fn messages_under(input: &str, whole: &str) -> String {
    let messages = Sources::new(whole).messages();
    assert!(!messages.is_empty(), "no message for {input}");
    format!("{input}\n{messages}\n")
}

/// Each text above its messages.
fn files(texts: &[&str]) -> String {
    texts.iter().map(|text| messages_under(text, text)).collect()
}

/// The same for the bodies of a function `f` that follows `shared`.
fn bodies(shared: &str, bodies: &[&str]) -> String {
    let reports = bodies.iter().map(|body| messages_under(body, &format!("{shared}\nf() {{ {body} }}")));
    format!("{shared}\n-----\n{}", reports.collect::<String>())
}

/// Checks and verifies a module that must draw no message.
fn accept(text: &str) -> typed::Module {
    let sources = Sources::new(text);
    assert_eq!(sources.messages(), "");
    sources.check(Options::default()).0.unwrap()
}

fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

fn line_number(source: &SourceFile, span: Span) -> usize {
    source.text[..span.start as usize].matches('\n').count() + 1
}
