//! Draws well-typed programs.
//!
//! Every array has at least three elements, and no `Ref` variable is nil, so that most accesses cannot fault.

mod control;
mod effect;
mod pure;
mod stmt;

use super::tree::*;

/// Repeats make a type more likely.
const TYPES: &[Type] = {
    use Type::*;
    &[Int, Int, Int, Int, Byte, Big, Str, Str, Array, List, Pair, Node, Ref]
};

pub fn program(random: fastrand::Rng) -> Program {
    let mut builder = Builder { random, scopes: vec![Vec::new()], ..Builder::default() };
    let globals = builder.globals();
    for _ in 0..builder.between(1, 2) {
        builder.helper();
    }
    builder.entry();
    Program { globals, functions: builder.functions, variables: builder.variables }
}

#[derive(Default)]
struct Builder {
    random: fastrand::Rng,
    functions: Vec<Function>,
    /// Outermost first; the first holds the globals.
    scopes: Vec<Vec<Var>>,
    /// Declared within the current expression, and visible after it.
    pending: Vec<Var>,
    variables: usize,
    /// The last number given to a label or a print statement.
    tags: usize,
    /// What the current function returns, and how many more statements it may have.
    result: Option<Type>,
    budget: i64,
    enclosing: Vec<Enclosing>,
    writes: Writes,
}

/// A statement that a jump or a `raise` has to reckon with.
#[derive(Clone, Copy)]
enum Enclosing {
    Loop(Label),
    Case(Label),
    Guarded { catches_declared: bool },
    Handler(Pattern),
}

/// What the operands built so far may change, and so what their unordered neighbours must leave alone.
#[derive(Default)]
struct Writes {
    locals: Vec<usize>,
    /// Globals, elements and whatever a reference reaches.
    shared: bool,
}

impl Builder {
    fn globals(&mut self) -> Vec<(Var, Option<Expr>)> {
        let extra = self.pick(&[Type::Byte, Type::Big, Type::List, Type::Pair]);
        let mut globals = Vec::new();
        for ty in [Type::Int, Type::Str, Type::Array, Type::Ref, extra] {
            let value = match ty {
                Type::Ref | Type::List | Type::Pair => None,
                Type::Array => Some(Expr::Compose(ty, (0..6).map(|_| self.literal(Type::Int)).collect())),
                _ => Some(self.literal(ty)),
            };
            let var = Var { name: format!("g{}", self.variables), global: true, ..self.fresh(ty) };
            self.scopes[0].push(var.clone());
            globals.push((var, value));
        }
        globals
    }

    fn helper(&mut self) {
        let result = if self.chance(50) { Type::Int } else { self.pick(TYPES) };
        let mut params = Vec::new();
        for _ in 0..self.between(1, 3) {
            let ty = self.pick(TYPES);
            params.push(self.fresh(ty));
        }
        (self.result, self.budget) = (Some(result), 3);
        let mut body = self.scoped(|builder| {
            builder.scopes.last_mut().unwrap().extend(params.clone());
            let mut stmts = vec![builder.change_global()];
            builder.fill(&mut stmts);
            stmts.push(Stmt::Return(builder.full(result)));
            stmts
        });
        body.declared.drain(..params.len());
        self.functions.push(Function { params, result: Some(result), body });
    }

    fn entry(&mut self) {
        (self.result, self.budget) = (None, 9);
        let body = self.scoped(|builder| {
            let node = Expr::Compose(Type::Node, vec![Expr::int(1), Expr::Text("r".into()), Expr::Nil]);
            let root = builder.scopes[0].iter().find(|var| var.ty == Type::Ref).unwrap();
            let mut stmts = vec![Stmt::Expr(root.expr().assign(None, node.unary(Unary::NewRef)))];
            for _ in 0..3 {
                let ty = builder.pick(TYPES);
                let value = builder.pure(ty, 1);
                stmts.push(Stmt::Expr(builder.local(ty).expr().declare(value)));
            }
            stmts.push(builder.catch_all());
            let visible = builder.scopes.concat();
            stmts.push(builder.show(&visible));
            stmts
        });
        self.functions.push(Function { params: Vec::new(), result: None, body });
    }

    fn scoped(&mut self, build: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Block {
        self.scopes.push(Vec::new());
        let stmts = build(self);
        Block { declared: self.scopes.pop().unwrap(), stmts }
    }

    fn fresh(&mut self, ty: Type) -> Var {
        let id = self.variables;
        self.variables += 1;
        Var { id, name: format!("v{id}"), ty, global: false }
    }

    fn local(&mut self, ty: Type) -> Var {
        let var = self.fresh(ty);
        self.scopes.last_mut().unwrap().push(var.clone());
        var
    }

    /// The variables that their names still reach, innermost first.
    fn visible(&self) -> Vec<Var> {
        let mut visible: Vec<Var> = Vec::new();
        for var in self.scopes.iter().flatten().rev() {
            if visible.iter().all(|inner| inner.name != var.name) {
                visible.push(var.clone());
            }
        }
        visible
    }

    /// A variable that no unordered neighbour changes.
    fn variable(&mut self, ty: Type) -> Option<Var> {
        let mut usable = self.visible();
        usable.retain(|var| {
            var.ty == ty && if var.global { !self.writes.shared } else { !self.writes.locals.contains(&var.id) }
        });
        (!usable.is_empty()).then(|| self.pick(&usable))
    }

    fn tag(&mut self) -> usize {
        self.tags += 1;
        self.tags
    }

    /// All choices come through here, in a width that is the same on every machine.
    fn between(&mut self, low: i64, high: i64) -> i64 {
        self.random.i64(low..=high)
    }

    fn chance(&mut self, percent: i64) -> bool {
        self.between(1, 100) <= percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() as i64 - 1) as usize].clone()
    }
}
