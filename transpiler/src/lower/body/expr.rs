//! Expressions, each sent on to the file for its construct.

use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::plan::as_local;
use crate::lower::rust::{self, Effect, Symbol};
use crate::lower::truths::is_condition;
use crate::lower::types::Wanted;

impl<'p> Body<'_, 'p> {
    /// Lowers an expression. What must happen before its value is used goes into the current block.
    pub fn operand(&mut self, expr: &'p Expr) -> Operand {
        match &expr.value {
            Some(value) => self.constant(expr, value),
            None => self.hoisted.get(&std::ptr::from_ref(expr)).cloned().unwrap_or_else(|| self.computed(expr)),
        }
    }

    pub(super) fn computed(&mut self, expr: &'p Expr) -> Operand {
        let ty = &expr.ty;
        let value = match &expr.kind {
            _ if is_condition(expr) => {
                let truth = self.condition(expr);
                rust::Expr::call(Symbol::here("i32").member("from"), vec![truth], Effect::None)
            }
            ExprKind::Local(local) => return self.locals[local].clone(),
            ExprKind::Global(global) => return self.global(*global),
            ExprKind::Data(handle, index) => {
                let handle = self.operand(handle);
                return Operand::new(self.data(handle, *index), Mode::Cell, ty);
            }
            ExprKind::Field(..) => return self.field(expr),
            ExprKind::Index(of, index) => return self.element(of, index, ty),
            ExprKind::Slice { of, start, end } => self.slice(of, start.as_deref(), end.as_deref()),
            ExprKind::Unary(op, operand) => return self.unary(*op, operand, ty),
            ExprKind::Binary(BinaryOp::Cons, head, tail) => self.cons(head, tail, ty),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right),
            ExprKind::Cast(operand) => return self.cast(operand, ty),
            ExprKind::Reshape(operand) => {
                let operand = self.operand(operand);
                return self.reshape(operand, ty);
            }
            ExprKind::Tuple(members) | ExprKind::Construct(members) => {
                let values = self.values(members);
                self.record(ty, values)
            }
            ExprKind::Array { len, elements, .. } => return self.array(len, elements, ty),
            ExprKind::List(members) => {
                let values = self.values(members);
                self.collection(ty, values)
            }
            ExprKind::Chan { capacity: None } => self.associated(ty, "new", Vec::new()),
            ExprKind::Chan { capacity: Some(capacity) } => {
                let capacity = self.value(capacity);
                let is_fixed = capacity.as_integer().is_some_and(|capacity| capacity >= 0);
                self.associated(ty, "buffered", vec![capacity]).with_effect(if is_fixed {
                    Effect::None
                } else {
                    Effect::Faults
                })
            }
            ExprKind::Assign(..) | ExprKind::Compound(..) | ExprKind::Step { .. } => {
                return self.assignment_value(expr);
            }
            ExprKind::Send(channel, value) => {
                let (channel, value) = self.pair(channel, value);
                let (channel, value) = (self.reusable(channel, "channel"), self.reusable(value, "sent"));
                self.send(channel, value.clone());
                return value;
            }
            ExprKind::Communicated => {
                return self.communicated.clone().unwrap_or_else(|| Operand::temp(rust::Expr::UNIT, ty));
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::FunctionRef(callee, type_args) => self.function_ref(callee, type_args, ty),
            ExprKind::Load(path) => self.load(expr, path),
            ExprKind::Literal(_) | ExprKind::Constant(_) | ExprKind::Tag(..) | ExprKind::Zero | ExprKind::Invalid => {
                self.zero(ty)
            }
        };
        Operand::temp(value, ty)
    }

    pub(super) fn values(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) -> Vec<rust::Expr> {
        self.operands(exprs).into_iter().map(|operand| self.owned(operand)).collect()
    }

    pub(super) fn global(&self, id: GlobalId) -> Operand {
        let name = &self.view.context.names.units[self.view.unit].globals[id.0];
        let mode = if self.conventions().mutable_globals[id.0] { Mode::Cell } else { Mode::Place };
        Operand::new(rust::Expr::This.field(name), mode, &self.view.module.globals[id.0].ty)
    }

    /// The cell of a data member.
    pub(super) fn data(&self, handle: Operand, index: usize) -> rust::Expr {
        let Type::Module(id) = handle.ty else { return rust::Expr::UNIT };
        let name = &self.view.handle_names(id).data[&self.view.module.interfaces[id.0].data[index].name.text];
        handle.receiver().method(name, Vec::new(), Effect::Faults)
    }

    pub(super) fn send(&mut self, channel: Operand, value: Operand) {
        let value = self.owned(value);
        self.emit(channel.receiver().method("send", vec![value], Effect::Acts));
    }

    fn unary(&mut self, op: UnaryOp, source: &'p Expr, ty: &Type) -> Operand {
        if let Some(head) = as_local(source).and_then(|list| self.heads.get(&list)) {
            return head.clone();
        }
        let operand = self.operand(source);
        let lends = matches!(operand.mode, Mode::Place | Mode::Borrowed) && !self.view.is_copy(ty);
        let faulting = |receiver: rust::Expr, name| receiver.method(name, Vec::new(), Effect::Faults);
        let value = match op {
            UnaryOp::Negate => self.negate(operand, source),
            UnaryOp::Complement | UnaryOp::Not => self.owned(operand).unary(rust::UnaryOp::Not),
            UnaryOp::Deref => return self.dereference(operand, ty),
            UnaryOp::Receive => operand.receiver().method("recv", Vec::new(), Effect::Acts),
            UnaryOp::ReceiveAny => operand.receiver().method("recv_any", Vec::new(), Effect::Acts),
            UnaryOp::Head if lends => return Operand::new(faulting(operand.expr, "head"), Mode::Borrowed, ty),
            UnaryOp::Tail if lends => return Operand::new(faulting(operand.expr, "tail"), Mode::Borrowed, ty),
            UnaryOp::Head => faulting(operand.in_place(), "hd"),
            UnaryOp::Tail => faulting(operand.in_place(), "tl"),
            UnaryOp::Len => operand.in_place().ask("len"),
            UnaryOp::Ref => self.reference(operand, ty),
            UnaryOp::TagOf => {
                crate::link::walk::adt_of(&source.ty)
                    .into_iter()
                    .for_each(|adt| self.view.want(Wanted::TagOf(self.view.class(adt.id))));
                faulting(operand.receiver(), "tagof")
            }
        };
        Operand::temp(value, ty)
    }

    fn dereference(&mut self, reference: Operand, ty: &Type) -> Operand {
        if self.view.is_boxed(ty) {
            return Operand::temp(reference.receiver().method("get", Vec::new(), Effect::Faults), ty);
        }
        let handle = if reference.mode == Mode::Borrowed {
            reference.expr.unary(rust::UnaryOp::Deref)
        } else {
            reference.receiver().explicit()
        };
        // A copy, since a call may change the fields that are cells.
        Operand::temp(self.owned(Operand::new(handle.unary(rust::UnaryOp::Deref), Mode::Place, ty)), ty)
    }

    /// The operands of an index or a slice. A cell is read in place unless a later operand can change it.
    fn subscripted(&mut self, of: &'p Expr, bounds: &[&'p Expr]) -> (Operand, Vec<rust::Expr>) {
        let mut operands = self.operands([of].into_iter().chain(bounds.iter().copied()));
        let mut base = operands.remove(0);
        if base.mode == Mode::Cell
            && bounds.iter().any(|bound| self.effects(bound).changes_shared && !super::order::is_untouched(of, bound))
        {
            base = base.loaded();
        }
        (base, operands.into_iter().map(|bound| self.owned(bound)).collect())
    }

    pub(super) fn indexed(&mut self, of: &'p Expr, index: &'p Expr) -> (Operand, rust::Expr) {
        let (base, mut bounds) = self.subscripted(of, &[index]);
        (base, bounds.remove(0))
    }

    pub(super) fn element(&mut self, of: &'p Expr, index: &'p Expr, ty: &Type) -> Operand {
        let (base, index) = self.indexed(of, index);
        self.element_of(base, index, ty)
    }

    pub(super) fn element_of(&self, base: Operand, index: rust::Expr, ty: &Type) -> Operand {
        if base.ty == Type::String || base.mode == Mode::Cell {
            let reads_string = base.ty == Type::String;
            let callee = rust::Callee::Method {
                receiver: base.in_place().explicit(),
                name: "at".to_owned(),
                generics: Vec::new(),
                via: None,
            };
            return Operand::temp(
                rust::Call { reads_string, ..rust::Call::new(callee, vec![index], Effect::Faults) }.into(),
                ty,
            );
        }
        Operand::new(rust::Expr::Index(Box::new(base.expr.explicit()), Box::new(index)), Mode::Cell, ty)
    }

    fn slice(&mut self, of: &'p Expr, start: Option<&'p Expr>, end: Option<&'p Expr>) -> rust::Expr {
        let is_length =
            |end: &&Expr| as_local(of).is_some_and(|local| crate::lower::plan::is_applied(end, UnaryOp::Len, local));
        let end =
            end.filter(|end| !is_length(end) || start.is_some_and(|start| !self.effects(start).writes.is_empty()));
        let (base, mut bounds) = self.subscripted(of, &Vec::from_iter(start.into_iter().chain(end)));
        if start.is_none() {
            bounds.insert(0, rust::Expr::int(0));
        }
        base.in_place().method(if end.is_some() { "slice" } else { "slice_from" }, bounds, Effect::Faults)
    }
}
