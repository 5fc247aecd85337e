//! What the typed tree says about modules that are right. Each is also verified.

use super::{Sources, accept};
use crate::check::typed::*;
use crate::check::{Options, check_interface};

/// Uses most of the language.
pub const TOUR: &str = r#"implement Tour, Small;
Tour: module { total: int; run: fn(nil: list of string); Point: adt { x, y: int; add: fn(p: self Point, q: Point): Point; }; };
Small: module { total: int; run: fn(args: list of string); };
Lib: module {
	PATH: con "lib.dis"; count: int; print: fn(s: string, *): int; Stop: exception(int, string);
	Buf: adt { size: int; read: fn(b: self ref Buf): array of byte; };
};
lib: Lib; print, Buf: import lib;
Shape: adt { id: int; name: fn(s: self ref Shape): string; pick { Circle or Disc => r: real; Dot => } };
Stack: adt[T] for { T => name: fn(x: self T): string; } { items: list of T; push: fn(s: self ref Stack, x: T): string; };
Cents: type fixed(0.01); Test: type fn(n: int): int;
ORIGIN: con Point(0, 0); A, B: con 1 << iota; PAIR: con (1, nil);
table := array[4] of {0 or 2 => (1, "a"), * => PAIR};
(low, high) := (A, big B);
Point.add(p: self Point, q: Point): Point { return (p.x + q.x, p.y + q.y); }
Shape.name(s: self ref Shape): string { pick v := s { Circle or Disc => return string v.r; Dot => return nil; } }
Stack[T].push(s: self ref Stack, x: T): string { s.items = x :: s.items; return label(x); }
label[U](x: U): string for { U => name: fn(x: self U): string; } { return x.name(); }
twice(n: int): int { for(;;) if(n++ > 0) return n ** 2; }
worker(c: chan of (int, ref Buf)) { c <-= (1, nil); }
run(args: list of string)
{
	lib = load Lib Lib->PATH;
	test: ref Test = twice;
	points := ORIGIN.add((1, 2)) :: (3, 4) :: nil;
	stack := ref Stack[ref Shape];
	stack.push(ref Shape.Circle(tagof Shape.Dot, 1.5));
	c := chan[1] of (int, ref Buf);
	spawn worker(c);
Next:	while(args != nil) {
		alt { (n, buf) := <-c => total += len buf.read()[n:]; * => break Next; }
		case hd args { "a" to "f" or "x" => continue; * => args = tl args; }
		{ raise Lib->Stop(lib->count, "no"); } exception e { Lib->Stop => (total, nil) = e; "fail:*" => raise; }
		do (low, points) = (test(low), nil); while(low < 9 && !int Cents(0.5));
	}
	print("%-*d %bd %s %r%%\n", 3, low, high, table[0].t1);
}
"#;

fn constant(expr: &str) -> Value {
    let module = accept(&format!("P: adt {{ x, y: int; }}; S: adt {{ pick {{ A => B => }} }}; C: con {expr};"));
    module.constants[0].value.value.clone().unwrap()
}

fn stmts(module: &Module) -> &[Stmt] {
    &module.functions.last().unwrap().body.stmts
}

fn last_expr(module: &Module) -> &Expr {
    match &stmts(module).last().unwrap().kind {
        StmtKind::Expr(Expr { kind: ExprKind::Assign(_, value), .. }) => value,
        StmtKind::Expr(expr) => expr,
        other => panic!("{other:?}"),
    }
}

fn last_call(module: &Module) -> &Call {
    let ExprKind::Call(call) = &last_expr(module).kind else { panic!() };
    call
}

#[test]
fn the_tour_has_two_interfaces_and_one_global_for_their_data() {
    let module = accept(TOUR);
    let globals: Vec<_> = module.globals.iter().map(|g| (g.name.text.as_str(), g.exported, g.init.is_some())).collect();
    let expected = [("total", true, false), ("lib", false, false), ("table", false, true), ("low", false, true)];
    assert_eq!(globals[..4], expected);
    assert_eq!(module.implements.len(), 2);
    assert_eq!(module.loads[0].path.as_deref(), Some("lib.dis"));
}

