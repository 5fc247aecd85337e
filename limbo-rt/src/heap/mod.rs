//! Memory: free lists, counted objects and the collector of cycles.

mod collector;
pub(crate) mod object;
pub(crate) mod pool;
mod release;

pub use collector::{Tracer, collect_cycles, instance};
