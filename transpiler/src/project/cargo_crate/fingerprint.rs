//! A hash of a file that rustfmt does not change, and any real edit does.
//!
//! Records hold these hashes, so a change to what is hashed needs a new record format.

use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

use super::tokens::Token::{self, Comment, Group, Word};
use super::tokens::split;

pub fn same_but_for_format(path: &str, one: &str, other: &str) -> bool {
    one == other || fingerprint(path, one.as_bytes()) == fingerprint(path, other.as_bytes())
}

pub(super) fn fingerprint(path: &str, bytes: &[u8]) -> u128 {
    let Ok(text) = str::from_utf8(bytes) else { return xxh3_128(bytes) };
    // Git may check files out with either line ending.
    let text = text.replace("\r\n", "\n");
    if !path.ends_with(".rs") {
        return xxh3_128(text.as_bytes());
    }
    let mut hasher = Xxh3Default::new();
    feed(&split(&text, |group| sort_imports(drop_commas(drop_braces(group)))), &mut hasher);
    hasher.digest128()
}

/// Ends each token with a byte that UTF-8 lacks.
fn feed(tokens: &[Token], hasher: &mut Xxh3Default) {
    for token in tokens {
        match token {
            Word(word) => hasher.update(word.as_bytes()),
            Comment(words) => hasher.update(words.join(" ").as_bytes()),
            Group(bracket, inner) => {
                hasher.update(&[*bracket as u8, 0xFE]);
                feed(inner, hasher);
            }
        }
        hasher.update(&[0xFF]);
    }
}

/// rustfmt adds or drops the braces around an arm or a closure that is one expression, and the semicolon
/// after a block's final jump.
fn drop_braces(tokens: Vec<Token>) -> Vec<Token> {
    let mut plain = Vec::with_capacity(tokens.len());
    for token in tokens {
        let Group('{', mut body) = token else {
            plain.push(token);
            continue;
        };
        drop_semicolon_after_jump(&mut body);
        let is_arm = plain.last() == Some(&Word("=>"));
        if !(is_arm || plain.last() == Some(&Word("|"))) || body.is_empty() || body.contains(&Word(";")) {
            plain.push(Group('{', body));
        } else {
            while let [Group('{', inner)] = &mut body[..]
                && !inner.is_empty()
                && !inner.contains(&Word(";"))
            {
                body = std::mem::take(inner);
            }
            plain.extend(body.into_iter().chain(is_arm.then_some(Word(","))));
        }
    }
    plain
}

fn drop_semicolon_after_jump(body: &mut Vec<Token>) {
    let Some(last) = body.iter().rposition(|token| !matches!(token, Comment(_))) else { return };
    let mut statement = body[..last].iter().rev().take_while(|token| **token != Word(";"));
    if body[last] == Word(";") && statement.any(|token| matches!(token, Word("return" | "break" | "continue"))) {
        body.remove(last);
    }
}

/// Drops the commas that come and go with line breaks.
fn drop_commas(tokens: Vec<Token>) -> Vec<Token> {
    let mut plain: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut in_where = false;
    for mut token in tokens {
        match &mut token {
            Word(",") if matches!(plain.last(), Some(Group('{', _) | Word(","))) => continue,
            Word("where") => in_where = true,
            Word(">") => drop_last_comma(&mut plain),
            Word(";") | Group('{', _) if std::mem::take(&mut in_where) => drop_last_comma(&mut plain),
            _ => {}
        }
        if let Group(_, inner) = &mut token {
            drop_last_comma(inner);
        }
        plain.push(token);
    }
    plain
}

fn drop_last_comma(tokens: &mut Vec<Token>) {
    let last = tokens.iter().rposition(|token| !matches!(token, Comment(_)));
    if let Some(last) = last.filter(|&last| tokens[last] == Word(",")) {
        tokens.remove(last);
    }
}

