//! The AST of a tree that has no syntax errors.

mod decl;
mod expr;
mod stmt;
mod types;
mod warnings;

use super::ast::{File, Name};
use super::kinds::{Field, Kind};
use super::limits::MAX_SYNTAX_ERRORS;
use super::literal::Fault;
use super::tree::Node;
use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};

pub fn file(source: &SourceFile, root: Node) -> (File, Vec<Diagnostic>) {
    let mut builder = Builder { source, diagnostics: Vec::new(), error_count: 0 };
    let mut file = File::default();
    for node in root.children() {
        if node.is(Kind::ImplementClause) {
            file.implements = builder.names(node);
        } else {
            file.decls.push(builder.decl(node));
        }
    }
    (file, builder.diagnostics)
}

/// `root` holds one function, whose body is the file.
pub fn statements(source: &SourceFile, root: Node) -> (File, Vec<Diagnostic>) {
    let mut builder = Builder { source, diagnostics: Vec::new(), error_count: 0 };
    let stmts = root.children().flat_map(|function| builder.block(function.get(Field::Body)).stmts).collect();
    (File { stmts, ..File::default() }, builder.diagnostics)
}

struct Builder<'s> {
    source: &'s SourceFile,
    diagnostics: Vec<Diagnostic>,
    error_count: usize,
}

impl<'s> Builder<'s> {
    fn text(&self, node: Node) -> &'s str {
        self.source.slice(node.span())
    }

    fn name(&self, node: Node) -> Name {
        Name { text: self.text(node).to_owned(), span: node.span() }
    }

    fn names(&self, node: Node) -> Vec<Name> {
        node.all(Field::Name).map(|name| self.name(name)).collect()
    }

    fn optional_name(&self, node: Node, field: Field) -> Option<Name> {
        node.optional(field).map(|name| self.name(name))
    }

    /// The value of a literal; `None` once its fault has been reported.
    fn literal<T>(&mut self, node: Node, decode: fn(&str) -> Result<T, Fault>) -> Option<T> {
        let Fault { range, message, help } = match decode(self.text(node)) {
            Ok(value) => return Some(value),
            Err(fault) => fault,
        };
        let Span { file, start, .. } = node.span();
        let span = Span { file, start: start + range.start as u32, end: start + range.end as u32 };
        self.refuse(Diagnostic { help, ..Diagnostic::error(span, message) });
        None
    }

    fn refuse(&mut self, error: Diagnostic) {
        if self.error_count < MAX_SYNTAX_ERRORS {
            self.error_count += 1;
            self.diagnostics.push(error);
        }
    }
}

/// Pairs each child of the kind `head` with the siblings that follow it.
fn sections(node: Node<'_>, head: Kind) -> Vec<(Node<'_>, Vec<Node<'_>>)> {
    let mut sections: Vec<(Node, Vec<Node>)> = Vec::new();
    for child in node.children() {
        match sections.last_mut() {
            Some((_, members)) if !child.is(head) => members.push(child),
            _ => sections.push((child, Vec::new())),
        }
    }
    sections
}
