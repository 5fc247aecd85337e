//! Paths and types.

use syn::parse_quote;

use super::{Emitter, ident, token};
use crate::lower::rust::{Path, Symbol, Type};

impl<'f> Emitter<'f> {
    /// With `turbofish`, the path stands in an expression.
    pub(super) fn path(&mut self, path: &'f Path, turbofish: bool) -> syn::Path {
        let mut written = self.symbol(&path.symbol);
        let mut give = |written: &mut syn::Path, generics| {
            if let (Some(last), Some(generics)) = (written.segments.last_mut(), self.generic_args(generics, turbofish))
            {
                last.arguments = syn::PathArguments::AngleBracketed(generics);
            }
        };
        give(&mut written, &path.generics);
        if let Some(member) = &path.member {
            written.segments.push(ident(member).into());
            give(&mut written, &path.member_generics);
        }
        written
    }

    pub(super) fn symbol(&mut self, symbol: &Symbol) -> syn::Path {
        let names = self.imports.prefix(symbol).into_iter().chain([symbol.name.as_str()]);
        syn::Path { leading_colon: None, segments: names.map(|name| syn::PathSegment::from(ident(name))).collect() }
    }

    pub(super) fn generic_args(
        &mut self,
        generics: &'f [Type],
        turbofish: bool,
    ) -> Option<syn::AngleBracketedGenericArguments> {
        let arg = |ty: &'f Type| match ty {
            Type::Const(value) => {
                let value = self.expr(value);
                syn::GenericArgument::Const(parse_quote!({ #value }))
            }
            _ => syn::GenericArgument::Type(self.ty(ty)),
        };
        let args = generics.iter().map(arg).collect();
        (!generics.is_empty()).then(|| syn::AngleBracketedGenericArguments {
            colon2_token: turbofish.then(token),
            lt_token: token(),
            args,
            gt_token: token(),
        })
    }

    pub(super) fn ty(&mut self, ty: &'f Type) -> syn::Type {
        match ty {
            Type::Path(path) => {
                syn::Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path: self.path(path, false) })
            }
            Type::Tuple(members) => syn::Type::Tuple(syn::TypeTuple {
                attrs: Vec::new(),
                paren_token: token(),
                elems: tuple(members.iter().map(|member| self.ty(member))),
            }),
            Type::Borrow(inner) | Type::BorrowMut(inner) => syn::Type::Reference(syn::TypeReference {
                attrs: Vec::new(),
                and_token: token(),
                lifetime: None,
                mutability: matches!(ty, Type::BorrowMut(_)).then(token),
                elem: Box::new(self.ty(inner)),
            }),
            Type::Slice(element) => {
                let element = self.ty(element);
                parse_quote!([#element])
            }
            Type::Dyn(bound) => {
                let bound = self.symbol(bound);
                parse_quote!(dyn #bound)
            }
            Type::Impl(bound) => {
                let bound = self.symbol(bound);
                parse_quote!(impl #bound)
            }
            Type::Const(_) => parse_quote!(_),
        }
    }
}

/// The members of a tuple, with the comma that a single one needs.
pub fn tuple<T>(members: impl Iterator<Item = T>) -> syn::punctuated::Punctuated<T, syn::Token![,]> {
    let mut members: syn::punctuated::Punctuated<T, syn::Token![,]> = members.collect();
    if members.len() == 1 {
        members.push_punct(token());
    }
    members
}
