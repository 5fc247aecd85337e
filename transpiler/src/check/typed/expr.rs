//! Expressions.

use std::sync::Arc;

use super::*;
use crate::source::Span;

/// Where a value goes into a place, a parameter or a result, its type is that of the destination, up
/// to structurally equal declarations and `Adt.Tag` for `Adt`. To that end `nil` takes the wanted
/// type, a tuple literal becomes a `Construct` (also inside other literals), and anything else
/// that changes between tuple and adt is wrapped in `Reshape`.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// The folded value of a constant expression. `kind` still has the form as written.
    pub value: Option<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A byte, int or big, or the number of units of a fixed-point value.
    Integer(i64),
    Real(f64),
    String(Arc<str>),
    Nil,
    /// A tuple or an adt.
    Record(Arc<[Value]>),
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A number, a string or `nil`; the value is in [`Expr::value`].
    Literal(Notation),
    Constant(ConstantId),
    Local(LocalId),
    Global(GlobalId),
    /// `handle->data`, or an imported data member: an index into [`Interface::data`].
    Data(Box<Expr>, usize),
    /// A member of an adt or a tuple, or of what a reference to one points at.
    Field(Box<Expr>, FieldRef),
    /// Of an array or a string.
    Index(Box<Expr>, Box<Expr>),
    Slice {
        of: Box<Expr>,
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
    },
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// To [`Expr::ty`], which may be the operand's type.
    Cast(Box<Expr>),
    /// Between tuples and adts, at any depth.
    Reshape(Box<Expr>),
    /// `tagof Adt.Tag`
    Tag(AdtId, usize),
    Tuple(Vec<Expr>),
    /// A value of the adt or variant in [`Expr::ty`]: the common fields, then the variant's.
    Construct(Vec<Expr>),
    /// The value of [`Expr::ty`] with every member zero or nil; the operand of `ref Adt`.
    Zero,
    /// With no elements, `array[len] of T`. Without `len` in the source, `len` is a literal that
    /// is not `written`.
    Array {
        len: Box<Expr>,
        written: bool,
        elements: Vec<Element>,
    },
    List(Vec<Expr>),
    Chan {
        capacity: Option<Box<Expr>>,
    },
    /// `=` and `:=`. The type and value are those of the right side, made to fit the pattern.
    Assign(Box<Pattern>, Box<Expr>),
    /// `+=` and its kin.
    Compound(BinaryOp, Box<Expr>, Box<Expr>),
    Step {
        op: StepOp,
        prefix: bool,
        place: Box<Expr>,
    },
    /// Its value is the value sent.
    Send(Box<Expr>, Box<Expr>),
    /// The outcome of the communication that won an `alt`.
    Communicated,
    Call(Box<Call>),
    /// A function used as a value; never a [`Callee::Value`]. Has the type arguments it is used at.
    FunctionRef(Box<Callee>, Vec<Type>),
    /// The path. The interface is in [`Expr::ty`].
    Load(Box<Expr>),
    /// Stands in after an error.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldRef {
    /// For a field inside the `pick`, the [`Variant::leader`] of the tags that have it.
    pub variant: Option<usize>,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Complement,
    Deref,
    Receive,
    /// From an array of channels; gives the index and the value.
    ReceiveAny,
    Head,
    Tail,
    Len,
    Ref,
    TagOf,
}

#[derive(Clone, Debug)]
pub struct Element {
    /// Constant, and never empty: an element without qualifiers has its index as a literal.
    pub qualifiers: Vec<Qualifier>,
    /// Whether the source has the qualifiers.
    pub written: bool,
    /// Evaluated once for each index that it fills.
    pub value: Expr,
}

/// The left side of `=` or `:=`.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// `nil`
    Hole,
    Declare(LocalId),
    /// A `Local`, `Global`, `Data`, `Field`, `Index`, `Deref`, `Tail`, or a `Slice` without an end.
    Place(Expr),
    /// Takes a tuple or an adt apart.
    Tuple(Vec<Pattern>),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// One for each of the signature's `type_params`; [`Type::String`] where nothing decides it.
    pub type_args: Vec<Type>,
    /// The receiver if there is `self`, the written arguments, and then a value for each function
    /// that a `for` clause requires.
    pub args: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Function(FunctionId),
    /// Through a handle, written or imported: an index into [`Interface::functions`].
    Member(Expr, usize),
    /// A [`Type::Func`].
    Value(Expr),
}
