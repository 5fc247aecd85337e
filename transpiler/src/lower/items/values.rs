//! Constants, declared exceptions and type aliases.

use super::arrange::Sheets;
use super::home_of;
use crate::check::typed::*;
use crate::lower::body::Body;
use crate::lower::names::is_const_item;
use crate::lower::rust::{self, Effect, Item, ItemKind, Symbol};
use crate::lower::shared::Declared;
use crate::lower::types::{View, mentions};

pub fn constant(view: &View<'_>, declared: &Declared<ConstantId>, sheets: &mut Sheets<'_>) {
    let Constant { name, owner, value, .. } = &view.module.constants[declared.id.0];
    let (mut body, rust_name) = (Body::new(view), declared.symbol.name.clone());
    let kind = if value.ty == Type::String {
        ItemKind::Const { name: rust_name, ty: rust::Type::named("str").borrowed(), value: body.operand(value).expr }
    } else if is_const_item(view.context.linked, view.unit, &value.ty) {
        ItemKind::Const { name: rust_name, ty: view.ty(&value.ty), value: body.enclosed(|body| body.value(value)) }
    } else {
        (body.function.name, body.function.result) = (rust_name, Some(view.ty(&value.ty)));
        let value = body.value(value);
        ItemKind::Function(body.finish_with(value))
    };
    place(view, &declared.symbol, name, *owner, kind, sheets);
}

pub fn exception(view: &View<'_>, declared: &Declared<ExceptionId>, sheets: &mut Sheets<'_>) {
    let Exception { name, owner, text, values, .. } = &view.module.exceptions[declared.id.0];
    let values =
        if let [only] = values.as_slice() { view.ty(only) } else { view.ty(&Type::Tuple(values.as_slice().into())) };
    let value = rust::Expr::call(Symbol::runtime("Declared").member("new"), vec![rust::Expr::text(text)], Effect::None);
    let kind =
        ItemKind::Const { name: declared.symbol.name.clone(), ty: Symbol::runtime("Declared").of(vec![values]), value };
    place(view, &declared.symbol, name, *owner, kind, sheets);
}

pub fn alias(view: &View<'_>, declared: &Declared<AliasId>, sheets: &mut Sheets<'_>) {
    let Alias { name, owner, ty, .. } = &view.module.aliases[declared.id.0];
    let params = (0..view.module.type_params.len()).map(TypeParamId).filter(|&param| mentions(ty, param, None));
    let generics = params.map(|param| view.type_param(param)).collect();
    place(
        view,
        &declared.symbol,
        name,
        *owner,
        ItemKind::Alias { name: declared.symbol.name.clone(), generics, ty: view.ty(ty) },
        sheets,
    );
}

/// What a function declares goes just before it, and leaves its comments in the body.
pub fn place(view: &View<'_>, symbol: &Symbol, name: &Name, owner: Owner, kind: ItemKind, sheets: &mut Sheets<'_>) {
    let (position, notes) = match owner {
        Owner::Function(id) => (view.module.functions[id.0].span.start, rust::Notes::default()),
        _ => (name.span.start, sheets.notes(name.span)),
    };
    if let Some(home) = home_of(symbol) {
        sheets.add(home, position, Item::public(kind).with(notes));
    }
}
