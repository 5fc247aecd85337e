//! Two comparisons that test for an interval, written as one test.

use crate::lower::rust::*;

/// `subject RELATION limit`, with a constant limit.
struct Bound<'e> {
    subject: &'e Expr,
    relation: Relation,
    limit: &'e Expr,
}

impl<'e> Bound<'e> {
    fn of(test: &'e Expr, negate: bool) -> Option<Self> {
        let Expr::Binary(BinaryOp::Compare { relation, of: of @ (Compared::Integers | Compared::Reals) }, left, right) =
            test
        else {
            return None;
        };
        let relation = if negate { (*of == Compared::Integers).then(|| relation.negated())? } else { *relation };
        match (is_constant(left), is_constant(right)) {
            (false, true) => Some(Self { subject: left, relation, limit: right }),
            (true, false) => Some(Self { subject: right, relation: relation.mirrored(), limit: left }),
            _ => None,
        }
    }
}

fn is_constant(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Unary(UnaryOp::Negate | UnaryOp::Not, operand) | Expr::Cast(operand, _) => is_constant(operand),
        Expr::Binary(_, left, right) => is_constant(left) && is_constant(right),
        _ => false,
    }
}

/// Rewrites `... && low <= x && x <= high`, and its opposite.
pub fn use_interval(expr: &mut Expr) {
    let Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) = expr else { return };
    let is_outside = *op == BinaryOp::Or;
    let last = match &mut **left {
        Expr::Binary(inner, _, last) if inner == op => &mut **last,
        only => only,
    };
    if let Some(inside) = interval(last, right, is_outside) {
        *last = if is_outside { inside.negated() } else { inside };
        *expr = left.take();
    }
}

fn interval(first: &Expr, second: &Expr, negate: bool) -> Option<Expr> {
    let (a, b) = (Bound::of(first, negate)?, Bound::of(second, negate)?);
    let (low, high) = if a.relation == Relation::GreaterEqual { (a, b) } else { (b, a) };
    let is_interval =
        low.relation == Relation::GreaterEqual && matches!(high.relation, Relation::Less | Relation::LessEqual);
    if !is_interval || low.subject != high.subject || low.subject.effect() >= Effect::Acts {
        return None;
    }
    let inclusive = high.relation == Relation::LessEqual;
    let (subject, low, high) = match (character(low.limit), character(high.limit)) {
        (Some(first), Some(last)) => (as_character(low.subject), first, last),
        _ => (low.subject.clone(), low.limit, high.limit),
    };
    let code = |limit: &Expr| match limit {
        Expr::Lit(Lit::Char(c)) if inclusive => *c,
        Expr::Lit(Lit::Byte(byte)) if inclusive => char::from(*byte),
        _ => '\0',
    };
    Some(match (code(low), code(high)) {
        ('0', '9') => subject.ask("is_ascii_digit"),
        ('a', 'z') => subject.ask("is_ascii_lowercase"),
        ('A', 'Z') => subject.ask("is_ascii_uppercase"),
        _ => {
            let range = low.clone().range(high.clone(), inclusive);
            let argument =
                if let Expr::Unary(UnaryOp::Deref, borrowed) = subject { *borrowed } else { subject.borrow() };
            let callee =
                Callee::Method { receiver: range, name: "contains".to_owned(), generics: Vec::new(), via: None };
            Call::new(callee, vec![argument], Effect::None).into()
        }
    })
}

/// The literal in `'a' as i32`.
pub fn character(limit: &Expr) -> Option<&Expr> {
    match limit {
        Expr::Cast(literal, ty)
            if **ty == Type::named("i32") && matches!(**literal, Expr::Lit(Lit::Char(..='\u{d7fe}'))) =>
        {
            Some(literal)
        }
        _ => None,
    }
}

pub fn as_character(code: &Expr) -> Expr {
    if let Expr::Call(call) = code
        && let Callee::Method { receiver, name, .. } = &call.callee
        && name == "at"
        && call.reads_string
    {
        return receiver.clone().method("char_at", call.args.clone(), call.effect);
    }
    Expr::runtime("as_char", vec![code.clone()], Effect::None)
}
