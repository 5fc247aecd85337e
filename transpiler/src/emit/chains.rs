//! Keeps `self.sys.print` on one line. prettyplease breaks a call that does not fit at every dot, so a
//! chain without arguments is printed as one name, in which stand-ins take the place of the punctuation.

use super::ident;

/// Both are legal in a name, and the lowering puts neither into one.
const DOT: char = '\u{b7}';
const EMPTY_ARGUMENTS: char = '\u{387}';

/// A longer chain may be broken.
const LONGEST: usize = 60;

/// Appends `.member` to a receiver that is a name or such a chain. Returns whether it did.
pub fn extend(receiver: &mut syn::Expr, member: &str, is_called: bool) -> bool {
    let syn::Expr::Path(syn::ExprPath { path, .. }) = receiver else { return false };
    let Some(start) = path.get_ident().map(ToString::to_string).filter(|start| start.len() + member.len() <= LONGEST)
    else {
        return false;
    };
    let mut chain = format!("{start}{DOT}{member}");
    chain.extend(is_called.then_some(EMPTY_ARGUMENTS));
    *path = ident(&chain).into();
    true
}

/// Puts the punctuation back.
pub fn restore(printed: &str) -> String {
    printed.replace(DOT, ".").replace(EMPTY_ARGUMENTS, "()")
}

/// The same literal, with any stand-in that it happens to hold written as an escape.
pub fn protect(literal: proc_macro2::Literal) -> syn::Lit {
    let text = literal.to_string();
    if !text.contains([DOT, EMPTY_ARGUMENTS]) {
        return syn::Lit::new(literal);
    }
    let escaped =
        [DOT, EMPTY_ARGUMENTS].into_iter().fold(text, |text, c| text.replace(c, &c.escape_unicode().to_string()));
    syn::Lit::new(escaped.parse().unwrap_or(literal))
}
