//! How the generated Rust reads.

use std::fs;
use std::path::{Path, PathBuf};

use limbo2rs::input::Input;
use limbo2rs::pipeline;
use limbo2rs_tests::checkout;

fn emitted(file: &Path) -> String {
    let conversion = pipeline::convert(&Input { paths: vec![file.to_owned()], ..Input::default() }).product.unwrap();
    conversion.generated.modules[conversion.first()].text.clone()
}

fn cases_in(folder: &str, prefix: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(checkout().join("tests/cases").join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let is_case = |file: &PathBuf| file.extension().is_some_and(|end| end == "b");
    files.filter(is_case).filter(|file| file.file_name().unwrap().to_str().unwrap().starts_with(prefix)).collect()
}

#[test]
fn statements_match_their_snapshots() {
    let files = [cases_in("statements", ""), cases_in("processes", "alt")].concat();
    assert!(files.len() > 10);
    for file in files {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(file.file_stem().unwrap().to_str().unwrap(), emitted(&file));
        });
    }
}

#[test]
fn every_comment_survives() {
    let file = checkout().join("tests/cases/lowering/comments.b");
    let (source, rust) = (fs::read_to_string(&file).unwrap(), emitted(&file));
    let comments: Vec<&str> = source.lines().filter_map(|line| Some(line.split_once("# ")?.1)).collect();
    assert!(comments.len() > 30);
    for comment in comments {
        assert_eq!(rust.lines().filter(|line| line.ends_with(&format!("/ {comment}"))).count(), 1, "{comment}\n{rust}");
    }
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("comments", rust);
    });
}
