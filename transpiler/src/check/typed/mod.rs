//! A checked module: names are resolved, every expression has a type, and constants are folded.
//!
//! Ids index the tables of one [`Module`] and mean nothing in another.

mod decl;
mod expr;
mod stmt;
mod types;

pub use crate::syntax::ast::{BinaryOp, Name, Notation, StepOp};
pub use decl::*;
pub use expr::*;
pub use stmt::*;
pub use types::*;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);
    )*};
}

ids! {
    AdtId,
    AliasId,
    ConstantId,
    ExceptionId,
    FunctionId,
    GlobalId,
    InterfaceId,
    /// Indexes [`Function::locals`].
    LocalId,
    /// Indexes [`Function::targets`].
    TargetId,
    TypeParamId,
}
