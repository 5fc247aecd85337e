//! Places that are stored into.

use super::field::{Start, Step};
use super::order::Sequence;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::rust::{self, Access, Effect, Pattern};

/// A place whose operands are in a sequence, and may yet be evaluated ahead.
pub struct Pending<'p> {
    start: Start<'p>,
    steps: Vec<Step>,
    /// Whether it is a character of the string at the end of the steps.
    pub is_character: bool,
    pub operands: usize,
}

pub struct Place {
    root: Target,
    root_ty: Type,
    steps: Vec<Step>,
    pub character: Option<rust::Expr>,
}

/// What is finally stored into.
#[derive(Clone)]
pub enum Target {
    Plain(rust::Expr),
    Cell(rust::Expr),
    Element(Operand, rust::Expr),
}

impl Target {
    /// The plain place, marked with how its variable is used.
    pub fn accessed(mut place: rust::Expr, how: Access) -> rust::Expr {
        let mut root = &mut place;
        while let rust::Expr::Field(base, _) = root {
            root = base;
        }
        if let rust::Expr::Local(_, access) = root {
            *access = how;
        }
        place
    }

    /// What a method that changes the value is called on.
    pub fn receiver(self) -> rust::Expr {
        match self {
            Target::Plain(rust::Expr::Unary(rust::UnaryOp::Deref, borrowed)) => *borrowed,
            Target::Plain(place) => Self::accessed(place, Access::Mutate),
            Target::Cell(cell) => cell,
            Target::Element(array, index) => rust::Expr::Index(Box::new(array.receiver().explicit()), Box::new(index)),
        }
    }

    pub fn store(self, value: rust::Expr) -> rust::Expr {
        match self {
            Target::Plain(place) => Self::accessed(place, Access::Write).assign(value),
            // The element is chosen before a call on the right can change the array.
            Target::Element(array, index) if value.effect() < Effect::Acts => {
                array.in_place().method("set_at", vec![index, value], Effect::Acts)
            }
            _ => self.receiver().method("set", vec![value], Effect::Acts),
        }
    }
}

impl Pending<'_> {
    pub fn is_local(&self) -> bool {
        matches!(self.start, Start::Value(Expr { kind: ExprKind::Local(_), .. }))
    }
}

