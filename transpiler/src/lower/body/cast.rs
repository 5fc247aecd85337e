//! Casts.

use super::ranges::is_integer;
use super::{Body, Mode, Operand};
use crate::check::typed::{Expr, Type};
use crate::lower::rust::{self, Effect};
use crate::lower::truths::is_condition;
use crate::lower::types::primitive;

impl<'p> Body<'_, 'p> {
    pub(super) fn cast(&mut self, source: &'p Expr, to: &Type) -> Operand {
        if is_condition(source) && source.value.is_none() && is_integer(to) {
            let truth = self.condition(source);
            return Operand::temp(
                rust::Expr::call(rust::Symbol::here(primitive(to)).member("from"), vec![truth], Effect::None),
                to,
            );
        }
        let operand = self.operand(source);
        self.convert(operand, to)
    }

    fn convert(&mut self, operand: Operand, to: &Type) -> Operand {
        let from = operand.ty.clone();
        let value = match (&from, to) {
            _ if from == *to => return operand,
            (Type::String | Type::Real | Type::Fixed(_), Type::Byte) | (Type::Byte, Type::Fixed(_)) => {
                let int = self.convert(operand, &Type::Int);
                return self.convert(int, to);
            }
            (Type::Fixed(_), Type::Fixed(_)) => {
                let mut call = self.owned(operand).ask("rescale");
                if let rust::Expr::Call(call) = &mut call
                    && let rust::Callee::Method { generics, .. } = &mut call.callee
                {
                    *generics = self.view.constructor(to).1;
                }
                call
            }
            (_, Type::Fixed(_)) => {
                let value = if from == Type::String { operand.borrowed() } else { self.owned(operand) };
                self.associated(to, &format!("from_{}", limbo_name(&from)), vec![value]).explicit()
            }
            (Type::String, Type::Array(_)) => {
                let text = if operand.mode == Mode::Text { operand.expr } else { operand.borrowed() };
                self.associated(to, "from", vec![text])
            }
            (Type::String | Type::Fixed(_), _) => operand.receiver().ask(&format!("to_{}", limbo_name(to))),
            (Type::Array(_), _) => {
                let bytes =
                    if operand.mode == Mode::Borrowed { operand.expr } else { operand.receiver().explicit().borrow() };
                self.associated(to, "from", vec![bytes])
            }
            (_, Type::String) => {
                let number = self.owned(operand);
                self.associated(to, "from", vec![if from == Type::Int { number } else { number.explicit() }])
            }
            (Type::Real, _) => {
                rust::Expr::runtime(&format!("real_to_{}", limbo_name(to)), vec![self.owned(operand)], Effect::None)
            }
            _ => self.owned(operand).cast(primitive(to)),
        };
        Operand::temp(value, to)
    }
}

fn limbo_name(ty: &Type) -> &'static str {
    match ty {
        Type::Big => "big",
        Type::Real => "real",
        Type::String => "text",
        _ => "int",
    }
}
