//! Expressions. prettyplease adds the parentheses that precedence needs.

use proc_macro2::{Literal, Span};
use quote::quote;
use syn::BinOp;

use super::types::tuple;
use super::{Emitter, chains, ident, token};
use crate::lower::rust::{Access, BinaryOp, Call, Callee, Closure, Expr, Lit, Local, Relation, UnaryOp, Variable};

impl<'f> Emitter<'f> {
    pub(super) fn variable(&self, local: Local) -> &'f Variable {
        &self.function.map_or(&[][..], |function| &function.variables)[local.0]
    }

    fn boxed(&mut self, expr: &'f Expr) -> Box<syn::Expr> {
        Box::new(self.expr(expr))
    }

    pub(super) fn expr(&mut self, expr: &'f Expr) -> syn::Expr {
        let attrs = Vec::new();
        match expr {
            Expr::Lit(lit) => syn::Expr::Lit(syn::ExprLit { attrs, lit: literal(lit) }),
            Expr::Local(local, Access::Take) => {
                method_call(name(&self.variable(*local).name), "clone", None, Vec::new())
            }
            Expr::Local(local, _) => name(&self.variable(*local).name),
            Expr::This => name("self"),
            Expr::Path(path) => syn::Expr::Path(syn::ExprPath { attrs, qself: None, path: self.path(path, true) }),
            Expr::Call(call) => self.call(call),
            Expr::Macro(symbol, args) => {
                self.imports.need_macro(symbol);
                let args = self.exprs(args);
                let (path, delimiter) = (ident(&symbol.name).into(), syn::MacroDelimiter::Paren(token()));
                syn::Expr::Macro(syn::ExprMacro {
                    attrs,
                    mac: syn::Macro { path, bang_token: token(), delimiter, tokens: quote!(#(#args),*) },
                })
            }
            Expr::Field(base, field) => {
                let base = if let Expr::Unary(UnaryOp::Deref, inner) = &**base { inner } else { base };
                let mut base = self.boxed(base);
                if chains::extend(&mut base, field, false) {
                    return *base;
                }
                let member = field.parse::<usize>().map_or_else(|_| ident(field).into(), syn::Member::from);
                syn::Expr::Field(syn::ExprField { attrs, base, dot_token: token(), member })
            }
            Expr::Index(array, index) => syn::Expr::Index(syn::ExprIndex {
                attrs,
                expr: self.boxed(array),
                bracket_token: token(),
                index: self.boxed(index),
            }),
            Expr::Unary(op, operand) => unary(*op, self.boxed(operand)),
            Expr::Binary(op, left, right) => syn::Expr::Binary(syn::ExprBinary {
                attrs,
                left: self.operand(left, *op, false),
                op: operator(*op),
                right: self.operand(right, *op, true),
            }),
            Expr::Cast(operand, ty) => syn::Expr::Cast(syn::ExprCast {
                attrs,
                expr: self.boxed(operand),
                as_token: token(),
                ty: Box::new(self.ty(ty)),
            }),
            Expr::Range { start, end, inclusive } => {
                let limits =
                    if *inclusive { syn::RangeLimits::Closed(token()) } else { syn::RangeLimits::HalfOpen(token()) };
                syn::Expr::Range(syn::ExprRange {
                    attrs,
                    start: Some(self.boxed(start)),
                    limits,
                    end: Some(self.boxed(end)),
                })
            }
            Expr::Tuple(members) => syn::Expr::Tuple(syn::ExprTuple {
                attrs,
                paren_token: token(),
                elems: tuple(self.exprs(members).into_iter()),
            }),
            Expr::Array(members) => syn::Expr::Array(syn::ExprArray {
                attrs,
                bracket_token: token(),
                elems: self.exprs(members).into_iter().collect(),
            }),
            Expr::Struct { path, fields, rest } => {
                let (path, fields) = (
                    self.path(path, true),
                    fields.iter().map(|(field, value)| self.field_value(field, value)).collect(),
                );
                let (dot2_token, rest) = (rest.is_some().then(token), rest.as_ref().map(|rest| self.boxed(rest)));
                syn::Expr::Struct(syn::ExprStruct {
                    attrs,
                    qself: None,
                    path,
                    brace_token: token(),
                    fields,
                    dot2_token,
                    rest,
                })
            }
            Expr::Closure(closure) => self.closure(closure),
            Expr::Try(operand) => {
                syn::Expr::Try(syn::ExprTry { attrs, expr: self.boxed(operand), question_token: token() })
            }
            Expr::Hole => syn::Expr::Infer(syn::ExprInfer { attrs, underscore_token: token() }),
            Expr::Assign(None, place, value) => syn::Expr::Assign(syn::ExprAssign {
                attrs,
                left: self.boxed(place),
                eq_token: token(),
                right: self.boxed(value),
            }),
            Expr::Assign(Some(op), place, value) => syn::Expr::Binary(syn::ExprBinary {
                attrs,
                left: self.boxed(place),
                op: assigning(*op),
                right: self.boxed(value),
            }),
            Expr::Block(label, block) => syn::Expr::Block(syn::ExprBlock {
                attrs,
                label: label.map(|label| self.label(label)),
                block: self.block(block),
            }),
            Expr::If(branch) => self.branch(branch),
            Expr::Match(subject, arms) => self.choice(subject, arms),
            Expr::Loop(repeat) => self.repeat(repeat),
            Expr::Break(jump) => syn::Expr::Break(syn::ExprBreak {
                attrs,
                break_token: token(),
                label: self.jump_label(*jump),
                expr: None,
            }),
            Expr::Continue(jump) => {
                syn::Expr::Continue(syn::ExprContinue { attrs, continue_token: token(), label: self.jump_label(*jump) })
            }
            Expr::Return(value) => syn::Expr::Return(syn::ExprReturn {
                attrs,
                return_token: token(),
                expr: value.as_ref().map(|value| self.boxed(value)),
            }),
        }
    }

    fn exprs(&mut self, exprs: &'f [Expr]) -> Vec<syn::Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// Few readers know how shifts and bit operators rank, so those get parentheses when they mix, as does `&&` in `||`.
    fn operand(&mut self, operand: &'f Expr, outer: BinaryOp, is_right: bool) -> Box<syn::Expr> {
        use BinaryOp::*;
        let is_bitwise = |op| matches!(op, ShiftLeft | ShiftRight | BitAnd | BitOr | BitXor);
        let is_unclear = match operand {
            Expr::Binary(inner, ..) => (is_bitwise(outer) && *inner != outer) || (outer, *inner) == (Or, And),
            // A block that starts a statement would end it.
            Expr::Block(..) | Expr::If(_) => !is_right && !matches!(outer, And | Or),
            _ => false,
        };
        let expr = self.boxed(operand);
        if is_unclear {
            Box::new(syn::Expr::Paren(syn::ExprParen { attrs: Vec::new(), paren_token: token(), expr }))
        } else {
            expr
        }
    }

    fn field_value(&mut self, field: &str, value: &'f Expr) -> syn::FieldValue {
        let expr = self.expr(value);
        let is_short = matches!(&expr, syn::Expr::Path(path) if path.path.is_ident(field));
        syn::FieldValue { attrs: Vec::new(), member: ident(field).into(), colon_token: (!is_short).then(token), expr }
    }

    fn call(&mut self, call: &'f Call) -> syn::Expr {
        match &call.callee {
            Callee::Path(path) => {
                let func = Box::new(syn::Expr::Path(syn::ExprPath {
                    attrs: Vec::new(),
                    qself: None,
                    path: self.path(path, true),
                }));
                syn::Expr::Call(syn::ExprCall {
                    attrs: Vec::new(),
                    func,
                    paren_token: token(),
                    args: self.exprs(&call.args).into_iter().collect(),
                })
            }
            Callee::Method { receiver, name, generics, via } => {
                via.iter().for_each(|via| self.imports.need_trait(via));
                method_call(self.expr(receiver), name, self.generic_args(generics, true), self.exprs(&call.args))
            }
        }
    }

    fn closure(&mut self, closure: &'f Closure) -> syn::Expr {
        let output = closure
            .result
            .as_ref()
            .map_or(syn::ReturnType::Default, |ty| syn::ReturnType::Type(token(), Box::new(self.ty(ty))));
        syn::Expr::Closure(syn::ExprClosure {
            attrs: Vec::new(),
            lifetimes: None,
            modifiers: token(),
            constness: None,
            asyncness: None,
            capture: closure.is_move.then(token),
            inputs_begin: token(),
            inputs: closure.params.iter().map(|param| self.pattern(param)).collect(),
            inputs_end: token(),
            output,
            body: self.boxed(&closure.body),
        })
    }
}

fn name(name: &str) -> syn::Expr {
    syn::Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: ident(name).into() })
}

