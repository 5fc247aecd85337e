//! Type arguments: written for adts, inferred for calls, and the functions that `for` clauses require.

use std::sync::Arc;

use super::adts::AdtMember;
use super::checker::{Checker, node};
use super::convert::{changes_shape, without_nil};
use super::describe::count;
use super::names::{Meaning, Target};
use super::scope::Symbol;
use super::signatures::{Requirement, reference_to};
use super::typed::*;
use super::types::is_reference;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

/// What is known so far about the type arguments of one call.
struct Inference<'s> {
    params: &'s [TypeParamId],
    args: Vec<Type>,
    /// How many of the first ones are given, and so cannot be widened.
    given: usize,
}

impl<'s> Inference<'s> {
    fn new(params: &'s [TypeParamId], mut args: Vec<Type>) -> Self {
        let given = args.len();
        args.resize(params.len(), Type::Nil);
        Self { params, args, given }
    }

    fn learn(&mut self, checker: &Checker, formal: &Type, actual: &Type) {
        match (formal, actual) {
            (Type::Param(id), _) => {
                if let Some(index) = self.params.iter().position(|param| param == id).filter(|&i| i >= self.given) {
                    self.args[index] = match &self.args[index] {
                        Type::Nil => actual.clone(),
                        known => checker.join(known, actual),
                    };
                }
            }
            (Type::Array(formal), Type::Array(actual))
            | (Type::List(formal), Type::List(actual))
            | (Type::Chan(formal), Type::Chan(actual))
            | (Type::Ref(formal), Type::Ref(actual)) => self.learn(checker, formal, actual),
            (Type::Tuple(formal), Type::Tuple(actual)) => self.learn_all(checker, formal, actual),
            (Type::Adt(formal), Type::Adt(actual)) => self.learn_all(checker, &formal.args, &actual.args),
            (Type::Func(formal), Type::Func(actual)) => self.learn_signature(checker, formal, actual),
            _ => {}
        }
    }

    fn learn_signature(&mut self, checker: &Checker, formal: &Signature, actual: &Signature) {
        self.learn_all(checker, &formal.params, &actual.params);
        self.learn(checker, &formal.result, &actual.result);
    }

    fn learn_all(&mut self, checker: &Checker, formal: &[Type], actual: &[Type]) {
        formal.iter().zip(actual).for_each(|(formal, actual)| self.learn(checker, formal, actual));
    }
}

impl<'a> Checker<'a> {
    /// Reads the `ref T` in `Pair[string, ref T]`, which is parsed as an expression.
    pub fn type_argument(&mut self, written: &'a ast::Expr) -> Type {
        let span = written.span;
        match &written.kind {
            ast::ExprKind::Unary(ast::UnaryOp::Ref, target) => {
                let target = self.type_argument(target);
                self.reference_type(target.into(), span)
            }
            ast::ExprKind::NewChan { capacity: None, element } => Type::Chan(Arc::new(self.data_type(element))),
            ast::ExprKind::Tuple(members) => {
                Type::Tuple(members.iter().map(|member| self.type_argument(member)).collect())
            }
            _ => match self.meaning(written) {
                Meaning::Type(ty) => self.with_arguments(ty, span),
                Meaning::Value(Expr { ty: Type::Invalid, .. }) => Type::Invalid,
                _ => self.reject(span, "a type argument must be a type").ty,
            },
        }
    }

    pub fn instantiate(&mut self, ty: &Type, args: Vec<(Type, Span)>, span: Span) -> Type {
        let adt = match ty {
            Type::Adt(adt) if adt.args.is_empty() && !self.module.adts[adt.id.0].params.is_empty() => adt,
            Type::Invalid => return Type::Invalid,
            _ => return self.reject(span, format!("{} takes no type arguments", self.show(ty))).ty,
        };
        let wanted = self.module.adts[adt.id.0].params.len();
        if args.len() != wanted {
            let message = format!("{} takes {}, not {}", self.show(ty), count(wanted, "type argument"), args.len());
            return self.reject(span, message).ty;
        }
        let args = args.into_iter().map(|(arg, span)| self.reference_argument(arg, span)).collect();
        Type::Adt(Arc::new(AdtType { id: adt.id, variant: adt.variant, args }))
    }

