//! The arithmetic of constants.

use std::cmp::Ordering;

use super::typed::{BinaryOp, Type, UnaryOp, Value};

pub struct DivisionByZero;

/// The text of a constant string, for which `nil` is empty.
pub fn text(value: &Value) -> Option<&str> {
    match value {
        Value::String(text) => Some(text),
        Value::Nil => Some(""),
        _ => None,
    }
}

pub fn bits(ty: &Type) -> i64 {
    match ty {
        Type::Byte => 8,
        Type::Big => 64,
        _ => 32,
    }
}

pub fn unary(op: UnaryOp, ty: &Type, operand: &Value) -> Option<Value> {
    Some(match (op, operand) {
        (UnaryOp::Negate, Value::Integer(n)) => wrap(n.wrapping_neg(), ty),
        (UnaryOp::Negate, Value::Real(x)) => Value::Real(-x),
        (UnaryOp::Not, Value::Integer(n)) => truth(*n == 0),
        (UnaryOp::Complement, Value::Integer(n)) => wrap(!n, ty),
        (UnaryOp::Len, _) => Value::Integer(text(operand)?.chars().count() as i64),
        _ => return None,
    })
}

/// `ty` is that of the left operand. Joining strings is left to the caller, which limits their size.
pub fn binary(op: BinaryOp, ty: &Type, left: &Value, right: &Value) -> Result<Option<Value>, DivisionByZero> {
    let order = match (left, right) {
        (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(b)),
        (Value::Real(a), Value::Real(b)) => a.partial_cmp(b),
        _ => text(left).zip(text(right)).map(|(a, b)| a.cmp(b)),
    };
    Ok(match (op, left, right) {
        (BinaryOp::Less, ..) => Some(truth(order.is_some_and(Ordering::is_lt))),
        (BinaryOp::Greater, ..) => Some(truth(order.is_some_and(Ordering::is_gt))),
        (BinaryOp::LessEqual, ..) => Some(truth(order.is_some_and(Ordering::is_le))),
        (BinaryOp::GreaterEqual, ..) => Some(truth(order.is_some_and(Ordering::is_ge))),
        (BinaryOp::Equal, ..) => Some(truth(order.is_some_and(Ordering::is_eq))),
        (BinaryOp::NotEqual, ..) => Some(truth(!order.is_some_and(Ordering::is_eq))),
        // The rounding of these belongs to the runtime.
        (BinaryOp::Multiply | BinaryOp::Divide, ..) if matches!(ty, Type::Fixed(_)) => None,
        (_, &Value::Integer(a), &Value::Integer(b)) => integer(op, bits(ty), a, b)?.map(|n| wrap(n, ty)),
        (BinaryOp::Add, Value::Real(a), Value::Real(b)) => Some(Value::Real(a + b)),
        (BinaryOp::Subtract, Value::Real(a), Value::Real(b)) => Some(Value::Real(a - b)),
        (BinaryOp::Multiply, Value::Real(a), Value::Real(b)) => Some(Value::Real(a * b)),
        (BinaryOp::Divide, Value::Real(a), Value::Real(b)) => Some(Value::Real(a / b)),
        (BinaryOp::Power, &Value::Real(a), &Value::Integer(n)) => Some(Value::Real(real_power(a, n))),
        _ => None,
    })
}

fn integer(op: BinaryOp, bits: i64, a: i64, b: i64) -> Result<Option<i64>, DivisionByZero> {
    Ok(Some(match op {
        BinaryOp::Add => a.wrapping_add(b),
        BinaryOp::Subtract => a.wrapping_sub(b),
        BinaryOp::Multiply => a.wrapping_mul(b),
        BinaryOp::Divide | BinaryOp::Remainder if b == 0 => return Err(DivisionByZero),
        BinaryOp::Divide => a.wrapping_div(b),
        BinaryOp::Remainder => a.wrapping_rem(b),
        BinaryOp::Power if b < 0 && a == 0 => return Err(DivisionByZero),
        BinaryOp::Power if b < 0 && a.unsigned_abs() > 1 => 0,
        BinaryOp::Power => a.wrapping_pow(b.unsigned_abs() as u32),
        // Inferno's compiler ignores a constant shift by a count that is out of range.
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight if !(0..bits).contains(&b) => a,
        BinaryOp::ShiftLeft => a << b,
        BinaryOp::ShiftRight => a >> b,
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitXor => a ^ b,
        BinaryOp::BitOr => a | b,
        BinaryOp::And => i64::from(a != 0 && b != 0),
        BinaryOp::Or => i64::from(a != 0 || b != 0),
        _ => return Ok(None),
    }))
}

