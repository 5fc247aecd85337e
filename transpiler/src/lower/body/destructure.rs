//! Assignments that take a tuple or an adt apart.

use super::assignment::Source;
use super::place::{Target, same_place};
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk;
use crate::lower::plan::as_local;
use crate::lower::rust::{self, Access, Effect};
use crate::lower::types::nested;

impl<'p> Body<'_, 'p> {
    /// `(a, b) = (x, y)`
    pub(super) fn assign_pairs(&mut self, whole: &'p Pattern, patterns: &'p [Pattern], values: &'p [Expr]) {
        let mut places = Vec::new();
        walk::pattern_places(whole, &mut |place| places.push(place));
        if let ([first, second], [a, b], 2) = (places.as_slice(), values, patterns.len())
            && let (ExprKind::Index(array, i), ExprKind::Index(other, j)) = (&first.kind, &second.kind)
            && matches!(array.ty, Type::Array(_))
            && (same_place(array, other) && same_place(first, b) && same_place(second, a))
            && [i, j].iter().all(|index| !matches!(index.kind, ExprKind::Index(..)))
            && matches!(array.kind, ExprKind::Local(_) | ExprKind::Global(_))
        {
            let (array, indexes) = (self.operand(array), self.values([&**i, j]));
            return self.emit(array.receiver().method("swap", indexes, Effect::Acts));
        }
        let effects: Vec<_> = values.iter().map(|value| self.effects(value)).collect();
        let stores_shared = places.iter().any(|place| as_local(place).is_none());
        let reads_stored = |effects: &super::order::Effects| {
            effects.mentions.iter().any(|&local| stores_into(whole, local))
                || (stores_shared && effects.reads_shared)
                || ((stores_shared || self.is_guarded()) && (effects.acts || effects.may_fault))
        };
        let first_disturbs = stores_shared && (effects[0].changes_shared || !effects[0].writes.is_empty());
        if !first_disturbs && !effects[1..].iter().any(|effects| reads_stored(effects) || !effects.writes.is_empty()) {
            return patterns.iter().zip(values).for_each(|(pattern, value)| self.assign(pattern, value));
        }
        if !stores_shared {
            let ty = Type::Tuple(values.iter().map(|value| value.ty.clone()).collect());
            let tuple = nested(self.values(values), &rust::Expr::Tuple);
            return self.assign_ready(whole, Operand::temp(tuple, &ty));
        }
        let operands = self.operands(values);
        let ready = operands.into_iter().zip(values).map(|(operand, value)| match value.value {
            Some(_) => operand,
            None => self.spill(operand, &self.name_for(value)),
        });
        for (pattern, value) in patterns.iter().zip(ready.collect::<Vec<_>>()) {
            self.assign_ready(pattern, value);
        }
    }

    pub(super) fn assign_ready(&mut self, pattern: &'p Pattern, value: Operand) {
        match pattern {
            Pattern::Hole if value.mode == Mode::Temp => self.out.extend(rust::Stmt::discarding(value.expr)),
            Pattern::Hole => {}
            Pattern::Declare(local) => {
                let value = self.reshape(value, &self.declared(*local).ty);
                self.set_local_to(*local, value);
            }
            Pattern::Place(place) => {
                let value = self.reshape(value, &place.ty);
                match as_local(place) {
                    Some(local) => self.set_local_to(local, value),
                    None => drop(self.store(place, Source::Ready(value), false)),
                }
            }
            Pattern::Tuple(patterns)
                if matches!(value.ty, Type::Tuple(_))
                    && value.mode != Mode::Borrowed
                    && !matches!(value.expr, rust::Expr::Field(..)) =>
            {
                let mut places = Vec::new();
                walk::pattern_places(pattern, &mut |place| places.push(place));
                let is_read = |place: &&Expr| {
                    as_local(place).is_none()
                        && self.effects(place).mentions.iter().any(|&local| stores_into(pattern, local))
                };
                let is_direct = !places.iter().any(is_read);
                let mut later = Vec::new();
                let left = self.destructure(patterns, &value.ty.clone(), is_direct, &mut later);
                let value = self.owned(value).explicit();
                self.emit(left.assign(value));
                later.into_iter().for_each(|(pattern, member)| self.assign_ready(pattern, member));
            }
            Pattern::Tuple(patterns) => {
                let whole = self.reusable(value, "whole");
                let members = self.taken_apart(&whole);
                patterns.iter().zip(members).for_each(|(pattern, member)| self.assign_ready(pattern, member));
            }
        }
    }

    /// The left side of a Rust assignment that takes a tuple apart. What it cannot store goes into `later`.
    fn destructure(
        &mut self,
        patterns: &'p [Pattern],
        ty: &Type,
        is_direct: bool,
        later: &mut Vec<(&'p Pattern, Operand)>,
    ) -> rust::Expr {
        let members = patterns.iter().zip(self.view.members(ty)).map(|(pattern, (_, ty))| {
            let local = match pattern {
                Pattern::Hole => return rust::Expr::Hole,
                Pattern::Tuple(inner) if matches!(ty, Type::Tuple(_)) => {
                    return self.destructure(inner, &ty, is_direct, later);
                }
                Pattern::Tuple(_) => None,
                Pattern::Declare(local) => Some(*local),
                Pattern::Place(place) => as_local(place),
            };
            if let Some(local) =
                local.filter(|&local| is_direct && !self.view.shapes_differ(&ty, &self.declared(local).ty))
            {
                self.facts.forget(local);
                return Target::accessed(self.locals[&local].expr.clone(), Access::Write);
            }
            let name = if let Pattern::Place(place) = pattern { self.name_for(place) } else { "member".to_owned() };
            let member = self.temporary(&name, &ty);
            later.push((pattern, Operand::new(member.read(), Mode::Place, &ty)));
            rust::Expr::Local(member, Access::Write)
        });
        nested(members.collect(), &rust::Expr::Tuple)
    }
}

pub fn stores_into(pattern: &Pattern, local: LocalId) -> bool {
    let mut found = false;
    walk::leaves(pattern, &mut |leaf| {
        found |= match leaf {
            Pattern::Declare(declared) => *declared == local,
            Pattern::Place(place) => walk::root_local(place) == Some(local),
            _ => false,
        }
    });
    found
}
