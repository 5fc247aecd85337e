//! Native executables, built in a cache that all programs share.
//!
//! Cargo builds the runtime once. A program is then one crate that rustc compiles directly, which is
//! quicker than Cargo and needs no lock.

mod cache;
mod program;
mod runtime;
mod stamp;
mod toolchain;

pub use cache::Cache;
pub use program::compile;
pub use stamp::Stamp;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    Release,
    /// Unoptimised, with overflow checks.
    Debug,
}
