//! `con` declarations.

use super::checker::{Checker, Progress, invalid};
use super::limits;
use super::scope::Symbol;
use super::typed::*;
use super::types::{has_invalid, has_nil, has_type_param};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

pub struct ConstantInfo<'a> {
    name: &'a Name,
    written: &'a ast::Expr,
    iota: i64,
    progress: Progress,
    /// The value of one like `(1, nil)`, whose type each use decides.
    untyped: Option<Box<Expr>>,
}

impl<'a> Checker<'a> {
    pub fn declare_constant(
        &mut self,
        name: &'a Name,
        written: &'a ast::Expr,
        iota: i64,
        owner: Owner,
        span: Span,
    ) -> ConstantId {
        self.module.constants.push(Constant { name: name.clone(), owner, span, value: invalid(span) });
        self.constants.push(ConstantInfo { name, written, iota, progress: Progress::Waiting, untyped: None });
        ConstantId(self.constants.len() - 1)
    }

    pub fn evaluate_constant(&mut self, id: ConstantId) {
        let ConstantInfo { name, written, iota, .. } = self.constants[id.0];
        self.resolve(
            name,
            self.module.constants[id.0].owner,
            |this| &mut this.constants[id.0].progress,
            |this| {
                let value = this.constant_value(written, iota);
                this.constants[id.0].untyped = has_nil(&value.ty).then(|| Box::new(value.clone()));
                this.module.constants[id.0].value = this.settle(value);
            },
        );
    }

    fn constant_value(&mut self, written: &'a ast::Expr, iota: i64) -> Expr {
        let span = written.span;
        if !self.spend_on_copy(span) {
            return invalid(span);
        }
        let errors = self.diagnostics.len();
        self.open_scope();
        self.bind("iota", span, Symbol::Iota(iota));
        let value = self.value(written);
        self.close_scope();
        let can_be_constant = value.ty == Type::String || !super::types::is_reference(&value.ty);
        match value.value {
            Some(_) if has_type_param(&value.ty) => self.reject(span, "a `con` cannot depend on a type parameter"),
            Some(_) if can_be_constant => value,
            _ if has_invalid(&value.ty) || self.diagnostics.len() > errors => invalid(span),
            None if can_be_constant => self.reject(span, "the value of a `con` must be a constant expression"),
            _ => self.reject(span, format!("a `con` cannot be of type {}", self.show(&value.ty))),
        }
    }

    pub fn constant(&mut self, id: ConstantId, span: Span) -> Expr {
        let ConstantInfo { name, progress, .. } = self.constants[id.0];
        if progress == Progress::Waiting && self.types_resolved {
            let error = Diagnostic::error(span, format!("the constant `{}` is used before its declaration", name.text));
            self.report(error.with_related(name.span, "declared here"));
            return invalid(span);
        }
        if progress != Progress::Done {
            self.evaluate_constant(id);
        }
        if let Some(untyped) = &self.constants[id.0].untyped {
            return Expr { span, ..Expr::clone(untyped) };
        }
        let value = &self.module.constants[id.0].value;
        Expr { kind: ExprKind::Constant(id), ty: value.ty.clone(), span, value: value.value.clone() }
    }

    /// For an expression that is checked or copied once for each of several names.
    pub fn spend_on_copy(&mut self, span: Span) -> bool {
        const TREE_BYTES_PER_CHARACTER: usize = 32;
        self.spend_on_constant(span.end.saturating_sub(span.start) as usize * TREE_BYTES_PER_CHARACTER, span)
    }

    /// Counts memory against the module's limit, and says whether it is there to use.
    pub fn spend_on_constant(&mut self, bytes: usize, span: Span) -> bool {
        let was_within = self.constant_bytes <= limits::CONSTANT_BYTES;
        self.constant_bytes = self.constant_bytes.saturating_add(bytes);
        let is_within = self.constant_bytes <= limits::CONSTANT_BYTES;
        if was_within && !is_within {
            self.error(
                span,
                format!("the constants of this module need more than {} MB", limits::CONSTANT_BYTES >> 20),
            );
        }
        is_within
    }
}
