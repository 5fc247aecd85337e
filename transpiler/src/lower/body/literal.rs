//! Constants: as they were written where Rust can say the same, and otherwise folded.

use super::ranges::is_integer;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::names::is_const_item;
use crate::lower::rust::{self, Effect, Lit, Symbol};
use crate::lower::types::{Wanted, nested, primitive};

impl<'p> Body<'_, 'p> {
    pub(super) fn constant(&mut self, expr: &'p Expr, value: &Value) -> Operand {
        let is_number = |ty: &Type| is_integer(ty) || *ty == Type::Real;
        let written = match &expr.kind {
            ExprKind::Constant(id) => return self.named_constant(*id, &expr.ty),
            ExprKind::Tag(adt, tag) => Some(self.tag(*adt, *tag)),
            ExprKind::Literal(notation) => self.literal(expr, *notation, value),
            ExprKind::Cast(operand) if is_number(&operand.ty) && is_number(&expr.ty) => match (&operand.kind, value) {
                (ExprKind::Literal(notation), _) if operand.value == expr.value => self.literal(expr, *notation, value),
                (ExprKind::Literal(notation @ Notation::Radix { .. }), &Value::Integer(wrapped)) => {
                    let bits = i64::from(wrapped as u32);
                    let fits = expr.ty == Type::Int && operand.value == Some(Value::Integer(bits));
                    fits.then(|| integer(bits, *notation, "u32").cast("i32"))
                }
                _ if names_a_constant(operand) => self.as_written(expr),
                _ => None,
            },
            ExprKind::Unary(UnaryOp::Negate | UnaryOp::Complement, _) if is_number(&expr.ty) => self.as_written(expr),
            ExprKind::Binary(_, left, _) if is_number(&left.ty) && !crate::lower::truths::is_condition(expr) => {
                self.as_written(expr).filter(|_| !matches!(value, Value::Real(real) if !real.is_finite()))
            }
            ExprKind::Tuple(_) | ExprKind::Construct(_) => return self.computed(expr),
            _ => None,
        };
        match (written, value) {
            (Some(written), _) => Operand::temp(written, &expr.ty),
            (None, Value::String(text)) => Operand::new(rust::Expr::text(text), Mode::Text, &expr.ty),
            (None, Value::Nil) if expr.ty == Type::String => Operand::new(rust::Expr::text(""), Mode::Text, &expr.ty),
            (None, _) => Operand::temp(self.folded(value, &expr.ty), &expr.ty),
        }
    }

    /// The expression with its operators, if Rust can evaluate that while compiling.
    fn as_written(&mut self, expr: &'p Expr) -> Option<rust::Expr> {
        let operand = self.computed(expr);
        let written = self.owned(operand);
        let mut is_const = true;
        written.each(&mut |part| {
            if let rust::Expr::Call(call) = part {
                is_const &= matches!(&call.callee, rust::Callee::Method { name, .. } if name.starts_with("wrapping_"));
            }
        });
        is_const.then_some(written)
    }

    /// `tagof Adt.Tag`. A polymorphic adt's constants could only be named with its type arguments.
    pub fn tag(&self, adt: AdtId, tag: usize) -> rust::Expr {
        if !self.view.module.adts[adt.0].params.is_empty() {
            return rust::Expr::int(tag);
        }
        self.view.want(Wanted::TagOf(self.view.class(adt)));
        let names = self.view.adt_names(adt);
        rust::Expr::path(names.symbol.clone().member(&names.tags[tag]))
    }

    fn named_constant(&mut self, id: ConstantId, ty: &Type) -> Operand {
        let names = &self.view.context.names;
        let index = names.units[self.view.unit].constants[id.0];
        self.view.want(Wanted::Constant(index));
        let symbol = names.constants.all[index].symbol.clone();
        let declared = &self.view.module.constants[id.0].value.ty;
        let operand = match ty {
            Type::String => Operand::new(rust::Expr::path(symbol), Mode::Text, ty),
            _ if is_const_item(self.view.context.linked, self.view.unit, declared) => {
                Operand::temp(rust::Expr::path(symbol), declared)
            }
            _ => Operand::temp(rust::Expr::call(symbol, Vec::new(), Effect::None), declared),
        };
        self.reshape(operand, ty)
    }

    fn literal(&self, expr: &Expr, notation: Notation, value: &Value) -> Option<rust::Expr> {
        match *value {
            Value::Integer(value) if is_integer(&expr.ty) => Some(integer(value, notation, primitive(&expr.ty))),
            Value::Real(value) => {
                let text = self.view.context.linked.program.files[&expr.span.file].source.slice(expr.span);
                let is_rust =
                    text.starts_with(|c: char| c.is_ascii_digit()) && text.ends_with(|c: char| c.is_ascii_digit());
                let is_short =
                    text.bytes().filter(u8::is_ascii_digit).count() <= 15 && !text.to_lowercase().contains(".e");
                let is_same = text.contains(['.', 'e', 'E']) && value.is_finite() && text.parse() == Ok(value);
                (is_rust && is_short && is_same).then(|| real_literal(text.to_owned()))
            }
            _ => None,
        }
    }

    pub(super) fn folded(&mut self, value: &Value, ty: &Type) -> rust::Expr {
        match (value, ty) {
            (Value::Integer(units), Type::Fixed(_)) => {
                self.associated(ty, "from_units", vec![rust::Expr::number((*units).into(), "i32")]).explicit()
            }
            (Value::Integer(value), _) => rust::Expr::number((*value).into(), primitive(ty)),
            (Value::Real(value), _) => real(*value),
            (Value::String(text), _) => Operand::new(rust::Expr::text(text), Mode::Text, ty).receiver(),
            (Value::Nil, _) => self.zero(ty),
            (Value::Record(values), _) => {
                let members = self.view.members(ty);
                let values = values.iter().zip(&members).map(|(value, (_, ty))| self.folded(value, ty)).collect();
                self.record(ty, values)
            }
        }
    }

    /// A call of one of the type's own functions, whose generic arguments the context may give.
    pub(super) fn associated(&self, ty: &Type, name: &str, args: Vec<rust::Expr>) -> rust::Expr {
        let (symbol, generics) = self.view.constructor(ty);
        rust::Expr::call(symbol.member(name), args, Effect::None).inferring(generics)
    }

    pub fn zero(&mut self, ty: &Type) -> rust::Expr {
        match ty {
            Type::Void | Type::Nil | Type::Invalid => rust::Expr::UNIT,
            Type::Byte | Type::Int | Type::Big => rust::Expr::number(0, primitive(ty)),
            Type::Real => real(0.0),
            Type::String => self.associated(ty, "new", Vec::new()),
            Type::Array(_) | Type::List(_) | Type::Chan(_) | Type::Ref(_) | Type::Func(_) => {
                self.associated(ty, "nil", Vec::new())
            }
            Type::Module(id) => rust::Expr::path(self.view.handle_names(*id).handle.clone().member("Nil")),
            Type::Tuple(members) => {
                nested(members.iter().map(|member| self.zero(member)).collect(), &rust::Expr::Tuple)
            }
            Type::Adt(adt) if adt.variant.is_some() => {
                let values = self.view.members(ty).iter().map(|(_, ty)| self.zero(ty)).collect();
                self.record(ty, values)
            }
            _ => self.associated(ty, "default", Vec::new()),
        }
    }
}

