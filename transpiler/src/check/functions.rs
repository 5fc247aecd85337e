//! Function declarations, their definitions, and the checking of each body.

use std::sync::Arc;

use super::adts::AdtMember;
use super::checker::Checker;
use super::declare::Item;
use super::loops::OpenTarget;
use super::scope::{Entry, Scope, Symbol};
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::ast;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeclaredId(pub usize);

/// A `name: fn(...)` in a module, in an adt or at the top level.
pub struct Declared<'a> {
    pub name: &'a str,
    pub span: Span,
    decl_span: Span,
    pub adt: Option<AdtId>,
    written: Option<&'a ast::Signature>,
    pub signature: Arc<Signature>,
    /// Its place in [`Interface::functions`].
    pub member: Option<(InterfaceId, usize)>,
    pub definition: Option<FunctionId>,
}

/// What is known about the function being checked.
#[derive(Default)]
pub struct Body<'a> {
    pub adt: Option<AdtId>,
    pub locals: Vec<Local>,
    /// The hidden parameter for each function that a `for` clause requires.
    pub required: Vec<(TypeParamId, &'a str, LocalId)>,
    pub targets: Vec<Option<Name>>,
    /// How many statements enclose the one being checked, and the included files among them.
    pub depth: usize,
    pub open_includes: Vec<FileId>,
    pub open_targets: Vec<OpenTarget<'a>>,
    /// The innermost statement whose handler arm is being checked.
    pub handler: Option<TargetId>,
    /// The communication that the `alt` qualifier being checked waits for, and its tree once found.
    pub awaited: Option<&'a ast::Expr>,
    pub communication: Option<Expr>,
}

impl<'a> Checker<'a> {
    pub fn declare_function(
        &mut self,
        name: &'a str,
        span: Span,
        adt: Option<AdtId>,
        ty: Option<&'a ast::Type>,
        signature: Arc<Signature>,
        decl_span: Span,
    ) -> DeclaredId {
        let written = ty.and_then(|ty| match &ty.kind {
            ast::TypeKind::Function(written) => Some(&**written),
            _ => None,
        });
        self.declared.push(Declared { name, span, decl_span, adt, written, signature, member: None, definition: None });
        DeclaredId(self.declared.len() - 1)
    }

    pub fn list_member(&mut self, interface: InterfaceId, id: DeclaredId) {
        let declared = &self.declared[id.0];
        let signature = declared.signature.clone();
        let groups = declared.written.iter().flat_map(|written| &written.params);
        let mut param_names: Vec<_> = groups.flat_map(|group| &group.names).map(|name| name.text.clone()).collect();
        param_names.resize_with(signature.params.len() - signature.required, || "nil".to_owned());
        let required = signature.type_params.iter().flat_map(|param| &self.requirements[param.0]);
        param_names.extend(required.map(|requirement| requirement.name.text.clone()));
        let name = Name { text: declared.name.to_owned(), span: declared.span };
        let member = Member { name, adt: declared.adt, span: declared.decl_span, signature, param_names, used: false };
        let functions = &mut self.module.interfaces[interface.0].functions;
        self.declared[id.0].member = Some((interface, functions.len()));
        functions.push(member);
    }

