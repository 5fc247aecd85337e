//! Removes the statements that rustc would call unreachable.

use std::collections::HashSet;

use crate::lower::rust::*;

/// Returns whether control never reaches the end of the block.
pub fn prune(block: &mut Block) -> bool {
    Pruner::default().block(block)
}

#[derive(Default)]
struct Pruner {
    left: HashSet<Label>,
}

impl Pruner {
    fn block(&mut self, block: &mut Block) -> bool {
        let mut diverges = false;
        block.stmts.retain_mut(|stmt| {
            if diverges {
                if let Some(expr) = stmt.expr_mut() {
                    *stmt = comments_in(expr).map_or(Stmt::Note(Note::Blank), Stmt::Note);
                    return *stmt != Stmt::Note(Note::Blank);
                }
                return matches!(stmt, Stmt::Note(_));
            }
            diverges = stmt.expr_mut().is_some_and(|expr| self.expr(expr));
            true
        });
        diverges
    }

    fn expr(&mut self, expr: &mut Expr) -> bool {
        match expr {
            Expr::Break(jump) => {
                self.left.insert(jump.label);
                true
            }
            Expr::Block(label, block) => self.block(block) && label.is_none_or(|label| !self.left.contains(&label)),
            Expr::If(branch) => {
                self.expr(&mut branch.test);
                self.block(&mut branch.then) & branch.otherwise.as_mut().is_some_and(|block| self.block(block))
            }
            Expr::Match(subject, arms) => {
                self.expr(subject);
                arms.iter_mut().fold(true, |diverges, arm| self.block(&mut arm.body) & diverges)
            }
            Expr::Loop(repeat) => {
                self.block(&mut repeat.body);
                repeat.head == LoopHead::Forever && !self.left.contains(&repeat.label)
            }
            _ => {
                expr.blocks_mut(&mut |block| {
                    self.block(block);
                });
                match expr {
                    Expr::Call(call) => call.effect == Effect::Diverges,
                    Expr::Macro(name, _) => name.name == "unreachable",
                    _ => matches!(expr, Expr::Continue(_) | Expr::Return(_)),
                }
            }
        }
    }
}

/// The comments inside code that is dropped, as one.
fn comments_in(expr: &mut Expr) -> Option<Note> {
    let mut texts = Vec::new();
    expr.blocks_mut(&mut |block| {
        block.each_block_mut(&mut |block| {
            for stmt in &block.stmts {
                if let Stmt::Note(Note::Line(text) | Note::Trailing(text)) = stmt {
                    texts.push(text.clone());
                }
            }
        });
    });
    (!texts.is_empty()).then(|| Note::Line(texts.join(";")))
}
