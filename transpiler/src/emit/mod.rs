//! The lowered tree to `syn`'s, printed by prettyplease. Nothing here can fail.

mod chains;
mod comments;
mod expr;
mod imports;
mod item;
mod lints;
mod pattern;
mod stmt;
mod types;

pub use lints::{Allowance, DESIGN_LINTS, NAME_LINTS};
use proc_macro2::{Ident, Span};

use crate::lower::rust;

/// The text of the module with this index among `module_names`.
pub fn emit(file: &rust::File, index: usize, module_names: &[String]) -> String {
    let mut emitter = Emitter {
        imports: imports::Imports::new(file, index, module_names),
        comments: comments::Comments::default(),
        function: None,
    };
    let items = emitter.items(&file.items);
    let print =
        |items| prettyplease::unparse(&syn::File { shebang: None, frontmatter: None, attrs: Vec::new(), items });
    let code = emitter.comments.fill_in(&chains::restore(&print(items)));
    let imports = emitter.imports.groups().map(print);
    let parts = [comments::plain(&file.header)].into_iter().chain(imports).chain([code, comments::plain(&file.footer)]);
    parts.filter(|part| !part.is_empty()).collect::<Vec<String>>().join("\n")
}

struct Emitter<'f> {
    imports: imports::Imports<'f>,
    comments: comments::Comments,
    /// The function whose variables and labels are in scope.
    function: Option<&'f rust::Function>,
}

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// Any of syn's tokens.
fn token<T: Default>() -> T {
    T::default()
}
