//! Finds the ints of one module that only ever hold and serve as truth values, and so become `bool`.

use crate::check::typed::*;
use crate::link::Survey;
use crate::link::graph::Graph;
use crate::link::walk::{self, Node};

/// Something that holds an int.
#[derive(Clone, Copy)]
pub enum Slot {
    Global(GlobalId),
    Result(FunctionId),
    Local(FunctionId, LocalId),
}

#[derive(Default)]
pub struct Truths {
    /// Where each function's result is numbered; its locals follow, and the globals come first.
    starts: Vec<usize>,
    is_bool: Vec<bool>,
}

impl Truths {
    pub fn of(module: &Module, surveys: &[Survey]) -> Self {
        let mut truths = Self::default();
        let mut is_int: Vec<bool> =
            module.globals.iter().map(|global| global.exported || global.ty != Type::Int).collect();
        let mut escapes = vec![false; module.functions.len()];
        surveys.iter().flat_map(|survey| &survey.escaping).for_each(|function| escapes[function.0] = true);
        for (function, escapes) in module.functions.iter().zip(escapes) {
            let is_fixed = function.exported || escapes;
            truths.starts.push(is_int.len());
            is_int.push(is_fixed || function.signature.result != Type::Int);
            let params = if is_fixed { function.signature.params.len() } else { 0 };
            is_int.extend(
                function.locals.iter().enumerate().map(|(index, local)| index < params || local.ty != Type::Int),
            );
        }
        let count = is_int.len();
        let mut uses = Uses {
            module,
            truths: &truths,
            function: FunctionId(0),
            is_int,
            tested: vec![false; count],
            flows: Graph::new(count),
        };
        for (index, global) in module.globals.iter().enumerate() {
            global.init.iter().for_each(|init| uses.flow(init, Slot::Global(GlobalId(index))));
        }
        for (index, function) in module.functions.iter().enumerate() {
            uses.function = FunctionId(index);
            function.body.stmts.iter().for_each(|stmt| uses.stmt(stmt));
        }
        let (ints, tested) = (uses.flows.reach(|slot| uses.is_int[slot]), uses.flows.reach(|slot| uses.tested[slot]));
        truths.is_bool = ints.into_iter().zip(tested).map(|(int, tested)| tested && !int).collect();
        truths
    }

    pub fn is_bool(&self, slot: Slot) -> bool {
        self.is_bool[self.number(slot)]
    }

    fn number(&self, slot: Slot) -> usize {
        match slot {
            Slot::Global(global) => global.0,
            Slot::Result(function) => self.starts[function.0],
            Slot::Local(function, local) => self.starts[function.0] + 1 + local.0,
        }
    }
}

/// The slot whose value `expr` is.
pub fn slot_of(expr: &Expr, function: FunctionId) -> Option<Slot> {
    match &expr.kind {
        ExprKind::Local(local) => Some(Slot::Local(function, *local)),
        ExprKind::Global(global) => Some(Slot::Global(*global)),
        ExprKind::Call(call) => match call.callee {
            Callee::Function(callee) => Some(Slot::Result(callee)),
            _ => None,
        },
        ExprKind::Assign(pattern, _) => slot_of_pattern(pattern, function),
        _ => None,
    }
}

pub fn slot_of_pattern(pattern: &Pattern, function: FunctionId) -> Option<Slot> {
    match pattern {
        Pattern::Declare(local) => Some(Slot::Local(function, *local)),
        Pattern::Place(place) => slot_of(place, function),
        _ => None,
    }
}

/// `0`, `1`, or a constant that is only a name for one of them.
pub fn is_truth_literal(module: &Module, expr: &Expr) -> bool {
    let name = match expr.value {
        Some(Value::Integer(0)) => "false",
        Some(Value::Integer(1)) => "true",
        _ => return false,
    };
    match expr.kind {
        ExprKind::Constant(id) => module.constants[id.0].name.text.eq_ignore_ascii_case(name),
        _ => matches!(expr.kind, ExprKind::Literal(_)),
    }
}

pub fn is_condition(expr: &Expr) -> bool {
    use BinaryOp::*;
    matches!(
        expr.kind,
        ExprKind::Unary(UnaryOp::Not, _)
            | ExprKind::Binary(Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual | And | Or, ..)
    )
}

