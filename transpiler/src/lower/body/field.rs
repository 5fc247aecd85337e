//! Members of adts and tuples.

use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk::through_reference;
use crate::lower::plan::as_local;
use crate::lower::rust::{self, Effect, Pattern};
use crate::lower::types::{Wanted, tuple_path};

/// One member on the way into a value.
#[derive(Clone)]
pub struct Step {
    access: Access,
    pub is_cell: bool,
    pub ty: Type,
}

#[derive(Clone)]
enum Access {
    /// More than one name, in a tuple that nests.
    Fields(Vec<String>),
    Accessor(String),
}

impl Step {
    pub fn apply(&self, base: rust::Expr) -> rust::Expr {
        match &self.access {
            Access::Fields(names) => names.iter().fold(base, |base, name| base.field(name)),
            Access::Accessor(name) => base.method(name, Vec::new(), Effect::Acts),
        }
    }
}

fn target_of(ty: &Type) -> &Type {
    match ty {
        Type::Ref(target) => target,
        _ => ty,
    }
}

/// Where a chain of members starts.
pub enum Start<'p> {
    Value(&'p Expr),
    Reference(&'p Expr),
    /// A field that the pattern of a `pick` arm has bound.
    Picked(Operand),
}

impl<'p> Body<'_, 'p> {
    pub(super) fn step(&self, of: &Type, at: FieldRef, ty: &Type) -> Step {
        let (access, is_cell) = match (target_of(of), at.variant) {
            (Type::Adt(adt), Some(tag)) => {
                self.view.want(Wanted::Accessor(self.view.class(adt.id), tag, at.index));
                (Access::Accessor(self.view.adt_names(adt.id).accessors[&at].clone()), self.view.is_cell(adt.id, at))
            }
            (Type::Adt(adt), None) if !self.view.is_tuple(adt.id) => {
                (Access::Fields(vec![self.view.adt_names(adt.id).fields[&at].clone()]), self.view.is_cell(adt.id, at))
            }
            (tuple, _) => {
                let path = tuple_path(at.index, self.view.members(tuple).len());
                (Access::Fields(path.iter().map(usize::to_string).collect()), false)
            }
        };
        Step { access, is_cell, ty: ty.clone() }
    }

    /// Splits `a.b.c` into what is evaluated and the members that are then followed within one value.
    pub(super) fn chain(&self, expr: &'p Expr) -> (Start<'p>, Vec<Step>) {
        let ExprKind::Field(base, at) = &expr.kind else { return (Start::Value(expr), Vec::new()) };
        if let Some(bound) = as_local(base).and_then(|local| self.picked.get(&(local, *at))) {
            return (Start::Picked(bound.clone()), Vec::new());
        }
        let (start, mut steps) = through_reference(base)
            .map_or_else(|| self.chain(base), |reference| (Start::Reference(reference), Vec::new()));
        steps.push(self.step(&base.ty, *at, &expr.ty));
        (start, steps)
    }

    /// What a reference points at, as far as following members goes.
    pub(super) fn referent(&self, reference: Operand) -> Operand {
        let ty = target_of(&reference.ty).clone();
        let mode = if self.view.is_boxed(&ty) { Mode::Cell } else { Mode::Place };
        Operand { expr: reference.receiver(), mode, ty }
    }

    pub(super) fn field(&mut self, expr: &'p Expr) -> Operand {
        let (start, steps) = self.chain(expr);
        let base = match start {
            Start::Picked(bound) => bound,
            Start::Reference(reference) => {
                let reference = self.operand(reference);
                self.referent(reference)
            }
            Start::Value(Expr { kind: ExprKind::Index(array, index), ty, .. }) => {
                let (array, index) = self.indexed(array, index);
                if array.mode == Mode::Cell && !self.view.is_copy(ty) {
                    let read = self.reader(ty, &steps);
                    return Operand::temp(array.expr.method("with_at", vec![index, read], Effect::Faults), &expr.ty);
                }
                self.element_of(array, index, ty)
            }
            Start::Value(value) => self.operand(value),
        };
        self.project(base, &steps)
    }

    pub(super) fn project(&mut self, base: Operand, steps: &[Step]) -> Operand {
        let [step, rest @ ..] = steps else { return base };
        if base.mode == Mode::Cell && !self.view.is_copy(&base.ty) {
            let read = self.reader(&base.ty, steps);
            return Operand::temp(base.expr.method("with", vec![read], Effect::Faults), &steps[steps.len() - 1].ty);
        }
        let base = base.loaded();
        let mode = match (&step.access, base.mode) {
            _ if step.is_cell => Mode::Cell,
            (Access::Accessor(_), _) if self.view.is_copy(&step.ty) => Mode::Temp,
            (Access::Accessor(_), _) => Mode::Borrowed,
            (_, Mode::Temp) => Mode::Temp,
            _ => Mode::Place,
        };
        self.project(Operand::new(step.apply(base.expr), mode, &step.ty), rest)
    }

    /// A closure that reads one member of a value in a cell, without copying the others.
    fn reader(&mut self, ty: &Type, steps: &[Step]) -> rust::Expr {
        let whole = self.function.binding("it");
        let member = self.project(Operand::new(whole.read(), Mode::Borrowed, ty), steps);
        rust::Expr::closure(vec![Pattern::Bind(whole)], self.owned(member))
    }

    /// Each member of a tuple or an adt, which must be cheap to evaluate again.
    pub(super) fn taken_apart(&mut self, whole: &Operand) -> Vec<Operand> {
        let steps: Vec<Step> =
            self.view.members(&whole.ty).iter().map(|(at, ty)| self.step(&whole.ty, *at, ty)).collect();
        steps.into_iter().map(|step| self.project(whole.clone(), &[step])).collect()
    }
}
