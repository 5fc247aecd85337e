//! Making tuples, adts, references and lists.

use super::{Body, Mode, Operand};
use crate::bundled::Shape;
use crate::check::typed::*;
use crate::lower::rust::{self, Effect, Home, Path, Pattern, Symbol};
use crate::lower::types::{choice_params, nested, phantom_params};

pub fn in_cell(value: rust::Expr) -> rust::Expr {
    let (name, args) = if value.is_nil() { ("default", Vec::new()) } else { ("new", vec![value]) };
    rust::Expr::call(Symbol::runtime("Var").member(name), args, Effect::None)
}

impl<'p> Body<'_, 'p> {
    /// A tuple or an adt, from the values of its members.
    pub(super) fn record(&mut self, ty: &Type, values: Vec<rust::Expr>) -> rust::Expr {
        let Some(adt) = self.view.as_struct(ty) else { return nested(values, &rust::Expr::Tuple) };
        let names = self.view.adt_names(adt.id);
        let (mut common, mut own) = (Vec::new(), Vec::new());
        for ((at, _), value) in self.view.members(ty).into_iter().zip(values) {
            let value = if self.view.is_cell(adt.id, at) { in_cell(value) } else { value };
            if at.variant.is_some() { &mut own } else { &mut common }.push((names.fields[&at].clone(), value));
        }
        let (symbol, generics) = self.view.constructor(ty);
        if let Some(tag) = adt.variant {
            let declared = &self.view.module.adts[adt.id.0];
            let held = choice_params(declared, adt.id);
            let generics = declared
                .params
                .iter()
                .zip(&generics)
                .filter(|(param, _)| held.contains(param))
                .map(|(_, ty)| ty.clone())
                .collect();
            let path = Path { generics, ..names.choice.clone().member(&names.variants[tag]) };
            let choice = if own.is_empty() {
                rust::Expr::path(path)
            } else {
                rust::Expr::Struct { path: Box::new(path), fields: own, rest: None }
            };
            if names.choice == names.symbol {
                return choice;
            }
            common.push(("pick".to_owned(), choice));
        }
        if !phantom_params(&self.view.module.adts[adt.id.0], adt.id).is_empty() {
            common.push(("of".to_owned(), rust::Expr::path(Symbol::new(Home::Std("marker"), "PhantomData"))));
        }
        let rest =
            (self.view.native_shape(adt.id) == Some(Shape::Object)).then(|| Box::new(rust::Expr::default_value()));
        rust::Expr::Struct { path: Box::new(Path { generics, ..symbol.into() }), fields: common, rest }
    }

    pub(super) fn reference(&mut self, target: Operand, ty: &Type) -> rust::Expr {
        let is_boxed = self.view.is_boxed(&target.ty);
        let value = self.owned(target).explicit();
        self.associated(
            ty,
            "new",
            vec![if is_boxed {
                rust::Expr::call(Symbol::runtime("Var").member("new"), vec![value], Effect::None)
            } else {
                value
            }],
        )
        .inferring(Vec::new())
    }

    /// An array or a list of these values.
    pub(super) fn collection(&self, ty: &Type, values: Vec<rust::Expr>) -> rust::Expr {
        let is_evident = values.iter().any(rust::Expr::has_evident_type);
        let call = self.associated(ty, "from", vec![rust::Expr::Array(values)]);
        if is_evident { call.inferring(Vec::new()) } else { call }
    }

    pub(super) fn cons(&mut self, head: &'p Expr, mut tail: &'p Expr, ty: &Type) -> rust::Expr {
        let mut heads = vec![head];
        while let ExprKind::Binary(BinaryOp::Cons, head, rest) = &tail.kind {
            heads.push(head);
            tail = rest;
        }
        if tail.value == Some(Value::Nil) {
            let values = self.values(heads);
            return self.collection(ty, values);
        }
        let mut values = self.values(heads.into_iter().chain([tail]));
        let list = values.pop().unwrap_or(rust::Expr::UNIT).explicit();
        values.into_iter().rfold(list, |list, head| self.associated(ty, "cons", vec![head, list]).inferring(Vec::new()))
    }

    /// The same value with adts for tuples, or tuples for adts.
    pub(super) fn reshape(&mut self, operand: Operand, to: &Type) -> Operand {
        if !self.view.shapes_differ(&operand.ty, to) {
            return Operand { ty: to.clone(), ..operand };
        }
        if let (Type::List(from), Type::List(element)) = (&operand.ty.clone(), to) {
            let first = self.function.variables.len();
            let item = self.function.binding("item");
            let value =
                self.enclosed(|body| body.reshape(Operand::new(item.read(), Mode::Borrowed, from), element).expr);
            let own = first..self.function.variables.len();
            let closure =
                rust::Closure { params: vec![Pattern::Bind(item)], is_move: false, own, result: None, body: value };
            let items = operand.receiver().ask("iter").method(
                "map",
                vec![rust::Expr::Closure(Box::new(closure))],
                Effect::None,
            );
            return Operand::temp(self.associated(to, "from_iter", vec![items]).explicit(), to);
        }
        let whole = self.reusable(operand, "whole");
        let members = self.taken_apart(&whole).into_iter().zip(self.view.members(to));
        let members: Vec<Operand> = members.map(|(member, (_, ty))| self.reshape(member, &ty)).collect();
        let values = members.into_iter().map(|member| self.owned(member)).collect();
        Operand::temp(self.record(to, values), to)
    }
}
