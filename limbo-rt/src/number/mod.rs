//! Limbo's arithmetic, where it is not Rust's.

mod arith;
mod fixed;
pub(crate) mod real;

pub use arith::{Arith, real_to_big, real_to_int};
pub use fixed::{Fixed, scale};
