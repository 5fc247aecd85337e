//! Reads Limbo files, and follows their includes and loads to a checked program.

mod files;
mod gather;
mod includes;
mod named;
mod resolve;
#[cfg(test)]
mod tests;
mod tree;

use std::path::PathBuf;

pub use files::{Files, Observed, observe};
pub use gather::{Reach, gather};
pub use named::expand;

/// What to convert.
#[derive(Clone, Debug, Default, Hash)]
pub struct Input {
    /// Limbo files, and folders of them.
    pub paths: Vec<PathBuf>,
    /// Searched for includes, after the folder of the module itself.
    pub includes: Vec<PathBuf>,
    /// An Inferno tree.
    pub root: Option<PathBuf>,
    pub dynamic_case: bool,
}

/// An I/O error's text, without its number.
pub fn explain(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
