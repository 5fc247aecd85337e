//! Gives a value the type of its destination.

use std::sync::Arc;

use super::checker::{Checker, invalid};
use super::typed::*;
use super::types::{has_invalid, has_nil};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

impl Checker<'_> {
    /// `what` names the value in the message, should it not fit.
    pub fn convert(&mut self, mut expr: Expr, wanted: &Type, what: &str) -> Expr {
        if self.accept(wanted, &expr.ty) {
            self.adapt(&mut expr, wanted);
            return expr;
        }
        self.mismatch(expr.span, what, wanted, &expr.ty);
        invalid(expr.span)
    }

    pub fn mismatch(&mut self, span: Span, what: &str, wanted: &Type, found: &Type) {
        if has_invalid(wanted) || has_invalid(found) {
            return;
        }
        let mut error =
            Diagnostic::error(span, format!("{what} must be {}, not {}", self.show(wanted), self.show(found)));
        error.help = self.conversion_help(wanted, found);
        self.report(error);
    }

    /// Rewrites an expression whose type `wanted` accepts.
    pub fn adapt(&self, expr: &mut Expr, wanted: &Type) {
        if expr.ty == *wanted || *wanted == Type::Invalid || expr.ty == Type::Invalid {
            return;
        }
        match (&mut expr.kind, wanted) {
            _ if expr.ty == Type::Nil => {}
            (ExprKind::Literal(_), _) => {}
            (ExprKind::Tuple(members), Type::Tuple(types)) => self.adapt_all(members, types),
            (ExprKind::Tuple(members), Type::Adt(adt)) => {
                self.adapt_all(members, &self.field_types(adt));
                expr.kind = ExprKind::Construct(std::mem::take(members));
            }
            (ExprKind::List(members), Type::List(element)) => {
                members.iter_mut().for_each(|member| self.adapt(member, element));
            }
            (ExprKind::Binary(BinaryOp::Cons, head, tail), Type::List(element)) => {
                self.adapt(head, element);
                self.adapt(tail, wanted);
            }
            (ExprKind::Array { elements, .. }, Type::Array(element)) => {
                elements.iter_mut().for_each(|entry| self.adapt(&mut entry.value, element));
            }
            (ExprKind::Chan { .. } | ExprKind::Zero, _) if changes_shape(wanted, &expr.ty) => {}
            (ExprKind::Unary(UnaryOp::Ref, target), Type::Ref(wanted)) => {
                self.adapt(target, wanted);
                expr.ty = Type::Ref(Arc::new(target.ty.clone()));
                return;
            }
            (ExprKind::Reshape(inner), _) if inner.ty == *wanted => {
                *expr = std::mem::replace(inner, invalid(expr.span));
                return;
            }
            _ if changes_shape(wanted, &expr.ty) => {
                let inner = std::mem::replace(expr, invalid(expr.span));
                expr.value = inner.value.clone();
                expr.kind = ExprKind::Reshape(Box::new(inner));
            }
            _ => return,
        }
        expr.ty = wanted.clone();
    }

    fn adapt_all(&self, members: &mut [Expr], types: &[Type]) {
        members.iter_mut().zip(types).for_each(|(member, ty)| self.adapt(member, ty));
    }

    /// For a value that goes nowhere: a `nil` inside it, which nothing will give a type, becomes a string.
    pub fn settle(&self, mut expr: Expr) -> Expr {
        if expr.ty != Type::Nil && has_nil(&expr.ty) {
            let settled = without_nil(&expr.ty);
            self.adapt(&mut expr, &settled);
        }
        expr
    }
}

pub fn without_nil(ty: &Type) -> Type {
    match ty {
        Type::Nil => Type::String,
        Type::List(inner) => Type::List(Arc::new(without_nil(inner))),
        Type::Ref(inner) => Type::Ref(Arc::new(without_nil(inner))),
        Type::Tuple(members) => Type::Tuple(members.iter().map(without_nil).collect()),
        other => other.clone(),
    }
}

/// Whether one of two compatible types has a tuple where the other has an adt.
pub fn changes_shape(wanted: &Type, found: &Type) -> bool {
    shapes_differ(wanted, found, &|_| true)
}

/// Whether a tuple in one type stands for a struct in the other. `is_struct` tells those adts from the rest.
pub fn shapes_differ(a: &Type, b: &Type, is_struct: &dyn Fn(super::typed::AdtId) -> bool) -> bool {
    match (a, b) {
        (Type::Tuple(_), Type::Adt(adt)) | (Type::Adt(adt), Type::Tuple(_)) => is_struct(adt.id),
        (Type::Tuple(a), Type::Tuple(b)) => a.iter().zip(b.iter()).any(|(a, b)| shapes_differ(a, b, is_struct)),
        (Type::Array(a), Type::Array(b))
        | (Type::List(a), Type::List(b))
        | (Type::Chan(a), Type::Chan(b))
        | (Type::Ref(a), Type::Ref(b)) => shapes_differ(a, b, is_struct),
        _ => false,
    }
}
