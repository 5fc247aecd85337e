//! A tree with Rust's shape. It knows nothing of Limbo, and leaves imports and layout to the emitter.

mod build;
mod expr;
mod item;
mod path;
mod visit;

pub use expr::*;
pub use item::*;
pub use path::*;
pub use visit::Part;
