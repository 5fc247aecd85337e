//! The linked program to a tree with Rust's shape.

mod body;
mod casing;
mod conventions;
mod cursors;
mod items;
mod names;
mod notes;
mod plan;
mod polish;
pub mod rust;
mod shared;
mod truths;
mod types;

use std::collections::BTreeSet;

#[cfg(feature = "cli")]
pub use casing::KEYWORDS;

use crate::link::Linked;

pub struct Lowered {
    /// [`rust::Home::Module`] indexes these.
    pub module_names: Vec<String>,
    pub modules: Vec<LoweredModule>,
    pub features: BTreeSet<&'static str>,
}

pub struct LoweredModule {
    pub index: usize,
    pub file: rust::File,
    pub unit: Option<usize>,
    pub is_command: bool,
    /// The Rust name of each function, and its Limbo name.
    pub functions: Vec<(String, String)>,
}

/// What is decided for the whole program before any function is lowered.
struct Context<'p> {
    linked: &'p Linked<'p>,
    conventions: conventions::Conventions,
    names: names::Names,
}

pub fn lower(linked: &Linked<'_>) -> Lowered {
    let conventions = conventions::Conventions::new(linked);
    let names = names::Names::new(linked, &conventions);
    items::lower_modules(&Context { linked, conventions, names })
}
