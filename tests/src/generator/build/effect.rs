//! Expressions that assign, declare, call or fault, in the forms whose order of evaluation is settled.
//!
//! An operand with an effect is built first. Its unordered neighbours are pure and keep clear of `writes`.

use super::pure::{ARITHMETIC, COMPARISONS, NUMBERS};
use super::*;

impl Builder {
    /// An expression that stands alone in its statement.
    pub(super) fn full(&mut self, ty: Type) -> Expr {
        self.complete(|builder| builder.any(ty, 2))
    }

    pub(super) fn condition(&mut self) -> Expr {
        self.complete(|builder| if builder.chance(50) { builder.test(1) } else { builder.effect_test(2) })
    }

    /// Builds what stands alone, and brings its declarations into scope.
    pub(super) fn complete<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let built = build(self);
        self.writes = Writes::default();
        self.scopes.last_mut().unwrap().append(&mut self.pending);
        built
    }

    /// Builds an operand that is known to run before or after its neighbours.
    fn ordered<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = std::mem::take(&mut self.writes);
        let built = build(self);
        self.writes.locals.extend(earlier.locals);
        self.writes.shared |= earlier.shared;
        built
    }

    fn any(&mut self, ty: Type, depth: u32) -> Expr {
        if self.chance(45) { self.effect(ty, depth) } else { self.pure(ty, depth) }
    }

    fn effect(&mut self, ty: Type, depth: u32) -> Expr {
        let inner = depth.saturating_sub(1);
        let built = match self.between(0, 11) {
            0..=2 => self.call(ty, inner),
            3 => self.call_beside_global(ty),
            4 | 5 => self.assignment(ty, inner),
            6 => Some(self.declaration(ty, inner)),
            7 => self.fallible(ty),
            _ if depth == 0 => self.step(ty),
            8 if ty == Type::Int => Some(self.effect_test(inner)),
            _ => self.around_effect(ty, inner),
        };
        built.or_else(|| self.step(ty)).unwrap_or_else(|| self.pure(ty, depth))
    }

    fn around_effect(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        Some(match ty {
            Type::Byte | Type::Int | Type::Big | Type::Str if self.chance(25) => {
                let from = self.pick(NUMBERS);
                self.effect(from, depth).unary(Unary::Cast(ty))
            }
            Type::Byte | Type::Int | Type::Big | Type::Str if self.chance(20) => {
                let first = self.call(ty, 0)?;
                first.binary(Binary::Add, self.ordered(|builder| builder.call(ty, 0))?)
            }
            Type::Byte | Type::Int | Type::Big => {
                let op = self.pick(ARITHMETIC);
                self.beside_effect(op, ty, depth)
            }
            Type::Str => self.beside_effect(Binary::Add, ty, depth),
            Type::List => self.effect(Type::Int, depth).binary(Binary::Cons, self.pure(ty, 0)),
            Type::Pair => Expr::Compose(ty, vec![self.effect(Type::Int, depth), self.pure(Type::Str, 1)]),
            _ => return None,
        })
    }

    fn beside_effect(&mut self, op: Binary, ty: Type, depth: u32) -> Expr {
        let (effect, other) = (self.effect(ty, depth), self.pure(ty, 1));
        if self.chance(50) { effect.binary(op, other) } else { other.binary(op, effect) }
    }

    fn effect_test(&mut self, depth: u32) -> Expr {
        if depth == 0 || self.chance(60) {
            let (op, ty) = (self.pick(COMPARISONS), self.pick(&[Type::Int, Type::Int, Type::Big, Type::Str]));
            return self.beside_effect(op, ty, depth.saturating_sub(1));
        }
        let left = self.ordered(|builder| builder.effect_test(depth - 1));
        let certain = self.pending.len();
        let right = self.ordered(|builder| builder.effect_test(depth - 1));
        self.forget_skippable(certain);
        left.binary(self.pick(&[Binary::And, Binary::Or]), right)
    }

    /// Of declarations that may be skipped, only strings and lists are used: Inferno leaves numbers stale.
    fn forget_skippable(&mut self, certain: usize) {
        let skippable = self.pending.split_off(certain);
        self.pending.extend(skippable.into_iter().filter(|var| matches!(var.ty, Type::Str | Type::List)));
    }

    pub(super) fn call(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        let fitting: Vec<_> = (0..self.functions.len()).filter(|&f| self.functions[f].result == Some(ty)).collect();
        let function = (!fitting.is_empty()).then(|| self.pick(&fitting))?;
        let types: Vec<_> = self.functions[function].params.iter().map(|param| param.ty).collect();
        let args =
            if depth > 0 { self.arguments(&types, depth) } else { types.iter().map(|&ty| self.pure(ty, 1)).collect() };
        self.writes.shared = true;
        Some(Expr::Call(function, args))
    }

    /// One argument may have an effect. Later ones see it, and an earlier plain variable does not.
    pub(super) fn arguments(&mut self, types: &[Type], depth: u32) -> Vec<Expr> {
        let chosen = self.between(0, types.len() as i64 - 1) as usize;
        let plain: Vec<_> = types[..chosen].iter().map(|&ty| self.variable(ty).filter(|_| self.chance(60))).collect();
        let effect = self.any(types[chosen], depth);
        let mut args = Vec::new();
        for (var, &ty) in plain.into_iter().zip(types) {
            args.push(var.map_or_else(|| self.pure(ty, 1), Expr::Var));
        }
        args.push(effect);
        args.extend(types[chosen + 1..].iter().map(|&ty| self.ordered(|builder| builder.pure(ty, 1))));
        args
    }

    /// `g + f()`, `g += f()` and `a[i] = f()`, where the callee may change `g`, `a` and `i`.
    pub(super) fn call_beside_global(&mut self, ty: Type) -> Option<Expr> {
        let place = self.place(ty, 1)?;
        let call = self.call(ty, 0)?;
        let op = match ty {
            Type::Byte | Type::Int | Type::Big => Some(self.pick(ARITHMETIC)),
            Type::Str => Some(Binary::Add),
            _ => None,
        };
        Some(match (op, &place) {
            (Some(op), Expr::Var(_)) if self.chance(50) => place.binary(op, call),
            (_, Expr::Var(_)) => self.written(place).assign(op, call),
            _ => self.written(place).assign(None, call),
        })
    }

    pub(super) fn assignment(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        let has_operators = matches!(ty, Type::Byte | Type::Int | Type::Big | Type::Str);
        let (op, value) = match self.between(0, 3) {
            0 | 1 if has_operators => {
                let (place, (op, right)) = (self.place(ty, 1)?, self.operation(ty, depth));
                return Some(self.written(place).assign(Some(op), right));
            }
            2 if has_operators => (Some(Binary::Add), self.any(ty, depth)),
            _ => (None, self.any(ty, depth)),
        };
        Some(match self.place(ty, 1) {
            Some(place) => self.written(place).assign(op, value),
            None => value,
        })
    }

    pub(super) fn step(&mut self, ty: Type) -> Option<Expr> {
        let place = NUMBERS.contains(&ty).then(|| self.place(ty, 1))??;
        Some(self.written(place).step(self.pick(&[1, -1]), self.chance(50)))
    }

    fn declaration(&mut self, ty: Type, depth: u32) -> Expr {
        let value = self.any(ty, depth);
        let var = self.fresh(ty);
        self.pending.push(var.clone());
        var.expr().declare(value)
    }

    /// A read that faults on some values.
    pub(super) fn fallible(&mut self, ty: Type) -> Option<Expr> {
        // A variable keeps the compiler from finding the fault first.
        let index = self.variable(Type::Int)?.expr().masked(3);
        Some(match (ty, self.between(0, 4)) {
            (Type::Int, 0) => self.variable(Type::Array)?.expr().at(index.binary(Binary::Add, Expr::int(1))),
            (Type::Int, 1) => self.variable(Type::Str)?.expr().at(index),
            (Type::Int, 2) => self.variable(Type::List)?.expr().unary(Unary::Head),
            (Type::Int, 3) => self.variable(Type::Ref)?.expr().field(Field::NEXT).field(Field::VALUE),
            (Type::Int | Type::Big, _) => {
                self.pure(ty, 1).binary(self.pick(&[Binary::Div, Binary::Rem]), index.unary(Unary::Cast(ty)))
            }
            (Type::Str, 0 | 1) => self.variable(ty)?.expr().slice(index, None),
            (Type::Str, _) => self.variable(ty)?.expr().slice(Expr::int(self.between(0, 1)), Some(index)),
            (Type::List, _) => self.variable(ty)?.expr().unary(Unary::Tail),
            _ => return None,
        })
    }

    fn written(&mut self, place: Expr) -> Expr {
        let root = if let Expr::Field(base, _) = &place { base } else { &place };
        match root {
            Expr::Var(var) if !var.global => {
                self.writes.locals.push(var.id);
                self.writes.shared |= var.ty == Type::Ref;
            }
            _ => self.writes.shared = true,
        }
        place
    }
}
