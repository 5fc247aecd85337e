//! Text to AST. This is the only code that sees tree-sitter.

pub mod ast;
mod build;
mod decode;
mod errors;
mod indentation;
mod kinds;
pub mod limits;
mod literal;
mod parser;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

pub use decode::decode;

use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};
use tree::Tree;

#[derive(Debug)]
pub struct ParsedFile {
    pub source: SourceFile,
    pub ast: ast::File,
    /// Every comment, in order, from its `#` up to but not including the newline.
    pub comments: Vec<Span>,
    /// With an error among these, `ast` is incomplete and must not be checked.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses one file. Includes are left to the checker.
///
/// Building and dropping the AST recurse as deep as [`limits`] allows, which takes up to [`limits::STACK_BYTES`].
pub fn parse(source: SourceFile) -> ParsedFile {
    match read_tree(&source) {
        Ok(tree) => {
            let (ast, mut diagnostics) = build::file(&source, tree.root());
            diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
            ParsedFile { source, ast, comments: tree.into_comments(), diagnostics }
        }
        Err(diagnostics) => ParsedFile { source, ast: ast::File::default(), comments: Vec::new(), diagnostics },
    }
}

fn read_tree(source: &SourceFile) -> Result<Tree, Vec<Diagnostic>> {
    limits::check_size(source.id, source.text.len()).map_err(|error| vec![error])?;
    limits::check_amount(source).map_err(|error| vec![error])?;
    let tree = parser::parse(&source.text).map_err(|error| errors::explain(source, error.near))?;
    Tree::new(source.id, &tree).map_err(|error| vec![error])
}
