//! A rough division of any text into tokens, for counting them and for looking around an error.
//! It also knows some tokens of C.

use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A name or a keyword.
    Word,
    /// With any letters that follow the digits.
    Number,
    Quoted,
    /// A string or a character with no closing quote, up to the end of its line.
    Unclosed,
    /// `// ...` or `/* ... */`
    ForeignComment,
    /// An operator, punctuation, or a character that means nothing.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub class: Class,
    pub text: &'t str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self, file: FileId) -> Span {
        Span { file, start: self.start as u32, end: self.end() as u32 }
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.text)
    }
}

/// The tokens from `offset` on, without `#` comments.
pub fn scan(text: &str, mut offset: usize) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let mut rest = text[offset..].trim_start_matches(is_blank);
        while rest.starts_with('#') {
            rest = rest[line_length(rest)..].trim_start_matches(is_blank);
        }
        let (class, length) = measure(rest)?;
        let token = Token { class, text: &rest[..length], start: text.len() - rest.len() };
        offset = token.end();
        Some(token)
    })
}

const LONG_SYMBOLS: [&str; 29] = [
    "...", "**=", "<<=", ">>=", "..", "**", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", ":=", "::",
    "==", "!=", "<=", ">=", "&&", "||", "<-", "->", "=>", "++", "--",
];

fn measure(rest: &str) -> Option<(Class, usize)> {
    let first = rest.chars().next()?;
    let unclosed = || (Class::Unclosed, line_length(rest));
    let quoted = |length| (Class::Quoted, length);
    Some(match first {
        '"' => quoted_length(rest, '"').map_or_else(unclosed, quoted),
        '\'' if rest.starts_with("'''") || rest.starts_with("'\n'") => quoted(3),
        '\'' => quoted_length(rest, '\'').map_or_else(unclosed, quoted),
        '`' => rest[1..].find('`').map_or_else(unclosed, |inside| quoted(inside + 2)),
        '/' if rest.starts_with("//") => (Class::ForeignComment, line_length(rest)),
        '/' if rest.starts_with("/*") => (Class::ForeignComment, rest[2..].find("*/").map_or(rest.len(), |at| at + 4)),
        '0'..='9' => (Class::Number, number_length(rest)),
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' => (Class::Symbol, 1),
        _ if is_word_character(first) => (Class::Word, word_length(rest)),
        _ => {
            let long = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
            (Class::Symbol, long.map_or(first.len_utf8(), |symbol| symbol.len()))
        }
    })
}

fn quoted_length(rest: &str, quote: char) -> Option<usize> {
    let mut escaped = false;
    for (at, character) in rest.char_indices().skip(1).take_while(|&(_, character)| character != '\n') {
        if character == quote && !escaped {
            return Some(at + 1);
        }
        escaped = character == '\\' && !escaped;
    }
    None
}

fn number_length(rest: &str) -> usize {
    let whole = word_length(rest);
    match rest[whole..].strip_prefix('.') {
        Some(fraction) if !fraction.starts_with('.') => whole + 1 + word_length(fraction),
        _ => whole,
    }
}

fn word_length(rest: &str) -> usize {
    rest.find(|character| !is_word_character(character)).unwrap_or(rest.len())
}

fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || character > '\u{a0}'
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}
