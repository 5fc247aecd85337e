//! `=` and `:=`.

use super::compound::{Keep, step_operator};
use super::destructure::stores_into;
use super::order::Sequence;
use super::place::{Place, Target, same_place};
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk;
use crate::lower::plan::{as_local, as_whole_store};
use crate::lower::rust::{self, Effect};

/// The right side of an assignment.
pub enum Source<'p> {
    Expr(&'p Expr),
    Ready(Operand),
}

impl<'p> Body<'_, 'p> {
    /// An assignment whose value is not used.
    pub(super) fn assignment(&mut self, expr: &'p Expr) {
        match &expr.kind {
            ExprKind::Assign(pattern, value) => self.assign(pattern, value),
            ExprKind::Compound(op, place, value) => {
                self.compound(*op, place, Some(value), Keep::Nothing);
            }
            ExprKind::Step { op, place, .. } => {
                self.compound(step_operator(*op), place, None, Keep::Nothing);
            }
            _ => {}
        }
    }

    pub(super) fn assignment_value(&mut self, expr: &'p Expr) -> Operand {
        let kept = match &expr.kind {
            ExprKind::Step { prefix: false, place, .. }
                if as_local(place).is_some_and(|local| self.deferred.contains(&local)) =>
            {
                Some(self.operand(place))
            }
            ExprKind::Step { op, prefix, place } => {
                self.compound(step_operator(*op), place, None, if *prefix { Keep::New } else { Keep::Old })
            }
            ExprKind::Compound(op, place, value) => self.compound(*op, place, Some(value), Keep::New),
            ExprKind::Assign(pattern, value) => Some(match (as_whole_store(expr), &**pattern) {
                (Some((local, _)), _) => {
                    self.assign(pattern, value);
                    self.locals[&local].clone()
                }
                (_, Pattern::Place(place)) if self.can_read_back(place, value) => {
                    self.assign(pattern, value);
                    self.operand(place)
                }
                (_, Pattern::Place(place)) => self.store(place, Source::Expr(value), true),
                _ => {
                    let whole = self.operand(value);
                    let whole = self.spill(whole, &self.name_for(value));
                    self.assign_ready(pattern, whole.clone());
                    whole
                }
            }),
            _ => None,
        };
        kept.unwrap_or_else(|| Operand::temp(rust::Expr::UNIT, &expr.ty))
    }

    /// Whether reading `place` after the store is the plainest way to the value stored.
    fn can_read_back(&self, place: &Expr, value: &Expr) -> bool {
        let is_plain = match &place.kind {
            ExprKind::Global(_) => true,
            ExprKind::Field(base, _) => as_local(base).is_some_and(|local| !walk::Node::Expr(value).writes(local)),
            _ => false,
        };
        is_plain && value.value.is_none() && as_local(value).is_none()
    }

    pub(super) fn assign(&mut self, pattern: &'p Pattern, value: &'p Expr) {
        match (pattern, &value.kind) {
            (Pattern::Hole, _) => self.effect(value),
            (Pattern::Declare(local), _) if self.prebound.contains(local) => {}
            (Pattern::Declare(local), _) => self.set_local(*local, value),
            (Pattern::Place(place), _) if self.rewrites_in_place(place, value) => {}
            (Pattern::Place(place), _) => match as_local(place) {
                Some(local) => self.set_local(local, value),
                None => drop(self.store(place, Source::Expr(value), false)),
            },
            (Pattern::Tuple(patterns), ExprKind::Tuple(values)) => self.assign_pairs(pattern, patterns, values),
            (Pattern::Tuple(_), _) => {
                let mut whole = self.operand(value);
                if self.effects(value).mentions.iter().any(|&local| stores_into(pattern, local)) {
                    whole = Operand::temp(self.owned(whole), &value.ty);
                }
                self.assign_ready(pattern, whole);
            }
        }
    }

    pub(super) fn set_local(&mut self, local: LocalId, value: &'p Expr) {
        if self.is_cursor(local) {
            return self.point(local, value);
        }
        let operand = self.operand_for(value, self.local_is_bool(local));
        self.set_local_to(local, operand);
    }

    pub(super) fn set_local_to(&mut self, local: LocalId, value: Operand) {
        self.facts.forget(local);
        let place = self.locals[&local].expr.clone();
        if place != value.expr {
            self.emit(Target::Plain(place).store(self.owned(value)));
        }
    }

    /// `l = x :: l`, `l = tl l` and `s = s + t` change the value where it is.
    fn rewrites_in_place(&mut self, place: &'p Expr, value: &'p Expr) -> bool {
        let (name, operand) = match &value.kind {
            _ if as_local(place).is_some_and(|local| self.is_cursor(local)) => return false,
            ExprKind::Binary(BinaryOp::Add, left, right) if value.ty == Type::String && same_place(place, left) => {
                ("+", Some(&**right))
            }
            ExprKind::Binary(BinaryOp::Cons, head, tail) if same_place(place, tail) => ("push", Some(&**head)),
            ExprKind::Unary(UnaryOp::Tail, list) if as_local(place).is_some() && same_place(place, list) => {
                ("advance", None)
            }
            _ => return false,
        };
        let effects = operand.map(|operand| self.effects(operand)).unwrap_or_default();
        let is_variable = matches!(place.kind, ExprKind::Local(_) | ExprKind::Global(_));
        if !effects.writes.is_empty() || (effects.changes_shared && !is_variable) {
            return false;
        }
        if name == "+" {
            self.compound(BinaryOp::Add, place, operand, Keep::Nothing);
        } else {
            let (place, value) = self.place_and_value(place, operand.map(Source::Expr), false, false);
            let args = value.map(|value| self.owned(value)).into_iter().collect();
            self.modify(&place, |_, target| target.receiver().method(name, args, Effect::Acts));
        }
        true
    }

    /// Lowers a place and then the value for it. With `repeated`, the place can be evaluated again.
    pub(super) fn place_and_value(
        &mut self,
        place: &'p Expr,
        value: Option<Source<'p>>,
        repeated: bool,
        keep_value: bool,
    ) -> (Place, Option<Operand>) {
        let mut sequence = Sequence::default();
        let pending = self.push_place(&mut sequence, place);
        let in_closure = self.needs_update(&pending);
        for index in 0..pending.operands {
            let is_character = pending.is_character && index + 1 == pending.operands;
            if (repeated && sequence.get(index).expr.effect() >= Effect::Acts) || (is_character && in_closure) {
                self.settle(&mut sequence, index);
            }
        }
        let is_ready = |operand: &Operand| !in_closure || reads_only_numbers(&operand.expr);
        let value = match value {
            Some(Source::Expr(value)) => {
                let is_bool = self.is_bool(place);
                self.push_with(&mut sequence, value, |body| body.operand_for(value, is_bool));
                let operand = sequence.get(pending.operands);
                let reads_late = (repeated || pending.is_character)
                    && operand.expr.effect() >= Effect::Acts
                    && (repeated || !pending.is_local());
                if keep_value || reads_late || !is_ready(operand) {
                    self.settle(&mut sequence, pending.operands);
                }
                None
            }
            Some(Source::Ready(operand)) if is_ready(&operand) => Some(operand),
            Some(Source::Ready(operand)) => Some(self.reusable(operand, "value")),
            None => None,
        };
        let has_value = sequence.len() > pending.operands;
        let mut operands = sequence.finish();
        let mut value = if has_value { operands.pop() } else { value };
        // A variable cannot be copied while part of it is being changed.
        if in_closure
            && let Some(operand) = &value
            && operand.mode != Mode::Text
            && walk::root_local(place).is_some_and(|root| self.locals[&root].expr == operand.expr)
        {
            value = value.map(|operand| self.spill(operand, "value"));
        }
        (self.finish_place(pending, operands), value)
    }

    /// Stores into a place that is not a whole local. Returns the value, which can be used if `keep` is set.
    pub(super) fn store(&mut self, place: &'p Expr, source: Source<'p>, keep: bool) -> Operand {
        match &place.kind {
            ExprKind::Slice { of, start, .. } => return self.store_slice(of, start.as_deref(), source, keep),
            ExprKind::Unary(UnaryOp::Deref, reference) if !self.view.is_boxed(&place.ty) => {
                return self.store_referent(reference, source);
            }
            _ => {}
        }
        let appended = match &place.kind {
            ExprKind::Index(text, index) if text.ty == Type::String => match (&index.kind, &source) {
                (ExprKind::Unary(UnaryOp::Len, of), Source::Expr(value))
                    if same_place(text, of) && !self.disturbs(value, text) =>
                {
                    Some(&**text)
                }
                _ => None,
            },
            _ => None,
        };
        let (target, value) = self.place_and_value(appended.unwrap_or(place), Some(source), false, keep);
        let value = value.unwrap_or_else(|| Operand::temp(rust::Expr::UNIT, &place.ty));
        let stored = self.owned(value.clone());
        self.modify(&target, |_, whole| match (appended, target.character.clone()) {
            (Some(_), _) => whole.receiver().method("push", vec![stored], Effect::Acts),
            (_, Some(index)) => whole.receiver().method("set_at", vec![index, stored], Effect::Acts),
            _ => whole.store(stored),
        });
        value
    }

    /// Whether evaluating `value` can change `place`.
    fn disturbs(&self, value: &Expr, place: &Expr) -> bool {
        let (value, place) = (self.effects(value), self.effects(place));
        (value.changes_shared && place.reads_shared) || value.writes.iter().any(|local| place.mentions.contains(local))
    }

    fn with_source(&mut self, exprs: Vec<&'p Expr>, source: Source<'p>, keep: bool) -> (Vec<Operand>, Operand) {
        let mut sequence = Sequence::default();
        exprs.iter().for_each(|expr| self.push(&mut sequence, expr));
        match source {
            Source::Ready(value) => (sequence.finish(), value),
            Source::Expr(value) => {
                self.push(&mut sequence, value);
                if keep {
                    self.settle(&mut sequence, exprs.len());
                }
                let mut operands = sequence.finish();
                let value = operands.remove(exprs.len());
                (operands, value)
            }
        }
    }

    /// `a[i:] = b`, whose value is the whole of `a`.
    fn store_slice(&mut self, array: &'p Expr, start: Option<&'p Expr>, source: Source<'p>, keep: bool) -> Operand {
        let (mut operands, value) = self.with_source([array].into_iter().chain(start).collect(), source, false);
        let target = operands.remove(0);
        let target = if keep { self.reusable(target, "array") } else { target };
        let start = operands.pop().map_or(rust::Expr::int(0), |start| self.owned(start));
        let is_counted = matches!(&array.ty, Type::Array(element) if !self.view.is_copy(element));
        let moves = std::mem::take(&mut self.is_last_copy) && is_counted && value.mode == Mode::Place;
        self.emit(target.clone().receiver().method(
            if moves { "move_from" } else { "copy_from" },
            vec![start, value.borrowed()],
            Effect::Acts,
        ));
        target
    }

    /// `*r = value`
    fn store_referent(&mut self, reference: &'p Expr, source: Source<'p>) -> Operand {
        let (mut operands, value) = self.with_source(vec![reference], source, true);
        let (value, reference) = (self.reusable(value, "value"), self.reusable(operands.remove(0), "target"));
        let target = self.referent(reference);
        for (cell, member) in self.taken_apart(&target).into_iter().zip(self.taken_apart(&value)) {
            let member = self.owned(member);
            self.emit(Target::Cell(cell.expr).store(member));
        }
        value
    }
}

