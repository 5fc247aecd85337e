//! Does without a temporary that only takes over from a variable, or hands over to one.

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
    rename(&mut rest[..end], temporary, original);
    true
}

/// `let t = e; ...; let x = t;` is `let x = e; ...`.
pub fn adopt_temporaries(function: &mut Function) {
    let variables = &function.variables;
    function.body.each_block_mut(&mut |block| {
        for index in (0..block.stmts.len()).rev() {
            let Stmt::Let {
                pattern: Pattern::Bind(variable),
                value: Some(Expr::Local(temporary, Access::Read | Access::Move)),
                ..
            } = block.stmts[index]
            else {
                continue;
            };
            let is_used = |stmt: &Stmt| stmt.expr().is_some_and(|expr| expr.mentions(temporary) > 0);
            if !variables[temporary.0].invented || block.stmts[index + 1..].iter().any(is_used) {
                continue;
            }
            let is_declared = block.stmts[..index].iter_mut().rev().any(|stmt| match stmt {
                Stmt::Let { pattern, .. } => rebind(pattern, temporary, variable),
                _ => false,
            });
            if is_declared {
                block.stmts.remove(index);
                rename(&mut block.stmts[..index], temporary, variable);
            }
        }
    });
}

fn rename(stmts: &mut [Stmt], old: Local, new: Local) {
    for expr in stmts.iter_mut().filter_map(Stmt::expr_mut) {
        expr.each_mut(&mut |expr| match expr {
            Expr::Local(local, _) if *local == old => *local = new,
            _ => {}
        });
    }
}

/// Returns whether the pattern bound `old`.
fn rebind(pattern: &mut Pattern, old: Local, new: Local) -> bool {
    match pattern {
        Pattern::Bind(bound) if *bound == old => {
            *bound = new;
            true
        }
        Pattern::Tuple(members) => members.iter_mut().any(|member| rebind(member, old, new)),
        _ => false,
    }
}
