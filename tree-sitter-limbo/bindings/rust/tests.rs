use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator, Tree};

use crate::{FOLDS_QUERY, HIGHLIGHTS_QUERY, LANGUAGE, LOCALS_QUERY, TAGS_QUERY};

static SAMPLE: &str = r#"implement Demo;
Demo: module { init: fn(nil: ref Draw->Context); };
Point: adt { x: int; show: fn(p: self Point); };
Limit: con 16r10; # sixteen
Point.show(p: self Point) { sys->print("%d", p.x); }
walk(steps: list of Point) { (here, count) := (hd steps, 'a'); Scan: case count { * => here.show(); } }
"#;

fn parse(text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE.into()).unwrap();
    parser.parse(text, None).unwrap()
}

/// Each match of a query in the sample, in the order of the patterns: its captures' names and texts.
fn matches(query: &str) -> Vec<BTreeMap<String, &'static str>> {
    let query = Query::new(&LANGUAGE.into(), query).unwrap();
    let tree = parse(SAMPLE);
    assert!(!tree.root_node().has_error());
    let mut found = Vec::new();
    QueryCursor::new().matches(&query, tree.root_node(), SAMPLE.as_bytes()).for_each(|one| {
        let name = |index: u32| query.capture_names()[index as usize].to_owned();
        let captures = one.captures().iter().map(|capture| (name(capture.index), &SAMPLE[capture.node.byte_range()]));
        found.push((one.pattern_index, captures.collect()));
    });
    found.sort_by_key(|(pattern, _)| *pattern);
    found.into_iter().map(|(_, captures)| captures).collect()
}

/// The text of `capture` in each match that has a capture named `role`.
fn texts(query: &str, role: &str, capture: &str) -> Vec<&'static str> {
    matches(query).iter().filter(|captures| captures.contains_key(role)).map(|captures| captures[capture]).collect()
}

#[test]
fn corpus() {
    let (title_rule, divider) = (format!("{}\n", "=".repeat(80)), format!("{}\n", "-".repeat(80)));
    let mut count = 0;
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("test/corpus")).unwrap() {
        let file = fs::read_to_string(entry.unwrap().path()).unwrap().replace("\r\n", "\n");
        let parts: Vec<&str> = file.split(&title_rule).skip(1).collect();
        for [title, case] in parts.as_chunks().0 {
            let (input, expected) = case.split_once(&divider).unwrap();
            let tree = parse(input);
            if title.ends_with(":error\n") {
                assert!(tree.root_node().has_error(), "{title}");
            } else {
                assert_eq!(
                    tree.root_node().to_sexp(),
                    Vec::from_iter(expected.split_whitespace()).join(" "),
                    "{title}"
                );
            }
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn highlights() {
    let all = matches(HIGHLIGHTS_QUERY);
    let winners: BTreeMap<_, _> = all.iter().flatten().map(|(name, text)| (text.as_ptr(), name.as_str())).collect();
    for (start_of, expected) in [
        ("implement", "keyword"),
        ("Demo;", "module"),
        ("init", "function"),
        ("nil", "constant.builtin"),
        ("Draw", "module"),
        ("Context", "type"),
        ("x: int", "property"),
        ("int;", "type.builtin"),
        ("p: self", "variable.parameter"),
        ("Limit", "constant"),
        ("16r10", "number"),
        ("# sixteen", "comment"),
        ("print", "function"),
        ("\"%d\"", "string"),
        ("here", "variable"),
        (":=", "operator"),
        ("hd", "keyword.operator"),
        ("'a'", "character"),
        ("Scan", "label"),
        ("* =>", "punctuation.special"),
        ("show();", "function.method"),
    ] {
        let start = SAMPLE[SAMPLE.find(start_of).unwrap()..].as_ptr();
        assert_eq!(winners[&start], expected, "{start_of}");
    }
}

#[test]
fn locals() {
    let captured = |name| texts(LOCALS_QUERY, name, name);
    assert_eq!(captured("local.definition"), ["p", "p", "steps", "Limit", "here", "count"]);
    assert!(captured("local.scope").contains(&"{ * => here.show(); }"));
    assert!(captured("local.reference").contains(&"sys"));
}

#[test]
fn tags() {
    let tagged = |role| texts(TAGS_QUERY, role, "name");
    assert_eq!(tagged("definition.interface"), ["Demo"]);
    assert_eq!(tagged("definition.class"), ["Point"]);
    assert_eq!(tagged("definition.constant"), ["Limit"]);
    assert_eq!(tagged("definition.function"), ["walk"]);
    assert_eq!(tagged("definition.method"), ["show"]);
    assert_eq!(tagged("reference.implementation"), ["Demo"]);
    assert_eq!(tagged("reference.call"), ["print", "show"]);
}

#[test]
fn folds() {
    let starts: Vec<_> = texts(FOLDS_QUERY, "fold", "fold").iter().map(|region| &region[..6]).collect();
    assert_eq!(starts, ["{ init", "{ x: i", "{ sys-", "{ (her", "{ * =>"]);
}
