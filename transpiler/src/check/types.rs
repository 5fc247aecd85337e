//! Types as written to types.

use std::sync::Arc;

use super::adts::AdtMember;
use super::checker::{Checker, Progress};
use super::limits;
use super::scope::Symbol;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

pub struct AliasInfo<'a> {
    name: &'a Name,
    pub written: &'a ast::Type,
    progress: Progress,
    is_function: bool,
    pub used: bool,
}

/// What a type expression names, which is not always a type that data can have. A polymorphic adt
/// may still lack its arguments.
pub struct Named {
    pub ty: Type,
    /// Tells `fn(...)` from `ref fn(...)`.
    pub is_function: bool,
}

impl From<Type> for Named {
    fn from(ty: Type) -> Self {
        Self { ty, is_function: false }
    }
}

impl<'a> Checker<'a> {
    /// The type of a variable, a parameter or an element.
    pub fn data_type(&mut self, written: &'a ast::Type) -> Type {
        let named = self.member_type(written);
        if named.is_function {
            self.error_with_help(
                written.span,
                "data cannot have a function type",
                "write `ref fn` for a reference to a function",
            );
            return Type::Invalid;
        }
        named.ty
    }

    /// The type of data, or of a function.
    pub fn member_type(&mut self, written: &'a ast::Type) -> Named {
        let named = self.complete_type(written);
        Named { ty: self.storable(named.ty, written.span), ..named }
    }

    pub fn storable(&mut self, ty: Type, span: Span) -> Type {
        if self.has_pick(&ty) {
            self.error(span, format!("{} has a `pick`, so it can only be used through a `ref`", self.show(&ty)));
            return Type::Invalid;
        }
        ty
    }

    pub fn complete_type(&mut self, written: &'a ast::Type) -> Named {
        let named = self.named_type(written);
        let ty = self.with_arguments(named.ty, written.span);
        Named { ty: self.bounded(ty, written.span), ..named }
    }

    fn named_type(&mut self, written: &'a ast::Type) -> Named {
        let span = written.span;
        Named::from(match &written.kind {
            _ if !self.goes_on(span) => Type::Invalid,
            ast::TypeKind::Byte => Type::Byte,
            ast::TypeKind::Int => Type::Int,
            ast::TypeKind::Big => Type::Big,
            ast::TypeKind::Real => Type::Real,
            ast::TypeKind::String => Type::String,
            ast::TypeKind::Fixed { scale, max } => {
                self.fixed_type(scale, max.as_deref(), span).unwrap_or(Type::Invalid)
            }
            ast::TypeKind::Named(name) => {
                let symbol = self.lookup_or_report(&name.text, name.span);
                return self.expect_type(symbol, name);
            }
            ast::TypeKind::Arrow(module, name) => {
                let Some(interface) = self.qualifying_module(module) else { return Type::Invalid.into() };
                let symbol = self.interface_member(interface, &name.text, name.span);
                return self.expect_type(symbol, name);
            }
            ast::TypeKind::Dot(adt, tag) => {
                let adt = self.named_type(adt).ty;
                self.variant_type(&adt, tag)
            }
            ast::TypeKind::Instance(adt, args) => {
                let adt = self.named_type(adt).ty;
                let args = args.iter().map(|arg| (self.data_type(arg), arg.span)).collect();
                self.instantiate(&adt, args, span)
            }
            ast::TypeKind::Ref(target) => {
                let target = self.complete_type(target);
                self.reference_type(target, span)
            }
            ast::TypeKind::Array(element) => Type::Array(Arc::new(self.data_type(element))),
            ast::TypeKind::List(element) => Type::List(Arc::new(self.data_type(element))),
            ast::TypeKind::Chan(element) => Type::Chan(Arc::new(self.data_type(element))),
            ast::TypeKind::Tuple(members) => Type::Tuple(members.iter().map(|member| self.data_type(member)).collect()),
            ast::TypeKind::Function(signature) => {
                return Named { ty: Type::Func(Arc::new(self.signature(signature, &[]))), is_function: true };
            }
        })
    }

    pub fn reference_type(&mut self, target: Named, span: Span) -> Type {
        match &target.ty {
            Type::Func(signature) if target.is_function && !self.check_referable(signature, span) => Type::Invalid,
            Type::Func(signature) if target.is_function => super::signatures::reference_to(signature),
            Type::Adt(_) | Type::Tuple(_) => Type::Ref(Arc::new(target.ty)),
            Type::Invalid => Type::Invalid,
            other => {
                self.error(span, format!("`ref` needs an adt, a tuple or a function, not {}", self.show(other)));
                Type::Invalid
            }
        }
    }

    fn qualifying_module(&mut self, written: &'a ast::Type) -> Option<InterfaceId> {
        if let ast::TypeKind::Named(name) = &written.kind {
            let symbol = self.lookup_or_report(&name.text, name.span);
            return self.interface_of(symbol, &name.text, name.span);
        }
        match self.named_type(written).ty {
            Type::Module(id) => return Some(id),
            Type::Invalid => {}
            other => self.error(written.span, format!("{} is not a module", self.show(&other))),
        }
        None
    }

    pub fn expect_type(&mut self, symbol: Symbol, name: &Name) -> Named {
        self.symbol_type(symbol).unwrap_or_else(|| {
            self.error(name.span, format!("`{}` is not a type", name.text));
            Type::Invalid.into()
        })
    }

