//! The AST of a tree that has no syntax errors.

mod decl;
mod expr;
mod stmt;
mod types;
mod warnings;

use super::ast::{File, Name};
use super::kinds::{Field, Kind};
use super::literal::Fault;
use super::tree::Node;
use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};

pub fn file(source: &SourceFile, root: Node) -> (File, Vec<Diagnostic>) {
    let mut builder = Builder { source, diagnostics: Vec::new() };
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

struct Builder<'s> {
    source: &'s SourceFile,
    diagnostics: Vec<Diagnostic>,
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
        let report = |Fault { range, message, help }| {
            let Span { file, start, .. } = node.span();
            let span = Span { file, start: start + range.start as u32, end: start + range.end as u32 };
            Diagnostic { help, ..Diagnostic::error(span, message) }
        };
        decode(self.text(node)).map_err(|fault| self.diagnostics.push(report(fault))).ok()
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
