//! `pick`, as a `match` on an enum.

use std::collections::BTreeSet;

use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk;
use crate::link::walk::adt_of;
use crate::lower::casing::snake;
use crate::lower::plan::as_local;
use crate::lower::rust::{self, Pattern, UnaryOp};

impl<'p> Body<'_, 'p> {
    pub(super) fn pick(&mut self, subject: &'p Expr, arms: &'p [Arm<PickQualifier>]) {
        let Some(adt) = adt_of(&subject.ty) else { return };
        let mut reference = self.operand(subject);
        let is_changed = |local| arms.iter().flat_map(|arm| walk::nodes(&arm.body)).any(|stmt| stmt.writes(local));
        let is_steady = match as_local(subject) {
            Some(local) => !is_changed(local),
            None => {
                reference.mode == Mode::Borrowed
                    && reference.is_simple()
                    && !self.effects(subject).mentions.into_iter().any(is_changed)
            }
        };
        if !is_steady {
            let binding = arms.iter().find_map(|arm| arm.binding);
            reference = self
                .spill(reference, &binding.map_or("picked".to_owned(), |local| snake(&self.declared(local).name.text)));
        }
        let (mut lowered, mut fallback, mut covered) = (Vec::new(), None, BTreeSet::new());
        for arm in arms {
            let notes = self.arm_notes(arm.head);
            let tags: Option<Vec<usize>> = arm
                .qualifiers
                .iter()
                .map(|qualifier| if let PickQualifier::Tag(tag) = qualifier { Some(*tag) } else { None })
                .collect();
            let (stmts, fields) = self.apart(|body| {
                let fields = arm.binding.map(|binding| body.bind_picked(binding, &reference)).unwrap_or_default();
                body.arm_body(&arm.body);
                fields
            });
            let pattern = tags.as_ref().map_or(Pattern::Wild, |tags| self.variant_pattern(adt.id, tags, &fields));
            let arm = rust::Arm { notes, ..rust::Arm::new(pattern, rust::Block::of(stmts)) };
            match tags {
                Some(tags) => {
                    covered.extend(tags);
                    lowered.push(arm);
                }
                None => fallback = Some(arm),
            }
        }
        let names = self.view.adt_names(adt.id);
        let choice = match reference.mode {
            _ if names.choice != names.symbol => reference.expr.field("pick"),
            Mode::Borrowed => reference.expr.unary(UnaryOp::Deref).unary(UnaryOp::Deref),
            _ => reference.expr.unary(UnaryOp::Deref),
        };
        self.emit_match(choice.borrow(), lowered, fallback, covered.len() == names.variants.len());
    }

    /// Sets up an arm's variable, and returns the fields that its pattern must bind.
    fn bind_picked(&mut self, binding: LocalId, reference: &Operand) -> Vec<(String, rust::Local)> {
        let ty = &self.declared(binding).ty;
        if self.writes(binding) > 0 {
            self.declare(binding, Mode::Place);
            self.set_local_to(binding, reference.clone());
            return Vec::new();
        }
        self.locals.insert(binding, Operand::new(reference.expr.clone(), reference.mode, ty));
        let (Type::Ref(target), Some(adt)) = (ty, adt_of(ty)) else { return Vec::new() };
        let own = self.view.members(target).into_iter().filter(|(at, _)| at.variant.is_some());
        own.map(|(at, ty)| {
            let name = self.view.adt_names(adt.id).fields[&at].clone();
            let local = self.function.binding(&name);
            let mode = if self.view.is_cell(adt.id, at) { Mode::Cell } else { Mode::Borrowed };
            self.picked.insert((binding, at), Operand::new(local.read(), mode, &ty));
            (name, local)
        })
        .collect()
    }

    /// Matches any of `tags`, binding the fields that are given.
    pub fn variant_pattern(&self, adt: AdtId, tags: &[usize], fields: &[(String, rust::Local)]) -> Pattern {
        let names = self.view.adt_names(adt);
        let alternative = |&tag: &usize| {
            let path = names.choice.clone().member(&names.variants[tag]);
            match self.view.module.adts[adt.0].variants[tag].fields.len() {
                0 => Pattern::Value(rust::Expr::path(path)),
                count => {
                    let fields: Vec<_> =
                        fields.iter().map(|(name, local)| (name.clone(), Pattern::Bind(*local))).collect();
                    Pattern::Struct { path: Box::new(path), rest: fields.len() < count, fields }
                }
            }
        };
        Pattern::any_of(tags.iter().map(alternative).collect())
    }
}
