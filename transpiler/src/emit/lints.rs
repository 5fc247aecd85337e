//! The lints that generated code allows. Each judges the Limbo source's own design, which is kept.

pub const DESIGN_LINTS: &[(&str, &str)] = &[("clippy::too_many_arguments", "functions keep their parameters")];

/// For a program with names beyond ASCII.
pub const NAME_LINTS: &[(&str, &str)] = &[
    ("confusable_idents", "names are kept"),
    ("mixed_script_confusables", "names are kept"),
    ("uncommon_codepoints", "names are kept"),
];