    fn reference_argument(&mut self, ty: Type, span: Span) -> Type {
        if is_reference(&ty) {
            return ty;
        }
        let help = "it can stand for a `ref`, a string, a list, an array, a channel or a module";
        self.error_with_help(span, format!("a type parameter cannot stand for {}", self.show(&ty)), help);
        Type::Invalid
    }

    /// A polymorphic adt without arguments takes the type parameters of the same names that are in scope.
    pub fn with_arguments(&mut self, ty: Type, span: Span) -> Type {
        let Type::Adt(adt) = &ty else { return ty };
        let names = self.adts[adt.id.0].param_names;
        if adt.args.len() == names.len() {
            return ty;
        }
        let in_scope = names.iter().map(|name| match self.lookup(&name.text) {
            Some(Symbol::TypeParam(id)) => Some(Type::Param(id)),
            _ => None,
        });
        match in_scope.collect() {
            Some(args) => Type::Adt(Arc::new(AdtType { id: adt.id, variant: adt.variant, args })),
            None => self.reject(span, format!("{} needs {}", self.show(&ty), count(names.len(), "type argument"))).ty,
        }
    }

    /// The type arguments of a call, and the functions to pass for its `for` clauses.
    pub fn instantiate_call(
        &mut self,
        signature: &Signature,
        adt_args: Vec<Type>,
        args: &[Expr],
        span: Span,
    ) -> Option<(Vec<Type>, Vec<Expr>)> {
        if signature.type_params.is_empty() {
            return Some((Vec::new(), Vec::new()));
        }
        if args.iter().any(|arg| arg.ty == Type::Invalid) {
            return None;
        }
        let mut inference = Inference::new(&signature.type_params, adt_args);
        for (param, arg) in signature.params.iter().zip(args) {
            inference.learn(self, param, &arg.ty);
        }
        let mut providers = Vec::new();
        for (index, &param) in signature.type_params.iter().enumerate() {
            for requirement in self.requirements[param.0].clone() {
                let actual = self.decide(param, &inference.args[index], span)?;
                let provider = self.provider(&actual, &requirement, args, span)?;
                // A required function can be all that mentions some other type parameter.
                if provider.signature.type_params.len() == provider.adt_args.len() {
                    let offered =
                        substitute_signature(&provider.signature, &provider.signature.type_params, &provider.adt_args);
                    let mut learnt = Inference::new(&signature.type_params, Vec::new());
                    learnt.learn_signature(self, &requirement.signature, &offered);
                    let unknown = inference.args.iter_mut().zip(learnt.args).filter(|(known, _)| **known == Type::Nil);
                    unknown.for_each(|(known, learnt)| *known = learnt);
                    // An argument of one variant stands for the whole adt, if the function can return any.
                    inference.learn(self, &requirement.signature.result, &offered.result);
                }
                providers.push((requirement, provider));
            }
        }
        let decided =
            signature.type_params.iter().zip(&inference.args).map(|(&param, ty)| self.decide(param, ty, span));
        let type_args: Vec<_> = decided.collect::<Option<_>>()?;
        let required = providers.into_iter().map(|(requirement, provider)| {
            let wanted = substitute(&reference_to(&requirement.signature), &signature.type_params, &type_args);
            self.provide(provider, &requirement, wanted, span)
        });
        let required = required.collect::<Option<_>>()?;
        Some((type_args, required))
    }

    fn decide(&mut self, param: TypeParamId, inferred: &Type, span: Span) -> Option<Type> {
        let is_own = self.current_function().is_some_and(|function| function.signature.type_params.contains(&param));
        let ty = if *inferred == Type::Nil && is_own { Type::Param(param) } else { without_nil(inferred) };
        Some(self.reference_argument(ty, span)).filter(|ty| *ty != Type::Invalid)
    }

