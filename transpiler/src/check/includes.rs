//! Expands `include` declarations.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use typed_arena::Arena;

use super::checker::Checker;
use super::typed::Stmt;
use super::{Includes, limits};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::limits::MAX_NESTING;
use crate::syntax::{ParsedFile, ast};

pub struct Files<'a> {
    pub main: &'a ParsedFile,
    includes: &'a dyn Includes,
    included: &'a Arena<Arc<ParsedFile>>,
    /// For each included file, the offsets of the `include` declarations that first led to it.
    routes: FxHashMap<FileId, Vec<u32>>,
    expanded: usize,
}

impl<'a> Files<'a> {
    pub fn new(main: &'a ParsedFile, includes: &'a dyn Includes, included: &'a Arena<Arc<ParsedFile>>) -> Self {
        Self { main, includes, included, routes: FxHashMap::default(), expanded: 0 }
    }

    /// A key that orders places as they come with the includes expanded.
    pub fn position(&self, span: Span) -> Vec<u32> {
        let mut position = self.routes.get(&span.file).cloned().unwrap_or_default();
        position.push(span.start);
        position
    }

    pub fn start(&self) -> Span {
        Span { file: self.main.source.id, start: 0, end: 0 }
    }
}

#[derive(Default)]
struct Expansion<'a> {
    decls: Vec<&'a ast::Decl>,
    open: Vec<FileId>,
    /// Where each file that declares something was included.
    finished: FxHashMap<FileId, Span>,
    incomplete: bool,
}

impl<'a> Checker<'a> {
    /// The declarations with the included ones in place, unless some could not be read.
    pub fn expand(&mut self, decls: &'a [ast::Decl]) -> Option<Vec<&'a ast::Decl>> {
        let mut expansion = Expansion { open: vec![self.module.file], ..Expansion::default() };
        self.expand_into(decls, &mut expansion);
        (!expansion.incomplete).then_some(expansion.decls)
    }

    fn expand_into(&mut self, decls: &'a [ast::Decl], expansion: &mut Expansion<'a>) {
        for decl in decls {
            let ast::DeclKind::Include(name) = &decl.kind else {
                expansion.decls.push(decl);
                continue;
            };
            let Some(file) = self.open_include(name, decl.span, &expansion.open) else {
                expansion.incomplete = true;
                continue;
            };
            if let Some(first) = file.ast.stmts.first() {
                let error = Diagnostic::error(
                    decl.span,
                    format!("\"{name}\" has statements, so it can only be included inside a function"),
                );
                self.report(error.with_related(first.span, "its statements start here"));
                expansion.incomplete = true;
                continue;
            }
            if let Some(&first) = expansion.finished.get(&file.source.id) {
                let error = Diagnostic::error(decl.span, format!("\"{name}\" is included twice"));
                self.report(error.with_related(first, "first included here"));
                continue;
            }
            let before = expansion.decls.len();
            expansion.open.push(file.source.id);
            self.expand_into(&file.ast.decls, expansion);
            expansion.open.pop();
            if expansion.decls.len() > before {
                expansion.finished.insert(file.source.id, decl.span);
            }
        }
    }

    /// Checks the declarations and statements that a function includes.
    pub fn include_in_body(&mut self, name: &str, span: Span, stmts: &mut Vec<Stmt>) {
        if self.body.depth > MAX_NESTING {
            return self.error(span, format!("an include cannot be nested in more than {MAX_NESTING} statements"));
        }
        let open: Vec<_> = self.body.open_includes.iter().copied().chain([self.module.file]).collect();
        let Some(file) = self.open_include(name, span, &open) else { return };
        self.body.open_includes.push(file.source.id);
        for decl in &file.ast.decls {
            self.push_decl(decl, stmts);
        }
        self.push_stmts(&file.ast.stmts, stmts);
        self.body.open_includes.pop();
    }

    fn open_include(&mut self, name: &str, span: Span, open: &[FileId]) -> Option<&'a ParsedFile> {
        self.files.expanded += 1;
        if self.files.expanded > limits::INCLUDES {
            if self.files.expanded == limits::INCLUDES + 1 {
                self.error(span, format!("a module can have at most {} includes", limits::INCLUDES));
            }
            return None;
        }
        let file = match self.files.includes.include(name, span.file, self.module.file) {
            Ok(file) if open.contains(&file.source.id) => Err(format!("\"{name}\" includes itself")),
            Ok(_) if open.len() > limits::INCLUDE_DEPTH => {
                Err(format!("includes are nested more than {} deep", limits::INCLUDE_DEPTH))
            }
            Ok(file) if !file.ast.implements.is_empty() => {
                Err(format!("\"{name}\" starts with `implement`, so it cannot be included"))
            }
            other => other,
        };
        let file: &'a ParsedFile = self.files.included.alloc(file.map_err(|why| self.error(span, why)).ok()?);
        if !self.files.routes.contains_key(&file.source.id) {
            self.files.routes.insert(file.source.id, self.files.position(span));
            self.diagnostics.extend_from_slice(&file.diagnostics);
        }
        (!file.diagnostics.iter().any(Diagnostic::is_error)).then_some(file)
    }
}
