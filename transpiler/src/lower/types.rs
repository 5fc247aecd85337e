//! Limbo types as Rust types, seen from one unit.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::Context;
use super::casing::camel;
use super::conventions::Passing;
use super::names::{AdtNames, HandleNames};
use super::rust::{self, Effect, Symbol};
use crate::bundled::Shape;
use crate::check::typed::*;
use crate::check::{shapes_differ, substitute};
use crate::link::{AdtClass, HandleClass};

/// Rust's traits stop at tuples of this size, so longer ones nest.
const WIDEST_TUPLE: usize = 12;

/// A declaration that is written only if some code refers to it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wanted {
    Adt(AdtClass),
    Accessor(AdtClass, usize, usize),
    TagOf(AdtClass),
    Handle(HandleClass),
    Constant(usize),
    Exception(usize),
}

pub struct View<'p> {
    pub context: &'p Context<'p>,
    pub unit: usize,
    pub module: &'p Module,
    wanted: RefCell<BTreeSet<Wanted>>,
}

impl<'p> View<'p> {
    pub fn new(context: &'p Context<'p>, unit: usize) -> Self {
        Self { context, unit, module: context.linked.module(unit), wanted: RefCell::default() }
    }

    /// The name after `implement`.
    pub fn module_name(&self) -> &'p str {
        self.module.implements.first().map_or("Module", |id| &self.module.interfaces[id.0].name.text)
    }

    pub fn want(&self, item: Wanted) {
        self.wanted.borrow_mut().insert(item);
    }

    pub fn take_wanted(&self) -> BTreeSet<Wanted> {
        self.wanted.take()
    }

    pub fn class(&self, id: AdtId) -> AdtClass {
        self.context.linked.classes.adt(self.unit, id)
    }

    pub fn handle_class(&self, id: InterfaceId) -> HandleClass {
        self.context.linked.classes.handle(self.unit, id)
    }

    pub fn adt_names(&self, id: AdtId) -> &'p AdtNames {
        self.want(Wanted::Adt(self.class(id)));
        &self.context.names.adts[&self.class(id)]
    }

    pub fn handle_names(&self, id: InterfaceId) -> &'p HandleNames {
        self.want(Wanted::Handle(self.handle_class(id)));
        &self.context.names.handles[&self.handle_class(id)]
    }

    pub fn is_copy(&self, ty: &Type) -> bool {
        self.context.linked.layout.is_copy(&self.context.linked.classes, self.unit, ty)
    }

    pub fn is_resource(&self, ty: &Type) -> bool {
        self.context.linked.resources.includes(&self.context.linked.classes, self.unit, ty)
    }

    pub fn is_traced(&self, ty: &Type) -> bool {
        self.context.linked.layout.is_traced(&self.context.linked.classes, self.unit, ty)
    }

    pub fn is_cell(&self, adt: AdtId, field: FieldRef) -> bool {
        self.context.linked.layout.is_cell(self.class(adt), field)
    }

    pub fn is_tuple(&self, adt: AdtId) -> bool {
        self.context.linked.layout.is_tuple(self.class(adt))
    }

    /// The adt, if that is a struct or an enum in Rust.
    pub fn as_struct<'t>(&self, ty: &'t Type) -> Option<&'t AdtType> {
        if let Type::Adt(adt) = ty { Some(&**adt).filter(|adt| !self.is_tuple(adt.id)) } else { None }
    }

    pub fn shapes_differ(&self, a: &Type, b: &Type) -> bool {
        shapes_differ(a, b, &|adt| !self.is_tuple(adt))
    }

    pub fn native_shape(&self, adt: AdtId) -> Option<Shape> {
        self.context.linked.layout.native(self.class(adt)).map(|(_, native)| native.shape)
    }

    /// Whether a reference to this type points at one cell, since its fields cannot be cells.
    pub fn is_boxed(&self, target: &Type) -> bool {
        match target {
            Type::Adt(adt) => self.is_tuple(adt.id) || self.native_shape(adt.id) == Some(Shape::Plain),
            _ => true,
        }
    }

    pub fn ty(&self, ty: &Type) -> rust::Type {
        match ty {
            Type::Void | Type::Nil | Type::Invalid => rust::Type::UNIT,
            Type::Byte | Type::Int | Type::Big | Type::Real => rust::Type::named(primitive(ty)),
            Type::Tuple(members) => nested(members.iter().map(|member| self.ty(member)).collect(), &rust::Type::Tuple),
            _ => {
                let (symbol, generics) = self.constructor(ty);
                symbol.of(generics)
            }
        }
    }

    /// The name and the generic arguments of a type that is neither a number nor a tuple.
    pub fn constructor(&self, ty: &Type) -> (Symbol, Vec<rust::Type>) {
        let runtime = |name, generics| (Symbol::runtime(name), generics);
        match ty {
            Type::Array(element) => runtime("Array", vec![self.ty(element)]),
            Type::List(element) => runtime("List", vec![self.ty(element)]),
            Type::Chan(element) => runtime("Chan", vec![self.ty(element)]),
            Type::Ref(target) if self.is_boxed(target) => runtime("Ref", vec![self.ty(target).in_cell()]),
            Type::Ref(target) => runtime("Ref", vec![self.ty(target)]),
            Type::Func(signature) => {
                let params = self.ty(&Type::Tuple(signature.params.as_slice().into()));
                let result = (signature.result != Type::Void).then(|| self.ty(&signature.result));
                runtime("Func", [params].into_iter().chain(result).collect())
            }
            Type::Fixed(scale) => {
                let scale =
                    rust::Expr::Lit(rust::Lit::Number { digits: format!("{scale:?}"), ty: "f64", explicit: false });
                runtime(
                    "Fixed",
                    vec![rust::Type::Const(Box::new(rust::Expr::runtime("scale", vec![scale], Effect::None)))],
                )
            }
            Type::Adt(adt) => {
                (self.adt_names(adt.id).symbol.clone(), adt.args.iter().map(|arg| self.ty(arg)).collect())
            }
            Type::Module(id) => (self.handle_names(*id).handle.clone(), Vec::new()),
            Type::Param(id) => (Symbol::here(self.type_param(*id)), Vec::new()),
            Type::Exception => runtime("Raised", Vec::new()),
            _ => runtime("Str", Vec::new()),
        }
    }

    pub fn type_param(&self, id: TypeParamId) -> String {
        let name = &self.module.type_params[id.0].text;
        let recased = camel(name);
        // `t` and `T` may both be parameters of one function.
        if recased == *name { recased } else { format!("{}Param", recased.trim_end_matches('_')) }
    }

    pub fn generics(&self, params: &[TypeParamId]) -> Vec<(String, rust::Type)> {
        params.iter().map(|&id| (self.type_param(id), Symbol::runtime("Reference").into())).collect()
    }

    pub fn param_type(&self, ty: &Type, passing: Passing) -> rust::Type {
        if passing == Passing::Borrowed { self.ty(ty).borrowed() } else { self.ty(ty) }
    }

    /// The members of a tuple or of an adt without a `pick`, or of one variant with the common ones.
    pub fn members(&self, ty: &Type) -> Vec<(FieldRef, Type)> {
        let at = |variant, index| FieldRef { variant, index };
        match ty {
            Type::Tuple(members) => {
                members.iter().enumerate().map(|(index, ty)| (at(None, index), ty.clone())).collect()
            }
            Type::Adt(instance) => {
                let adt = &self.module.adts[instance.id.0];
                let own = instance.variant.map(|tag| (Some(adt.variants[tag].leader), &adt.variants[tag].fields));
                let groups = [(None, &adt.fields)].into_iter().chain(own);
                let fields = groups.flat_map(|(variant, fields)| {
                    fields.iter().enumerate().map(move |(index, field)| (at(variant, index), field))
                });
                fields.map(|(at, field)| (at, substitute(&field.ty, &adt.params, &instance.args))).collect()
            }
            _ => Vec::new(),
        }
    }
}

