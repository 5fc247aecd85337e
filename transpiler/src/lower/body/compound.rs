//! Compound assignment, `++` and `--`.

use super::arithmetic::{Spelling, spelling};
use super::assignment::Source;
use super::place::Target;
use super::ranges::{Range, is_integer};
use super::{Body, Operand};
use crate::check::typed::*;
use crate::link::walk::{self, Node};
use crate::lower::plan::as_local;
use crate::lower::rust::{self, Access, Effect};
use crate::lower::types::primitive;

pub fn step_operator(op: StepOp) -> BinaryOp {
    if op == StepOp::Increment { BinaryOp::Add } else { BinaryOp::Subtract }
}

/// Which value of the place the expression has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Nothing,
    Old,
    New,
}

impl<'p> Body<'_, 'p> {
    /// Without `right`, the operand is one.
    pub(super) fn compound(
        &mut self,
        op: BinaryOp,
        source: &'p Expr,
        right: Option<&'p Expr>,
        keep: Keep,
    ) -> Option<Operand> {
        let ty = &source.ty;
        let is_character = super::condition::is_character(source);
        let repeated = keep != Keep::Nothing || is_character || matches!(ty, Type::Fixed(_));
        let mut left_range = self.range(source);
        if right.is_some_and(|right| walk::root_local(source).is_some_and(|local| Node::Expr(right).writes(local))) {
            left_range = Range::of_type(ty);
        }
        let right_range = right.map_or(Range::exactly(1), |right| match self.effects(right).writes.is_empty() {
            true => self.range(right),
            false => Range::of_type(&right.ty),
        });
        let (place, value) = self.place_and_value(source, right.map(Source::Expr), repeated, false);
        let value = value.unwrap_or_else(|| Operand::temp(self.one(ty), ty));
        let spelling = spelling(op, ty, left_range, right_range);
        let is_variable = matches!(source.kind, ExprKind::Global(_))
            || matches!(&source.kind, ExprKind::Field(base, _) if as_local(base).is_some());
        let reads_back = is_variable && keep == Keep::New && right.is_none() && is_integer(ty);
        if !repeated || reads_back || (as_local(source).is_some() && keep != Keep::Old) {
            self.modify(&place, |body, target| body.apply(target, op, spelling, value, ty));
            return (keep == Keep::New).then(|| self.read(&place));
        }
        let mut current = self.read(&place);
        if keep == Keep::Old {
            let name = self.name_for(source);
            current = self.spill(
                current,
                &if as_local(source).is_some() { crate::lower::casing::snake(&format!("old_{name}")) } else { name },
            );
        }
        if as_local(source).is_some() {
            self.modify(&place, |body, target| body.apply(target, op, spelling, value, ty));
            return Some(current);
        }
        let changed = match ty {
            Type::String => self.owned(current.clone()).binary(rust::BinaryOp::Add, value.text()),
            _ => spelling.apply(self.owned(current.clone()), self.owned(value)),
        };
        let mut changed = Operand::temp(changed, ty);
        if keep == Keep::New || (keep == Keep::Nothing && !matches!(source.kind, ExprKind::Global(_))) {
            changed = self.spill(changed, &self.name_for(source));
        }
        let stored = self.owned(changed.clone());
        self.modify(&place, |_, target| match place.character.clone() {
            Some(index) => target.receiver().method("set_at", vec![index, stored], Effect::Acts),
            None => target.store(stored),
        });
        Some(if keep == Keep::Old { current } else { changed })
    }

    fn one(&mut self, ty: &Type) -> rust::Expr {
        match ty {
            _ if is_integer(ty) => rust::Expr::number(1, primitive(ty)),
            Type::Fixed(scale) => self.folded(&Value::Integer(scale.recip().round() as i64), ty),
            _ => self.folded(&Value::Real(1.0), ty),
        }
    }

    /// `target op= value`
    fn apply(&mut self, target: Target, op: BinaryOp, spelling: Spelling, value: Operand, ty: &Type) -> rust::Expr {
        let Target::Plain(place) = target else {
            let (name, value) =
                if *ty == Type::String { ("append", value.text()) } else { (method_name(op), self.owned(value)) };
            return target.receiver().method(name, vec![value], Effect::Acts);
        };
        let with_operator = |op, access, value| {
            rust::Expr::Assign(Some(op), Box::new(Target::accessed(place.clone(), access)), Box::new(value))
        };
        match spelling {
            _ if *ty == Type::String && value.expr == place => {
                with_operator(rust::BinaryOp::Add, Access::Mutate, value.expr.ask("clone"))
            }
            _ if *ty == Type::String => with_operator(rust::BinaryOp::Add, Access::Mutate, value.text()),
            Spelling::Operator(op) if matches!(ty, Type::Fixed(_)) => {
                with_operator(op, Access::Mutate, self.owned(value))
            }
            Spelling::Operator(op) => with_operator(op, Access::Write, self.owned(value)),
            method => Target::Plain(place.clone()).store(method.apply(place, self.owned(value))),
        }
    }
}

/// The method of a cell that does `op=`.
fn method_name(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "add",
        BinaryOp::Subtract => "subtract",
        BinaryOp::Multiply => "multiply",
        BinaryOp::Divide => "divide",
        BinaryOp::Remainder => "remainder",
        BinaryOp::ShiftLeft => "shift_left",
        BinaryOp::ShiftRight => "shift_right",
        BinaryOp::BitAnd => "and",
        BinaryOp::BitOr => "or",
        BinaryOp::BitXor => "xor",
        _ => "power",
    }
}