/// By repeated squaring, since `powi` may round differently from one machine to the next.
fn real_power(base: f64, exponent: i64) -> f64 {
    let magnitude = exponent.unsigned_abs();
    let squares = std::iter::successors(Some(base), |square| Some(square * square));
    let bits = 0..u64::BITS - magnitude.leading_zeros();
    let power: f64 = bits.zip(squares).filter(|(bit, _)| magnitude >> bit & 1 == 1).map(|(_, square)| square).product();
    if exponent < 0 { 1.0 / power } else { power }
}

/// Gives nothing where only the running program can convert.
pub fn cast(value: &Value, from: &Type, to: &Type) -> Option<Value> {
    if from == to {
        return Some(value.clone());
    }
    Some(match (value, from, to) {
        (_, Type::Array(_), _) | (_, _, Type::Array(_)) => return None,
        (&Value::Integer(units), Type::Fixed(old), Type::Fixed(new)) => wrap(nearest(units as f64 * (old / new)), to),
        (&Value::Integer(units), Type::Fixed(scale), Type::Byte | Type::Int | Type::Big) => {
            wrap((units as f64 * scale) as i64, to)
        }
        (&Value::Integer(units), Type::Fixed(scale), _) => from_real(units as f64 * scale, to),
        (Value::Integer(n), _, Type::String) => Value::String(n.to_string().into()),
        (&Value::Integer(n), _, Type::Real | Type::Fixed(_)) => from_real(n as f64, to),
        (&Value::Integer(n), ..) => wrap(n, to),
        (&Value::Real(x), ..) => from_real(x, to),
        (Value::String(text), _, Type::Real | Type::Fixed(_)) => {
            from_real(text.parse().ok().filter(|x: &f64| x.is_finite())?, to)
        }
        (Value::String(text), ..) if text.is_empty() => Value::Integer(0),
        (Value::String(text), ..) => wrap(text.parse().ok()?, to),
        _ => return None,
    })
}

fn from_real(x: f64, to: &Type) -> Value {
    match to {
        Type::Real => Value::Real(x),
        Type::String => Value::String(real_text(x).into()),
        Type::Fixed(scale) => wrap(nearest(x / scale), to),
        _ => wrap(nearest(x), to),
    }
}

fn nearest(x: f64) -> i64 {
    (x + 0.5f64.copysign(x)) as i64
}

/// The shortest digits that read back as `x`, laid out as `%g` does in Inferno.
fn real_text(x: f64) -> String {
    let sign = if x.is_sign_negative() { "-" } else { "" };
    let scientific = format!("{:e}", x.abs());
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return if x.is_nan() { "NaN".to_owned() } else { format!("{sign}Infinity") };
    };
    let exponent: i32 = exponent.parse().unwrap_or_default();
    let digits = mantissa.replace('.', "").len() as i32;
    if exponent < -4 || exponent > digits + 4 {
        return format!("{sign}{mantissa}e{exponent:+03}");
    }
    let plain = x.abs().to_string();
    format!("{sign}{}", plain.strip_prefix('0').filter(|rest| !rest.is_empty()).unwrap_or(&plain))
}

fn wrap(n: i64, ty: &Type) -> Value {
    Value::Integer(match ty {
        Type::Byte => i64::from(n as u8),
        Type::Big => n,
        _ => i64::from(n as i32),
    })
}

fn truth(holds: bool) -> Value {
    Value::Integer(i64::from(holds))
}