pub fn primitive(ty: &Type) -> &'static str {
    match ty {
        Type::Byte => "u8",
        Type::Big => "i64",
        Type::Real => "f64",
        _ => "i32",
    }
}

pub fn nested<T>(mut members: Vec<T>, tuple: &dyn Fn(Vec<T>) -> T) -> T {
    if members.len() > WIDEST_TUPLE {
        let rest = members.split_off(WIDEST_TUPLE - 1);
        members.push(nested(rest, tuple));
    }
    tuple(members)
}

/// The field numbers that lead to one member of a tuple.
pub fn tuple_path(index: usize, width: usize) -> Vec<usize> {
    let last = WIDEST_TUPLE - 1;
    if width <= WIDEST_TUPLE || index < last {
        vec![index]
    } else {
        [vec![last], tuple_path(index - last, width - last)].concat()
    }
}

/// Whether `param` occurs in `ty`, other than as an argument of the adt `except`.
pub fn mentions(ty: &Type, param: TypeParamId, except: Option<AdtId>) -> bool {
    let inner = |ty: &Type| mentions(ty, param, except);
    match ty {
        Type::Param(id) => *id == param,
        Type::Array(element) | Type::List(element) | Type::Chan(element) | Type::Ref(element) => inner(element),
        Type::Tuple(members) => members.iter().any(inner),
        Type::Adt(adt) => Some(adt.id) != except && adt.args.iter().any(inner),
        Type::Func(signature) => signature.params.iter().chain([&signature.result]).any(inner),
        _ => false,
    }
}

/// The parameters of an adt that no field holds, which Rust wants a marker for.
pub fn phantom_params(adt: &Adt, id: AdtId) -> Vec<TypeParamId> {
    let is_held =
        |&param: &TypeParamId| crate::link::fields(adt).any(|(_, field)| mentions(&field.ty, param, Some(id)));
    adt.params.iter().copied().filter(|param| !is_held(param)).collect()
}

/// The parameters of an adt that the enum for its `pick` needs.
pub fn choice_params(adt: &Adt, id: AdtId) -> Vec<TypeParamId> {
    let fields = || adt.variants.iter().flat_map(|variant| &variant.fields);
    let is_whole = adt.fields.is_empty() && phantom_params(adt, id).is_empty();
    adt.params
        .iter()
        .copied()
        .filter(|&param| is_whole || fields().any(|field| mentions(&field.ty, param, None)))
        .collect()
}
