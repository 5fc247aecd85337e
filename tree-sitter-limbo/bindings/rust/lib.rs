//! The grammar of Limbo, the language of Inferno, for [tree-sitter](https://tree-sitter.github.io/).
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_limbo::LANGUAGE.into())?;
//! let tree = parser.parse("twice(n: int): int { return 2 * n; }", None).unwrap();
//! assert_eq!(tree.root_node().child(0).unwrap().kind(), "function_definition");
//! # Ok::<(), tree_sitter::LanguageError>(())
//! ```

use tree_sitter_language::LanguageFn;

// SAFETY: `src/parser.c` defines this function, with this signature.
unsafe extern "C" {
    fn tree_sitter_limbo() -> *const ();
}

/// The grammar, for `tree_sitter::Parser::set_language`.
// SAFETY: the tree-sitter CLI generated the function, which is what `from_raw` asks.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_limbo) };

/// Every kind of node with its fields, as JSON.
pub const NODE_TYPES: &str = include_str!("../../src/node-types.json");

/// The query for syntax highlighting.
pub const HIGHLIGHTS_QUERY: &str = include_str!("../../queries/highlights.scm");

/// The query for scopes, local definitions and references.
pub const LOCALS_QUERY: &str = include_str!("../../queries/locals.scm");

/// The query for definitions and references, for code navigation.
pub const TAGS_QUERY: &str = include_str!("../../queries/tags.scm");

/// The query for regions that an editor can fold.
pub const FOLDS_QUERY: &str = include_str!("../../queries/folds.scm");

#[cfg(test)]
mod tests;
