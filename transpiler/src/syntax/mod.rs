//! Text to AST. This is the only code that sees tree-sitter.

pub mod ast;

use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};

#[derive(Debug)]
pub struct ParsedFile {
    pub source: SourceFile,
    pub ast: ast::File,
    /// Every comment, in order, from its `#` up to but not including the newline.
    pub comments: Vec<Span>,
    /// With an error among these, `ast` is incomplete and must not be checked.
    pub diagnostics: Vec<Diagnostic>,
}
