//! The lints that generated code allows. Each judges the Limbo source's own design, which is kept.

const DESIGN: &[(&str, &str)] = &[("clippy::too_many_arguments", "functions keep their parameters")];

const NAMES: &[(&str, &str)] = &[
    ("confusable_idents", "names are kept"),
    ("mixed_script_confusables", "names are kept"),
    ("uncommon_codepoints", "names are kept"),
];

/// Each with its reason.
pub fn allowed_lints(has_wide_names: bool) -> Vec<(&'static str, &'static str)> {
    [if has_wide_names { NAMES } else { &[] }, DESIGN].concat()
}
