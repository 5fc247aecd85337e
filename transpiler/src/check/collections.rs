//! Arrays, lists and strings: making, indexing and slicing them.

use std::sync::Arc;

use super::checker::{Checker, invalid, literal, node};
use super::typed::*;
use super::types::has_nil;
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn index(&mut self, of: Expr, indices: &'a [ast::Expr], span: Span) -> Expr {
        if of.ty == Type::Invalid {
            // It may have been meant as a type, with type arguments.
            return invalid(span);
        }
        let [index] = indices else {
            self.error_with_help(span, "there can be only one index", "write `a[i][j]` for an array of arrays");
            return invalid(span);
        };
        let index = self.int(index, "an index");
        let ty = match &of.ty {
            Type::Array(element) => Type::clone(element),
            Type::String => Type::Int,
            _ => return self.wrong_type(&of, "what is indexed", "an array or a string"),
        };
        node(ExprKind::Index(Box::new(of), Box::new(index)), ty, span)
    }

    pub fn slice(
        &mut self,
        of: &'a ast::Expr,
        start: Option<&'a ast::Expr>,
        end: Option<&'a ast::Expr>,
        span: Span,
    ) -> Expr {
        let of = self.operand(of);
        let [start, end] =
            [start, end].map(|bound| bound.map(|bound| Box::new(self.int(bound, "the bound of a slice"))));
        if !matches!(of.ty, Type::Array(_) | Type::String) {
            return self.wrong_type(&of, "what is sliced", "an array or a string");
        }
        let ty = of.ty.clone();
        node(ExprKind::Slice { of: Box::new(of), start, end }, ty, span)
    }

    pub fn cons(&mut self, head: &'a ast::Expr, tail: &'a ast::Expr, span: Span) -> Expr {
        let (head, tail) = (self.element(head), self.value(tail));
        self.prepend(head, tail, span)
    }

    fn prepend(&mut self, head: Expr, tail: Expr, span: Span) -> Expr {
        let ty = match &tail.ty {
            Type::Nil => Type::List(Arc::new(head.ty.clone())),
            Type::List(element) if **element == head.ty => tail.ty.clone(),
            Type::List(element) => Type::List(Arc::new(self.common_type(Type::clone(element), &head.ty))),
            _ => return self.wrong_type(&tail, "the right operand of `::`", "a list"),
        };
        let Type::List(element) = &ty else { return invalid(span) };
        let head = self.convert(head, element, "the new element of this list");
        let tail = self.convert(tail, &ty, "the right operand of `::`");
        node(ExprKind::Binary(BinaryOp::Cons, Box::new(head), Box::new(tail)), ty, span)
    }

    /// The type for elements of both types. It stays `known` if there is none.
    fn common_type(&self, known: Type, new: &Type) -> Type {
        if self.would_accept(&known, new) {
            return known;
        }
        let joined = self.join(&known, new);
        if self.would_accept(&joined, new) && self.would_accept(&joined, &known) { joined } else { known }
    }

    /// As with `::`, the last element leads.
    pub fn list_of(&mut self, members: &'a [ast::Expr], span: Span) -> Expr {
        let members: Vec<_> = members.iter().map(|member| self.element(member)).collect();
        let Some(last) = members.last() else {
            return self.reject(span, "a list needs an element; the empty one is `nil`");
        };
        let element = members.iter().rev().fold(last.ty.clone(), |known, member| self.common_type(known, &member.ty));
        let members = members.into_iter().map(|member| self.convert(member, &element, "each element of this list"));
        node(ExprKind::List(members.collect()), Type::List(Arc::new(element)), span)
    }

    pub fn new_array(&mut self, len: &'a ast::Expr, element: &'a ast::Type, span: Span) -> Expr {
        let len = Box::new(self.int(len, "the size of an array"));
        let ty = Type::Array(Arc::new(self.data_type(element)));
        node(ExprKind::Array { len, written: true, elements: Vec::new() }, ty, span)
    }

    pub fn array_of(&mut self, len: Option<&'a ast::Expr>, written: &'a [ast::Element], span: Span) -> Expr {
        let len = len.map(|len| self.int(len, "the size of an array"));
        let size = match len.as_ref().and_then(|len| len.value.as_ref()) {
            Some(&Value::Integer(size)) => size,
            _ => i64::from(i32::MAX),
        };
        let (mut next, mut needed) = (0, 0);
        let mut elements = Vec::with_capacity(written.len());
        for element in written {
            let mut qualifiers: Vec<_> =
                element.qualifiers.iter().map(|qualifier| self.qualifier(qualifier, &Type::Int, "an index")).collect();
            if qualifiers.is_empty() {
                qualifiers = vec![Qualifier::Value(literal(Value::Integer(next), Type::Int, element.value.span))];
            }
            for bound in qualifiers.iter().flat_map(super::case::bounds) {
                match bound.value {
                    Some(Value::Integer(index)) => {
                        // Elements that follow one past the end are not reported again.
                        if !(0..size).contains(&index) && (index <= size || !element.qualifiers.is_empty()) {
                            self.error(bound.span, format!("the index {index} is outside the array"));
                        }
                        (next, needed) = (index + 1, needed.max(index + 1));
                    }
                    _ if bound.ty == Type::Invalid => {}
                    _ => self.error(bound.span, "an index in an array initialiser must be constant"),
                }
            }
            let value = self.element(&element.value);
            elements.push(Element { qualifiers, written: !element.qualifiers.is_empty(), value });
        }
        self.check_one_star(written.iter().flat_map(|element| &element.qualifiers), "an array initialiser");
        if elements.iter().any(|element| element.written) {
            let faults = super::case::overlaps(elements.iter().flat_map(|element| &element.qualifiers), "index");
            self.diagnostics.extend(faults);
        }

        let first = elements.first().map_or(Type::Nil, |element| element.value.ty.clone());
        let ty = elements.iter().fold(first, |known, element| self.common_type(known, &element.value.ty));
        if has_nil(&ty) {
            return self.reject(span, "`nil` alone does not say what type the elements of this array have");
        }
        for element in &mut elements {
            let value = std::mem::replace(&mut element.value, invalid(span));
            element.value = self.convert(value, &ty, "each element of this array");
        }
        let written = len.is_some();
        let len = Box::new(len.unwrap_or_else(|| literal(Value::Integer(needed), Type::Int, span)));
        node(ExprKind::Array { len, written, elements }, Type::Array(Arc::new(ty)), span)
    }
}
