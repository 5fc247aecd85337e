//! Statements and arms.

use super::{Builder, sections};
use crate::syntax::ast::{Arm, Block, Qualifier, Stmt, StmtKind};
use crate::syntax::kinds::{Field, Kind};
use crate::syntax::tree::Node;

impl Builder<'_> {
    pub(super) fn block(&mut self, node: Node) -> Block {
        Block { stmts: node.children().map(|stmt| self.stmt(stmt)).collect(), span: node.span() }
    }

    fn stmt(&mut self, node: Node) -> Stmt {
        let kind = match node.kind() {
            Some(Kind::EmptyStatement) => StmtKind::Empty,
            Some(Kind::ExpressionStatement) => {
                self.refuse_goto(node.get(Field::Value));
                StmtKind::Expr(self.expr(node.get(Field::Value)))
            }
            Some(Kind::Block) => StmtKind::Block(self.block(node)),
            Some(Kind::IfStatement) => self.if_statement(node),
            Some(Kind::ForStatement | Kind::WhileStatement) => StmtKind::For {
                label: self.optional_name(node, Field::Label),
                init: self.optional_boxed(node, Field::Initializer),
                test: self.optional_boxed(node, Field::Condition),
                step: self.optional_boxed(node, Field::Update),
                body: Box::new(self.stmt(node.get(Field::Body))),
            },
            Some(Kind::DoStatement) => StmtKind::Do {
                label: self.optional_name(node, Field::Label),
                body: Box::new(self.stmt(node.get(Field::Body))),
                test: self.optional_expr(node, Field::Condition),
            },
            Some(Kind::CaseStatement) => StmtKind::Case {
                label: self.optional_name(node, Field::Label),
                subject: self.expr(node.get(Field::Value)),
                arms: self.arms(node.get(Field::Body)),
            },
            Some(Kind::AltStatement) => {
                StmtKind::Alt { label: self.optional_name(node, Field::Label), arms: self.arms(node.get(Field::Body)) }
            }
            Some(Kind::PickStatement) => StmtKind::Pick {
                label: self.optional_name(node, Field::Label),
                name: self.name(node.get(Field::Name)),
                subject: self.expr(node.get(Field::Value)),
                arms: self.arms(node.get(Field::Body)),
            },
            Some(Kind::ExceptionStatement) => StmtKind::Guarded {
                body: self.block(node.get(Field::Body)),
                name: self.optional_name(node, Field::Name),
                arms: self.arms(node.get(Field::Handlers)),
            },
            Some(Kind::BreakStatement) => StmtKind::Break(self.optional_name(node, Field::Label)),
            Some(Kind::ContinueStatement) => StmtKind::Continue(self.optional_name(node, Field::Label)),
            Some(Kind::ReturnStatement) => StmtKind::Return(self.optional_expr(node, Field::Value)),
            Some(Kind::SpawnStatement) => StmtKind::Spawn(self.expr(node.get(Field::Value))),
            Some(Kind::RaiseStatement) => StmtKind::Raise(self.optional_expr(node, Field::Value)),
            Some(Kind::ExitStatement) => StmtKind::Exit,
            _ => StmtKind::Decl(Box::new(self.decl(node))),
        };
        Stmt { kind, span: node.span() }
    }

    fn if_statement(&mut self, node: Node) -> StmtKind {
        self.warn_of_misleading_else(node);
        StmtKind::If {
            test: self.expr(node.get(Field::Condition)),
            then: Box::new(self.stmt(node.get(Field::Consequence))),
            otherwise: node.optional(Field::Alternative).map(|stmt| Box::new(self.stmt(stmt))),
        }
    }

    fn arms(&mut self, node: Node) -> Vec<Arm> {
        node.children().for_each(|child| self.warn_of_default_label(child));
        let arm = |(head, body): (Node, Vec<Node>)| Arm {
            qualifiers: self.qualifiers(head),
            head: head.span(),
            body: body.into_iter().map(|stmt| self.stmt(stmt)).collect(),
        };
        sections(node, Kind::ArmHead).into_iter().map(arm).collect()
    }

    pub(super) fn qualifiers(&mut self, head: Node) -> Vec<Qualifier> {
        let qualifier = |node: Node| match node.kind() {
            Some(Kind::Wildcard) => Qualifier::Star(node.span()),
            Some(Kind::Range) => Qualifier::Range(self.expr(node.get(Field::Start)), self.expr(node.get(Field::End))),
            _ => Qualifier::Value(self.expr(node)),
        };
        head.children().map(qualifier).collect()
    }
}
