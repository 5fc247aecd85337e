//! Unary and binary operators.

use std::sync::Arc;

use super::checker::{Checker, invalid, literal, node};
use super::describe::operator;
use super::names::Meaning;
use super::typed::*;
use super::types::{has_invalid, is_reference};
use super::{fold, limits};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn unary(&mut self, op: ast::UnaryOp, written: &'a ast::Expr, span: Span) -> Expr {
        use Type::{Array, Big, Byte, Fixed, Int, List, Real, Ref, String};
        let (op, spelling, wanted) = match op {
            ast::UnaryOp::Plus => return self.value(written),
            ast::UnaryOp::Ref => return self.reference(written, span),
            ast::UnaryOp::TagOf => return self.tag_of(written, span),
            ast::UnaryOp::Negate => (UnaryOp::Negate, "-", "a number"),
            ast::UnaryOp::Not => (UnaryOp::Not, "!", "`int`"),
            ast::UnaryOp::Complement => (UnaryOp::Complement, "~", "an integer"),
            ast::UnaryOp::Deref => (UnaryOp::Deref, "*", "a `ref` to an adt or a tuple"),
            ast::UnaryOp::Receive => (UnaryOp::Receive, "<-", "a channel or an array of channels"),
            ast::UnaryOp::Head => (UnaryOp::Head, "hd", "a list"),
            ast::UnaryOp::Tail => (UnaryOp::Tail, "tl", "a list"),
            ast::UnaryOp::Len => (UnaryOp::Len, "len", "a string, an array or a list"),
        };
        let operand = self.operand(written);
        let (op, ty) = match (op, &operand.ty) {
            (UnaryOp::Negate, Byte | Int | Big | Real | Fixed(_))
            | (UnaryOp::Not, Int)
            | (UnaryOp::Complement, Byte | Int | Big)
            | (UnaryOp::Tail, List(_)) => (op, operand.ty.clone()),
            (UnaryOp::Deref, Ref(inner)) | (UnaryOp::Head, List(inner)) | (UnaryOp::Receive, Type::Chan(inner)) => {
                (op, Type::clone(inner))
            }
            (UnaryOp::Receive, Array(element)) if matches!(**element, Type::Chan(_)) => {
                let Type::Chan(inner) = &**element else { return invalid(span) };
                (UnaryOp::ReceiveAny, Type::Tuple([Int, Type::clone(inner)].into()))
            }
            (UnaryOp::Len, String | Array(_) | List(_)) => (op, Int),
            _ => return self.wrong_type(&operand, &format!("the operand of `{spelling}`"), wanted),
        };
        let value = operand.value.as_ref().and_then(|value| fold::unary(op, &ty, value));
        Expr { kind: ExprKind::Unary(op, Box::new(operand)), ty, span, value }
    }

    fn reference(&mut self, written: &'a ast::Expr, span: Span) -> Expr {
        let target = match self.meaning(written) {
            Meaning::Type(ty) if self.has_pick(&ty) && matches!(&ty, Type::Adt(adt) if adt.variant.is_none()) => {
                return self.needs_tag(&ty, written.span);
            }
            Meaning::Type(ty) => node(ExprKind::Zero, self.with_arguments(ty, written.span), written.span),
            other => self.as_value(other, written.span),
        };
        if !matches!(target.ty, Type::Adt(_) | Type::Tuple(_)) {
            return self.wrong_type(&target, "the operand of `ref`", "an adt or a tuple");
        }
        let ty = Type::Ref(Arc::new(target.ty.clone()));
        node(ExprKind::Unary(UnaryOp::Ref, Box::new(target)), ty, span)
    }

    pub fn needs_tag(&mut self, ty: &Type, span: Span) -> Expr {
        self.reject(span, format!("{} has a `pick`, so making one needs a tag after its name", self.show(ty)))
    }

    fn tag_of(&mut self, written: &'a ast::Expr, span: Span) -> Expr {
        let operand = match self.meaning(written) {
            Meaning::Type(Type::Adt(adt)) if !self.module.adts[adt.id.0].variants.is_empty() => {
                // Of the adt itself, it is the number of tags.
                let count = literal(Value::Integer(self.module.adts[adt.id.0].variants.len() as i64), Type::Int, span);
                return adt.variant.map_or(count, |tag| tag_number(adt.id, tag, span));
            }
            other => self.as_value(other, written.span),
        };
        if !self.has_pick(if let Type::Ref(target) = &operand.ty { target } else { &operand.ty }) {
            return self.wrong_type(&operand, "the operand of `tagof`", "an adt with a `pick`");
        }
        node(ExprKind::Unary(UnaryOp::TagOf, Box::new(operand)), Type::Int, span)
    }

    pub fn binary(&mut self, op: BinaryOp, left: &'a ast::Expr, right: &'a ast::Expr, span: Span) -> Expr {
        let (left, right) = (self.value(left), self.value(right));
        self.combine(op, left, right, span)
    }

    fn combine(&mut self, op: BinaryOp, mut left: Expr, mut right: Expr, span: Span) -> Expr {
        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            self.align(&mut left, &mut right);
            (left, right) = (self.settle(left), self.settle(right));
        }
        let Some(ty) = self.result_type(op, &left, &right, span) else { return invalid(span) };
        let value = match (&left.value, &right.value) {
            (Some(a), Some(b)) => match self.fold_binary(op, &left.ty, a, b, span) {
                Some(value) => value,
                None => return invalid(span),
            },
            _ => None,
        };
        Expr { kind: ExprKind::Binary(op, Box::new(left), Box::new(right)), ty, span, value }
    }

    /// Gives the operands of `==` one type, if either accepts the other.
    fn align(&mut self, left: &mut Expr, right: &mut Expr) {
        if self.would_accept(&left.ty, &right.ty) {
            self.adapt(right, &left.ty);
        } else if self.would_accept(&right.ty, &left.ty) {
            self.adapt(left, &right.ty);
        }
    }

    pub fn result_type(&mut self, op: BinaryOp, left: &Expr, right: &Expr, span: Span) -> Option<Type> {
        use BinaryOp::*;
        let (a, b) = (&left.ty, &right.ty);
        let is_integer = matches!(a, Type::Byte | Type::Int | Type::Big);
        let is_number = is_integer || matches!(a, Type::Real | Type::Fixed(_));
        let (applies, agree, result) = match op {
            Add => (is_number || *a == Type::String, a == b, a),
            Subtract | Multiply | Divide => (is_number, a == b, a),
            Remainder | BitAnd | BitXor | BitOr => (is_integer, a == b, a),
            ShiftLeft | ShiftRight => (is_integer, *b == Type::Int, a),
            Power => (matches!(a, Type::Int | Type::Big | Type::Real), *b == Type::Int, a),
            Less | Greater | LessEqual | GreaterEqual => (is_number || *a == Type::String, a == b, &Type::Int),
            Equal | NotEqual => (is_number || is_reference(a), self.accept(a, b) || self.accept(b, a), &Type::Int),
            And | Or => (*a == Type::Int, *b == Type::Int, &Type::Int),
            Cons => (false, false, a),
        };
        if has_invalid(a) || has_invalid(b) {
            return None;
        }
        if applies && agree {
            return Some(result.clone());
        }
        let spelling = operator(op);
        match op {
            _ if !applies => self.error(left.span, format!("`{spelling}` does not apply to {}", self.show(a))),
            ShiftLeft | ShiftRight | Power | And | Or => {
                self.mismatch(right.span, &format!("the right operand of `{spelling}`"), &Type::Int, b);
            }
            _ => {
                let message =
                    format!("`{spelling}` needs operands of one type, not {} and {}", self.show(a), self.show(b));
                self.report(Diagnostic { help: self.conversion_help(a, b), ..Diagnostic::error(span, message) });
            }
        }
        None
    }

    /// The outer `None` is an error; the inner one leaves the work to the running program.
    fn fold_binary(&mut self, op: BinaryOp, ty: &Type, a: &Value, b: &Value, span: Span) -> Option<Option<Value>> {
        if let (BinaryOp::Add, Some(a), Some(b)) = (op, fold::text(a), fold::text(b)) {
            if a.len() + b.len() > limits::STRING_BYTES {
                self.error(span, format!("this constant is longer than {} MB", limits::STRING_BYTES >> 20));
                return None;
            }
            return self
                .spend_on_constant(a.len() + b.len(), span)
                .then(|| Some(Value::String([a, b].concat().into())));
        }
        if let (BinaryOp::ShiftLeft | BinaryOp::ShiftRight, Value::Integer(count)) = (op, b)
            && !(0..fold::bits(ty)).contains(count)
        {
            let message = format!("a constant {} cannot be shifted by {count}, so it stays as it is", self.show(ty));
            self.report(Diagnostic::warning(span, message));
        }
        fold::binary(op, ty, a, b).map_err(|_| self.error(span, "this constant expression divides by zero")).ok()
    }
}

pub fn tag_number(adt: AdtId, tag: usize, span: Span) -> Expr {
    Expr { kind: ExprKind::Tag(adt, tag), ..literal(Value::Integer(tag as i64), Type::Int, span) }
}
