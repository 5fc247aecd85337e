//! Writes a tree as Limbo, with only the parentheses that precedence needs.

use super::tree::*;

const HEADER: &str = r#"implement Program;
include "sys.m";
	sys: Sys;
include "program.m";
Node: adt { value: int; text: string; next: cyclic ref Node; };
Oops: exception(int, string);
"#;

/// How tightly a form binds; the binary operators lie between the first two.
const ASSIGNMENT: u8 = 0;
const PREFIX: u8 = 12;
const TERM: u8 = 13;

pub fn source(program: &Program) -> String {
    let mut text = HEADER.to_string();
    for (var, value) in &program.globals {
        text += &match value {
            Some(value) => format!("{} := {};\n", var.name, expr(value)),
            None => format!("{}: {};\n", var.name, type_name(var.ty)),
        };
    }
    for (index, function) in program.functions.iter().enumerate() {
        let params = join(&function.params, ", ", |var| format!("{}: {}", var.name, type_name(var.ty)));
        text += &match function.result {
            Some(result) => format!("f{index}({params}): {} {{\n", type_name(result)),
            None => "run() {\n\tsys = load Sys Sys->PATH;\n".to_string(),
        };
        text += &lines(&function.body, 1);
        text += "}\n";
    }
    text
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Byte => "byte",
        Type::Int => "int",
        Type::Big => "big",
        Type::Str => "string",
        Type::Array => "array of int",
        Type::List => "list of int",
        Type::Pair => "(int, string)",
        Type::Node => "Node",
        Type::Ref => "ref Node",
    }
}

fn join<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn lines(block: &Block, depth: usize) -> String {
    join(&block.stmts, "", |inner| format!("{}{}\n", "\t".repeat(depth), stmt(inner, depth)))
}

fn braced(block: &Block, depth: usize) -> String {
    format!("{{\n{}{}}}", lines(block, depth + 1), "\t".repeat(depth))
}

fn arms<T>(arms: &[(T, Block)], depth: usize, head: impl Fn(&T) -> String) -> String {
    let indent = "\t".repeat(depth);
    let arms = join(arms, "", |(key, body)| format!("{indent}{} =>\n{}", head(key), lines(body, depth + 1)));
    format!("{{\n{arms}{indent}}}")
}

fn stmt(node: &Stmt, depth: usize) -> String {
    let define = |label: &Label| label.map(|number| format!("L{number}: ")).unwrap_or_default();
    let target = |label: &Label| label.map(|number| format!(" L{number}")).unwrap_or_default();
    let optional = |part: &Option<Expr>| part.as_ref().map(expr).unwrap_or_default();
    match node {
        Stmt::Expr(value) => format!("{};", expr(value)),
        Stmt::Print(tag, values) => {
            let verbs = join(values, "", |(ty, _)| verb(*ty).to_string());
            let values = join(values, "", |(_, value)| format!(", {}", expr(value)));
            format!("sys->print(\"{tag}:{verbs}\\n\"{values});")
        }
        Stmt::Block(block) => braced(block, depth),
        Stmt::If(test, then, otherwise) => {
            let otherwise = otherwise.as_ref().map(|other| format!(" else {}", stmt(other, depth)));
            format!("if({}) {}{}", expr(test), stmt(then, depth), otherwise.unwrap_or_default())
        }
        Stmt::Loop(label, form, body) => {
            let (label, body) = (define(label), braced(body, depth));
            match form {
                Loop::For { init, test, step } => {
                    format!("{label}for({}; {}; {}) {body}", optional(init), optional(test), optional(step))
                }
                Loop::While(test) => format!("{label}while({}) {body}", expr(test)),
                Loop::Do(test) => format!("{label}do {body} while({});", expr(test)),
            }
        }
        Stmt::Case(label, subject, cases) => {
            format!("{}case {} {}", define(label), expr(subject), arms(cases, depth, |list| qualifiers(list)))
        }
        Stmt::Break(label) => format!("break{};", target(label)),
        Stmt::Continue(label) => format!("continue{};", target(label)),
        Stmt::Return(value) => format!("return {};", expr(value)),
        Stmt::Guard(body, name, handlers) => {
            let handlers = arms(handlers, depth, |pattern| match pattern {
                Pattern::Text(text) => format!("\"{text}\""),
                Pattern::Declared => "Oops".to_string(),
                Pattern::Any => "*".to_string(),
            });
            format!("{} exception {} {handlers}", braced(body, depth), name.name)
        }
        Stmt::Raise(text) => format!("raise {};", expr(text)),
        Stmt::RaiseDeclared(number, text) => format!("raise Oops({}, {});", expr(number), expr(text)),
        Stmt::Reraise => "raise;".to_string(),
    }
}

