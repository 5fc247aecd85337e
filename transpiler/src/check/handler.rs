//! Exceptions: declaring, raising and catching them.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::describe::count;
use super::fold;
use super::names::Meaning;
use super::scope::Symbol;
use super::typed::*;
use super::types::has_type_param;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

pub struct ExceptionInfo<'a> {
    name: &'a Name,
    values: &'a [ast::Type],
    progress: super::checker::Progress,
}

/// What a guard matches, for finding two that match the same.
#[derive(PartialEq, Eq, Hash)]
enum Matched {
    Text(String),
    Declared(ExceptionId),
}

impl<'a> Checker<'a> {
    pub fn declare_exception(
        &mut self,
        name: &'a Name,
        values: &'a [ast::Type],
        owner: Owner,
        span: Span,
    ) -> ExceptionId {
        let own = self.files.main.ast.implements.first().map_or("", |name| &name.text);
        // The number is the depth of the scope that declares it.
        let prefix = match (owner, self.current_function()) {
            (Owner::Interface(id), _) => format!("{}.1", self.module.interfaces[id.0].name.text),
            (_, Some(function)) => format!("{own}.{}.{}", function.name.text, self.scope.depth()),
            _ => format!("{own}.0"),
        };
        let text = format!("{prefix}.{}", name.text);
        self.module.exceptions.push(Exception { name: name.clone(), owner, span, text, values: Vec::new() });
        self.exceptions.push(ExceptionInfo { name, values, progress: super::checker::Progress::Waiting });
        ExceptionId(self.exceptions.len() - 1)
    }

    pub fn resolve_exception(&mut self, id: ExceptionId) {
        let ExceptionInfo { name, values, .. } = self.exceptions[id.0];
        self.resolve(
            name,
            self.module.exceptions[id.0].owner,
            |this| &mut this.exceptions[id.0].progress,
            |this| this.module.exceptions[id.0].values = values.iter().map(|ty| this.carried_type(ty)).collect(),
        );
    }

    /// An exception is one item in Rust, whichever type arguments the function that declares it has.
    fn carried_type(&mut self, written: &'a ast::Type) -> Type {
        let ty = self.data_type(written);
        if has_type_param(&ty) {
            return self.reject(written.span, "the values of an exception cannot depend on a type parameter").ty;
        }
        ty
    }

    pub fn raise(&mut self, written: Option<&'a ast::Expr>, span: Span) -> Option<Raise> {
        let Some(written) = written else {
            if self.body.handler.is_none() {
                self.error(span, "`raise` without a value must be inside an arm of a handler");
            }
            return self.body.handler.map(Raise::Again);
        };
        if let ast::ExprKind::Name(name) = &written.kind
            && let Some(Symbol::Caught(_, target)) = self.lookup(name)
        {
            return Some(Raise::Again(target));
        }
        let value = match &written.kind {
            ast::ExprKind::Call(callee, args) => match self.meaning(callee) {
                Meaning::Exception(id) => return self.raise_declared(id, args, written.span),
                other => self.apply(other, callee.span, args, written.span),
            },
            _ => match self.meaning(written) {
                Meaning::Exception(id) => return self.raise_declared(id, &[], written.span),
                other => self.as_value(other, written.span),
            },
        };
        if value.ty != Type::String {
            self.wrong_type(&value, "what is raised", "a string or a declared exception");
        }
        Some(Raise::Text(value))
    }

    fn raise_declared(&mut self, id: ExceptionId, args: &'a [ast::Expr], span: Span) -> Option<Raise> {
        let args: Vec<_> = args.iter().map(|arg| self.value(arg)).collect();
        let (name, types) = (&self.exceptions[id.0].name.text, self.module.exceptions[id.0].values.clone());
        if args.len() != types.len() {
            self.error(span, format!("`{name}` is raised with {}, not {}", count(types.len(), "value"), args.len()));
            return None;
        }
        let values =
            (1..).zip(args).zip(&types).map(|((n, arg), ty)| self.convert(arg, ty, &format!("value {n} of `{name}`")));
        Some(Raise::Declared(id, values.collect()))
    }

