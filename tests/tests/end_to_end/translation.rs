//! Keeps `docs/translation.md` true: each Limbo block there must give the Rust block after it.
//!
//! `UPDATE_DOCS=1` rewrites the Rust blocks instead.

use std::fs;

use limbo2rs::input::Input;
use limbo2rs::pipeline;
use limbo2rs::report::Message;
use limbo2rs_tests::checkout;

/// What the page leaves out of a block that is not a whole module.
const HEAD: &str = "implement Example;\ninclude \"sys.m\";\nExample: module {};\n";

#[test]
fn each_example_gives_the_rust_that_is_shown() {
    let path = checkout().join("docs/translation.md");
    let page = fs::read_to_string(&path).unwrap();
    let mut pieces: Vec<String> = page.split("```").map(str::to_owned).collect();
    let mut examples = 0;
    for index in (1..pieces.len()).step_by(2) {
        if let Some(limbo) = pieces[index].strip_prefix("limbo\n") {
            pieces[index + 2] = format!("rust\n{}", translated(limbo));
            examples += 1;
        }
    }
    assert!(examples >= 15, "the page has lost its examples");
    let current = pieces.join("```");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, current).unwrap();
    }
    for (shown, generated) in page.split("```").zip(&pieces) {
        assert_eq!(shown, generated, "\nthe page shows\n{shown}\nbut the Rust is\n{generated}");
    }
}

fn translated(limbo: &str) -> String {
    let is_whole = limbo.starts_with("implement");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("example.b");
    fs::write(&file, format!("{}{limbo}", if is_whole { "" } else { HEAD })).unwrap();
    let outcome = pipeline::convert(&Input {
        paths: vec![file],
        dynamic_case: limbo.contains("--dynamic-case"),
        ..Input::default()
    });
    let conversion = outcome
        .product
        .unwrap_or_else(|| panic!("{}", outcome.messages.iter().map(Message::plain).collect::<String>()));
    let text = &conversion.generated.modules[conversion.first()].text;
    let empty_module = ["#[derive(Default)]\npub struct Example {}\n\n", "impl Trace for Example {}\n\n"];
    let constructor = "impl Example {\n    pub fn new() -> Rc<Self> {\n        instance(Self::default())\n    }\n}\n";
    let code = text.split_inclusive("\n\n").skip_while(|paragraph| paragraph.starts_with("use ")).collect::<String>();
    if is_whole {
        return code;
    }
    let code = code.replace(&(empty_module.concat() + constructor), "").replace("\n\n\n", "\n\n");
    code.trim().to_owned() + "\n"
}
