//! Backward data flow over a function body, on the paths that rustc sees.

use std::collections::HashMap;

use super::set::Locals;
use crate::lower::rust::*;

/// What an analysis does to the set of variables that holds after a step, to get the set before it.
pub trait Analysis: Sized {
    fn local(flow: &mut Flow<Self>, local: Local, access: &mut Access);

    /// A pattern or a `let` makes a new variable.
    fn bind(flow: &mut Flow<Self>, local: Local) {
        flow.set.remove(local);
    }

    /// Sees a statement first, and may change it. Returns whether to walk what is left of it.
    fn stmt(_flow: &mut Flow<Self>, _stmt: &mut Stmt) -> Step {
        Step::Walk
    }
}

pub enum Step {
    Walk,
    Done,
    Remove,
}

pub struct Flow<A> {
    pub analysis: A,
    pub set: Locals,
    /// During a first pass over a loop the set is incomplete, and nothing may be decided from it.
    pub rehearsing: bool,
    /// What the enclosing closures capture.
    pub captured: Locals,
    /// What an enclosing `for` or `match` borrows.
    pub borrowed: Locals,
    at_return: Locals,
    /// The sets after each enclosing label, and at its next round.
    targets: HashMap<Label, (Locals, Locals)>,
}

impl<A: Analysis> Flow<A> {
    pub fn run(analysis: A, body: &mut Block) -> Self {
        let empty = Locals::default;
        let mut flow = Self {
            analysis,
            set: empty(),
            rehearsing: false,
            captured: empty(),
            borrowed: empty(),
            at_return: empty(),
            targets: HashMap::new(),
        };
        flow.block(body);
        flow
    }

    fn block(&mut self, block: &mut Block) {
        block.stmts.reverse();
        block.stmts.retain_mut(|stmt| {
            let step = A::stmt(self, stmt);
            if let Step::Walk = step {
                self.stmt(stmt);
            }
            !matches!(step, Step::Remove)
        });
        block.stmts.reverse();
    }

    fn stmt(&mut self, stmt: &mut Stmt) {
        match stmt {
            Stmt::Zero(local, _) => A::local(self, *local, &mut Access::Write),
            Stmt::Let { pattern, .. } => self.pattern(pattern),
            _ => {}
        }
        stmt.expr_mut().into_iter().for_each(|expr| self.expr(expr));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        pattern.each_binding(&mut |local| A::bind(self, local));
    }

