//! The shape of the AST and the values of literals.

use super::{in_function, parse_bytes};
use crate::syntax::ast::{DeclKind, Expr, ExprKind, Notation, StmtKind};

fn expr(text: &str) -> Expr {
    let mut parsed = parse_bytes(format!("C: con {text};").as_bytes());
    assert_eq!(parsed.diagnostics, [], "{text}");
    match parsed.ast.decls.remove(0).kind {
        DeclKind::Constant { value, .. } => value,
        other => panic!("{other:?}"),
    }
}

fn shape(expr: &Expr) -> String {
    let list = |exprs: &[Expr]| exprs.iter().map(shape).collect::<Vec<_>>().join(" ");
    match &expr.kind {
        ExprKind::Name(name) => name.clone(),
        ExprKind::Unary(op, operand) => format!("({op:?} {})", shape(operand)),
        ExprKind::Step { op, prefix, place } => format!("({op:?} prefix={prefix} {})", shape(place)),
        ExprKind::Binary(op, left, right) => format!("({op:?} {} {})", shape(left), shape(right)),
        ExprKind::Assign(op, left, right) => format!("(Assign {op:?} {} {})", shape(left), shape(right)),
        ExprKind::Send(channel, value) => format!("(Send {} {})", shape(channel), shape(value)),
        ExprKind::Load(module, path) => format!("(Load {} {})", module.text, shape(path)),
        ExprKind::Cast(_, operand) => format!("(Cast {})", shape(operand)),
        ExprKind::Call(function, arguments) => format!("(Call {} {})", shape(function), list(arguments)),
        ExprKind::Dot(operand, name) => format!("(Dot {} {})", shape(operand), name.text),
        ExprKind::Arrow(module, member) => format!("(Arrow {} {})", shape(module), shape(member)),
        ExprKind::Index(operand, indices) => format!("(Index {} {})", shape(operand), list(indices)),
        ExprKind::Type(_) => "Type".into(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn operators_group_as_in_limbo() {
    for (text, expected) in [
        ("a - b - c * d", "(Subtract (Subtract a b) (Multiply c d))"),
        ("-a ** b ** c", "(Power (Negate a) (Power b c))"),
        ("a | b :: c :: d && e", "(And (Cons (BitOr a b) (Cons c d)) e)"),
        ("a & b == c << d", "(BitAnd a (Equal b (ShiftLeft c d)))"),
        ("a = b **= c", "(Assign None a (Assign Some(Power) b c))"),
        ("a >>= b >= c", "(Assign Some(ShiftRight) a (GreaterEqual b c))"),
        ("m->a.b(c)", "(Call (Arrow m (Dot a b)) c)"),
        ("a.m->b[c].d", "(Dot (Index (Arrow (Dot a m) b) c) d)"),
        ("a->b->c++", "(Increment prefix=false (Arrow (Arrow a b) c))"),
        ("hd l <-= a + b", "(Send (Head l) (Add a b))"),
        ("a + c <- = b", "(Add a (Send c b))"),
        ("c <- a + b", "(Add (Send c a) b)"),
        ("a = <-c", "(Assign None a (Receive c))"),
        ("m = load M a + b", "(Assign None m (Load M (Add a b)))"),
        ("int a + Alias b", "(Add (Cast a) (Cast b))"),
        ("Alias (a) - b", "(Subtract (Call Alias a) b)"),
        ("Alias -b", "(Subtract Alias b)"),
        ("len array of byte s[i]", "(Len (Cast (Index s i)))"),
        ("T[string, ref U, list of int]", "(Index T Type (Ref U) Type)"),
        ("x² + € + _", "(Add (Add x² €) _)"),
    ] {
        assert_eq!(shape(&expr(text)), expected, "{text}");
    }
}

#[test]
fn integers() {
    for (text, value, notation) in [
        ("010", 10, Notation::Decimal),
        ("18446744073709551617", 1, Notation::Decimal),
        ("16r00fF", 255, Notation::Radix { radix: 16, digits: 4 }),
        ("36Rr", 27, Notation::Radix { radix: 36, digits: 1 }),
        ("16rFFFFFFFFFFFFFFFF", -1, Notation::Radix { radix: 16, digits: 16 }),
        ("'''", 39, Notation::Character),
        ("'#'", 35, Notation::Character),
        (r"'\\'", 92, Notation::Character),
        (r"'\ud800'", 0xD800, Notation::Character),
        ("'😀'", 0x1F600, Notation::Character),
    ] {
        assert!(matches!(expr(text).kind, ExprKind::Integer(v, n) if (v, n) == (value, notation)), "{text}");
    }
}

#[test]
fn reals() {
    for (text, value) in [("1.", 1.0), (".5", 0.5), ("1e3", 1e3), ("2.5E-1", 0.25), ("2r1.01", 1.25), ("16r.e", 0.875)]
    {
        assert!(matches!(expr(text).kind, ExprKind::Real(v) if v == value), "{text}");
    }
}

#[test]
fn strings() {
    for (text, value) in [
        (r#""\a\b\f\n\r\t\v\01\\\'\"""#, "\x07\x08\x0c\n\r\t\x0b\x001\\'\""),
        (r##""# \u00e9e é""##, "# ée é"),
        ("\"a\0b\"", "a\0b"),
        ("`a\\n\n\"b\"`", "a\\n\n\"b\""),
    ] {
        assert!(matches!(expr(text).kind, ExprKind::String(v) if v == value), "{text}");
    }
}

#[test]
fn arms_own_the_statements_up_to_the_next_head() {
    let parsed = parse_bytes(in_function("L: case x { 1 or 2 to 3 => a; b: int; 4 => * => *c; }").as_bytes());
    let DeclKind::Function(function) = &parsed.ast.decls[0].kind else { panic!() };
    let StmtKind::Case { label: Some(label), arms, .. } = &function.body.stmts[0].kind else { panic!() };
    let arms = arms.iter().map(|arm| (parsed.source.slice(arm.head), arm.qualifiers.len(), arm.body.len()));
    assert_eq!(label.text, "L");
    assert_eq!(arms.collect::<Vec<_>>(), [("1 or 2 to 3 =>", 2, 2), ("4 =>", 1, 0), ("* =>", 1, 1)]);
}

#[test]
fn a_method_keeps_its_type_parameters_apart_from_its_owners() {
    let parsed = parse_bytes(b"Q[T].map[U](q: self ref Q[T], nil, n: int, *): U raises (A, nil, B) {}");
    let DeclKind::Function(function) = &parsed.ast.decls[0].kind else { panic!() };
    let ([(owner, owner_params)], signature) = (&function.owners[..], &function.signature) else { panic!() };
    let names = [owner, &owner_params[0], &function.name, &signature.type_params[0]];
    assert_eq!(names.map(|name| name.text.as_str()), ["Q", "T", "map", "U"]);
    assert_eq!(
        signature.params.iter().map(|p| (p.is_self, p.names.len())).collect::<Vec<_>>(),
        [(true, 1), (false, 2)]
    );
    assert_eq!(signature.raises.iter().map(|name| name.text.as_str()).collect::<Vec<_>>(), ["A", "B"]);
    assert!(signature.variadic);
}

#[test]
fn comments_are_kept_wherever_they_stand() {
    let parsed = parse_bytes(b"#line 7 \"a.y\"\nx := 1 + # two\n\t\"#no\"; # three\n# four");
    let comments: Vec<_> = parsed.comments.iter().map(|&span| parsed.source.slice(span)).collect();
    assert_eq!(comments, ["#line 7 \"a.y\"", "# two", "# three", "# four"]);
    assert_eq!(parsed.source.slice(parsed.ast.decls[0].span), "x := 1 + # two\n\t\"#no\";");
}
