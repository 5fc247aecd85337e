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
use kinds::{Field, Kind};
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
        Ok((tree, build)) => {
            let (ast, mut diagnostics) = build(&source, tree.root());
            diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
            ParsedFile { source, ast, comments: tree.into_comments(), diagnostics }
        }
        Err(diagnostics) => ParsedFile { source, ast: ast::File::default(), comments: Vec::new(), diagnostics },
    }
}

type Build = fn(&SourceFile, tree::Node) -> (ast::File, Vec<Diagnostic>);

fn read_tree(source: &SourceFile) -> Result<(Tree, Build), Vec<Diagnostic>> {
    limits::check_size(source.id, source.text.len()).map_err(|error| vec![error])?;
    limits::check_amount(source).map_err(|error| vec![error])?;
    match parser::parse(&source.text) {
        Ok(tree) => Ok((Tree::new(source.id, &tree, 0).map_err(|error| vec![error])?, build::file)),
        Err(error) => Ok((read_as_body(source).ok_or_else(|| errors::explain(source, error.near))?, build::statements)),
    }
}

/// A file that is included inside a function can hold statements.
fn read_as_body(source: &SourceFile) -> Option<Tree> {
    const HEAD: &str = "f(){";
    let parsed = parser::parse(&format!("{HEAD}{}\n}}", source.text)).ok()?;
    let tree = Tree::new(source.id, &parsed, HEAD.len()).ok()?;
    // `int count;` is a statement too, but is meant as a declaration.
    let is_cast =
        |stmt: tree::Node| stmt.is(Kind::ExpressionStatement) && stmt.get(Field::Value).is(Kind::CastExpression);
    let is_fragment = matches!(tree.root().children().collect::<Vec<_>>()[..],
        [function] if !function.get(Field::Body).children().any(is_cast));
    is_fragment.then_some(tree)
}
