//! AST to a typed tree for one module: includes, names, types and constants.

pub mod typed;
#[cfg(any(test, fuzzing))]
pub mod verify;

mod adts;
mod alt;
mod assignment;
mod call;
mod case;
mod checker;
mod collections;
mod compare;
mod constants;
mod convert;
mod declare;
mod describe;
mod expr;
mod flow;
mod fold;
mod formats;
mod functions;
mod generics;
mod globals;
mod growth;
mod handler;
mod imports;
mod includes;
mod interfaces;
mod leniency;
mod limits;
mod loops;
mod members;
mod names;
mod operators;
mod pick;
mod scope;
mod signatures;
mod stmt;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

use typed_arena::Arena;

use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::syntax::ParsedFile;
use checker::Checker;
pub(crate) use convert::{changes_shape, shapes_differ};
pub(crate) use generics::substitute;

/// Finds included files, so that the checker itself does no I/O.
pub trait Includes: Sync {
    /// The file that `include "name"` means in the file `from`, while checking the module `main`,
    /// or a message that says why there is none.
    fn include(&self, name: &str, from: FileId, main: FileId) -> Result<Arc<ParsedFile>, String>;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Lets `case` qualifiers be run-time values and overlap.
    pub dynamic_case: bool,
}

/// Checks an implementation that has no syntax error. There is a module unless there is an error.
/// The diagnostics are in source order, and include those from parsing the included files.
pub fn check(file: &ParsedFile, includes: &dyn Includes, options: Options) -> (Option<typed::Module>, Vec<Diagnostic>) {
    let included = Arena::new();
    let mut checker = Checker::new(file, includes, &included, options);
    checker.check_implementation();
    if !checker.retypings.is_empty() {
        let retypings = checker.retypings;
        checker = Checker::new(file, includes, &included, options);
        checker.retypings = retypings;
        checker.check_implementation();
    }
    checker.finish()
}

/// Checks a file of declarations alone, for a built-in module. The result implements `interface`,
/// and has no functions or globals.
pub fn check_interface(
    file: &ParsedFile,
    interface: &str,
    includes: &dyn Includes,
) -> (Option<typed::Module>, Vec<Diagnostic>) {
    let included = Arena::new();
    let mut checker = Checker::new(file, includes, &included, Options::default());
    if let Some(items) = checker.declare_file(&[]) {
        checker.resolve_types(&items);
        checker.evaluate_values(&items);
        checker.implement_natively(interface);
    }
    checker.finish()
}
