//! How large and how deep a file may be. Each limit is far above what real code needs.

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile, Span};

/// The size of one file.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// The parser's shifts and reductions for one file. They bound its memory, which the size alone does not.
pub const MAX_PARSER_STEPS: usize = 6_000_000;

/// Levels of constructs within constructs. A statement and its block are a level each.
pub const MAX_NESTING: usize = 1_000;

/// The depth of the tree when each link in a chain of `else if` or of binary operators counts as a level too.
pub const MAX_DEPTH: usize = 10_000;

/// The stack that parsing needs for a file at these limits, in a debug build.
pub const STACK_BYTES: usize = 64 << 20;

/// The syntax errors reported for one file.
pub const MAX_SYNTAX_ERRORS: usize = 20;

/// The text parsed again, slowly, to explain the errors of one file. Past it, messages say less.
pub const MAX_EXPLAINED_BYTES: usize = 1 << 20;

const SPLIT_FILE: &str = "split it into several modules, or into files that one module includes";

pub(super) fn check_size(file: FileId, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let message = format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
    Err(Diagnostic::error(Span { file, start: 0, end: 0 }, message).with_help(SPLIT_FILE))
}

pub(super) fn too_much_code(source: &SourceFile, offset: usize) -> Diagnostic {
    let start = (0..=offset).rev().find(|&at| source.text.is_char_boundary(at)).unwrap_or(0) as u32;
    let message = format!("too much code in one file: parsing reached its limit of {MAX_PARSER_STEPS} steps here");
    Diagnostic::error(Span { file: source.id, start, end: start }, message).with_help(SPLIT_FILE)
}

pub(super) fn nested_too_deeply(at: Span) -> Diagnostic {
    Diagnostic::error(at, format!("this is nested more deeply than the limit of {MAX_NESTING} levels"))
        .with_help("move inner parts into variables or functions of their own")
}

pub(super) fn chain_too_long(at: Span) -> Diagnostic {
    Diagnostic::error(at, format!("this chain of operators or `else if` is longer than the limit of {MAX_DEPTH}"))
        .with_help("split it into several statements")
}
