//! Loops, labels, `break` and `continue`.

use super::checker::Checker;
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

/// A statement that `break` can leave, while its inside is checked.
#[derive(Clone, Copy)]
pub struct OpenTarget<'a> {
    id: TargetId,
    label: Option<&'a Name>,
    is_loop: bool,
}

impl<'a> Checker<'a> {
    pub fn for_loop(
        &mut self,
        label: Option<&'a Name>,
        init: Option<&'a ast::Expr>,
        test: Option<&'a ast::Expr>,
        step: Option<&'a ast::Expr>,
        body: &'a ast::Stmt,
    ) -> StmtKind {
        let init = init.map(|init| self.effect(init));
        let test = test.map(|test| self.condition(test));
        let step = step.map(|step| self.effect(step));
        let (target, body) = self.loop_body(label, body);
        StmtKind::For(Box::new(For { target, init, test, step, body }))
    }

    /// What the test declares is in scope in the body, not the other way round.
    pub fn do_loop(&mut self, label: Option<&'a Name>, body: &'a ast::Stmt, test: Option<&'a ast::Expr>) -> StmtKind {
        let test = test.map(|test| self.condition(test));
        let (target, body) = self.loop_body(label, body);
        StmtKind::Do { target, body: Box::new(body), test }
    }

    fn loop_body(&mut self, label: Option<&'a Name>, body: &'a ast::Stmt) -> (TargetId, Stmt) {
        let id = self.new_target(label);
        self.body.open_targets.push(OpenTarget { id, label, is_loop: true });
        let body = self.stmt(body);
        self.body.open_targets.pop();
        (id, body)
    }

    /// Checks the arms of a statement that `break` can leave.
    pub fn arms<Q>(
        &mut self,
        label: Option<&'a Name>,
        arms: &'a [ast::Arm],
        mut check: impl FnMut(&mut Self, &'a ast::Arm, TargetId) -> Arm<Q>,
    ) -> (TargetId, Vec<Arm<Q>>) {
        let id = self.new_target(label);
        self.body.open_targets.push(OpenTarget { id, label, is_loop: false });
        let arms = arms.iter().map(|arm| check(self, arm, id)).collect();
        self.body.open_targets.pop();
        (id, arms)
    }

    fn new_target(&mut self, label: Option<&Name>) -> TargetId {
        if let Some(label) = label
            && let Some(outer) = self.labelled(label).and_then(|target| target.label)
        {
            let error = Diagnostic::error(label.span, format!("the label `{}` is already in use", label.text));
            self.report(error.with_related(outer.span, "on this enclosing statement"));
        }
        self.body.targets.push(label.cloned());
        TargetId(self.body.targets.len() - 1)
    }

    fn labelled(&self, label: &Name) -> Option<OpenTarget<'a>> {
        self.body.open_targets.iter().rev().find(|open| open.label.is_some_and(|name| name.text == label.text)).copied()
    }

    fn labelled_or_report(&mut self, label: &Name) -> Option<OpenTarget<'a>> {
        let target = self.labelled(label);
        if target.is_none() {
            let labels = self.body.open_targets.iter().filter_map(|open| open.label).map(|name| name.text.as_str());
            let message = format!("no enclosing statement has the label `{}`", label.text);
            self.report(Diagnostic {
                help: self.suggest(&label.text, labels),
                ..Diagnostic::error(label.span, message)
            });
        }
        target
    }

    pub fn break_stmt(&mut self, label: Option<&Name>, span: Span) -> StmtKind {
        let target = match label {
            Some(label) => self.labelled_or_report(label),
            None => self.body.open_targets.last().copied(),
        };
        if target.is_none() && label.is_none() {
            self.error(span, "`break` must be inside a loop, or an arm of a `case`, `alt`, `pick` or handler");
        }
        target.map_or(StmtKind::Empty, |target| StmtKind::Break(target.id))
    }

    pub fn continue_stmt(&mut self, label: Option<&Name>, span: Span) -> StmtKind {
        let target = match label {
            Some(label) => self.labelled_or_report(label),
            None => self.body.open_targets.iter().rev().find(|open| open.is_loop).copied(),
        };
        match (target, label) {
            (Some(target), _) if target.is_loop => return StmtKind::Continue(target.id),
            (Some(_), Some(label)) => self.error(label.span, format!("`{}` is not the label of a loop", label.text)),
            (_, None) => self.error(span, "`continue` must be inside a loop"),
            (None, Some(_)) => {}
        }
        StmtKind::Empty
    }
}
