//! Expressions as `bool`.

use super::literal::as_character;
use super::ranges::{Range, is_integer};
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::rust::{self, Compared, Effect, Lit, Relation, Symbol};
use crate::lower::truths::{compared_with_zero, is_condition, is_truth_literal};

pub fn relation(op: BinaryOp) -> Option<Relation> {
    Some(match op {
        BinaryOp::Equal => Relation::Equal,
        BinaryOp::NotEqual => Relation::NotEqual,
        BinaryOp::Less => Relation::Less,
        BinaryOp::LessEqual => Relation::LessEqual,
        BinaryOp::Greater => Relation::Greater,
        BinaryOp::GreaterEqual => Relation::GreaterEqual,
        _ => return None,
    })
}

fn is_nil(expr: &Expr) -> bool {
    let is_empty = matches!(&expr.value, Some(Value::String(text)) if text.is_empty());
    expr.value == Some(Value::Nil) || (is_empty && matches!(expr.kind, ExprKind::Literal(_)))
}

pub fn is_character(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Index(of, _) if of.ty == Type::String) && expr.value.is_none()
}

impl<'p> Body<'_, 'p> {
    pub fn condition(&mut self, expr: &'p Expr) -> rust::Expr {
        if let Some(Value::Integer(value)) = expr.value
            && !self.shows_a_constant(expr)
        {
            return rust::Expr::truth(value != 0);
        }
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Len, of) if expr.value.is_none() => {
                self.operand(of).in_place().ask("is_empty").negated()
            }
            ExprKind::Unary(UnaryOp::Not, operand) => match self.condition(operand) {
                both @ rust::Expr::Binary(rust::BinaryOp::And | rust::BinaryOp::Or, ..) if !has_negation(&both) => {
                    both.unary(rust::UnaryOp::Not)
                }
                other => other.negated(),
            },
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), ..) => self.short_circuit(*op, expr),
            ExprKind::Binary(op, left, right) if is_condition(expr) => {
                let relation = relation(*op).unwrap_or(Relation::Equal);
                match compared_with_zero(expr).filter(|operand| self.is_bool(operand) || is_condition(operand)) {
                    Some(truth) if relation == Relation::Equal => self.condition(truth).negated(),
                    Some(truth) => self.condition(truth),
                    None => self.comparison(relation, left, right),
                }
            }
            _ if self.is_bool(expr) => self.value(expr),
            _ => self.value(expr).compare(Relation::NotEqual, rust::Expr::int(0)),
        }
    }

    fn short_circuit(&mut self, op: BinaryOp, expr: &'p Expr) -> rust::Expr {
        let (parts, is_and) = (chain_of(op, expr), op == BinaryOp::And);
        let mut whole = self.condition(parts[0]);
        let known = self.facts.count();
        for pair in parts.windows(2) {
            self.assume(pair[0], is_and);
            whole = join(whole, is_and, self.enclosed(|body| body.condition(pair[1])));
        }
        self.facts.truncate(known);
        whole
    }

    /// Whether a constant condition depends on a name, like `if(DEBUG)`, and so is worth keeping.
    fn shows_a_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Constant(_) => is_integer(&expr.ty) && !is_truth_literal(self.view.module, expr),
            ExprKind::Unary(UnaryOp::Not, operand) => self.shows_a_constant(operand),
            ExprKind::Binary(_, left, right) => self.shows_a_constant(left) || self.shows_a_constant(right),
            _ => false,
        }
    }

    /// The value for a variable, a parameter or a result that may be a `bool`.
    pub fn operand_for(&mut self, expr: &'p Expr, is_bool: bool) -> Operand {
        if is_bool { Operand::temp(self.condition(expr), &Type::Int) } else { self.operand(expr) }
    }

    pub(super) fn character(&mut self, expr: &'p Expr) -> rust::Expr {
        match &expr.kind {
            ExprKind::Index(of, index) if is_character(expr) => {
                let (text, index) = self.indexed(of, index);
                text.in_place().method("char_at", vec![index], Effect::Faults)
            }
            _ => rust::Expr::runtime("as_char", vec![self.value(expr)], Effect::None),
        }
    }

    /// The comparisons with a literal that Rust has a plainer way to say.
    fn against_literal(&mut self, relation: Relation, subject: &'p Expr, literal: &Expr) -> Option<rust::Expr> {
        let (ExprKind::Literal(_), &Some(Value::Integer(value)), None) =
            (&literal.kind, &literal.value, &subject.value)
        else {
            return None;
        };
        match (&subject.kind, as_character(literal)) {
            (ExprKind::Unary(UnaryOp::Len, of), _) => {
                let is_empty = match (relation, value) {
                    (Relation::Equal | Relation::LessEqual, 0) | (Relation::Less, 1) => true,
                    (Relation::NotEqual | Relation::Greater, 0) | (Relation::GreaterEqual, 1) => false,
                    _ => return None,
                };
                let test = self.operand(of).in_place().ask("is_empty");
                Some(if is_empty { test } else { test.negated() })
            }
            // What is no character reads as U+FFFD, which is unequal to the literal but not in the same order.
            (_, Some(character))
                if is_character(subject) && matches!(relation, Relation::Equal | Relation::NotEqual) =>
            {
                Some(self.character(subject).compare(relation, rust::Expr::Lit(Lit::Char(character))))
            }
            (ExprKind::Cast(byte), Some(character @ '\u{1}'..='\u{7f}')) if byte.ty == Type::Byte => {
                Some(self.value(byte).compare(relation, rust::Expr::Lit(Lit::Byte(character as u8))))
            }
            _ => None,
        }
    }

    fn comparison(&mut self, relation: Relation, left: &'p Expr, right: &'p Expr) -> rust::Expr {
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        let signed = |test: rust::Expr| if relation == Relation::NotEqual { test.negated() } else { test };
        if is_equality && (is_nil(left) || is_nil(right)) {
            let operand = self.operand(if is_nil(right) { left } else { right });
            let via = (matches!(operand.ty, Type::Module(_)) && operand.mode != Mode::Cell)
                .then(|| Symbol::runtime("Reference"));
            return signed(operand.in_place().trait_method(via, "is_nil", Vec::new(), Effect::None));
        }
        if let Some(test) = self
            .against_literal(relation, left, right)
            .or_else(|| self.against_literal(relation.mirrored(), right, left))
        {
            return test;
        }
        let (a, b) = self.sides(left, right);
        match &left.ty {
            Type::Module(_) | Type::Param(_) => {
                let via = matches!(left.ty, Type::Module(_)).then(|| Symbol::runtime("Reference"));
                signed(a.receiver().trait_method(via, "same", vec![b.borrowed()], Effect::None))
            }
            Type::Real => self.owned(a).compare_as(Compared::Reals, relation, self.owned(b)),
            ty if is_integer(ty) => {
                let (a, b) = (self.owned(a), self.owned(b));
                match (extreme(&a, left), extreme(&b, right)) {
                    (_, Some(limit)) => against_limit(a, relation, b, limit),
                    (Some(limit), None) => against_limit(b, relation.mirrored(), a, limit),
                    (None, None) => a.compare(relation, b),
                }
            }
            ty if self.view.is_copy(ty) => self.owned(a).compare_as(Compared::Others, relation, self.owned(b)),
            _ if a.mode == Mode::Borrowed && b.mode == Mode::Borrowed => {
                a.expr.compare_as(Compared::Others, relation, b.expr)
            }
            ty => {
                let in_place = *ty == Type::String
                    && is_equality
                    && b.mode == Mode::Text
                    && matches!(a.expr, rust::Expr::Field(..));
                let a = if in_place && a.mode == Mode::Cell { a.expr } else { compared(a) };
                a.compare_as(Compared::Others, relation, compared(b))
            }
        }
    }
}

