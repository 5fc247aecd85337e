//! Asserts that a module keeps the promises that `typed` makes, by rules written apart from the checker's.

mod expr;

use std::collections::HashMap;

use crate::check::generics::substitute;
use crate::check::typed::*;
use crate::check::types::{any_part, is_reference};
use crate::source::Span;

#[derive(Default)]
pub struct Findings {
    pub faults: Vec<(Span, String)>,
    /// Legal, but rare enough that later stages could overlook them.
    pub oddities: Vec<(Span, &'static str)>,
}

pub fn verify(module: &Module) -> Findings {
    let adts = classes(module.adts.len(), module.equal_adts.iter().map(|(a, b)| (a.0, b.0)));
    let interfaces = classes(module.interfaces.len(), module.equal_interfaces.iter().map(|(a, b)| (a.0, b.0)));
    let mut verifier = Verifier { module, adts, interfaces, function: None, findings: Findings::default() };
    verifier.declarations();
    for function in &module.functions {
        verifier.function = Some(function);
        verifier.body(function);
    }
    verifier.findings
}

fn classes(count: usize, pairs: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut class: Vec<_> = (0..count).collect();
    for (a, b) in pairs {
        let (kept, merged) = (class[a], class[b]);
        class.iter_mut().filter(|class| **class == merged).for_each(|class| *class = kept);
    }
    class
}

pub struct Verifier<'m> {
    pub module: &'m Module,
    adts: Vec<usize>,
    interfaces: Vec<usize>,
    pub function: Option<&'m Function>,
    findings: Findings,
}

impl<'m> Verifier<'m> {
    pub fn require(&mut self, holds: bool, span: Span, promise: &str) {
        if !holds {
            self.findings.faults.push((span, promise.to_owned()));
        }
    }

    pub fn note(&mut self, is_so: bool, span: Span, oddity: &'static str) {
        if is_so {
            self.findings.oddities.push((span, oddity));
        }
    }

