//! A lowered expression that can still become a value, a borrow or a receiver, whichever is cheapest.

use super::Body;
use crate::check::typed::{Expr, Type};
use crate::lower::conventions::Passing;
use crate::lower::rust::{self, Access, Effect, Symbol, UnaryOp};

#[derive(Clone)]
pub struct Operand {
    pub expr: rust::Expr,
    pub mode: Mode,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A value that nothing else owns.
    Temp,
    /// A place that no call can change.
    Place,
    /// A `&T` that no call can change.
    Borrowed,
    /// A `Var<T>`, or a reference to one.
    Cell,
    /// A constant `&str`.
    Text,
}

impl Operand {
    pub fn new(expr: rust::Expr, mode: Mode, ty: &Type) -> Self {
        Self { expr, mode, ty: ty.clone() }
    }

    pub fn temp(expr: rust::Expr, ty: &Type) -> Self {
        Self::new(expr, Mode::Temp, ty)
    }

    /// The same, with a cell read and a constant made a string.
    pub fn loaded(self) -> Self {
        let expr = match (self.mode, self.expr) {
            (Mode::Cell, rust::Expr::Index(array, index)) => array.method("at", vec![*index], Effect::Faults),
            (Mode::Cell, cell) => cell.ask("get"),
            (Mode::Text, text) if text == rust::Expr::text("") => {
                rust::Expr::call(Symbol::runtime("Str").member("new"), Vec::new(), Effect::None)
            }
            (Mode::Text, text) => rust::Expr::invoke(Symbol::runtime("s"), vec![text]),
            (_, expr) => return Self { expr, ..self },
        };
        Self { expr, mode: Mode::Temp, ty: self.ty }
    }

    /// What a method of the value is called on.
    pub fn receiver(self) -> rust::Expr {
        self.loaded().expr
    }

    /// The same, for a method that a cell has too.
    pub fn in_place(self) -> rust::Expr {
        if self.mode == Mode::Cell { self.expr } else { self.receiver() }
    }

    pub fn borrowed(self) -> rust::Expr {
        if self.mode == Mode::Borrowed { self.expr } else { self.receiver().borrow() }
    }

    /// For a parameter that takes `impl Text`.
    pub fn text(self) -> rust::Expr {
        match self.mode {
            Mode::Text | Mode::Borrowed => self.expr,
            Mode::Place => self.expr.borrow(),
            Mode::Temp | Mode::Cell => self.receiver(),
        }
    }

    /// Whether evaluating it again, or later, gives the same and costs nothing.
    pub fn is_simple(&self) -> bool {
        self.mode == Mode::Text || is_simple(&self.expr)
    }
}

fn is_simple(expr: &rust::Expr) -> bool {
    match expr {
        rust::Expr::Lit(_) | rust::Expr::Local(..) | rust::Expr::Path(_) => true,
        rust::Expr::Unary(UnaryOp::Negate, operand) | rust::Expr::Cast(operand, _) => is_simple(operand),
        _ => false,
    }
}

impl<'p> Body<'_, 'p> {
    pub fn owned(&self, operand: Operand) -> rust::Expr {
        let Operand { expr, mode, ty } = operand.loaded();
        match (mode, expr) {
            (Mode::Place, expr) if self.view.is_copy(&ty) => expr,
            (Mode::Borrowed, expr) if self.view.is_copy(&ty) => expr.unary(UnaryOp::Deref),
            (Mode::Place, rust::Expr::Local(local, _)) => rust::Expr::Local(local, Access::Take),
            (Mode::Place | Mode::Borrowed, expr) => cloned(expr),
            (_, expr) => expr,
        }
    }

    pub fn passed(&self, operand: Operand, passing: Passing) -> rust::Expr {
        match passing {
            Passing::Borrowed if is_nil(&operand) => self.borrowed_nil(&operand.ty),
            Passing::Borrowed => operand.borrowed(),
            Passing::Value => self.owned(operand),
        }
    }

    pub fn value(&mut self, expr: &'p Expr) -> rust::Expr {
        let operand = self.operand(expr);
        self.owned(operand)
    }

    /// Evaluates an operand now, into a variable of its own.
    pub(super) fn spill(&mut self, operand: Operand, name: &str) -> Operand {
        let (local, ty) = (self.temporary(name, &operand.ty), operand.ty.clone());
        let value = self.owned(operand);
        self.emit(local.assign(value));
        Operand::new(local.read(), Mode::Place, &ty)
    }

    /// An operand that can be used more than once.
    pub(super) fn reusable(&mut self, operand: Operand, name: &str) -> Operand {
        if operand.is_simple() && operand.mode != Mode::Cell { operand } else { self.spill(operand, name) }
    }
}

fn cloned(mut expr: rust::Expr) -> rust::Expr {
    if let rust::Expr::Call(call) = &mut expr
        && let rust::Callee::Method { name, via, .. } = &mut call.callee
        && via.is_none()
        && call.effect == Effect::Faults
    {
        match name.as_str() {
            "head" => *name = "hd".to_owned(),
            "tail" => *name = "tl".to_owned(),
            _ => return expr.ask("clone"),
        }
        return expr;
    }
    expr.ask("clone")
}

/// Whether it is the nil of a type that has a `NIL` to lend.
fn is_nil(operand: &Operand) -> bool {
    match operand.ty {
        Type::String => operand.expr == rust::Expr::text(""),
        Type::Array(_) | Type::List(_) | Type::Chan(_) | Type::Ref(_) => operand.expr.is_nil(),
        _ => false,
    }
}
