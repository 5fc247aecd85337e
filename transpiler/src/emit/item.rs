//! Items.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse_quote;

use super::{Emitter, ident};
use crate::lower::rust::{Field, Function, Head, Item, ItemKind, Receiver, Type, Variant};

impl<'f> Emitter<'f> {
    pub(super) fn items(&mut self, items: &'f [Item]) -> Vec<syn::Item> {
        let is_short = |item: &Item| matches!(item.kind, ItemKind::Const { .. } | ItemKind::Alias { .. });
        let is_apart = |index: usize| index > 0 && !(is_short(&items[index - 1]) && is_short(&items[index]));
        items.iter().enumerate().map(|(index, item)| self.item(item, is_apart(index))).collect()
    }

    /// With `is_apart`, a blank line comes first.
    pub(super) fn item(&mut self, item: &'f Item, is_apart: bool) -> syn::Item {
        let (notes, public) = (self.comments.documented(&item.notes, is_apart), item.public.then(|| quote!(pub)));
        let start = quote!(#(#notes)* #public);
        match &item.kind {
            ItemKind::Const { name, ty, value } => {
                let (name, ty) = (ident(name), self.ty(ty));
                let shell: syn::ItemConst = parse_quote!(#start const #name: #ty = (););
                syn::Item::Const(syn::ItemConst { expr: Box::new(self.expr(value)), ..shell })
            }
            ItemKind::Alias { name, generics, ty } => {
                let (name, generics, ty) = (ident(name), generics.iter().map(|name| ident(name)), self.ty(ty));
                parse_quote!(#start type #name<#(#generics),*> = #ty;)
            }
            ItemKind::Struct { head, fields } => {
                let ((derives, head), fields) = (self.head(head), self.fields(fields));
                parse_quote!(#(#notes)* #derives #public struct #head { #fields })
            }
            ItemKind::Enum { head, variants } => {
                let (derives, head) = self.head(head);
                let variants: Vec<TokenStream> = variants.iter().map(|variant| self.variant(variant)).collect();
                parse_quote!(#(#notes)* #derives #public enum #head { #(#variants),* })
            }
            ItemKind::Trait { name, parent, items } => {
                let (name, parent) = (ident(name), self.ty(parent));
                let shell: syn::ItemTrait = parse_quote!(#start trait #name: #parent {});
                syn::Item::Trait(syn::ItemTrait {
                    items: self.items(items).into_iter().filter_map(in_trait).collect(),
                    ..shell
                })
            }
            ItemKind::Impl { generics, of, ty, items } => {
                let (generics, ty) =
                    (self.generics(generics.iter().map(|(name, bound)| (name, Some(bound)))), self.ty(ty));
                let of = of.as_ref().map(|of| self.symbol(of)).into_iter();
                let shell: syn::ItemImpl = parse_quote!(#(#notes)* impl #generics #(#of for)* #ty {});
                syn::Item::Impl(syn::ItemImpl {
                    items: self.items(items).into_iter().filter_map(in_impl).collect(),
                    ..shell
                })
            }
            ItemKind::Function(function) => {
                let reason = "a store keeps a file open, or is there for a handler";
                let allowance =
                    function.has_unread_store.then(|| quote!(#[allow(unused_assignments, reason = #reason)]));
                self.function(function, quote!(#(#notes)* #allowance #public))
            }
        }
    }

    fn generics(&mut self, params: impl Iterator<Item = (&'f String, Option<&'f Type>)>) -> TokenStream {
        let params = params.map(|(name, bound)| {
            let (name, bound) = (ident(name), bound.map(|bound| self.ty(bound)).into_iter());
            quote!(#name #(: #bound)*)
        });
        quote!(<#(#params),*>)
    }

    fn head(&mut self, head: &'f Head) -> (Option<TokenStream>, TokenStream) {
        let (name, generics) =
            (ident(&head.name), self.generics(head.generics.iter().map(|(name, bound)| (name, bound.as_ref()))));
        let derives = head.derives.iter().map(|name| ident(name));
        ((!head.derives.is_empty()).then(|| quote!(#[derive(#(#derives),*)])), quote!(#name #generics))
    }

    fn fields(&mut self, fields: &'f [Field]) -> TokenStream {
        let fields = fields.iter().map(|field| {
            let (notes, public) = (self.comments.documented(&field.notes, false), field.public.then(|| quote!(pub)));
            let (name, ty) = (ident(&field.name), self.ty(&field.ty));
            quote!(#(#notes)* #public #name: #ty)
        });
        quote!(#(#fields),*)
    }

    fn variant(&mut self, variant: &'f Variant) -> TokenStream {
        let (notes, name) = (self.comments.documented(&variant.notes, false), ident(&variant.name));
        let default = variant.is_default.then(|| quote!(#[default]));
        let payload = variant.payload.as_ref().map(|ty| self.ty(ty)).into_iter();
        let fields = (!variant.fields.is_empty()).then(|| self.fields(&variant.fields)).into_iter();
        quote!(#(#notes)* #default #name #((#payload))* #({#fields})*)
    }

    fn function(&mut self, function: &'f Function, start: TokenStream) -> syn::Item {
        let outer = self.function.replace(function);
        let (name, generics) =
            (ident(&function.name), self.generics(function.generics.iter().map(|(name, bound)| (name, Some(bound)))));
        let receiver = function.receiver.map(|receiver| match receiver {
            Receiver::Borrowed => quote!(&self),
            Receiver::Counted => {
                let rc = self.symbol(&crate::lower::rust::Symbol::rc());
                quote!(self: &#rc<Self>)
            }
        });
        let params = function.params.iter().map(|param| match (&*self.variable(param.local).name, &param.ty) {
            ("self", Type::Borrow(_)) => quote!(&self),
            ("self", _) => quote!(self),
            _ => {
                let (pattern, ty) = (self.binding(param.local), self.ty(&param.ty));
                quote!(#pattern: #ty)
            }
        });
        let params: Vec<TokenStream> = receiver.into_iter().chain(params).collect();
        let result = function.result.as_ref().map(|ty| self.ty(ty)).into_iter();
        let shell: syn::ItemFn = parse_quote!(#start fn #name #generics(#(#params),*) #(-> #result)* {});
        let block = Box::new(self.block(&function.body));
        self.function = outer;
        syn::Item::Fn(syn::ItemFn { block, ..shell })
    }
}

fn in_impl(item: syn::Item) -> Option<syn::ImplItem> {
    match item {
        syn::Item::Fn(syn::ItemFn { attrs, vis, modifiers, sig, block }) => {
            Some(syn::ImplItem::Fn(syn::ImplItemFn { attrs, vis, modifiers, sig, block: *block }))
        }
        syn::Item::Const(constant) => Some(parse_quote!(#constant)),
        _ => None,
    }
}

fn in_trait(item: syn::Item) -> Option<syn::TraitItem> {
    let syn::Item::Fn(syn::ItemFn { attrs, modifiers, sig, block, .. }) = item else { return None };
    Some(syn::TraitItem::Fn(syn::TraitItemFn { attrs, modifiers, sig, default: Some(*block), semi_token: None }))
}
