//! Code that parses, but not as its writer meant.

use super::Builder;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::errors;
use crate::syntax::indentation::{indentation, line_before};
use crate::syntax::kinds::{Field, Kind};
use crate::syntax::tree::Node;

impl Builder<'_> {
    /// `goto done;` reads as a cast to a type called `goto`.
    pub(super) fn refuse_goto(&mut self, value: Node) {
        if value.is(Kind::CastExpression) && self.text(value.get(Field::Type)) == "goto" {
            self.refuse(errors::no_goto(value.span()));
        }
    }

    /// Among arms, `default: x = 1;` declares a variable of the type `x`, and `default: for(;;)` labels the loop.
    pub(super) fn warn_of_default_label(&mut self, stmt: Node) {
        let (name, meaning) = match stmt.kind() {
            Some(Kind::VariableDeclaration) if could_be_expression(stmt.get(Field::Type)) => {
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

    /// After `x = y` with no `;`, a line that starts with `z` continues it, as the cast `y z`.
    pub(super) fn warn_of_split_cast(&mut self, cast: Node) {
        let (ty, operand) = (cast.get(Field::Type), cast.get(Field::Operand));
        let gap = Span { start: ty.span().end, end: operand.span().start, ..ty.span() };
        if ty.is(Kind::TypeIdentifier) && self.source.slice(gap).contains('\n') {
            let message = format!("`{}` and the next line are read as one cast", self.text(ty));
            self.diagnostics.push(Diagnostic::warning(ty.span(), message).with_help("is a `;` missing?"));
        }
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
        // Asked first, this keeps the search for the starts of lines short in a file that is all one line.
        let before_else = self.source.text[..keyword.span().start as usize].trim_end_matches([' ', '\t']);
        if !before_else.ends_with('\n') {
            return;
        }
        let indent = indentation(self.line(keyword));
        if indent == indentation(self.line(outer)) && indent < indentation(self.line(last)) {
            let keyword_of = |stmt: Node| Span { end: stmt.span().start + 2, ..stmt.span() };
            let warning =
                Diagnostic::warning(keyword.span(), "this `else` lines up with an `if` it does not belong to")
                    .with_related(keyword_of(outer), "it lines up with this `if`")
                    .with_related(keyword_of(last), "it belongs to this one, the nearest")
                    .with_help("put braces around the body of the outer `if`");
            self.diagnostics.push(warning);
        }
    }

    fn line(&self, node: Node) -> &str {
        line_before(&self.source.text, node.span().start as usize)
    }
}

fn could_be_expression(ty: Node) -> bool {
    use Kind::{ArrowType, DotType, GenericType, TupleType, TypeIdentifier};
    matches!(ty.kind(), Some(TypeIdentifier | DotType | ArrowType | GenericType | TupleType))
}