    pub fn define_functions(&mut self, items: &[Item<'a>]) {
        for (function, span) in definitions(items) {
            self.define_function(function, span);
        }
        self.scope = Scope::new(Owner::File);
    }

    fn define_function(&mut self, written: &'a ast::Function, span: Span) {
        let id = FunctionId(self.module.functions.len());
        let name = &written.name;
        self.scope = Scope::new(Owner::File);
        let adt = self.owning_adt(written);
        let declarations = match adt {
            Some(adt) => self.method_declarations(adt, name),
            None if written.owners.is_empty() => self.bind_function(name, id),
            None => Vec::new(),
        };

        self.enter_function(id, adt, written);
        let outer = adt.map_or(0, |adt| self.module.adts[adt.0].params.len());
        let declared = declarations.first().map(|first| self.declared[first.0].signature.clone());
        let declared_params = declared.as_ref().map_or(&[][..], |signature| &signature.type_params[outer..]);
        let errors = self.diagnostics.len();
        let mut signature = Arc::new(self.signature(&written.signature, declared_params));
        if adt.is_none() && !written.owners.is_empty() {
            // Without the adt, complaints about `self` would be false.
            self.diagnostics.truncate(errors);
        }
        if let Some(adt) = adt {
            signature = self.as_method(adt, &signature);
        }
        if !self.retypings.is_empty() {
            self.retype(id, Arc::make_mut(&mut signature));
        }
        if signature.variadic {
            self.error(written.signature.span, "only a built-in function can take `*`");
        } else if signature.has_self && matches!(signature.params.first(), Some(Type::Param(_))) {
            self.error(written.signature.span, "`self` must have the type of the function's adt, or a `ref` to it");
        }

        let interface = |declared: &DeclaredId| self.declared[declared.0].member.map(|(interface, _)| interface);
        let exported = declarations.iter().filter_map(interface).any(|id| self.interfaces[id.0].implemented);
        let body = Block { stmts: Vec::new(), locals: Vec::new(), span: written.body.span };
        let (locals, targets) = (Vec::new(), Vec::new());
        self.module.functions.push(Function {
            name: name.clone(),
            adt,
            span,
            signature,
            exported,
            locals,
            targets,
            body,
        });
        for declared in declarations {
            self.match_declaration(declared, id, written);
        }
    }

    fn owning_adt(&mut self, written: &'a ast::Function) -> Option<AdtId> {
        let (owner, params) = written.owners.last()?;
        let symbol = self.lookup_or_report(&owner.text, owner.span);
        let id = match self.symbol_type(symbol).map(|named| named.ty) {
            Some(Type::Adt(adt)) if written.owners.len() == 1 => adt.id,
            Some(Type::Invalid) => return None,
            _ => {
                self.error(owner.span, format!("`{}` is not an adt, so it cannot have functions", owner.text));
                return None;
            }
        };
        let declared: Vec<_> = self.adts[id.0].param_names.iter().map(|name| name.text.as_str()).collect();
        if declared.is_empty() && !params.is_empty() {
            self.error(owner.span, format!("`{}` has no type parameters", owner.text));
        } else if !params.iter().map(|name| &name.text).eq(&declared) {
            self.error(owner.span, format!("write `{}[{}]`, as the adt is declared", owner.text, declared.join(", ")));
        }
        Some(id)
    }

    /// The symbols that two or more implemented interfaces have for `first`.
    fn twins_of(&self, first: Symbol) -> impl Iterator<Item = Symbol> {
        std::iter::once(first).chain(self.later_twins.get(&first).into_iter().flatten().copied())
    }

    fn method_declarations(&mut self, adt: AdtId, name: &Name) -> Vec<DeclaredId> {
        let method = |symbol| match symbol {
            Symbol::Adt(adt) => match self.adts[adt.0].members.get(name.text.as_str()) {
                Some(&(AdtMember::Method(declared), _)) => Some(declared),
                _ => None,
            },
            _ => None,
        };
        let declarations: Vec<_> = self.twins_of(Symbol::Adt(adt)).filter_map(method).collect();
        if declarations.is_empty() {
            let owner = &self.module.adts[adt.0].name.text;
            let mut error = Diagnostic::error(name.span, format!("`{owner}` declares no function `{}`", name.text));
            error.help = self.suggest(&name.text, self.adts[adt.0].methods.iter().map(|id| self.declared[id.0].name));
            self.report(error);
        }
        declarations.into_iter().filter(|id| self.same_adt_params(*id, adt)).collect()
    }

    fn same_adt_params(&self, declared: DeclaredId, adt: AdtId) -> bool {
        let count = |adt: AdtId| self.module.adts[adt.0].params.len();
        self.declared[declared.0].adt.map(count) == Some(count(adt))
    }

    /// Makes the name mean the definition, and gives the declarations that it meant before.
    fn bind_function(&mut self, name: &'a Name, id: FunctionId) -> Vec<DeclaredId> {
        let mut declarations = Vec::new();
        if let Some(&first) = self.top_level.get(name.text.as_str()).filter(|first| first.symbol != Symbol::Invalid) {
            declarations.extend(self.twins_of(first.symbol).filter_map(|symbol| match symbol {
                Symbol::Slot(slot) => self.slots[slot.0].function,
                _ => None,
            }));
            if declarations.is_empty() {
                self.redeclared(&name.text, name.span, first.span);
                return declarations;
            }
        }
        self.top_level.insert(&name.text, Entry { symbol: Symbol::Function(id), span: name.span });
        declarations
    }

    fn match_declaration(&mut self, declared: DeclaredId, id: FunctionId, written: &ast::Function) {
        let name = &written.name;
        if let Some(first) = self.declared[declared.0].definition {
            return self.redeclared(&name.text, name.span, self.module.functions[first.0].name.span);
        }
        self.declared[declared.0].definition = Some(id);
        let Declared { span, written: declaration, .. } = self.declared[declared.0];
        let (wanted, found) =
            (self.declared[declared.0].signature.clone(), self.module.functions[id.0].signature.clone());
        let raises = &written.signature.raises;
        let same_raises = |other: &ast::Signature| {
            other.raises.iter().map(|name| &name.text).eq(raises.iter().map(|name| &name.text))
        };
        if wanted.has_self != found.has_self || !self.identify(&Type::Func(wanted.clone()), &Type::Func(found.clone()))
        {
            let message = format!("`{}` is defined as {}", name.text, self.show_signature(&found));
            let note = format!("but declared as {}", self.show_signature(&wanted));
            self.report(
                Diagnostic::error(name.span, format!("{message}, unlike its declaration")).with_related(span, note),
            );
        } else if !raises.is_empty() && !declaration.is_none_or(same_raises) {
            let message = format!("the `raises` list of `{}` differs from that of its declaration", name.text);
            self.report(Diagnostic::error(name.span, message).with_related(span, "declared here"));
        }
    }

    fn enter_function(&mut self, id: FunctionId, adt: Option<AdtId>, written: &ast::Function) {
        self.scope = Scope::new(Owner::Function(id));
        self.body = Body { adt, ..Body::default() };
        if !written.owners.is_empty() {
            self.open_scope();
        }
        if let Some(adt) = adt {
            self.bind_type_params(self.adts[adt.0].param_names, &self.module.adts[adt.0].params.clone());
        }
    }

    pub fn check_bodies(&mut self, items: &[Item<'a>]) {
        for (index, (written, _)) in definitions(items).enumerate() {
            if written.owners.is_empty() || self.module.functions[index].adt.is_some() {
                self.check_body(FunctionId(index), written);
            }
        }
    }

    fn check_body(&mut self, id: FunctionId, written: &'a ast::Function) {
        let (adt, signature) = (self.module.functions[id.0].adt, self.module.functions[id.0].signature.clone());
        self.enter_function(id, adt, written);
        let outer = adt.map_or(&[][..], |adt| self.adts[adt.0].param_names);
        if !written.signature.type_params.is_empty() {
            self.open_scope();
            let own = written.signature.type_params.iter().filter(|name| outer.iter().all(|o| o.text != name.text));
            for (name, &param) in own.zip(&signature.type_params[outer.len()..]) {
                self.bind(&name.text, name.span, Symbol::TypeParam(param));
            }
        }

        self.open_scope();
        let mut types = signature.params.iter().cloned();
        for (name, ty) in written.signature.params.iter().flat_map(|group| &group.names).zip(&mut types) {
            let local = self.new_local(name, ty);
            if name.text != "nil" {
                self.bind(&name.text, name.span, Symbol::Local(local));
            }
        }
        for &param in &signature.type_params {
            for (requirement, ty) in self.requirements[param.0].clone().into_iter().zip(&mut types) {
                let local = self.new_local(requirement.name, ty);
                self.body.required.push((param, &requirement.name.text, local));
            }
        }
        let errors = self.diagnostics.len();
        let body = self.finish_block(&written.body.stmts, written.body.span);
        if self.diagnostics[errors..].iter().all(|diagnostic| !diagnostic.is_error()) {
            self.sound.push(id);
        }

        let Body { locals, targets, .. } = std::mem::take(&mut self.body);
        let function = &mut self.module.functions[id.0];
        (function.locals, function.targets, function.body) = (locals, targets, body);
    }

    /// The adts of implemented interfaces are covered by [`Self::check_implemented`].
    pub fn check_methods_defined(&mut self) {
        for index in 0..self.declared.len() {
            if let Declared { name, span, adt: Some(adt), member: None, definition: None, .. } = self.declared[index]
                && self.adts[adt.0].used
            {
                self.error(span, format!("`{}` is declared, but not defined", self.function_name(Some(adt), name)));
            }
        }
    }

    pub fn current_function(&self) -> Option<&Function> {
        match self.scope.owner {
            Owner::Function(id) => self.module.functions.get(id.0),
            _ => None,
        }
    }
}

/// In the order of [`Module::functions`].
fn definitions<'a>(items: &[Item<'a>]) -> impl Iterator<Item = (&'a ast::Function, Span)> {
    items.iter().filter_map(|item| match *item {
        Item::Function(function, span) => Some((function, span)),
        _ => None,
    })
}
