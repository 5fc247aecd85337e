//! Branches, loops, `case`, handlers and the jumps out of them.

use super::pure::TEXTS;
use super::*;

const RAISED: &[&str] = &["ab", "abc", "ax", "b"];

impl Builder {
    pub(super) fn branch(&mut self) -> Stmt {
        let test = self.condition();
        if self.chance(20) {
            // Without braces the name outlives the branch, and is nil if the branch was not taken.
            let value = self.pure(Type::Str, 1);
            return Stmt::If(test, Stmt::Expr(self.local(Type::Str).expr().declare(value)).into(), None);
        }
        let then = Stmt::Block(self.block(|_| Vec::new()));
        let otherwise = self.chance(60).then(|| Stmt::Block(self.block(|_| Vec::new())).into());
        Stmt::If(test, then.into(), otherwise)
    }

    fn within(&mut self, enclosing: Enclosing, open: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Block {
        self.enclosing.push(enclosing);
        let block = self.block(open);
        self.enclosing.pop();
        block
    }

    fn label(&mut self) -> Label {
        self.chance(60).then(|| self.tag())
    }

    /// A loop of a few turns. Its body may upset the counter; the evaluator turns down what does not end.
    pub(super) fn repeat(&mut self, before: &mut Vec<Stmt>) -> Stmt {
        let label = self.label();
        if self.chance(15) {
            return self.walk(label);
        }
        let limit = match self.between(0, 5) {
            0 => self.pure(Type::Int, 0).masked(3).binary(Binary::Add, Expr::int(1)),
            1 => self.pure(Type::Array, 0).unary(Unary::Len),
            _ => Expr::int(self.between(2, 4)),
        };
        let counter = self.local(Type::Int);
        let count = || counter.expr();
        let header = |start, test, step| Loop::For { init: Some(count().declare(start)), test: Some(test), step };
        let mut exit = None;
        let form = match self.between(0, 8) {
            0..=2 => {
                let test = count().binary(self.pick(&[Binary::Less, Binary::Less, Binary::AtMost]), limit);
                header(Expr::int(0), test, Some(count().step(1, false)))
            }
            3 => header(limit, count().binary(Binary::AtLeast, Expr::int(0)), Some(count().step(-1, false))),
            4 => {
                // Ends by wrapping round.
                let step = count().assign(Some(Binary::Add), Expr::int(self.between(1, 2)));
                header(Expr::int(i64::from(i32::MAX) - 2), count().binary(Binary::Greater, Expr::int(0)), Some(step))
            }
            other => {
                before.push(Stmt::Expr(count().declare(Expr::int(0))));
                let more = count().step(1, self.chance(50)).binary(Binary::Less, limit);
                match other {
                    5 => Loop::While(more),
                    6 => {
                        let early = count().binary(Binary::Less, Expr::int(2));
                        Loop::While(self.condition().binary(Binary::Or, early).binary(Binary::And, more))
                    }
                    7 => Loop::Do(more),
                    _ => {
                        exit = Some(Stmt::If(more.unary(Unary::Not), Stmt::Break(None).into(), None));
                        Loop::For { init: None, test: None, step: None }
                    }
                }
            }
        };
        let body = self.within(Enclosing::Loop(label), |builder| exit.into_iter().chain([builder.trace()]).collect());
        Stmt::Loop(label, form, body)
    }

    fn walk(&mut self, label: Label) -> Stmt {
        let items = self.pure(Type::List, 2);
        let rest = self.local(Type::List);
        let form = Loop::For {
            init: Some(rest.expr().declare(items)),
            test: Some(rest.expr().binary(Binary::Unequal, Expr::Nil)),
            step: Some(rest.expr().assign(None, rest.expr().unary(Unary::Tail))),
        };
        let body = self.within(Enclosing::Loop(label), |builder| {
            let item = builder.local(Type::Int).expr().declare(rest.expr().unary(Unary::Head));
            vec![Stmt::Expr(item), builder.trace()]
        });
        Stmt::Loop(label, form, body)
    }

    pub(super) fn case(&mut self) -> Stmt {
        let label = self.label();
        let ty = self.pick(&[Type::Int, Type::Int, Type::Big, Type::Str]);
        let mut subject = self.full(ty);
        if ty != Type::Str {
            subject = subject.binary(Binary::Rem, Expr::Number(ty, 4));
        }
        let mut arms = Vec::new();
        for qualifiers in self.qualifiers(ty) {
            let body = if self.chance(10) {
                self.scoped(|_| Vec::new())
            } else {
                self.within(Enclosing::Case(label), |_| Vec::new())
            };
            arms.push((qualifiers, body));
        }
        Stmt::Case(label, subject, arms)
    }

    /// Deals disjoint values and ranges to two arms, and perhaps puts `*` among them.
    fn qualifiers(&mut self, ty: Type) -> Vec<Vec<Qualifier>> {
        let values: Vec<Expr> = match ty {
            Type::Str => TEXTS.iter().map(|text| Expr::Text(text.to_string())).collect(),
            _ => (-3..=3).map(|value| Expr::Number(ty, value)).collect(),
        };
        let mut arms = vec![Vec::new(), Vec::new()];
        let mut values = values.into_iter();
        while let Some(low) = values.next() {
            // Inferno's compiler refuses ranges of big.
            let skipped = self.between(0, 1) as usize;
            let high = if ty != Type::Big && self.chance(35) { values.nth(skipped) } else { None };
            let qualifier = match high {
                Some(high) => Qualifier::Range(low, high),
                None => Qualifier::One(low),
            };
            if let Some(arm) = arms.get_mut(self.between(0, 2) as usize) {
                arm.push(qualifier);
            }
        }
        arms.retain(|arm| !arm.is_empty());
        if arms.is_empty() || self.chance(60) {
            let position = self.between(0, arms.len() as i64);
            arms.insert(position as usize, Vec::new());
        }
        arms
    }

    pub(super) fn guard(&mut self) -> Stmt {
        let texts = ["*", "*", "a*", "ab*", "ab", "b", "array bounds error", "dereference*"].map(Pattern::Text);
        let mut patterns = vec![self.pick(&texts)];
        let other = self.pick(&texts);
        let second = self.pick(&[other, other, Pattern::Declared, Pattern::Any]);
        let both_catch_all = second == Pattern::Any && patterns[0] == Pattern::Text("*");
        if second != patterns[0] && !both_catch_all && self.chance(70) {
            patterns.insert(self.between(0, 1) as usize, second);
        }
        self.enclosing.push(Enclosing::Guarded { catches_declared: patterns.contains(&Pattern::Declared) });
        let mut body = self.block(|builder| {
            let ty = builder.pick(&[Type::Int, Type::Int, Type::Str]);
            let risk = builder.fallible(ty).filter(|_| builder.chance(40));
            risk.map(|value| Stmt::Expr(builder.local(ty).expr().declare(value))).into_iter().collect()
        });
        if self.chance(50) {
            self.scopes.push(body.declared.clone());
            body.stmts.push(self.raise());
            self.scopes.pop();
        }
        self.enclosing.pop();

        let name = self.fresh(Type::Str);
        let mut arms = Vec::new();
        for pattern in patterns {
            arms.push((pattern, self.within(Enclosing::Handler(pattern), |builder| builder.report(pattern, &name))));
        }
        Stmt::Guard(body, name, arms)
    }

    /// The rest of the entry function, guarded so that no exception leaves it.
    pub(super) fn catch_all(&mut self) -> Stmt {
        let body = self.scoped(|builder| {
            let mut stmts = Vec::new();
            builder.fill(&mut stmts);
            stmts
        });
        let (pattern, name) = (Pattern::Text("*"), self.fresh(Type::Str));
        let arm = self.scoped(|builder| builder.report(pattern, &name));
        Stmt::Guard(body, name, vec![(pattern, arm)])
    }

    fn report(&mut self, pattern: Pattern, exception: &Var) -> Vec<Stmt> {
        match pattern {
            Pattern::Text(_) => vec![self.show(std::slice::from_ref(exception))],
            Pattern::Any => vec![self.trace()],
            Pattern::Declared => {
                let parts = [self.local(Type::Int), self.local(Type::Str)];
                let names = Expr::Compose(Type::Pair, parts.iter().map(Var::expr).collect());
                vec![Stmt::Expr(names.declare(exception.expr())), self.show(&parts)]
            }
        }
    }

    pub(super) fn jump(&mut self) -> Stmt {
        let mut jumps = Vec::new();
        for enclosing in &self.enclosing {
            match *enclosing {
                Enclosing::Loop(label) => jumps.extend([Stmt::Break(label), Stmt::Continue(label)]),
                Enclosing::Case(label) => jumps.push(Stmt::Break(label)),
                Enclosing::Handler(_) => jumps.push(Stmt::Break(None)),
                Enclosing::Guarded { .. } => {}
            }
        }
        if !jumps.is_empty() && self.chance(80) {
            return jumps.swap_remove(self.between(0, jumps.len() as i64 - 1) as usize);
        }
        let result = self.result;
        match result {
            Some(ty) if self.chance(60) => Stmt::Return(self.pure(ty, 1)),
            None if self.innermost_guard().is_none() => self.trace(),
            _ => self.raise(),
        }
    }

    fn innermost_guard(&self) -> Option<Enclosing> {
        self.enclosing.iter().copied().rfind(|outer| matches!(outer, Enclosing::Guarded { .. } | Enclosing::Handler(_)))
    }

    fn raise(&mut self) -> Stmt {
        match self.innermost_guard() {
            Some(Enclosing::Guarded { catches_declared: true }) if self.chance(70) => {
                Stmt::RaiseDeclared(self.pure(Type::Int, 1), self.pure(Type::Str, 1))
            }
            Some(Enclosing::Handler(Pattern::Text(_))) if self.chance(50) => Stmt::Reraise,
            _ if self.chance(25) => Stmt::Raise(Expr::Text("a".into()).binary(Binary::Add, self.pure(Type::Str, 0))),
            _ => Stmt::Raise(Expr::Text(self.pick(RAISED).into())),
        }
    }
}
