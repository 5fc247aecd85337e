//! A Limbo file as it is written.

use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct File {
    /// The names after `implement`; empty in an interface file or a fragment.
    pub implements: Vec<Name>,
    pub decls: Vec<Decl>,
    /// What a fragment holds instead, if it can only be included inside a function.
    pub stmts: Vec<Stmt>,
}

/// A declaration at any level. The grammar limits which kinds can stand where.
#[derive(Debug)]
pub struct Decl {
    pub kind: DeclKind,
    /// Includes the closing `;` or `}`.
    pub span: Span,
}

#[derive(Debug)]
pub enum DeclKind {
    Include(String),
    /// A variable, a field, or the declaration of a function in a module or an adt.
    Data {
        names: Vec<Name>,
        cyclic: bool,
        ty: Type,
        init: Option<Expr>,
    },
    Constant {
        names: Vec<Name>,
        value: Expr,
    },
    Alias {
        names: Vec<Name>,
        ty: Type,
    },
    Import {
        names: Vec<Name>,
        from: Expr,
    },
    Exception {
        names: Vec<Name>,
        values: Vec<Type>,
    },
    Module {
        names: Vec<Name>,
        members: Vec<Decl>,
    },
    Adt {
        names: Vec<Name>,
        params: Vec<Name>,
        constraints: Vec<Constraint>,
        members: Vec<Decl>,
    },
    /// The `pick { ... }` part of an adt.
    Pick(Vec<PickFields>),
    /// `x = 1;` or `(a, b) := (1, 2);` at the top level: an `Assign` or a `Declare` expression.
    Initialise(Expr),
    Function(Box<Function>),
}

/// `A or B => fields`
#[derive(Debug)]
pub struct PickFields {
    pub tags: Vec<Name>,
    pub fields: Vec<Decl>,
    pub span: Span,
}

/// `T, U => members` in a `for { ... }` clause.
#[derive(Debug)]
pub struct Constraint {
    pub params: Vec<Name>,
    pub members: Vec<Decl>,
}

#[derive(Debug)]
pub struct Function {
    /// What precedes the last dot in `Queue[T].put`, each name with its type parameters.
    pub owners: Vec<(Name, Vec<Name>)>,
    pub name: Name,
    pub signature: Signature,
    pub body: Block,
}

#[derive(Debug)]
pub struct Signature {
    pub type_params: Vec<Name>,
    pub params: Vec<Params>,
    pub variadic: bool,
    pub result: Option<Type>,
    pub constraints: Vec<Constraint>,
    /// `raises nil` gives an empty list.
    pub raises: Vec<Name>,
    pub span: Span,
}

/// `a, nil: self T`; `nil` is a name whose text is `nil`.
#[derive(Debug)]
pub struct Params {
    pub names: Vec<Name>,
    pub is_self: bool,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    Byte,
    Int,
    Big,
    Real,
    String,
    Fixed {
        scale: Box<Expr>,
        max: Option<Box<Expr>>,
    },
    Named(Name),
    /// `Module->Name`
    Arrow(Box<Type>, Name),
    /// `Adt.Tag`
    Dot(Box<Type>, Name),
    /// `Adt[A, B]`
    Instance(Box<Type>, Vec<Type>),
    Ref(Box<Type>),
    Array(Box<Type>),
    List(Box<Type>),
    Chan(Box<Type>),
    /// Two members or more.
    Tuple(Vec<Type>),
    Function(Box<Signature>),
}

#[derive(Debug)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    /// From `{` to `}`.
    pub span: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// Includes the label and the closing `;` or `}`.
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Decl(Box<Decl>),
    Expr(Expr),
    Block(Block),
    If {
        test: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    /// `while` is a `for` with only a test.
    For {
        label: Option<Name>,
        init: Option<Box<Expr>>,
        test: Option<Box<Expr>>,
        step: Option<Box<Expr>>,
        body: Box<Stmt>,
    },
    Do {
        label: Option<Name>,
        body: Box<Stmt>,
        test: Option<Expr>,
    },
    Case {
        label: Option<Name>,
        subject: Expr,
        arms: Vec<Arm>,
    },
    Alt {
        label: Option<Name>,
        arms: Vec<Arm>,
    },
    Pick {
        label: Option<Name>,
        name: Name,
        subject: Expr,
        arms: Vec<Arm>,
    },
    Guarded {
        body: Block,
        name: Option<Name>,
        arms: Vec<Arm>,
    },
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(Option<Expr>),
    Spawn(Expr),
    Raise(Option<Expr>),
    Exit,
}

#[derive(Debug)]
pub struct Arm {
    pub qualifiers: Vec<Qualifier>,
    /// From the first qualifier to the `=>`.
    pub head: Span,
    pub body: Vec<Stmt>,
}

#[derive(Debug)]
pub enum Qualifier {
    Value(Expr),
    Range(Expr, Expr),
    Star(Span),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(String),
    Nil,
    Integer(i64, Notation),
    Real(f64),
    String(String),
    /// Two members or more; parentheses around one expression leave no node.
    Tuple(Vec<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Step {
        op: StepOp,
        prefix: bool,
        place: Box<Expr>,
    },
    /// `=`, or with an operator `+=` and its kin.
    Assign(Option<BinaryOp>, Box<Expr>, Box<Expr>),
    /// `:=`
    Declare(Box<Expr>, Box<Expr>),
    Send(Box<Expr>, Box<Expr>),
    Load(Name, Box<Expr>),
    /// `int x`, `array of byte s`, `fixed(0.5) x`, `Alias x`. `Alias(x)` is a `Call`.
    Cast(Box<Type>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Dot(Box<Expr>, Name),
    /// `m->f`. The right side is a term, and `.` binds tighter: `m->a.b` is `m->(a.b)`.
    Arrow(Box<Expr>, Box<Expr>),
    /// An element, or with type arguments an instance of an adt: `a[i]`, `Pair[string, ref T]`.
    Index(Box<Expr>, Vec<Expr>),
    /// A type argument in an `Index` that cannot be read as an expression, such as `list of T`.
    Type(Box<Type>),
    Slice {
        of: Box<Expr>,
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
    },
    NewArray {
        len: Box<Expr>,
        element: Box<Type>,
    },
    ArrayOf {
        len: Option<Box<Expr>>,
        elements: Vec<Element>,
    },
    ListOf(Vec<Expr>),
    NewChan {
        capacity: Option<Box<Expr>>,
        element: Box<Type>,
    },
}

/// One entry of an array initialiser; without qualifiers it follows the one before it.
#[derive(Debug)]
pub struct Element {
    pub qualifiers: Vec<Qualifier>,
    pub value: Expr,
}

/// How an integer was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Decimal,
    Character,
    /// `16r00FF` has radix 16 and 4 digits.
    Radix {
        radix: u8,
        digits: u8,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Negate,
    Not,
    Complement,
    Deref,
    Receive,
    Head,
    Tail,
    Len,
    Ref,
    TagOf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepOp {
    Increment,
    Decrement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Power,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Equal,
    NotEqual,
    BitAnd,
    BitXor,
    BitOr,
    Cons,
    And,
    Or,
}
