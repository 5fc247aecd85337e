//! Every message, under the input that causes it.

use std::fmt::Write;

use super::{in_function, parse_bytes};
use crate::source::Span;

/// A snapshot shows its input already.
macro_rules! assert_snapshot {
    ($report:expr) => {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!($report);
        })
    };
}

fn report(bytes: &[u8]) -> String {
    let parsed = parse_bytes(bytes);
    let text = &parsed.source.text;
    let place = |span: Span| {
        let before = &text[..span.start as usize];
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
        format!("{}:{column} «{}»", before.matches('\n').count() + 1, parsed.source.slice(span))
    };
    let mut out = format!("----- input\n{text}----- output\n");
    for diagnostic in &parsed.diagnostics {
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        writeln!(out, "{} {severity}: {}", place(diagnostic.span), diagnostic.message).unwrap();
        for (span, note) in &diagnostic.related {
            writeln!(out, "    {} {note}", place(*span)).unwrap();
        }
        if let Some(help) = &diagnostic.help {
            writeln!(out, "    help: {help}").unwrap();
        }
    }
    out
}

fn files(texts: &[&str]) -> String {
    texts.iter().map(|text| report(text.as_bytes())).collect::<Vec<_>>().join("\n")
}

fn bodies(bodies: &[&str]) -> String {
    bodies.iter().map(|body| report(in_function(body).as_bytes())).collect::<Vec<_>>().join("\n")
}

#[test]
fn expected_in_statements() {
    assert_snapshot!(bodies(&[
        "x = 1\ny = 2;",
        "x = ;",
        "g(1, 2;",
        "x = a[1;",
        "x: ;",
        "x = p.;",
        "x = array[3] int;",
        "do x++; until(x);",
        "for(i := 0, j := 0; i < j; i++)\n\t;",
        "if(x)",
        "case x { }",
        "break 2;",
    ]));
}

#[test]
fn expected_in_declarations() {
    assert_snapshot!(files(&[
        "implement M\ninclude \"sys.m\";",
        "include <sys.m>;",
        "x: int;\nimplement M;",
        "P: adt { x: int; }\nf() {}",
        "M: module { x: int = 1; };",
        "f(a, b) {}",
        "f() {};",
        "x := 1 +",
    ]));
}

#[test]
fn arms_from_other_languages() {
    assert_snapshot!(bodies(&[
        "switch(x){\ncase 1:\n\ty = 1;\n\tbreak;\ndefault:\n\ty = 2;\n}",
        "case x {\ncase 1:\n\ty = 1;\n}",
        "case x {\n0 => ;\ncase 'a':\n\ty = 1;\n}",
        "case x {\n1:\n\ty = 1;\n}",
        "case x {\n1 => ;\ndefault:\n\tsys->print(\"other\");\n}",
        "case x {\n1 => ;\ndefault:\n\ty = 2;\n}",
        "case x {\n1 => ;\ndefault:\n\twhile(y) y--;\n}",
        "case x {\n1 .. 10 => ;\n}",
        "case x {\n1..10 => ;\n}",
        "case x {\n'a' ... 'z' => ;\n}",
        "case x {\n1, 2 => ;\n}",
        "case x {\n0 => ;\nA, B => ;\n}",
    ]));
}

#[test]
fn statements_from_other_languages() {
    assert_snapshot!(bodies(&[
        "goto done;",
        "if(x)\n\tgoto done;\ndone:\nreturn;",
        "// it's one\nx = 1; // two",
        "g(a /* first\n   argument */, b);",
        "if n > 1 { n = 1; }",
        "while n > 1 { n--; }",
        "for i := 0; i < n; i++ { }",
        "if(n > 1){ n = 1; }; else n = 0;",
        "if(n > 1)\n\tn = 1;\n\tm = 1;\nelse\n\tn = 0;",
        "x = a ? b : c;",
        "g(&x);",
        "x = a[1..2];",
        "len := 3;\nn = 0;\ntype: int;\nn = 1;\nx = p.list;",
    ]));
}