    /// The type's own function of the required name, or else the one of that name in scope.
    fn provider(&mut self, ty: &Type, wanted: &Requirement<'a>, args: &[Expr], span: Span) -> Option<Target<'a>> {
        let name = wanted.name;
        let own = match if let Type::Ref(target) = ty { target } else { ty } {
            &Type::Param(id) if self.requirement(id, &name.text).is_some() => {
                Some(self.required_function(id, None, name, span))
            }
            Type::Adt(adt) => match self.adts[adt.id.0].members.get(name.text.as_str()) {
                Some(&(AdtMember::Method(id), _)) => Some(self.method(adt, id, None, None, span)),
                _ => None,
            },
            &Type::Module(id) => self.interfaces[id.0].members.get(name.text.as_str()).copied().map(|member| {
                let handle = args.iter().find(|arg| arg.ty == *ty && is_variable(arg)).cloned();
                self.module_member(id, member.symbol, handle, &name.text, span)
            }),
            _ => None,
        };
        match own.or_else(|| Some(self.symbol_meaning(self.lookup(&name.text)?, &name.text, span))) {
            Some(Meaning::Function(target)) => return Some(*target),
            Some(Meaning::Value(Expr { ty: Type::Invalid, .. })) => {}
            _ => {
                let error = Diagnostic::error(span, format!("{} has no function `{}`", self.show(ty), name.text));
                self.report(error.with_related(name.span, "required here"));
            }
        }
        None
    }

    fn provide(&mut self, provider: Target<'a>, requirement: &Requirement, wanted: Type, span: Span) -> Option<Expr> {
        let Type::Func(needed) = &wanted else { return None };
        let Target { name, callee, signature, adt_args, .. } = provider;
        let mut inference = Inference::new(&signature.type_params, adt_args);
        inference.learn_signature(self, &signature, needed);
        let type_args: Vec<_> = inference.args.iter().map(without_nil).collect();
        let offered = substitute_signature(&signature, &signature.type_params, &type_args);
        let mut passes = |to: &Type, from: &Type| !changes_shape(to, from) && self.accept(to, from);
        let fits = (offered.params.len(), offered.required, offered.variadic)
            == (needed.params.len(), 0, needed.variadic)
            && offered.params.iter().zip(&needed.params).all(|(offered, needed)| passes(offered, needed))
            && passes(&needed.result, &offered.result);
        if !fits {
            let (offered, needed) = (self.show_signature(&offered), self.show_signature(needed));
            let error =
                Diagnostic::error(span, format!("this call needs `{name}` to be {needed}, but it is {offered}"));
            self.report(error.with_related(requirement.name.span, "required here"));
            return None;
        }
        self.note_instantiation(&callee, &type_args, span);
        Some(match callee {
            Callee::Value(hidden) => hidden,
            callee => node(ExprKind::FunctionRef(Box::new(callee), type_args), wanted, span),
        })
    }
}

/// Whether the expression can be evaluated a second time.
fn is_variable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Local(_) | ExprKind::Global(_) => true,
        ExprKind::Field(inner, _) | ExprKind::Data(inner, _) => is_variable(inner),
        _ => false,
    }
}

pub fn substitute(ty: &Type, params: &[TypeParamId], args: &[Type]) -> Type {
    let inner = |ty: &Type| substitute(ty, params, args);
    match ty {
        _ if args.is_empty() => ty.clone(),
        Type::Param(id) => params.iter().zip(args).find(|(param, _)| *param == id).map_or(ty, |(_, arg)| arg).clone(),
        Type::Array(element) => Type::Array(Arc::new(inner(element))),
        Type::List(element) => Type::List(Arc::new(inner(element))),
        Type::Chan(element) => Type::Chan(Arc::new(inner(element))),
        Type::Ref(target) => Type::Ref(Arc::new(inner(target))),
        Type::Tuple(members) => Type::Tuple(members.iter().map(inner).collect()),
        Type::Adt(adt) if !adt.args.is_empty() => Type::Adt(Arc::new(AdtType {
            id: adt.id,
            variant: adt.variant,
            args: adt.args.iter().map(inner).collect(),
        })),
        Type::Func(signature) => Type::Func(Arc::new(substitute_signature(signature, params, args))),
        _ => ty.clone(),
    }
}

fn substitute_signature(signature: &Signature, params: &[TypeParamId], args: &[Type]) -> Signature {
    Signature {
        type_params: signature.type_params.iter().copied().filter(|id| !params.contains(id)).collect(),
        params: signature.params.iter().map(|ty| substitute(ty, params, args)).collect(),
        result: substitute(&signature.result, params, args),
        ..*signature
    }
}
