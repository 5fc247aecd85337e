//! Declarations and function definitions.

use super::{Builder, sections};
use crate::syntax::ast::{Decl, DeclKind, Expr, ExprKind, Function, PickFields};
use crate::syntax::kinds::{Field, Kind};
use crate::syntax::literal;
use crate::syntax::tree::Node;

impl Builder<'_> {
    pub(super) fn decl(&mut self, node: Node) -> Decl {
        let kind = match node.kind() {
            Some(Kind::IncludeDeclaration) => {
                DeclKind::Include(self.literal(node.get(Field::Path), literal::string).unwrap_or_default())
            }
            Some(Kind::VariableDeclaration | Kind::MemberDeclaration) => DeclKind::Data {
                names: self.names(node),
                cyclic: node.optional(Field::Modifier).is_some(),
                ty: self.ty(node.get(Field::Type)),
                init: self.optional_expr(node, Field::Value),
            },
            Some(Kind::ConstantDeclaration) => {
                DeclKind::Constant { names: self.names(node), value: self.expr(node.get(Field::Value)) }
            }
            Some(Kind::TypeDeclaration) => {
                DeclKind::Alias { names: self.names(node), ty: self.ty(node.get(Field::Type)) }
            }
            Some(Kind::ImportDeclaration) => {
                DeclKind::Import { names: self.names(node), from: self.expr(node.get(Field::Module)) }
            }
            Some(Kind::ExceptionDeclaration) => DeclKind::Exception {
                names: self.names(node),
                values: node.all(Field::Type).map(|ty| self.ty(ty)).collect(),
            },
            Some(Kind::ModuleDeclaration) => {
                DeclKind::Module { names: self.names(node), members: self.decls(node.get(Field::Body).children()) }
            }
            Some(Kind::AdtDeclaration) => DeclKind::Adt {
                names: self.names(node),
                params: self.type_params(node),
                constraints: self.constraints(node),
                members: self.decls(node.get(Field::Body).children()),
            },
            Some(Kind::PickDeclaration) => DeclKind::Pick(self.variants(node)),
            Some(Kind::Initialization) => DeclKind::Initialise(self.initialisation(node)),
            Some(Kind::FunctionDefinition) => DeclKind::Function(Box::new(self.function(node))),
            other => unreachable!("the grammar has no declaration {other:?}"),
        };
        Decl { kind, span: node.span() }
    }

    pub(super) fn decls<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) -> Vec<Decl> {
        nodes.into_iter().map(|node| self.decl(node)).collect()
    }

    fn variants(&mut self, node: Node) -> Vec<PickFields> {
        let variant = |(head, fields): (Node, Vec<Node>)| PickFields {
            tags: self.names(head),
            span: head.span().to(fields.last().unwrap_or(&head).span()),
            fields: self.decls(fields),
        };
        sections(node, Kind::VariantHead).into_iter().map(variant).collect()
    }

    fn initialisation(&mut self, node: Node) -> Expr {
        let span = node.get(Field::Left).span().to(node.get(Field::Right).span());
        let (left, right) = (self.boxed(node, Field::Left), self.boxed(node, Field::Right));
        let kind = match self.text(node.get(Field::Operator)) {
            ":=" => ExprKind::Declare(left, right),
            _ => ExprKind::Assign(None, left, right),
        };
        Expr { kind, span }
    }

    fn function(&mut self, node: Node) -> Function {
        let owner = |owner: Node| (self.name(owner.get(Field::Name)), self.type_params(owner));
        Function {
            owners: node.all(Field::Owner).map(owner).collect(),
            name: self.name(node.get(Field::Name)),
            signature: self.signature(node),
            body: self.block(node.get(Field::Body)),
        }
    }
}
