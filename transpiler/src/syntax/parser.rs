//! Runs tree-sitter, and stops it at the first error: its own recovery is slow on garbage and hides what was expected.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

/// Tree-sitter reports its progress every 100 steps. After this many reports, one stretch of a parse is logged.
const REPORTS_BETWEEN_SAMPLES: usize = 500;

/// There is an error at `near`, or some way from it.
pub struct SyntaxError {
    pub near: usize,
}

/// The tree of a text without syntax errors.
pub fn parse(text: &str) -> Result<Tree, SyntaxError> {
    let text = without_nul(text);
    let end = text.trim_end().len();
    let tree = with_parser(|parser| {
        loop {
            let (mut reports, mut error) = (0, None);
            let finished = run_until(parser, &text, |state| {
                reports += 1;
                error = state.has_error().then(|| SyntaxError { near: state.current_byte_offset() });
                error.is_some() || reports >= REPORTS_BETWEEN_SAMPLES && can_resume(state, end)
            });
            if let Some(outcome) = finished.map(Ok).or(error.map(Err)) {
                return outcome;
            }
            // `has_error` misses what tree-sitter mends by inventing a token, and a file full of that takes long.
            match run_logged(parser, &text, |state| can_resume(state, end)) {
                (_, Some(near)) => return Err(SyntaxError { near }),
                (Some(tree), None) => return Ok(tree),
                (None, None) => {}
            }
        }
    })?;
    if tree.root_node().has_error() { Err(SyntaxError { near: first_error_node(&tree) }) } else { Ok(tree) }
}

/// After the last token, which ends at `end`, tree-sitter balances the tree. Resuming that can move the fields of a
/// list onto its commas.
fn can_resume(state: &ParseState, end: usize) -> bool {
    state.current_byte_offset() < end
}

fn first_error_node(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    let mut offset = 0;
    while cursor.goto_first_child() {
        while !cursor.node().has_error() {
            if !cursor.goto_next_sibling() {
                return offset;
            }
        }
        offset = cursor.node().start_byte();
    }
    offset
}

/// The end of the last token that the parser accepts, unless it accepts the whole text.
///
/// Only tree-sitter's log tells this, since recovery rearranges the tree. Logging makes parsing several times slower.
pub fn stuck_at(text: &str) -> Option<usize> {
    with_parser(|parser| run_logged(parser, &without_nul(text), |_| false).1)
}

/// Parses on until `pause`. Gives the tree if that was enough, and where the parser first got stuck if it did.
fn run_logged(parser: &mut Parser, text: &str, pause: impl Fn(&ParseState) -> bool) -> (Option<Tree>, Option<usize>) {
    let stuck = Arc::new(OnceLock::new());
    let logged = Arc::clone(&stuck);
    let mut position = String::new();
    let logger = move |_, message: &str| {
        if let Some(step) = message.strip_prefix("process ") {
            step.clone_into(&mut position);
        } else if message.starts_with("detect_error") {
            logged.get_or_init(|| row_and_column(&position));
        }
    };
    parser.set_logger(Some(Box::new(logger)));
    let tree = run_until(parser, text, |state| pause(state) || stuck.get().is_some());
    parser.set_logger(None);
    let offset = |(row, column)| text.split_inclusive('\n').take(row).map(str::len).sum::<usize>() + column;
    (tree, stuck.get().copied().flatten().map(offset))
}

/// From `version:0, version_count:1, state:7, row:2, col:13`.
fn row_and_column(step: &str) -> Option<(usize, usize)> {
    let (row, column) = step.split_once("row:")?.1.split_once(", col:")?;
    Some((row.parse().ok()?, column.parse().ok()?))
}

/// Limbo allows NUL in strings and comments, and tree-sitter's lexer does not. Values are read from the source.
fn without_nul(text: &str) -> Cow<'_, str> {
    if text.contains('\0') { text.replace('\0', "\x01").into() } else { text.into() }
}

/// Starts a parse, or resumes one that was stopped.
fn run_until(parser: &mut Parser, text: &str, mut stop: impl FnMut(&ParseState) -> bool) -> Option<Tree> {
    let mut progress =
        |state: &ParseState| if stop(state) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let mut read = |offset, _| text.as_bytes().get(offset..).unwrap_or_default();
    parser.parse_with_options(&mut read, None, Some(ParseOptions::new().progress_callback(&mut progress)))
}

fn with_parser<T>(work: impl FnOnce(&mut Parser) -> T) -> T {
    thread_local! {
        static PARSER: RefCell<Parser> = {
            let mut parser = Parser::new();
            parser.set_language(&tree_sitter_limbo::LANGUAGE.into()).expect("the grammar suits this tree-sitter");
            RefCell::new(parser)
        };
    }
    PARSER.with_borrow_mut(|parser| {
        let result = work(parser);
        // A parse that was stopped would otherwise be resumed on the next text.
        parser.reset();
        result
    })
}
