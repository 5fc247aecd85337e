//! `import` declarations.

use super::checker::{Checker, Progress};
use super::limits;
use super::scope::Symbol;
use super::typed::*;
use crate::syntax::ast;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImportId(pub usize);

pub struct Import<'a> {
    name: &'a Name,
    from: &'a ast::Expr,
    owner: Owner,
    progress: Progress,
    source: Option<ImportSource>,
}

#[derive(Clone, Copy)]
pub struct ImportSource {
    pub member: Symbol,
    pub interface: InterfaceId,
    /// The variable that is imported from; absent if it is the module's type.
    pub handle: Option<Symbol>,
    /// Counts the imports that lead to the handle, which can itself be imported data.
    depth: usize,
}

impl<'a> Checker<'a> {
    pub fn declare_import(&mut self, name: &'a Name, from: &'a ast::Expr, owner: Owner) -> ImportId {
        self.imports.push(Import { name, from, owner, progress: Progress::Waiting, source: None });
        ImportId(self.imports.len() - 1)
    }

    pub fn apply_import(&mut self, id: ImportId) {
        let Some(source) = self.import_source(id) else { return };
        let ty = match source.member {
            Symbol::Adt(adt) => return self.import_adt(adt, id),
            Symbol::Alias(_) => self.symbol_type(source.member),
            _ => None,
        };
        if let Some(Type::Adt(adt)) = ty.map(|named| named.ty)
            && self.module.adts[adt.id.0].owner == Owner::Interface(source.interface)
        {
            self.import_adt(adt.id, id);
        }
    }

    pub fn import_source(&mut self, id: ImportId) -> Option<ImportSource> {
        let Import { name, from, owner, .. } = self.imports[id.0];
        self.resolve(
            name,
            owner,
            |this| &mut this.imports[id.0].progress,
            |this| this.imports[id.0].source = this.find_source(name, from),
        );
        self.imports[id.0].source
    }

    fn find_source(&mut self, name: &'a Name, from: &'a ast::Expr) -> Option<ImportSource> {
        let ast::ExprKind::Name(text) = &from.kind else {
            self.error(from.span, "only the name of a module, or of a variable that holds one, can follow `import`");
            return None;
        };
        let symbol = self.lookup_or_report(text, from.span);
        let interface = self.interface_of(symbol, text, from.span)?;
        let depth = match symbol {
            Symbol::Import(outer) => self.import_source(outer)?.depth + 1,
            _ => 0,
        };
        if depth > limits::DEPENDENCY_DEPTH {
            self.too_deep(name);
            return None;
        }
        let handle = self.symbol_type(symbol).is_none().then_some(symbol);
        let member = self.interface_member(interface, &name.text, name.span);
        Some(ImportSource { member, interface, handle, depth })
    }

    /// The module that a type or a variable stands for, as in `Sys->FD` and `sys->FD`.
    pub fn interface_of(&mut self, symbol: Symbol, name: &str, span: crate::source::Span) -> Option<InterfaceId> {
        let ty = match symbol {
            Symbol::Import(id) => {
                let member = self.import_source(id)?.member;
                return self.interface_of(member, name, span);
            }
            Symbol::Local(id) => Some(self.body.locals[id.0].ty.clone()),
            Symbol::Slot(id) => Some(self.slot_type(id)),
            _ => self.symbol_type(symbol).map(|named| named.ty),
        };
        match ty {
            Some(Type::Module(id)) => return Some(id),
            Some(Type::Invalid) => {}
            _ => self.error(span, format!("`{name}` is not a module")),
        }
        None
    }
}
