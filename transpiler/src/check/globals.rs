//! Top-level variables, the members of modules that are declared like them, and initial values.

use super::checker::{Checker, Progress, invalid};
use super::declare::Item;
use super::functions::DeclaredId;
use super::scope::Symbol;
use super::typed::*;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SlotId(pub usize);

/// A `name: type` at the top level or in a module. Only the type tells whether it is data or a function.
pub struct Slot<'a> {
    pub name: &'a str,
    name_span: Span,
    span: Span,
    /// Absent after `:=`.
    written: Option<&'a ast::Type>,
    owner: Owner,
    progress: Progress,
    /// [`Type::Void`] until the value of a `:=` is checked.
    pub ty: Type,
    is_function: bool,
    /// The member of the same name in an earlier implemented interface.
    pub twin: Option<SlotId>,
    pub global: Option<GlobalId>,
    /// An index into [`Interface::data`].
    pub data: Option<usize>,
    pub function: Option<DeclaredId>,
}

impl<'a> Checker<'a> {
    pub fn declare_slot(
        &mut self,
        name: &'a str,
        name_span: Span,
        written: Option<&'a ast::Type>,
        owner: Owner,
        span: Span,
    ) -> SlotId {
        self.slots.push(Slot {
            name,
            name_span,
            span,
            written,
            owner,
            progress: Progress::Waiting,
            ty: if written.is_some() { Type::Invalid } else { Type::Void },
            is_function: false,
            twin: None,
            global: None,
            data: None,
            function: None,
        });
        SlotId(self.slots.len() - 1)
    }

    /// Declares what stands left of each `:=` in a chain of assignments.
    pub fn declare_initialised(&mut self, mut expr: &'a ast::Expr, span: Span, items: &mut Vec<Item<'a>>) {
        while let ast::ExprKind::Declare(left, right) | ast::ExprKind::Assign(None, left, right) = &expr.kind {
            if matches!(expr.kind, ast::ExprKind::Declare(..)) {
                self.declare_pattern_globals(left, span, items);
            }
            expr = right;
        }
    }

    fn declare_pattern_globals(&mut self, left: &'a ast::Expr, span: Span, items: &mut Vec<Item<'a>>) {
        match &left.kind {
            ast::ExprKind::Tuple(members) => {
                members.iter().for_each(|member| self.declare_pattern_globals(member, span, items));
            }
            ast::ExprKind::Name(name) => match self.top_level.get(name.as_str()) {
                Some(first) => self.redeclared(name, left.span, first.span),
                None => {
                    let id = self.declare_slot(name, left.span, None, Owner::File, span);
                    self.top_level.insert(name, super::scope::Entry { symbol: Symbol::Slot(id), span: left.span });
                    items.push(Item::Slot(id));
                }
            },
            _ => {}
        }
    }

    fn slot_name(&self, id: SlotId) -> Name {
        Name { text: self.slots[id.0].name.to_owned(), span: self.slots[id.0].name_span }
    }

    pub fn slot_type(&mut self, id: SlotId) -> Type {
        if let Slot { written: Some(written), owner, progress: Progress::Waiting | Progress::Started, .. } =
            self.slots[id.0]
        {
            self.resolve(
                &self.slot_name(id),
                owner,
                |this| &mut this.slots[id.0].progress,
                |this| {
                    let named = this.member_type(written);
                    (this.slots[id.0].ty, this.slots[id.0].is_function) = (named.ty, named.is_function);
                },
            );
        }
        self.slots[id.0].ty.clone()
    }

    /// Enters a slot in the tables where it belongs.
    pub fn place_slot(&mut self, id: SlotId) {
        let ty = self.slot_type(id);
        let Slot { name, name_span, span, written, owner, is_function, twin, .. } = self.slots[id.0];
        if is_function && let Type::Func(signature) = ty {
            let declared = self.declare_function(name, name_span, None, written, signature, span);
            if let Owner::Interface(interface) = owner {
                self.list_member(interface, declared);
            }
            self.slots[id.0].function = Some(declared);
            return;
        }
        if let Owner::Interface(interface) = owner {
            let field = Field { name: self.slot_name(id), ty: ty.clone(), span };
            let data = &mut self.module.interfaces[interface.0].data;
            self.slots[id.0].data = Some(data.len());
            data.push(field);
            if !self.interfaces[interface.0].implemented {
                return;
            }
        }
        self.slots[id.0].global = twin.and_then(|twin| self.slots[twin.0].global).or_else(|| {
            let exported = owner != Owner::File;
            self.module.globals.push(Global { name: self.slot_name(id), span, ty, init: None, exported });
            Some(GlobalId(self.module.globals.len() - 1))
        });
    }

