//! Short ways to build and question the tree.

use super::*;

impl Expr {
    pub const UNIT: Expr = Expr::Tuple(Vec::new());

    pub fn number(value: i128, ty: &'static str) -> Self {
        let magnitude = Expr::Lit(Lit::Number { digits: value.unsigned_abs().to_string(), ty, explicit: false });
        if value < 0 { magnitude.unary(UnaryOp::Negate) } else { magnitude }
    }

    pub fn int(value: usize) -> Self {
        Self::number(value as i128, "i32")
    }

    pub fn text(text: &str) -> Self {
        Expr::Lit(Lit::Text(text.to_owned()))
    }

    pub fn truth(value: bool) -> Self {
        Expr::Lit(Lit::Bool(value))
    }

    pub fn path(path: impl Into<Path>) -> Self {
        Expr::Path(Box::new(path.into()))
    }

    pub fn call(path: impl Into<Path>, args: Vec<Expr>, effect: Effect) -> Self {
        Call::new(Callee::Path(path.into()), args, effect).into()
    }

    pub fn runtime(name: &str, args: Vec<Expr>, effect: Effect) -> Self {
        Self::call(Symbol::runtime(name), args, effect)
    }

    /// `Ok(self)` or `Err(self)`.
    pub fn outcome(self, variant: &str) -> Self {
        Self::call(Symbol::prelude("result::Result", variant), vec![self], Effect::None)
    }

    pub fn default_value() -> Self {
        Self::call(Symbol::prelude("default", "Default").member("default"), Vec::new(), Effect::None)
    }

    pub fn invoke(name: Symbol, args: Vec<Expr>) -> Self {
        Expr::Macro(Box::new(name), args)
    }

    pub fn unreachable() -> Self {
        Expr::invoke(Symbol::here("unreachable"), Vec::new())
    }

    pub fn method(self, name: &str, args: Vec<Expr>, effect: Effect) -> Self {
        self.trait_method(None, name, args, effect)
    }

    pub fn trait_method(self, via: Option<Symbol>, name: &str, args: Vec<Expr>, effect: Effect) -> Self {
        let callee = Callee::Method { receiver: self.explicit(), name: name.to_owned(), generics: Vec::new(), via };
        Call::new(callee, args, effect).into()
    }

    /// A method without arguments or effects.
    pub fn ask(self, name: &str) -> Self {
        self.method(name, Vec::new(), Effect::None)
    }

    pub fn field(self, name: impl Into<String>) -> Self {
        Expr::Field(Box::new(self.explicit()), name.into())
    }

    pub fn unary(self, op: UnaryOp) -> Self {
        match (op, self) {
            (UnaryOp::Negate, Expr::Unary(UnaryOp::Negate, inner))
            | (UnaryOp::Not, Expr::Unary(UnaryOp::Not, inner)) => *inner,
            (_, operand) => Expr::Unary(op, Box::new(operand)),
        }
    }

    pub fn borrow(self) -> Self {
        self.unary(UnaryOp::Borrow)
    }

    pub fn binary(self, op: BinaryOp, right: Expr) -> Self {
        Expr::Binary(op, Box::new(self), Box::new(right))
    }

    pub fn compare(self, relation: Relation, right: Expr) -> Self {
        self.compare_as(Compared::Integers, relation, right)
    }

    pub fn compare_as(self, of: Compared, relation: Relation, right: Expr) -> Self {
        // Between two bare literals, rustc would compare `i32`s.
        let left = if right.has_evident_type() || of != Compared::Integers { self } else { self.explicit() };
        left.binary(BinaryOp::Compare { relation, of }, right)
    }

    pub fn cast(self, ty: &str) -> Self {
        Expr::Cast(Box::new(self.explicit()), Box::new(Type::named(ty)))
    }

    pub fn range(self, end: Expr, inclusive: bool) -> Self {
        Expr::Range { start: Box::new(self), end: Box::new(end), inclusive }
    }

    pub fn assign(self, value: Expr) -> Self {
        Expr::Assign(None, Box::new(self), Box::new(value))
    }

    pub fn returned(self) -> Self {
        Expr::Return(Some(Box::new(self)))
    }

    pub fn closure(params: Vec<Pattern>, body: Expr) -> Self {
        Expr::Closure(Box::new(Closure { params, is_move: false, own: 0..0, result: None, body }))
    }

    pub fn when(self, then: Block, otherwise: Option<Block>) -> Self {
        Expr::If(Box::new(If { test: self, then, otherwise }))
    }

