//! `case`, as a flat `match`.

use super::condition::compared;
use super::literal::{as_character, character_for};
use super::ranges::Range;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::rust::{self, Effect, Lit, Note, Pattern, Relation};

/// How the subject is matched.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Numbers,
    Characters,
    Strings,
    /// Every qualifier is tested in a guard.
    Dynamic,
}

fn bounds(qualifier: &Qualifier) -> Vec<&Expr> {
    match qualifier {
        Qualifier::Value(value) => vec![value],
        Qualifier::Range(low, high) => vec![low, high],
        Qualifier::Star => Vec::new(),
    }
}

fn is_star(qualifier: &Qualifier) -> bool {
    matches!(qualifier, Qualifier::Star)
}

impl Style {
    fn of(subject: &Expr, arms: &[Arm<Qualifier>], dynamic: bool) -> Self {
        let all: Vec<&Expr> = arms.iter().flat_map(|arm| &arm.qualifiers).flat_map(bounds).collect();
        let characters = all.iter().filter(|bound| as_character(bound).is_some()).count();
        match subject.ty {
            _ if dynamic => Style::Dynamic,
            Type::String => Style::Strings,
            Type::Int
                if characters > 0
                    && characters >= all.iter().filter(|bound| character_for(bound).is_none()).count() =>
            {
                Style::Characters
            }
            _ => Style::Numbers,
        }
    }

    /// Whether a qualifier can be a pattern, and still read as it did.
    fn fits(self, qualifier: &Qualifier) -> bool {
        match self {
            Style::Numbers => bounds(qualifier).into_iter().all(|bound| as_character(bound).is_none()),
            Style::Characters => bounds(qualifier).into_iter().all(|bound| character_for(bound).is_some()),
            Style::Strings => !matches!(qualifier, Qualifier::Range(..)),
            Style::Dynamic => false,
        }
    }
}

