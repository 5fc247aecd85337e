//! Function types, with their type parameters and `for` clauses.

use std::sync::Arc;

use super::checker::Checker;
use super::scope::Symbol;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

/// A function that a `for` clause requires of a type parameter.
#[derive(Clone)]
pub struct Requirement<'a> {
    pub name: &'a Name,
    pub signature: Arc<Signature>,
}

impl<'a> Checker<'a> {
    /// A definition passes its declaration's type parameters as `declared`, and so shares their `for` clauses.
    /// The parameters of an enclosing adt are in scope, and are left to [`Self::as_method`].
    pub fn signature(&mut self, written: &'a ast::Signature, declared: &[TypeParamId]) -> Signature {
        self.open_scope();
        let mut type_params = Vec::new();
        for name in &written.type_params {
            if self.is_adt_param(name) {
                continue;
            }
            let id = declared.get(type_params.len()).copied().unwrap_or_else(|| self.new_type_param(name));
            self.bind(&name.text, name.span, Symbol::TypeParam(id));
            type_params.push(id);
        }
        self.add_requirements(&written.constraints, &type_params[declared.len().min(type_params.len())..]);

        let mut params = Vec::new();
        for group in &written.params {
            let ty = self.data_type(&group.ty);
            if group.is_self && (!params.is_empty() || group.names.len() > 1) {
                self.error(group.ty.span, "only the first parameter can be `self`");
            } else if group.is_self && !self.can_be_self(&ty) {
                self.error(group.ty.span, "`self` must have the type of the function's adt, or a `ref` to it");
            }
            params.extend(group.names.iter().map(|_| ty.clone()));
        }
        if written.variadic && !matches!(params.last(), Some(Type::String | Type::Invalid)) {
            self.error(written.span, "`*` must follow a string parameter, the format");
        } else if written.variadic && !type_params.is_empty() {
            self.error(written.span, "a polymorphic function cannot take `*`");
        }
        let result = written.result.as_ref().map_or(Type::Void, |result| self.data_type(result));
        for name in &written.raises {
            self.check_raised_name(name);
        }
        self.close_scope();

        let written_params = params.len();
        params.extend(self.required_types(&type_params));
        let has_self = written.params.first().is_some_and(|first| first.is_self);
        let required = params.len() - written_params;
        Signature { type_params, params, required, has_self, variadic: written.variadic, result }
    }

    /// Adds the adt's type parameters, and what they require, to the signature of one of its functions.
    pub fn as_method(&self, adt: AdtId, signature: &Arc<Signature>) -> Arc<Signature> {
        let outer = &self.module.adts[adt.0].params;
        if outer.is_empty() {
            return signature.clone();
        }
        let mut method = Signature::clone(signature);
        let written = method.params.len() - method.required;
        method.type_params.splice(0..0, outer.iter().copied());
        method.params.splice(written..written, self.required_types(outer));
        method.required = method.params.len() - written;
        Arc::new(method)
    }

    fn required_types(&self, params: &[TypeParamId]) -> impl Iterator<Item = Type> {
        params.iter().flat_map(|id| &self.requirements[id.0]).map(|required| reference_to(&required.signature))
    }

    fn enclosing_adt(&self) -> Option<AdtId> {
        match self.scope.owner {
            Owner::Adt(id) => Some(id),
            Owner::Function(_) => self.body.adt,
            _ => None,
        }
    }

    fn is_adt_param(&self, name: &Name) -> bool {
        self.enclosing_adt().is_some_and(|id| self.adts[id.0].param_names.iter().any(|param| param.text == name.text))
    }

    fn can_be_self(&self, ty: &Type) -> bool {
        match ty {
            Type::Ref(target) => self.can_be_self(target),
            Type::Adt(adt) => adt.variant.is_none() && Some(adt.id) == self.enclosing_adt(),
            // In a `for` clause. An adt's own function is checked when it is defined.
            Type::Param(_) | Type::Invalid => true,
            _ => false,
        }
    }

