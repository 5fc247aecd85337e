//! Finds what was expected by offering the parser one token after another, so the grammar stays the only authority.

use super::site::Site;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::limits::MAX_EXPLAINED_BYTES;
use crate::syntax::parser;
use crate::syntax::tokens::{Class, Token, scan};

/// The first of these tokens that the parser accepts tells what kind of thing it wants.
const BEGINNINGS: [(&str, &str); 3] = [("exit", "a statement"), ("include", "a declaration"), ("fn", "a type")];

const ENDS_OF_EXPRESSION: [&str; 8] = [";", ",", ":", ")", "]", "}", "{", "=>"];

const OTHERS: [&str; 5] = ["(", "=", ":=", "of", "while"];

/// Parses within a budget.
pub struct Prober {
    bytes_left: usize,
}

impl Prober {
    pub fn new() -> Self {
        Self { bytes_left: MAX_EXPLAINED_BYTES }
    }

    pub fn is_spent(&self) -> bool {
        self.bytes_left == 0
    }

    /// `None` also if the budget ends before the error.
    pub fn stuck_at(&mut self, text: &str) -> Option<usize> {
        let is_cut = text.len() > self.bytes_left;
        let ends = scan(text, 0).map(|token| token.end()).take_while(|&end| end <= self.bytes_left);
        let end = if is_cut { ends.last().unwrap_or(0) } else { text.len() };
        let stuck = parser::stuck_at(&text[..end]).filter(|&stuck| !is_cut || stuck < end);
        self.bytes_left = self.bytes_left.saturating_sub(stuck.unwrap_or(text.len()));
        stuck
    }

    /// `accepted` is what the parser had read.
    pub fn explain(&mut self, site: &Site, accepted: &str) -> Diagnostic {
        let found = describe(site.found);
        let expected = self.expected(accepted);
        let error = match &expected[..] {
            [] => return site.error(format!("{found} cannot stand here")),
            [only] => site.error(format!("expected {only}, found {found}")),
            [most @ .., last] => site.error(format!("expected {} or {last}, found {found}", most.join(", "))),
        };
        let expects = |token: &str| expected.contains(&format!("`{token}`"));
        match (site.previous(), site.open_brackets().pop()) {
            (Some(previous), _) if expects(";") && site.found_starts_line() => {
                let end = Span { start: previous.end() as u32, ..site.span(previous) };
                error.with_related(end, "a `;` is probably missing here")
            }
            (_, Some(open)) if open.text == "(" && expects(")") || open.text == "[" && expects("]") => {
                error.with_related(site.span(open), format!("this `{}` is still open", open.text))
            }
            _ => error,
        }
    }

    fn expected(&mut self, accepted: &str) -> Vec<String> {
        let most_probes = BEGINNINGS.len() + ENDS_OF_EXPRESSION.len() + OTHERS.len() + 4;
        if most_probes * accepted.len() >= self.bytes_left {
            return Vec::new();
        }
        let mut accepts = |token: &str| {
            let text = format!("{accepted}\n{token}");
            self.bytes_left = self.bytes_left.saturating_sub(text.len());
            parser::stuck_at(&text).is_none_or(|stuck| stuck == text.len())
        };
        if let Some((_, thing)) = BEGINNINGS.iter().find(|(token, _)| accepts(token)) {
            return vec![thing.to_string()];
        }
        // A name can both end an expression and, as the type of a cast, go on with another.
        let ends_expression = accepts("||");
        let mut expected = Vec::new();
        if !ends_expression {
            if accepts("0") {
                return vec!["an expression".into()];
            } else if accepts("x") {
                expected.push("a name".into());
            } else if accepts("\"\"") {
                expected.push("a string".into());
            }
        }
        let others = if ends_expression { &[][..] } else { &OTHERS };
        let tokens = ENDS_OF_EXPRESSION.iter().chain(others).filter(|token| accepts(token));
        expected.extend(tokens.map(|token| format!("`{token}`")));
        expected
    }
}

pub fn describe(token: Token) -> String {
    const LONGEST: usize = 40;
    match token.class {
        Class::End => "the end of the file".into(),
        Class::Quoted if !token.text.starts_with('\'') => "a string".into(),
        Class::Quoted => "a character".into(),
        _ => match token.text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("`{}...`", &token.text[..cut]),
            None => format!("`{}`", token.text),
        },
    }
}
