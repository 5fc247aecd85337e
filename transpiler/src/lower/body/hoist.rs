//! Takes arrays out of their cells before a loop that stores into elements. Such a store could, for all
//! that rustc knows, change any cell, so each would be read anew in every round.

use super::invariant::Changes;
use super::place::same_place;
use super::{Body, Operand};
use crate::check::typed::*;
use crate::link::walk::Node;
use crate::lower::rust::Effect;

impl<'p> Body<'_, 'p> {
    /// `parts` are what the loop repeats. No other process may run meanwhile, unless the loop ends regardless.
    pub(super) fn hoist_arrays(&mut self, parts: &[Node<'p>]) {
        let changes = Changes::of(self, parts);
        if !changes.stores_elements_only() {
            return;
        }
        let mut arrays = Vec::new();
        let mut collect = |expr: &'p Expr| match &expr.kind {
            ExprKind::Index(array, index)
                if matches!(array.ty, Type::Array(_)) && !self.hoisted.contains_key(&std::ptr::from_ref(&**array)) =>
            {
                let index = self.effects(index);
                let is_row = matches!(array.kind, ExprKind::Index(..));
                arrays.extend((!is_row || (!index.acts && index.writes.is_empty())).then_some(&**array));
            }
            _ => {}
        };
        parts.iter().for_each(|part| part.each_expr(&mut collect));
        // Rows come after the arrays that they are in.
        arrays.sort_by_key(|array| matches!(array.kind, ExprKind::Index(..)));
        let mut done: Vec<(&Expr, Operand)> = Vec::new();
        for array in arrays {
            let known = done.iter().find(|(other, _)| same_place(array, other)).map(|(_, operand)| operand.clone());
            let Some(operand) =
                known.or_else(|| self.hoist(array, &changes).inspect(|operand| done.push((array, operand.clone()))))
            else {
                continue;
            };
            self.hoisted.insert(array, operand);
        }
    }

    fn hoist(&mut self, array: &'p Expr, changes: &Changes) -> Option<Operand> {
        let is_variable = |expr: &Expr| matches!(expr.kind, ExprKind::Local(_) | ExprKind::Global(_));
        let is_in_scope = self.effects(array).mentions.iter().all(|local| self.locals.contains_key(local));
        match &array.kind {
            _ if !is_in_scope || self.view.is_resource(&array.ty) || !changes.leave_alone(self, array) => None,
            ExprKind::Global(id) if self.conventions().mutable_globals[id.0] => {
                Some(self.spill(self.global(*id), &self.name_for(array)))
            }
            // A row that is not there is nil, and indexing that raises the same fault.
            ExprKind::Index(rows, index) if is_variable(rows) && !self.effects(index).may_fault => {
                let name = format!(
                    "{}_{}",
                    self.name_for(rows),
                    if is_variable(index) { self.name_for(index) } else { "row".to_owned() }
                );
                let (rows, index) = self.pair(rows, index);
                let row = rows.receiver().method("row", vec![self.owned(index)], Effect::None);
                Some(self.spill(Operand::temp(row, &array.ty), &crate::lower::casing::snake(&name)))
            }
            _ => None,
        }
    }
}