#[test]
fn declarations_from_other_languages() {
    assert_snapshot!(files(&[
        "int count;",
        "int twice(n: int) { return 2 * n; }",
        "f(string s) {}",
        "M: module { print: fn(s: string, ...); };",
    ]));
}

#[test]
fn literals() {
    assert_snapshot!(bodies(&[
        "x = 0xFF;",
        "x = 0b101;",
        "x = 10L;",
        "x = 1e;",
        "x = 8r19;\ny = 37r1;\nz = 2r1.2;",
        r#"s = "\x1b[0m" + "\q" + "\u12";"#,
        r"c = '\e';",
        "s = \"open;\nt = \"closed\";",
        "s = `open;",
        "c = 'ab';",
        "c = '';",
        "c = 'a;",
        "x = $y;",
        "x =\u{a0}1;",
    ]));
}

#[test]
fn unpaired_braces() {
    assert_snapshot!(files(&[
        "f()\n{\n\tif(x){\n\t\tx = 1;\n}\n\ng(n: int)\n{\n}",
        "f()\n{\n\twhile(x){\n\t\tx--;\n}",
        "f()\n{\n\tif(x)\n\t\tx = 1;\n\t}\n\tif(y)\n\t\tg(y);\n\treturn;\n}\n\ng(n: int)\n{\n\tn = ;\n}",
        "f()\n{\n}\n}",
    ]));
}

#[test]
fn several_errors_and_no_cascade() {
    assert_snapshot!(files(&[
        "f()\n{\n\ta = ;\n\tb = 1;\n\tc = (1;\n}\n\nP: adt {\n\tx: ;\n\ty: int;\n\tz int;\n};\n\ng()\n{\n\treturn 1 2;\n}",
        "f()\n{\n\tfor(i := 0; i < n; i++)\n\t\tg(i, , 1);\n\tn = 7;\n\tg(n; 1);\n}",
        "f(a; b: int)\n{\n}",
        "f()\n{\n\tif(a +)\n\t\tb = 1;\n\telse\n\t\tb = 2;\n}",
    ]));
}

#[test]
fn warnings() {
    assert_snapshot!(bodies(&[
        "if(a)\n\tif(b)\n\t\tx = 1;\nelse\n\tx = 2;",
        "if(a)\n\tfor(;;)\n\t\tif(b)\n\t\t\tbreak;\nelse\n\tx = 2;",
        "x = y\nz = 1;",
    ]));
}

#[test]
fn ordinary_layouts_of_else_are_quiet() {
    for text in [
        "f()\n{\n\tif(a)\n\t\tif(b)\n\t\t\tx = 1;\n\t\telse\n\t\t\tx = 2;\n}",
        "f()\n{\n\tif(a)\n\t\tif(b)\n\t\t\tx = 1;\n\t        else\n\t\t\tx = 2;\n}",
        "f()\n{\n\tif(a)\n\tif(b)\n\t\tx = 1;\n\telse\n\t\tx = 2;\n}",
        "f()\n{\n\tif(a){\n\t\tif(b)\n\t\t\tx = 1;\n\t}\n\telse\n\t\tx = 2;\n}",
        "f()\n{\n\tif(a)\n\t\tif(b) x = 1; else x = 2;\n\telse\n\t\tx = 3;\n}",
    ] {
        assert_eq!(parse_bytes(text.as_bytes()).diagnostics, [], "{text}");
    }
}

#[test]
fn encodings() {
    let inputs: [&[u8]; 3] =
        [b"x: int;\r\n# caf\xe9\r\n", b"\xc0\x0c\x80\x30\x00\x00\x01\x02\x00\x03\x04", b"\xff\xfex\x00;"];
    assert_snapshot!(inputs.map(report).join("\n"));
}
