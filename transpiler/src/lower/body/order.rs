//! Keeps operands in order when a later one needs statements of its own.

use super::place::same_place;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk::{self, Node};
use crate::lower::casing::snake;
use crate::lower::plan::as_local;
use crate::lower::rust;

/// What evaluating an expression touches.
#[derive(Default)]
pub struct Effects {
    /// It calls something or communicates.
    pub acts: bool,
    pub changes_shared: bool,
    pub reads_shared: bool,
    pub may_fault: bool,
    pub mentions: Vec<LocalId>,
    pub writes: Vec<LocalId>,
}

impl Effects {
    /// Whether it matters that `self` is evaluated before `later`.
    fn precedes(&self, later: &Effects, is_guarded: bool) -> bool {
        let is_seen = later.acts || later.changes_shared || (is_guarded && !later.writes.is_empty());
        ((self.acts || self.may_fault) && is_seen)
            || (self.acts && later.may_fault)
            || (self.changes_shared && later.reads_shared)
            || (self.reads_shared && later.changes_shared)
            || later.writes.iter().any(|local| self.mentions.contains(local))
    }

    fn absorb(&mut self, other: Effects) {
        self.acts |= other.acts;
        self.changes_shared |= other.changes_shared;
        self.reads_shared |= other.reads_shared;
        self.may_fault |= other.may_fault;
        self.writes.extend(other.writes);
    }
}

/// Operands that are evaluated from left to right.
#[derive(Default)]
pub struct Sequence<'p> {
    items: Vec<Item<'p>>,
}

struct Item<'p> {
    source: &'p Expr,
    operand: Operand,
    settled: bool,
}

impl Sequence<'_> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn get(&self, index: usize) -> &Operand {
        &self.items[index].operand
    }

    pub fn finish(self) -> Vec<Operand> {
        self.items.into_iter().map(|item| item.operand).collect()
    }
}

