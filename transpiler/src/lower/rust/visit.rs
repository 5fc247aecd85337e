//! Walks over the tree, in the order of evaluation.

use super::*;

/// An expression or a block directly inside an expression.
pub enum Part<E, B> {
    Expr(E),
    Block(B),
}

macro_rules! walk {
    ($parts:ident, $children:ident, $each:ident, $expr:ident, $iter:ident $(, $mut:tt)?) => {
        impl Expr {
            pub fn $parts(&$($mut)? self, visit: &mut dyn FnMut(Part<&$($mut)? Expr, &$($mut)? Block>)) {
                let mut all = |exprs: &$($mut)? [Expr]| exprs.$iter().for_each(|expr| visit(Part::Expr(expr)));
                match self {
                    Expr::Lit(_) | Expr::Local(..) | Expr::This | Expr::Path(_) | Expr::Hole => {}
                    Expr::Break(_) | Expr::Continue(_) | Expr::Return(None) => {}
                    Expr::Macro(_, members) | Expr::Tuple(members) | Expr::Array(members) => all(members),
                    Expr::Field(a, _) | Expr::Unary(_, a) | Expr::Cast(a, _) | Expr::Try(a) | Expr::Return(Some(a)) => {
                        visit(Part::Expr(a));
                    }
                    Expr::Index(a, b) | Expr::Binary(_, a, b) | Expr::Range { start: a, end: b, .. } | Expr::Assign(_, b, a) => {
                        visit(Part::Expr(a));
                        visit(Part::Expr(b));
                    }
                    Expr::Call(call) => {
                        if let Callee::Method { receiver, .. } = &$($mut)? call.callee {
                            visit(Part::Expr(receiver));
                        }
                        call.args.$iter().for_each(|arg| visit(Part::Expr(arg)));
                    }
                    Expr::Struct { fields, rest, .. } => {
                        fields.$iter().for_each(|(_, value)| visit(Part::Expr(value)));
                        rest.$iter().for_each(|rest| visit(Part::Expr(rest)));
                    }
                    Expr::Closure(closure) => visit(Part::Expr(&$($mut)? closure.body)),
                    Expr::Block(_, block) => visit(Part::Block(block)),
                    Expr::If(branch) => {
                        visit(Part::Expr(&$($mut)? branch.test));
                        visit(Part::Block(&$($mut)? branch.then));
                        branch.otherwise.$iter().for_each(|block| visit(Part::Block(block)));
                    }
                    Expr::Match(subject, arms) => {
                        visit(Part::Expr(subject));
                        for arm in arms {
                            arm.guard.$iter().for_each(|guard| visit(Part::Expr(guard)));
                            visit(Part::Block(&$($mut)? arm.body));
                        }
                    }
                    Expr::Loop(repeat) => {
                        if let LoopHead::While(head) | LoopHead::For(_, head) = &$($mut)? repeat.head {
                            visit(Part::Expr(head));
                        }
                        visit(Part::Block(&$($mut)? repeat.body));
                    }
                }
            }

            /// Visits the expressions directly inside this one and in its blocks.
            pub fn $children(&$($mut)? self, visit: &mut dyn FnMut(&$($mut)? Expr)) {
                self.$parts(&mut |part| match part {
                    Part::Expr(expr) => visit(expr),
                    Part::Block(block) => block.stmts.$iter().filter_map(Stmt::$expr).for_each(&mut *visit),
                });
            }

            /// Visits everything in this expression, and then the expression.
            pub fn $each(&$($mut)? self, visit: &mut dyn FnMut(&$($mut)? Expr)) {
                self.$children(&mut |child| child.$each(visit));
                visit(self);
            }
        }

        impl Stmt {
            pub fn $expr(&$($mut)? self) -> Option<&$($mut)? Expr> {
                match self {
                    Stmt::Expr(expr) | Stmt::Zero(_, expr) | Stmt::Let { value: Some(expr), .. } => Some(expr),
                    _ => None,
                }
            }
        }

        impl Block {
            pub fn $each(&$($mut)? self, visit: &mut dyn FnMut(&$($mut)? Expr)) {
                self.stmts.$iter().filter_map(Stmt::$expr).for_each(|expr| expr.$each(visit));
            }
        }
    };
}

walk!(parts, children, each, expr, iter);
walk!(parts_mut, children_mut, each_mut, expr_mut, iter_mut, mut);

impl Expr {
    pub fn each_local(&self, visit: &mut dyn FnMut(Local, Access)) {
        self.each(&mut |expr| {
            if let Expr::Local(local, access) = expr {
                visit(*local, *access);
            }
        });
    }

    pub fn mentions(&self, local: Local) -> usize {
        let mut count = 0;
        self.each_local(&mut |found, _| count += usize::from(found == local));
        count
    }

    /// Visits the outermost blocks in this expression.
    pub fn blocks_mut(&mut self, visit: &mut dyn FnMut(&mut Block)) {
        self.parts_mut(&mut |part| match part {
            Part::Expr(expr) => expr.blocks_mut(visit),
            Part::Block(block) => visit(block),
        });
    }
}

impl Block {
    /// Visits every block inside this one, and then this one.
    pub fn each_block_mut(&mut self, visit: &mut dyn FnMut(&mut Block)) {
        for expr in self.stmts.iter_mut().filter_map(Stmt::expr_mut) {
            expr.blocks_mut(&mut |block| block.each_block_mut(visit));
        }
        visit(self);
    }
}

impl Pattern {
    pub fn each_binding(&self, visit: &mut dyn FnMut(Local)) {
        match self {
            Pattern::Wild | Pattern::Value(_) => {}
            Pattern::Bind(local) => visit(*local),
            Pattern::Borrow(inner) => inner.each_binding(visit),
            Pattern::Or(members) | Pattern::Tuple(members) | Pattern::Variant(_, members) => {
                members.iter().for_each(|member| member.each_binding(visit));
            }
            Pattern::Struct { fields, .. } => fields.iter().for_each(|(_, field)| field.each_binding(visit)),
        }
    }
}

impl Expr {
    /// Visits the patterns that this expression itself has.
    pub fn patterns_mut(&mut self, visit: &mut dyn FnMut(&mut Pattern)) {
        match self {
            Expr::Closure(closure) => closure.params.iter_mut().for_each(visit),
            Expr::Match(_, arms) => arms.iter_mut().for_each(|arm| visit(&mut arm.pattern)),
            Expr::Loop(repeat) => {
                if let LoopHead::For(pattern, _) = &mut repeat.head {
                    visit(pattern);
                }
            }
            _ => {}
        }
    }
}
