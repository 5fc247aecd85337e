//! Channels and `alt`.
//!
//! flume holds a channel's buffered values and carries those of other threads. The queues of waiting processes are
//! our own, because `alt` must commit exactly one arm, choose uniformly, and stop only its own process.

mod alt;
mod arms;
mod bridge;
mod buffer;
mod chan;
mod random;
mod shared;

#[cfg(test)]
mod tests;

pub use alt::{alt, alt_or};
pub use arms::Arm;
pub use chan::Chan;
