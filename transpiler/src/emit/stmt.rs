//! Blocks, and the expressions that hold them.

use proc_macro2::Span;

use super::{Emitter, token};
use crate::lower::rust::{Arm, Block, Callee, Effect, Expr, If, Jump, Label, Loop, LoopHead, Pattern, Stmt};

/// The runtime's methods that give nothing.
const PROCEDURES: [&str; 10] =
    ["add", "advance", "append", "copy_from", "push", "send", "set", "set_at", "subtract", "trace"];

impl<'f> Emitter<'f> {
    pub(super) fn block(&mut self, block: &'f Block) -> syn::Block {
        let tail = block.last_index().filter(|_| block.has_value);
        let stmts = block.stmts.iter().enumerate().filter_map(|(index, stmt)| self.stmt(stmt, Some(index) == tail));
        syn::Block { brace_token: token(), stmts: stmts.collect() }
    }

    fn stmt(&mut self, stmt: &'f Stmt, is_value: bool) -> Option<syn::Stmt> {
        Some(match stmt {
            Stmt::Expr(expr) => {
                let ends_itself =
                    is_value || matches!(expr, Expr::Block(..) | Expr::If(_) | Expr::Match(..) | Expr::Loop(_));
                syn::Stmt::Expr(self.expr(expr), (!ends_itself).then(token))
            }
            Stmt::Let { pattern, ty, value } => {
                let mut pat = self.pattern(pattern);
                if let Some(ty) = ty {
                    pat = syn::Pat::Type(syn::PatType {
                        attrs: Vec::new(),
                        pat: Box::new(pat),
                        colon_token: token(),
                        ty: Box::new(self.ty(ty)),
                    });
                }
                let init = value.as_ref().map(|value| syn::LocalInit {
                    eq_token: token(),
                    expr: Box::new(self.expr(value)),
                    diverge: None,
                });
                syn::Stmt::Local(syn::Local {
                    attrs: Vec::new(),
                    let_token: token(),
                    modifiers: token(),
                    pat,
                    init,
                    semi_token: token(),
                })
            }
            Stmt::Item(item) => syn::Stmt::Item(self.item(item, false)),
            Stmt::Note(note) => self.comments.statement(note),
            Stmt::Zero(..) | Stmt::Scope(_) => return None,
        })
    }

    fn block_expr(&mut self, block: &'f Block) -> syn::Expr {
        syn::Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block: self.block(block) })
    }

    pub(super) fn branch(&mut self, branch: &'f If) -> syn::Expr {
        let cond = Box::new(self.expr(&branch.test));
        let then_branch = self.block(&branch.then);
        let else_branch = branch.otherwise.as_ref().map(|block| match block.sole() {
            Some(Expr::If(next)) => (token(), Box::new(self.branch(next))),
            _ => (token(), Box::new(self.block_expr(block))),
        });
        syn::Expr::If(syn::ExprIf { attrs: Vec::new(), if_token: token(), cond, then_branch, else_branch })
    }

    pub(super) fn choice(&mut self, subject: &'f Expr, arms: &'f [Arm]) -> syn::Expr {
        let (expr, arms) = (Box::new(self.expr(subject)), arms.iter().map(|arm| self.arm(arm)).collect());
        syn::Expr::Match(syn::ExprMatch { attrs: Vec::new(), match_token: token(), expr, brace_token: token(), arms })
    }

    fn arm(&mut self, arm: &'f Arm) -> syn::Arm {
        let attrs = self.comments.attributes(&arm.notes);
        let mut pat = self.pattern(&arm.pattern);
        if let Some(guard) = &arm.guard {
            pat = syn::Pat::Guard(syn::PatGuard {
                attrs: Vec::new(),
                pat: Box::new(pat),
                if_token: token(),
                guard: Box::new(self.expr(guard)),
            });
        }
        let body = match arm.body.sole() {
            Some(only) if arm.body.has_value || gives_nothing(only) => self.expr(only),
            _ => self.block_expr(&arm.body),
        };
        syn::Arm { attrs, pat, fat_arrow_token: token(), body: Box::new(body), comma: Some(token()) }
    }

    pub(super) fn repeat(&mut self, repeat: &'f Loop) -> syn::Expr {
        let (attrs, label) = (Vec::new(), repeat.labelled.then(|| self.label(repeat.label)));
        match &repeat.head {
            LoopHead::Forever => {
                syn::Expr::Loop(syn::ExprLoop { attrs, label, loop_token: token(), body: self.block(&repeat.body) })
            }
            LoopHead::While(test) => syn::Expr::While(syn::ExprWhile {
                attrs,
                label,
                while_token: token(),
                cond: Box::new(self.expr(test)),
                body: self.block(&repeat.body),
            }),
            LoopHead::For(pattern, source) => self.for_loop(label, pattern, source, &repeat.body),
        }
    }

    fn for_loop(
        &mut self,
        label: Option<syn::Label>,
        pattern: &'f Pattern,
        source: &'f Expr,
        body: &'f Block,
    ) -> syn::Expr {
        let (pat, expr) = (Box::new(self.pattern(pattern)), Box::new(self.expr(source)));
        syn::Expr::ForLoop(syn::ExprForLoop {
            attrs: Vec::new(),
            label,
            for_token: token(),
            pat,
            in_token: token(),
            expr,
            body: self.block(body),
        })
    }

    pub(super) fn label(&self, label: Label) -> syn::Label {
        let name = &self.function.map_or(&[][..], |function| &function.labels)[label.0];
        syn::Label { name: syn::Lifetime::new(&format!("'{name}"), Span::call_site()), colon_token: token() }
    }

    pub(super) fn jump_label(&self, jump: Jump) -> Option<syn::Lifetime> {
        jump.labelled.then(|| self.label(jump.label).name)
    }
}

/// Whether a statement can be the body of an arm without braces and a semicolon.
fn gives_nothing(expr: &Expr) -> bool {
    match expr {
        Expr::Call(call) => {
            let is_procedure = match &call.callee {
                Callee::Method { name, via: None, .. } => {
                    call.function.is_none() && PROCEDURES.contains(&name.as_str())
                }
                _ => false,
            };
            is_procedure || call.gives_nothing || call.effect == Effect::Diverges
        }
        Expr::Macro(name, _) => name.name == "unreachable",
        Expr::Assign(..) | Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) | Expr::Match(..) => true,
        _ => false,
    }
}
