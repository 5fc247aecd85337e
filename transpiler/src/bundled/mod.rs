//! The interfaces and libraries that ship with the transpiler, and what limbo-rt has built in.

mod natives;

pub use natives::{NATIVES, Native, NativeType, Shape};
