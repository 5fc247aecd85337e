//! What one function does, as far as the rest of the program needs to know.

use super::walk::{self, Node, adt_of};
use crate::check::changes_shape;
use crate::check::typed::*;
use crate::source::Span;

#[derive(Default)]
pub struct Survey {
    pub calls: Vec<CallSite>,
    /// The functions that it spawns or takes a reference to.
    pub escaping: Vec<FunctionId>,
    /// The fields that it assigns through a reference; `None` is all of them.
    pub assigned_fields: Vec<(AdtId, Option<FieldRef>)>,
    pub assigned_globals: Vec<GlobalId>,
    /// The interfaces whose data members it uses.
    pub data_of: Vec<InterfaceId>,
    pub loads: Vec<Span>,
    pub uses_globals: bool,
    /// Whether it stores outside its own variables, or communicates.
    pub writes_shared: bool,
    pub spawns: bool,
    /// Whether it raises a string outside every guarded block of its own.
    pub raises_text: bool,
    pub raises_declared: bool,
    /// The same, outside every guarded block of its own.
    pub throws_declared: bool,
    pub raises_again: bool,
    /// Where a tuple and an adt may stand for each other, with the two types.
    pub reshapes: Vec<(Type, Type, Span)>,
}

pub struct CallSite {
    pub target: CallTarget,
    pub guarded: bool,
}

#[derive(Clone, Copy)]
pub enum CallTarget {
    Function(FunctionId),
    Member(InterfaceId, usize),
    Value,
}

impl Survey {
    pub fn of(function: &Function) -> Self {
        let mut survey = Self::default();
        walk::nodes(&function.body).for_each(|node| survey.visit(node, false));
        survey
    }

    fn visit(&mut self, node: Node<'_>, guarded: bool) {
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Guarded { body, arms, .. }, .. }) => {
                walk::nodes(body).for_each(|node| self.visit(node, true));
                arms.iter().flat_map(|arm| walk::nodes(&arm.body)).for_each(|node| self.visit(node, guarded));
                return;
            }
            Node::Stmt(stmt) => self.stmt(stmt, guarded),
            Node::Expr(expr) => self.expr(expr, guarded),
        }
        node.children(&mut |child| self.visit(child, guarded));
    }

    fn stmt(&mut self, stmt: &Stmt, guarded: bool) {
        match &stmt.kind {
            StmtKind::Spawn(call) => {
                self.spawns = true;
                self.escape(&call.callee);
            }
            StmtKind::Raise(Raise::Text(_)) => self.raises_text |= !guarded,
            StmtKind::Raise(Raise::Declared(..)) => {
                self.raises_declared = true;
                self.throws_declared |= !guarded;
            }
            StmtKind::Raise(Raise::Again(_)) => self.raises_again = true,
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr, guarded: bool) {
        walk::own_places(expr, &mut |place| self.store(place));
        match &expr.kind {
            ExprKind::Global(_) => self.uses_globals = true,
            ExprKind::Data(handle, _) => self.data_of.extend(interface_of(handle)),
            ExprKind::Reshape(value) => self.reshapes.push((value.ty.clone(), expr.ty.clone(), expr.span)),
            ExprKind::Assign(pattern, value) => self.taken_apart(pattern, &value.ty),
            ExprKind::Load(_) => self.loads.push(expr.span),
            ExprKind::Send(..) | ExprKind::Unary(UnaryOp::Receive | UnaryOp::ReceiveAny, _) => {
                self.writes_shared = true
            }
            ExprKind::FunctionRef(callee, _) => self.escape(callee),
            ExprKind::Call(call) => {
                let target = match &call.callee {
                    Callee::Function(function) => CallTarget::Function(*function),
                    Callee::Member(handle, member) => {
                        interface_of(handle).map_or(CallTarget::Value, |id| CallTarget::Member(id, *member))
                    }
                    Callee::Value(_) => CallTarget::Value,
                };
                self.calls.push(CallSite { target, guarded });
            }
            _ => {}
        }
    }

    fn taken_apart(&mut self, pattern: &Pattern, ty: &Type) {
        match (pattern, ty) {
            (Pattern::Tuple(members), Type::Tuple(types)) => {
                members.iter().zip(types.iter()).for_each(|(member, ty)| self.taken_apart(member, ty))
            }
            (Pattern::Place(place), _) if changes_shape(&place.ty, ty) => {
                self.reshapes.push((ty.clone(), place.ty.clone(), place.span))
            }
            _ => {}
        }
    }

    fn escape(&mut self, callee: &Callee) {
        if let Callee::Function(function) = callee {
            self.escaping.push(*function);
        }
    }

    fn store(&mut self, place: &Expr) {
        let root = walk::root(place);
        self.writes_shared |= !matches!(root.kind, ExprKind::Local(_));
        match &root.kind {
            ExprKind::Global(global) => self.assigned_globals.push(*global),
            ExprKind::Field(base, field) => {
                self.assigned_fields.extend(adt_of(&base.ty).map(|adt| (adt.id, Some(*field))))
            }
            ExprKind::Unary(UnaryOp::Deref, _) => {
                self.assigned_fields.extend(adt_of(&root.ty).map(|adt| (adt.id, None)))
            }
            _ => {}
        }
    }
}

fn interface_of(handle: &Expr) -> Option<InterfaceId> {
    match handle.ty {
        Type::Module(interface) => Some(interface),
        _ => None,
    }
}
