//! Module declarations, and the duties of the file that implements them.

use super::checker::Checker;
use super::declare::Item;
use super::scope::{Entry, Names, Symbol};
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

pub struct InterfaceInfo<'a> {
    pub members: Names<'a>,
    pub implemented: bool,
}

impl<'a> Checker<'a> {
    pub fn declare_interface(
        &mut self,
        names: &'a [Name],
        members: &'a [ast::Decl],
        span: Span,
        implements: &[Name],
        items: &mut Vec<Item<'a>>,
    ) {
        let implemented = names.iter().find(|name| implements.iter().any(|wanted| wanted.text == name.text));
        let Some(name) = implemented.or(names.first()) else { return };
        let id = InterfaceId(self.interfaces.len());
        self.module.interfaces.push(Interface { name: name.clone(), span, functions: Vec::new(), data: Vec::new() });
        let table = Names::with_capacity_and_hasher(members.len(), Default::default());
        self.interfaces.push(InterfaceInfo { members: table, implemented: implemented.is_some() });
        for name in names {
            self.bind_in(Owner::File, name, Symbol::Interface(id));
        }
        for member in members {
            self.declare(member, Owner::Interface(id), items);
        }
        if implemented.is_some() {
            self.expose_members(id);
        }
    }

    /// An implementation sees the members of its interfaces as its own top-level names.
    fn expose_members(&mut self, id: InterfaceId) {
        let mut members: Vec<_> = self.interfaces[id.0].members.iter().map(|(&name, &entry)| (name, entry)).collect();
        members.sort_by_key(|(_, entry)| entry.span.start);
        for (name, entry) in members {
            let Some(&first) = self.top_level.get(name) else {
                self.top_level.insert(name, entry);
                continue;
            };
            let is_member = |interface: &InterfaceInfo| {
                interface.implemented && interface.members.get(name).is_some_and(|member| member.span == first.span)
            };
            if !self.interfaces.iter().any(is_member) {
                self.redeclared(name, entry.span, first.span);
                continue;
            }
            self.twins.push((name, first, entry));
            self.later_twins.entry(first.symbol).or_default().push(entry.symbol);
            if let (Symbol::Slot(first), Symbol::Slot(second)) = (first.symbol, entry.symbol) {
                self.slots[second.0].twin = Some(first);
            }
        }
    }

    pub fn find_implemented(&mut self, names: &'a [Name]) {
        if names.is_empty() {
            let help = "an implementation starts with `implement Name;`";
            self.error_with_help(self.files.start(), "this file implements no module", help);
        }
        for name in names {
            match self.lookup(&name.text) {
                Some(Symbol::Interface(id)) if self.module.implements.contains(&id) => {
                    self.error(name.span, format!("`{}` is implemented twice", name.text));
                }
                Some(Symbol::Interface(id)) => self.module.implements.push(id),
                Some(_) => {
                    self.error(name.span, format!("`{}` is not a module, so it cannot be implemented", name.text))
                }
                None => {
                    let modules = self.module.interfaces.iter().map(|interface| interface.name.text.as_str());
                    let help = self.suggest(&name.text, modules).unwrap_or_else(|| {
                        format!("declare it with `{}: module {{ ... }};`, or include the file that does", name.text)
                    });
                    self.error_with_help(name.span, format!("the module `{}` is not declared", name.text), help);
                }
            }
        }
    }

    pub fn implement_natively(&mut self, name: &str) {
        self.module.globals.clear();
        match self.lookup(name) {
            Some(Symbol::Interface(id)) => self.module.implements.push(id),
            _ => self.error(self.files.start(), format!("the module `{name}` is not declared")),
        }
    }

    pub fn check_implemented(&mut self) {
        for (name, first, second) in std::mem::take(&mut self.twins) {
            if !self.twins_agree(first, second) {
                let message = format!("`{name}` differs between two modules that this file implements");
                self.report(Diagnostic::error(second.span, message).with_related(first.span, "first declared here"));
            }
        }
        for index in 0..self.declared.len() {
            let declared = &self.declared[index];
            if let Some((interface, _)) = declared.member
                && self.interfaces[interface.0].implemented
                && declared.definition.is_none()
            {
                let module = &self.module.interfaces[interface.0].name.text;
                let function = self.function_name(declared.adt, declared.name);
                self.error(declared.span, format!("`{module}` declares `{function}`, but it is not defined"));
            }
        }
    }

    fn twins_agree(&mut self, first: Entry, second: Entry) -> bool {
        let (first, second) = match (first.symbol, second.symbol) {
            (Symbol::Constant(first), Symbol::Constant(second)) => {
                let (first, second) = (&self.module.constants[first.0].value, &self.module.constants[second.0].value);
                if first.value != second.value {
                    return false;
                }
                (first.ty.clone(), second.ty.clone())
            }
            (Symbol::Exception(first), Symbol::Exception(second)) => {
                let values = |id: ExceptionId| Type::Tuple(self.module.exceptions[id.0].values.as_slice().into());
                (values(first), values(second))
            }
            (Symbol::Slot(first), Symbol::Slot(second)) => {
                let (first, second) = (&self.slots[first.0], &self.slots[second.0]);
                if first.function.is_some() || second.function.is_some() {
                    // Each is compared with the definition.
                    return first.function.is_some() && second.function.is_some();
                }
                (first.ty.clone(), second.ty.clone())
            }
            (first, second) => match (self.symbol_type(first), self.symbol_type(second)) {
                (Some(first), Some(second)) => (first.ty, second.ty),
                _ => return false,
            },
        };
        self.identify(&first, &second)
    }

    pub fn interface_member(&mut self, interface: InterfaceId, name: &str, span: Span) -> Symbol {
        let members = &self.interfaces[interface.0].members;
        if let Some(entry) = members.get(name) {
            return entry.symbol;
        }
        let module = &self.module.interfaces[interface.0].name.text;
        let mut error = Diagnostic::error(span, format!("the module `{module}` has no member `{name}`"));
        error.help = self.suggest(name, members.keys().copied());
        self.report(error);
        Symbol::Invalid
    }
}
