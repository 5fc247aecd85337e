//! Expressions and the places that they assign to.

use super::value::{Cell, Value, nil_dereference, out_of_bounds};
use super::{Exit, Flow, Machine};
use crate::generator::tree::*;
use std::rc::Rc;

/// A cell, or one field of the record in it.
struct Place {
    cell: Cell,
    field: Option<usize>,
}

impl Place {
    fn read(&self) -> Value {
        match (&*self.cell.borrow(), self.field) {
            (Value::Record(fields), Some(index)) => fields[index].clone(),
            (whole, _) => whole.clone(),
        }
    }

    fn write(&self, value: Value) -> Flow {
        // The right side dropped the array or object: Inferno would write to freed memory.
        if Rc::strong_count(&self.cell) == 1 {
            return Err(Exit::Unfit);
        }
        match (&mut *self.cell.borrow_mut(), self.field) {
            (Value::Record(fields), Some(index)) => fields[index] = value,
            (whole, _) => *whole = value,
        }
        Ok(())
    }
}

impl Machine<'_> {
    pub(super) fn holds(&mut self, test: &Expr) -> Flow<bool> {
        Ok(self.value(test)?.number() != 0)
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Flow<Value> {
        Ok(match expr {
            Expr::Number(ty, value) => Value::Number(*ty, *value),
            Expr::Text(text) => Value::string(text),
            Expr::Nil => Value::Nil,
            Expr::Var(_) | Expr::Field(..) | Expr::Unary(Unary::Deref, _) => self.place(expr)?.read(),
            Expr::Unary(op, operand) => unary(*op, self.value(operand)?)?,
            Expr::Binary(op, left, right) => self.binary(*op, left, right)?,
            Expr::Index(base, index) => match (self.value(base)?, self.index(index)?) {
                // Inferno's fault here depends on whether the string is nil or merely empty.
                (Value::Str(text), _) if text.is_empty() => return Err(Exit::Unfit),
                (Value::Str(text), index) => Value::int(*text.get(index).ok_or_else(out_of_bounds)? as i64),
                _ => self.place(expr)?.read(),
            },
            Expr::Slice(base, start, end) => {
                let (base, start) = (self.value(base)?, self.index(start)?);
                let range = start..end.as_ref().map_or(Ok(base.length()), |end| self.index(end))?;
                match base {
                    Value::Str(text) => Value::Str(text.get(range).ok_or_else(out_of_bounds)?.to_vec()),
                    Value::Array(cells) => Value::Array(cells.get(range).ok_or_else(out_of_bounds)?.to_vec()),
                    _ => panic!("cannot slice"),
                }
            }
            Expr::Compose(Type::Array, parts) => {
                Value::Array(self.values(parts)?.into_iter().map(Value::cell).collect())
            }
            Expr::Compose(Type::List, parts) => Value::List(self.values(parts)?),
            Expr::Compose(_, parts) => Value::Record(self.values(parts)?),
            Expr::Call(function, args) => {
                let args = self.values(args)?;
                self.call(*function, args)?
            }
            Expr::Assign(target, op, value) => self.assign(target, *op, value)?,
            Expr::Declare(target, value) => self.assign(target, None, value)?,
            Expr::Step { place, by, prefix } => {
                let place = self.place(place)?;
                let old = place.read();
                place.write(old.clone().apply(Binary::Add, Value::int(*by))?)?;
                if *prefix { place.read() } else { old }
            }
        })
    }

    fn values(&mut self, exprs: &[Expr]) -> Flow<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    fn index(&mut self, expr: &Expr) -> Flow<usize> {
        usize::try_from(self.value(expr)?.number()).map_err(|_| out_of_bounds())
    }

    fn binary(&mut self, op: Binary, left: &Expr, right: &Expr) -> Flow<Value> {
        match (op, left) {
            (Binary::And, _) => Ok(Value::int((self.holds(left)? && self.holds(right)?).into())),
            (Binary::Or, _) => Ok(Value::int((self.holds(left)? || self.holds(right)?).into())),
            // A plain variable is read after a call on its right.
            (_, Expr::Var(_)) => {
                let right = self.value(right)?;
                self.value(left)?.apply(op, right)
            }
            _ => self.value(left)?.apply(op, self.value(right)?),
        }
    }

    fn place(&mut self, expr: &Expr) -> Flow<Place> {
        let cell = match expr {
            Expr::Var(var) => self.variables[var.id].clone(),
            Expr::Unary(Unary::Deref, reference) => match self.value(reference)? {
                Value::Ref(cell) => cell,
                _ => return Err(nil_dereference()),
            },
            Expr::Index(base, index) => match self.value(base)? {
                Value::Array(cells) => cells.get(self.index(index)?).ok_or_else(out_of_bounds)?.clone(),
                _ => panic!("not an array"),
            },
            Expr::Field(base, field) => {
                let base = self.place(base)?;
                let cell = match base.read() {
                    Value::Ref(cell) => cell,
                    Value::Nil => return Err(nil_dereference()),
                    _ => base.cell,
                };
                return Ok(Place { cell, field: Some(field.index) });
            }
            _ => panic!("not a place"),
        };
        Ok(Place { cell, field: None })
    }

    fn assign(&mut self, target: &Expr, op: Option<Binary>, source: &Expr) -> Flow<Value> {
        match target {
            Expr::Compose(_, targets) => {
                let Value::Record(parts) = self.value(source)? else { panic!("not a tuple") };
                for (target, part) in targets.iter().zip(parts) {
                    if !matches!(target, Expr::Nil) {
                        self.place(target)?.write(part)?;
                    }
                }
                return Ok(Value::Nil);
            }
            Expr::Slice(..) => return self.copy(target, source),
            Expr::Index(base, index) => {
                if let Value::Str(mut text) = self.value(base)? {
                    let (index, code) = (self.index(index)?, self.value(source)?);
                    if index == text.len() {
                        text.push(' ');
                    }
                    *text.get_mut(index).ok_or_else(out_of_bounds)? = char::from_u32(code.number() as u32).unwrap();
                    self.place(base)?.write(Value::Str(text))?;
                    return Ok(code);
                }
            }
            _ => {}
        }
        // The place is fixed before the right side runs, and read after it.
        let place = self.place(target)?;
        let mut value = self.value(source)?;
        if let Some(op) = op {
            value = place.read().apply(op, value)?;
        }
        place.write(value.clone())?;
        Ok(value)
    }

    fn copy(&mut self, target: &Expr, source: &Expr) -> Flow<Value> {
        let (Value::Array(to), Value::Array(from)) = (self.value(target)?, self.value(source)?) else {
            panic!("not arrays")
        };
        let values: Vec<Value> = from.iter().map(|cell| cell.borrow().clone()).collect();
        for (cell, value) in to.get(..values.len()).ok_or_else(out_of_bounds)?.iter().zip(values) {
            cell.replace(value);
        }
        Ok(Value::Nil)
    }
}

fn unary(op: Unary, operand: Value) -> Flow<Value> {
    Ok(match (op, operand) {
        (Unary::Negate, Value::Number(ty, value)) => Value::wrapped(ty, -i128::from(value)),
        (Unary::Complement, Value::Number(ty, value)) => Value::wrapped(ty, !i128::from(value)),
        (Unary::Not, operand) => Value::int((operand.number() == 0).into()),
        (Unary::Cast(Type::Str), operand) => Value::string(&operand.text()),
        (Unary::Cast(ty), operand) => Value::wrapped(ty, operand.number().into()),
        (Unary::Len, operand) => Value::int(operand.length() as i64),
        (Unary::Head, Value::List(items)) => items.first().ok_or_else(nil_dereference)?.clone(),
        (Unary::Tail, Value::List(items)) => Value::List(items.get(1..).ok_or_else(nil_dereference)?.to_vec()),
        (Unary::NewRef, operand) => Value::Ref(operand.cell()),
        _ => panic!("ill-typed operand"),
    })
}
