//! The bodies of functions, and the other places where expressions stand.

mod alt;
mod arithmetic;
mod array;
mod assignment;
mod borrow;
mod call;
mod case;
mod cast;
mod compound;
mod condition;
mod construct;
mod destructure;
mod expr;
mod field;
mod function;
mod handler;
mod hoist;
mod invariant;
mod iteration;
mod jump;
mod literal;
mod loops;
mod operand;
mod order;
mod pick;
mod place;
mod progress;
mod ranges;
mod rivals;
mod spawn;
mod stmt;

use std::collections::{HashMap, HashSet};

pub use construct::in_cell;
pub use function::lower_function;
pub use operand::{Mode, Operand};

use super::conventions::{Convention, UnitConventions};
use super::notes::Comments;
use super::rust::{self, Label, Local};
use super::truths::{self, Slot};
use super::types::View;
use crate::check::typed::*;

pub struct Body<'a, 'p> {
    view: &'a View<'p>,
    /// The Limbo function, unless this is an initialiser or a function that the lowering makes up.
    source: Option<(FunctionId, &'p Function)>,
    pub function: rust::Function,
    /// The statements so far of the block that is being lowered.
    out: Vec<rust::Stmt>,
    locals: HashMap<LocalId, Operand>,
    /// Lists that a `for` walks, and the variable for the head.
    heads: HashMap<LocalId, Operand>,
    /// Variables that have their value before the statement that declares them is lowered.
    prebound: HashSet<LocalId>,
    /// The variables that stand for expressions in a loop, by the address of each.
    hoisted: HashMap<*const Expr, Operand>,
    /// Whether this statement copies an array that the next one lets go of.
    is_last_copy: bool,
    /// Fields of a `pick`'s variable that the arm's pattern binds.
    picked: HashMap<(LocalId, FieldRef), Operand>,
    /// The outcome of the `alt` whose qualifier is being lowered.
    communicated: Option<Operand>,
    /// Variables whose `++` or `--` waits until the end of the statement.
    deferred: Vec<LocalId>,
    enclosing: Vec<jump::Enclosing<'p>>,
    /// What each enclosing handler has caught.
    caught: HashMap<TargetId, Local>,
    facts: ranges::Facts,
    comments: Comments<'p>,
}

impl<'a, 'p> Body<'a, 'p> {
    pub fn new(view: &'a View<'p>) -> Self {
        Self {
            view,
            source: None,
            function: rust::Function::default(),
            out: Vec::new(),
            locals: HashMap::new(),
            heads: HashMap::new(),
            picked: HashMap::new(),
            communicated: None,
            deferred: Vec::new(),
            enclosing: Vec::new(),
            caught: HashMap::new(),
            facts: ranges::Facts::default(),
            comments: Comments::none(),
            prebound: HashSet::new(),
            is_last_copy: false,
            hoisted: HashMap::new(),
        }
    }

    /// The body of a method that takes `&self`.
    pub fn method(view: &'a View<'p>, name: &str) -> Self {
        let function = rust::Function {
            name: name.to_owned(),
            receiver: Some(rust::Receiver::Borrowed),
            ..rust::Function::default()
        };
        Self { function, ..Self::new(view) }
    }

    fn conventions(&self) -> &'p UnitConventions {
        &self.view.context.conventions.units[self.view.unit]
    }

    fn convention(&self) -> Option<&'p Convention> {
        self.source.map(|(id, _)| &self.conventions().functions[id.0])
    }

    /// How many places declare or change a variable.
    fn writes(&self, local: LocalId) -> usize {
        self.convention().map_or(0, |convention| convention.plan.writes[local.0])
    }

    fn declared(&self, local: LocalId) -> &'p crate::check::typed::Local {
        &self.source.map_or(&[][..], |(_, function)| &function.locals)[local.0]
    }

    fn is_cursor(&self, local: LocalId) -> bool {
        self.convention().is_some_and(|convention| convention.cursors[local.0])
    }

    fn slot_is_bool(&self, slot: Option<Slot>) -> bool {
        slot.is_some_and(|slot| self.conventions().truths.is_bool(slot))
    }

    fn local_is_bool(&self, local: LocalId) -> bool {
        self.slot_is_bool(self.source.map(|(id, _)| Slot::Local(id, local)))
    }

    /// Whether the Rust for `expr` is a `bool` although it is no condition.
    fn is_bool(&self, expr: &Expr) -> bool {
        expr.ty == Type::Int && self.slot_is_bool(self.source.and_then(|(id, _)| truths::slot_of(expr, id)))
    }

    /// Whether a call leaves everything but the callee's own variables as it was.
    fn is_quiet(&self, callee: &Callee) -> bool {
        matches!(callee, Callee::Function(id) if self.conventions().functions[id.0].quiet)
    }

    pub fn emit(&mut self, expr: rust::Expr) {
        self.out.push(rust::Stmt::Expr(expr));
    }

    /// Runs `lower` with an empty block, and returns what it put there. What it learns of values ends with it.
    fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<rust::Stmt>, T) {
        let (outer, known) = (std::mem::take(&mut self.out), self.facts.count());
        let result = lower(self);
        self.facts.truncate(known);
        (std::mem::replace(&mut self.out, outer), result)
    }

    fn nested(&mut self, lower: impl FnOnce(&mut Self)) -> rust::Block {
        rust::Block::of(self.apart(lower).0)
    }

    /// One expression that does all that `lower` does.
    pub fn enclosed(&mut self, lower: impl FnOnce(&mut Self) -> rust::Expr) -> rust::Expr {
        let (stmts, value) = self.apart(lower);
        rust::Block::around(stmts, value)
    }

    fn label(&mut self, name: String) -> Label {
        self.function.labels.push(name);
        Label(self.function.labels.len() - 1)
    }

    /// Makes the Rust variable for a Limbo one.
    fn declare(&mut self, id: LocalId, mode: Mode) -> Local {
        let declared = self.declared(id);
        let ty = if self.local_is_bool(id) { rust::Type::named("bool") } else { self.view.ty(&declared.ty) };
        let ty = if mode == Mode::Borrowed { ty.borrowed() } else { ty };
        let local = self.function.variable(rust::Variable {
            name: if declared.name.text == "nil" { "_".to_owned() } else { super::casing::snake(&declared.name.text) },
            ty: Some(ty),
            resource: mode == Mode::Place && self.view.is_resource(&declared.ty),
            ..rust::Variable::default()
        });
        self.locals.insert(id, Operand::new(local.read(), mode, &declared.ty));
        local
    }

    fn temporary(&mut self, name: &str, ty: &Type) -> Local {
        let ty = Some(self.view.ty(ty));
        self.function.variable(rust::Variable {
            name: name.to_owned(),
            ty,
            invented: true,
            ..rust::Variable::default()
        })
    }
}
