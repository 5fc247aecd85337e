//! Expressions: the dispatch, and the kinds that need no file of their own.

use std::sync::Arc;

use super::checker::{Checker, invalid, literal, node};
use super::fold;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// An expression whose result is used. Its type can still have a [`Type::Nil`] in it.
    pub fn value(&mut self, written: &'a ast::Expr) -> Expr {
        let expr = self.expr(written);
        match expr.ty {
            Type::Void => self.reject(expr.span, "this call has no result to use"),
            Type::Exception => {
                let help = "for its text, catch strings alone, as with `\"*\" =>`";
                self.error_with_help(expr.span, "the exception that this arm catches can only be raised again", help);
                invalid(expr.span)
            }
            _ => expr,
        }
    }

    /// A value that has no destination to take its type from.
    pub fn operand(&mut self, written: &'a ast::Expr) -> Expr {
        let expr = self.value(written);
        self.settle(expr)
    }

    /// An expression whose result, if it has one, is dropped.
    pub fn effect(&mut self, written: &'a ast::Expr) -> Expr {
        let expr = self.expr(written);
        if !matches!(expr.kind, ExprKind::Assign(..)) {
            self.storable(expr.ty.clone(), expr.span);
        }
        self.settle(expr)
    }

    pub fn int(&mut self, written: &'a ast::Expr, what: &str) -> Expr {
        let expr = self.value(written);
        self.convert(expr, &Type::Int, what)
    }

    pub fn expr(&mut self, written: &'a ast::Expr) -> Expr {
        use ast::ExprKind as Kind;
        let span = written.span;
        match &written.kind {
            _ if !self.goes_on(span) => invalid(span),
            Kind::Name(_) | Kind::Dot(..) | Kind::Arrow(..) | Kind::Index(..) | Kind::Type(_) => {
                let meaning = self.meaning(written);
                self.as_value(meaning, span)
            }
            Kind::Nil => literal(Value::Nil, Type::Nil, span),
            &Kind::Integer(value, notation) => integer(value, notation, span),
            &Kind::Real(value) => literal(Value::Real(value), Type::Real, span),
            Kind::String(text) => literal(Value::String(text.as_str().into()), Type::String, span),
            Kind::Tuple(members) => self.tuple(members, span),
            Kind::Unary(ast::UnaryOp::Receive, channel) => self.receive(written, channel),
            Kind::Unary(op, operand) => self.unary(*op, operand, span),
            Kind::Binary(BinaryOp::Cons, head, tail) => self.cons(head, tail, span),
            Kind::Binary(op, left, right) => self.binary(*op, left, right, span),
            Kind::Step { op, prefix, place } => self.step(*op, *prefix, place, span),
            Kind::Assign(None, left, right) => self.assign(left, right, span),
            Kind::Assign(Some(op), left, right) => self.compound(*op, left, right, span),
            Kind::Declare(left, right) => self.declare_from(left, right, span),
            Kind::Send(channel, value) => self.send(written, channel, value),
            Kind::Load(name, path) => self.load(name, path, span),
            Kind::Cast(ty, operand) => self.written_cast(ty, operand, span),
            Kind::Call(callee, args) => self.call(callee, args, span),
            Kind::Slice { of, start, end } => self.slice(of, start.as_deref(), end.as_deref(), span),
            Kind::NewArray { len, element } => self.new_array(len, element, span),
            Kind::ArrayOf { len, elements } => self.array_of(len.as_deref(), elements, span),
            Kind::ListOf(members) => self.list_of(members, span),
            Kind::NewChan { capacity, element } => self.new_chan(capacity.as_deref(), element, span),
        }
    }

    /// A value that goes into a tuple, a list or an array.
    pub fn element(&mut self, written: &'a ast::Expr) -> Expr {
        let mut expr = self.value(written);
        expr.ty = self.storable(expr.ty, expr.span);
        expr
    }

    fn tuple(&mut self, members: &'a [ast::Expr], span: Span) -> Expr {
        let members: Vec<_> = members.iter().map(|member| self.element(member)).collect();
        let ty = self.bounded(Type::Tuple(members.iter().map(|member| member.ty.clone()).collect()), span);
        Expr { value: record(&members), kind: ExprKind::Tuple(members), ty, span }
    }

    fn new_chan(&mut self, capacity: Option<&'a ast::Expr>, element: &'a ast::Type, span: Span) -> Expr {
        let capacity = capacity.map(|capacity| Box::new(self.int(capacity, "the size of a channel's buffer")));
        node(ExprKind::Chan { capacity }, Type::Chan(Arc::new(self.data_type(element))), span)
    }

    fn load(&mut self, name: &'a Name, path: &'a ast::Expr, span: Span) -> Expr {
        let symbol = self.lookup_or_report(&name.text, name.span);
        let ty = self.expect_type(symbol, name).ty;
        let path = self.value(path);
        let path = self.convert(path, &Type::String, "the path of a `load`");
        match ty {
            Type::Module(interface) => {
                let constant = path.value.as_ref().and_then(fold::text).map(str::to_owned);
                self.module.loads.push(Load { interface, path: constant, span });
                node(ExprKind::Load(Box::new(path)), ty, span)
            }
            Type::Invalid => invalid(span),
            _ => self.reject(name.span, format!("`{}` is not a module, so it cannot be loaded", name.text)),
        }
    }

    fn written_cast(&mut self, ty: &'a ast::Type, operand: &'a ast::Expr, span: Span) -> Expr {
        let ty = self.data_type(ty);
        let operand = self.value(operand);
        self.cast(operand, ty, span)
    }

    pub fn cast(&mut self, mut operand: Expr, ty: Type, span: Span) -> Expr {
        let is_scalar =
            |ty: &Type| matches!(ty, Type::Byte | Type::Int | Type::Big | Type::Real | Type::Fixed(_) | Type::String);
        let is_bytes = |ty: &Type| matches!(ty, Type::Array(element) if **element == Type::Byte);
        let from = &operand.ty;
        let converts = (is_scalar(from) && is_scalar(&ty))
            || (*from == Type::String && is_bytes(&ty))
            || (is_bytes(from) && ty == Type::String);
        let value = if converts {
            operand.value.as_ref().and_then(|value| fold::cast(value, from, &ty))
        } else if *from == Type::Invalid {
            return invalid(span);
        } else if self.accept(&ty, from) {
            self.adapt(&mut operand, &ty);
            operand.value.clone()
        } else {
            return self.reject(span, format!("{} cannot be converted to {}", self.show(from), self.show(&ty)));
        };
        Expr { kind: ExprKind::Cast(Box::new(operand)), ty, span, value }
    }
}

fn integer(value: i64, notation: Notation, span: Span) -> Expr {
    let ty = if value.unsigned_abs() > i32::MAX as u64 { Type::Big } else { Type::Int };
    Expr { kind: ExprKind::Literal(notation), ty, span, value: Some(Value::Integer(value)) }
}

/// The value of a tuple or an adt, if all its members are constant.
pub fn record(members: &[Expr]) -> Option<Value> {
    let is_constant = members.iter().all(|member| member.value.is_some());
    is_constant.then(|| Value::Record(members.iter().filter_map(|member| member.value.clone()).collect()))
}
