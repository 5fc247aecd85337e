//! Limits, and damage of every sort.

use super::{in_function, messages_of, parse_bytes};
use crate::syntax::ast::DeclKind;
use crate::syntax::limits::{
    MAX_DEPTH, MAX_EXPLAINED_BYTES, MAX_FILE_BYTES, MAX_LINES, MAX_NAME_BYTES, MAX_NESTING, MAX_SYNTAX_ERRORS,
    MAX_TOKENS,
};

const NONE: [&str; 0] = [];

fn chains(links: usize) -> [String; 3] {
    [
        format!("x = 1{};", " + 1".repeat(links)),
        format!("x = {}nil;", "1 :: ".repeat(links)),
        format!("{};", "if(x) y = 1; else ".repeat(links)),
    ]
}

fn nests(levels: usize) -> [String; 5] {
    [
        format!("x = {}1{};", "(".repeat(levels), ")".repeat(levels)),
        format!("{}{}", "{".repeat(levels), "}".repeat(levels)),
        format!("x = {}1;", "!".repeat(levels)),
        format!("x: {}int;", "list of ".repeat(levels)),
        format!("x{};", ".y".repeat(levels)),
    ]
}

#[test]
fn code_near_the_limits_is_accepted() {
    for body in chains(MAX_DEPTH - 10).into_iter().chain(nests(MAX_NESTING - 10)) {
        assert_eq!(messages_of(in_function(&body).as_bytes()), NONE);
    }
}

#[test]
fn longer_chains_are_refused() {
    for body in chains(MAX_DEPTH + 1) {
        let expected = ["this chain of operators or `else if` is longer than the limit of 10000"];
        assert_eq!(messages_of(in_function(&body).as_bytes()), expected);
    }
}

#[test]
fn deeper_nesting_is_refused() {
    for body in nests(MAX_NESTING + 1).into_iter().chain(nests(20 * MAX_NESTING)) {
        let expected = ["this is nested more deeply than the limit of 1000 levels"];
        assert_eq!(messages_of(in_function(&body).as_bytes()), expected);
    }
}

#[test]
fn a_larger_file_is_refused() {
    assert_eq!(messages_of(&vec![b' '; MAX_FILE_BYTES + 1]), ["the file is larger than the limit of 16 MiB"]);
}

#[test]
fn more_lines_or_tokens_are_refused() {
    assert_eq!(messages_of(&vec![b'\n'; MAX_LINES + 1]), ["the file has more than the limit of 1000000 lines"]);
    assert_eq!(messages_of(&vec![b'('; MAX_TOKENS + 1]), ["the file has more than the limit of 2000000 tokens"]);
}

#[test]
fn a_long_parse_survives_being_stopped_and_resumed() {
    let parsed = parse_bytes("x := f(1); # one\n".repeat(20_000).as_bytes());
    assert_eq!((parsed.ast.decls.len(), parsed.comments.len(), parsed.diagnostics), (20_000, 20_000, vec![]));
}

#[test]
fn a_long_list_keeps_its_members() {
    // The lengths make the pauses of a long parse fall in each of its phases.
    for length in (1..40).chain((0..30).map(|step| 9_000 + 1_500 * step)) {
        let parsed = parse_bytes(format!("{}x: int;", "x, ".repeat(length)).as_bytes());
        let DeclKind::Data { names, .. } = &parsed.ast.decls[0].kind else { panic!("not data") };
        assert_eq!(names.iter().filter(|name| name.text == "x").count(), length + 1);
    }
}

#[test]
fn a_longer_name_is_refused() {
    for text in ["@: int;", "x: @;", "f() { x = @; }"] {
        let with_name = |bytes| messages_of(text.replace('@', &"n".repeat(bytes)).as_bytes());
        assert_eq!(with_name(MAX_NAME_BYTES), NONE);
        assert_eq!(with_name(MAX_NAME_BYTES + 1), ["this name is longer than the limit of 1000 bytes"]);
    }
}

#[test]
fn errors_stop_at_their_limit() {
    assert_eq!(messages_of("x: ;\n".repeat(100).as_bytes()).len(), MAX_SYNTAX_ERRORS);
    assert_eq!(messages_of("x := 8r9;\n".repeat(100).as_bytes()).len(), MAX_SYNTAX_ERRORS);
}

#[test]
fn a_huge_declaration_gets_a_plainer_message() {
    let after_comments = |bytes: usize| {
        let comments = format!("#{}\n", "-".repeat(99)).repeat(bytes / 100);
        messages_of(in_function(&format!("{comments}x = ;")).as_bytes())
    };
    assert_eq!(after_comments(MAX_EXPLAINED_BYTES / 10), ["`;` cannot stand here"]);
    assert_eq!(after_comments(MAX_EXPLAINED_BYTES), ["there is a syntax error near here"]);
}

#[test]
fn every_small_mutation_parses_or_is_explained() {
    let program = "implement M;\nP: adt { pick { A => é: int; } };\nf(p: ref P): int\n{\n\
        L:\tcase p.é { 'a' to 16r7F or * => s := \"é\\n\" + `r`; }\n\tif(x[1:] != nil) c <-= 1.5; else exit;\n}\n";
    assert_eq!(messages_of(program.as_bytes()), NONE);
    let insertions = ["", "{", "}", "(", ";", "\"", "'", "\\", "/*", "..", "\0", " case ", ":", ","];
    for (at, character) in program.char_indices() {
        for insertion in insertions {
            let text = [&program[..at], insertion, &program[at + character.len_utf8()..]].concat();
            let parsed = parse_bytes(text.as_bytes());
            for diagnostic in &parsed.diagnostics {
                let range = diagnostic.span.start as usize..diagnostic.span.end as usize;
                assert!(parsed.source.text.get(range).is_some(), "{diagnostic:?} in {text}");
                assert!(!diagnostic.message.contains("near here"), "{text}");
            }
        }
    }
}
