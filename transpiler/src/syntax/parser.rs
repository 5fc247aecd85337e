//! Runs tree-sitter, and stops it at the first error: its own recovery is slow on garbage and hides what was expected.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::limits::MAX_PARSER_STEPS;

/// How often tree-sitter calls the progress callback.
const STEPS_PER_REPORT: usize = 100;

pub enum Failure {
    Syntax,
    /// The parser had used up its steps at `offset`.
    TooLong {
        offset: usize,
    },
}

/// The tree of a text without syntax errors.
pub fn parse(text: &str) -> Result<Tree, Failure> {
    let mut steps = 0;
    let mut failure = Failure::Syntax;
    let tree = with_parser(|parser| {
        run_until(parser, text, |state| {
            steps += STEPS_PER_REPORT;
            if steps > MAX_PARSER_STEPS {
                failure = Failure::TooLong { offset: state.current_byte_offset() };
            }
            state.has_error() || steps > MAX_PARSER_STEPS
        })
    });
    tree.filter(|tree| !tree.root_node().has_error()).ok_or(failure)
}

pub fn first_error(text: &str) -> Option<usize> {
    let tree = with_parser(|parser| run_until(parser, text, |_| false))?;
    let mut node = tree.root_node();
    while let Some(child) = node.children(&mut tree.walk()).find(|child| child.has_error()) {
        node = child;
    }
    Some(node.start_byte())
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