fn verb(ty: Type) -> &'static str {
    match ty {
        Type::Big => " %bd",
        Type::Str => " %s",
        _ => " %d",
    }
}

fn qualifiers(list: &[Qualifier]) -> String {
    if list.is_empty() {
        return "*".to_string();
    }
    join(list, " or ", |qualifier| match qualifier {
        Qualifier::One(value) => expr(value),
        Qualifier::Range(low, high) => format!("{} to {}", expr(low), expr(high)),
    })
}

fn expr(node: &Expr) -> String {
    operand(node, ASSIGNMENT)
}

fn operand(node: &Expr, needed: u8) -> String {
    let (text, binds) = form(node);
    if binds < needed { format!("({text})") } else { text }
}

fn form(node: &Expr) -> (String, u8) {
    match node {
        // Written in decimal, the least int would be a big.
        Expr::Number(Type::Int, value) if *value == i64::from(i32::MIN) => ("int 16r80000000".to_string(), PREFIX),
        Expr::Number(Type::Int, value) => (value.to_string(), PREFIX),
        Expr::Number(ty, value) => (format!("{} {value}", type_name(*ty)), PREFIX),
        Expr::Text(text) => (format!("\"{text}\""), TERM),
        Expr::Nil => ("nil".to_string(), TERM),
        Expr::Var(var) => (var.name.clone(), TERM),
        Expr::Unary(op, inner) => {
            let (op, inner) = (unary(*op), operand(inner, PREFIX));
            let joins = op.ends_with(char::is_alphabetic) || inner.starts_with(op);
            (format!("{op}{}{inner}", if joins { " " } else { "" }), PREFIX)
        }
        Expr::Binary(op, left, right) => {
            let (symbol, binds) = binary(*op);
            let (left_needs, right_needs) = if *op == Binary::Cons { (binds + 1, binds) } else { (binds, binds + 1) };
            (format!("{} {symbol} {}", operand(left, left_needs), operand(right, right_needs)), binds)
        }
        Expr::Index(base, index) => (format!("{}[{}]", operand(base, TERM), expr(index)), TERM),
        Expr::Slice(base, start, end) => {
            let end = end.as_deref().map(expr).unwrap_or_default();
            (format!("{}[{}:{end}]", operand(base, TERM), expr(start)), TERM)
        }
        Expr::Field(base, field) => (format!("{}.{}", operand(base, TERM), field.name), TERM),
        Expr::Compose(ty, parts) => {
            let parts = join(parts, ", ", expr);
            match ty {
                Type::Array => (format!("array[] of {{{parts}}}"), PREFIX),
                Type::List => (format!("list of {{{parts}}}"), PREFIX),
                Type::Node => (format!("Node({parts})"), TERM),
                _ => (format!("({parts})"), TERM),
            }
        }
        Expr::Call(function, args) => (format!("f{function}({})", join(args, ", ", expr)), TERM),
        Expr::Assign(target, op, value) => {
            let op = op.map_or("", |op| binary(op).0);
            (format!("{} {op}= {}", expr(target), expr(value)), ASSIGNMENT)
        }
        Expr::Declare(target, value) => (format!("{} := {}", expr(target), expr(value)), ASSIGNMENT),
        Expr::Step { place, by, prefix } => {
            let (op, place) = (if *by > 0 { "++" } else { "--" }, operand(place, TERM));
            if *prefix { (format!("{op}{place}"), PREFIX - 1) } else { (format!("{place}{op}"), TERM) }
        }
    }
}

fn unary(op: Unary) -> &'static str {
    match op {
        Unary::Negate => "-",
        Unary::Complement => "~",
        Unary::Not => "!",
        Unary::Cast(ty) => type_name(ty),
        Unary::Len => "len",
        Unary::Head => "hd",
        Unary::Tail => "tl",
        Unary::NewRef => "ref",
        Unary::Deref => "*",
    }
}

fn binary(op: Binary) -> (&'static str, u8) {
    match op {
        Binary::Mul => ("*", 11),
        Binary::Div => ("/", 11),
        Binary::Rem => ("%", 11),
        Binary::Add => ("+", 10),
        Binary::Sub => ("-", 10),
        Binary::Shl => ("<<", 9),
        Binary::Shr => (">>", 9),
        Binary::Less => ("<", 8),
        Binary::AtMost => ("<=", 8),
        Binary::Greater => (">", 8),
        Binary::AtLeast => (">=", 8),
        Binary::Equal => ("==", 7),
        Binary::Unequal => ("!=", 7),
        Binary::BitAnd => ("&", 6),
        Binary::BitXor => ("^", 5),
        Binary::BitOr => ("|", 4),
        Binary::Cons => ("::", 3),
        Binary::And => ("&&", 2),
        Binary::Or => ("||", 1),
    }
}
