//! Every message about an expression, under the input that causes it.

use super::bodies;

#[test]
fn operators() {
    assert_snapshot!(bodies(
        "n: int; b: big; r: real; s: string; l: list of int; a: array of int; c: chan of int; g() {}",
        &[
            "n + b; s + 'c'; s > nil;",
            "r % r; s - s; (1, 2) == (1, 2); l && n;",
            "b << b; r ** r; n || s;",
            "-s; !b; ~r; *l; <-l; hd a; tl s; len n; ref n; tagof n;",
            "n = int l; s = string a;",
            "n[0]; a[b]; a[1, 2]; l[1:]; s[r:];",
            "n = g();",
            "s :: l; n :: a; list of {1, \"two\"};",
            "array[] of {1.5, 2}; array[] of {nil}; array[r] of int;",
            "array[2] of {1, 2, 3, 4}; array[] of {n => 1}; array[] of {\"a\" => 1};",
            "array[] of {0 to 2 => 1, 2 => 5}; array[3] of {* => 1, * => 2};",
            "n <-= 1; c <-= s; chan[r] of int;",
            "x := gone + 1; y := x :: l; n = hd y * gone; s = n;",
        ]
    ));
}

#[test]
fn assignments() {
    assert_snapshot!(bodies(
        "N: con 1; S: con \"s\"; n: int; s: string; l: list of int; a: array of int; P: adt { x, y: int; }; p: P; g() {}",
        &[
            "N = 2; S[0] = 'x'; n + 1 = 2; g = g;",
            "s[1:] = s; a[1:2] = a; hd l = 1; tl l = l;",
            "n = nil; n = 1.0; p = ref p; q := ref p; p = q; q = p;",
            "(n, s) = p; (n, n, n) = p; (n, s) = n; (n, s) = (s, n);",
            "s++; s += nil; n -= big 1;",
            "p.x := 1;",
            "x := nil; (y, z) := (1, nil);",
            "x := 1; { x := 2; } x := 3;",
        ]
    ));
}

#[test]
fn members() {
    assert_snapshot!(bodies(
        "P: adt { width: int; grow: fn(p: self ref P); }; P.grow(nil: self ref P) {} p: P;\n\
         S: adt { pick { Circle => r: int; } }; s: ref S;\n\
         M: module { count: int; next: fn(); Buf: adt { size: fn(b: self ref Buf); }; }; m: M; E: exception;",
        &[
            "p.widht; (1, 2).t2; m.count; 1 .x;",
            "P.width; x := P; x = E;",
            "p.grow(); P.grow(ref p);",
            "s.r; s.Circle; ref S; S(); x := *s; *s = *s;",
            "p->width; m->nxet(); m->1;",
            "M->next(); M->count; next: import M; next();",
            "b := ref M->Buf; b.size();",
            "m->p.width; m->p.grow();",
            "load P \"p.dis\"; load M 1;",
        ]
    ));
}

#[test]
fn calls() {
    assert_snapshot!(bodies(
        "P: adt { x, y: int; }; Name: type string; g(nil: int, nil: string) {} h: ref fn(n: int);",
        &[
            "g(1); h(1, 2);",
            "g(\"one\", 2);",
            "n := 1; n();",
            "P(1); P(1, \"two\"); Name(1, 2);",
            "h = g;",
            "spawn g; spawn P(1, 2);",
        ]
    ));
}

#[test]
fn what_rust_generics_cannot_express() {
    assert_snapshot!(super::files(&[
        "f[T](x: T) { g(x :: nil); } g[U](y: U) { f(y); h(y :: nil); } h[V](z: V) { h(z); }",
        "Nest: adt[T] { same: ref Nest[T]; deeper: ref Nest[list of T]; };",
        "same[T](x: T): T { return x; } f() { l := same :: nil; }",
        "A: adt { f: ref fn[T](x: T): T; g: ref fn(s: string, *); };",
        "f[M](m: M) for { M => same: fn[T](x: T): T; } {}",
        "f[T](x: T) { E: exception(list of T, int); }",
        "Box: adt[T] { v: T; }; f[T](x: T) { Empty: con Box[T](nil); }",
    ]));
}

#[test]
fn polymorphism() {
    assert_snapshot!(bodies(
        "same[T](x, nil: T): T { return x; }\n\
         label[T](x: T): string for { T => name: fn(x: self T): string; } { return x.name(); }\n\
         Box: adt[T] { x: T; get: fn(b: self ref Box): T; }; Box[T].get(b: self ref Box): T { return b.x; }\n\
         P: adt { name: fn(p: self ref P): int; }; P.name(nil: self ref P): int { return 0; }",
        &[
            "same(1, 1);",
            "same(\"a\", ref P);",
            "label(\"text\");",
            "label(ref P);",
            "ref Box(\"a\"); ref Box[1];",
            "b := ref Box[string](\"a\"); get := b.get;",
            "spawn same(\"a\", \"b\");",
            "} g[T](x: T) { x.name();",
        ]
    ));
}

#[test]
fn formats() {
    assert_snapshot!(bodies(
        "Sys: module { print: fn(s: string, *): int; }; sys: Sys; print: import sys; s: string;",
        &[
            "print(); print(s); print(1);",
            "print(\"%d %s\", 1); print(\"%d\", 1, 2);",
            "print(\"%d\", big 1); print(\"%g\", 1); print(\"%s\", nil); print(\"%H\", 1);",
            "print(\"%*d\", s, 1);",
            "print(\"%z\"); print(\"%--d\", 1); print(\"%1.2.3g\", 1.0); print(\"100%\");",
        ]
    ));
}
