//! The grammar's kinds of node and its fields as enums, so that they can be matched without comparing strings.

use std::num::NonZeroU16;
use std::sync::LazyLock;

use tree_sitter::Language;

/// Each variant is the grammar's name in Rust's casing.
macro_rules! grammar_names {
    ($name:ident: $($variant:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            fn from_grammar_name(name: &str) -> Option<Self> {
                let name = name.replace('_', "");
                let all = [$((stringify!($variant), Self::$variant),)*];
                all.into_iter().find(|(variant, _)| variant.eq_ignore_ascii_case(&name)).map(|(_, value)| value)
            }
        }
    };
}

grammar_names! { Kind:
    AdtBody, AdtDeclaration, AltStatement, ArmHead, Arms, ArrayElements, ArrayExpression, ArrayType, ArrowExpression,
    ArrowType, AssignmentExpression, BinaryExpression, Block, BreakStatement, CallExpression, CaseStatement,
    CastExpression, ChannelExpression, ChannelType, CharacterLiteral, Comment, ConstantDeclaration, ConstraintHead,
    Constraints, ContinueStatement, CyclicType, DeclareExpression, DoStatement, DotExpression, DotType, EmptyStatement,
    ExceptionDeclaration, ExceptionStatement, ExitStatement, ExpressionStatement, FixedType, ForStatement,
    FunctionDefinition, FunctionType, GenericType, Identifier, IfStatement, ImplementClause, ImportDeclaration,
    IncludeDeclaration, IndexExpression, Initialization, IntegerLiteral, KeyedElement, ListExpression, ListType,
    LoadExpression, MemberDeclaration, ModuleBody, ModuleDeclaration, Nil, Owner, Parameter, Parameters,
    ParenthesizedExpression, ParenthesizedType, PickDeclaration, PickStatement, PostfixExpression, PrefixExpression,
    PrimitiveType, RaiseStatement, RaisesClause, Range, RawStringLiteral, RealLiteral, RefType, ReturnStatement,
    SendExpression, SliceExpression, SourceFile, SpawnStatement, StringLiteral, TupleExpression, TuplePattern,
    TupleType, TypeDeclaration, TypeIdentifier, TypeParameters, UnaryExpression, VariableDeclaration, VariadicParameter,
    VariantHead, WhileStatement, Wildcard,
}

grammar_names! { Field:
    Alternative, Argument, Body, Channel, Condition, Consequence, Constraints, Else, End, Function, Handlers, Index,
    Initializer, Key, Label, Left, Length, Maximum, Member, Modifier, Module, Name, Operand, Operator, Owner,
    Parameters, Path, Raises, Result, Right, Scale, Scope, Start, Type, TypeParameters, Update, Value,
}

/// Both enums, indexed by tree-sitter's ids.
pub struct Names {
    kinds: Vec<Option<Kind>>,
    fields: Vec<Option<Field>>,
}

pub static NAMES: LazyLock<Names> = LazyLock::new(|| {
    let language = Language::new(tree_sitter_limbo::LANGUAGE);
    let kind = |id| language.node_kind_for_id(id).filter(|_| language.node_kind_is_named(id));
    let field = |id| language.field_name_for_id(id);
    Names {
        kinds: (0..language.node_kind_count() as u16).map(|id| Kind::from_grammar_name(kind(id)?)).collect(),
        fields: (0..=language.field_count() as u16).map(|id| Field::from_grammar_name(field(id)?)).collect(),
    }
});

impl Names {
    /// `None` for a keyword, an operator or punctuation.
    pub fn kind(&self, id: u16) -> Option<Kind> {
        *self.kinds.get(usize::from(id))?
    }

    pub fn field(&self, id: NonZeroU16) -> Option<Field> {
        *self.fields.get(usize::from(id.get()))?
    }
}

pub fn is_keyword(word: &str) -> bool {
    let is_token = || Language::new(tree_sitter_limbo::LANGUAGE).id_for_node_kind(word, false) != 0;
    word.starts_with(|first: char| first.is_ascii_lowercase()) && is_token()
}
