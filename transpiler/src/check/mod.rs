//! AST to a typed tree for one module: includes, names, types and constants.

pub mod typed;

use std::sync::Arc;

use crate::source::FileId;
use crate::syntax::ParsedFile;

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
