//! The surroundings of a syntax error.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::tokens::{Class, Token, scan};

/// Tokens after which a new statement, member or element starts.
const BOUNDARIES: [&str; 4] = [";", "{", "}", "=>"];

pub struct Site<'t> {
    pub file: FileId,
    pub text: &'t str,
    /// The tokens of the top-level declaration that the parser accepted.
    pub before: Vec<Token<'t>>,
    /// The one that it did not.
    pub found: Token<'t>,
    /// The rest of the declaration.
    pub after: Vec<Token<'t>>,
}

impl<'t> Site<'t> {
    pub fn new(file: FileId, text: &'t str, declaration: Range<usize>, stuck: usize) -> Self {
        let mut tokens = scan(text, declaration.start).peekable();
        let before: Vec<_> = std::iter::from_fn(|| tokens.next_if(|token| token.end() <= stuck)).collect();
        let end = Token { class: Class::End, text: "", start: before.last().map_or(stuck, Token::end) };
        let found = tokens.next().unwrap_or(end);
        let after = tokens.take_while(|token| token.start < declaration.end).collect();
        Self { file, text, before, found, after }
    }

    pub fn span(&self, token: Token) -> Span {
        token.span(self.file)
    }

    pub fn error_at(&self, token: Token, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(token), message)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.error_at(self.found, message)
    }

    pub fn previous(&self) -> Option<Token<'t>> {
        self.before.last().copied()
    }

    pub fn follows(&self, texts: &[&str]) -> bool {
        self.previous().is_some_and(|token| token.is_any(texts))
    }

    pub fn found_starts_line(&self) -> bool {
        self.previous().is_some_and(|previous| self.text[previous.end()..self.found.start].contains('\n'))
    }

    /// The accepted tokens of the statement.
    pub fn statement_so_far(&self) -> &[Token<'t>] {
        let start = self.before.iter().rposition(|token| token.is_any(&BOUNDARIES)).map_or(0, |at| at + 1);
        &self.before[start..]
    }

    /// The whole statement, with the token that ends it.
    pub fn statement(&self) -> Vec<Token<'t>> {
        let mut tokens = self.statement_so_far().to_vec();
        for &token in std::iter::once(&self.found).chain(&self.after) {
            tokens.push(token);
            if token.is_any(&BOUNDARIES) {
                break;
            }
        }
        tokens
    }

    /// The brackets that are open, outermost first.
    pub fn open_brackets(&self) -> Vec<Token<'t>> {
        let mut open = Vec::new();
        for &token in &self.before {
            if token.is_any(&["(", "[", "{"]) {
                open.push(token);
            } else if token.is_any(&[")", "]", "}"]) {
                open.pop();
            }
        }
        open
    }

    /// Whether the innermost open bracket starts the arms of a statement.
    pub fn is_among_arms(&self) -> bool {
        let Some(brace) = self.open_brackets().pop().filter(|open| open.text == "{") else { return false };
        let earlier = self.before.iter().rev().skip_while(|token| token.start >= brace.start);
        let mut header = earlier.take_while(|token| !token.is_any(&BOUNDARIES));
        header.any(|token| token.is_any(&["case", "alt", "pick", "exception"]))
    }

    /// The faulty statement, if what surrounds it should parse without it.
    pub fn simple_statement(&self) -> Option<Range<usize>> {
        let open = self.open_brackets();
        let statement = self.statement();
        let (first, last) = (statement.first()?, statement.last()?);
        let is_whole = open.iter().all(|bracket| bracket.text == "{" || bracket.start >= first.start);
        let is_plain = statement.iter().all(|token| !token.is_any(&["for", "case", "default"]));
        let next = scan(self.text, last.end()).next()?;
        let ends_line = self.text[last.end()..next.start].contains('\n');
        if open.first()?.text != "{" || !is_whole || !is_plain || last.text != ";" || !ends_line {
            return None;
        }
        // The body of a `for` seems to start in its header, after the second `;`. It becomes an empty statement.
        let mut depth = 0;
        let end_of_header = self.statement_so_far().iter().find(|token| {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            depth < 0
        });
        Some(end_of_header.map_or(first.start..last.end(), |close| close.end()..last.start))
    }
}
