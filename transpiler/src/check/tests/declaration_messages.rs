//! Every message about a declaration, under the input that causes it.

use super::files;

#[test]
fn includes() {
    assert_snapshot!(files(&[
        "include \"gone.m\"; x: Gone;",
        "include \"a.m\";\n--- a.m\ninclude \"b.m\";\n--- b.m\ninclude \"a.m\";",
        "include \"a.m\"; include \"a.m\";\n--- a.m\nA, B: con iota;",
        "implement T; T: module {}; include \"a.b\";\n--- a.b\nimplement A;",
        "include \"a.m\"; x: Gone;\n--- a.m\nA: module { x int; };",
        "include \"a.b\";\n--- a.b\nwhile(1) ;",
        "f() { include \"a.b\"; }\n--- a.b\ng() {}",
        "f() { include \"a.b\"; }\n--- a.b\nif(1) { include \"a.b\"; }",
        "f() { first = 1; }\ninclude \"a.b\";\nthird: Third;\n--- a.b\nsecond: con Second;",
    ]));
}

#[test]
fn modules() {
    assert_snapshot!(files(&[
        "# no implement\nx: int;",
        "implement Tset; Test: module {};",
        "implement Gone;",
        "implement T; T: adt {};",
        "implement T, T; T: module {};",
        "implement T; T: module { f: fn(); A: adt { g: fn(); }; };",
        "implement T; T: module { f: fn(n: int): int; }; f(n: int): real { return 1.0; }",
        "implement T; T: module { f: fn() raises E; E, F: exception; }; f() raises F {}",
        "implement T; N: con 1; T: module { N: con 1; };",
        "implement T, U; T: module { N: con 1; x: int; }; U: module { N: con 2; x: big; };",
        "M: module { count: int; }; m: M; cuont: import m;",
        "x: int; y: import x;",
        "M: module { m: M; }; m: M; y: import m->m;",
        "a: import b; b: import a;",
        "M: module { Point: adt {}; }; p: Point;",
        "M: module { n: int; A: adt {}; }; x: M->n; y: M->A->Z;",
    ]));
}

#[test]
fn types() {
    assert_snapshot!(files(&[
        "x: int; x: string;",
        "Point: adt {}; p: Piont; q: Piont;",
        "A: type list of B; B: type ref (A, int);",
        "A: adt { b: B; }; B: adt { a: (int, A); };",
        "A: adt { x: int; x: con 1; };",
        "A: adt { x: int; pick { B => x: int; } y: int; pick { C => } };",
        "A: adt { pick { Leaf => } }; a: A; b: list of A.Leaf; c: ref A.Laef;",
        "x: ref int; y: array of fn();",
        "a: fixed(0.0); b: fixed(1); c: fixed(0.5, 1e12);",
        "A: adt[T] {}; a: ref A; b: A[int]; c: A[string, string]; B: adt {}; d: B[string];",
        "Bad: type ref int; x: Bad;",
        "Unused: type ref Gone;",
    ]));
}

#[test]
fn functions() {
    assert_snapshot!(files(&[
        "f() {} f() {}",
        "f: int; f() {}",
        "f(a, a: int) {}",
        "f(s: string, *) {}",
        "M: module { f: fn(n: int, *); g: fn[T](s: string, *); };",
        "N: con 1; f() raises N {}",
        "f: fn(); g() { f(); }",
        "x: int; x.f() {}",
        "A: adt { size: fn(); }; A.szie() {}",
        "A: adt { f: fn(); }; A.f() {} A.f() {}",
        "A: adt { f: fn(); }; g() { a: A; }",
        "B: adt {}; A: adt { f: fn(n: int, a: self A); g: fn(b: self B); };",
        "A: adt[T] { f: fn(); }; A.f() {} B: adt { f: fn(); }; B[T].f() {}",
        "f[T](x: T) for { U => g: fn(); } {} h[T](x: T) for { T => n: int; } {}",
        "A: adt {}; f[T](x: T) for { A => g: fn(); } {}",
        "f: fn[T](x: T); f[T](x: T) for { T => g: fn(); } {}",
    ]));
}

#[test]
fn constants_and_globals() {
    assert_snapshot!(files(&[
        "A: con B + 1; B: con A;",
        "A: con A;",
        "x := 1; A: con x;",
        "A: con y; y := 1;",
        "A: con nil; B: con 1 :: nil;",
        "A: con 1 / 0; B: con A % 0; C: con 0 ** -1;",
        "A: con 1 << 32;",
        "l := list of {1}; c := array[] of {chan of int};",
        "x := 1; x = 2;",
        "x: int = \"one\";",
        "A: con 1; A = 2;",
        "x := nil;",
        "(a, b) := (1, 2, 3);",
        "x := 1 + (y := 2);",
    ]));
}