impl<'p> Body<'_, 'p> {
    pub(super) fn effects(&self, expr: &Expr) -> Effects {
        let mut effects = Effects::default();
        if expr.value.is_none() {
            Node::Expr(expr).each_expr(&mut |expr| self.add_own_effects(expr, &mut effects));
        }
        effects.writes.retain(|local| !self.deferred.contains(local));
        effects
    }

    fn add_own_effects(&self, expr: &Expr, effects: &mut Effects) {
        Node::Expr(expr).own_writes(&mut |local| {
            effects.writes.push(local);
            effects.mentions.push(local);
        });
        walk::own_places(expr, &mut |place| effects.changes_shared |= walk::root_local(place).is_none());
        let (mut reads, mut faults) = (false, false);
        match &expr.kind {
            ExprKind::Local(local) => effects.mentions.push(*local),
            ExprKind::Global(global) => reads = self.conventions().mutable_globals[global.0],
            ExprKind::Index(of, _) | ExprKind::Slice { of, .. } => (reads, faults) = (of.ty != Type::String, true),
            ExprKind::Field(base, _) if matches!(base.ty, Type::Ref(_)) => (reads, faults) = (true, true),
            ExprKind::Data(..) | ExprKind::Unary(UnaryOp::Deref, _) => (reads, faults) = (true, true),
            ExprKind::Cast(of) => reads = matches!(of.ty, Type::Array(_)),
            ExprKind::Unary(UnaryOp::Head | UnaryOp::Tail | UnaryOp::TagOf, _) => faults = true,
            ExprKind::Array { len, .. } => faults = len.value.is_none(),
            ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder, _, by)
            | ExprKind::Compound(BinaryOp::Divide | BinaryOp::Remainder, _, by) => {
                faults = by.value.as_ref().is_none_or(|value| *value == Value::Integer(0));
            }
            ExprKind::Call(call) => {
                (effects.acts, reads) = (true, true);
                effects.changes_shared |= !self.is_quiet(&call.callee);
            }
            ExprKind::Load(_) | ExprKind::Send(..) | ExprKind::Unary(UnaryOp::Receive | UnaryOp::ReceiveAny, _) => {
                (effects.acts, effects.changes_shared) = (true, true);
            }
            _ => {}
        }
        effects.reads_shared |= reads;
        effects.may_fault |= faults;
    }

    pub(super) fn operands(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) -> Vec<Operand> {
        let mut sequence = Sequence::default();
        exprs.into_iter().for_each(|expr| self.push(&mut sequence, expr));
        sequence.finish()
    }

    pub(super) fn pair(&mut self, left: &'p Expr, right: &'p Expr) -> (Operand, Operand) {
        let mut both = self.operands([left, right]);
        let right = both.swap_remove(1);
        (both.swap_remove(0), right)
    }

    pub(super) fn push(&mut self, sequence: &mut Sequence<'p>, expr: &'p Expr) {
        self.push_with(sequence, expr, |body| body.operand(expr));
    }

    pub(super) fn push_with(
        &mut self,
        sequence: &mut Sequence<'p>,
        source: &'p Expr,
        lower: impl FnOnce(&mut Self) -> Operand,
    ) {
        let mark = self.out.len();
        let operand = lower(self);
        if !sequence.items.is_empty() && (self.out.len() > mark || stores_inside(&operand.expr)) {
            let own = self.out.split_off(mark);
            let count = sequence.items.len();
            if !(count == 1 && is_untouched(sequence.items[0].source, source)) {
                self.settle_before(sequence, count, self.effects(source));
            }
            self.out.extend(own);
        }
        sequence.items.push(Item { source, operand, settled: false });
    }

    /// Evaluates one operand now, after those before it that must come first.
    pub(super) fn settle(&mut self, sequence: &mut Sequence<'p>, index: usize) {
        let item = &sequence.items[index];
        if !item.settled && !item.operand.is_simple() {
            self.settle_before(sequence, index, self.effects(item.source));
            self.settle_item(&mut sequence.items[index]);
        }
    }

    fn settle_before(&mut self, sequence: &mut Sequence<'p>, end: usize, mut later: Effects) {
        let is_guarded = self.is_guarded();
        let mut due = Vec::new();
        for (index, item) in sequence.items[..end].iter().enumerate().rev() {
            let is_temporary =
                matches!(item.operand.expr, rust::Expr::Local(local, _) if self.function.variables[local.0].invented);
            if item.settled || item.source.value.is_some() || (is_temporary && item.operand.mode == Mode::Place) {
                continue;
            }
            let effects = self.effects(item.source);
            if effects.precedes(&later, is_guarded) || stores_inside(&item.operand.expr) {
                later.absorb(effects);
                due.push(index);
            }
        }
        due.into_iter().rev().for_each(|index| self.settle_item(&mut sequence.items[index]));
    }

    fn settle_item(&mut self, item: &mut Item<'p>) {
        item.operand = self.spill(item.operand.clone(), &self.name_for(item.source));
        item.settled = true;
    }

    /// A name for a variable that holds the value of `expr`.
    pub(super) fn name_for(&self, expr: &Expr) -> String {
        let module = self.view.module;
        match &expr.kind {
            ExprKind::Local(local) => snake(&self.declared(*local).name.text),
            ExprKind::Global(global) => snake(&module.globals[global.0].name.text),
            ExprKind::Step { place: inner, .. } | ExprKind::Compound(_, inner, _) | ExprKind::Cast(inner) => {
                self.name_for(inner)
            }
            ExprKind::Field(base, at) => match crate::link::walk::adt_of(&base.ty) {
                Some(adt) => self.view.adt_names(adt.id).fields[at].clone(),
                None => "member".to_owned(),
            },
            ExprKind::Index(..) => "element".to_owned(),
            ExprKind::Call(_) => "result".to_owned(),
            ExprKind::Unary(UnaryOp::Receive, _) => "received".to_owned(),
            ExprKind::Unary(UnaryOp::Head, _) => "head".to_owned(),
            ExprKind::Unary(UnaryOp::Len, _) => "length".to_owned(),
            _ => "value".to_owned(),
        }
    }
}

/// Whether the right side of some `&&` or `||` in it has statements.
fn stores_inside(expr: &rust::Expr) -> bool {
    let mut found = false;
    expr.each(&mut |expr| found |= matches!(expr, rust::Expr::Block(..)));
    found
}

/// Whether `earlier` can be evaluated after `later` unnoticed, as `b.data` can in `b.data[b.next++]`.
pub fn is_untouched(earlier: &Expr, later: &Expr) -> bool {
    let ExprKind::Step { place, .. } = &later.kind else { return false };
    match (&earlier.kind, &place.kind) {
        (ExprKind::Global(a), ExprKind::Global(b)) => a != b,
        (ExprKind::Global(_), ExprKind::Field(base, _)) => as_local(base).is_some(),
        (ExprKind::Field(a, here), ExprKind::Field(b, there)) => {
            here != there && as_local(a).is_some() && same_place(a, b)
        }
        _ => false,
    }
}
