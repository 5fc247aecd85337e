//! Which loops need not give other processes a turn: those that soon end, and those that use a channel.

use super::condition::chain_of;
use crate::check::typed::*;
use crate::link::walk::{self, Node};
use crate::lower::plan::{as_local, as_whole_store, is_applied};

pub fn has_loop(body: &Stmt) -> bool {
    Node::Stmt(body).any(|node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::For(_) | StmtKind::Do { .. }, .. })))
}

/// Whether each round moves an int towards the limit that the test sets, or along a list.
pub fn is_short(target: TargetId, test: Option<&Expr>, step: Option<&Expr>, body: &Stmt) -> bool {
    let Some(test) = test.filter(|_| !has_loop(body)) else { return false };
    let mut certain: Vec<&Expr> = step.into_iter().chain(chain_of(BinaryOp::And, test)).collect();
    if count_continues(body, target) == 0 {
        let stmts =
            if let StmtKind::Block(block) = &body.kind { block.stmts.as_slice() } else { std::slice::from_ref(body) };
        certain.extend(stmts.iter().filter_map(|stmt| match &stmt.kind {
            StmtKind::Expr(expr) | StmtKind::If { test: expr, .. } | StmtKind::Case { subject: expr, .. } => Some(expr),
            _ => None,
        }));
    }
    chain_of(BinaryOp::And, test).into_iter().filter_map(limited).any(|(local, way)| {
        let (mut writes, mut moves) = (0, 0);
        for part in step.into_iter().chain([test]).map(Node::Expr).chain([Node::Stmt(body)]) {
            part.each_write(&mut |written| writes += usize::from(written == local));
            part.each_expr(&mut |expr| moves += usize::from(movement(expr) == Some((local, way))));
        }
        writes == moves && certain.iter().any(|expr| surely(expr, &|expr| movement(expr) == Some((local, way))))
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Up,
    Down,
    Along,
}

/// The variable that a test keeps within a limit, and the way to that limit.
fn limited(test: &Expr) -> Option<(LocalId, Way)> {
    let ExprKind::Binary(op, left, right) = &test.kind else { return None };
    let local = as_local(left).or(movement(left).map(|(local, _)| local))?;
    match (op, &left.ty) {
        (BinaryOp::Less | BinaryOp::LessEqual, Type::Int) => Some((local, Way::Up)),
        (BinaryOp::Greater | BinaryOp::GreaterEqual, Type::Int) => Some((local, Way::Down)),
        (BinaryOp::NotEqual, Type::List(_)) if right.value == Some(Value::Nil) => Some((local, Way::Along)),
        _ => None,
    }
}

fn movement(expr: &Expr) -> Option<(LocalId, Way)> {
    let (place, rises) = match &expr.kind {
        ExprKind::Step { op, place, .. } => (place, *op == StepOp::Increment),
        ExprKind::Compound(op @ (BinaryOp::Add | BinaryOp::Subtract), place, by)
            if matches!(by.value, Some(Value::Integer(1..))) =>
        {
            (place, *op == BinaryOp::Add)
        }
        _ => {
            return as_whole_store(expr)
                .filter(|&(local, value)| is_applied(value, UnaryOp::Tail, local))
                .map(|(local, _)| (local, Way::Along));
        }
    };
    Some((as_local(place)?, if rises { Way::Up } else { Way::Down }))
}

/// Whether some part that is always evaluated passes `test`.
fn surely(expr: &Expr, test: &dyn Fn(&Expr) -> bool) -> bool {
    match &expr.kind {
        ExprKind::Binary(BinaryOp::And | BinaryOp::Or, left, _) => surely(left, test),
        ExprKind::Array { .. } => false,
        _ => {
            let mut found = test(expr);
            walk::expr_children(expr, &mut |child| found = found || surely(child, test));
            found
        }
    }
}

pub fn count_continues(body: &Stmt, target: TargetId) -> usize {
    let mut count = 0;
    Node::Stmt(body).each(&mut |node| {
        count += usize::from(matches!(node, Node::Stmt(Stmt { kind: StmtKind::Continue(id), .. }) if *id == target))
    });
    count
}

/// Whether it plainly uses a channel each time, which gives other processes a turn.
pub fn communicates(node: Node<'_>) -> bool {
    match node {
        Node::Expr(expr) => surely(expr, &|expr| {
            matches!(expr.kind, ExprKind::Send(..) | ExprKind::Unary(UnaryOp::Receive | UnaryOp::ReceiveAny, _))
        }),
        Node::Stmt(stmt) => match &stmt.kind {
            StmtKind::Alt { .. } => true,
            StmtKind::Expr(expr)
            | StmtKind::If { test: expr, .. }
            | StmtKind::Case { subject: expr, .. }
            | StmtKind::Pick { subject: expr, .. } => communicates(Node::Expr(expr)),
            StmtKind::Block(block) => {
                let jumps = |node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Continue(_), .. }));
                let decided = block.stmts.iter().map(Node::Stmt).find(|&stmt| communicates(stmt) || stmt.any(jumps));
                decided.is_some_and(communicates)
            }
            _ => false,
        },
    }
}