/// The operand of `x == 0` or `x != 0`.
pub fn compared_with_zero(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Binary(BinaryOp::Equal | BinaryOp::NotEqual, left, right)
            if matches!(right.kind, ExprKind::Literal(Notation::Decimal)) && right.value == Some(Value::Integer(0)) =>
        {
            Some(left)
        }
        _ => None,
    }
}

struct Uses<'a> {
    module: &'a Module,
    truths: &'a Truths,
    function: FunctionId,
    is_int: Vec<bool>,
    tested: Vec<bool>,
    /// Slots that pass values to each other have one type.
    flows: Graph,
}

impl Uses<'_> {
    fn number_of(&self, expr: &Expr) -> Option<usize> {
        slot_of(expr, self.function).map(|slot| self.truths.number(slot))
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let nested = |uses: &mut Self, node: Node<'_>| match node {
            Node::Stmt(stmt) => uses.stmt(stmt),
            Node::Expr(expr) => uses.number(expr),
        };
        match &stmt.kind {
            StmtKind::Expr(expr) => self.inside(expr),
            StmtKind::Return(Some(value)) => self.flow(value, Slot::Result(self.function)),
            StmtKind::Variables(locals, Some(value)) => {
                locals.iter().for_each(|&local| self.flow(value, Slot::Local(self.function, local)));
                for pair in locals.windows(2) {
                    let [a, b] = [pair[0], pair[1]].map(|local| self.truths.number(Slot::Local(self.function, local)));
                    self.join(a, b);
                }
            }
            StmtKind::If { test, then, otherwise } => {
                self.test(test);
                [then].into_iter().chain(otherwise).for_each(|branch| self.stmt(branch));
            }
            StmtKind::For(header) => {
                header.init.iter().chain(&header.step).for_each(|expr| self.inside(expr));
                header.test.iter().for_each(|test| self.test(test));
                self.stmt(&header.body);
            }
            StmtKind::Do { body, test, .. } => {
                test.iter().for_each(|test| self.test(test));
                self.stmt(body);
            }
            _ => Node::Stmt(stmt).children(&mut |node| nested(self, node)),
        }
    }

    fn join(&mut self, a: usize, b: usize) {
        self.flows.add(a, b);
        self.flows.add(b, a);
    }

    fn test(&mut self, expr: &Expr) {
        self.number_of(expr).into_iter().for_each(|slot| self.tested[slot] = true);
        self.inside(expr);
    }

    fn number(&mut self, expr: &Expr) {
        self.number_of(expr).into_iter().for_each(|slot| self.is_int[slot] = true);
        self.inside(expr);
    }

    fn flow(&mut self, value: &Expr, to: Slot) {
        let to = self.truths.number(to);
        let is_truth = is_truth_literal(self.module, value);
        match self.number_of(value) {
            Some(from) => self.join(from, to),
            None => self.is_int[to] |= !is_truth && !is_condition(value),
        }
        self.inside(value);
    }

    /// Looks at the operands of `expr`, whatever becomes of its value.
    fn inside(&mut self, expr: &Expr) {
        if let Some(operand) = compared_with_zero(expr) {
            return self.test(operand);
        }
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, _) | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) => {
                walk::expr_children(expr, &mut |operand| self.test(operand));
            }
            ExprKind::Assign(pattern, value) => match slot_of_pattern(pattern, self.function) {
                Some(slot) => self.flow(value, slot),
                None => {
                    walk::leaves(pattern, &mut |leaf| {
                        let slot = slot_of_pattern(leaf, self.function);
                        slot.into_iter().for_each(|slot| self.is_int[self.truths.number(slot)] = true);
                    });
                    walk::expr_children(expr, &mut |operand| self.number(operand));
                }
            },
            ExprKind::Call(call) => match call.callee {
                Callee::Function(callee) => {
                    call.args
                        .iter()
                        .enumerate()
                        .for_each(|(index, arg)| self.flow(arg, Slot::Local(callee, LocalId(index))));
                }
                _ => walk::expr_children(expr, &mut |operand| self.number(operand)),
            },
            _ => walk::expr_children(expr, &mut |operand| self.number(operand)),
        }
    }
}
