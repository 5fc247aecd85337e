//! Sending, receiving and `alt`.

use super::checker::{Checker, node};
use super::typed::*;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn send(&mut self, whole: &'a ast::Expr, channel: &'a ast::Expr, value: &'a ast::Expr) -> Expr {
        let (channel, value) = (self.operand(channel), self.value(value));
        let Type::Chan(element) = &channel.ty else { return self.wrong_type(&channel, "what is sent on", "a channel") };
        let value = self.convert(value, element, "a value sent on this channel");
        let ty = value.ty.clone();
        self.communicate(whole, node(ExprKind::Send(Box::new(channel), Box::new(value)), ty, whole.span))
    }

    pub fn receive(&mut self, whole: &'a ast::Expr, channel: &'a ast::Expr) -> Expr {
        let receive = self.unary(ast::UnaryOp::Receive, channel, whole.span);
        self.communicate(whole, receive)
    }

    /// Takes the communication out of its expression, if it is the one that an `alt` waits for.
    fn communicate(&mut self, written: &ast::Expr, communication: Expr) -> Expr {
        if !self.body.awaited.is_some_and(|awaited| std::ptr::eq(awaited, written)) {
            return communication;
        }
        let outcome = node(ExprKind::Communicated, communication.ty.clone(), communication.span);
        self.body.communication = Some(communication);
        outcome
    }

    pub fn alt(&mut self, label: Option<&'a Name>, written: &'a [ast::Arm]) -> StmtKind {
        let (target, arms) = self.arms(label, written, |this, arm, _| {
            this.open_scope();
            let qualifiers = arm.qualifiers.iter().filter_map(|qualifier| this.alt_qualifier(qualifier)).collect();
            this.finish_arm(arm, qualifiers, None)
        });
        self.check_one_star(written.iter().flat_map(|arm| &arm.qualifiers), "an `alt`");
        StmtKind::Alt { target, arms }
    }

    fn alt_qualifier(&mut self, qualifier: &'a ast::Qualifier) -> Option<AltQualifier> {
        let written = match qualifier {
            ast::Qualifier::Star(_) => return Some(AltQualifier::Star),
            ast::Qualifier::Value(written) => written,
            ast::Qualifier::Range(low, high) => {
                self.error(low.span.to(high.span), "a range cannot be a qualifier of an `alt`");
                return None;
            }
        };
        let errors = self.diagnostics.len();
        self.body.awaited = first_communication(written);
        let rest = self.effect(written);
        self.body.awaited = None;
        let Some(communication) = self.body.communication.take() else {
            if self.diagnostics.len() == errors {
                self.error(written.span, "a qualifier of an `alt` must send or receive, or be `*`");
            }
            return None;
        };
        let rest = (!matches!(rest.kind, ExprKind::Communicated)).then(|| Box::new(rest));
        Some(AltQualifier::Communicate { communication: Box::new(communication), rest })
    }
}

/// An outer communication comes before those in its operands, and a left one before a right one.
fn first_communication(expr: &ast::Expr) -> Option<&ast::Expr> {
    use ast::ExprKind as Kind;
    fn among<'e>(parts: impl IntoIterator<Item = &'e ast::Expr>) -> Option<&'e ast::Expr> {
        parts.into_iter().find_map(first_communication)
    }
    match &expr.kind {
        Kind::Send(..) | Kind::Unary(ast::UnaryOp::Receive, _) => Some(expr),
        Kind::Name(_) | Kind::Nil | Kind::Integer(..) | Kind::Real(_) | Kind::String(_) | Kind::Type(_) => None,
        Kind::Unary(_, inner)
        | Kind::Step { place: inner, .. }
        | Kind::Load(_, inner)
        | Kind::Cast(_, inner)
        | Kind::Dot(inner, _)
        | Kind::NewArray { len: inner, .. } => first_communication(inner),
        Kind::Binary(_, left, right)
        | Kind::Assign(_, left, right)
        | Kind::Declare(left, right)
        | Kind::Arrow(left, right) => among([&**left, right]),
        Kind::Tuple(members) | Kind::ListOf(members) => among(members),
        Kind::Call(first, rest) | Kind::Index(first, rest) => among(std::iter::once(&**first).chain(rest)),
        Kind::Slice { of, start, end } => among([Some(&**of), start.as_deref(), end.as_deref()].into_iter().flatten()),
        Kind::ArrayOf { len, elements } => among(len.as_deref().into_iter().chain(elements.iter().map(|e| &e.value))),
        Kind::NewChan { capacity, .. } => among(capacity.as_deref()),
    }
}
