//! Blocks, and the statements that contain no others.

use super::*;

const MAX_DEPTH: usize = 4;

impl Builder {
    /// Spends the rest of the function's statements.
    pub(super) fn fill(&mut self, stmts: &mut Vec<Stmt>) {
        while self.budget > 0 {
            self.stmt(stmts);
        }
    }

    /// A few statements in a scope of their own, after those that `open` gives.
    pub(super) fn block(&mut self, open: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Block {
        self.scoped(|builder| {
            let mut stmts = open(builder);
            for _ in 0..builder.between(1, 3) {
                if builder.budget > 0 || stmts.is_empty() {
                    builder.stmt(&mut stmts);
                }
            }
            if builder.chance(12) {
                stmts.push(builder.jump());
            }
            stmts
        })
    }

    fn stmt(&mut self, stmts: &mut Vec<Stmt>) {
        self.budget -= 1;
        let may_nest = self.budget > 0 && self.enclosing.len() <= MAX_DEPTH;
        let stmt = match self.between(0, 19) {
            0..=3 if may_nest => self.repeat(stmts),
            4..=6 if may_nest => self.case(),
            7 | 8 if may_nest => self.guard(),
            9 if may_nest => self.branch(),
            10..=12 => Stmt::If(self.condition(), self.jump().into(), None),
            13 => self.print(),
            14 => self.declare(),
            _ => self.change(),
        };
        stmts.push(stmt);
    }

    fn declare(&mut self) -> Stmt {
        if self.chance(20) {
            let pair = self.full(Type::Pair);
            let names = vec![self.local(Type::Int).expr(), self.local(Type::Str).expr()];
            return Stmt::Expr(Expr::Compose(Type::Pair, names).declare(pair));
        }
        let ty = self.pick(TYPES);
        let value = self.full(ty);
        let mut var = self.fresh(ty);
        let outer = self.visible();
        let hidden = self.pick(&outer).name;
        let hides = self.chance(40);
        let scope = self.scopes.last_mut().unwrap();
        if hides && scope.iter().all(|other| other.name != hidden) {
            var.name = hidden;
        }
        scope.push(var.clone());
        Stmt::Expr(var.expr().declare(value))
    }

    /// Gives callers something to be surprised by.
    pub(super) fn change_global(&mut self) -> Stmt {
        let globals = self.scopes[0].clone();
        let global = if self.chance(40) { globals[0].clone() } else { self.pick(&globals) };
        let op = matches!(global.ty, Type::Int | Type::Str).then_some(Binary::Add);
        Stmt::Expr(global.expr().assign(op, self.pure(global.ty, 1)))
    }

    pub(super) fn change(&mut self) -> Stmt {
        let change = self.complete(|builder| {
            let ty = builder.pick(TYPES);
            let returned = builder.functions.last().and_then(|function| function.result).unwrap_or(ty);
            match builder.between(0, 13) {
                0 => builder.step(ty),
                1 => builder.call(returned, 1),
                2 | 3 => builder.call_beside_global(returned),
                4 => builder.unpack(),
                5 => builder.swap(ty),
                6 => builder.change_character(),
                7 => builder.change_shared(),
                _ => builder.assignment(ty, 2),
            }
        });
        match change {
            Some(change) => Stmt::Expr(change),
            None => self.print(),
        }
    }

    fn unpack(&mut self) -> Option<Expr> {
        let whole = self.pick(&[Type::Pair, Type::Node]);
        let value = self.pure(whole, 1);
        let mut places = vec![self.place(Type::Int, 0)?, self.place(Type::Str, 0)?];
        if self.chance(30) {
            places[self.between(0, 1) as usize] = Expr::Nil;
        }
        if whole == Type::Node {
            places.push(Expr::Nil);
        }
        Some(Expr::Compose(Type::Pair, places).assign(None, value))
    }

    fn swap(&mut self, ty: Type) -> Option<Expr> {
        let (first, second) = (self.place(ty, 0)?, self.place(ty, 0)?);
        let values = Expr::Compose(Type::Pair, vec![second.clone(), first.clone()]);
        Some(Expr::Compose(Type::Pair, vec![first, second]).assign(None, values))
    }

    fn change_character(&mut self) -> Option<Expr> {
        let text = self.place(Type::Str, 0)?;
        let index = if self.chance(70) { text.clone().unary(Unary::Len) } else { self.pure(Type::Int, 0).masked(1) };
        let first = self.pick(&['a', 'a', 'à', '世']);
        let character = Expr::int(first as i64).binary(Binary::Add, self.pure(Type::Int, 0).masked(3));
        Some(text.at(index).assign(None, character))
    }

    /// Links two nodes, or copies between arrays that may overlap.
    fn change_shared(&mut self) -> Option<Expr> {
        if self.chance(50) {
            let next = self.variable(Type::Ref)?.expr().field(Field::NEXT);
            return Some(next.assign(None, self.pure(Type::Ref, 1)));
        }
        let start = self.between(0, 1);
        let source = self.variable(Type::Array)?.expr().slice(Expr::int(start), Some(Expr::int(start + 2)));
        let tail = self.variable(Type::Array)?.expr().slice(Expr::int(self.between(0, 2)), None);
        Some(tail.assign(None, source))
    }

    fn print(&mut self) -> Stmt {
        let types = [Type::Int, self.pick(&[Type::Int, Type::Big, Type::Str])];
        let values = self.complete(|builder| builder.arguments(&types, 2));
        Stmt::Print(self.tag(), types.into_iter().zip(values).collect())
    }

    /// Shows that control came this way, and some of the state.
    pub(super) fn trace(&mut self) -> Stmt {
        let visible = self.visible();
        let shown = [visible[0].clone(), self.pick(&visible)];
        self.show(&shown)
    }

    pub(super) fn show(&mut self, vars: &[Var]) -> Stmt {
        let mut values = Vec::new();
        for var in vars {
            let whole = var.expr();
            let mut fields = |number, text| {
                values.extend([(Type::Int, var.expr().field(number)), (Type::Str, var.expr().field(text))]);
            };
            match var.ty {
                Type::Pair => fields(Field::T0, Field::T1),
                Type::Node | Type::Ref => fields(Field::VALUE, Field::TEXT),
                Type::Array => values.extend((0..3).map(|index| (Type::Int, var.expr().at(Expr::int(index))))),
                Type::List => values.push((Type::Int, whole.unary(Unary::Len))),
                Type::Byte => values.push((Type::Int, whole.unary(Unary::Cast(Type::Int)))),
                Type::Int | Type::Big | Type::Str => values.push((var.ty, whole)),
            }
        }
        Stmt::Print(self.tag(), values)
    }
}
