//! The part of Limbo that programs are drawn from.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Byte,
    Int,
    Big,
    Str,
    /// `array of int`
    Array,
    /// `list of int`
    List,
    /// `(int, string)`
    Pair,
    /// An adt of an int, a string and a reference to another.
    Node,
    /// `ref Node`
    Ref,
}

/// One declaration. Names can be hidden and reused; `id` cannot.
#[derive(Clone)]
pub struct Var {
    pub id: usize,
    pub name: String,
    pub ty: Type,
    pub global: bool,
}

pub struct Program {
    pub globals: Vec<(Var, Option<Expr>)>,
    /// A function calls only earlier ones. The last is the entry.
    pub functions: Vec<Function>,
    pub variables: usize,
}

pub struct Function {
    pub params: Vec<Var>,
    pub result: Option<Type>,
    pub body: Block,
}

pub struct Block {
    /// The variables of this scope, which start afresh on each entry.
    pub declared: Vec<Var>,
    pub stmts: Vec<Stmt>,
}

pub type Label = Option<usize>;

pub enum Stmt {
    Expr(Expr),
    /// A tag that tells the statements apart, and the values to show.
    Print(usize, Vec<(Type, Expr)>),
    Block(Block),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    Loop(Label, Loop, Block),
    /// An arm with no qualifiers is `*`.
    Case(Label, Expr, Vec<(Vec<Qualifier>, Block)>),
    Break(Label),
    Continue(Label),
    Return(Expr),
    /// A guarded block, the name of its exception, and its arms.
    Guard(Block, Var, Vec<(Pattern, Block)>),
    Raise(Expr),
    /// Raises the declared exception with an int and a string.
    RaiseDeclared(Expr, Expr),
    Reraise,
}

pub enum Loop {
    For { init: Option<Expr>, test: Option<Expr>, step: Option<Expr> },
    While(Expr),
    Do(Expr),
}

pub enum Qualifier {
    One(Expr),
    Range(Expr, Expr),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pattern {
    /// A whole text, or a prefix followed by `*`.
    Text(&'static str),
    Declared,
    Any,
}

#[derive(Clone)]
pub enum Expr {
    Number(Type, i64),
    Text(String),
    Nil,
    Var(Var),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Slice(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Field(Box<Expr>, Field),
    /// An array, list, tuple or adt, from its parts.
    Compose(Type, Vec<Expr>),
    Call(usize, Vec<Expr>),
    /// The target may be a tuple of places and `nil`s, or the tail of an array.
    Assign(Box<Expr>, Option<Binary>, Box<Expr>),
    /// The target is a variable or a tuple of them.
    Declare(Box<Expr>, Box<Expr>),
    Step {
        place: Box<Expr>,
        by: i64,
        prefix: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Unary {
    Negate,
    Complement,
    Not,
    Cast(Type),
    Len,
    Head,
    Tail,
    NewRef,
    Deref,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Mul,
    Div,
    Rem,
    Add,
    Sub,
    Shl,
    Shr,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    BitAnd,
    BitXor,
    BitOr,
    Cons,
    And,
    Or,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    pub index: usize,
}

impl Field {
    pub const T0: Field = Field { name: "t0", index: 0 };
    pub const T1: Field = Field { name: "t1", index: 1 };
    pub const VALUE: Field = Field { name: "value", index: 0 };
    pub const TEXT: Field = Field { name: "text", index: 1 };
    pub const NEXT: Field = Field { name: "next", index: 2 };
}

impl Expr {
    pub fn int(value: i64) -> Expr {
        Expr::Number(Type::Int, value)
    }

    pub fn unary(self, op: Unary) -> Expr {
        Expr::Unary(op, self.into())
    }

    pub fn binary(self, op: Binary, right: Expr) -> Expr {
        Expr::Binary(op, self.into(), right.into())
    }

    pub fn masked(self, mask: i64) -> Expr {
        self.binary(Binary::BitAnd, Expr::int(mask))
    }

    pub fn at(self, index: Expr) -> Expr {
        Expr::Index(self.into(), index.into())
    }

    pub fn slice(self, start: Expr, end: Option<Expr>) -> Expr {
        Expr::Slice(self.into(), start.into(), end.map(Box::new))
    }

    pub fn field(self, field: Field) -> Expr {
        Expr::Field(self.into(), field)
    }

    pub fn assign(self, op: Option<Binary>, value: Expr) -> Expr {
        Expr::Assign(self.into(), op, value.into())
    }

    pub fn declare(self, value: Expr) -> Expr {
        Expr::Declare(self.into(), value.into())
    }

    pub fn step(self, by: i64, prefix: bool) -> Expr {
        Expr::Step { place: self.into(), by, prefix }
    }
}

impl Var {
    pub fn expr(&self) -> Expr {
        Expr::Var(self.clone())
    }
}
