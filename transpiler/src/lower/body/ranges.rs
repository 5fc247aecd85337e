//! What is plainly known of an integer's value, so that a plain operator can stand for a wrapping one.

use std::collections::HashMap;

use super::Body;
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::plan::{as_local, as_whole_store};
use crate::lower::truths::is_condition;

/// How many of the latest facts are looked at, and how deep into an expression.
const MEMORY: usize = 64;
const DEPTH: usize = 12;

/// The runtime makes nothing longer, so that two lengths can be added.
const LENGTHS: Range = Range::new(0, (1 << 30) - 1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub fn exactly(value: i128) -> Self {
        Self::new(value, value)
    }

    pub fn of_type(ty: &Type) -> Self {
        match ty {
            Type::Byte => Self::new(0, 255),
            Type::Big => Self::new(i64::MIN.into(), i64::MAX.into()),
            _ => Self::new(i32::MIN.into(), i32::MAX.into()),
        }
    }

    pub fn contains(self, value: i128) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn within(self, outer: Range) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    /// The range of `self op right` before it wraps, where that is easy to say.
    pub fn apply(self, op: BinaryOp, right: Range) -> Option<Range> {
        let corners = |f: fn(i128, i128) -> i128, right: Range| {
            let all =
                [f(self.low, right.low), f(self.low, right.high), f(self.high, right.low), f(self.high, right.high)];
            Some(Range::new(all.into_iter().min()?, all.into_iter().max()?))
        };
        let is_count = right.within(Range::new(0, 31));
        let mask = |high: i128| (high as u128 + 1).next_power_of_two() as i128 - 1;
        match op {
            BinaryOp::Add => corners(|a, b| a + b, right),
            BinaryOp::Subtract => corners(|a, b| a - b, right),
            BinaryOp::Multiply => corners(|a, b| a * b, right),
            BinaryOp::Divide if !right.contains(0) => corners(|a, b| a / b, right),
            BinaryOp::Remainder => {
                let most = (right.low.abs().max(right.high.abs()) - 1).max(0);
                Some(Range::new(self.low.clamp(-most, 0), self.high.clamp(0, most)))
            }
            BinaryOp::ShiftLeft if is_count => corners(|a, b| a << b, right),
            BinaryOp::ShiftRight if is_count => corners(|a, b| a >> b, right),
            BinaryOp::BitAnd => [self, right]
                .into_iter()
                .filter(|side| side.low >= 0)
                .map(|side| side.high)
                .min()
                .map(|high| Range::new(0, high)),
            BinaryOp::BitOr | BinaryOp::BitXor if self.low >= 0 && right.low >= 0 => {
                Some(Range::new(0, mask(self.high.max(right.high))))
            }
            _ => None,
        }
    }
}

/// What holds of variables at the point that the lowering has reached.
#[derive(Default)]
pub struct Facts {
    known: Vec<(LocalId, usize, Range)>,
    /// A fact holds until its variable's version changes.
    versions: HashMap<LocalId, usize>,
    latest: usize,
}

impl Facts {
    pub fn count(&self) -> usize {
        self.known.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.known.truncate(count);
    }

    fn version(&self, local: LocalId) -> usize {
        self.versions.get(&local).copied().unwrap_or_default()
    }

    pub fn learn(&mut self, local: LocalId, range: Range) {
        self.known.push((local, self.version(local), range));
    }

    pub fn forget(&mut self, local: LocalId) {
        self.latest += 1;
        self.versions.insert(local, self.latest);
    }

    pub fn forget_writes(&mut self, node: Node<'_>) {
        node.each_write(&mut |local| self.forget(local));
    }

    /// The versions of the variables that `expr` changes.
    pub fn versions_of(&self, expr: Option<&Expr>) -> Vec<(LocalId, usize)> {
        let mut versions = Vec::new();
        expr.into_iter()
            .for_each(|expr| Node::Expr(expr).each_write(&mut |local| versions.push((local, self.version(local)))));
        versions
    }

    pub fn restore(&mut self, versions: Vec<(LocalId, usize)>) {
        self.versions.extend(versions);
    }

    pub fn range(&self, local: LocalId, whole: Range) -> Range {
        let version = self.version(local);
        let facts = self.known.iter().rev().take(MEMORY).filter(|fact| (fact.0, fact.1) == (local, version));
        let range = facts.fold(whole, |range, fact| Range::new(range.low.max(fact.2.low), range.high.min(fact.2.high)));
        // Facts that contradict each other hold in code that never runs, which rustc still checks.
        if range.low <= range.high { range } else { whole }
    }
}

pub fn is_integer(ty: &Type) -> bool {
    matches!(ty, Type::Byte | Type::Int | Type::Big)
}

