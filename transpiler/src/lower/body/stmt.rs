//! Statements and blocks.

use std::collections::HashMap;

use super::condition::{chain_of, join};
use super::ranges::{Range, is_integer};
use super::{Body, Mode};
use crate::check::typed::*;
use crate::link::walk::{self, Node};
use crate::lower::plan::{as_local, as_whole_store};
use crate::lower::polish::prune;
use crate::lower::rust::{self, Effect, Note};
use crate::source::Span;

/// Statements, and then a condition that needs them.
pub type Stage = (Vec<rust::Stmt>, rust::Expr);

impl<'p> Body<'_, 'p> {
    /// Lowers the statements of a scope into the current block.
    pub(super) fn block(&mut self, block: &'p Block) {
        let mut pending: Vec<LocalId> =
            block.locals.iter().copied().filter(|local| !self.locals.contains_key(local)).collect();
        pending.sort();
        for (index, stmt) in block.stmts.iter().enumerate() {
            self.comments_above(stmt);
            if let StmtKind::Expr(expr) = &stmt.kind {
                self.declare_borrowed(expr, &block.stmts[index + 1..]);
                self.is_last_copy =
                    block.stmts.get(index + 1).is_some_and(|next| super::assignment::replaces_source(expr, next));
            }
            if !pending.is_empty() {
                Node::Stmt(stmt).each_write(&mut |local| {
                    if pending.binary_search(&local).is_ok() {
                        self.start_at_zero(local);
                    }
                });
            }
            self.bare_stmt(stmt);
        }
        self.comments_before(block.span);
        block.locals.iter().for_each(|local| drop(self.locals.remove(local)));
    }

    /// The same, for the body of an arm, which has no brace to say where it ends.
    pub(super) fn arm_body(&mut self, block: &'p Block) {
        self.block(block);
        if self.is_own_file(block.span) {
            self.out.extend(self.comments.ending_arm(block.span).into_iter().map(rust::Stmt::Note));
        }
    }

    /// Declares a variable, unless that has been done.
    pub(super) fn start_at_zero(&mut self, id: LocalId) {
        if self.locals.contains_key(&id) {
            return;
        }
        let local = self.declare(id, if self.is_cursor(id) { Mode::Borrowed } else { Mode::Place });
        let zero = match &self.declared(id).ty {
            _ if self.local_is_bool(id) => rust::Expr::truth(false),
            ty if self.is_cursor(id) => self.borrowed_nil(ty),
            ty => self.zero(ty),
        };
        if self.function.variables[local.0].resource {
            self.out.push(rust::Stmt::Scope(local));
        }
        self.facts.forget(id);
        self.out.push(rust::Stmt::Zero(local, zero));
    }

    /// The branch of an `if` or the body of a loop.
    pub(super) fn branch(&mut self, stmt: &'p Stmt) {
        match &stmt.kind {
            StmtKind::Block(block) => self.block(block),
            _ => {
                self.comments_above(stmt);
                self.bare_stmt(stmt);
            }
        }
    }

    pub(super) fn is_own_file(&self, span: Span) -> bool {
        self.source.is_some_and(|(_, function)| function.span.file == span.file)
    }

    fn comments_above(&mut self, stmt: &Stmt) {
        if !self.is_own_file(stmt.span) {
            return;
        }
        let mut notes = self.comments.above(stmt.span.start);
        if matches!(
            stmt.kind,
            StmtKind::Expr(_) | StmtKind::Variables(..) | StmtKind::Return(_) | StmtKind::Spawn(_) | StmtKind::Raise(_)
        ) {
            notes.extend(self.comments.before(stmt.span.end).into_iter().filter(|note| *note != Note::Blank));
        }
        // These leave no line of their own to end with a comment.
        if matches!(stmt.kind, StmtKind::Empty | StmtKind::Constants(_) | StmtKind::Variables(_, None)) {
            notes.extend(self.comments.beside(stmt.span.end).map(Note::Line));
        }
        self.out.extend(notes.into_iter().map(rust::Stmt::Note));
    }

    /// The comments that are left before the end of `span`.
    pub(super) fn comments_before(&mut self, span: Span) {
        if self.is_own_file(span) {
            self.out.extend(self.comments.before(span.end).into_iter().map(rust::Stmt::Note));
        }
    }

    fn bare_stmt(&mut self, stmt: &'p Stmt) {
        match &stmt.kind {
            StmtKind::Empty | StmtKind::Constants(_) | StmtKind::Variables(_, None) => {}
            StmtKind::Variables(locals, Some(value)) => self.variables(locals, value),
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::Block(block) => {
                let block = self.nested(|body| body.block(block));
                self.emit(rust::Expr::Block(None, block));
            }
            StmtKind::If { test, then, otherwise } => self.if_stmt(test, then, otherwise.as_deref()),
            StmtKind::For(header) => self.for_loop(header),
            StmtKind::Do { target, body, test } => self.do_loop(*target, body, test.as_ref()),
            StmtKind::Case { target, subject, arms, dynamic } => {
                self.leavable(*target, "case", |body| body.case(subject, arms, *dynamic))
            }
            StmtKind::Alt { target, arms } => self.leavable(*target, "alt", |body| body.alt(arms)),
            StmtKind::Pick { target, subject, arms } => self.leavable(*target, "pick", |body| body.pick(subject, arms)),
            StmtKind::Guarded { target, body: guarded, arms } => {
                self.leavable(*target, "handler", |body| body.guarded(*target, guarded, arms))
            }
            StmtKind::Break(target) | StmtKind::Continue(target) => self.written_jump(stmt, *target),
            StmtKind::Return(value) => self.return_stmt(value.as_ref()),
            StmtKind::Spawn(call) => self.spawn(call),
            StmtKind::Raise(raise) => self.raise(raise),
            StmtKind::Exit => self.emit(rust::Expr::runtime("exit", Vec::new(), Effect::Diverges)),
        }
        self.comments_before(stmt.span);
        if self.is_own_file(stmt.span) {
            self.out.extend(self.comments.beside(stmt.span.end).map(|text| rust::Stmt::Note(Note::Trailing(text))));
        }
    }

    fn variables(&mut self, locals: &[LocalId], value: &'p Expr) {
        let [first, others @ ..] = locals else { return };
        self.learning(*first, value, |body| body.set_local(*first, value));
        for &other in others {
            match value.value {
                Some(_) => self.learning(other, value, |body| body.set_local(other, value)),
                None => self.set_local_to(other, self.locals[first].clone()),
            }
        }
    }

    /// Runs `store`, and remembers the range of the value that it gives the variable.
    fn learning(&mut self, local: LocalId, value: &Expr, store: impl FnOnce(&mut Self)) {
        let is_plain = is_integer(&value.ty) && self.effects(value).writes.is_empty();
        let range = is_plain.then(|| self.range(value)).filter(|range| *range != Range::of_type(&value.ty));
        store(self);
        range.into_iter().for_each(|range| self.facts.learn(local, range));
    }

    /// Evaluates an expression whose value is not used.
    pub(super) fn effect(&mut self, expr: &'p Expr) {
        let steps = if self.is_guarded() || !self.deferred.is_empty() { Vec::new() } else { deferrable_steps(expr) };
        self.deferred.extend(steps.iter().map(|&(local, _)| local));
        match &expr.kind {
            _ if expr.value.is_some() => {}
            ExprKind::Assign(..) | ExprKind::Compound(..) | ExprKind::Step { .. } => match as_whole_store(expr) {
                Some((local, value)) => self.learning(local, value, |body| body.assignment(expr)),
                None => self.assignment(expr),
            },
            ExprKind::Send(channel, value) => {
                let (channel, value) = self.pair(channel, value);
                self.send(channel, value);
            }
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let test = self.condition(left);
                let then = self.nested(|body| body.effect(right));
                self.emit(if *op == BinaryOp::And { test } else { test.negated() }.when(then, None));
            }
            _ => {
                let value = self.value(expr);
                self.out.extend(rust::Stmt::discarding(value));
            }
        }
        self.assume_evaluated(expr);
        if !steps.is_empty() {
            self.deferred.clear();
            steps.into_iter().for_each(|(_, step)| self.assignment(step));
        }
    }

    fn if_stmt(&mut self, test: &'p Expr, then: &'p Stmt, otherwise: Option<&'p Stmt>) {
        let (_, (mut stages, mut then)) = self.apart(|body| {
            let stages =
                if otherwise.is_some() { vec![body.apart(|body| body.condition(test))] } else { body.stages(test) };
            body.assume(test, true);
            (stages, body.nested(|body| body.branch(then)))
        });
        let leaves = matches!(
            then.last(),
            Some(rust::Expr::Return(_) | rust::Expr::Break(_) | rust::Expr::Continue(_) | rust::Expr::Call(_))
        ) && prune(&mut then);
        let otherwise = otherwise.map(|stmt| {
            self.nested(|body| {
                body.assume(test, false);
                body.branch(stmt);
            })
        });
        if leaves && otherwise.is_none() {
            self.assume(test, false);
        }
        let (stmts, first) = stages.remove(0);
        let then = stages.into_iter().rfold(then, |inner, (mut stmts, test)| {
            stmts.push(rust::Stmt::Expr(test.when(inner, None)));
            rust::Block::of(stmts)
        });
        self.out.extend(stmts);
        self.emit(first.when(then, otherwise));
    }

    /// A condition, cut at each `&&` whose right side needs statements of its own.
    pub(super) fn stages(&mut self, test: &'p Expr) -> Vec<Stage> {
        let mut stages: Vec<Stage> = Vec::new();
        let known = self.facts.count();
        for conjunct in if test.value.is_some() { vec![test] } else { chain_of(BinaryOp::And, test) } {
            let (stmts, condition) = self.apart(|body| body.condition(conjunct));
            self.assume(conjunct, true);
            match stages.last_mut() {
                Some((_, earlier)) if stmts.is_empty() => *earlier = join(earlier.take(), true, condition),
                _ => stages.push((stmts, condition)),
            }
        }
        self.facts.truncate(known);
        stages
    }
}

/// Each `i++` or `i--` that can wait until the end of the statement, since nothing else there mentions `i`.
fn deferrable_steps(statement: &Expr) -> Vec<(LocalId, &Expr)> {
    fn find<'t>(expr: &'t Expr, found: &mut Vec<(LocalId, &'t Expr)>) {
        match &expr.kind {
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) | ExprKind::Array { .. } => {}
            ExprKind::Step { prefix: false, place, .. } if as_local(place).is_some() => {
                found.extend(as_local(place).map(|local| (local, expr)))
            }
            _ => walk::expr_children(expr, &mut |child| find(child, found)),
        }
    }
    let mut steps = Vec::new();
    if !matches!(statement.kind, ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) | ExprKind::Array { .. }) {
        walk::expr_children(statement, &mut |child| find(child, &mut steps));
    }
    if !steps.is_empty() {
        let mut mentions: HashMap<LocalId, usize> = HashMap::new();
        Node::Expr(statement).each_expr(&mut |expr| {
            as_local(expr).into_iter().for_each(|local| *mentions.entry(local).or_default() += 1)
        });
        steps.retain(|(local, _)| mentions[local] == 1);
    }
    steps
}
