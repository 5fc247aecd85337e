//! Code that parses, but not as its writer meant.

use super::Builder;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::kinds::{Field, Kind};
use crate::syntax::tree::Node;

const TAB_COLUMNS: usize = 8;

impl Builder<'_> {
    /// `goto done;` reads as a cast to a type called `goto`.
    pub(super) fn refuse_goto(&mut self, value: Node) {
        if value.is(Kind::CastExpression) && self.text(value.get(Field::Type)) == "goto" {
            let help = "label a loop or a `case`, as in `Scan: for(;;)`, and use `break Scan;` or `continue Scan;`";
            self.diagnostics.push(Diagnostic::error(value.span(), "Limbo has no `goto`").with_help(help));
        }
    }

    /// Among arms, `default: x = 1;` declares a variable of the type `x`, and `default: for(;;)` labels the loop.
    pub(super) fn warn_of_default_label(&mut self, stmt: Node) {
        let (name, meaning) = match stmt.kind() {
            Some(Kind::VariableDeclaration) if self.could_be_expression(stmt.get(Field::Type)) => {
                (stmt.optional(Field::Name), "declares a variable")
            }
            Some(Kind::BreakStatement | Kind::ContinueStatement) => return,
            _ => (stmt.optional(Field::Label), "is a label"),
        };
        if let Some(name) = name.filter(|&name| self.text(name) == "default") {
            let warning = Diagnostic::warning(name.span(), format!("`default:` {meaning} here; it starts no arm"));
            self.diagnostics.push(warning.with_help("the arm for all other values is `* =>`"));
        }
    }

    fn could_be_expression(&self, ty: Node) -> bool {
        !ty.is(Kind::PrimitiveType)
            && ty.kind().is_some_and(|kind| {
                matches!(
                    kind,
                    Kind::TypeIdentifier | Kind::DotType | Kind::ArrowType | Kind::GenericType | Kind::TupleType
                )
            })
    }

    /// Warns if an `else` that lines up with `outer` belongs to an `if` inside it.
    pub(super) fn warn_of_misleading_else(&mut self, outer: Node) {
        if outer.optional(Field::Else).is_some() {
            return;
        }
        let mut last = outer.get(Field::Consequence);
        while matches!(last.kind(), Some(Kind::ForStatement | Kind::WhileStatement)) {
            last = last.get(Field::Body);
        }
        let Some(keyword) = last.optional(Field::Else) else { return };
        let (outer_line, inner_line, else_line) = (self.line(outer), self.line(last), self.line(keyword));
        let indent = indentation(else_line);
        if else_line.trim().is_empty() && indent == indentation(outer_line) && indent < indentation(inner_line) {
            let keyword_of = |stmt: Node| Span { end: stmt.span().start + 2, ..stmt.span() };
            let warning =
                Diagnostic::warning(keyword.span(), "this `else` lines up with an `if` it does not belong to")
                    .with_related(keyword_of(outer), "it lines up with this `if`")
                    .with_related(keyword_of(last), "it belongs to this one, the nearest")
                    .with_help("put braces around the body of the outer `if`");
            self.diagnostics.push(warning);
        }
    }

    /// What precedes `node` on its line.
    fn line(&self, node: Node) -> &str {
        let before = &self.source.text[..node.span().start as usize];
        &before[before.rfind('\n').map_or(0, |newline| newline + 1)..]
    }
}

fn indentation(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, blank| if blank == b'\t' { (column / TAB_COLUMNS + 1) * TAB_COLUMNS } else { column + 1 })
}