fn method_call(
    receiver: syn::Expr,
    name: &str,
    turbofish: Option<syn::AngleBracketedGenericArguments>,
    args: Vec<syn::Expr>,
) -> syn::Expr {
    let (mut receiver, is_bare) = (Box::new(receiver), args.is_empty());
    let args = args.into_iter().collect();
    if turbofish.is_none() && chains::extend(&mut receiver, name, is_bare) {
        return if is_bare {
            *receiver
        } else {
            syn::Expr::Call(syn::ExprCall { attrs: Vec::new(), func: receiver, paren_token: token(), args })
        };
    }
    syn::Expr::MethodCall(syn::ExprMethodCall {
        attrs: Vec::new(),
        receiver,
        dot_token: token(),
        method: ident(name),
        turbofish,
        paren_token: token(),
        args,
    })
}

fn literal(lit: &Lit) -> syn::Lit {
    let span = Span::call_site();
    match lit {
        Lit::Number { digits, ty, explicit } => {
            let text = if *explicit { format!("{digits}_{ty}") } else { digits.clone() };
            if *ty == "f64" {
                syn::Lit::Float(syn::LitFloat::new(&text, span))
            } else {
                syn::Lit::Int(syn::LitInt::new(&text, span))
            }
        }
        Lit::Bool(value) => syn::Lit::Bool(syn::LitBool::new(*value, span)),
        Lit::Byte(byte) => syn::Lit::Byte(syn::LitByte::new(*byte, span)),
        Lit::Char(character) => chains::protect(Literal::character(*character)),
        Lit::Text(text) => chains::protect(Literal::string(text)),
    }
}

