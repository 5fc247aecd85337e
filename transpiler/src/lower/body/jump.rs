//! `break`, `continue` and `return`, also out of the closure that a guarded block becomes.

use super::Body;
use crate::check::typed::*;
use crate::lower::casing::snake;
use crate::lower::rust::{self, Effect, Jump, Label, Symbol};

/// A construct around the statement that is being lowered.
pub enum Enclosing<'p> {
    Target { id: TargetId, label: Label, next: Next<'p> },
    Guard(Closure<'p>),
}

/// What `continue` does.
#[derive(Clone, Copy)]
pub enum Next<'p> {
    /// It runs the loop's step, if there is one, and then continues the Rust loop.
    Continue(Option<&'p Expr>),
    /// It leaves this block, after which the step or the test follows.
    Leave(Label),
}

/// The closure for a guarded block.
#[derive(Default)]
pub struct Closure<'p> {
    pub arms: &'p [Arm<Guard>],
    /// Whether it returns a `Result`.
    pub fallible: bool,
    /// The jumps that leave it, each numbered by its place here.
    pub exits: Vec<Exit>,
    pub returns: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Exit {
    pub target: TargetId,
    pub continues: bool,
    pub labelled: bool,
}

pub fn flow(variant: &str) -> rust::Path {
    Symbol::runtime("Flow").member(variant)
}

impl<'p> Body<'_, 'p> {
    /// Whether a handler of this function could see the variables after a fault here.
    pub(super) fn is_guarded(&self) -> bool {
        self.enclosing.iter().any(|outer| matches!(outer, Enclosing::Guard(_)))
    }

    /// The guards of the handlers around this point.
    pub(super) fn outer_guards(&self) -> impl Iterator<Item = &'p Guard> {
        let arms = self
            .enclosing
            .iter()
            .flat_map(|outer| if let Enclosing::Guard(closure) = outer { closure.arms } else { &[] });
        arms.flat_map(|arm| &arm.qualifiers)
    }

    fn closure(&mut self) -> Option<&mut Closure<'p>> {
        self.enclosing.iter_mut().rev().find_map(|outer| match outer {
            Enclosing::Guard(closure) => Some(closure),
            Enclosing::Target { .. } => None,
        })
    }

    /// Whether the innermost closure or function returns a `Result`.
    pub(super) fn is_fallible(&mut self) -> bool {
        let function = self.convention().is_some_and(|convention| convention.fallible);
        self.closure().map_or(function, |closure| closure.fallible)
    }

    pub(super) fn target_label(&mut self, id: TargetId, invented: &str) -> Label {
        let written = self.source.and_then(|(_, function)| function.targets[id.0].as_ref());
        self.label(written.map_or(invented.to_owned(), |name| snake(&name.text)))
    }

    /// Lowers a statement that `break` can leave and `continue` cannot repeat.
    pub(super) fn leavable(&mut self, id: TargetId, invented: &str, lower: impl FnOnce(&mut Self)) {
        let label = self.target_label(id, invented);
        self.enclosing.push(Enclosing::Target { id, label, next: Next::Leave(label) });
        let mut block = self.nested(lower);
        self.enclosing.pop();
        // What comes before the `match` cannot leave it.
        let last = block.stmts.split_off(block.last_index().unwrap_or_default());
        self.out.extend(block.stmts);
        self.emit(rust::Expr::Block(Some(label), rust::Block::of(last)));
    }

    pub(super) fn written_jump(&mut self, stmt: &Stmt, target: TargetId) {
        let text = self.view.context.linked.program.files[&stmt.span.file].source.slice(stmt.span);
        let has_label = self.source.is_some_and(|(_, function)| function.targets[target.0].is_some());
        let labelled = has_label && text.trim_end_matches(';').split_whitespace().count() > 1;
        self.jump(Exit { target, continues: matches!(stmt.kind, StmtKind::Continue(_)), labelled });
    }

    pub(super) fn jump(&mut self, exit: Exit) {
        let found = self
            .enclosing
            .iter_mut()
            .rev()
            .find(|outer| !matches!(outer, Enclosing::Target { id, .. } if *id != exit.target));
        let labelled = exit.labelled;
        match found {
            Some(Enclosing::Guard(closure)) => {
                let number = closure.exits.iter().position(|other| *other == exit).unwrap_or_else(|| {
                    closure.exits.push(exit);
                    closure.exits.len() - 1
                });
                self.leave_with(Some(rust::Expr::call(flow("Jump"), vec![rust::Expr::int(number)], Effect::None)));
            }
            Some(&mut Enclosing::Target { label, .. }) if !exit.continues => {
                self.emit(rust::Expr::Break(Jump { label, labelled }))
            }
            Some(&mut Enclosing::Target { next: Next::Leave(label), .. }) => {
                self.emit(rust::Expr::Break(Jump { label, labelled }))
            }
            Some(&mut Enclosing::Target { label, next: Next::Continue(step), .. }) => {
                // The step changes nothing for the code after this jump, which is reached another way.
                let versions = self.facts.versions_of(step);
                let (stmts, ()) = self.apart(|body| step.into_iter().for_each(|step| body.effect(step)));
                self.facts.restore(versions);
                self.out.extend(stmts);
                self.emit(rust::Expr::Continue(Jump { label, labelled }));
            }
            None => {}
        }
    }

    pub(super) fn return_stmt(&mut self, value: Option<&'p Expr>) {
        let value = match value {
            Some(call) if call.ty == Type::Void => {
                self.effect(call);
                None
            }
            Some(value) => {
                let operand = self.operand_for(value, self.gives_bool());
                Some(self.owned(operand))
            }
            None => None,
        };
        self.return_value(value);
    }

    pub(super) fn return_value(&mut self, value: Option<rust::Expr>) {
        let Some(closure) = self.closure() else { return self.leave_with(value) };
        closure.returns = true;
        self.leave_with(Some(rust::Expr::call(flow("Return"), vec![value.unwrap_or(rust::Expr::UNIT)], Effect::None)));
    }

    /// Returns from the innermost closure or function.
    pub(super) fn leave_with(&mut self, value: Option<rust::Expr>) {
        let value = match value {
            _ if !self.is_fallible() => value,
            Some(rust::Expr::Try(call)) => Some(*call),
            value => Some(value.unwrap_or(rust::Expr::UNIT).outcome("Ok")),
        };
        self.emit(rust::Expr::Return(value.map(Box::new)));
    }
}
