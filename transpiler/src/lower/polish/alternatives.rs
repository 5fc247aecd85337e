//! Comparisons of one value with several characters, written as `matches!`.

use crate::lower::rust::*;

/// A list stops growing at this many nodes, so that the work stays linear.
const LARGEST: usize = 64;

/// Rewrites `... || c == 'a' || c == 'b'`, and its opposite.
pub fn use_matches(expr: &mut Expr) {
    let Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) = expr else { return };
    let is_among = *op == BinaryOp::Or;
    let last = match &mut **left {
        Expr::Binary(inner, _, last) if inner == op => &mut **last,
        only => only,
    };
    let (Some((subject, earlier)), Some((other, later))) =
        (alternatives(last, is_among), alternatives(right, is_among))
    else {
        return;
    };
    let (mut is_repeated, mut size) = (false, 0);
    earlier.each(&mut |part| (is_repeated, size) = (is_repeated || *part == later, size + 1));
    if subject == other
        && subject.effect() < Effect::Acts
        && !is_repeated
        && size < LARGEST
        && matches!(later, Expr::Lit(_))
    {
        let test = Expr::invoke(Symbol::here("matches"), vec![subject, earlier.binary(BinaryOp::BitOr, later)]);
        *last = if is_among { test } else { test.negated() };
        *expr = left.take();
    }
}

/// The value that a test is about, and the characters that it is (or is not) among.
fn alternatives(test: &Expr, is_among: bool) -> Option<(Expr, Expr)> {
    let wanted = if is_among { Relation::Equal } else { Relation::NotEqual };
    match test {
        Expr::Unary(UnaryOp::Not, inner) if !is_among && matches!(**inner, Expr::Macro(..)) => {
            alternatives(inner, true)
        }
        Expr::Macro(name, args) if is_among && name.name == "matches" => Some((args[0].clone(), args[1].clone())),
        Expr::Binary(BinaryOp::Compare { relation, .. }, subject, value) if *relation == wanted => match &**value {
            Expr::Lit(Lit::Char(_) | Lit::Byte(_)) => Some(((**subject).clone(), (**value).clone())),
            value => Some((super::intervals::as_character(subject), super::intervals::character(value)?.clone())),
        },
        _ => None,
    }
}
