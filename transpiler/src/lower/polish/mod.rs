//! Passes that turn a correct function body into one that a person would write.
//!
//! The lowering only assigns to variables and labels every jump. These passes decide where each
//! `let` goes, what is `mut`, what moves, and which labels and `return`s are written.

mod alternatives;
mod declare;
mod flow;
mod forward;
mod intervals;
mod labels;
mod liveness;
mod mutability;
mod naming;
mod reachable;
mod set;
mod tails;
mod tidy;

pub use reachable::prune;

use super::rust::{Expr, Function, Stmt};

/// `reserved` says whether a variable of this name would be taken for a constant.
pub fn polish(function: &mut Function, reserved: &dyn Fn(&str) -> bool) {
    // Limbo judges after folding whether the end can be reached, and rustc does not.
    if !prune(&mut function.body) && function.result.is_some() && !function.body.has_value {
        function.body.stmts.push(Stmt::Expr(Expr::unreachable()));
    }
    tidy::tidy(&mut function.body);
    labels::drop_needless_jumps(&mut function.body);
    liveness::remove_dead_stores(function);
    liveness::move_last_uses(function);
    forward::forward_moves(function);
    tidy::tidy(&mut function.body);
    declare::declare(function);
    forward::adopt_temporaries(function);
    tidy::unwrap_blocks(&mut function.body);
    tails::drop_final_returns(function);
    tidy::tidy(&mut function.body);
    labels::write_needed_labels(function);
    mutability::mark(function);
    naming::name_variables(function, reserved);
}