/// A side of a comparison, which the operator borrows.
pub fn compared(operand: Operand) -> rust::Expr {
    match operand.mode {
        Mode::Borrowed => operand.expr.unary(rust::UnaryOp::Deref),
        Mode::Text => operand.expr,
        _ => operand.receiver().explicit(),
    }
}

/// The value of an operand that is the least or the greatest of its type.
fn extreme(lowered: &rust::Expr, source: &Expr) -> Option<i128> {
    let whole = Range::of_type(&source.ty);
    let value = if let Some(Value::Integer(value)) = source.value { Some(value.into()) } else { lowered.as_integer() };
    value.filter(|value| [whole.low, whole.high].contains(value))
}

/// rustc warns of a comparison that the type's limits decide, such as `b >= byte 0`.
fn against_limit(left: rust::Expr, relation: Relation, right: rust::Expr, limit: i128) -> rust::Expr {
    let towards_limit = if limit <= 0 { relation } else { relation.mirrored() };
    let outcome = match towards_limit {
        Relation::LessEqual => return left.compare(Relation::Equal, right),
        Relation::Less => false,
        Relation::GreaterEqual => true,
        _ => return left.compare(relation, right),
    };
    rust::Block::around(rust::Stmt::discarding(left).into_iter().collect(), rust::Expr::truth(outcome))
}

fn has_negation(expr: &rust::Expr) -> bool {
    match expr {
        rust::Expr::Binary(rust::BinaryOp::And | rust::BinaryOp::Or, left, right) => {
            has_negation(left) || has_negation(right)
        }
        _ => matches!(expr, rust::Expr::Unary(rust::UnaryOp::Not, _)),
    }
}

pub fn join(left: rust::Expr, is_and: bool, right: rust::Expr) -> rust::Expr {
    let neutral = rust::Expr::truth(is_and);
    match () {
        () if left == neutral => right,
        () if right == neutral => left,
        () => left.binary(if is_and { rust::BinaryOp::And } else { rust::BinaryOp::Or }, right),
    }
}

/// The operands of `a op b op c`, in order.
pub fn chain_of(op: BinaryOp, mut expr: &Expr) -> Vec<&Expr> {
    let mut parts = Vec::new();
    while let ExprKind::Binary(found, left, right) = &expr.kind
        && *found == op
    {
        parts.push(&**right);
        expr = left;
    }
    parts.push(expr);
    parts.reverse();
    parts
}
