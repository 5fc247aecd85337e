//! Braces that do not pair up.

use super::site::Site;
use crate::diagnostic::Diagnostic;
use crate::syntax::indentation::{indentation, line_before};
use crate::syntax::tokens::{Class, Token, scan};

/// Where the top-level declaration that starts at `start` ends, going by its braces.
pub fn end_of_declaration(text: &str, start: usize) -> usize {
    let mut depth = 0usize;
    let mut tokens = scan(text, start).peekable();
    while let Some(token) = tokens.next() {
        match token.text {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        let mut another_follows =
            || tokens.peek().is_some_and(|next| next.class == Class::Word && !next.is_any(&["for", "raises"]));
        if depth == 0 && (token.text == ";" || token.text == "}" && another_follows()) {
            return token.end();
        }
    }
    text.len()
}

pub fn explain(site: &Site) -> Option<Diagnostic> {
    let open = site.open_brackets();
    let Some(&innermost) = open.last() else { return outside_function(site) };
    if site.found.class == Class::End {
        let culprit = if innermost.text == "{" { closed_out_of_line(site).unwrap_or(innermost) } else { innermost };
        let error = site.error(format!("the file ends before a `{}` is closed", culprit.text));
        return Some(error.with_related(site.span(culprit), "probably this one"));
    }

    let [name, next, ..] = site.statement()[..] else { return None };
    let starts_function =
        name.class == Class::Word && next.is_any(&["(", ".", "["]) && line_before(site.text, name.start).is_empty();
    let count = |brace| site.before.iter().chain([&site.found]).chain(&site.after).filter(|t| t.text == brace).count();
    (starts_function && count("{") > count("}")).then(|| {
        let culprit = closed_out_of_line(site).unwrap_or(open[0]);
        site.error("expected `}` before this function").with_related(site.span(culprit), "this `{` seems to stay open")
    })
}

fn outside_function(site: &Site) -> Option<Diagnostic> {
    const STATEMENTS: [&str; 13] =
        ["if", "else", "for", "while", "do", "case", "alt", "pick", "return", "break", "continue", "spawn", "raise"];
    let is_first = site.statement_so_far().is_empty();
    if is_first && site.found.text == "}" {
        Some(site.error("this `}` closes nothing"))
    } else if site.before.is_empty() && site.found.is_any(&STATEMENTS) {
        let error = site.error(format!("expected a declaration, found `{}`", site.found.text));
        Some(error.with_help("statements belong in functions; did a `}` above end one too early?"))
    } else {
        None
    }
}

/// The first `{` whose `}` starts a line that is indented less than its own.
fn closed_out_of_line<'t>(site: &Site<'t>) -> Option<Token<'t>> {
    let mut open = Vec::new();
    let mut indent = 0;
    let mut previous_end = 0;
    for &token in &site.before {
        let starts_line = site.text[previous_end..token.start].contains('\n');
        previous_end = token.end();
        if starts_line {
            indent = indentation(line_before(site.text, token.start));
        }
        if token.text == "{" {
            open.push((token, indent));
        } else if token.text == "}" {
            let (brace, its_indent) = open.pop()?;
            if starts_line && indent < its_indent {
                return Some(brace);
            }
        }
    }
    None
}