fn unary(op: UnaryOp, expr: Box<syn::Expr>) -> syn::Expr {
    let op = match op {
        UnaryOp::Negate => syn::UnOp::Neg(token()),
        UnaryOp::Not => syn::UnOp::Not(token()),
        UnaryOp::Deref => syn::UnOp::Deref(token()),
        UnaryOp::Borrow | UnaryOp::BorrowMut => {
            return syn::Expr::Reference(syn::ExprReference {
                attrs: Vec::new(),
                and_token: token(),
                mutability: (op == UnaryOp::BorrowMut).then(token),
                expr,
            });
        }
    };
    syn::Expr::Unary(syn::ExprUnary { attrs: Vec::new(), op, expr })
}

fn operator(op: BinaryOp) -> BinOp {
    match op {
        BinaryOp::Add => BinOp::Add(token()),
        BinaryOp::Subtract => BinOp::Sub(token()),
        BinaryOp::Multiply => BinOp::Mul(token()),
        BinaryOp::Divide => BinOp::Div(token()),
        BinaryOp::Remainder => BinOp::Rem(token()),
        BinaryOp::ShiftLeft => BinOp::Shl(token()),
        BinaryOp::ShiftRight => BinOp::Shr(token()),
        BinaryOp::BitAnd => BinOp::BitAnd(token()),
        BinaryOp::BitOr => BinOp::BitOr(token()),
        BinaryOp::BitXor => BinOp::BitXor(token()),
        BinaryOp::And => BinOp::And(token()),
        BinaryOp::Or => BinOp::Or(token()),
        BinaryOp::Compare { relation, .. } => match relation {
            Relation::Equal => BinOp::Eq(token()),
            Relation::NotEqual => BinOp::Ne(token()),
            Relation::Less => BinOp::Lt(token()),
            Relation::LessEqual => BinOp::Le(token()),
            Relation::Greater => BinOp::Gt(token()),
            Relation::GreaterEqual => BinOp::Ge(token()),
        },
    }
}

fn assigning(op: BinaryOp) -> BinOp {
    match op {
        BinaryOp::Add => BinOp::AddAssign(token()),
        BinaryOp::Subtract => BinOp::SubAssign(token()),
        BinaryOp::Multiply => BinOp::MulAssign(token()),
        BinaryOp::Divide => BinOp::DivAssign(token()),
        BinaryOp::Remainder => BinOp::RemAssign(token()),
        BinaryOp::ShiftLeft => BinOp::ShlAssign(token()),
        BinaryOp::ShiftRight => BinOp::ShrAssign(token()),
        BinaryOp::BitAnd | BinaryOp::And => BinOp::BitAndAssign(token()),
        BinaryOp::BitOr | BinaryOp::Or => BinOp::BitOrAssign(token()),
        BinaryOp::BitXor | BinaryOp::Compare { .. } => BinOp::BitXorAssign(token()),
    }
}
