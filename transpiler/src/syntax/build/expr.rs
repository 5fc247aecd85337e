//! Expressions.

use super::Builder;
use crate::syntax::ast::{BinaryOp, Element, Expr, ExprKind, Notation, StepOp, UnaryOp};
use crate::syntax::kinds::{Field, Kind};
use crate::syntax::literal;
use crate::syntax::tree::Node;

impl Builder<'_> {
    pub(super) fn expr(&mut self, node: Node) -> Expr {
        let kind = match node.kind() {
            Some(Kind::Identifier) => ExprKind::Name(self.text(node).to_owned()),
            Some(Kind::ParenthesizedExpression) => return self.expr(node.get(Field::Value)),
            // Chains of these are the deepest trees, so their recursion stays out of the large frame of `expr_kind`.
            Some(Kind::BinaryExpression) => ExprKind::Binary(
                binary_op(self.text(node.get(Field::Operator))),
                self.boxed(node, Field::Left),
                self.boxed(node, Field::Right),
            ),
            _ => self.expr_kind(node),
        };
        Expr { kind, span: node.span() }
    }

    pub(super) fn boxed(&mut self, node: Node, field: Field) -> Box<Expr> {
        Box::new(self.expr(node.get(field)))
    }

    pub(super) fn optional_expr(&mut self, node: Node, field: Field) -> Option<Expr> {
        node.optional(field).map(|child| self.expr(child))
    }

    pub(super) fn optional_boxed(&mut self, node: Node, field: Field) -> Option<Box<Expr>> {
        self.optional_expr(node, field).map(Box::new)
    }

    fn exprs<'t>(&mut self, nodes: impl Iterator<Item = Node<'t>>) -> Vec<Expr> {
        nodes.map(|node| self.expr(node)).collect()
    }

    fn expr_kind(&mut self, node: Node) -> ExprKind {
        match node.kind() {
            Some(Kind::Nil) => ExprKind::Nil,
            Some(Kind::IntegerLiteral) => {
                let (value, notation) = self.literal(node, literal::integer).unwrap_or((0, Notation::Decimal));
                ExprKind::Integer(value, notation)
            }
            Some(Kind::CharacterLiteral) => {
                ExprKind::Integer(self.literal(node, literal::character).unwrap_or_default(), Notation::Character)
            }
            Some(Kind::RealLiteral) => ExprKind::Real(self.literal(node, literal::real).unwrap_or_default()),
            Some(Kind::StringLiteral | Kind::RawStringLiteral) => {
                ExprKind::String(self.literal(node, literal::string).unwrap_or_default())
            }
            Some(Kind::TupleExpression | Kind::TuplePattern) => {
                match <[Expr; 1]>::try_from(self.exprs(node.children())) {
                    Ok([only]) => only.kind,
                    Err(members) => ExprKind::Tuple(members),
                }
            }
            Some(Kind::UnaryExpression) => {
                ExprKind::Unary(unary_op(self.text(node.get(Field::Operator))), self.boxed(node, Field::Operand))
            }
            Some(kind @ (Kind::PrefixExpression | Kind::PostfixExpression)) => ExprKind::Step {
                op: if self.text(node.get(Field::Operator)) == "++" { StepOp::Increment } else { StepOp::Decrement },
                prefix: kind == Kind::PrefixExpression,
                place: self.boxed(node, Field::Operand),
            },
            Some(Kind::AssignmentExpression) => {
                let operator = self.text(node.get(Field::Operator)).trim_end_matches('=');
                let op = (!operator.is_empty()).then(|| binary_op(operator));
                ExprKind::Assign(op, self.boxed(node, Field::Left), self.boxed(node, Field::Right))
            }
            Some(Kind::DeclareExpression) => {
                ExprKind::Declare(self.boxed(node, Field::Left), self.boxed(node, Field::Right))
            }
            Some(Kind::SendExpression) => {
                ExprKind::Send(self.boxed(node, Field::Channel), self.boxed(node, Field::Value))
            }
            Some(Kind::LoadExpression) => {
                ExprKind::Load(self.name(node.get(Field::Module)), self.boxed(node, Field::Path))
            }
            Some(Kind::CastExpression) => {
                self.warn_of_split_cast(node);
                ExprKind::Cast(self.boxed_type(node, Field::Type), self.boxed(node, Field::Operand))
            }
            Some(Kind::CallExpression) => {
                ExprKind::Call(self.boxed(node, Field::Function), self.exprs(node.all(Field::Argument)))
            }
            Some(Kind::DotExpression) => {
                ExprKind::Dot(self.boxed(node, Field::Operand), self.name(node.get(Field::Name)))
            }
            Some(Kind::ArrowExpression) => {
                ExprKind::Arrow(self.boxed(node, Field::Module), self.boxed(node, Field::Member))
            }
            Some(Kind::IndexExpression) => {
                ExprKind::Index(self.boxed(node, Field::Operand), self.exprs(node.all(Field::Index)))
            }
            Some(Kind::SliceExpression) => ExprKind::Slice {
                of: self.boxed(node, Field::Operand),
                start: self.optional_boxed(node, Field::Start),
                end: self.optional_boxed(node, Field::End),
            },
            Some(Kind::ArrayExpression) => self.array(node),
            Some(Kind::ListExpression) => ExprKind::ListOf(self.exprs(node.children())),
            Some(Kind::ChannelExpression) => ExprKind::NewChan {
                capacity: self.optional_boxed(node, Field::Length),
                element: self.boxed_type(node, Field::Type),
            },
            _ => ExprKind::Type(Box::new(self.ty(node))),
        }
    }

    fn array(&mut self, node: Node) -> ExprKind {
        match node.optional(Field::Body) {
            Some(body) => ExprKind::ArrayOf {
                len: self.optional_boxed(node, Field::Length),
                elements: body.children().map(|element| self.element(element)).collect(),
            },
            None => {
                ExprKind::NewArray { len: self.boxed(node, Field::Length), element: self.boxed_type(node, Field::Type) }
            }
        }
    }

    fn element(&mut self, node: Node) -> Element {
        if node.is(Kind::KeyedElement) {
            Element { qualifiers: self.qualifiers(node.get(Field::Key)), value: self.expr(node.get(Field::Value)) }
        } else {
            Element { qualifiers: Vec::new(), value: self.expr(node) }
        }
    }
}

fn unary_op(operator: &str) -> UnaryOp {
    match operator {
        "+" => UnaryOp::Plus,
        "-" => UnaryOp::Negate,
        "!" => UnaryOp::Not,
        "~" => UnaryOp::Complement,
        "*" => UnaryOp::Deref,
        "<-" => UnaryOp::Receive,
        "hd" => UnaryOp::Head,
        "tl" => UnaryOp::Tail,
        "len" => UnaryOp::Len,
        "ref" => UnaryOp::Ref,
        "tagof" => UnaryOp::TagOf,
        _ => unreachable!("the grammar has no unary operator {operator}"),
    }
}

fn binary_op(operator: &str) -> BinaryOp {
    match operator {
        "**" => BinaryOp::Power,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "%" => BinaryOp::Remainder,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessEqual,
        ">=" => BinaryOp::GreaterEqual,
        "==" => BinaryOp::Equal,
        "!=" => BinaryOp::NotEqual,
        "&" => BinaryOp::BitAnd,
        "^" => BinaryOp::BitXor,
        "|" => BinaryOp::BitOr,
        "::" => BinaryOp::Cons,
        "&&" => BinaryOp::And,
        "||" => BinaryOp::Or,
        _ => unreachable!("the grammar has no binary operator {operator}"),
    }
}