    pub fn guarded(&mut self, body: &'a ast::Block, name: Option<&'a Name>, written: &'a [ast::Arm]) -> StmtKind {
        let body = self.block(body);
        let mut seen = FxHashMap::default();
        let (target, arms) = self.arms(None, written, |this, arm, target| {
            let guards: Vec<_> = arm.qualifiers.iter().filter_map(|guard| this.guard(guard, &mut seen)).collect();
            this.open_scope();
            let binding = name.map(|name| {
                let ty = if guards.len() == arm.qualifiers.len() { this.caught_type(&guards) } else { Type::Invalid };
                let local = this.new_local(name, ty);
                let is_text = guards.iter().all(|guard| matches!(guard, Guard::Text(_)));
                this.bind(
                    &name.text,
                    name.span,
                    if is_text { Symbol::Local(local) } else { Symbol::Caught(local, target) },
                );
                local
            });
            let outer = this.body.handler.replace(target);
            this.open_scope();
            let arm = this.finish_arm(arm, guards, binding);
            this.close_scope();
            this.body.handler = outer;
            arm
        });
        self.check_one_star(written.iter().flat_map(|arm| &arm.qualifiers), "a handler");
        StmtKind::Guarded { target, body, arms }
    }

    fn guard(&mut self, written: &'a ast::Qualifier, seen: &mut FxHashMap<Matched, Span>) -> Option<Guard> {
        let written = match written {
            ast::Qualifier::Star(_) => return Some(Guard::Star),
            ast::Qualifier::Value(written) => written,
            ast::Qualifier::Range(low, high) => {
                self.error(low.span.to(high.span), "a range cannot guard an arm of a handler");
                return None;
            }
        };
        let (matched, guard) = match self.meaning(written) {
            Meaning::Exception(id) => (Matched::Declared(id), Guard::Declared(id)),
            other => {
                let value = self.as_value(other, written.span);
                if value.ty != Type::String {
                    self.wrong_type(&value, "a guard", "a string or a declared exception");
                    return None;
                }
                let Some(text) = value.value.as_ref().and_then(fold::text) else {
                    self.error(value.span, "a guard must be constant");
                    return None;
                };
                (Matched::Text(text.to_owned()), Guard::Text(value))
            }
        };
        if let Some(first) = seen.insert(matched, written.span) {
            let error = Diagnostic::error(written.span, "this handler already has the same guard");
            self.report(error.with_related(first, "the earlier guard"));
        }
        Some(guard)
    }

    /// The type of the handler's variable in an arm with these guards.
    fn caught_type(&mut self, guards: &[Guard]) -> Type {
        if guards.iter().all(|guard| matches!(guard, Guard::Text(_))) {
            return Type::String;
        }
        let values = guards.iter().map(|guard| match guard {
            Guard::Declared(id) => Some(Type::Tuple(self.module.exceptions[id.0].values.as_slice().into())),
            _ => None,
        });
        let Some(values) = values.collect::<Option<Vec<_>>>() else { return Type::Exception };
        match values.split_first() {
            Some((first @ Type::Tuple(members), rest)) if rest.iter().all(|other| self.identify(first, other)) => {
                match &**members {
                    [] => Type::Exception,
                    [only] => only.clone(),
                    _ => first.clone(),
                }
            }
            _ => Type::Exception,
        }
    }

    /// The variable for an exception with one value is that value, yet can be followed by `.t0`.
    pub fn is_sole_caught_value(&self, expr: &Expr) -> bool {
        let ExprKind::Local(id) = expr.kind else { return false };
        let is_caught = matches!(self.lookup(&self.body.locals[id.0].name.text), Some(Symbol::Caught(..)));
        is_caught && !matches!(expr.ty, Type::Tuple(_) | Type::Exception)
    }
}
