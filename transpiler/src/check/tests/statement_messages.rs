//! Every message about a statement, under the input that causes it.

use super::{bodies, files};

#[test]
fn loops_and_conditions() {
    assert_snapshot!(bodies(
        "l: list of int;",
        &[
            "if(l) ; while(1.0) ; do ; while((1, 2));",
            "break; continue;",
            "Scan: for(;;) break Sacn;",
            "for(;;) Word: case 1 { * => continue Word; }",
            "Scan: for(;;) Scan: for(;;) ;",
            "for(i := 0;;) ; for(i := 1;;) ;",
            "do { more := 1; } while(more);",
        ]
    ));
}

#[test]
fn returns() {
    assert_snapshot!(files(&[
        "f(): int { return; } g() { return 1; } h(): int { return \"one\"; }",
        "f(n: int): int { if(n) return f(0); }",
        "f(n: int): int { while(1) if(n) break; else return f(0); }",
        "f(n: int): int { case n { 0 => return f(1); } }",
        "A: adt { pick { B => C => } }; f(a: ref A): int { pick x := a { B => return f(x); } }",
        "f(): int { { return f(); } exception { * => ; } }",
    ]));
}

#[test]
fn case() {
    assert_snapshot!(bodies(
        "n: int; s: string;",
        &[
            "case byte n { byte 1 => ; }",
            "case n { \"a\" => ; big 1 => ; }",
            "case s { nil => ; }",
            "case n { 0 to n => ; }",
            "case n { 9 to 1 => ; }",
            "case n { 5 => ; 1 to 9 => ; 'A' or 65 => ; }",
            "case s { \"a\" to \"m\" => ; \"lemon\" => ; }",
            "case n { * => ; 1 or * => ; }",
        ]
    ));
}

#[test]
fn alt_and_pick() {
    assert_snapshot!(bodies(
        "c: chan of int; A: adt { pick { Leaf => n: int; Node => } }; a: ref A;",
        &[
            "alt { 1 == 1 => ; 1 to 2 => ; }",
            "alt { * => ; <-c or * => ; }",
            "alt { v := <-c => ; <-c => v++; }",
            "pick x := c { * => x.n; }",
            "pick x := a { Laef => x.n; }",
            "pick x := a { Leaf => ; Leaf => ; * => ; * => ; }",
            "pick x := a { Leaf or Node => ; }",
            "pick x := a { A.Leaf => ; }",
        ]
    ));
}

#[test]
fn handlers() {
    assert_snapshot!(bodies(
        "Bad: exception(int, string); s: string;",
        &[
            "raise; raise 1;",
            "raise Bad; raise Bad(s, s);",
            "{} exception { s => ; 1 => ; \"a\" to \"b\" => ; }",
            "{} exception { \"a\" or Bad => ; \"a\" => ; Bad => ; * => ; * => ; }",
            "{} exception e { \"a\" or Bad => s = e; * => s = e; }",
        ]
    ));
}