    pub fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Local(local, access) => A::local(self, *local, access),
            Expr::Break(jump) => self.set = self.targets[&jump.label].0.clone(),
            Expr::Continue(jump) => self.set = self.targets[&jump.label].1.clone(),
            Expr::Block(label, block) => {
                self.targets.extend(label.map(|label| (label, (self.set.clone(), Locals::default()))));
                self.block(block);
            }
            Expr::Binary(BinaryOp::And | BinaryOp::Or, ..) => self.condition(expr, &self.set.clone()),
            Expr::If(branch) => {
                let after = self.set.clone();
                branch.otherwise.iter_mut().for_each(|block| self.block(block));
                let when_false = std::mem::replace(&mut self.set, after);
                self.block(&mut branch.then);
                self.condition(&mut branch.test, &when_false);
            }
            Expr::Match(subject, arms) => self.choice(subject, arms),
            Expr::Loop(repeat) => self.repeat(repeat),
            Expr::Closure(closure) => self.closure(closure),
            Expr::Assign(op, place, value)
                if place.root().is_some() && (op.is_some() || matches!(**place, Expr::Field(..))) =>
            {
                place.each_local(&mut |local, _| A::local(self, local, &mut Access::Mutate));
                self.expr(value);
            }
            _ => {
                if matches!(expr, Expr::Return(_))
                    || matches!(expr, Expr::Call(call) if call.effect == Effect::Diverges)
                {
                    self.set = self.at_return.clone();
                }
                self.operands(expr);
            }
        }
    }

    fn operands(&mut self, expr: &mut Expr) {
        let mut operands = Vec::new();
        expr.children_mut(&mut |child| operands.push(child.take()));
        operands.iter_mut().rev().for_each(|operand| self.expr(operand));
        let mut operands = operands.into_iter();
        expr.children_mut(&mut |child| *child = operands.next().unwrap_or(Expr::Hole));
    }

    /// On entry the set is the one that holds if `test` is true.
    fn condition(&mut self, test: &mut Expr, when_false: &Locals) {
        match test {
            Expr::Binary(BinaryOp::And, left, right) => {
                self.condition(right, when_false);
                self.condition(left, when_false);
            }
            Expr::Binary(BinaryOp::Or, left, right) => {
                let when_true = self.set.clone();
                self.condition(right, when_false);
                let before_right = std::mem::replace(&mut self.set, when_true);
                self.condition(left, &before_right);
            }
            Expr::Unary(UnaryOp::Not, operand) => {
                let when_true = std::mem::replace(&mut self.set, when_false.clone());
                self.condition(operand, &when_true);
            }
            _ => {
                self.set.add(when_false);
                self.expr(test);
            }
        }
    }

    fn borrowing(&mut self, source: &Expr, walk: impl FnOnce(&mut Self)) {
        let outer = self.borrowed.clone();
        if matches!(source, Expr::Unary(UnaryOp::Borrow, _)) {
            source.each_local(&mut |local, _| self.borrowed.insert(local));
        }
        walk(self);
        self.borrowed = outer;
    }

    fn choice(&mut self, subject: &mut Expr, arms: &mut [Arm]) {
        let after = std::mem::take(&mut self.set);
        self.borrowing(subject, |flow| {
            for arm in arms.iter_mut().rev() {
                let later_arms = std::mem::replace(&mut flow.set, after.clone());
                flow.block(&mut arm.body);
                if let Some(guard) = &mut arm.guard {
                    // Nothing can move in a guard.
                    let outer = flow.borrowed.clone();
                    guard.each_local(&mut |local, _| flow.borrowed.insert(local));
                    flow.condition(guard, &later_arms);
                    flow.borrowed = outer;
                }
                flow.pattern(&arm.pattern);
                flow.set.add(&later_arms);
            }
        });
        self.expr(subject);
    }

    fn repeat(&mut self, repeat: &mut Loop) {
        let after = self.set.clone();
        let was_rehearsing = std::mem::replace(&mut self.rehearsing, true);
        // One pass finds what holds at the head; a second, with that known, can act on it.
        self.set = Locals::default();
        self.round(repeat, &after);
        self.rehearsing = was_rehearsing;
        if !was_rehearsing {
            self.round(repeat, &after);
        }
        if let LoopHead::For(_, source) = &mut repeat.head {
            self.expr(source);
        }
    }

    /// On entry the set is the one at the loop's head, as far as it is known.
    fn round(&mut self, repeat: &mut Loop, after: &Locals) {
        self.targets.insert(repeat.label, (after.clone(), self.set.clone()));
        match &mut repeat.head {
            LoopHead::Forever => self.block(&mut repeat.body),
            LoopHead::While(test) => {
                self.block(&mut repeat.body);
                self.condition(test, after);
            }
            LoopHead::For(pattern, source) => {
                self.borrowing(source, |flow| flow.block(&mut repeat.body));
                self.pattern(pattern);
                self.set.add(after);
            }
        }
    }

    /// A closure uses all that it captures when it is made, and may stop at any point.
    fn closure(&mut self, closure: &mut Closure) {
        let captures = self.captures(closure);
        let (after, outer) = (std::mem::take(&mut self.set), self.captured.clone());
        captures.iter().for_each(|&(local, _)| self.captured.insert(local));
        let at_return = std::mem::replace(&mut self.at_return, self.captured.clone());
        if !self.rehearsing {
            self.set = self.captured.clone();
            self.expr(&mut closure.body);
        }
        (self.set, self.captured, self.at_return) = (after, outer, at_return);
        for (local, written) in captures {
            A::local(self, local, &mut if written { Access::Mutate } else { Access::Read });
        }
    }

    /// The outer variables that a closure mentions, and whether it changes them.
    fn captures(&self, closure: &Closure) -> Vec<(Local, bool)> {
        let mut mentions = Vec::new();
        let mut params = Locals::default();
        closure.body.each(&mut |expr| {
            if let Expr::Closure(inner) = expr {
                inner.params.iter().for_each(|param| param.each_binding(&mut |local| params.insert(local)));
            }
        });
        closure.params.iter().for_each(|param| param.each_binding(&mut |local| params.insert(local)));
        closure.body.each_local(&mut |local, access| {
            if !closure.own.contains(&local.0) && !params.contains(local) {
                mentions.push((local, matches!(access, Access::Mutate | Access::Write)));
            }
        });
        mentions
    }
}
