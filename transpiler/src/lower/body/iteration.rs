//! The loops that become Rust's `for`: over a range of numbers, or along a list.

use super::invariant::Changes;
use super::loops::repeated;
use super::progress::{communicates, has_loop};
use super::ranges::{Range, is_integer};
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::plan::{as_local, as_whole_store, initial_value, is_applied, stepped_local};
use crate::lower::rust::{self, LoopHead, Pattern, Relation};

/// `for(...; local RELATION bound; local += step)`, where the body leaves `local` alone.
struct Count<'p> {
    local: LocalId,
    relation: Relation,
    bound: &'p Expr,
    step: i64,
}

impl<'p> Count<'p> {
    fn of(header: &'p For) -> Option<Self> {
        let local = stepped_local(header)?;
        let step = match &header.step.as_ref()?.kind {
            ExprKind::Step { op, .. } => {
                if *op == StepOp::Increment {
                    1
                } else {
                    -1
                }
            }
            ExprKind::Compound(op @ (BinaryOp::Add | BinaryOp::Subtract), _, by) => match by.value {
                Some(Value::Integer(by)) => {
                    if *op == BinaryOp::Add {
                        by
                    } else {
                        by.checked_neg()?
                    }
                }
                _ => return None,
            },
            _ => return None,
        };
        let ExprKind::Binary(op, left, bound) = &header.test.as_ref()?.kind else { return None };
        let is_counted = as_local(left) == Some(local) && is_integer(&left.ty);
        let is_changed = Node::Stmt(&header.body).writes(local) || Node::Expr(bound).writes(local);
        (is_counted && !is_changed).then_some(Self { local, relation: super::condition::relation(*op)?, bound, step })
    }
}

