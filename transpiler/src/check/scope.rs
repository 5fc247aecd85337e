//! Which declaration a name means.

use std::collections::hash_map;

use rustc_hash::FxHashMap;

use super::adts::AdtMember;
use super::checker::Checker;
use super::globals::SlotId;
use super::imports::ImportId;
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Adt(AdtId),
    Alias(AliasId),
    /// The variable of a handler arm that can catch a declared exception.
    Caught(LocalId, TargetId),
    Constant(ConstantId),
    Exception(ExceptionId),
    Function(FunctionId),
    Import(ImportId),
    Interface(InterfaceId),
    Iota(i64),
    Local(LocalId),
    Slot(SlotId),
    TypeParam(TypeParamId),
    /// A name whose declaration, or lack of one, has been reported.
    Invalid,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub symbol: Symbol,
    pub span: Span,
}

pub type Names<'a> = FxHashMap<&'a str, Entry>;

/// The names that hide those of the top level at some place.
pub struct Scope<'a> {
    pub owner: Owner,
    /// Each with the number of frames that were open when it was declared.
    names: FxHashMap<&'a str, (Entry, usize)>,
    frames: Vec<Frame<'a>>,
}

#[derive(Default)]
struct Frame<'a> {
    hidden: Vec<(&'a str, Option<(Entry, usize)>)>,
    hidden_imports: Vec<(AdtId, Option<ImportId>)>,
    locals: Vec<LocalId>,
}

impl Scope<'_> {
    pub fn new(owner: Owner) -> Self {
        Self { owner, names: FxHashMap::default(), frames: Vec::new() }
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }
}

impl<'a> Checker<'a> {
    pub fn lookup(&self, name: &str) -> Option<Symbol> {
        if let Some((entry, _)) = self.scope.names.get(name) {
            return Some(entry.symbol);
        }
        let mut owner = self.scope.owner;
        if let Owner::Adt(id) = owner {
            match self.adts[id.0].members.get(name) {
                Some(&(AdtMember::Constant(constant), _)) => return Some(Symbol::Constant(constant)),
                _ => owner = self.module.adts[id.0].owner,
            }
        }
        if let Owner::Interface(id) = owner
            && let Some(entry) = self.interfaces[id.0].members.get(name)
        {
            return Some(entry.symbol);
        }
        self.top_level.get(name).map(|entry| entry.symbol)
    }

    pub fn lookup_or_report(&mut self, name: &'a str, span: Span) -> Symbol {
        if let Some(symbol) = self.lookup(name) {
            return symbol;
        }
        let interface = match self.scope.owner {
            Owner::Adt(id) => self.module.adts[id.0].owner,
            other => other,
        };
        let members = match interface {
            Owner::Interface(id) => Some(self.interfaces[id.0].members.keys()),
            _ => None,
        };
        let visible = self.scope.names.keys().chain(self.top_level.keys()).chain(members.into_iter().flatten());
        let mut error = Diagnostic::error(span, format!("`{name}` is not declared"));
        error.help = self.suggest_import(name).or_else(|| self.suggest(name, visible.copied()));
        self.report(error);
        // One report is enough for a function, or for all that stands outside functions.
        let entry = Entry { symbol: Symbol::Invalid, span };
        if matches!(self.scope.owner, Owner::Function(_)) {
            self.scope.names.insert(name, (entry, 0));
        } else {
            self.top_level.insert(name, entry);
        }
        Symbol::Invalid
    }

    pub fn open_scope(&mut self) {
        self.scope.frames.push(Frame::default());
    }

    /// Gives the variables whose scope this ends.
    pub fn close_scope(&mut self) -> Vec<LocalId> {
        let frame = self.scope.frames.pop().unwrap_or_default();
        for (name, hidden) in frame.hidden.into_iter().rev() {
            match hidden {
                Some(hidden) => self.scope.names.insert(name, hidden),
                None => self.scope.names.remove(name),
            };
        }
        for (adt, import) in frame.hidden_imports.into_iter().rev() {
            self.adts[adt.0].import = import;
        }
        frame.locals
    }

    /// Declares a name in the innermost open scope.
    pub fn bind(&mut self, name: &'a str, span: Span, symbol: Symbol) {
        let depth = self.scope.depth();
        let hidden = self.scope.names.insert(name, (Entry { symbol, span }, depth));
        if let Some(frame) = self.scope.frames.last_mut() {
            frame.hidden.push((name, hidden));
        }
        if let Some((first, first_depth)) = hidden
            && first_depth == depth
            && first.symbol != Symbol::Invalid
        {
            self.redeclared(name, span, first.span);
        }
    }

    /// Declares a name among the members of `owner`, or in a function's innermost scope.
    pub fn bind_in(&mut self, owner: Owner, name: &'a Name, symbol: Symbol) {
        let names = match (owner, symbol) {
            (Owner::Adt(adt), Symbol::Constant(id)) => return self.add_member(adt, name, AdtMember::Constant(id)),
            (Owner::Function(_), _) => return self.bind(&name.text, name.span, symbol),
            (Owner::Interface(id), _) => &mut self.interfaces[id.0].members,
            (Owner::File | Owner::Adt(_), _) => &mut self.top_level,
        };
        match names.entry(&name.text) {
            hash_map::Entry::Vacant(vacant) => {
                vacant.insert(Entry { symbol, span: name.span });
            }
            hash_map::Entry::Occupied(first) => {
                let first = first.get().span;
                self.redeclared(&name.text, name.span, first);
            }
        }
    }

    pub fn redeclared(&mut self, name: &str, span: Span, first: Span) {
        let error = Diagnostic::error(span, format!("`{name}` is already declared in this scope"));
        self.report(error.with_related(first, "first declared here"));
    }

    /// A variable that belongs to no block and has no name in scope yet.
    pub fn new_local(&mut self, name: &Name, ty: Type) -> LocalId {
        self.body.locals.push(Local { name: name.clone(), ty });
        LocalId(self.body.locals.len() - 1)
    }

    pub fn declare_local(&mut self, name: &'a str, span: Span, ty: Type) -> LocalId {
        let id = LocalId(self.body.locals.len());
        self.body.locals.push(Local { name: Name { text: name.to_owned(), span }, ty });
        self.bind(name, span, Symbol::Local(id));
        if let Some(frame) = self.scope.frames.last_mut() {
            frame.locals.push(id);
        }
        id
    }

    /// Sends calls of the adt's functions through `import` until the innermost scope ends.
    pub fn import_adt(&mut self, adt: AdtId, import: ImportId) {
        let hidden = self.adts[adt.0].import.replace(import);
        if let Some(frame) = self.scope.frames.last_mut() {
            frame.hidden_imports.push((adt, hidden));
        }
    }
}