/// Moves each `use` and `mod x;`, with its attributes, to a sorted list at the end.
fn sort_imports(tokens: Vec<Token>) -> Vec<Token> {
    if !tokens.iter().any(|token| matches!(token, Word("use" | "mod"))) {
        return tokens;
    }
    let (mut others, mut imports) = (Vec::new(), Vec::new());
    let mut rest = &tokens[..];
    while let Some((first, after)) = rest.split_first() {
        let length = match rest {
            [Word("mod"), Word(_), Word(";"), ..] => Some(3),
            [Word("use"), Word(next), ..] if *next != "<" => {
                rest.iter().position(|token| *token == Word(";")).map(|at| at + 1)
            }
            _ => None,
        };
        let Some(length) = length else {
            others.push(first.clone());
            rest = after;
            continue;
        };
        let mut import = others.split_off(others.len() - prefix_length(&others));
        import.extend(sort_use_tree(&rest[..length]));
        imports.push(import);
        rest = &rest[length..];
    }
    imports.sort();
    others.extend(imports.into_iter().flatten());
    others
}

/// How many tokens at the end of `before` belong to the item that follows.
fn prefix_length(before: &[Token]) -> usize {
    let mut rest = before;
    loop {
        rest = match rest {
            [head @ .., Word("pub")]
            | [head @ .., Word("pub"), Group('(', _)]
            | [head @ .., Word("#"), Group('[', _)] => head,
            [head @ .., Comment(words)] if words[0].starts_with("///") => head,
            _ => return before.len() - rest.len(),
        };
    }
}

/// `a::{c, b}` becomes `a::{b, c}`, and `a::{b}` becomes `a::b`.
fn sort_use_tree<'a>(tree: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut sorted = Vec::new();
    for token in tree {
        let Group('{', list) = token else {
            sorted.push(token.clone());
            continue;
        };
        let items = list.split_inclusive(|token| matches!(token, Word(",") | Group('{', _)));
        let mut items: Vec<_> =
            items.map(|item| sort_use_tree(item.strip_suffix(&[Word(",")]).unwrap_or(item))).collect();
        items.sort();
        match &mut items[..] {
            [only] => sorted.append(only),
            _ => sorted.push(Group('{', items.join(&Word(",")))),
        }
    }
    sorted
}

#[cfg(test)]
mod tests {
    use super::same_but_for_format;

    #[test]
    fn formatting_is_not_an_edit() {
        for (one, other) in [
            ("use b::{Z, a::{y, x}, m}; pub use a::{c};", "pub use a::c;\r\nuse b::{\n a::{x, y},\n m, Z,\n};"),
            ("pub mod a10; #[cfg(x)] pub mod a9;", "#[cfg(x)] pub mod a9; pub mod a10;"),
            ("f(a, [b, c], S { d }, (e, g));", "f(\na,\n[b, c,],\nS { d, },\n(e, g,),\n);"),
            ("c.send((S { d }, e));", "c.send((\nS { d, },\ne,\n));"),
            ("f((a,)); g(S { d }); h((a, S { d }))", "f((a,),); g(S { d },); h((a, S { d },),)"),
            (
                "match x { 1 => f(), 2 => return 3, _ => if a { b() }, }",
                "match x { 1 => { f() } 2 => { return 3; } _ => { if a { b() } } }",
            ),
            ("v.with(|v| v.len(), 1)", "v.with(|v| { v.len() }, 1)"),
            (
                "fn f<A, B>() where A: C { loop { break } } // a  ",
                "fn f<A, B,>() where A: C, { loop { break; } } // a\n",
            ),
        ] {
            assert!(same_but_for_format("x.rs", one, other), "{one}\n{other}");
        }
    }

    #[test]
    fn an_edit_is_not_formatting() {
        for (one, other) in [
            ("f(); // one", "f(); // two"),
            ("f(); g();", "f(); /* why */ g();"),
            ("f(\"a b\")", "f(\"a  b\")"),
            ("f('\"', r#\"a \" b\"#)", "f('\"', r#\"a \"  b\"#)"),
            ("if a { f(); } g();", "if a { f(); g(); }"),
            ("(a + b) * c", "a + b * c"),
            ("f(a, -b)", "f(a - b)"),
            ("fn f() { g() }", "fn f() { g(); }"),
            ("fn f() { g() }", "fn f() { g()"),
            ("use a::{b, c};", "use a::{b, d};"),
            ("pub mod a; mod b;", "mod a; pub mod b;"),
            ("f(); g();", "g(); f();"),
        ] {
            assert!(!same_but_for_format("x.rs", one, other), "{one}\n{other}");
        }
    }
}
