//! Variables that borrow their value instead of holding a clone of it.

use super::{Body, Mode};
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::rust;

/// No more statements than this are searched for a store, so that the work stays linear.
const LONGEST_SCOPE: usize = 64;

impl<'p> Body<'_, 'p> {
    /// Makes `x := r.name` a borrow, if neither side can change in `rest`, the remainder of the scope.
    pub(super) fn declare_borrowed(&mut self, statement: &'p Expr, rest: &'p [Stmt]) {
        let ExprKind::Assign(pattern, value) = &statement.kind else { return };
        let Pattern::Declare(id) = **pattern else { return };
        if self.writes(id) != 1
            || self.locals.contains_key(&id)
            || self.view.is_copy(&value.ty)
            || !self.is_lasting_place(value)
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
        operand.expr.each_local(&mut |lender, _| self.function.variables[lender.0].lent = true);
        let local = self.declare(id, Mode::Borrowed);
        self.function.variables[local.0].ty = Some(self.view.ty(&value.ty).borrowed());
        self.prebound.insert(id);
        self.out.push(rust::Stmt::Expr(local.assign(operand.borrowed())));
    }

    /// Whether it is reached from a variable without passing through a cell.
    fn is_lasting_place(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Local(_) => true,
            ExprKind::Global(id) => !self.conventions().mutable_globals[id.0],
            ExprKind::Unary(UnaryOp::Head | UnaryOp::Tail, list) => self.is_lasting_place(list),
            ExprKind::Field(base, at) => {
                let is_boxed = matches!(&base.ty, Type::Ref(target) if self.view.is_boxed(target));
                !is_boxed && !self.step(&base.ty, *at, &expr.ty).is_cell && self.is_lasting_place(base)
            }
            _ => false,
        }
    }
}
