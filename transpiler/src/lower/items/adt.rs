//! Adts, as structs and enums.

use std::collections::BTreeSet;

use super::arrange::Sheets;
use super::home_of;
use super::trace::Trace;
use crate::check::typed::*;
use crate::link::AdtClass;
use crate::lower::body::Body;
use crate::lower::rust::{self, Block, Head, Home, Item, ItemKind, Notes, Pattern, Symbol};
use crate::lower::shared::Declared;
use crate::lower::types::{View, Wanted, choice_params, phantom_params};

pub fn definition(view: &View<'_>, class: AdtClass, sheets: &mut Sheets<'_>) {
    let (adt, names) = (&view.module.adts[class.id.0], view.adt_names(class.id));
    let Some(home) = home_of(&names.symbol) else { return };
    let mut notes = sheets.notes(adt.name.span);
    if view.is_tuple(class.id) {
        let ty = view.ty(&Type::Tuple(adt.fields.iter().map(|field| field.ty.clone()).collect()));
        let generics = adt.params.iter().map(|&param| view.type_param(param)).collect();
        let alias = ItemKind::Alias { name: names.symbol.name.clone(), generics, ty };
        return sheets.add(home, adt.name.span.start, Item::public(alias).with(notes));
    }
    let is_cyclic = view.context.linked.layout.is_cyclic(class);
    let choice = (!adt.variants.is_empty()).then(|| Shape::new(view, &names.choice, &choice_params(adt, class.id)));
    let mut items = Vec::new();
    if adt.variants.is_empty() || names.choice != names.symbol {
        let shape = Shape::new(view, &names.symbol, &adt.params);
        let mut fields = fields(view, class.id, None, &adt.fields, sheets);
        let mut trace = Trace::new(view);
        let traced = adt.fields.iter().zip(&fields).filter(|(field, _)| view.is_traced(&field.ty));
        traced.for_each(|(_, field)| trace.follow(rust::Expr::This.field(&field.name)));
        let field = |name: &str, ty| rust::Field { notes: Notes::default(), public: true, name: name.to_owned(), ty };
        if let Some(choice) = &choice {
            fields.push(field("pick", choice.ty.clone()));
            if adt.variants.iter().flat_map(|variant| &variant.fields).any(|field| view.is_traced(&field.ty)) {
                trace.follow(rust::Expr::This.field("pick"));
            }
        }
        let phantoms: Vec<rust::Type> =
            phantom_params(adt, class.id).into_iter().map(|param| view.ty(&Type::Param(param))).collect();
        if !phantoms.is_empty() {
            fields.push(field(
                "of",
                Symbol::new(Home::Std("marker"), "PhantomData").of(vec![rust::Type::Tuple(phantoms)]),
            ));
        }
        let whole = Type::Adt(AdtType { id: class.id, variant: None, args: Vec::new() }.into());
        let derives = match choice {
            Some(_) => vec!["Clone"],
            None if view.is_copy(&whole) => vec!["Clone", "Copy", "Debug", "Default", "PartialEq"],
            None => vec!["Clone", "Default"],
        };
        items.push(
            Item::public(ItemKind::Struct { head: shape.head(derives), fields }).with(std::mem::take(&mut notes)),
        );
        items.push(trace.finish(shape.generics, shape.ty, is_cyclic));
    }
    if let Some(shape) = choice {
        let variants = (0..adt.variants.len()).map(|tag| variant(view, class.id, tag, sheets)).collect();
        items.push(Item::public(ItemKind::Enum { head: shape.head(vec!["Clone"]), variants }).with(notes));
        items.push(trace_variants(view, class.id).finish(
            shape.generics,
            shape.ty,
            is_cyclic && names.choice == names.symbol,
        ));
    }
    items.into_iter().for_each(|item| sheets.add(home, adt.name.span.start, item));
}

/// A type with its own parameters, as its declaration and its `impl` blocks name it.
struct Shape {
    name: String,
    generics: Vec<(String, rust::Type)>,
    ty: rust::Type,
}

impl Shape {
    fn new(view: &View<'_>, symbol: &Symbol, params: &[TypeParamId]) -> Self {
        let ty = symbol.clone().of(params.iter().map(|&param| view.ty(&Type::Param(param))).collect());
        Self { name: symbol.name.clone(), generics: view.generics(params), ty }
    }

    fn head(&self, derives: Vec<&'static str>) -> Head {
        Head {
            name: self.name.clone(),
            generics: self.generics.iter().cloned().map(|(name, bound)| (name, Some(bound))).collect(),
            derives,
        }
    }
}

fn field_type(view: &View<'_>, adt: AdtId, at: FieldRef, field: &Field) -> rust::Type {
    if view.is_cell(adt, at) { view.ty(&field.ty).in_cell() } else { view.ty(&field.ty) }
}

fn fields(
    view: &View<'_>,
    adt: AdtId,
    variant: Option<usize>,
    declared: &[Field],
    sheets: &mut Sheets<'_>,
) -> Vec<rust::Field> {
    let field = |(index, field): (usize, &Field)| {
        let at = FieldRef { variant, index };
        let name = view.adt_names(adt).fields[&at].clone();
        rust::Field {
            notes: sheets.notes(field.name.span),
            public: variant.is_none(),
            name,
            ty: field_type(view, adt, at, field),
        }
    };
    declared.iter().enumerate().map(field).collect()
}

