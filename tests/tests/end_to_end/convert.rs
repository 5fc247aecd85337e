//! Crates that people keep.

use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::process::Command;

use limbo2rs_tests::{checkout, finish};

use crate::sandbox::{Sandbox, library, program, saying};

fn converted() -> Sandbox {
    let sandbox = Sandbox::new(&[("tools/one.b", &saying("one")), ("tools/two.b", &saying("two"))]);
    sandbox.expect("convert tools -o out", 0);
    sandbox
}

#[test]
fn the_crate_builds_anywhere_whatever_the_files_are_called() {
    let names = ["build", "main", "lib", "a-b", "a_b", "9p", "größe \"x\"", "fn", "std", "sub/a-b"];
    let sandbox = Sandbox::new(&[("Cargo.toml", "[workspace]"), ("test/number.b", &library("Number", 1))]);
    for (number, name) in names.iter().enumerate() {
        sandbox.write(&format!("test/{name}.b"), &saying(&number.to_string()));
    }
    sandbox.expect("convert test -o out", 0);
    fs::rename(sandbox.path("out"), sandbox.path("moved")).unwrap();
    let messages = sandbox.cargo("moved", &["build", "--message-format=json"], 0).text();
    let messages = messages.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let run = |message: serde_json::Value| Some(finish(&mut Command::new(message["executable"].as_str()?)).text());
    let mut outputs: Vec<_> = messages.filter_map(run).collect();
    outputs.sort();
    assert_eq!(outputs.concat(), "0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n");
}

#[test]
fn rust_calls_a_module_as_the_guide_shows() {
    let guide = fs::read_to_string(checkout().join("docs/convert.md")).unwrap();
    let block = |language: &str| guide.split("```").find_map(|block| block.strip_prefix(language)).unwrap();
    let manifest = "[package]\nname = \"caller\"\nedition = \"2021\"\n\
        [dependencies]\ngauges.path = \"gauges\"\n[workspace]\nexclude = [\"gauges\"]\n";
    let sandbox =
        Sandbox::new(&[("meter.b", block("limbo\n")), ("Cargo.toml", manifest), ("src/main.rs", block("rust\n"))]);
    sandbox.expect("convert meter.b -o gauges --name gauges", 0);
    assert_eq!(sandbox.cargo("", &["run"], 0).text(), block("text\n"));
}

#[test]
fn the_crate_is_the_same_wherever_it_is_made() {
    let (one, other) = (converted(), converted());
    let mut convert = other.tool("convert -o elsewhere");
    assert_eq!(finish(convert.arg(other.path("tools"))).status, Some(0));
    let done = finish(Command::new("diff").arg("-r").arg(one.path("out")).arg(other.path("elsewhere")));
    assert_eq!((done.text().as_str(), done.status), ("", Some(0)));
    assert_eq!(finish(Command::new("grep").arg("-rF").arg(checkout()).arg(one.path("out"))).text(), "");
}

