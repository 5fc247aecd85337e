//! Edits that mostly still parse. Edits of single bytes seldom get as far as the checker.

use std::ops::Range;

use fastrand::Rng;

/// Words that can stand for each other.
#[rustfmt::skip]
const FAMILIES: &[&[&str]] = &[
    &["int", "big", "byte", "real", "string", "array of byte", "list of string", "chan of int", "fixed(0.5)"],
    &["hd", "tl", "len", "ref", "tagof", "-", "!", "~", "*", "<-", "++", "int", "string", "real"],
    &["+", "-", "*", "/", "%", "**", "<<", ">>", "&", "|", "^", "::", "==", "!=", "<", ">=", "&&", "||"],
    &["=", ":=", "+=", "-=", "<<=", "**=", "<-=", "=="],
    &["break", "continue", "return", "raise", "exit", "spawn"],
    &["con", "type", "import", "ref", "cyclic", "self", "list of", "array of", "chan of"],
    &[".", "->"],
    &["or", "to"],
];

/// What can stand for a name or a number.
#[rustfmt::skip]
const OPERANDS: &[&str] = &[
    "nil", "0", "-1", "64", "2147483647", "16r80000000", "9223372036854775807", "1e308", "0.0", "'é'", "\"\"", "\"%\"",
    "iota", "(nil, 1)", "byte 255", "big 1", "(list of {nil})", "(array[2] of {* => nil})", "(chan[1] of int)",
];

/// `None` leaves the edit to libFuzzer.
pub fn keeping_syntax(bytes: &[u8], seed: u32) -> Option<String> {
    let text = std::str::from_utf8(bytes).ok()?;
    let mut random = Rng::with_seed(seed.into());
    let (place, new) = match random.u8(..10) {
        0 => return None,
        1..=3 => {
            let words = words(text);
            (random.choice(&words)?.clone(), &text[random.choice(words)?])
        }
        4 => (random.choice(words(text))?, *random.choice(OPERANDS)?),
        5 | 6 => {
            let family = random.choice(FAMILIES)?;
            let found = family.iter().flat_map(|word| text.match_indices(word)).map(|(at, word)| at..at + word.len());
            let is_whole = |place: &Range<usize>| !splits_word(text, place.start) && !splits_word(text, place.end);
            (random.choice(Vec::from_iter(found.filter(is_whole)))?, *random.choice(*family)?)
        }
        7 => {
            let groups = groups(text);
            (random.choice(&groups)?.clone(), &text[random.choice(groups)?])
        }
        8 => (random.choice(simple_lines(text))?, ""),
        _ => {
            let lines = simple_lines(text);
            let at = random.choice(&lines)?.start;
            (at..at, &text[random.choice(lines)?])
        }
    };
    Some([&text[..place.start], new, &text[place.end..]].concat())
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn splits_word(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_in_word) && text[at..].starts_with(is_in_word)
}

fn place_of(part: &str, text: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn words(text: &str) -> Vec<Range<usize>> {
    let code = text.lines().filter_map(|line| line.split('#').next());
    let words = code.flat_map(|line| line.split(|character| !is_in_word(character)));
    words.filter(|word| !word.is_empty()).map(|word| place_of(word, text)).collect()
}

/// Lines that hold a whole statement or declaration.
fn simple_lines(text: &str) -> Vec<Range<usize>> {
    text.lines().filter(|line| line.ends_with(';') && !line.ends_with("};")).map(|line| place_of(line, text)).collect()
}

/// What stands inside each pair of parentheses or square brackets.
fn groups(text: &str) -> Vec<Range<usize>> {
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' => open.push(at + 1),
            b')' | b']' => groups.extend(open.pop().map(|start| start..at)),
            _ => {}
        }
    }
    groups
}
