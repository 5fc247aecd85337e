//! How a file refers to each name, and the `use` lines that this takes.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use quote::quote;
use syn::parse_quote;

use super::ident;
use crate::lower::rust::{File, Home, Item, ItemKind, Symbol};

/// Another module's type of one of these names is written with its module, so that these keep their meaning.
const WELL_KNOWN: [&str; 30] = [
    "Arg",
    "Arith",
    "Array",
    "Box",
    "Chan",
    "Clone",
    "Copy",
    "Declared",
    "Default",
    "Err",
    "Fixed",
    "Flow",
    "Frame",
    "Func",
    "List",
    "Loaded",
    "None",
    "Ok",
    "Option",
    "Raised",
    "Rc",
    "Ref",
    "Reference",
    "Result",
    "Some",
    "Str",
    "String",
    "Trace",
    "Var",
    "Vec",
];

pub struct Imports<'f> {
    own: usize,
    module_names: &'f [String],
    defined: HashSet<&'f str>,
    /// The path that each imported name comes from.
    imported: HashMap<String, Vec<&'f str>>,
    /// Traits whose methods are called.
    traits: BTreeSet<(Vec<&'f str>, String)>,
    macros: BTreeSet<String>,
}

impl<'f> Imports<'f> {
    pub fn new(file: &'f File, own: usize, module_names: &'f [String]) -> Self {
        let mut defined = HashSet::new();
        file.items.iter().for_each(|item| define(item, true, &mut defined));
        Self { own, module_names, defined, imported: HashMap::new(), traits: BTreeSet::new(), macros: BTreeSet::new() }
    }

    fn parent(&self, home: Home) -> Vec<&'f str> {
        match home {
            Home::Here => Vec::new(),
            Home::Module(index) if index == self.own => Vec::new(),
            Home::Prelude(path) | Home::Std(path) => ["std"].into_iter().chain(path.split("::")).collect(),
            Home::Runtime => vec!["limbo_rt"],
            Home::Native(module) => vec!["limbo_rt", module],
            Home::Module(index) => vec!["super", &self.module_names[index]],
        }
    }

    /// Imports `name` from `parent`, unless the file has another use for it.
    fn claim(&mut self, parent: &[&'f str], name: &str) -> bool {
        match self.imported.get(name) {
            Some(earlier) => earlier == parent,
            None if self.defined.contains(name) => false,
            None => self.imported.insert(name.to_owned(), parent.to_vec()).is_none(),
        }
    }

    /// What is written before the symbol's own name.
    pub fn prefix(&mut self, symbol: &Symbol) -> Vec<&'f str> {
        let (parent, name) = (self.parent(symbol.home), symbol.name.as_str());
        let is_foreign = matches!(symbol.home, Home::Module(_) | Home::Native(_));
        // The name of a generated module is kept for that module.
        let is_generated =
            |module| self.module_names.iter().enumerate().any(|(index, name)| index != self.own && name == module);
        let is_hidden = matches!(symbol.home, Home::Native(module) if is_generated(module));
        match parent.split_last() {
            None => parent,
            _ if matches!(symbol.home, Home::Prelude(_)) => {
                if self.defined.contains(name) {
                    parent
                } else {
                    Vec::new()
                }
            }
            _ if symbol.by_name && !(is_foreign && WELL_KNOWN.contains(&name)) && self.claim(&parent, name) => {
                Vec::new()
            }
            // A function and a module can share a name.
            Some((module, above)) if is_foreign && !is_hidden && self.claim(above, &format!("{module}::")) => {
                vec![module]
            }
            _ => parent,
        }
    }

    pub fn need_trait(&mut self, symbol: &Symbol) {
        let parent = self.parent(symbol.home);
        if !parent.is_empty() {
            self.traits.insert((parent, symbol.name.clone()));
        }
    }

    pub fn need_macro(&mut self, symbol: &Symbol) {
        if symbol.home == Home::Runtime {
            self.macros.insert(symbol.name.clone());
        }
    }

    /// The `use` items for std, for the runtime and for the other modules.
    pub fn groups(mut self) -> impl Iterator<Item = Vec<syn::Item>> {
        let mut all: BTreeMap<Vec<&str>, BTreeSet<(bool, String, bool)>> = BTreeMap::new();
        let mut add = |parent, name: &str, is_unnamed| {
            all.entry(parent).or_default().insert((
                !name.starts_with(char::is_uppercase),
                name.trim_end_matches(':').to_owned(),
                is_unnamed,
            ));
        };
        for (parent, name) in std::mem::take(&mut self.traits) {
            if !self.claim(&parent, &name) {
                add(parent, &name, true);
            }
        }
        self.macros.iter().for_each(|name| add(vec!["limbo_rt"], name, false));
        self.imported.into_iter().for_each(|(name, parent)| add(parent, &name, false));
        let items_from = |root: &str| {
            let lines = all.iter().filter(|(parent, _)| parent[0] == root).map(|(parent, names)| {
                let parent = parent.iter().map(|part| ident(part));
                let names = names.iter().map(|(_, name, is_unnamed)| (ident(name), is_unnamed.then(|| quote!(as _))));
                let names = names.map(|(name, rename)| quote!(#name #rename));
                parse_quote!(use #(#parent::)* {#(#names),*};)
            });
            lines.collect()
        };
        ["std", "limbo_rt", "super"].map(items_from).into_iter()
    }
}

/// Collects the names that hide an import, anywhere in the file.
fn define<'f>(item: &'f Item, is_in_module: bool, defined: &mut HashSet<&'f str>) {
    match &item.kind {
        ItemKind::Const { name, .. } | ItemKind::Alias { name, .. } => {
            defined.extend(is_in_module.then_some(name.as_str()))
        }
        ItemKind::Struct { head, .. } | ItemKind::Enum { head, .. } => {
            defined.extend(head.generics.iter().map(|(name, _)| name.as_str()).chain([head.name.as_str()]));
        }
        ItemKind::Trait { name, items, .. } => {
            defined.insert(name);
            items.iter().for_each(|item| define(item, false, defined));
        }
        ItemKind::Impl { items, .. } => items.iter().for_each(|item| define(item, false, defined)),
        ItemKind::Function(function) => {
            defined.extend(is_in_module.then_some(function.name.as_str()));
            defined.extend(
                function
                    .generics
                    .iter()
                    .map(|(name, _)| name.as_str())
                    .chain(function.local_types.iter().map(String::as_str)),
            );
        }
    }
}
