//! Making arrays.

use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::lower::rust::{self, Block, Effect, LoopHead, Pattern};

impl<'p> Body<'_, 'p> {
    pub(super) fn array(&mut self, len: &'p Expr, elements: &'p [Element], ty: &Type) -> Operand {
        let is_at = |(index, element): (usize, &Element)| match element.qualifiers.as_slice() {
            [Qualifier::Value(at)] => at.value == Some(Value::Integer(index as i64)),
            _ => false,
        };
        let is_listed = !elements.is_empty() && elements.iter().enumerate().all(is_at);
        let is_named = elements.iter().any(|element| {
            element.written
                && !matches!(element.qualifiers[0], Qualifier::Value(Expr { kind: ExprKind::Literal(_), .. }))
        });
        if is_listed && !is_named && len.value == Some(Value::Integer(elements.len() as i64)) {
            let values = self.values(elements.iter().map(|element| &element.value));
            return Operand::temp(self.collection(ty, values), ty);
        }
        let is_star =
            |element: &&Element| element.qualifiers.iter().any(|qualifier| matches!(qualifier, Qualifier::Star));
        let mut array = self.filled(len, elements.iter().find(is_star).map(|element| &element.value), ty);
        let rest: Vec<&Element> = elements.iter().filter(|element| !is_star(element)).collect();
        if rest.is_empty() {
            return array;
        }
        if array.mode == Mode::Temp {
            array = self.spill(array, "array");
        }
        if rest.len() > 3 && !is_named && rest.iter().copied().enumerate().all(is_at) {
            let values = self.values(rest.iter().map(|element| &element.value));
            let start = self.collection(ty, values).borrow();
            self.emit(array.expr.clone().method("copy_from", vec![rust::Expr::int(0), start], Effect::Acts));
            return array;
        }
        for element in rest {
            for qualifier in &element.qualifiers {
                match qualifier {
                    Qualifier::Value(index) => {
                        let index = self.value(index);
                        self.set_element(&array, index, &element.value);
                    }
                    Qualifier::Range(low, high) => {
                        let indexes = self.value(low).range(self.value(high), true);
                        self.set_elements(&array, indexes, &element.value);
                    }
                    Qualifier::Star => {}
                }
            }
        }
        array
    }

    fn filled(&mut self, len: &'p Expr, filler: Option<&'p Expr>, ty: &Type) -> Operand {
        let len = self.value(len);
        let make =
            |body: &Self, name, args| Operand::temp(body.associated(ty, name, args).with_effect(Effect::Faults), ty);
        let is_zero = |filler: &&Expr| {
            matches!(filler.value, Some(Value::Nil | Value::Integer(0)))
                && !matches!(filler.kind, ExprKind::Constant(_))
        };
        let Some(filler) = filler.filter(|filler| !is_zero(filler)) else { return make(self, "new", vec![len]) };
        let effects = self.effects(filler);
        if effects.acts || effects.changes_shared || !effects.writes.is_empty() {
            let array = self.spill(make(self, "new", vec![len]), "array");
            self.set_elements(&array, rust::Expr::int(0).range(array.expr.clone().ask("len"), false), filler);
            return array;
        }
        let first = self.function.variables.len();
        let value = self.enclosed(|body| body.value(filler));
        if filler.value.is_some() || matches!(filler.kind, ExprKind::Local(_)) {
            return make(self, "filled", vec![len, value]);
        }
        if let rust::Expr::Call(call) = &value
            && let (rust::Callee::Path(function), []) = (&call.callee, call.args.as_slice())
        {
            let function = rust::Expr::path(function.clone());
            return make(self, "from_fn", vec![len, function]);
        }
        let closure = rust::Closure {
            params: Vec::new(),
            is_move: false,
            own: first..self.function.variables.len(),
            result: None,
            body: value,
        };
        make(self, "from_fn", vec![len, rust::Expr::Closure(Box::new(closure))])
    }

    fn set_element(&mut self, array: &Operand, index: rust::Expr, value: &'p Expr) {
        let value = self.value(value);
        self.emit(array.expr.clone().method("set_at", vec![index, value], Effect::Acts));
    }

    fn set_elements(&mut self, array: &Operand, indexes: rust::Expr, value: &'p Expr) {
        let (index, label) = (self.function.binding("i"), self.label("fill".to_owned()));
        self.facts.forget_writes(crate::link::walk::Node::Expr(value));
        let body: Block = self.nested(|body| body.set_element(array, index.read(), value));
        let head = LoopHead::For(Pattern::Bind(index), indexes);
        self.emit(rust::Expr::Loop(Box::new(rust::Loop { label, labelled: false, head, body })));
    }
}
