//! What a name means in an expression, where it can also be a type, a function or an exception.

use std::sync::Arc;

use super::checker::{Checker, invalid, literal, node};
use super::functions::DeclaredId;
use super::globals::SlotId;
use super::imports::ImportId;
use super::scope::Symbol;
use super::signatures::reference_to;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

/// The path by which a module loads itself.
const SELF_PATH: &str = "$self";

pub enum Meaning<'a> {
    Value(Expr),
    /// A polymorphic adt may still lack its arguments.
    Type(Type),
    Function(Box<Target<'a>>),
    Exception(ExceptionId),
}

/// A function that is about to be called or made into a reference.
pub struct Target<'a> {
    pub name: &'a str,
    pub callee: Callee,
    pub signature: Arc<Signature>,
    /// The value before the dot.
    pub receiver: Option<Expr>,
    /// The first type arguments, where the adt before the dot gives them.
    pub adt_args: Vec<Type>,
}

impl<'a> Meaning<'a> {
    pub fn invalid(span: Span) -> Self {
        Self::Value(invalid(span))
    }

    pub fn function(name: &'a str, callee: Callee, signature: Arc<Signature>) -> Self {
        Self::Function(Box::new(Target { name, callee, signature, receiver: None, adt_args: Vec::new() }))
    }
}

impl<'a> Checker<'a> {
    pub fn meaning(&mut self, expr: &'a ast::Expr) -> Meaning<'a> {
        let span = expr.span;
        match &expr.kind {
            ast::ExprKind::Name(name) => self.name(name, span),
            ast::ExprKind::Dot(left, name) => {
                let left = self.meaning(left);
                self.dot(left, name, None, span)
            }
            ast::ExprKind::Arrow(left, right) => self.arrow(left, right, span),
            ast::ExprKind::Index(left, indices) => match self.meaning(left) {
                Meaning::Type(adt) => {
                    let args = indices.iter().map(|arg| (self.type_argument(arg), arg.span)).collect();
                    Meaning::Type(self.instantiate(&adt, args, span))
                }
                other => {
                    let left = self.as_value(other, left.span);
                    Meaning::Value(self.index(left, indices, span))
                }
            },
            ast::ExprKind::Type(ty) => Meaning::Type(self.data_type(ty)),
            _ => Meaning::Value(self.value(expr)),
        }
    }

    pub fn as_value(&mut self, meaning: Meaning<'a>, span: Span) -> Expr {
        match meaning {
            Meaning::Value(value) => match &value.value {
                // Each use can cost as much as the text is long.
                Some(Value::String(text)) if !self.spend_on_constant(text.len(), span) => invalid(span),
                _ => value,
            },
            Meaning::Type(Type::Invalid) => invalid(span),
            Meaning::Type(ty) => self.reject(span, format!("{} is a type, not a value", self.show(&ty))),
            Meaning::Exception(id) => {
                let name = &self.module.exceptions[id.0].name.text;
                self.reject(span, format!("the exception `{name}` can only be raised or caught"))
            }
            Meaning::Function(target) if !target.adt_args.is_empty() => {
                self.reject(span, format!("`{}` belongs to a polymorphic adt, so it can only be called", target.name))
            }
            Meaning::Function(target) if !self.check_referable(&target.signature, span) => invalid(span),
            Meaning::Function(target) => match target.callee {
                Callee::Value(value) => value,
                callee => {
                    node(ExprKind::FunctionRef(Box::new(callee), Vec::new()), reference_to(&target.signature), span)
                }
            },
        }
    }

    fn name(&mut self, name: &'a str, span: Span) -> Meaning<'a> {
        if name == "SELF" && self.means_self_path() {
            return Meaning::Value(literal(Value::String(SELF_PATH.into()), Type::String, span));
        }
        let symbol = self.lookup_or_report(name, span);
        self.symbol_meaning(symbol, name, span)
    }

    fn means_self_path(&self) -> bool {
        match self.lookup("SELF") {
            Some(Symbol::Constant(id)) => {
                matches!(&self.module.constants[id.0].value.value, Some(Value::String(path)) if &**path == SELF_PATH)
            }
            other => other.is_none(),
        }
    }

    pub fn symbol_meaning(&mut self, symbol: Symbol, name: &'a str, span: Span) -> Meaning<'a> {
        match symbol {
            Symbol::Local(id) | Symbol::Caught(id, _) => Meaning::Value(self.local(id, span)),
            Symbol::Constant(id) => Meaning::Value(self.constant(id, span)),
            Symbol::Iota(value) => Meaning::Value(literal(Value::Integer(value), Type::Int, span)),
            Symbol::Exception(id) => Meaning::Exception(id),
            Symbol::Function(id) => match self.module.functions.get(id.0) {
                Some(_) => self.defined_function(id, name),
                None => self.not_yet_known(name, span),
            },
            Symbol::Slot(id) => self.own_slot(id, span),
            Symbol::Import(id) => match self.import_source(id) {
                Some(source) => {
                    let handle = self.import_handle(id, span);
                    self.module_member(source.interface, source.member, handle, name, span)
                }
                None => Meaning::invalid(span),
            },
            Symbol::Invalid => Meaning::invalid(span),
            Symbol::Adt(_) | Symbol::Alias(_) | Symbol::Interface(_) | Symbol::TypeParam(_) => {
                Meaning::Type(self.symbol_type(symbol).map_or(Type::Invalid, |named| named.ty))
            }
        }
    }

    pub fn local(&self, id: LocalId, span: Span) -> Expr {
        node(ExprKind::Local(id), self.body.locals[id.0].ty.clone(), span)
    }

    pub fn import_handle(&mut self, id: ImportId, span: Span) -> Option<Expr> {
        let handle = self.import_source(id)?.handle?;
        let meaning = self.symbol_meaning(handle, "the imported module", span);
        Some(self.as_value(meaning, span))
    }

    fn own_slot(&mut self, id: SlotId, span: Span) -> Meaning<'a> {
        let ty = self.slot_type(id);
        let slot = &self.slots[id.0];
        match (slot.function, slot.global) {
            (Some(declared), _) => self.own_function(declared, span),
            (_, Some(global)) if ty != Type::Void => Meaning::Value(node(ExprKind::Global(global), ty, span)),
            // Only a constant expression gets here, and it may go on to name a constant of the module.
            _ if matches!(ty, Type::Module(_) | Type::Invalid) => Meaning::Value(node(ExprKind::Invalid, ty, span)),
            _ => self.not_yet_known(slot.name, span),
        }
    }

    pub fn not_yet_known(&mut self, name: &str, span: Span) -> Meaning<'a> {
        Meaning::Value(self.reject(span, format!("`{name}` is not a constant")))
    }

    fn defined_function(&mut self, id: FunctionId, name: &'a str) -> Meaning<'a> {
        self.mentioned.insert(id);
        Meaning::function(name, Callee::Function(id), self.module.functions[id.0].signature.clone())
    }

    /// A declared function that this file must define.
    pub fn own_function(&mut self, id: DeclaredId, span: Span) -> Meaning<'a> {
        let declared = &self.declared[id.0];
        match (declared.definition, declared.member) {
            (Some(function), _) => self.defined_function(function, declared.name),
            // The missing definition has its own error.
            (None, Some((interface, _))) if self.interfaces[interface.0].implemented => Meaning::invalid(span),
            (None, _) => {
                let message =
                    format!("`{}` is declared, but not defined", self.function_name(declared.adt, declared.name));
                self.error(declared.span, message);
                Meaning::invalid(span)
            }
        }
    }
}
