//! Statements.

use super::*;
use crate::source::Span;

/// A scope: braces, or the body of an arm.
#[derive(Clone, Debug)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    /// The variables whose scope ends with this block, parameters and bindings of arms aside.
    pub locals: Vec<LocalId>,
    /// From `{` to `}`; for an arm, from its `=>` to the end of its last statement.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// In another file than its function, if that includes it.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// `;`, an import, or the declaration of a type or an exception.
    Empty,
    /// `a, b: con ...;` inside a function.
    Constants(Vec<ConstantId>),
    /// `a, b: T;` or `a, b: T = init;`, where `init` is evaluated once.
    Variables(Vec<LocalId>, Option<Expr>),
    Expr(Expr),
    Block(Block),
    If {
        test: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    For(Box<For>),
    Do {
        target: TargetId,
        body: Box<Stmt>,
        test: Option<Expr>,
    },
    /// `dynamic` is set when a qualifier is not constant or two overlap, so that order matters.
    Case {
        target: TargetId,
        subject: Expr,
        arms: Vec<Arm<Qualifier>>,
        dynamic: bool,
    },
    Alt {
        target: TargetId,
        arms: Vec<Arm<AltQualifier>>,
    },
    Pick {
        target: TargetId,
        subject: Expr,
        arms: Vec<Arm<PickQualifier>>,
    },
    /// `target` is what an unlabelled `break` in one of the arms leaves.
    Guarded {
        target: TargetId,
        body: Block,
        arms: Vec<Arm<Guard>>,
    },
    Break(TargetId),
    Continue(TargetId),
    /// In a function without a result, the value may be a call that has none either.
    Return(Option<Expr>),
    Spawn(Call),
    Raise(Raise),
    Exit,
}

/// `for` and `while`.
#[derive(Clone, Debug)]
pub struct For {
    pub target: TargetId,
    pub init: Option<Expr>,
    pub test: Option<Expr>,
    pub step: Option<Expr>,
    pub body: Stmt,
}

#[derive(Clone, Debug)]
pub struct Arm<Q> {
    pub qualifiers: Vec<Q>,
    /// From the first qualifier to the `=>`.
    pub head: Span,
    /// The variable of a `pick` or a handler. Each arm has its own, with that arm's type: in a
    /// handler a string, the tuple of a declared exception's values, the value itself if there is only
    /// one, or [`Type::Exception`].
    pub binding: Option<LocalId>,
    /// What the qualifiers of an `alt` arm declare is among its `locals`.
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Qualifier {
    Value(Expr),
    Range(Expr, Expr),
    Star,
}

#[derive(Clone, Debug)]
pub enum AltQualifier {
    /// `communication` is the leftmost `Send`, `Receive` or `ReceiveAny`. `rest` is the whole
    /// qualifier with [`ExprKind::Communicated`] in its place, unless nothing else is in it.
    Communicate {
        communication: Box<Expr>,
        rest: Option<Box<Expr>>,
    },
    Star,
}

#[derive(Clone, Copy, Debug)]
pub enum PickQualifier {
    Tag(usize),
    Star,
}

#[derive(Clone, Debug)]
pub enum Guard {
    /// A constant string; a final `*` matches any ending.
    Text(Expr),
    Declared(ExceptionId),
    Star,
}

#[derive(Clone, Debug)]
pub enum Raise {
    Text(Expr),
    Declared(ExceptionId, Vec<Expr>),
    /// `raise;`, or `raise e` where `e` is not a string: what this `Guarded` statement caught.
    Again(TargetId),
}
