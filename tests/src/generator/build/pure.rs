//! Expressions that change nothing and cannot fault.

use super::*;

pub(super) const NUMBERS: &[Type] = &[Type::Int, Type::Int, Type::Byte, Type::Big];
pub(super) const ARITHMETIC: &[Binary] =
    &[Binary::Add, Binary::Add, Binary::Sub, Binary::Mul, Binary::BitAnd, Binary::BitOr, Binary::BitXor];
pub(super) const COMPARISONS: &[Binary] =
    &[Binary::Less, Binary::AtMost, Binary::Greater, Binary::AtLeast, Binary::Equal, Binary::Unequal];
/// In ascending order.
pub(super) const TEXTS: &[&str] = &["", "a", "ab", "abc", "b", "ba", "z", "é", "é世"];

impl Builder {
    pub(super) fn literal(&mut self, ty: Type) -> Expr {
        const MAX: i64 = i32::MAX as i64;
        let value = match ty {
            Type::Str => return Expr::Text(self.pick(TEXTS).into()),
            Type::Byte => self.pick(&[0, 1, 2, 7, 127, 128, 200, 255]),
            _ if self.chance(70) => self.between(-2, 9),
            Type::Int => self.pick(&[255, 256, 65537, 1_000_000_007, MAX, MAX - 1, -MAX, -MAX - 1]),
            _ => self.pick(&[MAX, MAX + 1, 1 << 32, 6_364_136_223_846_793_005, i64::MAX, -i64::MAX]),
        };
        Expr::Number(ty, value)
    }

    pub(super) fn pure(&mut self, ty: Type, depth: u32) -> Expr {
        let simple = depth == 0 || self.chance(25);
        if simple
            && self.chance(80)
            && let Some(read) = self.place(ty, depth)
        {
            return read;
        }
        let depth = depth.saturating_sub(1);
        match ty {
            Type::Byte | Type::Int | Type::Big | Type::Str if simple => self.literal(ty),
            Type::Int if self.chance(15) => self.test(depth),
            Type::Int if self.chance(10) => {
                let measured = self.pick(&[Type::Str, Type::Array, Type::List]);
                self.pure(measured, depth).unary(Unary::Len)
            }
            Type::Byte | Type::Int | Type::Big => self.arithmetic(ty, depth),
            Type::Str if self.chance(30) => {
                let number = self.pick(NUMBERS);
                self.pure(number, depth).unary(Unary::Cast(ty))
            }
            Type::Str => self.pure(ty, depth).binary(Binary::Add, self.pure(ty, depth)),
            Type::Array => self.array(depth),
            Type::List if simple => self.ints(ty, 2),
            Type::List => self.pure(Type::Int, depth).binary(Binary::Cons, self.pure(ty, depth)),
            Type::Pair => Expr::Compose(ty, vec![self.pure(Type::Int, depth), self.pure(Type::Str, depth)]),
            Type::Node => {
                let next = self.variable(Type::Ref).map_or(Expr::Nil, Expr::Var);
                Expr::Compose(ty, vec![self.pure(Type::Int, depth), self.pure(Type::Str, depth), next])
            }
            Type::Ref => match self.variable(ty) {
                Some(alias) if self.chance(50) => alias.expr(),
                _ => self.pure(Type::Node, depth).unary(Unary::NewRef),
            },
        }
    }

    fn arithmetic(&mut self, ty: Type, depth: u32) -> Expr {
        if self.chance(20) {
            let from = self.pick(NUMBERS);
            return self.pure(from, depth).unary(Unary::Cast(ty));
        }
        let left = self.pure(ty, depth);
        if self.chance(12) {
            return left.unary(self.pick(&[Unary::Negate, Unary::Complement]));
        }
        let (op, right) = self.operation(ty, depth);
        left.binary(op, right)
    }

