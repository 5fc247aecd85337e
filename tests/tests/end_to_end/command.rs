//! `run`, `build`, `check` and `emit`, and how the command reports.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use limbo2rs_tests::{checkout, finish};

use crate::sandbox::{Sandbox, library, program, saying};

#[test]
fn runs_the_example() {
    let sandbox = Sandbox::new(&[]);
    let done = finish(sandbox.tool("run --debug").arg(checkout().join("examples/tally.b")));
    assert_eq!((done.text().as_str(), done.stderr.as_str()), ("9 letters: LimboRust\nthe digits add up to 26\n", ""));
}

#[test]
fn run_passes_arguments_and_status() {
    let sandbox = Sandbox::new(&[("a.b", &program("", r#"sys->print("%s\n", hd tl argv); raise "fail:no";"#))]);
    assert_eq!(sandbox.expect("run a.b -- --help", 1).text(), "--help\n");
}

#[test]
fn an_unchanged_program_needs_no_compiler_and_any_change_is_seen() {
    let main = program("include \"word.m\";", r#"sys->print("%s\n", WORD);"#);
    let sandbox = Sandbox::new(&[("a.b", &main), ("inc/word.m", "WORD: con \"one\";")]);
    let run = "run --debug -I inc a.b";
    assert_eq!(sandbox.expect(run, 0).text(), "one\n");
    assert_eq!(finish(sandbox.tool(run).env("PATH", "").env_remove("RUSTC")).text(), "one\n");
    sandbox.edit("inc/word.m", "one", "two");
    assert_eq!(sandbox.expect(run, 0).text(), "two\n");
    sandbox.write("word.m", "WORD: con \"nearer\";");
    assert_eq!(sandbox.expect(run, 0).text(), "nearer\n");
}

#[test]
fn runs_at_the_same_time_keep_their_own_programs() {
    let sandbox = &Sandbox::new(&[]);
    // The folder's name is new, so the programs are not in the cache yet.
    let unique = sandbox.path("").file_name().unwrap().to_str().unwrap().to_owned();
    for name in ["x", "y"] {
        sandbox.write(&format!("{name}/a.b"), &saying(&format!("{name} {unique}")));
    }
    let outputs = std::thread::scope(|scope| {
        let start = |name| scope.spawn(move || sandbox.expect(&format!("run --debug {name}/a.b"), 0).text());
        ["x", "y", "x"].map(start).map(|run| run.join().unwrap())
    });
    assert_eq!(outputs, ["x", "y", "x"].map(|name| format!("{name} {unique}\n")));
}

#[test]
fn build_leaves_an_executable_and_spares_the_source() {
    let sandbox = Sandbox::new(&[("a.b", &saying("built"))]);
    sandbox.expect("build --debug a.b -o bin/a", 0);
    assert_eq!(finish(&mut Command::new(sandbox.path("bin/a"))).text(), "built\n");
    assert!(sandbox.expect("build a.b -o a.b", 1).stderr.contains("would overwrite the source"));
    assert_eq!(sandbox.read("a.b"), saying("built"));
}

#[test]
fn a_missing_compiler_is_named() {
    let sandbox = Sandbox::new(&[("a.b", &saying("x"))]);
    let done = finish(sandbox.tool("run a.b").env("PATH", "").env_remove("RUSTC").env("LIMBO2RS_CACHE", "cache"));
    assert_eq!((done.status, done.stderr.lines().count()), (Some(1), 1));
    assert!(done.stderr.contains("needs cargo and rustc on the PATH"), "{}", done.stderr);
}

#[test]
fn a_compiler_that_was_updated_is_noticed() {
    let sandbox = Sandbox::new(&[]);
    let unique = sandbox.path("").file_name().unwrap().to_str().unwrap().to_owned();
    let run = |script: &str, word: &str| {
        sandbox.write("a.b", &saying(&format!("{word} {unique}")));
        sandbox.write("rustc", &format!("#!/bin/sh\necho \"$1\" >> \"$0.log\"\n{script}\n"));
        fs::set_permissions(sandbox.path("rustc"), Permissions::from_mode(0o755)).unwrap();
        sandbox.write("rustc.log", "");
        (finish(sandbox.tool("run --debug a.b").env("RUSTC", sandbox.path("rustc"))), sandbox.read("rustc.log"))
    };
    assert_eq!(run("exec rustc \"$@\"", "one").0.status, Some(0));
    let (done, calls) = run("exec rustc \"$@\"", "two");
    assert_eq!((done.text(), calls.as_str()), (format!("two {unique}\n"), "main.rs\n"));
    let (done, calls) = run("exit 1", "three");
    assert_eq!((done.status, calls.as_str()), (Some(1), "main.rs\n-vV\n"));
}

#[test]
fn a_program_runs_whatever_its_file_is_called() {
    let sandbox = Sandbox::new(&[]);
    for (file, name) in [("größe \"x\".b", "größe \"x\""), ("main.b", "main"), ("...b", "program")] {
        sandbox.write(file, &program("", r#"sys->print("%s", hd argv);"#));
        assert_eq!(finish(sandbox.tool("run --debug").arg(file)).text(), name);
    }
}

#[test]
fn input_that_is_no_program_gets_one_message() {
    let sandbox = Sandbox::new(&[
        ("a.m", "A: module {};"),
        ("a.dis", "x"),
        ("lib.b", &library("Lib", 1)),
        ("parts/part.b", "f() {}"),
        ("lost.b", &program("include \"lost.m\"; x: Lost;", "")),
    ]);
    for (args, wanted) in [
        ("run absent.b", "cannot read absent.b: no such file or directory"),
        ("run a.m", "a.m is an interface file"),
        ("run a.dis", "a.dis is compiled Dis code"),
        ("run lib.b", "`lib` is not a command"),
        ("run parts", "parts is a folder"),
        ("check parts", "parts holds no Limbo module"),
        ("check lost.b", "cannot find `lost.m`"),
        ("check lib.b --root parts", "parts is not an Inferno tree"),
    ] {
        let errors = sandbox.expect(&format!("{args} --message-format short"), 1).stderr;
        assert!(errors.contains(wanted) && errors.matches("error:").count() == 1, "{args}: {errors}");
    }
}

#[test]
fn messages_come_in_three_formats() {
    let sandbox = Sandbox::new(&[("a.b", &program("", "größe := absent;"))]);
    let human = sandbox.expect("check a.b", 1).stderr;
    assert!(human.contains("--> a.b:7:11") && human.contains("^^^^^^") && !human.contains('\x1b'), "{human}");
    assert!(sandbox.expect("check a.b --message-format short", 1).stderr.starts_with("a.b:7:11: error: "));
    let json = sandbox.expect("check a.b --message-format json", 1).stderr;
    let json: serde_json::Value = serde_json::from_str(json.lines().next().unwrap()).unwrap();
    let fields = ["severity", "file", "line", "column", "end_column"].map(|key| json[key].to_string());
    assert_eq!(fields, ["\"error\"", "\"a.b\"", "7", "11", "17"]);
}

#[test]
fn colour_obeys_the_environment() {
    let sandbox = Sandbox::new(&[]);
    let mut command = sandbox.tool("check absent.b");
    assert!(finish(command.env("CLICOLOR_FORCE", "1")).stderr.contains('\x1b'));
    assert!(!finish(command.env("NO_COLOR", "1")).stderr.contains('\x1b'));
}

#[test]
fn emit_prints_the_module_that_convert_writes() {
    let sandbox = Sandbox::new(&[("hello.b", &saying("hello"))]);
    sandbox.expect("convert hello.b -o out", 0);
    assert_eq!(sandbox.expect("emit hello.b", 0).text(), sandbox.read("out/src/hello.rs"));
}

#[test]
fn the_command_describes_itself() {
    let sandbox = Sandbox::new(&[]);
    assert!(sandbox.expect("--help", 0).text().contains("Examples:"));
    assert_eq!(sandbox.expect("--version", 0).text(), format!("limbo2rs {}\n", env!("CARGO_PKG_VERSION")));
    assert!(sandbox.expect("completions bash", 0).text().contains("--dynamic-case"));
    for wrong in ["", "build a.b", "run a.b notes.txt", "check --nonsense a.b", "convert a.b -o out --name fn"] {
        sandbox.expect(wrong, 2);
    }
}