    /// The opposite condition, as a person would write it.
    pub fn negated(self) -> Self {
        match self {
            Expr::Lit(Lit::Bool(value)) => Expr::truth(!value),
            Expr::Binary(BinaryOp::Compare { relation, of }, left, right)
                if of != Compared::Reals || matches!(relation, Relation::Equal | Relation::NotEqual) =>
            {
                Expr::Binary(BinaryOp::Compare { relation: relation.negated(), of }, left, right)
            }
            Expr::Binary(BinaryOp::And, left, right) => left.negated().binary(BinaryOp::Or, right.negated()),
            Expr::Binary(BinaryOp::Or, left, right) => left.negated().binary(BinaryOp::And, right.negated()),
            Expr::Block(None, mut block) if block.has_value => {
                if let Some(value) = block.last_mut() {
                    *value = value.take().negated();
                }
                Expr::Block(None, block)
            }
            other => other.unary(UnaryOp::Not),
        }
    }

    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Hole)
    }

    /// Whether rustc knows its type without looking at the context.
    pub fn has_evident_type(&self) -> bool {
        match self {
            Expr::Lit(Lit::Number { explicit, .. }) => *explicit,
            Expr::Call(call) => call.inferred.is_empty(),
            Expr::Path(path) => path.member.as_deref() != Some("NIL") || path.symbol.home != Home::Runtime,
            Expr::Unary(_, operand) | Expr::Binary(BinaryOp::ShiftLeft | BinaryOp::ShiftRight, operand, _) => {
                operand.has_evident_type()
            }
            Expr::Binary(BinaryOp::Compare { .. } | BinaryOp::And | BinaryOp::Or, ..) => true,
            Expr::Binary(_, left, right) | Expr::Range { start: left, end: right, .. } => {
                right.has_evident_type() || left.has_evident_type()
            }
            Expr::Tuple(members) => members.iter().all(Expr::has_evident_type),
            Expr::Block(_, block) => block.last().is_some_and(Expr::has_evident_type),
            Expr::If(branch) => branch.then.last().is_some_and(Expr::has_evident_type),
            Expr::Match(_, arms) => arms.first().and_then(|arm| arm.body.last()).is_some_and(Expr::has_evident_type),
            Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) => false,
            _ => true,
        }
    }

    /// The same, with what it takes to make its type evident.
    pub fn explicit(mut self) -> Self {
        if !self.has_evident_type() {
            self.make_explicit();
        }
        self
    }

    fn make_explicit(&mut self) {
        match self {
            Expr::Lit(Lit::Number { explicit, .. }) => *explicit = true,
            Expr::Call(call) => {
                if let Callee::Path(path) = &mut call.callee {
                    path.generics = std::mem::take(&mut call.inferred);
                }
            }
            Expr::Unary(_, operand) | Expr::Binary(_, operand, _) | Expr::Range { end: operand, .. } => {
                operand.make_explicit()
            }
            Expr::Tuple(members) => members.iter_mut().for_each(|member| *member = member.take().explicit()),
            Expr::Block(_, block) => block.last_mut().into_iter().for_each(Expr::make_explicit),
            _ => {}
        }
    }

    /// Notes the generic arguments that this call needs where the context does not give its type.
    pub fn inferring(mut self, generics: Vec<Type>) -> Self {
        if let Expr::Call(call) = &mut self {
            call.inferred = generics;
        }
        self
    }

    /// Says what this call itself can do.
    pub fn with_effect(mut self, effect: Effect) -> Self {
        if let Expr::Call(call) = &mut self {
            call.effect = effect;
        }
        self
    }

    /// The most that evaluating it can do.
    pub fn effect(&self) -> Effect {
        let mut effect = match self {
            Expr::Call(call) => call.effect,
            Expr::Closure(_) => return Effect::None,
            // Either may pass through a nil reference.
            Expr::Index(..) | Expr::Unary(UnaryOp::Deref, _) => Effect::Faults,
            Expr::Field(base, name) if **base != Expr::This && name.parse::<usize>().is_err() => Effect::Faults,
            Expr::Assign(..) | Expr::Loop(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) => Effect::Acts,
            _ => Effect::None,
        };
        self.children(&mut |child| effect = effect.max(child.effect()));
        effect
    }

    /// The value of an integer literal.
    pub fn as_integer(&self) -> Option<i128> {
        match self {
            Expr::Lit(Lit::Number { digits, ty, .. }) if *ty != "f64" => match digits.get(..2) {
                Some("0x") => i128::from_str_radix(&digits[2..], 16).ok(),
                Some("0o") => i128::from_str_radix(&digits[2..], 8).ok(),
                Some("0b") => i128::from_str_radix(&digits[2..], 2).ok(),
                _ => digits.parse().ok(),
            },
            Expr::Unary(UnaryOp::Negate, operand) => operand.as_integer().map(|value| -value),
            _ => None,
        }
    }

    /// Whether it is the value that a variable of a counted type starts with.
    pub fn is_nil(&self) -> bool {
        let path = match self {
            Expr::Path(path) => path,
            Expr::Call(call) if call.effect == Effect::None && call.args.is_empty() => match &call.callee {
                Callee::Path(path) => path,
                Callee::Method { .. } => return false,
            },
            _ => return false,
        };
        match path.member.as_deref() {
            Some("new") => path.symbol == Symbol::runtime("Str"),
            member => matches!(member, Some("nil" | "Nil" | "default")),
        }
    }

    /// The variable that an assignment to this place changes.
    pub fn root(&self) -> Option<Local> {
        match self {
            Expr::Local(local, _) => Some(*local),
            Expr::Field(base, _) => base.root(),
            _ => None,
        }
    }
}

