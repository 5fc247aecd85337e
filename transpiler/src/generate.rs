//! What a conversion produces, before it is laid out as files.

use std::collections::BTreeSet;

#[derive(Debug, Default)]
pub struct Generated {
    /// Sorted by name. They refer to each other through `super::`, so they can share any parent.
    pub modules: Vec<RustModule>,
    /// The features of limbo-rt that the code needs.
    pub features: BTreeSet<&'static str>,
    /// Lints that the parent module must allow, each with its reason.
    pub allowed_lints: Vec<(&'static str, &'static str)>,
}

/// The Rust for one Limbo file.
#[derive(Debug)]
pub struct RustModule {
    /// An ASCII identifier that is no keyword, and none of `lib`, `main`, `bin` and `mod`.
    pub name: String,
    pub text: String,
    /// An index into the program's `units`, unless this is an included file.
    pub unit: Option<usize>,
    /// Whether it has `pub fn main() -> ExitCode`. Only named units do.
    pub is_command: bool,
    /// The Rust name of each function and the Limbo name that it came from.
    pub functions: Vec<(String, String)>,
}

/// Gives each named unit a module with only a `main`, until the emitter takes over.
pub fn generate(program: &crate::program::Program) -> (Generated, Vec<crate::diagnostic::Diagnostic>) {
    let named =
        program.units.iter().enumerate().filter(|(_, unit)| matches!(unit.origin, crate::program::Origin::Named));
    let modules = named.map(|(index, _)| RustModule {
        name: format!("unit{index}"),
        text: "pub fn main() -> std::process::ExitCode {\n    eprintln!(\"this limbo2rs has no emitter\");\n    std::process::ExitCode::FAILURE\n}\n".to_owned(),
        unit: Some(index),
        is_command: true,
        functions: Vec::new(),
    });
    (Generated { modules: modules.collect(), ..Generated::default() }, Vec::new())
}

/// The errors and warnings that only the whole program shows.
pub fn diagnose(program: &crate::program::Program) -> Vec<crate::diagnostic::Diagnostic> {
    generate(program).1
}
