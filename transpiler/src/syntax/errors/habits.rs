//! The Limbo spelling of what other languages spell differently.

use super::expected::describe;
use super::site::Site;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::kinds::is_keyword;
use crate::syntax::tokens::{Class, Token, scan};

pub fn foreign_comment(file: FileId, comment: Token) -> Diagnostic {
    let opener = Token { text: &comment.text[..2], ..comment };
    Diagnostic::error(opener.span(file), format!("`{}` does not start a comment", opener.text))
        .with_help("a comment starts with `#` and runs to the end of its line")
}

/// The span of `goto name`, if `token` starts such a statement.
pub fn goto_statement(file: FileId, text: &str, token: Token) -> Option<Span> {
    let mut rest = (token.text == "goto").then(|| scan(text, token.end()))?;
    let (label, end) = (rest.next()?, rest.next()?);
    (label.class == Class::Word && end.text == ";").then(|| token.span(file).to(label.span(file)))
}

pub fn no_goto(span: Span) -> Diagnostic {
    Diagnostic::error(span, "Limbo has no `goto`")
        .with_help("label a loop or a `case`, as in `Scan: for(;;)`, and use `break Scan;` or `continue Scan;`")
}

pub fn explain(site: &Site) -> Option<Diagnostic> {
    let habits =
        [switch, arm, dotted_range, bare_condition, stray_else, keyword_as_name, label, type_first, address_of];
    habits.iter().find_map(|habit| habit(site))
}

fn switch(site: &Site) -> Option<Diagnostic> {
    let keyword = site.statement_so_far().iter().find(|token| token.text == "switch")?;
    (site.found.text == "{").then(|| {
        site.error_at(*keyword, "Limbo has no `switch`")
            .with_help("write `case x { 1 => ...; 2 or 3 => ...; * => ...; }`; arms do not fall through")
    })
}

fn arm(site: &Site) -> Option<Diagnostic> {
    if !site.is_among_arms() {
        return None;
    }
    let statement = site.statement();
    let first = *statement.first()?;
    let colon = statement.iter().position(|token| token.text == ":");
    let ends_in_arrow = statement.last()?.text == "=>";
    let between = |first: Token, end: Token| site.text[first.start..end.start].trim_end();
    if first.text == "default" && colon == Some(1) {
        Some(site.error_at(first, "Limbo has no `default:`").with_help("the arm for all other values is `* =>`"))
    } else if first.text == "case" && (colon.is_some() || ends_in_arrow) {
        let qualifier = between(*statement.get(1)?, statement[colon.unwrap_or(statement.len() - 1)]);
        Some(site.error_at(first, "an arm does not start with `case`").with_help(format!("write `{qualifier} =>`")))
    } else if site.found.text == ":" && !site.statement_so_far().is_empty() && first.class != Class::Word {
        Some(site.error("expected `=>`, found `:`").with_help(format!("write `{} =>`", between(first, site.found))))
    } else if ends_in_arrow && (site.found.text == "," || statement.get(1)?.text == ",") {
        let comma = if site.found.text == "," { site.found } else { statement[1] };
        Some(
            site.error_at(comma, "expected `or` or `=>`, found `,`")
                .with_help("join qualifiers with `or`: `1 or 2 =>`"),
        )
    } else {
        None
    }
}

fn dotted_range(site: &Site) -> Option<Diagnostic> {
    site.found.is_any(&["..", "..."]).then(|| {
        let help = match site.open_brackets().last().map(|open| open.text) {
            Some("[") => "a slice is written `a[1:10]`",
            Some("(") if site.follows(&["(", ","]) => "`*` stands for any further arguments: `fn(format: string, *)`",
            _ => "a range is written `1 to 10`, and includes both ends",
        };
        site.error(format!("Limbo has no `{}`", site.found.text)).with_help(help)
    })
}

fn bare_condition(site: &Site) -> Option<Diagnostic> {
    let keyword = site.previous()?.text;
    let example = match keyword {
        "if" => "if(n > 1)",
        "while" => "while(n > 1)",
        "for" if site.found.text != "{" && site.statement_so_far().len() == 1 => "for(i := 0; i < n; i++)",
        _ => return None,
    };
    let error = site.error(format!("expected `(` after `{keyword}`, found {}", describe(site.found)));
    Some(error.with_help(format!("the parentheses are required: `{example}`")))
}

fn stray_else(site: &Site) -> Option<Diagnostic> {
    if site.found.text != "else" || !site.statement_so_far().is_empty() {
        return None;
    }
    let error = site.error("this `else` follows no `if`");
    Some(match site.before[..] {
        [.., end, semicolon] if end.is_any(&["}", ";"]) && semicolon.text == ";" => error
            .with_related(site.span(semicolon), "this `;` is a statement of its own, after the `if`")
            .with_help("remove the `;`"),
        _ => error.with_help("an `if` governs one statement; put braces around several"),
    })
}

/// The parser may take the keyword, as with `len := 1`, and stop at what follows.
fn keyword_as_name(site: &Site) -> Option<Diagnostic> {
    let is_declared = |next: &Token| next.is_any(&[":=", ":", "="]);
    let keyword = match site.previous() {
        Some(previous) if is_keyword(previous.text) && is_declared(&site.found) => previous,
        _ if site.follows(&[".", "->"]) || site.after.first().is_some_and(is_declared) => site.found,
        _ => return None,
    };
    let is_type_of_variable = site.statement_so_far().iter().any(|token| token.text == ":") && site.found.text == "=";
    (is_keyword(keyword.text) && !is_type_of_variable)
        .then(|| site.error_at(keyword, format!("`{}` is a keyword, so it cannot be a name", keyword.text)))
}

fn label(site: &Site) -> Option<Diagnostic> {
    let [name, colon] = site.statement_so_far() else { return None };
    let starts_statement = site.found.is_any(&["if", "return", "break", "continue", "exit", "raise", "spawn"]);
    (name.class == Class::Word && colon.text == ":" && starts_statement).then(|| {
        site.error(format!("expected a type, or a statement that takes a label, found `{}`", site.found.text))
            .with_help("only `for`, `while`, `do`, `case`, `alt` and `pick` take a label")
    })
}

/// In a function `int x;` is a cast, so this is met only elsewhere.
fn type_first(site: &Site) -> Option<Diagnostic> {
    let name = site.after.first().filter(|name| name.class == Class::Word && !is_keyword(name.text))?;
    let ty = site.found.text;
    let starts_declaration = site.before.is_empty() || site.follows(&[";", "{", "(", ","]);
    (starts_declaration && site.found.is_any(&["byte", "int", "big", "real", "string"])).then(|| {
        let is_function = site.after.get(1).is_some_and(|next| next.text == "(");
        let spelling = format!("{}{}: {ty}", name.text, if is_function { "(...)" } else { "" });
        site.error(format!("expected a name, found `{ty}`")).with_help(format!("the type comes last: `{spelling}`"))
    })
}

fn address_of(site: &Site) -> Option<Diagnostic> {
    (site.found.text == "&" && site.follows(&["(", ",", "=", ":=", "return"])).then(|| {
        site.error("expected an expression, found `&`")
            .with_help("Limbo has no addresses; `ref x` makes a reference to a copy of an adt")
    })
}
