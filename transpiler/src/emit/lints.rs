//! The lints that generated code allows. Each judges the Limbo source's own design, which is kept.

/// Lints, and the reason that they share.
pub type Allowance = (&'static [&'static str], &'static str);

pub const DESIGN_LINTS: &[Allowance] = &[
    (
        &[
            "clippy::collapsible_match",
            "clippy::infallible_destructuring_match",
            "clippy::manual_range_patterns",
            "clippy::match_like_matches_macro",
            "clippy::single_match",
        ],
        "`case`, `pick` and `alt` are a flat `match` with the source's arms",
    ),
    (
        &[
            "clippy::extra_unused_type_parameters",
            "clippy::large_enum_variant",
            "clippy::only_used_in_recursion",
            "clippy::too_many_arguments",
            "clippy::type_complexity",
        ],
        "types and signatures are the source's",
    ),
    (
        &[
            "clippy::disallowed_names",
            "clippy::enum_variant_names",
            "clippy::just_underscores_and_digits",
            "clippy::new_ret_no_self",
            "clippy::self_named_constructors",
            "clippy::should_implement_trait",
            "clippy::wrong_self_convention",
        ],
        "names are the source's",
    ),
    (
        &[
            "clippy::empty_loop",
            "clippy::explicit_counter_loop",
            "clippy::field_reassign_with_default",
            "clippy::if_same_then_else",
            "clippy::ifs_same_cond",
            "clippy::manual_clamp",
            "clippy::manual_swap",
            "clippy::never_loop",
            "clippy::while_immutable_condition",
        ],
        "statements are the source's",
    ),
    (
        &[
            "clippy::approx_constant",
            "clippy::bad_bit_mask",
            "clippy::double_comparisons",
            "clippy::eq_op",
            "clippy::erasing_op",
            "clippy::identity_op",
            "clippy::impossible_comparisons",
            "clippy::ineffective_bit_mask",
            "clippy::int_plus_one",
            "clippy::manual_range_contains",
            "clippy::manual_rotate",
            "clippy::modulo_one",
            "clippy::neg_cmp_op_on_partial_ord",
            "clippy::nonminimal_bool",
            "clippy::overly_complex_bool_expr",
            "clippy::reversed_empty_ranges",
        ],
        "literals and formulas are as written, mistakes included",
    ),
];

/// For a program with names beyond ASCII. Only the root of a crate can allow these.
pub const NAME_LINTS: &[Allowance] =
    &[(&["confusable_idents", "mixed_script_confusables", "uncommon_codepoints"], "names are the source's")];
