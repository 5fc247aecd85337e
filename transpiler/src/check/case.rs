//! `case`, and the qualifiers that it shares with array initialisers.

use super::checker::{Checker, invalid};
use super::fold;
use super::names::Meaning;
use super::operators::tag_number;
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn case(&mut self, label: Option<&'a Name>, subject: &'a ast::Expr, written: &'a [ast::Arm]) -> StmtKind {
        let mut subject = self.value(subject);
        if !matches!(subject.ty, Type::Int | Type::Big | Type::String) {
            subject = self.wrong_type(&subject, "the subject of a `case`", "`int`, `big` or `string`");
        }
        let (target, arms) = self.arms(label, written, |this, arm, _| {
            let qualifiers =
                arm.qualifiers.iter().map(|q| this.qualifier(q, &subject.ty, "a qualifier of this `case`"));
            let qualifiers = qualifiers.collect();
            this.open_scope();
            this.finish_arm(arm, qualifiers, None)
        });
        self.check_one_star(written.iter().flat_map(|arm| &arm.qualifiers), "a `case`");

        let qualifiers = || arms.iter().flat_map(|arm| &arm.qualifiers);
        let computed = qualifiers().flat_map(bounds).filter(|bound| bound.value.is_none() && bound.ty != Type::Invalid);
        let computed = computed.map(|bound| {
            Diagnostic::error(bound.span, "a `case` qualifier must be constant, unless `--dynamic-case` is given")
                .with_help("with `--dynamic-case`, qualifiers are tried in order and the first match wins")
        });
        let faults: Vec<_> = computed.chain(overlaps(qualifiers(), "qualifier")).collect();
        let dynamic = !faults.is_empty();
        if !self.options.dynamic_case {
            self.diagnostics.extend(faults);
        }
        StmtKind::Case { target, subject, arms, dynamic }
    }

    pub fn qualifier(&mut self, written: &'a ast::Qualifier, ty: &Type, what: &str) -> Qualifier {
        let mut bound = |written: &'a ast::Expr| {
            let bound = match written.kind {
                ast::ExprKind::Dot(..) | ast::ExprKind::Arrow(..) => self.member_or_tag(written),
                _ => self.value(written),
            };
            match bound.ty {
                _ if *ty == Type::Invalid => invalid(bound.span),
                Type::Nil if *ty == Type::String => self.reject(bound.span, "`nil` is not a qualifier; write `\"\"`"),
                _ => self.convert(bound, ty, what),
            }
        };
        match written {
            ast::Qualifier::Star(_) => Qualifier::Star,
            ast::Qualifier::Value(value) => Qualifier::Value(bound(value)),
            ast::Qualifier::Range(low, high) => {
                let (low, high) = (bound(low), bound(high));
                if key(&low).zip(key(&high)).is_some_and(|(low, high)| low > high) {
                    self.error(low.span.to(high.span), "this range is empty, since it starts above its end");
                    return Qualifier::Value(invalid(low.span));
                }
                Qualifier::Range(low, high)
            }
        }
    }

    /// In a qualifier, `Adt.Tag` needs no `tagof`.
    fn member_or_tag(&mut self, written: &'a ast::Expr) -> Expr {
        let meaning = self.meaning(written);
        if let Meaning::Type(Type::Adt(adt)) = &meaning
            && let Some(tag) = adt.variant
        {
            return tag_number(adt.id, tag, written.span);
        }
        self.as_value(meaning, written.span)
    }

    pub fn check_one_star(&mut self, qualifiers: impl Iterator<Item = &'a ast::Qualifier>, what: &str) {
        let mut stars = qualifiers.filter_map(|qualifier| match qualifier {
            ast::Qualifier::Star(span) => Some(*span),
            _ => None,
        });
        let Some(first) = stars.next() else { return };
        for star in stars {
            let error = Diagnostic::error(star, format!("{what} can have only one `*`"));
            self.report(error.with_related(first, "the first is here"));
        }
    }
}

pub fn bounds(qualifier: &Qualifier) -> impl Iterator<Item = &Expr> {
    let bounds = match qualifier {
        Qualifier::Value(value) => [Some(value), None],
        Qualifier::Range(low, high) => [Some(low), Some(high)],
        Qualifier::Star => [None, None],
    };
    bounds.into_iter().flatten()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key<'e> {
    Integer(i64),
    Text(&'e str),
}

fn key(bound: &Expr) -> Option<Key<'_>> {
    match bound.value.as_ref()? {
        Value::Integer(value) => Some(Key::Integer(*value)),
        other => fold::text(other).map(Key::Text),
    }
}

/// An error for each constant qualifier that shares a value with another, placed at the later one.
pub fn overlaps<'e>(qualifiers: impl Iterator<Item = &'e Qualifier>, noun: &str) -> Vec<Diagnostic> {
    let interval = |qualifier| {
        let (low, high) = (bounds(qualifier).next()?, bounds(qualifier).last()?);
        Some((key(low)?, key(high)?, low.span.to(high.span)))
    };
    let mut intervals: Vec<_> = qualifiers.filter_map(interval).collect();
    intervals.sort_by_key(|&(low, ..)| low);
    let mut errors = Vec::new();
    let mut furthest: Option<(Key, Span)> = None;
    for (low, high, span) in intervals {
        if let Some((_, other)) = furthest.filter(|&(end, _)| low <= end) {
            let (first, second) = if other.start < span.start { (other, span) } else { (span, other) };
            let error = Diagnostic::error(second, format!("this {noun} overlaps an earlier one"));
            errors.push(error.with_related(first, format!("the earlier {noun}")));
        }
        if furthest.is_none_or(|(end, _)| high > end) {
            furthest = Some((high, span));
        }
    }
    errors
}
