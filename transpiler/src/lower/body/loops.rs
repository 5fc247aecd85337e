//! `for`, `while` and `do`.

use super::Body;
use super::jump::{Enclosing, Next};
use super::progress::{communicates, count_continues, is_short};
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::rust::{self, Jump, Label, LoopHead};

/// With more `continue` statements than this, the step is not repeated before each.
const REPEATED_STEPS: usize = 3;

impl<'p> Body<'_, 'p> {
    pub(super) fn for_loop(&mut self, header: &'p For) {
        // What is hoisted serves this lowering of the loop alone, and an arm can be lowered twice.
        let outer = self.hoisted.clone();
        if !(self.list_walk(header) || self.counted_loop(header)) {
            self.general_loop(header);
        }
        self.hoisted = outer;
    }

    fn general_loop(&mut self, header: &'p For) {
        header.init.iter().for_each(|init| self.effect(init));
        let floor = self.rising_floor(header);
        let is_short = is_short(header.target, header.test.as_ref(), header.step.as_ref(), &header.body);
        if is_short || !self.view.context.conventions.spawns {
            self.hoist_arrays(&repeated(header));
        }
        self.forget_round(header);
        let label = self.target_label(header.target, "repeat");
        let test = header.test.as_ref().filter(|test| !is_true(test));
        let (stmts, head) = self.apart(|body| {
            floor.into_iter().for_each(|(local, range)| body.facts.learn(local, range));
            let mut stages = test.map(|test| body.stages(test)).unwrap_or_default();
            test.into_iter().for_each(|test| body.assume(test, true));
            stages.retain(|(stmts, test)| !stmts.is_empty() || *test != rust::Expr::truth(true));
            let is_plain = stages.first().is_some_and(|(stmts, _)| stmts.is_empty());
            let head = if is_plain { LoopHead::While(stages.remove(0).1) } else { LoopHead::Forever };
            body.leave_unless(stages, label);
            if !(is_short
                || test.is_some_and(|test| communicates(Node::Expr(test)))
                || communicates(Node::Stmt(&header.body)))
            {
                body.tick();
            }
            let continues = count_continues(&header.body, header.target);
            let repeats = header.step.is_none() || continues <= REPEATED_STEPS;
            body.round(header.target, label, repeats.then_some(header.step.as_ref()), &header.body);
            header.step.iter().for_each(|step| body.effect(step));
            head
        });
        self.emit_loop(label, head, stmts);
    }

    pub(super) fn do_loop(&mut self, target: TargetId, stmt: &'p Stmt, test: Option<&'p Expr>) {
        let test = test.filter(|test| !is_true(test));
        test.into_iter().map(Node::Expr).chain([Node::Stmt(stmt)]).for_each(|part| self.facts.forget_writes(part));
        let label = self.target_label(target, "repeat");
        let (stmts, ()) = self.apart(|body| {
            if !(is_short(target, test, None, stmt) || communicates(Node::Stmt(stmt))) {
                body.tick();
            }
            body.round(target, label, test.is_none().then_some(None), stmt);
            let stages = test.map(|test| body.stages(test)).unwrap_or_default();
            body.leave_unless(stages, label);
        });
        self.emit_loop(label, LoopHead::Forever, stmts);
    }

    pub(super) fn forget_round(&mut self, header: &For) {
        repeated(header).into_iter().for_each(|part| self.facts.forget_writes(part));
    }

    /// The body of a loop. With `step`, `continue` runs that and is Rust's; without, it leaves a labelled block.
    pub(super) fn round(&mut self, id: TargetId, label: Label, step: Option<Option<&'p Expr>>, stmt: &'p Stmt) {
        let next = step.map_or_else(|| Next::Leave(self.label("next".to_owned())), Next::Continue);
        self.enclosing.push(Enclosing::Target { id, label, next });
        let block = self.nested(|body| body.branch(stmt));
        self.enclosing.pop();
        match next {
            Next::Leave(label) if count_continues(stmt, id) > 0 => self.emit(rust::Expr::Block(Some(label), block)),
            _ => self.out.extend(block.stmts),
        }
    }

    fn leave_unless(&mut self, stages: Vec<super::stmt::Stage>, label: Label) {
        for (stmts, test) in stages {
            self.out.extend(stmts);
            let leave = rust::Expr::Break(Jump { label, labelled: false });
            self.emit(if test == rust::Expr::truth(false) {
                leave
            } else {
                test.negated().when(rust::Block::doing(leave), None)
            });
        }
    }

    pub(super) fn emit_loop(&mut self, label: Label, head: LoopHead, stmts: Vec<rust::Stmt>) {
        self.emit(rust::Expr::Loop(Box::new(rust::Loop {
            label,
            labelled: false,
            head,
            body: rust::Block::of(stmts),
        })));
    }
}

/// The test and the step, as far as there are any, and the body.
pub fn repeated(header: &For) -> Vec<Node<'_>> {
    header.test.iter().chain(&header.step).map(Node::Expr).chain([Node::Stmt(&header.body)]).collect()
}

fn is_true(test: &Expr) -> bool {
    matches!(test.value, Some(Value::Integer(value)) if value != 0)
}
