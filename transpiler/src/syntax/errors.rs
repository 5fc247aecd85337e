//! Says what is wrong with a file that does not parse.

use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};

pub fn explain(source: &SourceFile) -> Vec<Diagnostic> {
    let offset = super::parser::first_error(&source.text).unwrap_or(0) as u32;
    vec![Diagnostic::error(Span { file: source.id, start: offset, end: offset }, "syntax error")]
}
