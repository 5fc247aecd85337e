//! Lets a body end in its value.

use super::labels::drop_final;
use crate::lower::rust::*;

pub fn drop_final_returns(function: &mut Function) {
    function.body.each_mut(&mut |expr| {
        if let Expr::Closure(closure) = expr
            && let Expr::Block(None, body) = &mut closure.body
        {
            finish(body);
        }
    });
    finish(&mut function.body);
}

fn finish(body: &mut Block) {
    drop_final(body, &|expr| *expr == Expr::Return(None), false);
    give_value(body);
}

/// Returns whether the block now has a value.
fn give_value(block: &mut Block) -> bool {
    let Some(last) = block.last_mut() else { return false };
    let has_value = match last {
        Expr::Return(Some(value)) => {
            *last = value.take();
            true
        }
        Expr::If(branch) => {
            branch.otherwise.as_mut().is_some_and(|otherwise| give_value(otherwise) | give_value(&mut branch.then))
        }
        Expr::Match(_, arms) => arms.iter_mut().fold(false, |any, arm| give_value(&mut arm.body) | any),
        Expr::Block(None, inner) => give_value(inner),
        _ => false,
    };
    block.has_value |= has_value;
    has_value
}

/// `let x = e; x` is `e`.
pub fn inline_final_let(block: &mut Block) {
    let Some(&Expr::Local(local, Access::Read | Access::Move)) = block.last() else { return };
    let mut code = block.stmts.iter().enumerate().rev().filter(|(_, stmt)| stmt.is_code()).map(|(index, _)| index);
    let (Some(last), Some(before)) = (code.next(), code.next()) else { return };
    if let Stmt::Let { pattern: Pattern::Bind(bound), value: Some(value), .. } = &mut block.stmts[before]
        && *bound == local
    {
        block.stmts[before] = Stmt::Expr(value.take());
        block.stmts.remove(last);
    }
}
