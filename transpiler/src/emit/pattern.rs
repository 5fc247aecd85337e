//! Patterns.

use super::types::tuple;
use super::{Emitter, ident, token};
use crate::lower::rust::{Local, Pattern};

impl<'f> Emitter<'f> {
    pub(super) fn pattern(&mut self, pattern: &'f Pattern) -> syn::Pat {
        let attrs = Vec::new();
        match pattern {
            Pattern::Wild => syn::Pat::Wild(syn::PatWild { attrs, underscore_token: token() }),
            Pattern::Bind(local) => self.binding(*local),
            Pattern::Value(value) => value_pattern(self.expr(value)),
            Pattern::Or(cases) => syn::Pat::Or(syn::PatOr {
                attrs,
                leading_vert: None,
                cases: cases.iter().map(|case| self.pattern(case)).collect(),
            }),
            Pattern::Tuple(members) => syn::Pat::Tuple(syn::PatTuple {
                attrs,
                paren_token: token(),
                elems: tuple(members.iter().map(|member| self.pattern(member))),
            }),
            Pattern::Borrow(inner) => syn::Pat::Reference(syn::PatReference {
                attrs,
                and_token: token(),
                mutability: None,
                pat: Box::new(self.pattern(inner)),
            }),
            Pattern::Variant(path, members) => {
                let (path, elems) =
                    (self.path(path, true), members.iter().map(|member| self.pattern(member)).collect());
                syn::Pat::TupleStruct(syn::PatTupleStruct { attrs, qself: None, path, paren_token: token(), elems })
            }
            Pattern::Struct { path, fields, rest } => {
                let path = self.path(path, true);
                let fields = fields.iter().map(|(name, field)| {
                    let is_short = matches!(field, Pattern::Bind(local) if self.variable(*local).name == *name);
                    syn::FieldPat {
                        attrs: Vec::new(),
                        member: ident(name).into(),
                        colon_token: (!is_short).then(token),
                        pat: Box::new(self.pattern(field)),
                    }
                });
                let rest = rest.then(|| syn::PatRest { attrs: Vec::new(), dot2_token: token() });
                syn::Pat::Struct(syn::PatStruct {
                    attrs,
                    qself: None,
                    path,
                    brace_token: token(),
                    fields: fields.collect(),
                    rest,
                })
            }
        }
    }

    pub(super) fn binding(&self, local: Local) -> syn::Pat {
        let variable = self.variable(local);
        if variable.name == "_" {
            return syn::Pat::Wild(syn::PatWild { attrs: Vec::new(), underscore_token: token() });
        }
        syn::Pat::Ident(syn::PatIdent {
            attrs: Vec::new(),
            by_ref: None,
            mutability: variable.mutable.then(token),
            ident: ident(&variable.name),
            subpat: None,
        })
    }
}

fn value_pattern(value: syn::Expr) -> syn::Pat {
    match value {
        syn::Expr::Lit(literal) => syn::Pat::Lit(literal),
        syn::Expr::Path(path) => syn::Pat::Path(path),
        syn::Expr::Range(range) => syn::Pat::Range(range),
        // A negative number, which syn's parser makes one literal.
        negative => {
            let tokens = quote::quote!(#negative);
            syn::parse::Parser::parse2(syn::Pat::parse_single, tokens.clone()).unwrap_or(syn::Pat::Verbatim(tokens))
        }
    }
}
