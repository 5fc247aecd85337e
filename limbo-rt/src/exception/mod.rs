//! Limbo's exceptions, which unwind the Rust stack without a word.

mod declared;
mod error;
mod raised;
pub(crate) mod unwind;

#[cfg(test)]
mod tests;

pub use declared::{Declared, Frame};
pub use error::{Exception, ExceptionKind};
pub use raised::{Flow, Raised, guard, raise, try_guard};
