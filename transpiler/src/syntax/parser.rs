//! Runs tree-sitter, and stops it at the first error: its own recovery is slow on garbage and hides what was expected.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::limits::MAX_PARSER_STEPS;

/// How often tree-sitter calls the progress callback.
const STEPS_PER_REPORT: usize = 100;

pub enum Failure {
    /// There is an error at `near`, or a little way from it.
    Syntax { near: usize },
    /// The parser had used up its steps at `offset`.
    TooLong { offset: usize },
}

impl Failure {
    pub fn offset(&self) -> usize {
        let (Self::Syntax { near: offset } | Self::TooLong { offset }) = *self;
        offset
    }
}

/// The tree of a text without syntax errors.
pub fn parse(text: &str) -> Result<Tree, Failure> {
    let (mut steps, mut offset) = (0, 0);
    let tree = with_parser(|parser| {
        run_until(parser, text, |state| {
            steps += STEPS_PER_REPORT;
            offset = state.current_byte_offset();
            state.has_error() || steps > MAX_PARSER_STEPS
        })
    });
    match tree {
        Some(tree) if tree.root_node().has_error() => Err(Failure::Syntax { near: first_error_node(&tree) }),
        Some(tree) => Ok(tree),
        None if steps > MAX_PARSER_STEPS => Err(Failure::TooLong { offset }),
        None => Err(Failure::Syntax { near: offset }),
    }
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
    with_parser(|parser| {
        parser.set_logger(Some(Box::new(logger)));
        run_until(parser, text, |_| stuck.get().is_some());
        parser.set_logger(None);
    });
    let (row, column) = (*stuck.get()?)?;
    Some(text.split_inclusive('\n').take(row).map(str::len).sum::<usize>() + column)
}

/// From `version:0, version_count:1, state:7, row:2, col:13`.
fn row_and_column(step: &str) -> Option<(usize, usize)> {
    let (row, column) = step.split_once("row:")?.1.split_once(", col:")?;
    Some((row.parse().ok()?, column.parse().ok()?))
}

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