impl Call {
    pub fn new(callee: Callee, args: Vec<Expr>, effect: Effect) -> Self {
        Self { callee, args, effect, inferred: Vec::new(), function: None, gives_nothing: false, reads_string: false }
    }
}

impl From<Call> for Expr {
    fn from(call: Call) -> Self {
        Expr::Call(Box::new(call))
    }
}

impl Local {
    pub fn read(self) -> Expr {
        Expr::Local(self, Access::Read)
    }

    pub fn assign(self, value: Expr) -> Expr {
        Expr::Local(self, Access::Write).assign(value)
    }
}

impl Block {
    pub fn of(stmts: Vec<Stmt>) -> Self {
        Self { stmts, has_value: false }
    }

    pub fn doing(expr: Expr) -> Self {
        Self::of(vec![Stmt::Expr(expr)])
    }

    pub fn giving(mut stmts: Vec<Stmt>, value: Expr) -> Self {
        stmts.push(Stmt::Expr(value));
        Self { stmts, has_value: true }
    }

    /// An expression that runs `stmts` and then gives `value`.
    pub fn around(stmts: Vec<Stmt>, value: Expr) -> Expr {
        if stmts.is_empty() { value } else { Expr::Block(None, Self::giving(stmts, value)) }
    }

    /// The index of the last statement that is not a note.
    pub fn last_index(&self) -> Option<usize> {
        self.stmts.iter().rposition(Stmt::is_code)
    }

    pub fn last(&self) -> Option<&Expr> {
        match &self.stmts[self.last_index()?] {
            Stmt::Expr(expr) => Some(expr),
            _ => None,
        }
    }

    pub fn last_mut(&mut self) -> Option<&mut Expr> {
        let index = self.last_index()?;
        match &mut self.stmts[index] {
            Stmt::Expr(expr) => Some(expr),
            _ => None,
        }
    }

    /// Its one statement, if it has no other and no notes.
    pub fn sole(&self) -> Option<&Expr> {
        match self.stmts.as_slice() {
            [Stmt::Expr(expr)] => Some(expr),
            _ => None,
        }
    }
}

impl Stmt {
    pub fn is_code(&self) -> bool {
        !matches!(self, Stmt::Note(_) | Stmt::Scope(_))
    }

    /// Evaluates `expr` for its effects alone, or is nothing if it has none.
    pub fn discarding(expr: Expr) -> Option<Stmt> {
        let acts = |expr: &Expr| matches!(expr, Expr::Call(call) if call.effect >= Effect::Acts);
        match &expr {
            _ if expr.effect() == Effect::None => None,
            Expr::Try(call) if acts(call) => Some(Stmt::Expr(expr)),
            _ if acts(&expr) => Some(Stmt::Expr(expr.explicit())),
            _ => Some(Stmt::Let { pattern: Pattern::Wild, ty: None, value: Some(expr.explicit()) }),
        }
    }
}

impl Arm {
    pub fn new(pattern: Pattern, body: Block) -> Self {
        Self { notes: Vec::new(), pattern, guard: None, body }
    }

    pub fn giving(pattern: Pattern, value: Expr) -> Self {
        Self::new(pattern, Block::giving(Vec::new(), value))
    }
}

impl Pattern {
    pub fn variant(path: impl Into<Path>, payload: Pattern) -> Self {
        Pattern::Variant(Box::new(path.into()), vec![payload])
    }

    pub fn any_of(mut alternatives: Vec<Pattern>) -> Self {
        if alternatives.len() == 1 { alternatives.remove(0) } else { Pattern::Or(alternatives) }
    }

    /// `Ok(self)` or `Err(self)`.
    pub fn outcome(self, variant: &str) -> Self {
        Pattern::variant(Symbol::prelude("result::Result", variant), self)
    }
}