fn names_a_constant(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) => false,
        ExprKind::Unary(_, operand) => names_a_constant(operand),
        _ => true,
    }
}

/// The character for a number that loses no name by being written as one.
pub fn character_for(expr: &Expr) -> Option<char> {
    let (ExprKind::Literal(_), &Some(Value::Integer(code))) = (&expr.kind, &expr.value) else { return None };
    char::from_u32(u32::try_from(code).ok()?).filter(|&c| c < '\u{d7ff}')
}

/// The character, if `expr` is written as one.
pub fn as_character(expr: &Expr) -> Option<char> {
    character_for(expr).filter(|_| matches!(expr.kind, ExprKind::Literal(Notation::Character)) && expr.ty == Type::Int)
}

fn integer(value: i64, notation: Notation, ty: &'static str) -> rust::Expr {
    let digits = match notation {
        _ if value < 0 => None,
        Notation::Character => match (u8::try_from(value), u32::try_from(value).ok().and_then(char::from_u32)) {
            (Ok(byte), _) if ty == "u8" => return rust::Expr::Lit(Lit::Byte(byte)),
            (_, Some(character)) => return rust::Expr::Lit(Lit::Char(character)).cast(ty),
            _ => None,
        },
        Notation::Radix { radix: 16, digits } => Some(format!("0x{value:0width$X}", width = usize::from(digits))),
        Notation::Radix { radix: 8, digits } => Some(format!("0o{value:0width$o}", width = usize::from(digits))),
        Notation::Radix { radix: 2, digits } => Some(format!("0b{value:0width$b}", width = usize::from(digits))),
        _ => None,
    };
    digits.map_or_else(
        || rust::Expr::number(value.into(), ty),
        |digits| rust::Expr::Lit(Lit::Number { digits, ty, explicit: false }),
    )
}

fn real_literal(digits: String) -> rust::Expr {
    rust::Expr::Lit(Lit::Number { digits, ty: "f64", explicit: false })
}

fn real(value: f64) -> rust::Expr {
    let named = |name| rust::Expr::path(Symbol::here("f64").member(name));
    match value {
        _ if value.is_nan() => named("NAN"),
        f64::INFINITY => named("INFINITY"),
        f64::NEG_INFINITY => named("NEG_INFINITY"),
        _ if value.is_sign_negative() => real(-value).unary(rust::UnaryOp::Negate),
        _ => real_literal(format!("{value:?}")),
    }
}
