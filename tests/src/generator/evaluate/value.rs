//! Values, and the operations that need nothing else.

use super::{Exit, Flow};
use crate::generator::tree::{Binary, Type};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

const MAX_LENGTH: usize = 120;

pub type Cell = Rc<RefCell<Value>>;

#[derive(Clone)]
pub enum Value {
    Number(Type, i64),
    Str(Vec<char>),
    /// A slice shares the cells of its array.
    Array(Vec<Cell>),
    List(Vec<Value>),
    /// A tuple or an adt.
    Record(Vec<Value>),
    Ref(Cell),
    Nil,
}

pub fn fault(text: &str) -> Exit {
    Exit::Raise(Value::string(text))
}

pub fn out_of_bounds() -> Exit {
    fault("array bounds error")
}

pub fn nil_dereference() -> Exit {
    fault("dereference of nil")
}

impl Value {
    pub fn zero(ty: Type) -> Value {
        match ty {
            Type::Byte | Type::Int | Type::Big => Value::Number(ty, 0),
            Type::Str => Value::string(""),
            Type::List => Value::List(Vec::new()),
            Type::Pair => Value::Record(vec![Value::int(0), Value::string("")]),
            Type::Array | Type::Node | Type::Ref => Value::Nil,
        }
    }

    pub fn wrapped(ty: Type, exact: i128) -> Value {
        let bits = match ty {
            Type::Byte => i64::from(exact as u8),
            Type::Int => i64::from(exact as i32),
            _ => exact as i64,
        };
        Value::Number(ty, bits)
    }

    pub fn int(value: i64) -> Value {
        Value::Number(Type::Int, value)
    }

    pub fn string(text: &str) -> Value {
        Value::Str(text.chars().collect())
    }

    pub fn cell(self) -> Cell {
        Rc::new(RefCell::new(self))
    }

    pub fn number(&self) -> i64 {
        let Value::Number(_, value) = self else { panic!("not a number") };
        *value
    }

    pub fn text(&self) -> String {
        match self {
            Value::Str(characters) => characters.iter().collect(),
            number => number.number().to_string(),
        }
    }

    pub fn length(&self) -> usize {
        match self {
            Value::Str(characters) => characters.len(),
            Value::Array(cells) => cells.len(),
            Value::List(items) => items.len(),
            _ => panic!("no length"),
        }
    }

    pub fn compare(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Str(left), Value::Str(right)) => left.cmp(right),
            _ => self.number().cmp(&other.number()),
        }
    }

    fn equals(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Ref(left), Value::Ref(right)) => Rc::ptr_eq(left, right),
            (Value::List(items), Value::Nil) => items.is_empty(),
            _ => self.compare(other).is_eq(),
        }
    }

    pub fn apply(self, op: Binary, right: Value) -> Flow<Value> {
        let truth = |holds: bool| Value::int(holds.into());
        Ok(match (op, self, right) {
            (Binary::Equal, left, right) => truth(left.equals(&right)),
            (Binary::Unequal, left, right) => truth(!left.equals(&right)),
            (Binary::Less, left, right) => truth(left.compare(&right).is_lt()),
            (Binary::AtMost, left, right) => truth(left.compare(&right).is_le()),
            (Binary::Greater, left, right) => truth(left.compare(&right).is_gt()),
            (Binary::AtLeast, left, right) => truth(left.compare(&right).is_ge()),
            (Binary::Cons, head, Value::List(tail)) => Value::List([vec![head], tail].concat()),
            (Binary::Add, Value::Str(left), Value::Str(right)) if left.len() + right.len() <= MAX_LENGTH => {
                Value::Str([left, right].concat())
            }
            (_, Value::Number(ty, left), Value::Number(_, right)) => {
                Value::wrapped(ty, exact(op, left.into(), right.into())?)
            }
            _ => return Err(Exit::Unfit),
        })
    }
}

fn exact(op: Binary, left: i128, right: i128) -> Flow<i128> {
    Ok(match op {
        Binary::Div | Binary::Rem if right == 0 => return Err(fault("zero divide")),
        // Inferno traps where we wrap.
        Binary::Div | Binary::Rem if right == -1 && (left == i32::MIN.into() || left == i64::MIN.into()) => {
            return Err(Exit::Unfit);
        }
        Binary::Div => left / right,
        Binary::Rem => left % right,
        Binary::Mul => left * right,
        Binary::Add => left + right,
        Binary::Sub => left - right,
        Binary::Shl => left << right,
        Binary::Shr => left >> right,
        Binary::BitAnd => left & right,
        Binary::BitXor => left ^ right,
        Binary::BitOr => left | right,
        _ => panic!("not arithmetic"),
    })
}