    /// An operator with a right operand that suits it.
    pub(super) fn operation(&mut self, ty: Type, depth: u32) -> (Binary, Expr) {
        if ty == Type::Str {
            return (Binary::Add, self.pure(ty, depth));
        }
        match self.between(0, 9) {
            0 => {
                let last_bit = match ty {
                    Type::Byte => 7,
                    Type::Int => 31,
                    _ => 63,
                };
                match self.variable(Type::Int) {
                    Some(count) => (self.pick(&[Binary::Shl, Binary::Shr]), count.expr().masked(last_bit)),
                    // Inferno's compiler folds `>>` of big constants wrongly.
                    None => (Binary::Shl, Expr::int(self.between(0, last_bit))),
                }
            }
            1 => {
                let divisor = self.pure(ty, depth).binary(Binary::BitOr, Expr::Number(ty, 2));
                (self.pick(&[Binary::Div, Binary::Rem]), divisor)
            }
            _ => (self.pick(ARITHMETIC), self.pure(ty, depth)),
        }
    }

    pub(super) fn test(&mut self, depth: u32) -> Expr {
        let equality = self.pick(&[Binary::Equal, Binary::Unequal]);
        match self.between(0, 9) {
            0 if depth > 0 => self.test(depth - 1).binary(self.pick(&[Binary::And, Binary::Or]), self.test(depth - 1)),
            1 => self.pure(Type::Int, depth).unary(Unary::Not),
            2 => self.pure(Type::Int, depth).masked(1),
            3 => self.pure(Type::Ref, 0).binary(equality, self.pure(Type::Ref, 0)),
            4 => self.pure(Type::List, 0).binary(equality, Expr::Nil),
            _ => {
                let ty = self.pick(&[Type::Int, Type::Int, Type::Byte, Type::Big, Type::Str]);
                self.pure(ty, depth).binary(self.pick(COMPARISONS), self.pure(ty, 0))
            }
        }
    }

    fn array(&mut self, depth: u32) -> Expr {
        match self.variable(Type::Array) {
            Some(whole) if self.chance(50) => {
                // Drops at most the elements beyond three.
                let spare = whole.expr().unary(Unary::Len).binary(Binary::Sub, Expr::int(3));
                whole.expr().slice(spare.binary(Binary::BitAnd, self.pure(Type::Int, depth)), None)
            }
            Some(whole) if self.chance(30) => whole.expr().slice(Expr::int(0), Some(Expr::int(3))),
            Some(alias) if self.chance(50) => alias.expr(),
            _ => {
                // In `a = array[] of {a[1]}` Inferno reads the new array, so these read no elements.
                let shared = std::mem::replace(&mut self.writes.shared, true);
                let fresh = self.ints(Type::Array, 4);
                self.writes.shared = shared;
                fresh
            }
        }
    }

    fn ints(&mut self, ty: Type, count: usize) -> Expr {
        Expr::Compose(ty, (0..count).map(|_| self.pure(Type::Int, 0)).collect())
    }

    /// Something that can be read or assigned without a fault.
    pub(super) fn place(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        let part = if self.chance(40) { self.part(ty, depth) } else { None };
        part.or_else(|| self.variable(ty).map(Expr::Var))
    }

    fn part(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        let whole = self.pick(&[Type::Array, Type::Array, Type::Ref, Type::Ref, Type::Pair, Type::Node]);
        if self.writes.shared && matches!(whole, Type::Array | Type::Ref) {
            return None;
        }
        let base = self.variable(whole)?.expr();
        Some(match (whole, ty) {
            (Type::Array, Type::Int) => {
                let length = base.clone().unary(Unary::Len);
                base.at(match self.between(0, 3) {
                    0 => length.binary(Binary::Sub, Expr::int(1)),
                    1 if depth > 0 => self.pure(ty, depth - 1).masked(7).binary(Binary::Rem, length),
                    2 => self.variable(ty)?.expr().masked(1),
                    _ => Expr::int(self.between(0, 2)),
                })
            }
            (Type::Pair, Type::Int) => base.field(Field::T0),
            (Type::Pair, Type::Str) => base.field(Field::T1),
            (Type::Node | Type::Ref, Type::Int) => base.field(Field::VALUE),
            (Type::Node | Type::Ref, Type::Str) => base.field(Field::TEXT),
            (Type::Ref, Type::Node) => base.unary(Unary::Deref),
            _ => return None,
        })
    }
}