    pub fn initialise_slot(&mut self, id: SlotId, value: &'a ast::Expr) {
        if self.spend_on_copy(value.span) {
            let value = self.initial_value(value);
            self.set_initial(id, self.slots[id.0].name_span, value);
        }
    }

    pub fn initialise(&mut self, expr: &'a ast::Expr) {
        if let ast::ExprKind::Declare(left, right) | ast::ExprKind::Assign(None, left, right) = &expr.kind {
            let value = self.initial_value(right);
            self.distribute(left, value);
        } else {
            self.error(expr.span, "only `=` and `:=` can stand outside a function");
        }
    }

    fn initial_value(&mut self, expr: &'a ast::Expr) -> Expr {
        if let ast::ExprKind::Declare(left, right) | ast::ExprKind::Assign(None, left, right) = &expr.kind {
            let value = self.initial_value(right);
            if self.spend_on_copy(value.span) {
                self.distribute(left, value.clone());
            }
            return value;
        }
        let errors = self.diagnostics.len();
        let value = self.value(expr);
        if self.diagnostics.len() == errors
            && let Some(part) = computed_part(&value)
        {
            let help = "only constants, and arrays, tuples and adts of them, can; assign anything else in a function";
            self.error_with_help(part, "this cannot be the initial value of a global", help);
        }
        value
    }

    fn distribute(&mut self, left: &'a ast::Expr, value: Expr) {
        match &left.kind {
            ast::ExprKind::Nil => {}
            ast::ExprKind::Name(name) => match self.lookup_or_report(name, left.span) {
                Symbol::Slot(id) => self.set_initial(id, left.span, value),
                Symbol::Invalid => {}
                _ => self.error(left.span, format!("`{name}` is not a variable of this module")),
            },
            ast::ExprKind::Tuple(places) => {
                let types = self.members_to_take(&value.ty, places.len(), left.span);
                let members = match value.kind {
                    _ if types.contains(&Type::Invalid) => vec![invalid(value.span); places.len()],
                    ExprKind::Tuple(members) | ExprKind::Construct(members) => members,
                    _ => (0..)
                        .zip(types)
                        .map(|(index, ty)| super::members::field(value.clone(), None, index, ty, value.span))
                        .collect(),
                };
                places.iter().zip(members).for_each(|(place, member)| self.distribute(place, member));
            }
            _ => self.error(left.span, "only a variable can be given a value outside a function"),
        }
    }

    fn set_initial(&mut self, id: SlotId, span: Span, value: Expr) {
        let name = self.slots[id.0].name;
        let Some(global) = self.slots[id.0].global else {
            return self.error(span, format!("`{name}` is not a variable of this module"));
        };
        if self.slots[id.0].ty == Type::Void {
            let ty = self.variable_type(&value.ty, name, span);
            self.module.globals[global.0].ty = ty.clone();
            self.slots[id.0].ty = ty;
        }
        let value = self.convert(value, &self.slots[id.0].ty.clone(), "the initial value");
        if let Some(first) = self.module.globals[global.0].init.replace(value) {
            let error = Diagnostic::error(span, format!("`{name}` already has an initial value"));
            self.report(error.with_related(first.span, "given here"));
        }
    }
}

/// The first part of `expr` that only a running program could compute.
fn computed_part(expr: &Expr) -> Option<Span> {
    match &expr.kind {
        _ if expr.value.is_some() || expr.ty == Type::Invalid => None,
        ExprKind::Tuple(members) | ExprKind::Construct(members) => members.iter().find_map(computed_part),
        ExprKind::Array { len, elements, .. } => {
            computed_part(len).or_else(|| elements.iter().find_map(|element| computed_part(&element.value)))
        }
        ExprKind::Reshape(inner) => computed_part(inner),
        ExprKind::Cast(inner) if inner.ty == expr.ty => computed_part(inner),
        _ => Some(expr.span),
    }
}
