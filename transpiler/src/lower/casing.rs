//! Limbo names in Rust's spelling.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};

pub const KEYWORDS: [&str; 53] = [
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro",
    "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield", "_",
];

pub fn snake(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        return legal(name.to_owned());
    }
    let name = spelled_out(name);
    let words = name.to_snake_case();
    if words.is_empty() {
        return "underscore".to_owned();
    }
    let edge = |present: bool| if present { "_" } else { "" };
    legal(format!("{}{words}{}", edge(name.starts_with('_')), edge(name.ends_with('_'))))
}

pub fn upper(name: &str) -> String {
    let snake = snake(name);
    let plain = if name.ends_with('_') { &snake } else { snake.trim_end_matches('_') };
    // Some letters, such as `ŉ`, have capitals that are not single letters.
    legal(plain.to_uppercase().chars().filter(|&c| unicode_ident::is_xid_continue(c)).collect())
}

pub fn camel(name: &str) -> String {
    let words = spelled_out(name).to_upper_camel_case();
    legal(if words.is_empty() { "Underscore".to_owned() } else { words })
}

/// The name of the Rust module for a file. rustc finds only those with ASCII names.
pub fn module(stem: &str) -> String {
    const TAKEN: [&str; 16] = [
        "lib", "main", "bin", "std", "core", "alloc", "limbo_rt", "u8", "i32", "i64", "f64", "u32", "usize", "str",
        "bool", "char",
    ];
    let ascii: String = stem.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    match snake(ascii.trim_matches('_')) {
        _ if ascii.trim_matches('_').is_empty() => "module".to_owned(),
        name if TAKEN.contains(&name.as_str()) => name + "_",
        name => name,
    }
}

/// Replaces the characters that a Rust name cannot have, or that rustc would merge with others.
fn spelled_out(name: &str) -> String {
    let kept = |c: char| c == '_' || (c.is_alphanumeric() && unicode_ident::is_xid_continue(c) && !is_duplicate(c));
    name.chars().map(|c| if kept(c) { c.to_string() } else { format!("_u{:x}", u32::from(c)) }).collect()
}

/// Whether Unicode has the same letter under another number.
fn is_duplicate(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{1f70}'..='\u{1fff}' | '\u{2100}'..='\u{214f}' | '\u{f900}'..='\u{faff}')
}

fn legal(mut name: String) -> String {
    if KEYWORDS.contains(&name.as_str()) {
        name.push('_');
    } else if !name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) {
        name.insert(0, '_');
    }
    name
}

/// `name`, or else the first of `name_2`, `name_3`, ... that is free.
pub fn numbered(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    numbered_after(name, &mut 1, is_taken)
}

/// The same, where numbers up to `number` are known to be taken. Leaves the one that it used there.
fn numbered_after(name: &str, number: &mut usize, is_taken: impl Fn(&str) -> bool) -> String {
    let stem = name.trim_end_matches('_');
    let is_camel = stem.starts_with(char::is_uppercase) && !stem.contains('_') && stem.contains(char::is_lowercase);
    let joint = if is_camel || stem.len() == 1 && stem.starts_with(char::is_uppercase) { "" } else { "_" };
    let mut candidate = name.to_owned();
    while is_taken(&candidate) {
        *number += 1;
        candidate = format!("{stem}{joint}{number}");
    }
    candidate
}

/// Hands out the names of one Rust name space.
#[derive(Default)]
pub struct Namer {
    taken: HashSet<String>,
    /// The last number given to each name that was wanted more than once.
    numbers: HashMap<String, usize>,
    reserved: &'static [&'static str],
}

impl Namer {
    pub fn avoiding(reserved: &'static [&'static str]) -> Self {
        Self { reserved, ..Self::default() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub fn claim(&mut self, mut name: String) -> String {
        if self.reserved.contains(&name.as_str()) {
            name.push('_');
        }
        if self.has(&name) {
            name =
                numbered_after(&name, self.numbers.entry(name.clone()).or_insert(1), |name| self.taken.contains(name));
        }
        self.taken.insert(name.clone());
        name
    }

    /// Claims the first name if it is free, and otherwise the second.
    pub fn claim_or(&mut self, name: String, fallback: impl FnOnce() -> String) -> String {
        let name = if self.has(&name) { fallback() } else { name };
        self.claim(name)
    }

    /// Claims a name for each; those that recasing leaves alone choose first.
    pub fn claim_all<'n>(&mut self, names: impl Iterator<Item = &'n str>, recase: fn(&str) -> String) -> Vec<String> {
        let mut wanted: Vec<(bool, String)> =
            names.map(|name| (name, recase(name))).map(|(old, new)| (old == new, new)).collect();
        for round in [true, false] {
            for (_, name) in wanted.iter_mut().filter(|(unchanged, _)| *unchanged == round) {
                *name = self.claim(std::mem::take(name));
            }
        }
        wanted.into_iter().map(|(_, name)| name).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recases() {
        let snakes = ["nBytes", "type", "größe", "x²", "€", "_", "_private", "a__b"].map(snake);
        assert_eq!(snakes, ["n_bytes", "type_", "größe", "x_ub2", "_u20ac", "underscore", "_private", "a_b"]);
        assert_eq!(["MaxLen", "type", "n_BLOCK"].map(upper), ["MAX_LEN", "TYPE", "N_BLOCK"]);
        assert_eq!(["FD", "self", "my_adt"].map(camel), ["Fd", "Self_", "MyAdt"]);
        assert_eq!(["9win", "main", "my prog", "日本"].map(module), ["_9win", "main_", "my_prog", "module"]);
    }

    #[test]
    fn a_name_that_needs_no_change_is_kept() {
        assert_eq!(Namer::default().claim_all(["Count", "count"].into_iter(), snake), ["count_2", "count"]);
    }
}
