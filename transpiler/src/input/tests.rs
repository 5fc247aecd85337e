//! Files on disk in, a program or messages out.

use std::fs;

use super::{Files, Input, Reach, gather};
use crate::bundled::NATIVES;
use crate::program::Program;
use crate::report::{Message, locate};

/// Gathers the first of these files. The messages are in the short format, without the folder.
fn gather_files(contents: &[(&str, &[u8])]) -> (Option<Program>, String) {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().canonicalize().unwrap().join("mes données");
    fs::create_dir(&folder).unwrap();
    for (name, bytes) in contents {
        fs::write(folder.join(name), bytes).unwrap();
    }
    let (input, files) = (Input { paths: vec![folder.join(contents[0].0)], ..Input::default() }, Files::default());
    let (program, messages) = match gather(&input, &files, Reach::Everything) {
        Ok((program, diagnostics)) => (program, locate(&diagnostics, &files.parsed())),
        Err(faults) => (None, faults.into_iter().map(Message::error).collect()),
    };
    let text: String = messages.iter().map(Message::short).collect();
    (program, text.replace(&folder.join("").display().to_string(), ""))
}

#[test]
fn every_built_in_module_can_be_loaded() {
    for native in NATIVES {
        let (includes, name, path) = (native.source, native.interface, native.path);
        let text = format!("implement T; T: module {{}}; {includes} f() {{ m := load {name} \"{path}\"; }}");
        let (program, messages) = gather_files(&[("t.b", text.as_bytes())]);
        assert_eq!(messages, "");
        let module = &program.unwrap().units[1].module;
        assert_eq!(module.interfaces[module.implements[0].0].name.text, name);
    }
}

#[test]
fn includes_are_decoded_too_and_places_count_characters() {
    let main = "\u{feff}implement T;\rinclude \"wide é.m\";\rinclude \"old.m\";\ré: int = Wide + Old;";
    let wide = Vec::from_iter("T: module {};\r\nWide: con \"é\";".encode_utf16().flat_map(u16::to_le_bytes));
    let files = [("a b.b", main.as_bytes()), ("wide é.m", &wide), ("old.m", b"Old: con \"\xe9\";")];
    let wanted = "old.m:1:11: warning: byte 0xE9 is not UTF-8, so it and any others like it are read as Latin-1\n\
        old.m:1:11: help: save the file as UTF-8\n\
        a b.b:4:10: error: the initial value must be `int`, not `string`\n";
    assert_eq!(gather_files(&files).1, wanted);
}

#[test]
fn what_is_not_a_program_is_named() {
    let files: [(&str, &[u8]); 5] = [
        ("a.m", b"A: module {};"),
        ("a.dis", b""),
        ("renamed.b", b"\xC0\x0C\x80\x30\x00"),
        ("empty.b", b""),
        ("fragment.b", b"f() {}"),
    ];
    let messages = files.map(|file| gather_files(&[file]).1);
    insta::assert_snapshot!(messages.concat(), @"
    limbo2rs: error: a.m is an interface file, which only declares modules; name the `.b` file that implements one
    limbo2rs: error: a.dis is compiled Dis code; limbo2rs needs its Limbo source, a `.b` file
    limbo2rs: error: renamed.b is compiled Dis code; limbo2rs needs its Limbo source, a `.b` file
    empty.b:1:1: error: this file implements no module
    empty.b:1:1: help: an implementation starts with `implement Name;`
    fragment.b:1:1: error: this file implements no module
    fragment.b:1:1: help: an implementation starts with `implement Name;`
    ");
}

#[test]
fn what_cannot_be_found_is_named() {
    let program = |rest: &str| format!("implement T; T: module {{}};\n{rest}");
    let texts = [r#"include "lost.m";"#, r#"f() { load T "lost.dis"; }"#, r#"f() { load T "$Lost"; }"#].map(program);
    let messages = texts.map(|text| gather_files(&[("t.b", text.as_bytes())]).1);
    insta::assert_snapshot!(messages.concat(), @"
    t.b:2:1: error: cannot find `lost.m`; name its folder with `-I`, or an Inferno tree with `--root`
    t.b:2:7: warning: no source was found for `lost.dis`, so this `load` gives nil
    t.b:2:7: help: name its `.b` file too, or an Inferno tree with `--root`
    t.b:2:7: warning: the built-in module `$Lost` has no native version, so this `load` gives nil
    ");
}

#[test]
fn folders_that_hold_the_wrong_thing_are_named() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().to_owned();
    let inputs = [
        Input::default(),
        Input { paths: vec![folder.clone()], ..Input::default() },
        Input { root: Some(folder.clone()), ..Input::default() },
        Input { root: Some(folder.join("lost")), ..Input::default() },
    ];
    let faults = inputs.map(|input| gather(&input, &Files::default(), Reach::Everything).err().unwrap().concat());
    insta::assert_snapshot!(faults.join("\n").replace(folder.to_str().unwrap(), "DIR"), @"
    no Limbo file was given
    DIR holds no Limbo module: no `.b` file there has an `implement`
    DIR is not an Inferno tree: it has neither `module` nor `appl`
    cannot read the Inferno tree DIR/lost: no such file or directory
    ");
}

#[test]
fn a_named_module_in_a_folder_of_the_tree_is_known_by_that_folder() {
    let tree = tempfile::tempdir().unwrap();
    let commands = tree.path().join("appl/cmd");
    fs::create_dir_all(commands.join("kit")).unwrap();
    let body = "implement T; T: module {}; f() { load T \"/dis/kit/loaded.dis\"; }";
    ["top.b", "kit/named.b", "kit/loaded.b"].iter().for_each(|name| fs::write(commands.join(name), body).unwrap());
    let paths = vec![commands.join("top.b"), commands.join("kit/named.b")];
    let input = Input { paths, root: Some(tree.path().to_owned()), ..Input::default() };
    let program = gather(&input, &Files::default(), Reach::Everything).unwrap().0.unwrap();
    let known: Vec<_> = program.units.iter().map(|unit| unit.paths.join(" ")).collect();
    assert_eq!(known, ["/dis/top.dis", "/dis/kit/named.dis kit/named.dis", "/dis/kit/loaded.dis"]);
}
