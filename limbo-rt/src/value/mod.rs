//! Limbo's places and reference types, and the traits that they share.

mod array;
mod compound;
mod elements;
mod func;
mod in_place;
mod list;
mod module;
mod reference;
pub(crate) mod traits;
mod var;

pub use array::ArrayIter;
pub use elements::Array;
pub use func::Func;
pub use list::{List, ListIntoIter, ListIter};
pub use module::{Loaded, find_module, load_failed, load_mismatch, load_not_native, not_loaded, not_native};
pub use reference::Ref;
pub use traits::{Identity, Reference, Trace, Value};
pub use var::Var;
