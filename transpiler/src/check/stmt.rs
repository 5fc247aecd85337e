//! Statements: the dispatch, blocks, declarations, `if` and `return`.

use super::checker::Checker;
use super::declare::Item;
use super::typed::*;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn block(&mut self, block: &'a ast::Block) -> Block {
        self.open_scope();
        self.finish_block(&block.stmts, block.span)
    }

    /// Checks statements in the scope that is open, and closes it.
    pub fn finish_block(&mut self, written: &'a [ast::Stmt], span: Span) -> Block {
        let mut stmts = Vec::with_capacity(written.len());
        self.push_stmts(written, &mut stmts);
        Block { stmts, locals: self.close_scope(), span }
    }

    pub fn push_stmts(&mut self, written: &'a [ast::Stmt], stmts: &mut Vec<Stmt>) {
        for stmt in written {
            match &stmt.kind {
                _ if self.has_stopped() => return,
                ast::StmtKind::Decl(decl) => self.push_decl(decl, stmts),
                _ => stmts.push(self.stmt(stmt)),
            }
        }
    }

    pub fn push_decl(&mut self, decl: &'a ast::Decl, stmts: &mut Vec<Stmt>) {
        match &decl.kind {
            _ if !self.goes_on(decl.span) => {}
            ast::DeclKind::Include(name) => self.include_in_body(name, decl.span, stmts),
            _ => stmts.push(Stmt { kind: self.local_decl(decl), span: decl.span }),
        }
    }

    /// Checks the body of an arm in the scope that is open, and closes it.
    pub fn finish_arm<Q>(&mut self, arm: &'a ast::Arm, qualifiers: Vec<Q>, binding: Option<LocalId>) -> Arm<Q> {
        let end = arm.body.last().map_or(arm.head.end, |last| last.span.end);
        let span = Span { file: arm.head.file, start: arm.head.end.saturating_sub("=>".len() as u32), end };
        Arm { qualifiers, head: arm.head, binding, body: self.finish_block(&arm.body, span) }
    }

    pub fn stmt(&mut self, stmt: &'a ast::Stmt) -> Stmt {
        use ast::StmtKind as Kind;
        let span = stmt.span;
        self.body.depth += 1;
        let kind = match &stmt.kind {
            _ if !self.goes_on(span) => StmtKind::Empty,
            Kind::Empty => StmtKind::Empty,
            Kind::Decl(decl) => self.local_decl(decl),
            Kind::Expr(expr) => StmtKind::Expr(self.effect(expr)),
            Kind::Block(block) => StmtKind::Block(self.block(block)),
            Kind::If { test, then, otherwise } => self.if_stmt(test, then, otherwise.as_deref()),
            Kind::For { label, init, test, step, body } => {
                self.for_loop(label.as_ref(), init.as_deref(), test.as_deref(), step.as_deref(), body)
            }
            Kind::Do { label, body, test } => self.do_loop(label.as_ref(), body, test.as_ref()),
            Kind::Case { label, subject, arms } => self.case(label.as_ref(), subject, arms),
            Kind::Alt { label, arms } => self.alt(label.as_ref(), arms),
            Kind::Pick { label, name, subject, arms } => self.pick(label.as_ref(), name, subject, arms),
            Kind::Guarded { body, name, arms } => self.guarded(body, name.as_ref(), arms),
            Kind::Break(label) => self.break_stmt(label.as_ref(), span),
            Kind::Continue(label) => self.continue_stmt(label.as_ref(), span),
            Kind::Return(value) => self.return_stmt(value.as_ref(), span),
            Kind::Spawn(call) => self.spawn(call),
            Kind::Raise(value) => self.raise(value.as_ref(), span).map_or(StmtKind::Exit, StmtKind::Raise),
            Kind::Exit => StmtKind::Exit,
        };
        self.body.depth -= 1;
        Stmt { kind, span }
    }

    fn local_decl(&mut self, decl: &'a ast::Decl) -> StmtKind {
        match &decl.kind {
            ast::DeclKind::Data { names, ty, init, .. } => {
                let ty = self.data_type(ty);
                let locals = names.iter().map(|name| self.declare_local(&name.text, name.span, ty.clone())).collect();
                let init = init.as_ref().map(|init| {
                    let value = self.value(init);
                    self.convert(value, &ty, "the initial value")
                });
                return StmtKind::Variables(locals, init);
            }
            ast::DeclKind::Initialise(expr) => return StmtKind::Expr(self.effect(expr)),
            _ => {}
        }
        let (mut items, mut constants) = (Vec::new(), Vec::new());
        self.declare(decl, self.scope.owner, &mut items);
        for item in items {
            self.resolve_item_type(item);
            if let Item::Constant(id) = item {
                self.evaluate_constant(id);
                constants.push(id);
            }
        }
        if constants.is_empty() { StmtKind::Empty } else { StmtKind::Constants(constants) }
    }

    pub fn condition(&mut self, written: &'a ast::Expr) -> Expr {
        let test = self.value(written);
        if !matches!(test.ty, Type::Int | Type::Invalid) {
            let message = format!("a condition must be `int`, not {}", self.show(&test.ty));
            match test.ty {
                Type::Tuple(_) | Type::Adt(_) => self.error(test.span, message),
                _ if super::types::is_reference(&test.ty) => {
                    self.error_with_help(test.span, message, "compare it with `nil`")
                }
                _ => self.error_with_help(test.span, message, "compare it with zero"),
            }
        }
        test
    }

    fn if_stmt(&mut self, test: &'a ast::Expr, then: &'a ast::Stmt, otherwise: Option<&'a ast::Stmt>) -> StmtKind {
        let test = self.condition(test);
        let then = Box::new(self.stmt(then));
        StmtKind::If { test, then, otherwise: otherwise.map(|otherwise| Box::new(self.stmt(otherwise))) }
    }

    fn return_stmt(&mut self, written: Option<&'a ast::Expr>, span: Span) -> StmtKind {
        let result = self.current_function().map_or(Type::Invalid, |function| function.signature.result.clone());
        StmtKind::Return(match (written, &result) {
            (None, Type::Void | Type::Invalid) => None,
            (None, _) => Some(self.reject(span, format!("this function must return {}", self.show(&result)))),
            (Some(written), Type::Void) => {
                let value = self.expr(written);
                if !matches!(value.ty, Type::Void | Type::Invalid) {
                    self.error(value.span, "this function has no result, so it cannot return a value");
                }
                Some(value)
            }
            (Some(written), _) => {
                let value = self.value(written);
                Some(self.convert(value, &result, "the result"))
            }
        })
    }
}
