//! Limbo's strings.

mod cast;
mod compare;
pub mod literal;
mod storage;
mod string;
pub(crate) mod utf8;

pub use storage::Str;
pub use string::{Text, as_char};
pub use utf8::Utf8;
