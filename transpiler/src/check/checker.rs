//! The state of one check, and how it reports.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;

use super::adts::AdtInfo;
use super::compare::Pair;
use super::constants::ConstantInfo;
use super::functions::{Body, Declared};
use super::globals::Slot;
use super::growth::Instantiation;
use super::handler::ExceptionInfo;
use super::imports::Import;
use super::includes::Files;
use super::interfaces::InterfaceInfo;
use super::leniency::Retyping;
use super::scope::{Entry, Names, Scope, Symbol};
use super::signatures::Requirement;
use super::typed::*;
use super::types::AliasInfo;
use super::{Includes, Options, limits};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ParsedFile;

pub struct Checker<'a> {
    pub options: Options,
    pub files: Files<'a>,
    pub module: Module,
    pub diagnostics: Vec<Diagnostic>,
    pub top_level: Names<'a>,
    pub scope: Scope<'a>,
    pub body: Body<'a>,

    // What only the checker needs to know about the entries of the module's tables.
    pub adts: Vec<AdtInfo<'a>>,
    pub aliases: Vec<AliasInfo<'a>>,
    pub constants: Vec<ConstantInfo<'a>>,
    pub exceptions: Vec<ExceptionInfo<'a>>,
    pub interfaces: Vec<InterfaceInfo<'a>>,
    /// The functions that a `for` clause requires of each type parameter.
    pub requirements: Vec<Vec<Requirement<'a>>>,

    pub declared: Vec<Declared<'a>>,
    pub imports: Vec<Import<'a>>,
    pub slots: Vec<Slot<'a>>,
    /// Members of the same name in two implemented interfaces, the earlier first.
    pub twins: Vec<(&'a str, Entry, Entry)>,
    /// The later symbols of `twins`, by the earlier.
    pub later_twins: FxHashMap<Symbol, Vec<Symbol>>,
    pub proven_equal: FxHashSet<Pair>,
    pub retypings: Vec<Retyping>,
    pub instantiations: Vec<Instantiation>,
    /// The functions that are called or referred to.
    pub mentioned: FxHashSet<FunctionId>,
    /// The functions whose bodies have no error.
    pub sound: Vec<FunctionId>,
    /// Types may name any constant, but once they are resolved a constant can only name earlier ones.
    pub types_resolved: bool,
    pub constant_bytes: usize,
    dependency_depth: usize,
    constructs: usize,
    errors: usize,
    /// Once a limit has stopped the check, the messages up to then and the reason. Later ones would be false.
    stopped: Option<(Vec<Diagnostic>, Diagnostic)>,
}

/// How far a declaration has got that is resolved when first needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Waiting,
    Started,
    Done,
}

impl<'a> Checker<'a> {
    pub fn new(
        file: &'a ParsedFile,
        includes: &'a dyn Includes,
        included: &'a Arena<Arc<ParsedFile>>,
        options: Options,
    ) -> Self {
        let module = Module {
            file: file.source.id,
            implements: Vec::new(),
            adts: Vec::new(),
            aliases: Vec::new(),
            constants: Vec::new(),
            exceptions: Vec::new(),
            functions: Vec::new(),
            globals: Vec::new(),
            interfaces: Vec::new(),
            type_params: Vec::new(),
            loads: Vec::new(),
            equal_adts: Vec::new(),
            equal_interfaces: Vec::new(),
        };
        Self {
            options,
            files: Files::new(file, includes, included),
            module,
            diagnostics: Vec::new(),
            top_level: Names::default(),
            scope: Scope::new(Owner::File),
            body: Body::default(),
            adts: Vec::new(),
            aliases: Vec::new(),
            constants: Vec::new(),
            exceptions: Vec::new(),
            interfaces: Vec::new(),
            requirements: Vec::new(),
            declared: Vec::new(),
            imports: Vec::new(),
            slots: Vec::new(),
            twins: Vec::new(),
            later_twins: FxHashMap::default(),
            proven_equal: FxHashSet::default(),
            retypings: Vec::new(),
            instantiations: Vec::new(),
            mentioned: FxHashSet::default(),
            sound: Vec::new(),
            types_resolved: false,
            constant_bytes: 0,
            dependency_depth: 0,
            constructs: 0,
            errors: 0,
            stopped: None,
        }
    }