/// Whether the two are `b[i:] = a; a = b;`, which is how an array grows.
pub fn replaces_source(copy: &Expr, next: &Stmt) -> bool {
    let (ExprKind::Assign(pattern, source), StmtKind::Expr(next)) = (&copy.kind, &next.kind) else { return false };
    let (Pattern::Place(Expr { kind: ExprKind::Slice { of: target, .. }, .. }), Some((replaced, value))) =
        (&**pattern, as_whole_store(next))
    else {
        return false;
    };
    as_local(source) == Some(replaced)
        && as_local(target).is_some_and(|target| target != replaced && as_local(value) == Some(target))
}

/// Whether an expression is arithmetic on variables, which cannot look into any cell.
fn reads_only_numbers(expr: &rust::Expr) -> bool {
    let mut plain = true;
    expr.each(&mut |part| {
        plain &= match part {
            rust::Expr::Call(call) => match &call.callee {
                rust::Callee::Method { name, .. } => name.starts_with("wrapping_"),
                rust::Callee::Path(_) => call.args.is_empty() && call.effect == Effect::None,
            },
            rust::Expr::Field(..) | rust::Expr::Block(..) | rust::Expr::Struct { .. } | rust::Expr::Tuple(_) => false,
            _ => true,
        }
    });
    plain
}
