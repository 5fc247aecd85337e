//! `=`, `:=`, `+=` and its kin, `++` and `--`.

use super::checker::{Checker, invalid, node};
use super::describe::count;
use super::typed::*;
use super::types::has_nil;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn assign(&mut self, left: &'a ast::Expr, right: &'a ast::Expr, span: Span) -> Expr {
        let pattern = self.pattern(left);
        let value = self.value(right);
        let value = self.fit_pattern(&pattern, value);
        assignment(pattern, value, span)
    }

    fn pattern(&mut self, left: &'a ast::Expr) -> Pattern {
        match &left.kind {
            ast::ExprKind::Nil => Pattern::Hole,
            ast::ExprKind::Tuple(members) => {
                Pattern::Tuple(members.iter().map(|member| self.pattern(member)).collect())
            }
            _ => Pattern::Place(self.place(left)),
        }
    }

    /// A tuple literal is fitted member by member. Anything else that is taken apart stays as it is.
    fn fit_pattern(&mut self, pattern: &Pattern, mut value: Expr) -> Expr {
        match (pattern, &mut value.kind) {
            (Pattern::Place(place), _) => {
                if !matches!(&place.ty, Type::Adt(adt) if adt.variant.is_some()) {
                    self.storable(place.ty.clone(), place.span);
                }
                self.convert(value, &place.ty, "the value assigned")
            }
            (Pattern::Tuple(patterns), ExprKind::Tuple(members)) if patterns.len() == members.len() => {
                let fitted =
                    patterns.iter().zip(members.drain(..)).map(|(part, member)| self.fit_pattern(part, member));
                *members = fitted.collect();
                value.ty = Type::Tuple(members.iter().map(|member| member.ty.clone()).collect());
                value
            }
            _ => {
                let value = self.settle(value);
                self.check_parts(pattern, &value.ty, value.span);
                value
            }
        }
    }

    fn check_parts(&mut self, pattern: &Pattern, ty: &Type, span: Span) {
        match pattern {
            Pattern::Place(place) if !self.accept(&place.ty, ty) => {
                self.mismatch(place.span, "the value assigned here", &place.ty, ty);
            }
            Pattern::Tuple(patterns) => {
                let members = self.members_to_take(ty, patterns.len(), span);
                patterns.iter().zip(&members).for_each(|(pattern, member)| self.check_parts(pattern, member, span));
            }
            _ => {}
        }
    }

    /// The types of the `places` members of a tuple or an adt; invalid ones if it has another number.
    pub fn members_to_take(&mut self, ty: &Type, places: usize, span: Span) -> Vec<Type> {
        let members = match ty {
            Type::Tuple(members) => members.to_vec(),
            Type::Adt(adt) => self.field_types(adt),
            Type::Invalid => return vec![Type::Invalid; places],
            _ => {
                self.error(span, format!("only a tuple or an adt can be taken apart, not {}", self.show(ty)));
                return vec![Type::Invalid; places];
            }
        };
        if members.len() == places {
            return members;
        }
        let (shown, has) = (self.show(ty), count(members.len(), "member"));
        self.error(span, format!("{shown} has {has}, but there are {places} places for them"));
        vec![Type::Invalid; places]
    }

    pub fn declare_from(&mut self, left: &'a ast::Expr, right: &'a ast::Expr, span: Span) -> Expr {
        let value = self.value(right);
        if !matches!(self.scope.owner, Owner::Function(_)) {
            return self.reject(span, "outside a function, `:=` cannot be part of an expression");
        }
        let pattern = self.declare_pattern(left, &value.ty);
        assignment(pattern, self.settle(value), span)
    }

    fn declare_pattern(&mut self, left: &'a ast::Expr, ty: &Type) -> Pattern {
        match &left.kind {
            ast::ExprKind::Nil => Pattern::Hole,
            ast::ExprKind::Name(name) => {
                let ty = self.variable_type(ty, name, left.span);
                Pattern::Declare(self.declare_local(name, left.span, ty))
            }
            ast::ExprKind::Tuple(parts) => {
                let members = self.members_to_take(ty, parts.len(), left.span);
                Pattern::Tuple(parts.iter().zip(&members).map(|(part, ty)| self.declare_pattern(part, ty)).collect())
            }
            _ => {
                self.error_with_help(left.span, "`:=` can declare only names", "`=` assigns to what exists already");
                Pattern::Hole
            }
        }
    }

    /// The type of a variable that `:=` declares from a value of type `ty`.
    pub fn variable_type(&mut self, ty: &Type, name: &str, span: Span) -> Type {
        if has_nil(ty) {
            let help = format!("declare it with its type, as in `{name}: list of string;`");
            self.error_with_help(span, format!("`nil` does not say what type `{name}` has"), help);
            return Type::Invalid;
        }
        let ty = self.storable(ty.clone(), span);
        self.bounded(ty, span)
    }

    pub fn compound(&mut self, op: BinaryOp, left: &'a ast::Expr, right: &'a ast::Expr, span: Span) -> Expr {
        let (place, value) = (self.place(left), self.value(right));
        let Some(ty) = self.result_type(op, &place, &value, span) else { return invalid(span) };
        node(ExprKind::Compound(op, Box::new(place), Box::new(value)), ty, span)
    }

    pub fn step(&mut self, op: StepOp, prefix: bool, place: &'a ast::Expr, span: Span) -> Expr {
        let place = self.place(place);
        if !matches!(place.ty, Type::Byte | Type::Int | Type::Big | Type::Real) {
            let what = if op == StepOp::Increment { "the operand of `++`" } else { "the operand of `--`" };
            return self.wrong_type(&place, what, "an integer or a real");
        }
        let ty = place.ty.clone();
        node(ExprKind::Step { op, prefix, place: Box::new(place) }, ty, span)
    }

    fn place(&mut self, written: &'a ast::Expr) -> Expr {
        let expr = self.value(written);
        let why = match &expr.kind {
            _ if expr.ty == Type::Invalid => return expr,
            _ if expr.value.is_some() => "a constant",
            ExprKind::Index(of, _) if of.ty == Type::String && of.value.is_some() => "a constant",
            ExprKind::Slice { .. } if expr.ty == Type::String => "a slice of a string",
            ExprKind::Slice { end: Some(_), .. } => "a slice that has an upper bound",
            ExprKind::Unary(UnaryOp::Head | UnaryOp::Tail, _) => "a part of a list",
            ExprKind::FunctionRef(..) => "a function",
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Data(..)
            | ExprKind::Field(..)
            | ExprKind::Index(..)
            | ExprKind::Slice { .. }
            | ExprKind::Unary(UnaryOp::Deref, _) => return expr,
            _ => "the result of an expression",
        };
        self.reject(expr.span, format!("{why} cannot be assigned to"))
    }
}

fn assignment(pattern: Pattern, value: Expr, span: Span) -> Expr {
    let ty = value.ty.clone();
    node(ExprKind::Assign(Box::new(pattern), Box::new(value)), ty, span)
}
