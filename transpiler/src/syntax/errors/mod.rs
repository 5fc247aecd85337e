//! Says what is wrong with a file that does not parse.
//!
//! The file is parsed again, one top-level declaration at a time. After an error in a simple statement, that statement
//! is blanked out and the declaration is tried again; after any other error the rest of the declaration is passed over.

mod braces;
mod expected;
mod habits;
mod lexical;
mod site;

use std::ops::Range;

pub use habits::no_goto;

use super::limits::MAX_SYNTAX_ERRORS;
use super::parser;
use super::tokens::{Class, scan};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile, Span};
use expected::Prober;
use site::Site;

/// Stands for whatever precedes a declaration, so that an `implement` that is not first stays an error.
const PRELUDE: &str = "implement M;";

/// An error within this many tokens of a blanked statement may come from the blanking.
const CASCADE_TOKENS: usize = 2;

/// At least one error. `near` is roughly where the parser failed.
pub fn explain(source: &SourceFile, near: usize) -> Vec<Diagnostic> {
    let mut search = Search { file: source.id, text: source.text.clone(), prober: Prober::new(), errors: Vec::new() };
    search.take_out_foreign_code(&source.text);
    search.visit_declarations();
    let mut errors = search.errors;
    if errors.is_empty() {
        errors.push(unexplained(source.id, &source.text, near));
    }
    errors.sort_by_key(|error| error.span.start);
    errors
}

struct Search {
    file: FileId,
    /// The source with parts blanked out, so offsets stay true.
    text: String,
    prober: Prober,
    errors: Vec<Diagnostic>,
}

impl Search {
    /// The parser would read some way into a C comment or a `goto`, and fail somewhere puzzling.
    fn take_out_foreign_code(&mut self, source: &str) {
        for token in scan(source, 0) {
            let error = if token.class == Class::ForeignComment {
                self.blank(token.start..token.end());
                habits::foreign_comment(self.file, token)
            } else {
                let Some(span) = habits::goto_statement(self.file, source, token) else { continue };
                no_goto(span)
            };
            // A habit shows on many lines, and is worth one message.
            if self.errors.iter().all(|earlier| earlier.message != error.message) {
                self.errors.push(error);
            }
        }
    }

    fn visit_declarations(&mut self) {
        let mut start = 0;
        let mut is_lost = false;
        while start < self.text.len() && self.errors.len() < MAX_SYNTAX_ERRORS && !self.prober.is_spent() {
            let end = braces::end_of_declaration(&self.text, start);
            // After a stray `}`, the rest of a function looks like declarations, but for its indentation.
            if !is_lost || self.starts_at_margin(start) {
                is_lost = !self.repair(start..end);
            }
            start = end;
        }
    }

    fn starts_at_margin(&self, offset: usize) -> bool {
        let first = scan(&self.text, offset).next();
        first.is_some_and(|token| token.class == Class::Word && self.text[..token.start].ends_with('\n'))
    }

    /// Reports the errors of one declaration. True if it parses in the end.
    fn repair(&mut self, declaration: Range<usize>) -> bool {
        let prelude = if declaration.start == 0 { "" } else { PRELUDE };
        let in_file = |offset: usize| declaration.start + offset.saturating_sub(prelude.len());
        let mut quiet_until = 0;
        while self.errors.len() < MAX_SYNTAX_ERRORS {
            let piece = [prelude, &self.text[declaration.clone()]].concat();
            let Err(failure) = parser::parse(&piece) else { return true };
            let Some(stuck) = self.prober.stuck_at(&piece) else {
                if quiet_until == 0 {
                    self.errors.push(unexplained(self.file, &self.text, in_file(failure.near)));
                }
                break;
            };
            if in_file(stuck) < quiet_until {
                break;
            }
            let site = Site::new(self.file, &self.text, declaration.clone(), in_file(stuck));
            let unpaired = braces::explain(&site);
            if unpaired.is_some() && quiet_until > 0 {
                // The earlier error may be where the brace was meant to be.
                break;
            }
            let error = lexical::explain(&site)
                .or(unpaired)
                .or_else(|| habits::explain(&site))
                .unwrap_or_else(|| self.prober.explain(&site, &piece[..stuck]));
            self.errors.push(error);
            let Some(statement) = site.simple_statement() else { break };
            quiet_until = scan(&self.text, statement.end).nth(CASCADE_TOKENS).map_or(usize::MAX, |token| token.start);
            self.blank(statement);
        }
        false
    }

    fn blank(&mut self, range: Range<usize>) {
        let blanks: String = self.text[range.clone()].bytes().map(|b| if b == b'\n' { '\n' } else { ' ' }).collect();
        self.text.replace_range(range, &blanks);
    }
}

/// For a declaration too large to parse again.
fn unexplained(file: FileId, text: &str, near: usize) -> Diagnostic {
    let start = (0..=near).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0) as u32;
    Diagnostic::error(Span { file, start, end: start }, "there is a syntax error near here")
}
