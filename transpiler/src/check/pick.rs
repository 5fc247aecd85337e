//! The `pick` statement.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::adts::AdtMember;
use super::checker::Checker;
use super::scope::Symbol;
use super::typed::*;
use super::types::with_variant;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn pick(
        &mut self,
        label: Option<&'a Name>,
        name: &'a Name,
        subject: &'a ast::Expr,
        written: &'a [ast::Arm],
    ) -> StmtKind {
        let subject = self.value(subject);
        let adt = match &subject.ty {
            Type::Ref(target) if self.has_pick(target) => match &**target {
                Type::Adt(adt) if adt.variant.is_none() => Some(adt.clone()),
                _ => None,
            },
            _ => None,
        };
        if adt.is_none() {
            self.wrong_type(&subject, "the subject of a `pick`", "a `ref` to an adt with a `pick`");
        }
        let mut seen = FxHashMap::default();
        let (target, arms) = self.arms(label, written, |this, arm, _| {
            let checked = adt.as_ref().and_then(|adt| this.pick_qualifiers(adt, arm, &mut seen));
            let (qualifiers, ty) = checked.unwrap_or((Vec::new(), Type::Invalid));
            let binding = this.new_local(name, ty);
            this.open_scope();
            this.bind(&name.text, name.span, Symbol::Local(binding));
            this.open_scope();
            let arm = this.finish_arm(arm, qualifiers, Some(binding));
            this.close_scope();
            arm
        });
        self.check_one_star(written.iter().flat_map(|arm| &arm.qualifiers), "a `pick`");
        StmtKind::Pick { target, subject, arms }
    }

    /// Also gives the type of the arm's variable.
    fn pick_qualifiers(
        &mut self,
        adt: &AdtType,
        arm: &ast::Arm,
        seen: &mut FxHashMap<usize, Span>,
    ) -> Option<(Vec<PickQualifier>, Type)> {
        let qualifiers: Vec<_> = arm.qualifiers.iter().map(|written| self.pick_qualifier(adt, written, seen)).collect();
        let qualifiers: Vec<_> = qualifiers.into_iter().collect::<Option<_>>()?;
        let mut types = qualifiers.iter().map(|qualifier| match *qualifier {
            PickQualifier::Tag(tag) => AdtType { variant: Some(tag), ..adt.clone() },
            PickQualifier::Star => adt.clone(),
        });
        let first = types.next()?;
        if !types.all(|other| self.same_variant(&first, &other)) {
            self.error(arm.head, "the qualifiers of one `pick` arm must be tags that have the same members");
            return None;
        }
        Some((qualifiers, Type::Ref(Arc::new(Type::Adt(Arc::new(first))))))
    }

    fn pick_qualifier(
        &mut self,
        adt: &AdtType,
        written: &ast::Qualifier,
        seen: &mut FxHashMap<usize, Span>,
    ) -> Option<PickQualifier> {
        let (name, span) = match written {
            ast::Qualifier::Star(_) => return Some(PickQualifier::Star),
            ast::Qualifier::Value(ast::Expr { kind: ast::ExprKind::Name(name), span }) => (name, *span),
            ast::Qualifier::Value(other) | ast::Qualifier::Range(other, _) => {
                self.error(other.span, "a qualifier of a `pick` must be the bare name of a tag, or `*`");
                return None;
            }
        };
        let Some(&(AdtMember::Tag(tag), _)) = self.adts[adt.id.0].members.get(name.as_str()) else {
            self.unknown_tag(&with_variant(adt, None), name, span);
            return None;
        };
        if let Some(first) = seen.insert(tag, span) {
            let error = Diagnostic::error(span, format!("the tag `{name}` already has an arm"));
            self.report(error.with_related(first, "the earlier qualifier"));
        }
        Some(PickQualifier::Tag(tag))
    }
}
