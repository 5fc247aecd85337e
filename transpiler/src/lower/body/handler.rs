//! Raising exceptions and handling them.

use super::function::or_raised;
use super::jump::{Closure, Enclosing, flow};
use super::rivals::{Rivals, has_star};
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk::{self, Node};
use crate::lower::polish::prune;
use crate::lower::rust::{self, Effect, Pattern, Symbol};
use crate::lower::types::{Wanted, nested};

impl<'p> Body<'_, 'p> {
    pub(super) fn raise(&mut self, raise: &'p Raise) {
        let raised = match raise {
            Raise::Text(text) => {
                let args = vec![self.operand(text).text()];
                match self.is_fallible() {
                    true => rust::Expr::call(Symbol::runtime("Raised").member("new"), args, Effect::None)
                        .outcome("Err")
                        .returned(),
                    false => rust::Expr::runtime("raise", args, Effect::Diverges),
                }
            }
            Raise::Declared(id, values) => {
                let mut values = self.values(values);
                let values = if values.len() == 1 { values.remove(0) } else { nested(values, &rust::Expr::Tuple) };
                match !self.is_guarded() && self.convention().is_some_and(|convention| convention.returns_declared) {
                    true => self
                        .declared_exception(*id)
                        .method("for_caller", vec![values], Effect::None)
                        .outcome("Err")
                        .returned(),
                    false => self.declared_exception(*id).method("raise", vec![values], Effect::Diverges),
                }
            }
            Raise::Again(target) => self.caught[target].read().method("raise", Vec::new(), Effect::Diverges),
        };
        self.emit(raised);
    }

    fn sees_declared(&self) -> bool {
        self.convention().is_some_and(|convention| convention.counts_frame)
    }

    fn declared_exception(&self, id: ExceptionId) -> rust::Expr {
        let names = &self.view.context.names;
        let index = names.units[self.view.unit].exceptions[id.0];
        self.view.want(Wanted::Exception(index));
        rust::Expr::path(names.exceptions.all[index].symbol.clone())
    }

    pub(super) fn guarded(&mut self, target: TargetId, block: &'p Block, arms: &'p [Arm<Guard>]) {
        let (attempt, mut lowered) = self.attempt(block, arms);
        let rivals = Rivals::new(self.view.module, arms, self.outer_guards());
        let mut fallback = None;
        for (index, arm) in arms.iter().enumerate() {
            let notes = self.arm_notes(arm.head);
            let raised = self.function.binding("raised");
            self.caught.insert(target, raised);
            let body = self.nested(|body| {
                arm.binding.into_iter().for_each(|binding| body.bind_caught(binding, raised, &arm.qualifiers));
                body.arm_body(&arm.body);
            });
            let mut handler = rust::Arm { notes, ..rust::Arm::new(Pattern::Bind(raised).outcome("Err"), body) };
            if has_star(arm) {
                fallback = Some(handler);
                continue;
            }
            let tests = arm.qualifiers.iter().map(|guard| self.takes(raised, guard, &rivals.to(guard, index)));
            handler.guard = tests.reduce(|all, test| all.binary(rust::BinaryOp::Or, test));
            lowered.push(handler);
        }
        lowered.push(fallback.unwrap_or_else(|| {
            let raised = self.function.binding("raised");
            // Only unwinding counts the frames that a declared exception leaves.
            let onward = match self.is_fallible() && !self.sees_declared() {
                true => raised.read().outcome("Err").returned(),
                false => raised.read().method("propagate", Vec::new(), Effect::Diverges),
            };
            rust::Arm::new(Pattern::Bind(raised).outcome("Err"), rust::Block::doing(onward))
        }));
        self.emit(rust::Expr::Match(Box::new(attempt), lowered));
    }

    /// The call that runs a guarded block, and the arms for each way in which it can end well.
    fn attempt(&mut self, block: &'p Block, arms: &'p [Arm<Guard>]) -> (rust::Expr, Vec<rust::Arm>) {
        let fallible = walk::nodes(block).any(|node| self.returns_errors(node));
        let first = self.function.variables.len();
        self.enclosing.push(Enclosing::Guard(Closure { arms, fallible, ..Closure::default() }));
        let mut body = self.nested(|body| body.block(block));
        let Some(Enclosing::Guard(closure)) = self.enclosing.pop() else { return (rust::Expr::UNIT, Vec::new()) };
        let (jumps, diverges) = (closure.returns || !closure.exits.is_empty(), prune(&mut body));
        if jumps || fallible {
            let end = if jumps { rust::Expr::path(flow("Next")) } else { rust::Expr::UNIT };
            body.stmts.push(rust::Stmt::Expr(if fallible { end.outcome("Ok") } else { end }.returned()));
        }
        let returned = if closure.returns { self.result_type() } else { rust::Type::UNIT };
        let result = match jumps {
            true => {
                Symbol::runtime("Flow").of(Vec::from_iter(Some(returned.clone()).filter(|ty| *ty != rust::Type::UNIT)))
            }
            false => rust::Type::UNIT,
        };
        let result = (jumps || diverges).then(|| if fallible { or_raised(result) } else { result });
        let own = first..self.function.variables.len();
        let attempt =
            rust::Closure { params: Vec::new(), is_move: false, own, result, body: rust::Expr::Block(None, body) };
        let attempt = rust::Expr::runtime(
            if fallible { "try_guard" } else { "guard" },
            vec![rust::Expr::Closure(Box::new(attempt))],
            Effect::Acts,
        );

        let mut arms = Vec::new();
        if closure.returns {
            let value = (returned != rust::Type::UNIT).then(|| self.function.binding("value"));
            let pattern = Pattern::variant(flow("Return"), value.map_or(Pattern::Tuple(Vec::new()), Pattern::Bind));
            arms.push(rust::Arm::new(
                pattern.outcome("Ok"),
                self.nested(|body| body.return_value(value.map(rust::Local::read))),
            ));
        }
        for (number, exit) in closure.exits.into_iter().enumerate() {
            let pattern = Pattern::variant(flow("Jump"), Pattern::Value(rust::Expr::int(number)));
            arms.push(rust::Arm::new(pattern.outcome("Ok"), self.nested(|body| body.jump(exit))));
        }
        let end = if diverges { rust::Block::doing(rust::Expr::unreachable()) } else { rust::Block::default() };
        arms.push(rust::Arm::new(if jumps { Pattern::Wild } else { Pattern::Tuple(Vec::new()) }.outcome("Ok"), end));
        (attempt, arms)
    }

    /// Whether a part of a guarded block can hand over its exception without unwinding.
    fn returns_errors(&self, node: Node<'p>) -> bool {
        let is_fallible =
            |callee: &Callee| matches!(callee, Callee::Function(id) if self.conventions().functions[id.0].fallible);
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Raise(Raise::Text(_)), .. }) => true,
            Node::Stmt(Stmt { kind: StmtKind::Guarded { arms, .. }, .. }) => {
                arms.iter().flat_map(|arm| walk::nodes(&arm.body)).any(|node| self.returns_errors(node))
            }
            Node::Expr(Expr { kind: ExprKind::Call(call), .. }) if is_fallible(&call.callee) => true,
            _ => {
                let mut found = false;
                node.children(&mut |child| found = found || self.returns_errors(child));
                found
            }
        }
    }

    fn bind_caught(&mut self, binding: LocalId, raised: rust::Local, guards: &[Guard]) {
        let ty = &self.declared(binding).ty;
        let value = match guards.first() {
            _ if *ty == Type::Exception => raised.read().ask("clone"),
            Some(Guard::Declared(id)) => {
                raised.read().method("values", vec![self.declared_exception(*id).borrow()], Effect::None)
            }
            _ => raised.read().ask("text"),
        };
        self.declare(binding, Mode::Place);
        self.set_local_to(binding, Operand::temp(value, ty));
    }

    /// Whether `guard` matches, and none of its `rivals` does.
    fn takes(&mut self, raised: rust::Local, guard: &'p Guard, rivals: &[&'p Guard]) -> rust::Expr {
        let sees_declared = self.sees_declared();
        let test = self.matches(raised, guard);
        rivals.iter().fold(test, |test, rival| match rival {
            Guard::Star if !sees_declared => test,
            Guard::Star => test.binary(rust::BinaryOp::And, raised.read().ask("is_text")),
            _ => test.binary(rust::BinaryOp::And, self.matches(raised, rival).negated()),
        })
    }

    fn matches(&mut self, raised: rust::Local, guard: &'p Guard) -> rust::Expr {
        match guard {
            Guard::Text(pattern) => raised.read().method("matches", vec![self.operand(pattern).expr], Effect::None),
            Guard::Declared(id) => {
                raised.read().method("is", vec![self.declared_exception(*id).borrow()], Effect::None)
            }
            Guard::Star => rust::Expr::truth(true),
        }
    }
}
