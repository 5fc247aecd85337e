//! Enters the names of declarations, and then resolves those outside functions in source order.

use super::checker::Checker;
use super::globals::SlotId;
use super::imports::ImportId;
use super::scope::Symbol;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

/// A declaration whose name is known, and which waits to be resolved.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Adt(AdtId),
    Alias(AliasId),
    Constant(ConstantId),
    Exception(ExceptionId),
    Function(&'a ast::Function, Span),
    Import(ImportId),
    /// `x = 1;` or `x := 1;`
    Initialise(&'a ast::Expr),
    Slot(SlotId),
    /// The `= 1` of `x, y: int = 1;`
    SlotValue(SlotId, &'a ast::Expr),
}

impl<'a> Checker<'a> {
    pub fn check_implementation(&mut self) {
        let implements = &self.files.main.ast.implements;
        let Some(items) = self.declare_file(implements) else { return };
        self.find_implemented(implements);
        self.resolve_types(&items);
        self.define_functions(&items);
        self.evaluate_values(&items);
        self.check_implemented();
        self.check_bodies(&items);
        self.check_returns();
        self.check_methods_defined();
        self.check_growth();
        self.drop_faulty_unused_aliases();
    }

    /// Gives nothing if an included file is missing or malformed, since most errors would then be false.
    pub fn declare_file(&mut self, implements: &'a [Name]) -> Option<Vec<Item<'a>>> {
        let mut items = Vec::new();
        for decl in self.expand(&self.files.main.ast.decls)? {
            match &decl.kind {
                ast::DeclKind::Module { names, members } => {
                    self.declare_interface(names, members, decl.span, implements, &mut items);
                }
                _ => self.declare(decl, Owner::File, &mut items),
            }
        }
        Some(items)
    }

    pub fn declare(&mut self, decl: &'a ast::Decl, owner: Owner, items: &mut Vec<Item<'a>>) {
        let span = decl.span;
        match (&decl.kind, owner) {
            (ast::DeclKind::Constant { names, value }, _) => {
                for (iota, name) in (0..).zip(names) {
                    let id = self.declare_constant(name, value, iota, owner, span);
                    self.bind_in(owner, name, Symbol::Constant(id));
                    items.push(Item::Constant(id));
                }
            }
            (ast::DeclKind::Alias { names, ty }, Owner::File | Owner::Interface(_) | Owner::Function(_)) => {
                for name in names {
                    let id = self.declare_alias(name, ty, owner, span);
                    self.bind_in(owner, name, Symbol::Alias(id));
                    items.push(Item::Alias(id));
                }
            }
            (ast::DeclKind::Exception { names, values }, Owner::File | Owner::Interface(_) | Owner::Function(_)) => {
                for name in names {
                    let id = self.declare_exception(name, values, owner, span);
                    self.bind_in(owner, name, Symbol::Exception(id));
                    items.push(Item::Exception(id));
                }
            }
            (ast::DeclKind::Import { names, from }, Owner::File | Owner::Function(_)) => {
                for name in names {
                    let id = self.declare_import(name, from, owner);
                    self.bind_in(owner, name, Symbol::Import(id));
                    items.push(Item::Import(id));
                }
            }
            (ast::DeclKind::Data { names, ty, init, .. }, Owner::File | Owner::Interface(_)) => {
                for name in names {
                    let id = self.declare_slot(&name.text, name.span, Some(ty), owner, span);
                    self.bind_in(owner, name, Symbol::Slot(id));
                    items.push(Item::Slot(id));
                    items.extend(init.iter().map(|init| Item::SlotValue(id, init)));
                }
            }
            (ast::DeclKind::Adt { names, params, constraints, members }, Owner::File | Owner::Interface(_)) => {
                let Some(first) = names.first() else { return };
                let id = self.declare_adt(first, params, constraints, members, owner, span);
                for name in names {
                    self.bind_in(owner, name, Symbol::Adt(id));
                }
                items.push(Item::Adt(id));
                for member in members {
                    if !matches!(member.kind, ast::DeclKind::Data { .. } | ast::DeclKind::Pick(_)) {
                        self.declare(member, Owner::Adt(id), items);
                    }
                }
            }
            (ast::DeclKind::Initialise(expr), Owner::File) => {
                self.declare_initialised(expr, span, items);
                items.push(Item::Initialise(expr));
            }
            (ast::DeclKind::Function(function), Owner::File) => items.push(Item::Function(function, span)),
            _ => self.error(span, "this kind of declaration cannot stand here"),
        }
    }

    pub fn resolve_types(&mut self, items: &[Item<'a>]) {
        for &item in items {
            self.resolve_item_type(item);
        }
        self.check_adt_containment();
        self.types_resolved = true;
    }

    pub fn resolve_item_type(&mut self, item: Item<'a>) {
        match item {
            Item::Adt(id) => {
                self.resolve_adt(id);
                self.list_methods(id);
            }
            Item::Alias(id) => self.resolve_alias(id),
            Item::Exception(id) => self.resolve_exception(id),
            Item::Import(id) => self.apply_import(id),
            Item::Slot(id) => self.place_slot(id),
            Item::Constant(_) | Item::Function(..) | Item::Initialise(_) | Item::SlotValue(..) => {}
        }
    }

    pub fn evaluate_values(&mut self, items: &[Item<'a>]) {
        for &item in items {
            match item {
                Item::Constant(id) => self.evaluate_constant(id),
                Item::Initialise(expr) => self.initialise(expr),
                Item::SlotValue(id, value) => self.initialise_slot(id, value),
                _ => {}
            }
        }
    }
}
