//! Calls, and the constructors and casts that look like them.

use super::checker::{Checker, invalid, node};
use super::describe::count;
use super::expr::record;
use super::generics::substitute;
use super::names::{Meaning, Target};
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn call(&mut self, callee: &'a ast::Expr, args: &'a [ast::Expr], span: Span) -> Expr {
        let meaning = self.meaning(callee);
        self.apply(meaning, callee.span, args, span)
    }

    pub fn apply(&mut self, callee: Meaning<'a>, callee_span: Span, args: &'a [ast::Expr], span: Span) -> Expr {
        let args = args.iter().map(|arg| self.value(arg)).collect();
        match callee {
            Meaning::Function(target) => self.call_target(*target, args, span),
            Meaning::Type(ty) => {
                let ty = self.with_arguments(ty, callee_span);
                self.construct(ty, args, span)
            }
            other => {
                let value = self.as_value(other, callee_span);
                let Type::Func(signature) = value.ty.clone() else {
                    return self.wrong_type(&value, "what is called", "a function");
                };
                let callee = Callee::Value(value);
                self.call_target(
                    Target { name: "", callee, signature, receiver: None, adt_args: Vec::new() },
                    args,
                    span,
                )
            }
        }
    }

    fn call_target(&mut self, target: Target<'a>, mut args: Vec<Expr>, span: Span) -> Expr {
        let Target { name, callee, signature, receiver, adt_args } = target;
        let shown = || if name.is_empty() { "this function".to_owned() } else { format!("`{name}`") };
        let implicit = usize::from(signature.has_self);
        match receiver {
            Some(receiver) if signature.has_self => args.insert(0, receiver),
            None if signature.has_self => {
                return self.reject(span, format!("{} takes `self`, so it is called on a value, not a type", shown()));
            }
            _ => {}
        }
        let written = signature.params.len() - signature.required;
        if args.len() < written || (args.len() > written && !signature.variadic) {
            let at_least = if signature.variadic { "at least " } else { "" };
            let (wanted, given) = (count(written.saturating_sub(implicit), "argument"), args.len() - implicit);
            return self.reject(span, format!("{} takes {at_least}{wanted}, not {given}", shown()));
        }

        let Some((type_args, required)) = self.instantiate_call(&signature, adt_args, &args, span) else {
            return invalid(span);
        };
        self.note_instantiation(&callee, &type_args, span);
        if let Callee::Function(id) = callee
            && !type_args.is_empty()
        {
            self.note_retypings(id, &type_args, &args);
        }
        for (index, (arg, param)) in args.iter_mut().zip(&signature.params[..written]).enumerate() {
            let param = substitute(param, &signature.type_params, &type_args);
            if self.accept(&param, &arg.ty) {
                self.adapt(arg, &param);
            } else if index < implicit {
                self.mismatch(arg.span, &format!("the `self` of {}", shown()), &param, &arg.ty);
            } else {
                self.mismatch(arg.span, &format!("argument {} of {}", index + 1 - implicit, shown()), &param, &arg.ty);
            }
        }
        if signature.variadic && written > 0 {
            args = args.into_iter().map(|arg| self.settle(arg)).collect();
            self.check_format(&args[written - 1], &args[written..]);
        }
        args.extend(required);
        let mut ty = substitute(&signature.result, &signature.type_params, &type_args);
        if !type_args.is_empty() {
            ty = self.bounded(ty, span);
        }
        node(ExprKind::Call(Box::new(Call { callee, type_args, args })), ty, span)
    }

    fn construct(&mut self, ty: Type, mut args: Vec<Expr>, span: Span) -> Expr {
        // An alias of `ref Adt` constructs as `ref Adt` does.
        if let Type::Ref(target) = &ty
            && matches!(**target, Type::Adt(_))
            && !matches!(args.as_slice(), [whole] if self.would_accept(&ty, &whole.ty))
        {
            let value = self.construct((**target).clone(), args, span);
            return if value.ty == Type::Invalid {
                value
            } else {
                node(ExprKind::Unary(UnaryOp::Ref, Box::new(value)), ty, span)
            };
        }
        let Type::Adt(adt) = &ty else {
            return match args.pop() {
                _ if ty == Type::Invalid => invalid(span),
                Some(operand) if args.is_empty() => self.cast(operand, ty, span),
                _ => self.reject(span, format!("a conversion to {} takes one value", self.show(&ty))),
            };
        };
        if adt.variant.is_none() && self.has_pick(&ty) {
            return self.needs_tag(&ty, span);
        }
        self.resolve_adt(adt.id);
        let fields = self.field_types(adt);
        if let [whole] = args.as_slice()
            && !matches!(fields.as_slice(), [field] if self.would_accept(field, &whole.ty))
            && self.would_accept(&ty, &whole.ty)
        {
            return self.cast(args.remove(0), ty, span);
        }
        if args.len() != fields.len() {
            let (shown, members) = (self.show(&ty), count(fields.len(), "data member"));
            self.error(span, format!("{shown} has {members}, but is given {}", count(args.len(), "value")));
            return node(ExprKind::Invalid, ty, span);
        }
        for (index, (arg, field)) in args.iter_mut().zip(&fields).enumerate() {
            if self.accept(field, &arg.ty) {
                self.adapt(arg, field);
            } else {
                self.mismatch(arg.span, &format!("member {} of {}", index + 1, self.show(&ty)), field, &arg.ty);
            }
        }
        if args.iter().any(|arg| arg.ty == Type::Invalid) {
            return invalid(span);
        }
        let value = if adt.variant.is_none() { record(&args) } else { None };
        Expr { kind: ExprKind::Construct(args), ty, span, value }
    }

    pub fn spawn(&mut self, written: &'a ast::Expr) -> StmtKind {
        let expr = self.expr(written);
        match (expr.kind, expr.ty) {
            (_, Type::Invalid) => {}
            (ExprKind::Call(call), Type::Void) => return StmtKind::Spawn(*call),
            (ExprKind::Call(_), _) => self.error(expr.span, "a function that has a result cannot be spawned"),
            _ => self.error(expr.span, "a function call must follow `spawn`"),
        }
        StmtKind::Empty
    }
}