impl<'p> Body<'_, 'p> {
    pub(super) fn case(&mut self, subject: &'p Expr, arms: &'p [Arm<Qualifier>], dynamic: bool) {
        let style = Style::of(subject, arms, dynamic);
        let is_tested = |arm: &&Arm<Qualifier>| {
            if dynamic { !arm.qualifiers.iter().all(is_star) } else { !arm.qualifiers.iter().any(is_star) }
        };
        let is_guarded = |arm: &Arm<Qualifier>| !arm.qualifiers.iter().all(|qualifier| style.fits(qualifier));
        let has_guards = arms.iter().filter(is_tested).any(is_guarded);
        let is_changed = dynamic
            && arms
                .iter()
                .flat_map(|arm| &arm.qualifiers)
                .flat_map(bounds)
                .any(|bound| !self.effects(bound).writes.is_empty());
        let (matched, code) = self.scrutinee(subject, style, has_guards, is_changed);
        self.assume_evaluated(subject);
        let (mut lowered, mut fallback) = (Vec::new(), None);
        for arm in arms {
            let notes = self.arm_notes(arm.head);
            if is_tested(&arm) {
                let (pattern, guard) = match is_guarded(arm) {
                    true => self.guarded_pattern(&arm.qualifiers, subject, style, code.clone()),
                    false => (
                        Pattern::any_of(
                            arm.qualifiers.iter().map(|qualifier| self.pattern(qualifier, style)).collect(),
                        ),
                        None,
                    ),
                };
                lowered.push(rust::Arm {
                    notes: notes.clone(),
                    pattern,
                    guard,
                    body: self.nested(|body| body.arm_body(&arm.body)),
                });
            }
            if arm.qualifiers.iter().any(is_star) {
                let notes = if is_tested(&arm) { Vec::new() } else { notes };
                fallback = Some(rust::Arm {
                    notes,
                    ..rust::Arm::new(Pattern::Wild, self.nested(|body| body.arm_body(&arm.body)))
                });
            }
        }
        let is_complete =
            style == Style::Numbers && !has_guards && covers_all(arms.iter().filter(is_tested), &subject.ty);
        self.emit_match(matched, lowered, fallback, is_complete);
    }

    /// Emits a `match`, with a last arm for what the others leave unless they are complete.
    pub(super) fn emit_match(
        &mut self,
        subject: rust::Expr,
        mut arms: Vec<rust::Arm>,
        fallback: Option<rust::Arm>,
        is_complete: bool,
    ) {
        let fallback = fallback.unwrap_or_else(|| rust::Arm::new(Pattern::Wild, rust::Block::default()));
        if arms.is_empty() {
            self.out.extend(rust::Stmt::discarding(subject));
            self.out.extend(fallback.notes.into_iter().map(rust::Stmt::Note));
            return self.emit(rust::Expr::Block(None, fallback.body));
        }
        arms.extend((!is_complete).then_some(fallback));
        self.emit(rust::Expr::Match(Box::new(subject), arms));
    }

    pub(super) fn arm_notes(&mut self, head: crate::source::Span) -> Vec<Note> {
        if !self.is_own_file(head) {
            return Vec::new();
        }
        let mut notes = self.comments.above(head.start);
        notes.extend(self.comments.before(head.end).into_iter().filter(|note| *note != Note::Blank));
        notes
    }

    /// What is matched and, where that is a character and guards need it, the number that it came from.
    fn scrutinee(
        &mut self,
        subject: &'p Expr,
        style: Style,
        has_guards: bool,
        is_changed: bool,
    ) -> (rust::Expr, Option<Operand>) {
        if style == Style::Characters && !has_guards {
            return (self.character(subject), None);
        }
        let operand = self.operand(subject);
        match style {
            Style::Characters => {
                let code = self.reusable(operand, &self.name_for(subject));
                (rust::Expr::runtime("as_char", vec![self.owned(code.clone())], Effect::None), Some(code))
            }
            Style::Strings => (operand.receiver().ask("utf8").ask("as_str"), None),
            // A guard may not change what is matched, so that is a copy.
            Style::Dynamic if operand.mode == Mode::Place && subject.ty != Type::String && is_changed => {
                let copy = self.spill(operand, &self.name_for(subject));
                (self.owned(copy), None)
            }
            _ => (self.owned(operand).explicit(), None),
        }
    }

    fn pattern(&mut self, qualifier: &'p Qualifier, style: Style) -> Pattern {
        let mut ends: Vec<rust::Expr> =
            bounds(qualifier).into_iter().map(|bound| self.pattern_value(bound, style)).collect();
        match (ends.pop(), ends.pop()) {
            (Some(high), Some(low)) if low != high => Pattern::Value(low.range(high, true)),
            (value, _) => value.map_or(Pattern::Wild, Pattern::Value),
        }
    }

    fn pattern_value(&mut self, bound: &'p Expr, style: Style) -> rust::Expr {
        if let Some(character) = character_for(bound).filter(|_| style == Style::Characters) {
            return rust::Expr::Lit(Lit::Char(character));
        }
        match (self.operand(bound).expr, &bound.value) {
            (written @ (rust::Expr::Lit(_) | rust::Expr::Path(_)), _) | (written, None) => written,
            (written, _) if written.as_integer().is_some() => written,
            (_, Some(value)) => self.folded(value, &bound.ty),
        }
    }

    fn guarded_pattern(
        &mut self,
        qualifiers: &'p [Qualifier],
        subject: &Expr,
        style: Style,
        code: Option<Operand>,
    ) -> (Pattern, Option<rust::Expr>) {
        let binding = self.function.binding(if subject.ty == Type::String { "text" } else { "n" });
        let tested = code.map_or(binding.read(), |code| self.owned(code));
        let tests = qualifiers.iter().filter(|qualifier| !is_star(qualifier)).map(|qualifier| {
            self.enclosed(|body| {
                let mut ends = body.operands(bounds(qualifier));
                let (last, low) = (ends.remove(ends.len() - 1), ends.pop());
                let value = |end: Operand| match subject.ty {
                    Type::String if style == Style::Strings => end.expr,
                    _ => body.owned(end),
                };
                match low {
                    Some(low) => value(low).range(value(last), true).method(
                        "contains",
                        vec![tested.clone().borrow()],
                        Effect::None,
                    ),
                    None if subject.ty == Type::String => tested.clone().compare(Relation::Equal, compared(last)),
                    None => tested.clone().compare(Relation::Equal, value(last)),
                }
            })
        });
        (Pattern::Bind(binding), tests.reduce(|all, test| all.binary(rust::BinaryOp::Or, test)))
    }
}

fn covers_all<'t>(arms: impl Iterator<Item = &'t Arm<Qualifier>>, ty: &Type) -> bool {
    let number = |bound: &Expr| if let Some(Value::Integer(value)) = bound.value { i128::from(value) } else { 0 };
    let size = |qualifier: &Qualifier| {
        if let Qualifier::Range(low, high) = qualifier { number(high) - number(low) + 1 } else { 1 }
    };
    let whole = Range::of_type(ty);
    arms.flat_map(|arm| &arm.qualifiers).map(size).sum::<i128>() > whole.high - whole.low
}
