//! What a conversion produces, before it is laid out as files.

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::diagnostic::Diagnostic;
pub use crate::emit::Allowance;
use crate::program::Program;
use crate::{emit, link, lower};

#[derive(Debug, Default)]
pub struct Generated {
    /// Sorted by name. They refer to each other through `super::`, so they can share any parent.
    pub modules: Vec<RustModule>,
    /// The features of limbo-rt that the code needs.
    pub features: BTreeSet<&'static str>,
    /// Lints that the parent module must allow, each with its reason.
    pub allowed_lints: &'static [Allowance],
    /// The same, for the lints that only the root of a crate can allow.
    pub crate_lints: &'static [Allowance],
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

pub fn generate(program: &Program) -> (Generated, Vec<Diagnostic>) {
    let (linked, diagnostics) = link::link(program);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return (Generated::default(), diagnostics);
    }
    let lower::Lowered { module_names, modules, features } = lower::lower(&linked);
    let print = |module: lower::LoweredModule| RustModule {
        name: module_names[module.index].clone(),
        text: emit::emit(&module.file, module.index, &module_names),
        unit: module.unit,
        is_command: module.is_command,
        functions: module.functions,
    };
    let mut modules: Vec<RustModule> = modules.into_par_iter().map(print).collect();
    modules.sort_by(|a, b| a.name.cmp(&b.name));
    let crate_lints =
        if program.units.iter().any(|unit| has_wide_names(&unit.module)) { emit::NAME_LINTS } else { &[] };
    (Generated { modules, features, allowed_lints: emit::DESIGN_LINTS, crate_lints }, diagnostics)
}

/// The errors and warnings that only the whole program shows.
pub fn diagnose(program: &Program) -> Vec<Diagnostic> {
    link::link(program).1
}

/// Whether any name goes beyond ASCII.
fn has_wide_names(module: &crate::check::typed::Module) -> bool {
    let in_adts = module.adts.iter().flat_map(|adt| {
        let members =
            link::fields(adt).map(|(_, field)| &field.name).chain(adt.variants.iter().map(|variant| &variant.name));
        members.chain([&adt.name])
    });
    let in_functions = module.functions.iter().flat_map(|function| {
        function.locals.iter().map(|local| &local.name).chain(function.targets.iter().flatten()).chain([&function.name])
    });
    let mut names = (in_adts.chain(in_functions))
        .chain(module.constants.iter().map(|it| &it.name))
        .chain(module.globals.iter().map(|it| &it.name))
        .chain(module.aliases.iter().map(|it| &it.name))
        .chain(module.exceptions.iter().map(|it| &it.name))
        .chain(module.interfaces.iter().flat_map(|it| it.functions.iter().map(|member| &member.name).chain([&it.name])))
        .chain(&module.type_params);
    names.any(|name| !name.text.is_ascii())
}