impl<'p> Body<'_, 'p> {
    /// What stays true of a counter that only rises and cannot wrap, in a loop that is no Rust `for`.
    pub(super) fn rising_floor(&self, header: &'p For) -> Option<(LocalId, Range)> {
        let count = Count::of(header).filter(|count| count.step == 1 && count.relation == Relation::Less)?;
        let whole = Range::of_type(&count.bound.ty);
        Some((count.local, Range { low: self.facts.range(count.local, whole).low, ..whole }))
    }

    /// Returns whether the loop counts by one to a fixed bound, and so has been lowered.
    pub(super) fn counted_loop(&mut self, header: &'p For) -> bool {
        let is_owned = self.convention().is_some_and(|convention| convention.plan.owning.contains(&header.target));
        let Some(count) = Count::of(header).filter(|_| is_owned) else { return false };
        let changes = Changes::of(self, &repeated(header));
        let start = initial_value(header, count.local);
        // What is known of the bound must outlast the loop's first clause.
        let prepares = start.map_or(header.init.is_some(), |start| !self.effects(start).writes.is_empty());
        let whole = Range::of_type(&count.bound.ty);
        let bound = if prepares && count.bound.value.is_none() { whole } else { self.range(count.bound) };
        let is_finite = match (count.step, count.relation) {
            (1, Relation::Less) => true,
            (1, Relation::LessEqual) => bound.high < whole.high,
            (-1, Relation::GreaterEqual) => bound.low > whole.low && !self.effects(count.bound).may_fault,
            (-1, Relation::Greater) => count.bound.value.is_some() && bound.high < whole.high,
            _ => false,
        };
        if !is_finite
            || !changes.leave_alone(self, count.bound)
            || (count.step < 0 && prepares && count.bound.value.is_none())
        {
            return false;
        }
        if start.is_none() {
            header.init.iter().for_each(|init| self.effect(init));
        }
        let first = match start {
            Some(_) if prepares => whole,
            Some(start) => self.range(start),
            None => self.facts.range(count.local, whole),
        };
        let (source, range) = match count.relation {
            Relation::Less => {
                (self.rising(&count, start, &header.body), Range { low: first.low, high: bound.high - 1 })
            }
            Relation::LessEqual => {
                (self.rising(&count, start, &header.body), Range { low: first.low, high: bound.high })
            }
            _ => (
                self.falling(&count, start),
                Range { low: bound.low + i128::from(count.relation == Relation::Greater), high: first.high },
            ),
        };
        let outer = self.locals[&count.local].clone();
        let counter = self.declare(count.local, Mode::Place);
        self.iterate(header, Pattern::Bind(counter), source, |body| body.facts.learn(count.local, range));
        self.locals.insert(count.local, outer);
        true
    }

    fn rising(&mut self, count: &Count<'p>, start: Option<&'p Expr>, body: &Stmt) -> rust::Expr {
        let is_start_changed = start.and_then(as_local).is_some_and(|local| Node::Stmt(body).writes(local));
        let (start, end) = match start {
            Some(start) => self.pair(start, count.bound),
            None => (self.locals[&count.local].clone(), self.operand(count.bound)),
        };
        // `for i in n..end { n += 1 }` would look like a mistake.
        let start = if is_start_changed { self.spill(start, "start") } else { start };
        self.owned(start).range(self.owned(end), count.relation == Relation::LessEqual).explicit()
    }

    fn falling(&mut self, count: &Count<'p>, start: Option<&'p Expr>) -> rust::Expr {
        let above = start.and_then(|start| match &start.kind {
            ExprKind::Binary(BinaryOp::Subtract, left, right) if right.value == Some(Value::Integer(1)) => {
                Some(&**left).filter(|left| self.range(left).low > Range::of_type(&left.ty).low)
            }
            _ => None,
        });
        let high = match above.or(start) {
            Some(high) => self.operand(high),
            None => self.locals[&count.local].clone(),
        };
        let low = match count.bound.value {
            Some(Value::Integer(bound)) if count.relation == Relation::Greater => {
                self.folded(&Value::Integer(bound + 1), &count.bound.ty)
            }
            _ => self.value(count.bound),
        };
        let high = if count.bound.value.is_none() && high.expr.effect() >= rust::Effect::Acts {
            self.spill(high, "start")
        } else {
            high
        };
        low.range(self.owned(high), above.is_none()).ask("rev")
    }

    /// Returns whether the loop only visits the heads of a list, and so has been lowered.
    pub(super) fn list_walk(&mut self, header: &'p For) -> bool {
        let walks = self.convention().is_some_and(|convention| convention.plan.walks.contains(&header.target));
        let Some(list) = stepped_local(header).filter(|_| walks) else { return false };
        let Type::List(element) = &self.declared(list).ty else { return false };
        let mut source = match initial_value(header, list) {
            Some(start) => {
                let operand = self.operand(start);
                let is_changed =
                    self.effects(start).mentions.iter().any(|&local| Node::Stmt(&header.body).writes(local));
                if is_changed { Operand::temp(self.owned(operand), &start.ty) } else { operand }
            }
            None => {
                header.init.iter().for_each(|init| self.effect(init));
                self.locals[&list].clone()
            }
        };
        source.expr = source.expr.explicit();
        let is_copy = self.view.is_copy(element);
        let mode = if is_copy { Mode::Place } else { Mode::Borrowed };
        let head = match self.named_head(&header.body, list) {
            Some(named) => {
                self.prebound.insert(named);
                self.declare(named, mode)
            }
            None => self.function.binding(&singular(&crate::lower::casing::snake(&self.declared(list).name.text))),
        };
        self.heads.insert(list, Operand::new(head.read(), mode, element));
        let pattern = if is_copy { Pattern::Borrow(Box::new(Pattern::Bind(head))) } else { Pattern::Bind(head) };
        self.iterate(header, pattern, source.borrowed(), |_| {});
        self.heads.remove(&list);
        true
    }

    /// The `x` of a body that starts with `x := hd list` and leaves `x` alone.
    fn named_head(&self, body: &Stmt, list: LocalId) -> Option<LocalId> {
        let StmtKind::Block(block) = &body.kind else { return None };
        let StmtKind::Expr(first) = &block.stmts.first()?.kind else { return None };
        let (local, value) = as_whole_store(first)?;
        (block.locals.contains(&local) && self.writes(local) == 1 && is_applied(value, UnaryOp::Head, list))
            .then_some(local)
    }

    fn iterate(&mut self, header: &'p For, pattern: Pattern, source: rust::Expr, assume: impl FnOnce(&mut Self)) {
        // The source is evaluated after what is hoisted, and so must change nothing.
        if source.effect() < rust::Effect::Acts {
            let mut parts = repeated(header);
            parts.drain(..usize::from(header.test.is_some()));
            self.hoist_arrays(&parts);
        }
        self.forget_round(header);
        let label = self.target_label(header.target, "each");
        let is_long = has_loop(&header.body) || header.step.as_ref().is_some_and(|step| step.ty == Type::Big);
        let (stmts, ()) = self.apart(|body| {
            assume(body);
            if is_long && !communicates(Node::Stmt(&header.body)) {
                body.tick();
            }
            body.round(header.target, label, Some(None), &header.body);
        });
        self.emit_loop(label, LoopHead::For(pattern, source), stmts);
    }
}

/// A name for one element of the list called `name`.
fn singular(name: &str) -> String {
    match name.strip_suffix('s').or(name.strip_suffix('v').filter(|stem| *stem == "arg")) {
        Some(stem) if stem.len() > 2 && !stem.ends_with(['s', '_']) => crate::lower::casing::snake(stem),
        _ => "item".to_owned(),
    }
}
