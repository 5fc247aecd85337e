//! What a module declares, itself and through its includes.

use std::sync::Arc;

use super::*;
use crate::source::{FileId, Span};

/// Every table is in source order, with includes expanded in place.
#[derive(Debug)]
pub struct Module {
    pub file: FileId,
    /// The names after `implement`; the first is the module's own name.
    pub implements: Vec<InterfaceId>,
    pub adts: Vec<Adt>,
    pub aliases: Vec<Alias>,
    pub constants: Vec<Constant>,
    pub exceptions: Vec<Exception>,
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    pub interfaces: Vec<Interface>,
    pub type_params: Vec<Name>,
    /// Every `load` expression.
    pub loads: Vec<Load>,
    /// Separately declared adts that were found equal where a value passes from one to the other.
    pub equal_adts: Vec<(AdtId, AdtId)>,
    /// The same, for module types.
    pub equal_interfaces: Vec<(InterfaceId, InterfaceId)>,
}

/// Where a name is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    File,
    Interface(InterfaceId),
    Adt(AdtId),
    Function(FunctionId),
}

#[derive(Debug)]
pub struct Load {
    pub interface: InterfaceId,
    /// The path, if it is constant.
    pub path: Option<String>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Adt {
    pub name: Name,
    pub owner: Owner,
    /// The whole declaration, as in the other tables.
    pub span: Span,
    pub params: Vec<TypeParamId>,
    /// The data members outside the `pick`.
    pub fields: Vec<Field>,
    /// Indexed by tag; empty without a `pick`.
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Name,
    /// The first tag of the `A or B =>` list that declares this one, or of an earlier list that has the
    /// same fields, if there are any. Tags with one leader are one type in Limbo.
    pub leader: usize,
    pub fields: Vec<Field>,
}

#[derive(Debug)]
pub struct Alias {
    pub name: Name,
    pub owner: Owner,
    pub span: Span,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Constant {
    pub name: Name,
    pub owner: Owner,
    pub span: Span,
    /// As written, with [`Expr::value`] set. `iota` is an integer literal.
    pub value: Expr,
}

#[derive(Debug)]
pub struct Exception {
    pub name: Name,
    pub owner: Owner,
    pub span: Span,
    /// What it decays to, and is known by across modules: `Impl.0.Name` or `Iface.1.Name`.
    pub text: String,
    pub values: Vec<Type>,
}

/// A top-level variable, or a data member of an implemented interface.
#[derive(Debug)]
pub struct Global {
    pub name: Name,
    pub span: Span,
    pub ty: Type,
    /// Mentions no variable and calls nothing.
    pub init: Option<Expr>,
    pub exported: bool,
}

#[derive(Debug)]
pub struct Interface {
    pub name: Name,
    pub span: Span,
    /// Its functions and those of its adts.
    pub functions: Vec<Member>,
    pub data: Vec<Field>,
}

/// A function that an interface declares.
#[derive(Debug)]
pub struct Member {
    pub name: Name,
    pub adt: Option<AdtId>,
    pub span: Span,
    pub signature: Arc<Signature>,
    /// One for each of the signature's `params`; `nil` where there is none.
    pub param_names: Vec<String>,
    /// Whether this module calls it or takes a reference to it through a handle.
    pub used: bool,
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub adt: Option<AdtId>,
    pub span: Span,
    pub signature: Arc<Signature>,
    /// Whether an implemented interface declares it.
    pub exported: bool,
    /// The signature's `params` come first. An unnamed one is called `nil`, and one that comes
    /// from a `for` clause has the name of the required function.
    pub locals: Vec<Local>,
    /// The label, if any, of each statement that `break` can leave.
    pub targets: Vec<Option<Name>>,
    pub body: Block,
}

#[derive(Debug)]
pub struct Local {
    pub name: Name,
    pub ty: Type,
}
