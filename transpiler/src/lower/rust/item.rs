//! Items and files.

use super::{Block, Expr, Local, Note, Symbol, Type};

#[derive(Debug, Default)]
pub struct File {
    /// What stands above the imports.
    pub header: Vec<Note>,
    pub items: Vec<Item>,
    pub footer: Vec<Note>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub notes: Notes,
    pub public: bool,
    pub kind: ItemKind,
}

/// The comments and blank lines that belong to a declaration.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    pub above: Vec<Note>,
    pub beside: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    Const { name: String, ty: Type, value: Expr },
    Alias { name: String, generics: Vec<String>, ty: Type },
    Struct { head: Head, fields: Vec<Field> },
    Enum { head: Head, variants: Vec<Variant> },
    Trait { name: String, parent: Type, items: Vec<Item> },
    Impl { generics: Vec<(String, Type)>, of: Option<Symbol>, ty: Type, items: Vec<Item> },
    Function(Function),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Head {
    pub name: String,
    pub generics: Vec<(String, Option<Type>)>,
    pub derives: Vec<&'static str>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub notes: Notes,
    pub public: bool,
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variant {
    pub notes: Notes,
    pub name: String,
    pub is_default: bool,
    pub payload: Option<Type>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Function {
    pub name: String,
    pub generics: Vec<(String, Type)>,
    pub receiver: Option<Receiver>,
    /// A parameter whose value is never read has no variable, only a name.
    pub params: Vec<Param>,
    pub result: Option<Type>,
    pub body: Block,
    pub variables: Vec<Variable>,
    pub labels: Vec<String>,
    /// The names of the types that its body declares.
    pub local_types: Vec<String>,
    /// Whether it has a store that only a handler reads, or that only keeps a file open.
    pub has_unread_store: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    Borrowed,
    Counted,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    pub local: Local,
    pub ty: Type,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Variable {
    pub name: String,
    /// Written where the initial value does not give it.
    pub ty: Option<Type>,
    /// Whether the moment of its release can be seen, so that it must not move or sink.
    pub resource: bool,
    /// Whether another variable borrows from it, so that it must not move.
    pub lent: bool,
    /// Whether the lowering made it up; such a one yields its name to the source's.
    pub invented: bool,
    pub mutable: bool,
}

impl Item {
    pub fn public(kind: ItemKind) -> Self {
        Self { notes: Notes::default(), public: true, kind }
    }

    pub fn private(kind: ItemKind) -> Self {
        Self { public: false, ..Self::public(kind) }
    }

    pub fn with(self, notes: Notes) -> Self {
        Self { notes, ..self }
    }
}

impl Notes {
    pub fn doc(text: &str) -> Self {
        Self { above: vec![Note::Line(format!(" {text}"))], beside: None }
    }
}

impl Function {
    pub fn variable(&mut self, variable: Variable) -> Local {
        self.variables.push(variable);
        Local(self.variables.len() - 1)
    }

    /// A variable that a pattern binds.
    pub fn binding(&mut self, name: &str) -> Local {
        self.variable(Variable { name: name.to_owned(), invented: true, ..Variable::default() })
    }

    pub fn param(&mut self, name: &str, ty: Type) -> Local {
        let local = self.variable(Variable { name: name.to_owned(), ..Variable::default() });
        self.params.push(Param { local, ty });
        local
    }
}
