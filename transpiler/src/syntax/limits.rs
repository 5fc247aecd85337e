//! How large and how deep a file may be. Each limit is far above what real code needs.

use super::tokens::{Class, scan};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile, Span};

/// The size of one file.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// The tokens of one file. With its lines, which bound its comments, they keep parsing within 1 GB.
pub const MAX_TOKENS: usize = 2_000_000;

pub const MAX_LINES: usize = 1_000_000;

/// Every message about a name repeats it.
pub const MAX_NAME_BYTES: usize = 1_000;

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

pub(super) fn check_amount(source: &SourceFile) -> Result<(), Diagnostic> {
    let refuse = |limit: usize, unit: &str| {
        let message = format!("the file has more than the limit of {limit} {unit}");
        Err(Diagnostic::error(Span { file: source.id, start: 0, end: 0 }, message).with_help(SPLIT_FILE))
    };
    let text = &source.text;
    // To the parser, what looks like a comment of C may be any number of tokens.
    let tokens = || scan(text, 0).map(|token| if token.class == Class::ForeignComment { token.text.len() } else { 1 });
    if text.len() > MAX_LINES && text.lines().count() > MAX_LINES {
        refuse(MAX_LINES, "lines")
    } else if text.len() > MAX_TOKENS && tokens().sum::<usize>() > MAX_TOKENS {
        refuse(MAX_TOKENS, "tokens")
    } else {
        Ok(())
    }
}

pub(super) fn nested_too_deeply(at: Span) -> Diagnostic {
    Diagnostic::error(at, format!("this is nested more deeply than the limit of {MAX_NESTING} levels"))
        .with_help("move inner parts into variables or functions of their own")
}

pub(super) fn chain_too_long(at: Span) -> Diagnostic {
    Diagnostic::error(at, format!("this chain of operators or `else if` is longer than the limit of {MAX_DEPTH}"))
        .with_help("split it into several statements")
}

pub(super) fn check_name(name: Span) -> Result<(), Diagnostic> {
    if (name.end - name.start) as usize <= MAX_NAME_BYTES {
        return Ok(());
    }
    let message = format!("this name is longer than the limit of {MAX_NAME_BYTES} bytes");
    Err(Diagnostic::error(Span { end: name.start, ..name }, message))
}
