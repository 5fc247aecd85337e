//! Both forms of `diff`.

use std::fs;
use std::process::Command;

use limbo2rs_tests::finish;

use crate::sandbox::{Sandbox, library, program, saying};

fn counting(limit: i32, more: &str) -> String {
    let steps = "\tsys->print(\"%d\\n\", n);\n".repeat(5);
    program(&format!("{more}\ncount(n: int)\n{{\n{steps}\tsys->sleep({limit});\n}}\n"), "count(len argv);")
}

fn changed_lines(patch: &str) -> Vec<&str> {
    patch
        .lines()
        .filter(|line| line.starts_with(['+', '-']) && !line.starts_with("+++") && !line.starts_with("---"))
        .collect()
}

#[test]
fn one_literal_is_one_line_under_the_name_of_its_function() {
    let sandbox = Sandbox::new(&[("old.b", &counting(17, "")), ("new.b", &counting(18, ""))]);
    let patch = sandbox.expect("diff old.b new.b", 1).text();
    let [old, new] = changed_lines(&patch)[..] else { panic!("{patch}") };
    assert_eq!(old[1..].replace("17", "18"), new[1..]);
    assert!(patch.lines().any(|line| line.starts_with("@@") && line.contains("fn count(")), "{patch}");

    let coloured = finish(sandbox.tool("diff old.b new.b").env("CLICOLOR_FORCE", "1")).text();
    assert!(coloured.contains("\x1b[7m\x1b[32m18\x1b[0m"), "{coloured:?}");
}

#[test]
fn two_files_are_versions_of_one_module_whatever_they_are_called() {
    let version = |number: i32| {
        let body = format!("next := load Count \"$self\"; return next->step(n - {number});");
        format!("implement Count;\ninclude \"count.m\";\nstep(n: int): int {{ {body} }}\n")
    };
    let interface = "Count: module { step: fn(n: int): int; };";
    let sandbox = Sandbox::new(&[("count.m", interface), ("count.b", &version(1))]);
    for (other, args) in [("draft.b", "diff count.b draft.b"), ("count.b.orig", "diff count.b.orig count.b")] {
        sandbox.write(other, &version(2));
        let stat = sandbox.expect(&format!("{args} --stat"), 1).text();
        assert_eq!(stat, " src/count.rs | 2 +-\n 1 file changed, 1 insertion(+), 1 deletion(-)\n");
    }
}

#[test]
fn indenting_changes_nothing_and_a_new_function_only_adds() {
    let sandbox = Sandbox::new(&[
        ("old/a.b", &counting(1, "")),
        ("indented/a.b", &counting(1, "").replace('\t', "      ")),
        ("more/a.b", &counting(1, "\ndouble(n: int): int { return 2 * n; }\n")),
    ]);
    assert_eq!(sandbox.expect("diff old indented", 0).text(), "");
    let patch = sandbox.expect("diff old more", 1).text();
    assert!(changed_lines(&patch).iter().all(|line| line.starts_with('+')), "{patch}");
}

#[test]
fn patch_and_git_apply_take_changed_added_and_removed_files() {
    let sandbox = Sandbox::new(&[
        ("old/a.b", &counting(1, "")),
        ("old/gone.b", &saying("gone")),
        ("new/a.b", &counting(2, "")),
        ("new/added.b", &library("Added", 1)),
    ]);
    for (folder, apply) in [("one", ["patch", "-p1"]), ("two", ["git", "apply"])] {
        sandbox.expect(&format!("convert old -o {folder}"), 0);
        let patch = sandbox.expect("diff old new", 1).text();
        assert_eq!(sandbox.expect(&format!("diff new --against {folder}"), 1).text(), patch);
        sandbox.write("changes", &patch);
        let changes = fs::File::open(sandbox.path("changes")).unwrap();
        let done = finish(Command::new(apply[0]).arg(apply[1]).stdin(changes).current_dir(sandbox.path(folder)));
        assert_eq!(done.status, Some(0), "{}", done.stderr);
        sandbox.expect(&format!("diff new --against {folder}"), 0);
        sandbox.expect(&format!("convert new -o {folder}"), 0);
    }
}

#[test]
fn against_sees_edits_to_the_runtime_and_a_missing_last_newline() {
    let sandbox = Sandbox::new(&[("a.b", &saying("a"))]);
    sandbox.expect("convert a.b -o out", 0);
    sandbox.write("out/limbo-rt/src/lib.rs", &(sandbox.read("out/limbo-rt/src/lib.rs") + "// Mine."));
    let patch = sandbox.expect("diff a.b --against out", 1).text();
    assert!(patch.ends_with("-// Mine.\n\\ No newline at end of file\n"), "{patch}");
}

#[test]
fn trouble_is_not_a_difference() {
    let sandbox = Sandbox::new(&[("a.b", &saying("a"))]);
    for args in ["diff a.b absent.b", "diff a.b", "diff a.b .", "diff a.b --against absent"] {
        assert_eq!(sandbox.expect(args, 2).text(), "");
    }
}
