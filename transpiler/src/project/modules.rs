//! The parent of the generated modules, in each of its forms.

use crate::generate::{Allowance, Generated};

/// Lints that judge how the including crate uses the modules.
const INCLUDED_LINTS: &[Allowance] = &[
    (&["dead_code", "unused_imports"], "the including crate may use only part of a module"),
    (&["missing_docs"], "only what the Limbo documents is documented"),
    (&["clippy::module_inception"], "the including module may have any name"),
];

/// All the modules in one file, for `include!`.
pub fn inline(generated: &Generated) -> String {
    let allowed: String =
        generated.allowed_lints.iter().chain(INCLUDED_LINTS).map(|lint| format!("#{}\n", allow(lint))).collect();
    let modules =
        generated.modules.iter().map(|module| format!("{allowed}pub mod {} {{\n{}}}\n", module.name, module.text));
    modules.collect::<Vec<_>>().join("\n")
}

/// The root of a crate that has each module in a file of its own.
pub fn crate_root(generated: &Generated) -> String {
    let mut text = "//! Converted from Limbo by limbo2rs.\n#![forbid(unsafe_code)]\n".to_owned();
    text.extend(generated.crate_lints.iter().chain(generated.allowed_lints).map(|lint| format!("#!{}\n", allow(lint))));
    text.push_str("\npub use limbo_rt;\n\n");
    text.extend(generated.modules.iter().map(|module| format!("pub mod {};\n", module.name)));
    text
}

fn allow((lints, reason): &Allowance) -> String {
    let lints: String = lints.iter().map(|lint| format!("    {lint},\n")).collect();
    format!("[allow(\n{lints}    reason = {reason:?}\n)]")
}
