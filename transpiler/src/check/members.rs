//! `.` and `->`

use super::adts::AdtMember;
use super::checker::{Checker, node};
use super::functions::DeclaredId;
use super::generics::substitute;
use super::names::Meaning;
use super::scope::Symbol;
use super::typed::*;
use super::types::with_variant;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn arrow(&mut self, left: &'a ast::Expr, right: &'a ast::Expr, span: Span) -> Meaning<'a> {
        let (ty, handle) = match self.meaning(left) {
            Meaning::Type(ty) => (ty, None),
            other => {
                let handle = self.as_value(other, left.span);
                (handle.ty.clone(), Some(handle))
            }
        };
        let Type::Module(interface) = ty else {
            if ty != Type::Invalid {
                let mut error = Diagnostic::error(left.span, format!("`->` needs a module, not {}", self.show(&ty)));
                if matches!(ty, Type::Ref(_) | Type::Adt(_)) {
                    error = error.with_help("`.` reaches the members of an adt, also through a `ref`");
                }
                self.report(error);
            }
            return Meaning::invalid(span);
        };
        match &right.kind {
            ast::ExprKind::Name(name) => {
                let member = self.interface_member(interface, name, right.span);
                self.module_member(interface, member, handle, name, span)
            }
            ast::ExprKind::Dot(object, name) => {
                let object = self.meaning(object);
                let Some(handle) = handle else { return self.needs_handle(interface, &name.text, span) };
                self.dot(object, name, Some(handle), span)
            }
            _ => Meaning::Value(self.reject(right.span, "the name of a member must follow `->`")),
        }
    }

    pub fn module_member(
        &mut self,
        interface: InterfaceId,
        member: Symbol,
        handle: Option<Expr>,
        name: &'a str,
        span: Span,
    ) -> Meaning<'a> {
        let Symbol::Slot(id) = member else { return self.symbol_meaning(member, name, span) };
        let Some(handle) = handle else { return self.needs_handle(interface, name, span) };
        let slot = &self.slots[id.0];
        match (slot.function, slot.data) {
            (Some(declared), _) => self.function_through(handle, declared, span),
            (_, Some(index)) => Meaning::Value(node(ExprKind::Data(Box::new(handle), index), slot.ty.clone(), span)),
            _ => self.not_yet_known(name, span),
        }
    }

    fn needs_handle(&mut self, interface: InterfaceId, name: &str, span: Span) -> Meaning<'a> {
        let module = &self.module.interfaces[interface.0].name.text;
        let message = format!("`{name}` belongs to an instance of `{module}`, not to the type");
        self.error_with_help(span, message, format!("use a variable that holds the result of `load {module}`"));
        Meaning::invalid(span)
    }

    fn function_through(&mut self, handle: Expr, id: DeclaredId, span: Span) -> Meaning<'a> {
        let declared = &self.declared[id.0];
        match declared.member {
            Some((interface, index)) if handle.ty == Type::Module(interface) => {
                self.module.interfaces[interface.0].functions[index].used = true;
                Meaning::function(declared.name, Callee::Member(handle, index), declared.signature.clone())
            }
            _ if handle.ty == Type::Invalid => Meaning::invalid(span),
            _ => {
                let name = self.function_name(declared.adt, declared.name);
                Meaning::Value(
                    self.reject(span, format!("the module {} has no function `{name}`", self.show(&handle.ty))),
                )
            }
        }
    }

    /// `handle` is the `m` of `m->object.function`.
    pub fn dot(&mut self, left: Meaning<'a>, name: &'a Name, handle: Option<Expr>, span: Span) -> Meaning<'a> {
        let (ty, object) = match left {
            Meaning::Type(ty) => (ty, None),
            other => {
                let object = self.as_value(other, span);
                let object = self.settle(object);
                (object.ty.clone(), Some(object))
            }
        };
        let target = if let Type::Ref(target) = &ty { target } else { &ty };
        let is_method = |this: &Self, adt: &AdtType| {
            matches!(this.adts[adt.id.0].members.get(name.text.as_str()), Some((AdtMember::Method(_), _)))
        };
        if handle.is_some() && ty != Type::Invalid && !matches!(target, Type::Adt(adt) if is_method(self, adt)) {
            let message = "after `->`, a `.` can only name a function of one of the module's adts";
            self.error_with_help(
                span,
                message,
                "`.` binds tighter than `->`; write `(m->a).b` for a member of a member",
            );
            return Meaning::invalid(span);
        }
        match (target, object) {
            (Type::Adt(adt), object) => self.adt_member(adt, object, name, handle, span),
            (&Type::Param(param), object) => self.required_function(param, object, name, span),
            (Type::Invalid, _) => Meaning::invalid(span),
            (_, Some(object)) if name.text == "t0" && self.is_sole_caught_value(&object) => Meaning::Value(object),
            (Type::Tuple(members), Some(object)) => {
                let index = name.text.strip_prefix('t').and_then(|digits| digits.parse::<usize>().ok());
                match index.filter(|&index| index < members.len() && name.text == format!("t{index}")) {
                    Some(index) => Meaning::Value(field(object, None, index, members[index].clone(), span)),
                    None => {
                        self.no_member(&ty, name, Some(format!("its members are `t0` to `t{}`", members.len() - 1)))
                    }
                }
            }
            (Type::Module(_), _) => self.no_member(&ty, name, Some("`->` reaches the members of a module".to_owned())),
            _ => self.no_member(&ty, name, None),
        }
    }

    fn no_member(&mut self, ty: &Type, name: &Name, help: Option<String>) -> Meaning<'a> {
        let message = format!("{} has no member `{}`", self.show(ty), name.text);
        self.report(Diagnostic { help, ..Diagnostic::error(name.span, message) });
        Meaning::invalid(name.span)
    }

    fn adt_member(
        &mut self,
        ty: &AdtType,
        object: Option<Expr>,
        name: &'a Name,
        handle: Option<Expr>,
        span: Span,
    ) -> Meaning<'a> {
        self.resolve_adt(ty.id);
        let (adt, info) = (&self.module.adts[ty.id.0], &self.adts[ty.id.0]);
        let variant = ty.variant.map(|tag| &adt.variants[tag]);
        let in_variant = variant.and_then(|variant| {
            let &index = info.variant_fields.get(&(variant.leader, name.text.as_str()))?;
            Some((Some(variant.leader), index, &variant.fields[index]))
        });
        let (leader, index, found) = match (in_variant, info.members.get(name.text.as_str())) {
            (Some(found), _) => found,
            (_, Some(&(AdtMember::Field(index), _))) => (None, index, &adt.fields[index]),
            (_, Some(&(AdtMember::Constant(id), _))) => return Meaning::Value(self.constant(id, span)),
            (_, Some(&(AdtMember::Method(id), _))) => return self.method(ty, id, object, handle, span),
            (_, Some(&(AdtMember::Tag(tag), _))) if object.is_none() => {
                return Meaning::Type(with_variant(ty, Some(tag)));
            }
            (_, Some((AdtMember::Tag(_), _))) => {
                let message = format!("`{}` is a tag, so it follows the name of the adt, not a value", name.text);
                return Meaning::Value(self.reject(name.span, message));
            }
            (_, None) => {
                let help = self.missing_member_help(ty, &name.text);
                return self.no_member(&with_variant(ty, ty.variant), name, help);
            }
        };
        let Some(object) = object else {
            let message = format!("`{}` is a data member, so it needs a value of `{}`", name.text, adt.name.text);
            return Meaning::Value(self.reject(span, message));
        };
        let mut field_type = substitute(&found.ty, &adt.params, &ty.args);
        if !ty.args.is_empty() {
            field_type = self.bounded(field_type, span);
        }
        Meaning::Value(field(object, leader, index, field_type, span))
    }

    fn missing_member_help(&self, ty: &AdtType, name: &str) -> Option<String> {
        if !self.still_suggests() {
            return None;
        }
        let (adt, info) = (&self.module.adts[ty.id.0], &self.adts[ty.id.0]);
        if let Some(variant) = adt.variants.iter().find(|v| info.variant_fields.contains_key(&(v.leader, name))) {
            return Some(format!("`{}.{}` has it; `pick` tells the tags apart", adt.name.text, variant.name.text));
        }
        let own = ty.variant.iter().flat_map(|&tag| &adt.variants[tag].fields).map(|field| field.name.text.as_str());
        self.suggest(name, info.members.keys().copied().chain(own))
    }

    pub fn method(
        &mut self,
        ty: &AdtType,
        id: DeclaredId,
        receiver: Option<Expr>,
        handle: Option<Expr>,
        span: Span,
    ) -> Meaning<'a> {
        let handle = handle.or_else(|| self.import_handle(self.adts[ty.id.0].import?, span));
        let adt = &self.module.adts[ty.id.0];
        let mut meaning = match (handle, adt.owner) {
            (Some(handle), _) => self.function_through(handle, id, span),
            (None, Owner::Interface(interface)) if !self.interfaces[interface.0].implemented => {
                let module = &self.module.interfaces[interface.0].name.text;
                let function = self.function_name(Some(ty.id), self.declared[id.0].name);
                let message = format!("`{function}` needs an instance of `{module}` to run it");
                let help =
                    format!("write `{}: import m;`, where `m` holds the result of `load {module}`", adt.name.text);
                self.error_with_help(span, message, help);
                Meaning::invalid(span)
            }
            (None, _) => self.own_function(id, span),
        };
        if let Meaning::Function(target) = &mut meaning {
            (target.receiver, target.adt_args) = (receiver, ty.args.clone());
        }
        meaning
    }

    pub fn required_function(
        &mut self,
        param: TypeParamId,
        receiver: Option<Expr>,
        name: &'a Name,
        span: Span,
    ) -> Meaning<'a> {
        let hidden = self.body.required.iter().find(|&&(owner, text, _)| owner == param && text == name.text);
        let (Some(&(.., local)), Some(requirement)) = (hidden, self.requirement(param, &name.text)) else {
            let help = "a type parameter has only the functions that a `for` clause requires of it";
            return self.no_member(&Type::Param(param), name, Some(help.to_owned()));
        };
        let callee = Callee::Value(self.local(local, span));
        let mut meaning = Meaning::function(&name.text, callee, requirement.signature.clone());
        if let Meaning::Function(target) = &mut meaning {
            target.receiver = receiver;
        }
        meaning
    }
}

pub fn field(object: Expr, variant: Option<usize>, index: usize, ty: Type, span: Span) -> Expr {
    let value = match &object.value {
        Some(Value::Record(members)) => members.get(index).cloned(),
        _ => None,
    };
    Expr { kind: ExprKind::Field(Box::new(object), FieldRef { variant, index }), ty, span, value }
}