fn variant(view: &View<'_>, adt: AdtId, tag: usize, sheets: &mut Sheets<'_>) -> rust::Variant {
    let declared = &view.module.adts[adt.0].variants[tag];
    rust::Variant {
        notes: sheets.notes(declared.name.span),
        name: view.adt_names(adt).variants[tag].clone(),
        fields: fields(view, adt, Some(declared.leader), &declared.fields, sheets),
        ..rust::Variant::default()
    }
}

/// The tags that share the fields of `leader`.
fn led_by(adt: &Adt, leader: usize) -> Vec<usize> {
    (0..adt.variants.len()).filter(|&tag| adt.variants[tag].leader == leader).collect()
}

fn trace_variants<'a, 'p>(view: &'a View<'p>, id: AdtId) -> Trace<'a, 'p> {
    let (adt, names) = (&view.module.adts[id.0], view.adt_names(id));
    let (mut trace, mut arms, mut covered) = (Trace::new(view), Vec::new(), 0);
    for (leader, variant) in adt.variants.iter().enumerate().filter(|(tag, variant)| variant.leader == *tag) {
        let traced = variant.fields.iter().enumerate().filter(|(_, field)| view.is_traced(&field.ty));
        let names = traced.map(|(index, _)| &names.fields[&FieldRef { variant: Some(leader), index }]);
        let bound: Vec<(String, rust::Local)> =
            names.map(|name| (name.clone(), trace.body.function.binding(name))).collect();
        if !bound.is_empty() {
            let tags = led_by(adt, leader);
            let calls = bound.iter().map(|(_, local)| rust::Stmt::Expr(trace.of(local.read()))).collect();
            arms.push(rust::Arm::new(trace.body.variant_pattern(id, &tags, &bound), Block::of(calls)));
            covered += tags.len();
        }
    }
    trace.follow_arms(arms, covered == adt.variants.len());
    trace
}

/// The methods for `tagof`, and for reading a tag's field outside a `pick`, as far as they are used.
pub fn pick_methods(view: &View<'_>, class: AdtClass, wanted: &BTreeSet<Wanted>, sheets: &mut Sheets<'_>) {
    let (adt, names) = (&view.module.adts[class.id.0], view.adt_names(class.id));
    let choice =
        || if names.choice == names.symbol { rust::Expr::This } else { rust::Expr::This.field("pick").borrow() };
    let mut methods = Vec::new();
    if wanted.contains(&Wanted::TagOf(class)) {
        let mut body = Body::method(view, "tagof");
        body.function.result = Some(view.ty(&Type::Int));
        let arms = (0..adt.variants.len())
            .map(|tag| rust::Arm::giving(body.variant_pattern(class.id, &[tag], &[]), body.tag(class.id, tag)))
            .collect();
        methods.push(body.finish_with(rust::Expr::Match(Box::new(choice()), arms)));
    }
    for (at, field) in crate::link::fields(adt) {
        let Some(leader) = at.variant.filter(|&leader| wanted.contains(&Wanted::Accessor(class, leader, at.index)))
        else {
            continue;
        };
        let mut body = Body::method(view, &names.accessors[&at]);
        let (ty, is_copy) =
            (field_type(view, class.id, at, field), view.is_copy(&field.ty) && !view.is_cell(class.id, at));
        body.function.result = Some(if is_copy { ty } else { ty.borrowed() });
        let (tags, bound) = (led_by(adt, leader), body.function.binding(&names.fields[&at]));
        let mut arms = vec![rust::Arm::giving(
            body.variant_pattern(class.id, &tags, &[(names.fields[&at].clone(), bound)]),
            if is_copy { bound.read().unary(rust::UnaryOp::Deref) } else { bound.read() },
        )];
        arms.extend(
            (tags.len() < adt.variants.len()).then(|| rust::Arm::giving(Pattern::Wild, rust::Expr::unreachable())),
        );
        methods.push(body.finish_with(rust::Expr::Match(Box::new(choice()), arms)));
    }
    if let Some(home) = home_of(&names.symbol).filter(|_| !methods.is_empty()) {
        let Shape { generics, ty, .. } = Shape::new(view, &names.symbol, &adt.params);
        let tags =
            names.tags.iter().enumerate().filter(|_| adt.params.is_empty() && wanted.contains(&Wanted::TagOf(class)));
        let tags = tags.map(|(tag, name)| ItemKind::Const {
            name: name.clone(),
            ty: view.ty(&Type::Int),
            value: rust::Expr::int(tag),
        });
        let items = tags.chain(methods.into_iter().map(ItemKind::Function)).map(Item::public).collect();
        sheets.add(home, adt.name.span.start, Item::private(ItemKind::Impl { generics, of: None, ty, items }));
    }
}

/// An adt that is one Rust type with another keeps its name, as an alias.
pub fn twin(view: &View<'_>, declared: &Declared<AdtId>, sheets: &mut Sheets<'_>) {
    let adt = &view.module.adts[declared.id.0];
    let ty = Shape::new(view, &view.adt_names(declared.id).symbol, &adt.params).ty;
    let generics = adt.params.iter().map(|&param| view.type_param(param)).collect();
    super::values::place(
        view,
        &declared.symbol,
        &adt.name,
        adt.owner,
        ItemKind::Alias { name: declared.symbol.name.clone(), generics, ty },
        sheets,
    );
}
