//! Text that is no token of Limbo.

use super::site::Site;
use crate::diagnostic::Diagnostic;
use crate::syntax::parser;
use crate::syntax::tokens::Class;

pub fn explain(site: &Site) -> Option<Diagnostic> {
    let found = site.found;
    match found.class {
        Class::Unclosed => Some(unclosed(site)),
        Class::Quoted if found.text.starts_with('\'') && !is_literal(found.text) => {
            let error = site.error("single quotes must hold exactly one character");
            Some(error.with_help("a string goes in double quotes"))
        }
        Class::Number if !is_literal(found.text) => Some(malformed_number(site)),
        Class::Symbol => unknown_character(site),
        _ => None,
    }
}

fn is_literal(text: &str) -> bool {
    parser::parse(&format!("x := {text};")).is_ok()
}

fn unclosed(site: &Site) -> Diagnostic {
    match site.found.text.chars().next() {
        Some('"') => site
            .error("this string has no closing `\"` on its line")
            .with_help("write a newline as `\\n`, join strings with `+`, or put the text in back quotes"),
        Some('`') => site.error("this string has no closing back quote"),
        _ => site.error("this character has no closing `'`"),
    }
}

fn malformed_number(site: &Site) -> Diagnostic {
    let text = site.found.text;
    let error = site.error(format!("malformed number {}", super::expected::describe(site.found)));
    let radix = match text.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ => return error.with_help("numbers look like `255`, `16rFF`, `2.5` and `1e-3`, and take no suffix"),
    };
    error.with_help(format!("write the radix, `r` and the digits: `{radix}r{}`", &text[2..]))
}

fn unknown_character(site: &Site) -> Option<Diagnostic> {
    let character = site.found.text.chars().next()?;
    match character {
        '?' => Some(site.error("Limbo has no `?:` operator").with_help("use `if` and `else`")),
        '@' | '$' | '\\' => Some(site.error(format!("`{character}` means nothing outside strings and comments"))),
        _ if !character.is_ascii_graphic() => Some(
            site.error(format!("the character U+{:04X} means nothing outside strings and comments", character as u32)),
        ),
        _ => None,
    }
}
