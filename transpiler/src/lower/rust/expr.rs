//! Expressions, statements and patterns.

use super::{Path, Symbol, Type};

/// Indexes [`super::Function::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Local(pub usize);

/// Indexes [`super::Function::labels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Copies or borrows it.
    Read,
    /// Borrows it mutably.
    Mutate,
    /// Needs an owned value: a clone, until liveness shows that it can move.
    Take,
    Move,
    /// Stores into it, or with an operator or a field, into part of it.
    Write,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Lit(Lit),
    Local(Local, Access),
    /// `self`
    This,
    Path(Box<Path>),
    Call(Box<Call>),
    Macro(Box<Symbol>, Vec<Expr>),
    /// The name may be a number.
    Field(Box<Expr>, String),
    Index(Box<Expr>, Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Cast(Box<Expr>, Box<Type>),
    Range {
        start: Box<Expr>,
        end: Box<Expr>,
        inclusive: bool,
    },
    Tuple(Vec<Expr>),
    Array(Vec<Expr>),
    Struct {
        path: Box<Path>,
        fields: Vec<(String, Expr)>,
        rest: Option<Box<Expr>>,
    },
    Closure(Box<Closure>),
    Try(Box<Expr>),
    /// `_` on the left of an assignment.
    Hole,
    Assign(Option<BinaryOp>, Box<Expr>, Box<Expr>),
    Block(Option<Label>, Block),
    If(Box<If>),
    Match(Box<Expr>, Vec<Arm>),
    Loop(Box<Loop>),
    Break(Jump),
    Continue(Jump),
    Return(Option<Box<Expr>>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Lit {
    /// Without a sign. The type is written only when `explicit`.
    Number {
        digits: String,
        ty: &'static str,
        explicit: bool,
    },
    Bool(bool),
    Byte(u8),
    Char(char),
    Text(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub args: Vec<Expr>,
    pub effect: Effect,
    /// Generic arguments that are needed unless the context gives the type.
    pub inferred: Vec<Type>,
    /// The function of this module that it calls.
    pub function: Option<usize>,
    /// Whether it is known to give `()`.
    pub gives_nothing: bool,
    /// Whether it indexes a string, and so can give a `char` instead.
    pub reads_string: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Path(Path),
    /// `via` is a trait that must be in scope.
    Method {
        receiver: Expr,
        name: String,
        generics: Vec<Type>,
        via: Option<Symbol>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// May raise an exception, and does nothing else.
    Faults,
    Acts,
    Diverges,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Closure {
    pub params: Vec<Pattern>,
    pub is_move: bool,
    /// The numbers of the variables that are its own, besides its parameters.
    pub own: std::ops::Range<usize>,
    pub result: Option<Type>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct If {
    pub test: Expr,
    pub then: Block,
    pub otherwise: Option<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub notes: Vec<Note>,
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub label: Label,
    pub labelled: bool,
    pub head: LoopHead,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LoopHead {
    Forever,
    While(Expr),
    For(Pattern, Expr),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jump {
    pub label: Label,
    /// Whether the label is written.
    pub labelled: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    /// Whether the last expression is the block's value.
    pub has_value: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    Expr(Expr),
    /// The zero that a variable starts with, which goes if nothing reads it.
    Zero(Local, Expr),
    /// Keeps the variable's `let` from sinking below this block, so that it is released on time.
    Scope(Local),
    Let {
        pattern: Pattern,
        ty: Option<Type>,
        value: Option<Expr>,
    },
    Item(Box<super::Item>),
    Note(Note),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Blank,
    /// The text after the comment sign.
    Line(String),
    /// A comment at the end of the line before.
    Trailing(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Wild,
    Bind(Local),
    /// A literal, a constant, a unit variant or a range.
    Value(Expr),
    Or(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Borrow(Box<Pattern>),
    Variant(Box<Path>, Vec<Pattern>),
    Struct {
        path: Box<Path>,
        fields: Vec<(String, Pattern)>,
        rest: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Deref,
    Borrow,
    BorrowMut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Compare { relation: Relation, of: Compared },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compared {
    /// Characters too.
    Integers,
    /// For these, `!(a < b)` is not `a >= b`.
    Reals,
    Others,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Relation {
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
        }
    }

    /// The same relation with its operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
            symmetric => symmetric,
        }
    }
}
