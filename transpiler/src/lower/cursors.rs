//! Finds the variables that only ever point into values that outlive the call, and so can be borrows.

use super::plan::{Plan, as_local, as_whole_store};
use crate::check::typed::*;
use crate::link::Linked;
use crate::link::graph::Graph;
use crate::link::walk::{self, Node};

/// A module's answers to what can change.
pub struct Steadiness<'a> {
    pub linked: &'a Linked<'a>,
    pub unit: usize,
    pub mutable_globals: &'a [bool],
}

impl Steadiness<'_> {
    /// The variable or global from which `expr` is reached without passing through a cell.
    pub fn origin<'t>(&self, expr: &'t Expr) -> Option<&'t Expr> {
        let Linked { layout, classes, .. } = self.linked;
        match &expr.kind {
            ExprKind::Local(_) => Some(expr),
            ExprKind::Global(id) => (!self.mutable_globals[id.0]).then_some(expr),
            ExprKind::Unary(UnaryOp::Head | UnaryOp::Tail, list) => self.origin(list),
            ExprKind::Field(base, at) => {
                let (holder, is_referred) =
                    if let Type::Ref(target) = &base.ty { (&**target, true) } else { (&base.ty, false) };
                let is_plain = match holder {
                    Type::Adt(adt) => {
                        let class = classes.adt(self.unit, adt.id);
                        !(layout.is_cell(class, *at)
                            || (is_referred && (layout.is_tuple(class) || layout.native(class).is_some())))
                    }
                    _ => !is_referred,
                };
                self.origin(base).filter(|_| is_plain)
            }
            _ => None,
        }
    }

    /// For each local, whether every store makes it point into a borrowed parameter or a fixed global.
    pub fn cursors(&self, function: &Function, plan: &Plan) -> Vec<bool> {
        let (count, params) = (function.locals.len(), function.signature.params.len());
        let (mut other_writes, mut has_source, mut sources) =
            (vec![0_isize; count], vec![false; count], Graph::new(count));
        let mut visit = |node: Node<'_>| {
            if !matches!(node, Node::Stmt(Stmt { kind: StmtKind::Variables(_, None), .. })) {
                node.own_writes(&mut |local| other_writes[local.0] += 1);
            }
            let Some((local, value)) = (if let Node::Expr(expr) = node { as_whole_store(expr) } else { None }) else {
                return;
            };
            let origin = self.origin(value);
            // Each parameter has a lifetime of its own.
            let fits = origin.is_some_and(|origin| local.0 >= params || as_local(origin) == Some(local));
            if fits || value.value == Some(Value::Nil) {
                other_writes[local.0] -= 1;
                has_source[local.0] |= fits && (local.0 < params || origin.and_then(as_local) != Some(local));
                origin.and_then(as_local).into_iter().for_each(|from| sources.add(from.0, local.0));
            }
        };
        walk::nodes(&function.body).for_each(|node| node.each(&mut visit));
        let is_candidate = |local: usize| {
            let ty = &function.locals[local].ty;
            let has_nil = matches!(ty, Type::String | Type::Array(_) | Type::List(_) | Type::Chan(_) | Type::Ref(_));
            has_nil
                && has_source[local]
                && other_writes[local] == 0
                && !self.linked.resources.includes(&self.linked.classes, self.unit, ty)
        };
        let is_borrowed_param = |local: usize| local < params && plan.writes[local] == 0;
        let mut bindings = vec![false; count];
        walk::nodes(&function.body).for_each(|node| node.each(&mut |node| mark_bindings(node, &mut bindings)));
        let owning = sources.reach(|local| bindings[local] || !(is_candidate(local) || is_borrowed_param(local)));
        (0..count).map(|local| is_candidate(local) && !owning[local]).collect()
    }
}

fn mark_bindings(node: Node<'_>, bindings: &mut [bool]) {
    let mut mark = |binding: Option<LocalId>| binding.into_iter().for_each(|local| bindings[local.0] = true);
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Pick { arms, .. }, .. }) => arms.iter().for_each(|arm| mark(arm.binding)),
        Node::Stmt(Stmt { kind: StmtKind::Guarded { arms, .. }, .. }) => arms.iter().for_each(|arm| mark(arm.binding)),
        _ => {}
    }
}