#[test]
fn integer_constants_wrap_at_each_step() {
    let cases = [
        ("2147483647 + 1", -2147483648),
        ("(2147483647 + 1) / 2", -1073741824),
        ("big 2147483647 + big 1", 2147483648),
        ("byte 200 + byte 100", 44),
        ("-2 ** 2", 4),
        ("2 ** -1", 0),
        ("-1 ** -3", -1),
        ("-7 % 2", -1),
        ("-8 >> 1", -4),
        ("3 > 2 > 0", 1),
        ("int 2.5 + int -2.5", 0),
        ("int 16rFFFFFFFF", -1),
        ("int \"-12\"", -12),
        ("len \"x²\"", 2),
        ("P(1, 2).y", 2),
        ("tagof S.B", 1),
        ("tagof S", 2),
        ("fixed(0.125) 1.3", 10),
        ("int fixed(0.125) -1.5", -1),
    ];
    for (expr, value) in cases {
        assert_eq!(constant(expr), Value::Integer(value), "{expr}");
    }
}

#[test]
fn constant_reals_become_text_as_in_inferno() {
    let cases = [
        ("0.5", ".5"),
        ("-0.25", "-.25"),
        ("0.0", "0"),
        ("1e5", "100000"),
        ("1e6", "1e+06"),
        ("1e-4", ".0001"),
        ("1.2e-5", "1.2e-05"),
    ];
    for (expr, text) in cases {
        assert_eq!(constant(&format!("string {expr}")), Value::String(text.into()));
    }
}

#[test]
fn a_maximum_refines_the_scale() {
    assert_eq!(accept("F: type fixed(0.125, 4096.0);").aliases[0].ty, Type::Fixed(2f64.powi(-18)));
}

#[test]
fn tuples_become_adts_inside_literals_and_are_reshaped_elsewhere() {
    let with =
        |body| accept(&format!("P: adt {{ x: int; s: string; }}; l: list of P; t: (int, string); f() {{ {body} }}"));
    let ExprKind::List(members) = last_expr(&with("l = list of {(1, nil), t};")).kind.clone() else { panic!() };
    assert!(matches!(members[0].kind, ExprKind::Construct(_)));
    assert!(matches!(members[1].kind, ExprKind::Reshape(_)));
    assert!(matches!(last_expr(&with("l = (1, nil) :: nil;")).kind, ExprKind::Binary(..)));
}

#[test]
fn only_adts_whose_values_meet_are_recorded_as_equal() {
    let module = accept(
        "A: adt { next: ref A; x: X; }; B: adt { next: ref B; x: Y; }; C: adt { next: ref C; x: X; };
         X: adt { n: int; }; Y: adt { n: int; }; f(a: A, b: B, c: C) { a = b; }",
    );
    assert_eq!(module.equal_adts, [(AdtId(0), AdtId(1)), (AdtId(3), AdtId(4))]);
}

#[test]
fn modules_are_equal_whatever_the_order_of_their_members() {
    let module = accept("A: module { f, g: fn(); N: con 1; }; B: module { g, f: fn(); }; h(a: A, b: B) { a = b; }");
    assert_eq!(module.equal_interfaces, [(InterfaceId(1), InterfaceId(2))]);
}

#[test]
fn tags_with_the_same_fields_share_a_leader() {
    let module = accept(
        "A: adt { pick { B => n: int; C => s: string; D => n: int; } }; f(a: ref A) { pick x := a { D or B => x.n++; } }",
    );
    assert_eq!(module.adts[0].variants.iter().map(|variant| variant.leader).collect::<Vec<_>>(), [0, 1, 0]);
}

#[test]
fn inference_joins_tags_and_falls_back_on_string() {
    let with =
        |call| accept(&format!("A: adt {{ pick {{ X => n: int; Y => }} }}; g[T](a, b: T) {{}} f() {{ {call}; }}"));
    let adt = Type::Ref(Type::Adt(AdtType { id: AdtId(0), variant: None, args: Vec::new() }.into()).into());
    assert_eq!(last_call(&with("g(ref A.X(1), ref A.Y)")).type_args, [adt]);
    assert_eq!(last_call(&with("g(nil, nil)")).type_args, [Type::String]);
}

#[test]
fn a_required_function_can_come_from_a_module_or_from_the_scope() {
    let shared = "g[T](x: T) for { T => size: fn(): int; } { x.size(); } M: module { size: fn(): int; };";
    let callee = |rest: &str| match last_call(&accept(&format!("{shared} {rest}"))).args[1].kind.clone() {
        ExprKind::FunctionRef(callee, _) => *callee,
        other => panic!("{other:?}"),
    };
    assert!(matches!(callee("f(m: M) { g(m); }"), Callee::Member(_, 0)));
    assert!(matches!(callee("size(): int { return 1; } f() { g(\"s\"); }"), Callee::Function(FunctionId(1))));
}

