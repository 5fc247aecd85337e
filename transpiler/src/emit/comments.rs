//! Comments and blank lines. `syn` has no place for them, so markers stand in until the code is printed.

use std::fmt::Write;

use quote::quote;
use syn::parse_quote;

use super::{ident, token};
use crate::lower::rust::{Note, Notes};

const STATEMENT_MARKER: &str = "__note!(";
const ATTRIBUTE_MARKER: &str = "//@";

#[derive(Default)]
pub struct Comments {
    marked: Vec<Mark>,
}

enum Mark {
    Blank,
    Line(String),
    /// Ends the line before the marker.
    Trailing(String),
    /// Ends the first line of code after the marker.
    Beside(String),
}

impl Comments {
    fn mark(&mut self, mark: Mark) -> usize {
        self.marked.push(mark);
        self.marked.len() - 1
    }

    fn attribute(&mut self, mark: Mark) -> syn::Attribute {
        let marker = format!("@{}", self.mark(mark));
        parse_quote!(#[comment = #marker])
    }

    pub fn statement(&mut self, note: &Note) -> syn::Stmt {
        let number = proc_macro2::Literal::usize_unsuffixed(self.mark(Mark::of(note)));
        let mac = syn::Macro {
            path: ident("__note").into(),
            bang_token: token(),
            delimiter: syn::MacroDelimiter::Paren(token()),
            tokens: quote!(#number),
        };
        syn::Stmt::Macro(syn::StmtMacro { attrs: Vec::new(), mac, semi_token: Some(token()) })
    }

    pub fn attributes(&mut self, notes: &[Note]) -> Vec<syn::Attribute> {
        notes.iter().map(|note| self.attribute(Mark::of(note))).collect()
    }

    /// The comment right above a declaration is its documentation, where rustdoc would show it as written.
    pub fn documented(&mut self, notes: &Notes, is_apart: bool) -> Vec<syn::Attribute> {
        let attached = notes.above.iter().rposition(|note| *note == Note::Blank).map_or(0, |blank| blank + 1);
        let (earlier, own) = notes.above.split_at(attached);
        let mut attributes = self.attributes(if is_apart { &[Note::Blank] } else { &[] });
        attributes.extend(self.attributes(earlier));
        match prose(own) {
            Some(lines) => attributes.extend(lines.map(|line| self.attribute(Mark::Line(line)))),
            None => attributes.extend(self.attributes(own)),
        }
        attributes.extend(notes.beside.as_deref().map(|text| self.attribute(Mark::Beside(comment(text)))));
        attributes
    }

    pub fn fill_in(&self, printed: &str) -> String {
        let mut text = String::with_capacity(printed.len());
        let (mut blank_due, mut beside, mut after_code) = (false, None, false);
        for line in printed.lines() {
            let code = line.trim_start();
            let number =
                code.strip_prefix(ATTRIBUTE_MARKER).or_else(|| code.strip_prefix(STATEMENT_MARKER)?.strip_suffix(");"));
            let mark = number.and_then(|number| self.marked.get(number.parse::<usize>().ok()?));
            let content = match mark {
                Some(Mark::Blank) => {
                    blank_due = !text.is_empty() && !text.ends_with("{\n");
                    after_code = false;
                    continue;
                }
                Some(Mark::Beside(comment)) => {
                    beside = Some(comment);
                    continue;
                }
                Some(Mark::Trailing(comment)) if after_code => {
                    text.pop();
                    _ = writeln!(text, " {comment}");
                    after_code = false;
                    continue;
                }
                Some(Mark::Line(comment) | Mark::Trailing(comment)) => comment,
                None => code,
            };
            if std::mem::take(&mut blank_due) && !content.starts_with('}') {
                text.push('\n');
            }
            text.push_str(&line[..line.len() - code.len()]);
            text.push_str(content);
            after_code = mark.is_none();
            if let Some(comment) = beside.take_if(|_| mark.is_none() && !code.starts_with('#')) {
                _ = write!(text, " {comment}");
            }
            text.push('\n');
        }
        text
    }
}

impl Mark {
    fn of(note: &Note) -> Self {
        match note {
            Note::Blank => Mark::Blank,
            Note::Line(text) => Mark::Line(comment(text)),
            Note::Trailing(text) => Mark::Trailing(comment(text)),
        }
    }
}

/// An ordinary comment that stays one, and that shows what it holds.
fn comment(text: &str) -> String {
    let mut comment =
        String::from(if text.starts_with(|c: char| !c.is_whitespace() && c != '#') { "// " } else { "//" });
    for c in text.chars() {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if reorders || (c.is_control() && c != '\t') { comment.extend(c.escape_unicode()) } else { comment.push(c) }
    }
    comment
}

/// The lines as documentation, unless Markdown would make something else of them.
fn prose(notes: &[Note]) -> Option<impl Iterator<Item = String>> {
    let lines: Vec<&str> =
        notes.iter().filter_map(|note| if let Note::Line(text) = note { Some(text.as_str()) } else { None }).collect();
    let (first, last) =
        (lines.iter().position(|line| !line.is_empty())?, lines.iter().rposition(|line| !line.is_empty())?);
    let is_plain = |line: &&str| {
        let words = line.strip_prefix(' ').unwrap_or(line);
        let is_code = words.ends_with([';', '{', '}']) || words.contains("://");
        let has_markup = words.contains(['\t', '[', '<', '*', '\\', '|']) || words.matches('`').count() % 2 == 1;
        line.is_empty() || (words.starts_with(|c: char| c.is_alphabetic() || c == '(') && !is_code && !has_markup)
    };
    let lines = lines[first..=last].to_vec();
    lines.iter().all(is_plain).then(|| lines.into_iter().map(|line| format!("/{}", comment(line))))
}

pub fn plain(notes: &[Note]) -> String {
    let line = |note: &Note| {
        if let Note::Line(text) | Note::Trailing(text) = note { comment(text) + "\n" } else { "\n".to_owned() }
    };
    notes.iter().skip_while(|note| **note == Note::Blank).map(line).collect()
}
