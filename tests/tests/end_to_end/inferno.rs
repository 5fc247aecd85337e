//! Inferno's own code. These run only when `INFERNO_ROOT` names a copy of its tree.

use std::path::PathBuf;

use limbo2rs_tests::finish;

use crate::sandbox::Sandbox;

fn tree() -> Option<PathBuf> {
    let tree = std::env::var_os("INFERNO_ROOT").map(PathBuf::from);
    if tree.is_none() {
        eprintln!("skipped: INFERNO_ROOT is not set");
    }
    tree
}

#[test]
fn its_commands_run() {
    let Some(tree) = tree() else { return };
    let sandbox = Sandbox::new(&[("fruit", "pear\napple\nfig\n")]);
    for (sources, args, wanted) in [
        ("echo.b", &["one", "two"][..], "one two\n"),
        ("cat.b", &["fruit"], "pear\napple\nfig\n"),
        ("sort.b", &["fruit"], "apple\nfig\npear\n"),
        ("grep.b", &["p+l", "fruit"], "apple\n"),
        ("sed.b", &["-n", "s/fig/date/p", "fruit"], "date\n"),
        ("sh/sh.b sh/std.b echo.b cat.b", &["-c", "load std; for i in a b {echo $i} | cat"], "a\nb\n"),
    ] {
        let mut command = sandbox.tool("run --debug --root");
        command.arg(&tree).args(sources.split(' ').map(|source| tree.join("appl/cmd").join(source)));
        let done = finish(command.arg("--").args(args));
        assert_eq!(done.text(), wanted, "{sources}: {}", done.stderr);
    }
}

#[test]
fn its_memfs_is_mounted_written_and_read_back() {
    let Some(tree) = tree() else { return };
    let long = "0123456789".repeat(3000);
    let sandbox = Sandbox::new(&[("long", &long), ("m/hidden", "")]);
    let script = "memfs m; mkdir m/d; echo one > m/d/f; echo two >> m/d/f; cp long m; cat m/d/f m/long; \
                  rm m/long; ls m; unmount m; ls m";
    let sources = ["sh/sh", "memfs", "mkdir", "echo", "cp", "cat", "rm", "ls", "unmount"];
    let mut command = sandbox.tool("run --debug --root");
    command.arg(&tree).args(sources.map(|source| tree.join(format!("appl/cmd/{source}.b"))));
    let done = finish(command.args(["--", "-c", script]));
    assert_eq!(done.text(), format!("one\ntwo\n{long}m/d\nm/hidden\n"), "{}", done.stderr);
    assert_eq!(done.status, Some(0));
}

#[test]
fn its_libraries_become_a_crate_without_warnings() {
    let Some(tree) = tree() else { return };
    let sandbox = Sandbox::new(&[]);
    let sources =
        ["bufio", "json", "regex", "sexprs", "styxservers", "xml"].map(|name| tree.join(format!("appl/lib/{name}.b")));
    let done = finish(sandbox.tool("convert -o out --root").arg(&tree).args(sources));
    assert_eq!(done.status, Some(0), "{}", done.stderr);
    sandbox.cargo("out", &["check"], 0);
}
