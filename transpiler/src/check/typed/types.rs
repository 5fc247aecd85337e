//! Types. Aliases are expanded.

use std::sync::Arc;

use super::{AdtId, InterfaceId, TypeParamId};

/// `==` compares names; Limbo's structural rules are the checker's business.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// The result of a function that returns nothing.
    Void,
    Byte,
    Int,
    Big,
    Real,
    String,
    /// An int that counts units of this scale.
    Fixed(f64),
    Array(Arc<Type>),
    List(Arc<Type>),
    Chan(Arc<Type>),
    /// A reference to an adt or a tuple.
    Ref(Arc<Type>),
    Tuple(Arc<[Type]>),
    Adt(Arc<AdtType>),
    Module(InterfaceId),
    /// `ref fn(...)`
    Func(Arc<Signature>),
    Param(TypeParamId),
    /// The variable of a handler arm that can catch both strings and declared exceptions.
    Exception,
    /// A `nil` that nothing gives a type, as in `nil == nil` or among the arguments of `print`.
    Nil,
    /// Stands in after an error.
    Invalid,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AdtType {
    pub id: AdtId,
    /// The tag, for `Adt.Tag`.
    pub variant: Option<usize>,
    /// One for each parameter of the adt, also where the source leaves them out.
    pub args: Vec<Type>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    /// For a function of a polymorphic adt, the adt's parameters come first.
    pub type_params: Vec<TypeParamId>,
    /// Ends with one [`Type::Func`] for each function that a `for` clause requires.
    pub params: Vec<Type>,
    /// How many of `params` come from `for` clauses.
    pub required: usize,
    pub has_self: bool,
    pub variadic: bool,
    pub result: Type,
}
