//! Operators on numbers, and `+` on strings.

use super::order::Sequence;
use super::ranges::{Range, is_integer};
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::rust::{self, Effect, Symbol};

/// A string expression with more parts than this is built in statements, so that it nests no deeper.
const LONGEST_CHAIN: usize = 64;

/// How an operator is written for the values at hand.
pub enum Spelling {
    Operator(rust::BinaryOp),
    Wrapping(&'static str),
    /// A method of the runtime's `Arith`.
    Checked(&'static str),
}

pub fn spelling(op: BinaryOp, ty: &Type, left: Range, right: Range) -> Spelling {
    use Spelling::*;
    let whole = Range::of_type(ty);
    let exact = !is_integer(ty);
    let fits = exact || left.apply(op, right).is_some_and(|result| result.within(whole));
    let divides = exact || !(right.contains(0) || (right.contains(-1) && left.contains(whole.low)));
    let bits = (whole.high - whole.low + 1).trailing_zeros();
    let shifts = right.low >= 0 && right.high < i128::from(bits);
    let by_zero = !exact && [left, right].contains(&Range::exactly(0));
    match op {
        BinaryOp::Add if fits => Operator(rust::BinaryOp::Add),
        BinaryOp::Add => Wrapping("wrapping_add"),
        BinaryOp::Subtract if fits => Operator(rust::BinaryOp::Subtract),
        BinaryOp::Subtract => Wrapping("wrapping_sub"),
        BinaryOp::Multiply if fits && !by_zero => Operator(rust::BinaryOp::Multiply),
        BinaryOp::Multiply => Wrapping("wrapping_mul"),
        BinaryOp::Divide if divides => Operator(rust::BinaryOp::Divide),
        BinaryOp::Divide => Checked("divide"),
        BinaryOp::Remainder if divides => Operator(rust::BinaryOp::Remainder),
        BinaryOp::Remainder => Checked("remainder"),
        BinaryOp::ShiftLeft if shifts => Operator(rust::BinaryOp::ShiftLeft),
        BinaryOp::ShiftLeft => Checked("shift_left"),
        BinaryOp::ShiftRight if shifts => Operator(rust::BinaryOp::ShiftRight),
        BinaryOp::ShiftRight => Checked("shift_right"),
        BinaryOp::BitAnd => Operator(rust::BinaryOp::BitAnd),
        BinaryOp::BitOr => Operator(rust::BinaryOp::BitOr),
        BinaryOp::BitXor => Operator(rust::BinaryOp::BitXor),
        _ => Checked("power"),
    }
}

impl Spelling {
    pub fn apply(self, left: rust::Expr, right: rust::Expr) -> rust::Expr {
        use rust::BinaryOp::*;
        match self {
            Spelling::Operator(op) => match (op, left.as_integer(), right.as_integer()) {
                (ShiftLeft, Some(1), _) => left.binary(op, right),
                (Add | Subtract | BitOr | BitXor | ShiftLeft | ShiftRight, _, Some(0))
                | (Multiply | Divide, _, Some(1))
                | (BitAnd, _, Some(-1)) => left,
                (Add | BitOr | BitXor, Some(0), _) | (Multiply, Some(1), _) | (BitAnd, Some(-1), _) => right,
                (Multiply, _, Some(-1)) => left.unary(rust::UnaryOp::Negate),
                (Multiply, Some(-1), _) => right.unary(rust::UnaryOp::Negate),
                _ => left.binary(op, right),
            },
            Spelling::Wrapping(name)
                if name != "wrapping_sub"
                    && !left.has_evident_type()
                    && right.has_evident_type()
                    && left.effect() == Effect::None =>
            {
                right.method(name, vec![left], Effect::None)
            }
            Spelling::Wrapping(name) => left.method(name, vec![right], Effect::None),
            Spelling::Checked(name) => {
                let effect = if name.starts_with("shift") { Effect::None } else { Effect::Faults };
                left.trait_method(Some(Symbol::runtime("Arith")), name, vec![right], effect)
            }
        }
    }
}

impl<'p> Body<'_, 'p> {
    /// Both sides of an operator. A global on the left is read after a call on the right, as on Dis.
    pub(super) fn sides(&mut self, left: &'p Expr, right: &'p Expr) -> (Operand, Operand) {
        let is_variable = matches!(left.kind, ExprKind::Global(id) if self.conventions().mutable_globals[id.0]);
        if is_variable && self.may_change_global(right, left) {
            let name = self.name_for(right);
            let right = self.operand(right);
            let right = self.reusable(right, &name);
            return (self.operand(left), right);
        }
        self.pair(left, right)
    }

    fn may_change_global(&self, expr: &Expr, global: &Expr) -> bool {
        let ExprKind::Global(id) = global.kind else { return false };
        let effects = self.effects(expr);
        let stores = crate::link::walk::Node::Expr(expr).any(|node| {
            let mut found = false;
            if let crate::link::walk::Node::Expr(expr) = node {
                crate::link::walk::own_places(expr, &mut |place| {
                    found |= matches!(place.kind, ExprKind::Global(other) if other == id)
                });
            }
            found
        });
        effects.acts && effects.changes_shared && !stores
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: &'p Expr, right: &'p Expr) -> rust::Expr {
        if left.ty == Type::String {
            return self.concatenate(left, right);
        }
        let (a, b) = self.sides(left, right);
        let spelling = spelling(op, &left.ty, self.range(left), self.range(right));
        let (a, b) = (self.owned(a), self.owned(b));
        let is_fixed = matches!(left.ty, Type::Fixed(_));
        if is_fixed && op == BinaryOp::Divide {
            return a.trait_method(Some(Symbol::new(rust::Home::Std("ops"), "Div")), "div", vec![b], Effect::Faults);
        }
        spelling.apply(a, b)
    }

    pub(super) fn negate(&mut self, operand: Operand, source: &Expr) -> rust::Expr {
        let whole = Range::of_type(&source.ty);
        let wraps = source.ty == Type::Byte || (is_integer(&source.ty) && self.range(source).contains(whole.low));
        let value = self.owned(operand);
        if wraps { value.ask("wrapping_neg") } else { value.unary(rust::UnaryOp::Negate) }
    }

    fn concatenate(&mut self, mut left: &'p Expr, right: &'p Expr) -> rust::Expr {
        let mut parts = vec![right];
        while let (ExprKind::Binary(BinaryOp::Add, first, second), None) = (&left.kind, &left.value) {
            parts.push(second);
            left = first;
        }
        parts.reverse();
        let mut sequence = Sequence::default();
        let mut operands = if parts.len() == 1 {
            <[Operand; 2]>::from(self.sides(left, right)).to_vec()
        } else if self.may_change_global(parts[0], left) {
            self.push_with(&mut sequence, parts[0], |body| {
                let (first, second) = body.sides(left, parts[0]);
                Operand::temp(body.owned(first).binary(rust::BinaryOp::Add, second.text()), &Type::String)
            });
            parts[1..].iter().for_each(|part| self.push(&mut sequence, part));
            sequence.finish()
        } else {
            self.operands([left].into_iter().chain(parts))
        };
        let first = operands.remove(0);
        let mut text = if first.mode == Mode::Borrowed { first.expr } else { self.owned(first) };
        for (index, part) in operands.into_iter().enumerate() {
            if index % LONGEST_CHAIN == LONGEST_CHAIN - 1 {
                let start = self.spill(Operand::temp(text, &Type::String), "text");
                text = self.owned(start);
            }
            text = text.binary(rust::BinaryOp::Add, part.text());
        }
        text
    }
}