impl<'p> Body<'_, 'p> {
    pub(super) fn push_place(&mut self, sequence: &mut Sequence<'p>, place: &'p Expr) -> Pending<'p> {
        let (whole, character) = match &place.kind {
            ExprKind::Index(text, index) if text.ty == Type::String => (&**text, Some(&**index)),
            _ => (place, None),
        };
        let (start, steps) = self.chain(whole);
        let mut operands: Vec<&'p Expr> = match start {
            Start::Picked(_) => Vec::new(),
            Start::Reference(reference) => vec![reference],
            Start::Value(value) => match &value.kind {
                ExprKind::Local(_) | ExprKind::Global(_) => Vec::new(),
                ExprKind::Index(array, index) => vec![array, index],
                ExprKind::Data(handle, _) | ExprKind::Unary(UnaryOp::Deref, handle) => vec![handle],
                _ => vec![value],
            },
        };
        operands.extend(character);
        operands.iter().for_each(|operand| self.push(sequence, operand));
        Pending { start, steps, is_character: character.is_some(), operands: operands.len() }
    }

    /// Whether storing needs a closure, in which nothing shared may be read.
    pub(super) fn needs_update(&self, pending: &Pending<'p>) -> bool {
        let starts_in_cell = match pending.start {
            Start::Reference(reference) => matches!(&reference.ty, Type::Ref(target) if self.view.is_boxed(target)),
            _ => !pending.is_local(),
        };
        let [inner @ .., _] = pending.steps.as_slice() else { return false };
        starts_in_cell || inner.iter().any(|step| step.is_cell)
    }

    pub(super) fn finish_place(&mut self, pending: Pending<'p>, operands: Vec<Operand>) -> Place {
        let mut operands = operands.into_iter();
        let mut next = || operands.next().unwrap_or_else(|| Operand::temp(rust::Expr::UNIT, &Type::Void));
        let whole = |operand: Operand| {
            (
                if operand.mode == Mode::Cell { Target::Cell(operand.expr) } else { Target::Plain(operand.expr) },
                operand.ty,
            )
        };
        let (root, root_ty) = match pending.start {
            Start::Picked(bound) => whole(bound),
            Start::Reference(_) => whole(self.referent(next())),
            Start::Value(value) => match &value.kind {
                ExprKind::Local(local) => {
                    self.facts.forget(*local);
                    whole(self.locals[local].clone())
                }
                ExprKind::Global(global) => whole(self.global(*global)),
                ExprKind::Index(..) => (Target::Element(next(), self.owned(next())), value.ty.clone()),
                ExprKind::Data(_, index) => (Target::Cell(self.data(next(), *index)), value.ty.clone()),
                ExprKind::Unary(UnaryOp::Deref, _) => whole(self.referent(next())),
                // Limbo lets a member of a mere value be assigned, to no effect.
                _ => whole(self.spill(next(), "ignored")),
            },
        };
        let character = pending.is_character.then(|| self.owned(next()));
        Place { root, root_ty, steps: pending.steps, character }
    }

    /// The value of a place, or of the string that its character is in.
    pub(super) fn read_whole(&mut self, place: &Place) -> Operand {
        let root = match place.root.clone() {
            Target::Plain(expr) => Operand::new(expr, Mode::Place, &place.root_ty),
            Target::Cell(cell) => Operand::new(cell, Mode::Cell, &place.root_ty),
            Target::Element(array, index) => self.element_of(array, index, &place.root_ty),
        };
        self.project(root, &place.steps)
    }

    pub(super) fn read(&mut self, place: &Place) -> Operand {
        let whole = self.read_whole(place);
        match place.character.clone() {
            Some(index) => self.element_of(whole, index, &Type::Int),
            None => whole,
        }
    }

    /// Emits the change that `change` makes to the end of a place's steps.
    pub(super) fn modify(&mut self, place: &Place, change: impl FnOnce(&mut Self, Target) -> rust::Expr) {
        let statement = self.descend(place.root.clone(), &place.steps, change);
        self.emit(statement);
    }

    fn descend(
        &mut self,
        target: Target,
        steps: &[Step],
        change: impl FnOnce(&mut Self, Target) -> rust::Expr,
    ) -> rust::Expr {
        let mut target = target;
        let mut cells = Vec::new();
        for step in steps {
            let base = match target {
                Target::Plain(base) => base,
                cell => {
                    let inside = self.function.binding("it");
                    cells.push((cell, inside));
                    inside.read().unary(rust::UnaryOp::Deref)
                }
            };
            target = if step.is_cell { Target::Cell(step.apply(base)) } else { Target::Plain(step.apply(base)) };
        }
        cells.into_iter().rfold(change(self, target), |inner, (cell, inside)| {
            let closure = rust::Expr::closure(vec![Pattern::Bind(inside)], inner);
            match cell {
                Target::Element(array, index) if array.mode == Mode::Cell => {
                    array.expr.method("update_at", vec![index, closure], Effect::Acts)
                }
                cell => cell.receiver().method("update", vec![closure], Effect::Acts),
            }
        })
    }
}

/// Whether two expressions without effects plainly name the same place.
pub fn same_place(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        _ if a.value.is_some() => a.value == b.value,
        (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
        (ExprKind::Global(a), ExprKind::Global(b)) => a == b,
        (ExprKind::Field(a, here), ExprKind::Field(b, there)) => here == there && same_place(a, b),
        (ExprKind::Index(a, i), ExprKind::Index(b, j)) => same_place(a, b) && same_place(i, j),
        _ => false,
    }
}