#[test]
fn an_import_decides_the_handle_until_its_block_ends() {
    let module = accept(
        "M: module { A: adt { g: fn(); }; }; one, two: M; A: import one; f() { { A: import two; A.g(); } A.g(); }",
    );
    assert!(matches!(last_call(&module).callee, Callee::Member(Expr { kind: ExprKind::Global(GlobalId(0)), .. }, 0)));
}

#[test]
fn an_alt_waits_for_the_outermost_leftmost_communication() {
    let module = accept("f(a, b: chan of int) { alt { a <-= <-b => ; x := <-a + <-b => ; } }");
    let StmtKind::Alt { arms, .. } = &stmts(&module)[0].kind else { panic!() };
    let AltQualifier::Communicate { communication, rest: None } = &arms[0].qualifiers[0] else { panic!() };
    assert!(matches!(communication.kind, ExprKind::Send(..)));
    let AltQualifier::Communicate { communication, rest: Some(_) } = &arms[1].qualifiers[0] else { panic!() };
    let ExprKind::Unary(UnaryOp::Receive, channel) = &communication.kind else { panic!() };
    assert!(matches!(channel.kind, ExprKind::Local(LocalId(0))));
    assert_eq!(arms[1].body.locals, [LocalId(2)]);
}

#[test]
fn a_case_is_dynamic_only_where_order_matters() {
    let sources =
        Sources::new("f(n: int) { case n { 1 => ; 2 => ; } case n { n => ; } case n { 1 to 3 => ; 2 => ; } }");
    let module = sources.check(Options { dynamic_case: true }).0.unwrap();
    let dynamic = stmts(&module).iter().map(|stmt| matches!(stmt.kind, StmtKind::Case { dynamic: true, .. }));
    assert_eq!(dynamic.collect::<Vec<_>>(), [false, true, true]);
}

#[test]
fn exceptions_are_known_by_their_place() {
    let module = accept(
        "E: exception; M: module { F: exception; }; A: adt { m: fn(); };
         A.m() { {} exception { * => case 1 { * => G: exception(int); } } }",
    );
    assert_eq!(module.exceptions.iter().map(|e| &e.text).collect::<Vec<_>>(), ["T.0.E", "M.1.F", "T.m.5.G"]);
}

#[test]
fn each_handler_arm_gives_the_variable_its_own_type() {
    let module = accept(
        "One: exception(int); Two: exception(int, big);
         f() { {} exception e { \"*\" => ; One => e + e.t0; Two => e.t1; * => raise e; } }",
    );
    let types: Vec<_> = module.functions[0].locals.iter().map(|local| local.ty.clone()).collect();
    assert_eq!(types, [Type::String, Type::Int, Type::Tuple([Type::Int, Type::Big].into()), Type::Exception]);
}

#[test]
fn a_function_can_include_statements() {
    let module = accept("f() { n := 1; include \"loop.b\"; m++; }\n--- loop.b\nwhile(n) n--;\nm := n;");
    assert!(matches!(stmts(&module), [_, Stmt { kind: StmtKind::For(_), .. }, _, _]));
}

#[test]
fn an_unused_function_may_have_an_open_end() {
    assert!(matches!(stmts(&accept("f(): int {}")), [Stmt { kind: StmtKind::Raise(_), .. }]));
}

#[test]
fn an_unused_alias_may_be_faulty() {
    assert!(accept("A: adt {}; Unused: type A[string];").aliases.is_empty());
}

#[test]
fn a_parameter_that_only_hands_on_a_type_parameter_takes_its_type() {
    let module = accept(
        "inner[M, C](m: M, c: string) for { M => find: fn(c: C); } { last(m, c); }
         last[M, C](nil: M, c: C) for { M => find: fn(c: C); } { M.find(c); }
         outer[M, C](m: M, c: C) for { M => find: fn(c: C); } { inner(m, c); }",
    );
    let inner = &module.functions[0].signature;
    assert_eq!(inner.params[1], Type::Param(inner.type_params[1]));
}

#[test]
fn an_interface_can_be_checked_alone() {
    let sources = Sources::new("M: module { f: fn(); n: int; };");
    let module = check_interface(&sources.0[0], "M", &sources).0.unwrap();
    assert_eq!(module.implements, [InterfaceId(1)]);
    assert!(module.functions.is_empty() && module.globals.is_empty());
    assert_eq!(check_interface(&sources.0[0], "N", &sources).1[0].message, "the module `N` is not declared");
}
