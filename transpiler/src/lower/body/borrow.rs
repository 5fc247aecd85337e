//! Variables that borrow their value instead of holding a clone of it.

use super::place::Target;
use super::{Body, Mode};
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::cursors::Steadiness;
use crate::lower::rust;

/// No more statements than this are searched for a store, so that the work stays linear.
const LONGEST_SCOPE: usize = 64;

impl<'p> Body<'_, 'p> {
    /// Makes `x := r.name` a borrow, if neither side can change in `rest`, the remainder of the scope.
    pub(super) fn declare_borrowed(&mut self, statement: &'p Expr, rest: &'p [Stmt]) {
        let ExprKind::Assign(pattern, value) = &statement.kind else { return };
        let Pattern::Declare(id) = **pattern else { return };
        let steadiness = Steadiness {
            linked: self.view.context.linked,
            unit: self.view.unit,
            mutable_globals: &self.conventions().mutable_globals,
        };
        if self.is_cursor(id)
            || self.writes(id) != 1
            || self.locals.contains_key(&id)
            || self.view.is_copy(&value.ty)
            || steadiness.origin(value).is_none()
        {
            return;
        }
        let is_steady = |local: LocalId| {
            self.writes(local) == 0
                || (rest.len() <= LONGEST_SCOPE && !rest.iter().any(|stmt| Node::Stmt(stmt).writes(local)))
        };
        if !self.effects(value).mentions.into_iter().all(is_steady) {
            return;
        }
        let operand = self.operand(value);
        // A whole variable may be able to move.
        if !(operand.mode == Mode::Borrowed || (operand.mode == Mode::Place && !operand.is_simple())) {
            return;
        }
        self.prebound.insert(id);
        let name = crate::lower::casing::snake(&self.declared(id).name.text);
        if matches!(operand.expr, rust::Expr::Local(bound, _) if self.function.variables[bound.0].name == name) {
            self.locals.insert(id, operand);
            return;
        }
        operand.expr.each_local(&mut |lender, _| self.function.variables[lender.0].lent = true);
        let local = self.declare(id, Mode::Borrowed);
        self.out.push(rust::Stmt::Expr(local.assign(operand.borrowed())));
    }

    /// Stores into a cursor.
    pub(super) fn point(&mut self, cursor: LocalId, value: &'p Expr) {
        let target = if value.value.is_some() {
            self.borrowed_nil(&self.declared(cursor).ty)
        } else {
            self.operand(value).borrowed()
        };
        let place = self.locals[&cursor].expr.clone();
        if place != target {
            self.emit(Target::Plain(place).store(target));
        }
    }

    pub fn borrowed_nil(&self, ty: &Type) -> rust::Expr {
        rust::Expr::path(self.view.constructor(ty).0.member("NIL"))
    }
}
