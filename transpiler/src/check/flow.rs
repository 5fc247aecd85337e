//! Whether control can reach the end of a function that must return a value.

use super::checker::{Checker, literal};
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

impl Checker<'_> {
    /// Inferno does not compile a function that nothing uses, so there an open end is no error.
    /// It is closed with a `raise`.
    pub fn check_returns(&mut self) {
        for id in std::mem::take(&mut self.sound) {
            let Function { name, signature, exported, targets, body, .. } = &self.module.functions[id.0];
            let unreached = vec![false; targets.len()];
            let mut flow = Flow { adts: &self.module.adts, left: unreached.clone(), continued: unreached };
            if matches!(signature.result, Type::Void | Type::Invalid) || !flow.block(body) {
                continue;
            }
            let brace = Span { start: body.span.end.saturating_sub(1), ..body.span };
            if *exported || self.mentioned.contains(&id) {
                let message =
                    format!("`{}` can reach its end without returning {}", name.text, self.show(&signature.result));
                self.report(Diagnostic::error(brace, message).with_related(name.span, "the function starts here"));
            } else {
                let span = Span { end: brace.start, ..brace };
                let text = literal(Value::String("missing return".into()), Type::String, span);
                self.module.functions[id.0].body.stmts.push(Stmt { kind: StmtKind::Raise(Raise::Text(text)), span });
            }
        }
    }
}

/// Each method takes a statement that is reached, and says whether what follows it is.
struct Flow<'m> {
    adts: &'m [Adt],
    /// For each target, whether a `break` of it is reached.
    left: Vec<bool>,
    continued: Vec<bool>,
}

impl Flow<'_> {
    fn block(&mut self, block: &Block) -> bool {
        block.stmts.iter().all(|stmt| self.stmt(stmt))
    }

    fn stmt(&mut self, stmt: &Stmt) -> bool {
        match &stmt.kind {
            StmtKind::Block(block) => self.block(block),
            StmtKind::If { test, then, otherwise } => {
                let known = truth(test);
                let after_then = known != Some(false) && self.stmt(then);
                let after_else = known != Some(true) && otherwise.as_ref().is_none_or(|stmt| self.stmt(stmt));
                after_then || after_else
            }
            StmtKind::For(for_loop) => {
                let known = for_loop.test.as_ref().map_or(Some(true), truth);
                if known == Some(true) {
                    self.stmt(&for_loop.body);
                    return self.left[for_loop.target.0];
                }
                if known.is_none() {
                    self.stmt(&for_loop.body);
                }
                true
            }
            StmtKind::Do { target, body, test } => {
                let tested = self.stmt(body) || self.continued[target.0];
                (tested && test.as_ref().map_or(Some(true), truth) != Some(true)) || self.left[target.0]
            }
            StmtKind::Case { target, arms, .. } => {
                let has_star = arms.iter().flat_map(|arm| &arm.qualifiers).any(|q| matches!(q, Qualifier::Star));
                self.arms(*target, arms) || !has_star
            }
            StmtKind::Alt { target, arms } => self.arms(*target, arms),
            StmtKind::Pick { target, subject, arms } => self.arms(*target, arms) || !self.covers(subject, arms),
            StmtKind::Guarded { target, body, arms } => {
                let after_body = self.block(body);
                self.arms(*target, arms) || after_body
            }
            StmtKind::Break(target) => {
                self.left[target.0] = true;
                false
            }
            StmtKind::Continue(target) => {
                self.continued[target.0] = true;
                false
            }
            StmtKind::Return(_) | StmtKind::Raise(_) | StmtKind::Exit => false,
            StmtKind::Empty
            | StmtKind::Constants(_)
            | StmtKind::Variables(..)
            | StmtKind::Expr(_)
            | StmtKind::Spawn(_) => true,
        }
    }

    fn arms<Q>(&mut self, target: TargetId, arms: &[Arm<Q>]) -> bool {
        let mut completes = false;
        for arm in arms {
            completes |= self.block(&arm.body);
        }
        completes || self.left[target.0]
    }

    fn covers(&self, subject: &Expr, arms: &[Arm<PickQualifier>]) -> bool {
        let Type::Ref(target) = &subject.ty else { return true };
        let Type::Adt(adt) = &**target else { return true };
        let qualifiers = || arms.iter().flat_map(|arm| &arm.qualifiers);
        qualifiers().any(|q| matches!(q, PickQualifier::Star))
            || qualifiers().count() == self.adts[adt.id.0].variants.len()
    }
}

/// The outcome of a condition, if it is always the same.
fn truth(test: &Expr) -> Option<bool> {
    match (&test.value, &test.kind) {
        (Some(value), _) => Some(*value != Value::Integer(0)),
        (_, ExprKind::Unary(UnaryOp::Not, operand)) => truth(operand).map(|known| !known),
        (_, ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right)) => {
            let decisive = Some(*op == BinaryOp::Or);
            let (left, right) = (truth(left), truth(right));
            if left == decisive || right == decisive { decisive } else { left.and(right) }
        }
        _ => None,
    }
}