    pub fn finish(self) -> (Option<Module>, Vec<Diagnostic>) {
        let (earlier, reason) = self.stopped.unzip();
        let mut diagnostics = earlier.unwrap_or(self.diagnostics);
        let mut seen = FxHashSet::default();
        diagnostics.retain(|diagnostic| seen.insert((diagnostic.span, diagnostic.message.clone())));
        diagnostics.sort_by_cached_key(|diagnostic| self.files.position(diagnostic.span));
        diagnostics.extend(reason);
        let failed = diagnostics.iter().any(Diagnostic::is_error);
        ((!failed).then_some(self.module), diagnostics)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        if self.errors > limits::ERRORS {
            self.stop(diagnostic.span, || format!("the check stops here, after {} errors", limits::ERRORS));
        }
        self.diagnostics.push(diagnostic);
    }

    /// Counts one construct against the module's limit, and says whether to check it.
    pub fn goes_on(&mut self, span: Span) -> bool {
        self.constructs += 1;
        if self.constructs > limits::CONSTRUCTS {
            let limit = limits::CONSTRUCTS;
            self.stop(span, || format!("this module has more than {limit} statements, expressions and types"));
        }
        !self.has_stopped()
    }

    pub fn has_stopped(&self) -> bool {
        self.stopped.is_some()
    }

    fn stop(&mut self, span: Span, reason: impl FnOnce() -> String) {
        self.stopped.get_or_insert_with(|| (self.diagnostics.clone(), Diagnostic::error(span, reason())));
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    pub fn error_with_help(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::error(span, message).with_help(help));
    }

    /// Reports an error and gives the expression that stands in for the faulty one.
    pub fn reject(&mut self, span: Span, message: impl Into<String>) -> Expr {
        self.error(span, message);
        invalid(span)
    }

    /// Says that `found` is of the wrong type for `what`, unless its type is already in error.
    pub fn wrong_type(&mut self, found: &Expr, what: &str, wanted: &str) -> Expr {
        if found.ty != Type::Invalid {
            self.error(found.span, format!("{what} must be {wanted}, not {}", self.show(&found.ty)));
        }
        invalid(found.span)
    }

    /// Resolves a declaration in the scope where it stands, unless it is under way already.
    pub fn resolve<T>(
        &mut self,
        name: &Name,
        owner: Owner,
        progress: impl Fn(&mut Self) -> &mut Progress,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let state = *progress(self);
        match state {
            Progress::Done => return None,
            Progress::Started => {
                self.error(name.span, format!("`{}` is defined in terms of itself", name.text));
                return None;
            }
            Progress::Waiting if self.dependency_depth >= limits::DEPENDENCY_DEPTH => {
                self.too_deep(name);
                *progress(self) = Progress::Done;
                return None;
            }
            Progress::Waiting => *progress(self) = Progress::Started,
        }
        self.dependency_depth += 1;
        // What a function declares is resolved on the spot, among the function's names.
        let outer =
            (!matches!(owner, Owner::Function(_))).then(|| std::mem::replace(&mut self.scope, Scope::new(owner)));
        let result = work(self);
        if let Some(outer) = outer {
            self.scope = outer;
        }
        self.dependency_depth -= 1;
        *progress(self) = Progress::Done;
        Some(result)
    }

    pub fn too_deep(&mut self, name: &Name) {
        let limit = limits::DEPENDENCY_DEPTH;
        self.error(name.span, format!("`{}` is in a chain of more than {limit} dependent declarations", name.text));
    }
}

pub fn node(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span, value: None }
}

pub fn literal(value: Value, ty: Type, span: Span) -> Expr {
    Expr { kind: ExprKind::Literal(Notation::Decimal), ty, span, value: Some(value) }
}

pub fn invalid(span: Span) -> Expr {
    node(ExprKind::Invalid, Type::Invalid, span)
}
