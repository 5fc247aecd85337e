//! Types and signatures.

use super::{Builder, sections};
use crate::syntax::ast::{Constraint, Name, Params, Signature, Type, TypeKind};
use crate::syntax::kinds::{Field, Kind};
use crate::syntax::tree::Node;

impl Builder<'_> {
    pub(super) fn ty(&mut self, node: Node) -> Type {
        let kind = match node.kind() {
            Some(Kind::PrimitiveType) => match self.text(node) {
                "byte" => TypeKind::Byte,
                "int" => TypeKind::Int,
                "big" => TypeKind::Big,
                "real" => TypeKind::Real,
                _ => TypeKind::String,
            },
            Some(Kind::FixedType) => TypeKind::Fixed {
                scale: self.boxed(node, Field::Scale),
                max: self.optional_boxed(node, Field::Maximum),
            },
            Some(Kind::TypeIdentifier) => TypeKind::Named(self.name(node)),
            Some(Kind::ArrowType) => {
                TypeKind::Arrow(self.boxed_type(node, Field::Scope), self.name(node.get(Field::Name)))
            }
            Some(Kind::DotType) => TypeKind::Dot(self.boxed_type(node, Field::Scope), self.name(node.get(Field::Name))),
            Some(Kind::GenericType) => TypeKind::Instance(
                self.boxed_type(node, Field::Type),
                node.all(Field::Argument).map(|argument| self.ty(argument)).collect(),
            ),
            Some(Kind::RefType) => TypeKind::Ref(self.boxed_type(node, Field::Type)),
            Some(Kind::ArrayType) => TypeKind::Array(self.boxed_type(node, Field::Type)),
            Some(Kind::ListType) => TypeKind::List(self.boxed_type(node, Field::Type)),
            Some(Kind::ChannelType) => TypeKind::Chan(self.boxed_type(node, Field::Type)),
            Some(Kind::TupleType) => TypeKind::Tuple(node.children().map(|member| self.ty(member)).collect()),
            Some(Kind::FunctionType) => TypeKind::Function(Box::new(self.signature(node))),
            Some(Kind::ParenthesizedType | Kind::CyclicType) => return self.ty(node.get(Field::Type)),
            other => unreachable!("the grammar has no type {other:?}"),
        };
        Type { kind, span: node.span() }
    }

    pub(super) fn boxed_type(&mut self, node: Node, field: Field) -> Box<Type> {
        Box::new(self.ty(node.get(field)))
    }

    /// Of a function type or a function definition.
    pub(super) fn signature(&mut self, node: Node) -> Signature {
        let parameters = node.get(Field::Parameters);
        let last =
            [Field::Raises, Field::Constraints, Field::Result].into_iter().find_map(|field| node.optional(field));
        let mut raises = Vec::new();
        if let Some(clause) = node.optional(Field::Raises) {
            self.collect_names(clause, &mut raises);
        }
        Signature {
            type_params: self.type_params(node),
            params: parameters.children().filter(|child| child.is(Kind::Parameter)).map(|p| self.params(p)).collect(),
            variadic: parameters.children().any(|child| child.is(Kind::VariadicParameter)),
            result: node.optional(Field::Result).map(|result| self.ty(result)),
            constraints: self.constraints(node),
            raises,
            span: parameters.span().to(last.unwrap_or(parameters).span()),
        }
    }

    fn params(&mut self, node: Node) -> Params {
        let is_self = node.optional(Field::Modifier).is_some();
        Params { names: self.names(node), is_self, ty: self.ty(node.get(Field::Type)) }
    }

    fn collect_names(&self, node: Node, names: &mut Vec<Name>) {
        if node.is(Kind::Identifier) {
            names.push(self.name(node));
        }
        node.children().for_each(|child| self.collect_names(child, names));
    }

    pub(super) fn type_params(&self, node: Node) -> Vec<Name> {
        node.optional(Field::TypeParameters).map(|params| self.names(params)).unwrap_or_default()
    }

    pub(super) fn constraints(&mut self, node: Node) -> Vec<Constraint> {
        let Some(clause) = node.optional(Field::Constraints) else { return Vec::new() };
        let constraint = |(head, members)| Constraint { params: self.names(head), members: self.decls(members) };
        sections(clause, Kind::ConstraintHead).into_iter().map(constraint).collect()
    }
}