impl Body<'_, '_> {
    pub(super) fn range(&self, expr: &Expr) -> Range {
        self.range_within(expr, DEPTH)
    }

    fn range_within(&self, expr: &Expr, depth: usize) -> Range {
        let whole = Range::of_type(&expr.ty);
        let inner = |expr| self.range_within(expr, depth - 1);
        let range = match (&expr.value, &expr.kind) {
            (Some(Value::Integer(value)), _) => Some(Range::exactly((*value).into())),
            _ if depth == 0 => None,
            _ if is_condition(expr) => Some(Range::new(0, 1)),
            (_, ExprKind::Local(local)) => Some(self.facts.range(*local, whole)),
            (_, ExprKind::Unary(UnaryOp::Len | UnaryOp::TagOf, _)) => Some(LENGTHS),
            (_, ExprKind::Unary(UnaryOp::Negate, operand)) => {
                Range::exactly(0).apply(BinaryOp::Subtract, inner(operand))
            }
            (_, ExprKind::Cast(operand)) if is_integer(&operand.ty) => Some(inner(operand)),
            (_, ExprKind::Binary(op, left, right)) if is_integer(&expr.ty) => {
                let is_long_shift = expr.ty == Type::Byte && !inner(right).within(Range::new(0, 7));
                inner(left)
                    .apply(*op, inner(right))
                    .filter(|_| !(is_long_shift && matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight)))
            }
            _ => None,
        };
        range.filter(|range| range.within(whole)).unwrap_or(whole)
    }

    /// Learns what follows from `test` having come out as `outcome`.
    pub(super) fn assume(&mut self, test: &Expr, outcome: bool) {
        let mut written = Vec::new();
        Node::Expr(test).each_write(&mut |local| written.push(local));
        if written.len() <= MEMORY {
            self.assume_part(test, outcome, &written);
        }
    }

    /// Learns that the variables that `expr` has used as indexes are no greater than a length.
    pub(super) fn assume_evaluated(&mut self, expr: &Expr) {
        let written = self.effects(expr).writes;
        if written.len() <= MEMORY {
            self.assume_indexes(expr, &written);
        }
    }

    fn assume_indexes(&mut self, expr: &Expr, written: &[LocalId]) {
        match &expr.kind {
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, left, _) => return self.assume_indexes(left, written),
            ExprKind::Array { .. } => return,
            ExprKind::Index(_, index) => {
                let variable =
                    if let ExprKind::Step { place, prefix: false, .. } = &index.kind { place } else { index };
                as_local(variable)
                    .filter(|local| !written.contains(local))
                    .into_iter()
                    .for_each(|local| self.facts.learn(local, LENGTHS));
            }
            _ => {}
        }
        crate::link::walk::expr_children(expr, &mut |part| self.assume_indexes(part, written));
    }

    fn assume_part(&mut self, test: &Expr, outcome: bool, written: &[LocalId]) {
        if !matches!(test.kind, ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..)) {
            self.assume_indexes(test, written);
        }
        match &test.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => self.assume_part(operand, !outcome, written),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) if (*op == BinaryOp::And) == outcome => {
                self.assume_part(left, outcome, written);
                self.assume_part(right, outcome, written);
            }
            ExprKind::Binary(op, left, right) if is_integer(&left.ty) => {
                let Some(relation) = super::condition::relation(*op) else { return };
                let relation = if outcome { relation } else { relation.negated() };
                self.assume_relation(left, relation, right, written);
                self.assume_relation(right, relation.mirrored(), left, written);
            }
            _ => {}
        }
    }

    fn assume_relation(
        &mut self,
        subject: &Expr,
        relation: crate::lower::rust::Relation,
        other: &Expr,
        written: &[LocalId],
    ) {
        use crate::lower::rust::Relation::*;
        let stores = |local| written.iter().filter(|&&other| other == local).count();
        let plain = as_local(subject).filter(|&local| stores(local) == 0);
        let Some(local) = plain.or(as_whole_store(subject).map(|(local, _)| local).filter(|&local| stores(local) == 1))
        else {
            return;
        };
        // What is known now of a variable that the test changes may not be what was compared.
        if Node::Expr(other)
            .any(|node| matches!(node, Node::Expr(expr) if as_local(expr).is_some_and(|local| stores(local) > 0)))
        {
            return;
        }
        let (whole, bound) = (Range::of_type(&subject.ty), self.range(other));
        let range = match relation {
            Less => Range::new(whole.low, bound.high - 1),
            LessEqual => Range::new(whole.low, bound.high),
            Greater => Range::new(bound.low + 1, whole.high),
            GreaterEqual => Range::new(bound.low, whole.high),
            Equal => bound,
            NotEqual => return,
        };
        if range != whole {
            self.facts.learn(local, range);
        }
    }
}
