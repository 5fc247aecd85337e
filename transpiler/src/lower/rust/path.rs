//! Names and types.

/// Where a name is defined, which decides how a file refers to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Home {
    /// Needs no import: a primitive, `Self` or a type parameter.
    Here,
    /// In the standard prelude, and in this module of std.
    Prelude(&'static str),
    Std(&'static str),
    Runtime,
    /// A module of limbo-rt.
    Native(&'static str),
    /// A generated module.
    Module(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    pub home: Home,
    pub name: String,
    /// Whether other modules import it by name, as for a type, or write `module::name`.
    pub by_name: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub symbol: Symbol,
    pub generics: Vec<Type>,
    pub member: Option<String>,
    pub member_generics: Vec<Type>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Path(Box<Path>),
    Tuple(Vec<Type>),
    Borrow(Box<Type>),
    BorrowMut(Box<Type>),
    Slice(Box<Type>),
    Dyn(Box<Symbol>),
    Impl(Box<Symbol>),
    /// A constant among generic arguments.
    Const(Box<super::Expr>),
}

impl Symbol {
    pub fn new(home: Home, name: impl Into<String>) -> Self {
        Self { home, name: name.into(), by_name: true }
    }

    pub fn qualified(home: Home, name: impl Into<String>) -> Self {
        Self { by_name: false, ..Self::new(home, name) }
    }

    pub fn here(name: impl Into<String>) -> Self {
        Self::new(Home::Here, name)
    }

    pub fn runtime(name: &str) -> Self {
        Self::new(Home::Runtime, name)
    }

    pub fn prelude(module: &'static str, name: &str) -> Self {
        Self::new(Home::Prelude(module), name)
    }

    pub fn rc() -> Self {
        Self::new(Home::Std("rc"), "Rc")
    }

    pub fn member(self, member: impl Into<String>) -> Path {
        Path { member: Some(member.into()), ..self.into() }
    }

    pub fn of(self, generics: Vec<Type>) -> Type {
        Type::Path(Box::new(Path { generics, ..self.into() }))
    }
}

impl From<Symbol> for Path {
    fn from(symbol: Symbol) -> Self {
        Self { symbol, generics: Vec::new(), member: None, member_generics: Vec::new() }
    }
}

impl From<Symbol> for Type {
    fn from(symbol: Symbol) -> Self {
        symbol.of(Vec::new())
    }
}

impl Type {
    pub const UNIT: Type = Type::Tuple(Vec::new());

    pub fn named(name: &str) -> Self {
        Symbol::here(name).into()
    }

    pub fn borrowed(self) -> Self {
        Type::Borrow(Box::new(self))
    }

    pub fn in_cell(self) -> Self {
        Symbol::runtime("Var").of(vec![self])
    }
}