    /// Equal up to the recorded declarations, and `Adt.Tag` for `Adt`.
    pub fn same(&self, wanted: &Type, found: &Type) -> bool {
        let all = |a: &[Type], b: &[Type]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same(a, b));
        match (wanted, found) {
            (Type::Array(a), Type::Array(b))
            | (Type::List(a), Type::List(b))
            | (Type::Chan(a), Type::Chan(b))
            | (Type::Ref(a), Type::Ref(b)) => self.same(a, b),
            (Type::Tuple(a), Type::Tuple(b)) => all(a, b),
            (Type::Adt(a), Type::Adt(b)) => {
                self.adts[a.id.0] == self.adts[b.id.0]
                    && all(&a.args, &b.args)
                    && (a.variant.is_none() || b.variant.is_some())
            }
            (Type::Module(a), Type::Module(b)) => self.interfaces[a.0] == self.interfaces[b.0],
            (Type::Func(a), Type::Func(b)) => {
                let renamed: Vec<_> = a.type_params.iter().map(|&id| Type::Param(id)).collect();
                let rename = |ty| substitute(ty, &b.type_params, &renamed);
                all(&a.params, &b.params.iter().map(rename).collect::<Vec<_>>())
                    && self.same(&a.result, &rename(&b.result))
            }
            _ => wanted == found,
        }
    }

    pub fn goes_into(&mut self, expr: &Expr, wanted: &Type) {
        self.expr(expr);
        if !self.same(wanted, &expr.ty) {
            self.require(false, expr.span, &format!("{:?} is not its destination's {wanted:?}", expr.ty));
        }
    }

    pub fn sound_type(&mut self, ty: &Type, span: Span) {
        let unsound = any_part(ty, &mut |part| match part {
            Type::Invalid | Type::Nil => true,
            Type::Adt(adt) => {
                adt.args.len() != self.module.adts[adt.id.0].params.len() || !adt.args.iter().all(is_reference)
            }
            _ => false,
        });
        self.require(!unsound, span, "a type is complete");
        let is_generic = any_part(ty, &mut |part| matches!(part, Type::Func(f) if !f.type_params.is_empty()));
        self.note(is_generic, span, "reference to a polymorphic function");
        if let Some(function) = self.function.filter(|_| !is_generic) {
            let own = &function.signature.type_params;
            let foreign = any_part(ty, &mut |part| matches!(part, Type::Param(id) if !own.contains(id)));
            self.require(!foreign, span, "a function mentions only its own type parameters");
        }
    }

    fn declarations(&mut self) {
        let module = self.module;
        let variant_fields = module.adts.iter().flat_map(|adt| &adt.variants).flat_map(|variant| &variant.fields);
        let data = module.interfaces.iter().flat_map(|interface| &interface.data);
        for field in module.adts.iter().flat_map(|adt| &adt.fields).chain(variant_fields).chain(data) {
            self.sound_type(&field.ty, field.span);
        }
        for member in module.interfaces.iter().flat_map(|interface| &interface.functions) {
            member.signature.params.iter().for_each(|ty| self.sound_type(ty, member.span));
            self.sound_type(&member.signature.result, member.span);
            self.require(
                member.param_names.len() == member.signature.params.len(),
                member.span,
                "parameters have names",
            );
        }
        for constant in &module.constants {
            self.expr(&constant.value);
            self.require(constant.value.value.is_some(), constant.span, "a constant has a value");
        }
        for global in &module.globals {
            self.sound_type(&global.ty, global.span);
            global.init.iter().for_each(|init| self.goes_into(init, &global.ty));
        }
        let exported: HashMap<_, _> =
            module.functions.iter().filter(|f| f.exported).map(|f| (self.key(f.adt, &f.name), f)).collect();
        for member in module.implements.iter().flat_map(|id| &module.interfaces[id.0].functions) {
            let defined = exported.get(&self.key(member.adt, &member.name)).map(|f| Type::Func(f.signature.clone()));
            let agrees = defined.is_some_and(|defined| self.same(&Type::Func(member.signature.clone()), &defined));
            self.require(agrees || module.functions.is_empty(), member.span, "a member is defined with its type");
        }
    }

    fn key(&self, adt: Option<AdtId>, name: &'m Name) -> (Option<usize>, &'m str) {
        (adt.map(|adt| self.adts[adt.0]), &name.text)
    }

    fn body(&mut self, function: &Function) {
        for local in &function.locals {
            self.sound_type(&local.ty, local.name.span);
        }
        let params = function.locals.iter().map(|local| &local.ty).take(function.signature.params.len());
        self.require(params.eq(&function.signature.params), function.span, "the parameters are the first locals");
        self.block(&function.body);
    }

    pub fn local_type(&self, id: LocalId) -> &'m Type {
        self.function.map_or(&Type::Invalid, |function| &function.locals[id.0].ty)
    }

    fn block(&mut self, block: &Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn arms<Q>(&mut self, arms: &[Arm<Q>], mut qualifier: impl FnMut(&mut Self, &Q)) {
        for arm in arms {
            arm.qualifiers.iter().for_each(|each| qualifier(self, each));
            self.block(&arm.body);
        }
    }

    pub fn qualifier(&mut self, qualifier: &Qualifier, ty: &Type, must_be_constant: bool) {
        for bound in crate::check::case::bounds(qualifier) {
            self.goes_into(bound, ty);
            self.require(!must_be_constant || bound.value.is_some(), bound.span, "a qualifier is constant");
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Variables(locals, Some(init)) => self.goes_into(init, self.local_type(locals[0])),
            StmtKind::Expr(expr) => self.loose(expr),
            StmtKind::Block(block) => self.block(block),
            StmtKind::If { test, then, otherwise } => {
                self.goes_into(test, &Type::Int);
                [then].into_iter().chain(otherwise).for_each(|stmt| self.stmt(stmt));
            }
            StmtKind::For(for_loop) => {
                for_loop.init.iter().chain(&for_loop.step).for_each(|expr| self.loose(expr));
                for_loop.test.iter().for_each(|test| self.goes_into(test, &Type::Int));
                self.stmt(&for_loop.body);
            }
            StmtKind::Do { body, test, .. } => {
                test.iter().for_each(|test| self.goes_into(test, &Type::Int));
                self.stmt(body);
            }
            StmtKind::Case { subject, arms, dynamic, .. } => {
                self.expr(subject);
                self.arms(arms, |this, qualifier| this.qualifier(qualifier, &subject.ty, !dynamic));
            }
            StmtKind::Alt { arms, .. } => self.arms(arms, |this, qualifier| {
                if let AltQualifier::Communicate { communication, rest } = qualifier {
                    use {ExprKind::*, UnaryOp::*};
                    let communicates = matches!(communication.kind, Send(..) | Unary(Receive | ReceiveAny, _));
                    this.require(communicates, communication.span, "an alt qualifier communicates");
                    [communication].into_iter().chain(rest).for_each(|expr| this.expr(expr));
                }
            }),
            StmtKind::Pick { subject, arms, .. } => {
                self.expr(subject);
                self.require(arms.iter().all(|arm| arm.binding.is_some()), stmt.span, "a pick arm has a variable");
                self.arms(arms, |_, _| {});
            }
            StmtKind::Guarded { body, arms, .. } => {
                self.block(body);
                self.arms(arms, |this, guard| {
                    if let Guard::Text(text) = guard {
                        this.goes_into(text, &Type::String);
                        this.require(text.value.is_some(), text.span, "a guard is constant");
                    }
                });
            }
            StmtKind::Return(Some(value)) => {
                self.goes_into(value, self.function.map_or(&Type::Invalid, |function| &function.signature.result));
            }
            StmtKind::Spawn(call) => {
                let result = self.call(call, stmt.span);
                self.require(result == Type::Void, stmt.span, "a spawned function has no result");
            }
            StmtKind::Raise(Raise::Text(text)) => self.goes_into(text, &Type::String),
            StmtKind::Raise(Raise::Declared(id, values)) => {
                self.all_go_into(values, &self.module.exceptions[id.0].values, stmt.span);
            }
            _ => {}
        }
    }
}
