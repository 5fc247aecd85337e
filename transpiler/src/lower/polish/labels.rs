//! Keeps only the jumps and labels that are needed.

use std::collections::HashSet;

use super::reachable::prune;
use crate::lower::rust::*;

/// Removes each jump to where control would go anyway, and dissolves blocks that nothing leaves.
pub fn drop_needless_jumps(body: &mut Block) {
    body.each_mut(&mut |expr| match expr {
        Expr::Block(label @ Some(_), block) => {
            let own = *label;
            let leaves = |expr: &Expr| matches!(expr, Expr::Break(jump) if Some(jump.label) == own);
            drop_final(block, &leaves, true);
            let mut left = false;
            block.each(&mut |expr| left |= leaves(expr));
            if !left {
                *label = None;
                if block.sole().is_some() {
                    *expr = block.last_mut().map_or(Expr::Hole, Expr::take);
                }
            }
        }
        Expr::Loop(repeat) => {
            let own = repeat.label;
            let continues = |expr: &Expr| matches!(expr, Expr::Continue(jump) if jump.label == own && !jump.labelled);
            drop_final(&mut repeat.body, &continues, false);
        }
        _ => {}
    });
}

/// Drops the jumps that end `block`. With `restructure`, `if c { jump } rest` becomes `if !c { rest }`.
pub fn drop_final(block: &mut Block, is_jump: &dyn Fn(&Expr) -> bool, restructure: bool) {
    if restructure {
        wrap_rest_in_else(block, is_jump);
    }
    let Some(index) = block.last_index() else { return };
    match &mut block.stmts[index] {
        Stmt::Expr(expr) if is_jump(expr) => {
            block.stmts.remove(index);
            drop_final(block, is_jump, restructure);
        }
        Stmt::Expr(Expr::If(branch)) => {
            drop_final(&mut branch.then, is_jump, restructure);
            branch.otherwise.iter_mut().for_each(|block| drop_final(block, is_jump, restructure));
        }
        Stmt::Expr(Expr::Match(_, arms)) => {
            arms.iter_mut().for_each(|arm| drop_final(&mut arm.body, is_jump, restructure))
        }
        Stmt::Expr(Expr::Block(_, inner)) => drop_final(inner, is_jump, restructure),
        _ => {}
    }
}

fn wrap_rest_in_else(block: &mut Block, is_jump: &dyn Fn(&Expr) -> bool) {
    let jumps = |stmt: &Stmt| {
        matches!(stmt, Stmt::Expr(Expr::If(branch))
            if branch.otherwise.is_none() && branch.then.last().is_some_and(is_jump))
    };
    // More early exits than this read better as they are than as nested branches.
    if block.stmts.iter().filter(|stmt| jumps(stmt)).count() > 2 {
        return;
    }
    let Some(index) = block.stmts.iter().position(jumps).filter(|&index| Some(index) != block.last_index()) else {
        return;
    };
    let mut rest = Block::of(block.stmts.split_off(index + 1));
    prune(&mut rest);
    if let Some(Stmt::Expr(Expr::If(branch))) = block.stmts.last_mut() {
        branch.otherwise = Some(rest);
    }
}

/// Writes a jump's label where the source has it or Rust needs it, and names the labels apart.
pub fn write_needed_labels(function: &mut Function) {
    let mut writer = Writer { enclosing: Vec::new(), written: HashSet::new() };
    function.body.stmts.iter_mut().filter_map(Stmt::expr_mut).for_each(|expr| writer.expr(expr));
    for expr in function.body.stmts.iter().filter_map(Stmt::expr) {
        name_apart(expr, &mut function.labels, &mut Vec::new());
    }
}

struct Writer {
    /// Each enclosing label, and whether it is a loop's.
    enclosing: Vec<(Label, bool)>,
    written: HashSet<Label>,
}

impl Writer {
    fn expr(&mut self, expr: &mut Expr) {
        let own = match expr {
            Expr::Break(jump) | Expr::Continue(jump) => {
                jump.labelled |= self.enclosing.last() != Some(&(jump.label, true));
                self.written.extend(jump.labelled.then_some(jump.label));
                None
            }
            Expr::Block(Some(label), _) => Some((*label, false)),
            Expr::Loop(repeat) => Some((repeat.label, true)),
            _ => None,
        };
        self.enclosing.extend(own);
        expr.children_mut(&mut |child| self.expr(child));
        if let Some((label, _)) = own {
            self.enclosing.pop();
            match expr {
                Expr::Loop(repeat) => repeat.labelled = self.written.contains(&label),
                Expr::Block(own, _) if !self.written.contains(&label) => *own = None,
                _ => {}
            }
        }
    }
}

fn name_apart(expr: &Expr, names: &mut [String], enclosing: &mut Vec<String>) {
    let own = match expr {
        Expr::Block(label, _) => *label,
        Expr::Loop(repeat) => repeat.labelled.then_some(repeat.label),
        _ => None,
    };
    if let Some(Label(index)) = own {
        names[index] =
            crate::lower::casing::numbered(&names[index], |name| enclosing.iter().any(|other| other == name));
        enclosing.push(names[index].clone());
    }
    expr.children(&mut |child| name_apart(child, names, enclosing));
    if own.is_some() {
        enclosing.pop();
    }
}