    /// The type that a symbol names, if it names one.
    pub fn symbol_type(&mut self, symbol: Symbol) -> Option<Named> {
        Some(Named::from(match symbol {
            Symbol::Adt(id) => {
                self.adts[id.0].used |= matches!(self.scope.owner, Owner::Function(_));
                Type::Adt(Arc::new(AdtType { id, variant: None, args: Vec::new() }))
            }
            Symbol::Alias(id) => {
                self.aliases[id.0].used = true;
                self.resolve_alias(id);
                let ty = self.module.aliases[id.0].ty.clone();
                return Some(Named { ty, is_function: self.aliases[id.0].is_function });
            }
            Symbol::Import(id) => {
                let member = self.import_source(id).map_or(Symbol::Invalid, |source| source.member);
                return self.symbol_type(member);
            }
            Symbol::Interface(id) => Type::Module(id),
            Symbol::TypeParam(id) => Type::Param(id),
            Symbol::Invalid => Type::Invalid,
            _ => return None,
        }))
    }

    fn variant_type(&mut self, ty: &Type, tag: &Name) -> Type {
        if let Type::Adt(adt) = ty
            && let Some(&(AdtMember::Tag(variant), _)) = self.adts[adt.id.0].members.get(tag.text.as_str())
        {
            return with_variant(adt, Some(variant));
        }
        self.unknown_tag(ty, &tag.text, tag.span);
        Type::Invalid
    }

    pub fn declare_alias(&mut self, name: &'a Name, written: &'a ast::Type, owner: Owner, span: Span) -> AliasId {
        self.module.aliases.push(Alias { name: name.clone(), owner, span, ty: Type::Invalid });
        self.aliases.push(AliasInfo { name, written, progress: Progress::Waiting, is_function: false, used: false });
        AliasId(self.aliases.len() - 1)
    }

    pub fn resolve_alias(&mut self, id: AliasId) {
        let AliasInfo { name, written, .. } = self.aliases[id.0];
        self.resolve(
            name,
            self.module.aliases[id.0].owner,
            |this| &mut this.aliases[id.0].progress,
            |this| {
                let named = this.named_type(written);
                this.aliases[id.0].is_function = named.is_function;
                this.module.aliases[id.0].ty = this.bounded(named.ty, written.span);
            },
        );
    }

    /// With a maximum, the scale is refined until that maximum needs all the bits of an int.
    fn fixed_type(&mut self, scale: &'a ast::Expr, max: Option<&'a ast::Expr>, span: Span) -> Option<Type> {
        let scale = self.positive_real(scale, "scale")?;
        let Some(max) = max else { return Some(Type::Fixed(scale)) };
        let units = (self.positive_real(max, "maximum")? / scale + 0.5).floor();
        if !(1.0..2f64.powi(31)).contains(&units) {
            self.error(span, "the maximum of a fixed-point type must be from 1 to 2**31-1 times its scale");
            return None;
        }
        let spare_bits = (units as u32).leading_zeros() - 1;
        Some(Type::Fixed(scale / f64::from(1u32 << spare_bits)))
    }

    fn positive_real(&mut self, written: &'a ast::Expr, what: &str) -> Option<f64> {
        let expr = self.value(written);
        match expr.value {
            Some(Value::Real(value)) if value > 0.0 && value.is_finite() => return Some(value),
            _ if expr.ty == Type::Invalid => {}
            _ => self.error(expr.span, format!("the {what} of a fixed-point type must be a positive real constant")),
        }
        None
    }

    /// Refuses a type that has grown too large to walk, as a few nested aliases or tuples can.
    pub fn bounded(&mut self, ty: Type, span: Span) -> Type {
        let mut parts = 0;
        let too_large = any_part(&ty, &mut |_| {
            parts += 1;
            parts > limits::TYPE_PARTS
        });
        if too_large {
            self.error(span, format!("this type has more than {} parts", limits::TYPE_PARTS));
            return Type::Invalid;
        }
        ty
    }
}

pub fn with_variant(adt: &AdtType, variant: Option<usize>) -> Type {
    Type::Adt(Arc::new(AdtType { id: adt.id, variant, args: adt.args.clone() }))
}

/// Whether `nil` is a value of the type, which also lets it stand for a type parameter.
pub fn is_reference(ty: &Type) -> bool {
    use Type::*;
    matches!(ty, String | Array(_) | List(_) | Chan(_) | Ref(_) | Module(_) | Func(_) | Param(_) | Nil | Invalid)
}

/// Whether `test` holds for the type or one that it is written with.
pub fn any_part(ty: &Type, test: &mut impl FnMut(&Type) -> bool) -> bool {
    test(ty)
        || match ty {
            Type::Array(inner) | Type::List(inner) | Type::Chan(inner) | Type::Ref(inner) => any_part(inner, test),
            Type::Tuple(members) => members.iter().any(|member| any_part(member, test)),
            Type::Adt(adt) => adt.args.iter().any(|arg| any_part(arg, test)),
            Type::Func(signature) => signature.params.iter().chain([&signature.result]).any(|ty| any_part(ty, test)),
            _ => false,
        }
}

pub fn has_nil(ty: &Type) -> bool {
    any_part(ty, &mut |part| matches!(part, Type::Nil))
}

pub fn has_type_param(ty: &Type) -> bool {
    any_part(ty, &mut |part| matches!(part, Type::Param(_)))
}

pub fn has_invalid(ty: &Type) -> bool {
    any_part(ty, &mut |part| matches!(part, Type::Invalid))
}
