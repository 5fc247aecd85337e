//! Does without a temporary that a variable is only moved into.

use crate::lower::rust::*;

pub fn forward_moves(function: &mut Function) {
    let variables = &function.variables;
    function.body.each_block_mut(&mut |block| {
        let mut index = 0;
        while index < block.stmts.len() {
            let (stmt, rest) = block.stmts[index..].split_at_mut(1);
            match as_move(&stmt[0]).filter(|&(to, from)| variables[to.0].invented && forward(rest, to, from)) {
                Some(_) => drop(block.stmts.remove(index)),
                None => index += 1,
            }
        }
    });
}

fn as_move(stmt: &Stmt) -> Option<(Local, Local)> {
    let Stmt::Expr(Expr::Assign(None, place, value)) = stmt else { return None };
    match (&**place, &**value) {
        (Expr::Local(to, _), Expr::Local(from, Access::Move)) => Some((*to, *from)),
        _ => None,
    }
}

/// Uses `original` for `temporary`, unless it is given a new value meanwhile.
fn forward(rest: &mut [Stmt], temporary: Local, original: Local) -> bool {
    let mentions = |stmt: &Stmt, local| stmt.expr().is_some_and(|expr| expr.mentions(local) > 0);
    let end = rest.iter().rposition(|stmt| mentions(stmt, temporary)).map_or(0, |last| last + 1);
    if rest[..end].iter().any(|stmt| mentions(stmt, original)) {
        return false;
    }
    for expr in rest[..end].iter_mut().filter_map(Stmt::expr_mut) {
        expr.each_mut(&mut |expr| match expr {
            Expr::Local(local, _) if *local == temporary => *local = original,
            _ => {}
        });
    }
    true
}