#[test]
fn the_crate_is_the_same_however_the_file_was_saved() {
    let clean = program("\n# Größe.\nWORD: con \"naïve\";", r#"sys->print("%s\n", WORD);"#);
    let sandbox = Sandbox::new(&[("clean/a.b", &clean), ("saved/a.b", "")]);
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect();
    for (form, bytes) in [
        ("byte-order mark", format!("\u{feff}{clean}").into_bytes()),
        ("CRLF", clean.replace('\n', "\r\n").into_bytes()),
        ("CR", clean.replace('\n', "\r").into_bytes()),
        ("no final newline", clean.trim_end().into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        ("Latin-1", clean.chars().map(|c| u8::try_from(c).unwrap()).collect()),
    ] {
        fs::write(sandbox.path("saved/a.b"), bytes).unwrap();
        let warnings = sandbox.expect("diff clean saved", 0).stderr;
        assert_eq!(warnings.contains("Latin-1"), form == "Latin-1", "{form}: {warnings}");
    }
}

#[test]
fn text_from_the_source_stays_text() {
    let comments = [
        "!*/ compile_error!(\"comment\"); /*",
        "/ <b> [link] \u{202e}",
        "@0",
        " Example:\n#\n#     compile_error!(\"indented\")",
        " Example:\n# ```\n# compile_error!(\"fenced\")\n# ```",
    ];
    let functions = comments.iter().enumerate().map(|(n, text)| format!("\n#{text}\nf{n}() {{}} #{n}"));
    let body = r##"f0(); f1(); f2(); f3(); f4(); sys->print("%s", "\"# {} \\u{0}\n__note!(0);\n//@0\n\u202e");"##;
    let name = "a\"]\n[dependencies.b";
    let sandbox = Sandbox::new(&[(name, &program(&(functions.collect::<String>() + "\n"), body))]);
    assert_eq!(finish(sandbox.tool("convert -o out").arg(name)).status, Some(0));
    assert_eq!(sandbox.cargo("out", &["run"], 0).text(), "\"# {} \\u{0}\n__note!(0);\n//@0\n\u{202e}");
    assert!(sandbox.cargo("out", &["test", "--doc"], 0).text().contains("running 0 tests"));
}

#[test]
fn converting_again_touches_only_what_changed() {
    let sandbox = converted();
    let inode = |path| fs::metadata(sandbox.path(path)).unwrap().ino();
    let before = inode("out/src/two.rs");
    sandbox.write("out/src/bin/mine.rs", "fn main() {}");
    sandbox.write("tools/one.b", &saying("uno"));
    sandbox.expect("convert tools -o out", 0);
    assert!(sandbox.read("out/src/one.rs").contains("uno"));
    assert_eq!(inode("out/src/two.rs"), before);

    fs::remove_file(sandbox.path("tools/two.b")).unwrap();
    sandbox.expect("convert tools -o out", 0);
    let exists = ["two.rs", "bin/two.rs", "bin/mine.rs"].map(|path| sandbox.path("out/src").join(path).exists());
    assert_eq!(exists, [false, false, true]);
}

#[test]
fn edited_and_foreign_files_stop_it_unless_forced() {
    let sandbox = converted();
    sandbox.edit("out/src/one.rs", "pub fn main", "// Mine.\npub fn main");
    sandbox.write("out/src/three.rs", "// Mine too.");
    sandbox.write("tools/three.b", &saying("three"));
    sandbox.write("tools/two.b", &saying("due"));
    let errors = sandbox.expect("convert tools -o out", 1).stderr;
    assert!(errors.contains("out/src/one.rs") && errors.contains("out/src/three.rs") && !errors.contains("two.rs"));
    assert!(sandbox.read("out/src/one.rs").contains("Mine") && !sandbox.read("out/src/two.rs").contains("due"));
    sandbox.expect("convert tools -o out --force", 0);
    sandbox.expect("diff tools --against out", 0);
}

#[test]
fn formatting_is_not_an_edit() {
    let sandbox = Sandbox::new(&[("one.b", &saying("one"))]);
    symlink(checkout().join("tests/cases"), sandbox.path("cases")).unwrap();
    let sources = "one.b cases/statements cases/types cases/processes cases/exceptions";
    sandbox.expect(&format!("convert {sources} -o out"), 0);
    sandbox.write("out/rustfmt.toml", "max_width = 70\nhard_tabs = true\n");
    sandbox.cargo("out", &["fmt", "--all"], 0);
    let formatted = sandbox.read("out/src/one.rs");
    assert!(formatted.contains('\t'));
    sandbox.expect(&format!("diff {sources} --against out"), 0);
    sandbox.expect(&format!("convert {sources} -o out"), 0);
    assert_eq!(sandbox.read("out/src/one.rs"), formatted);

    sandbox.write("one.b", &saying("uno"));
    let stat = sandbox.expect(&format!("diff {sources} --against out --stat"), 1).text();
    assert_eq!(stat, " src/one.rs | 2 +-\n 1 file changed, 1 insertion(+), 1 deletion(-)\n");
    sandbox.expect(&format!("convert {sources} -o out"), 0);
    assert!(sandbox.read("out/src/one.rs").contains("uno"));
}

#[test]
fn a_conversion_that_was_cut_short_can_be_run_again() {
    let sandbox = converted();
    // A limit on the size of files ends the run at the one long file, after the first has been replaced.
    sandbox.write("tools/one.b", &saying("uno"));
    sandbox.write("tools/two.b", &saying(&"long".repeat(50_000)));
    let tool = sandbox.tool("");
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -c 0; ulimit -f 100; exec \"$0\" convert tools -o out"]).arg(tool.get_program());
    assert_ne!(finish(limited.current_dir(sandbox.path(""))).status, Some(0));
    assert!(sandbox.read("out/src/one.rs").contains("uno") && sandbox.read("out/src/two.rs").contains("two"));

    sandbox.write("tools/one.b", &saying("eins"));
    sandbox.expect("convert tools -o out", 0);
    sandbox.expect("diff tools --against out", 0);
    assert!(!sandbox.path("out/.limbo2rs.partial").exists());
}

#[test]
fn nothing_outside_the_folder_is_written() {
    let sandbox = Sandbox::new(&[("one.b", &saying("one")), ("outside/kept", "kept"), ("out/note", "")]);
    symlink("../outside", sandbox.path("out/src")).unwrap();
    assert!(sandbox.expect("convert one.b -o out --force", 1).stderr.contains("out/src is a link"));
    fs::remove_file(sandbox.path("out/src")).unwrap();

    symlink("../outside/kept", sandbox.path("out/Cargo.toml")).unwrap();
    sandbox.expect("convert one.b -o out", 1);
    sandbox.write("out/.limbo2rs", "format 1\n0 ../outside/kept\n");
    assert!(sandbox.expect("convert one.b -o out", 1).stderr.contains("line 2 is damaged"));
    sandbox.expect("convert one.b -o out --force", 0);
    assert_eq!(
        (sandbox.read("outside/kept").as_str(), fs::read_dir(sandbox.path("outside")).unwrap().count()),
        ("kept", 1)
    );
}

#[test]
fn a_record_of_a_later_format_is_refused() {
    let sandbox = converted();
    sandbox.edit("out/.limbo2rs", "format 1", "format 2");
    assert!(sandbox.expect("convert tools -o out", 1).stderr.contains("it has format 2"));
}

#[test]
fn a_shared_runtime_replaces_the_copy() {
    let sandbox = converted();
    sandbox.write("r\"t/Cargo.toml", "");
    sandbox.expect("convert tools -o out --runtime r\"t --name my-tools", 0);
    assert!(sandbox.read("out/Cargo.toml").contains(r#"limbo-rt = { path = "../r\"t" }"#));
    assert!(sandbox.read("out/src/bin/one.rs").contains("my_tools::one::main()"));
    assert!(!sandbox.path("out/limbo-rt").exists());
    sandbox.expect("diff tools --against out --runtime r\"t", 0);
}
