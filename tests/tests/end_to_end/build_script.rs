//! `limbo2rs::Build`, through a copy of `examples/calc`.

use std::fs;

use limbo2rs_tests::checkout;

use crate::sandbox::{Sandbox, program, saying};

/// One test, since each step builds on the one before.
#[test]
fn a_crate_converts_its_limbo_as_it_builds() {
    let sandbox = Sandbox::new(&[]);
    for path in ["Cargo.toml", "build.rs", "src/main.rs", "src/calc.b", "src/calc.m"] {
        let text = fs::read_to_string(checkout().join("examples/calc").join(path)).unwrap();
        sandbox.write(path, &text.replace("../..", checkout().to_str().unwrap()));
    }
    fs::copy(checkout().join("Cargo.lock"), sandbox.path("Cargo.lock")).unwrap();
    let run = |status| sandbox.cargo("", &["run", "--", "2 3 + 7 *", "1 0 /"], status);
    assert_eq!(run(0).text(), "2 3 + 7 * = 35\n1 0 /: zero divide\n");
    let dependencies = sandbox.cargo("", &["tree"], 0).text();
    assert!(["clap", "indicatif", "similar", "mimalloc"].iter().all(|name| !dependencies.contains(name)));

    // A change to an included file is seen, and an error in it has its place.
    sandbox.edit("src/calc.m", "): int;", "): absent;");
    assert!(run(101).stderr.contains("--> src/calc.m:4:"));
    sandbox.edit("src/calc.m", "): absent;", "): int;");

    sandbox.edit(
        "src/calc.b",
        "stack: list of int;",
        "stack: list of int; other := load Calc \"absent.dis\"; other = nil;",
    );
    let warnings = run(0).stderr;
    assert!(
        warnings.lines().any(|line| line.starts_with("warning: calc@") && line.contains("src/calc.b:7:")),
        "{warnings}"
    );

    sandbox.write("src/hello.b", &saying("hello"));
    sandbox.edit("build.rs", ".generate", ".files([\"src/hello.b\"]).include(\"inc\").generate");
    fs::create_dir(sandbox.path("inc")).unwrap();
    fs::rename(sandbox.path("src/calc.m"), sandbox.path("inc/calc.m")).unwrap();
    let include = "include!(concat!(env!(\"OUT_DIR\"), \"/limbo.rs\"));";
    let main = "fn main() -> std::process::ExitCode { hello::main() }";
    let nested = format!("/// Nested.\npub mod outer {{ /// Namesake.\npub mod calc {{ {include} }} }}");
    sandbox.write("src/main.rs", &format!("//! Strict.\n#![deny(missing_docs)]\n{include} {nested} {main}"));
    assert_eq!(run(0).text(), "hello\n");

    sandbox.write(
        "src/hello.b",
        &program("include \"math.m\";", r#"math := load Math Math->PATH; sys->print("%g\n", math->sqrt(6.25));"#),
    );
    let errors = run(101).stderr;
    assert!(errors.contains(r#"this Limbo needs more of limbo-rt: add `features = ["math"]`"#), "{errors}");
    sandbox.edit("Cargo.toml", "limbo-rt\" }", "limbo-rt\", features = [\"math\"] }");
    assert_eq!(run(0).text(), "2.5\n");
}