    fn check_raised_name(&mut self, name: &'a Name) {
        let symbol = match self.lookup_or_report(&name.text, name.span) {
            Symbol::Import(id) => self.import_source(id).map_or(Symbol::Invalid, |source| source.member),
            other => other,
        };
        if !matches!(symbol, Symbol::Exception(_) | Symbol::Invalid) {
            self.error(name.span, format!("`{}` is not an exception", name.text));
        }
    }

    pub fn new_type_param(&mut self, name: &Name) -> TypeParamId {
        self.module.type_params.push(name.clone());
        self.requirements.push(Vec::new());
        TypeParamId(self.requirements.len() - 1)
    }

    pub fn bind_type_params(&mut self, names: &'a [Name], ids: &[TypeParamId]) {
        for (name, &id) in names.iter().zip(ids) {
            self.bind(&name.text, name.span, Symbol::TypeParam(id));
        }
    }

    /// A clause can constrain the parameters in `open`. For any other it must repeat what is known.
    pub fn add_requirements(&mut self, constraints: &'a [ast::Constraint], open: &[TypeParamId]) {
        for constraint in constraints {
            let requirements = self.required_functions(&constraint.members);
            for name in &constraint.params {
                match self.lookup_or_report(&name.text, name.span) {
                    Symbol::TypeParam(id) => {
                        for requirement in &requirements {
                            self.add_requirement(id, requirement, open.contains(&id));
                        }
                    }
                    Symbol::Invalid => {}
                    _ => self.error(name.span, format!("`{}` is not a type parameter", name.text)),
                }
            }
        }
    }

    fn add_requirement(&mut self, id: TypeParamId, new: &Requirement<'a>, is_open: bool) {
        match self.requirement(id, &new.name.text).cloned() {
            None if is_open => self.requirements[id.0].push(new.clone()),
            Some(known) if is_open => self.redeclared(&new.name.text, new.name.span, known.name.span),
            Some(known) if self.identify(&reference_to(&known.signature), &reference_to(&new.signature)) => {}
            _ => {
                let param = &self.module.type_params[id.0].text;
                let message = format!("the declaration of `{param}` does not require this `{}`", new.name.text);
                self.error(new.name.span, message);
            }
        }
    }

    pub fn requirement(&self, id: TypeParamId, name: &str) -> Option<&Requirement<'a>> {
        self.requirements[id.0].iter().find(|known| known.name.text == name)
    }

    /// Whether there can be a value of this function type, which a Rust closure must be able to hold.
    pub fn check_referable(&mut self, signature: &Signature, span: Span) -> bool {
        let fault = match signature {
            Signature { variadic: true, .. } => "a function that takes `*`",
            Signature { type_params, .. } if !type_params.is_empty() => "a polymorphic function",
            _ => return true,
        };
        let help = "refer to a function with plain parameter types that calls it";
        self.error_with_help(span, format!("there cannot be a reference to {fault}"), help);
        false
    }

    fn required_functions(&mut self, members: &'a [ast::Decl]) -> Vec<Requirement<'a>> {
        let mut requirements = Vec::new();
        for member in members {
            let ast::DeclKind::Data { names, ty, .. } = &member.kind else { continue };
            let named = self.member_type(ty);
            match named.ty {
                Type::Func(signature) if named.is_function => {
                    self.check_referable(&signature, ty.span);
                    requirements.extend(names.iter().map(|name| Requirement { name, signature: signature.clone() }));
                }
                Type::Invalid => {}
                _ => self.error(ty.span, "a `for` clause can require only functions"),
            }
        }
        requirements
    }
}

/// The type of a reference to a function, in which `self` is a parameter like any other.
pub fn reference_to(signature: &Arc<Signature>) -> Type {
    if signature.has_self {
        return Type::Func(Arc::new(Signature { has_self: false, ..Signature::clone(signature) }));
    }
    Type::Func(signature.clone())
}
