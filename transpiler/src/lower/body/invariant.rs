//! Which expressions keep their value while a statement runs.

use std::collections::HashSet;

use super::Body;
use crate::check::typed::*;
use crate::link::walk::adt_of;
use crate::link::walk::{self, Node};

/// What a statement can change.
#[derive(Default)]
pub struct Changes {
    locals: HashSet<LocalId>,
    globals: HashSet<GlobalId>,
    fields: HashSet<FieldRef>,
    /// The types of the array elements that it stores into.
    elements: Vec<Type>,
    /// It runs code, or lets another process run, that can change anything shared.
    anything: bool,
}

impl Changes {
    pub fn of(body: &Body<'_, '_>, parts: &[Node<'_>]) -> Self {
        let mut changes = Self::default();
        let mut visit = |node: Node<'_>| {
            node.own_writes(&mut |local| _ = changes.locals.insert(local));
            let Node::Expr(expr) = node else {
                changes.anything |= matches!(node, Node::Stmt(Stmt { kind: StmtKind::Alt { .. }, .. }));
                return;
            };
            walk::own_places(expr, &mut |place| changes.store(walk::root(place)));
            changes.anything |= match &expr.kind {
                ExprKind::Call(call) => !body.is_quiet(&call.callee),
                ExprKind::Send(..) | ExprKind::Unary(UnaryOp::Receive | UnaryOp::ReceiveAny, _) => true,
                _ => false,
            };
        };
        parts.iter().for_each(|part| part.each(&mut visit));
        changes
    }

    /// Whether it stores into arrays, and does nothing whose effects are unknown.
    pub fn stores_elements_only(&self) -> bool {
        !self.anything && !self.elements.is_empty()
    }

    fn store(&mut self, root: &Expr) {
        match (&root.kind, &root.ty) {
            (ExprKind::Local(_), _) => {}
            (ExprKind::Global(global), _) => _ = self.globals.insert(*global),
            (ExprKind::Field(_, at), _) => _ = self.fields.insert(*at),
            (ExprKind::Index(..), element) => self.elements.push(element.clone()),
            (ExprKind::Slice { .. }, Type::Array(element)) => self.elements.push((**element).clone()),
            _ => self.anything = true,
        }
    }

    /// Whether evaluating `expr` does nothing, and gives the same all through the statement.
    pub fn leave_alone(&self, body: &Body<'_, '_>, expr: &Expr) -> bool {
        let holds = match &expr.kind {
            _ if expr.value.is_some() => return true,
            ExprKind::Local(local) => !self.locals.contains(local),
            ExprKind::Global(global) => {
                !(body.conventions().mutable_globals[global.0] && (self.anything || self.globals.contains(global)))
            }
            ExprKind::Field(base, at) => {
                let is_fixed = adt_of(&base.ty).is_some_and(|adt| {
                    !(body.view.is_cell(adt.id, *at) || body.view.is_tuple(adt.id))
                        && body.view.native_shape(adt.id).is_none()
                });
                walk::through_reference(base).is_none() || is_fixed || !(self.anything || self.fields.contains(at))
            }
            ExprKind::Index(of, _) => {
                of.ty == Type::String
                    || !(self.anything || self.elements.iter().any(|stored| may_be_same(stored, &expr.ty)))
            }
            ExprKind::Unary(op, _) => {
                matches!(op, UnaryOp::Len | UnaryOp::Negate | UnaryOp::Complement | UnaryOp::Head | UnaryOp::Tail)
            }
            ExprKind::Binary(op, ..) => *op != BinaryOp::Cons,
            ExprKind::Cast(of) => !matches!(of.ty, Type::Array(_)) && !matches!(expr.ty, Type::Array(_)),
            _ => false,
        };
        let mut parts_hold = true;
        walk::expr_children(expr, &mut |part| parts_hold = parts_hold && holds && self.leave_alone(body, part));
        holds && parts_hold
    }
}

/// Whether an element of one type could also be seen as one of the other.
fn may_be_same(a: &Type, b: &Type) -> bool {
    match (a, b) {
        (Type::Param(_), _) | (_, Type::Param(_)) => true,
        (Type::Array(a), Type::Array(b)) => may_be_same(a, b),
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}
