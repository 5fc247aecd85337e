//! Which files includes and loads lead to.

use limbo2rs::input::{Files, Input, Reach, gather};

use crate::sandbox::{Sandbox, library, program};

/// Each unit after `$Sys` as `file paths...`, then each diagnostic.
fn units(files: &[(&str, &str)], named: &[&str]) -> Vec<String> {
    let sandbox = Sandbox::new(files);
    let paths = named.iter().map(|path| sandbox.path(path)).collect();
    let input = Input { paths, root: Some(sandbox.path("tree")).filter(|tree| tree.exists()), ..Input::default() };
    let (program, diagnostics) = gather(&input, &Files::default(), Reach::Everything).unwrap();
    let units = program.iter().flat_map(|program| {
        program.units.iter().filter(|unit| unit.paths != ["$Sys"]).map(|unit| {
            let path = &program.files[&unit.module.file].source.path;
            let within =
                path.split_once("limbo tést ").map_or(path.as_str(), |(_, rest)| rest.split_once('/').unwrap().1);
            format!("{within} {}", unit.paths.join(" "))
        })
    });
    units.chain(diagnostics.iter().map(|found| format!("{:?}: {}", found.severity, found.message))).collect()
}

fn loading(paths: &[&str]) -> String {
    let loads: String = paths.iter().map(|path| format!("m = load M \"{path}\"; ")).collect();
    program("M: module { number: fn(): int; }; m: M;", &loads)
}

#[test]
fn given_files_come_first_then_neighbours_then_the_tree() {
    let (main, module) = (loading(&["/dis/lib/a.dis", "/dis/lib/b.dis", "/dis/lib/c.dis"]), library("M", 1));
    let places = ["given/a.b", "app/a.b", "app/b.b", "tree/appl/lib/a.b", "tree/appl/lib/b.b", "tree/appl/lib/c.b"];
    let files = [&places.map(|path| (path, module.as_str()))[..], &[("app/main.b", &main)]].concat();
    assert_eq!(
        units(&files, &["app/main.b", "given/a.b"]),
        [
            "app/main.b main.dis",
            "given/a.b a.dis /dis/lib/a.dis",
            "app/b.b b.dis /dis/lib/b.dis",
            "tree/appl/lib/c.b /dis/lib/c.dis"
        ]
    );
}

#[test]
fn a_tree_has_commands_in_several_places() {
    let (main, module) = (loading(&["/dis/a.dis", "/dis/b.dis", "/dis/b/./c.dis", "/dis/wm/d.dis"]), library("M", 1));
    let places = ["tree/appl/cmd/a.b", "tree/appl/cmd/b/b.b", "tree/appl/cmd/b/c.b", "tree/appl/wm/d.b"];
    let files = [&places.map(|path| (path, module.as_str()))[..], &[("main.b", &main)]].concat();
    assert_eq!(
        units(&files, &["main.b"])[1..],
        [
            "tree/appl/cmd/a.b /dis/a.dis",
            "tree/appl/cmd/b/b.b /dis/b.dis /dis/b/b.dis",
            "tree/appl/cmd/b/c.b /dis/b/c.dis",
            "tree/appl/wm/d.b /dis/wm/d.dis"
        ]
    );
}

#[test]
fn a_namesake_does_not_hide_a_library() {
    let main = program("include \"arg.m\"; arg: Arg;", "arg = load Arg Arg->PATH;");
    assert_eq!(units(&[("arg.b", &main)], &["arg.b"]), ["arg.b arg.dis", "<bundled>/arg.b /dis/lib/arg.dis"]);
}

#[test]
fn a_computed_load_brings_in_the_paths_of_its_interface() {
    let main = program("M: module { PATH: con \"lib/m.dis\"; number: fn(): int; }; m: M;", "m = load M hd argv;");
    assert_eq!(units(&[("a.b", &main), ("lib/m.b", &library("M", 1))], &["a.b"]), ["a.b a.dis", "lib/m.b lib/m.dis"]);
}

#[test]
fn a_folder_gives_its_modules_and_not_its_fragments() {
    let module = library("M", 1);
    let files =
        [("src/z.b", module.as_str()), ("src/sub/a.b", &module), ("src/part.b", "f() {"), ("src/.old/b.b", &module)];
    assert_eq!(units(&files, &["src", "src/z.b"]), ["src/sub/a.b sub/a.dis", "src/z.b z.dis"]);
}

#[test]
fn a_load_that_must_fail_is_a_warning() {
    let main = loading(&["absent.dis", "$Tk", "/dis/lib/bad.dis", "$self"]);
    assert_eq!(
        units(&[("a.b", &main), ("tree/appl/lib/bad.b", "implement Bad; }")], &["a.b"]),
        [
            "a.b a.dis",
            "Warning: no source was found for `absent.dis`, so this `load` gives nil",
            "Warning: the built-in module `$Tk` has no native version, so this `load` gives nil",
            "Warning: the source of `/dis/lib/bad.dis` has errors, so this `load` gives nil",
        ]
    );
}

#[test]
fn an_error_in_a_loaded_module_is_a_warning_unless_that_is_named() {
    let files = [("a.b", &*loading(&["bad.dis"])), ("bad.b", "implement Bad; }")];
    let warning = "Warning: the source of `bad.dis` has errors, so this `load` gives nil".to_owned();
    assert!(units(&files, &["a.b"]).contains(&warning));
    let found = units(&files, &["a.b", "bad.b"]);
    assert!(found[0].starts_with("Error: "), "{found:?}");
}

#[test]
fn an_error_in_a_module_that_a_computed_load_may_want_is_reported() {
    let main = program("M: module { PATH: con \"bad.dis\"; }; m: M; path: string;", "m = load M path;");
    let found = units(&[("a.b", &main), ("bad.b", "implement Bad; }")], &["a.b"]);
    assert!(found[1].starts_with("Warning: a computed `load` cannot find `bad.dis`, because of this: "), "{found:?}");
}

#[test]
fn includes_are_sought_beside_the_module_then_in_given_folders_then_in_the_tree() {
    let main = program("include \"sub/all.m\"; sum: con A + B + C;", "");
    let sandbox = Sandbox::new(&[
        ("app/a.b", &main),
        ("app/sub/all.m", "include \"a.m\"; include \"b.m\"; include \"c.m\";"),
        ("app/sub/a.m", "wrong"),
        ("app/a.m", "A: con 1;"),
        ("inc/a.m", "wrong"),
        ("inc/b.m", "B: con 2;"),
        ("tree/module/b.m", "wrong"),
        ("tree/module/c.m", "C: con 3;"),
    ]);
    sandbox.expect("check app/a.b -I inc --root tree", 0);
    let errors = sandbox.expect("check app/a.b --root tree --message-format short", 1).stderr;
    assert!(errors.starts_with("tree/module/b.m:"), "{errors}");
}
