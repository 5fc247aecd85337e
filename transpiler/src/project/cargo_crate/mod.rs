//! A converted crate: what it holds, and how it is brought up to date without losing anyone's work.

mod fingerprint;
mod folder;
mod layout;
mod record;
pub mod runtime;
mod tokens;

use std::collections::BTreeMap;

pub use fingerprint::same_but_for_format;
pub use folder::{Folder, Update};
pub use layout::{Runtime, is_package_name, layout, package_name};

/// The text of each file, by its path within the crate.
pub type Contents = BTreeMap<String, String>;
