//! The promises about expressions.

use super::Verifier;
use crate::check::convert::changes_shape;
use crate::check::generics::substitute;
use crate::check::typed::*;
use crate::source::Span;

impl Verifier<'_> {
    /// An expression that nothing gives a type, and which may therefore be a bare `nil`.
    pub fn loose(&mut self, expr: &Expr) {
        if expr.ty != Type::Nil {
            self.expr(expr);
        }
    }

    pub fn all_go_into(&mut self, values: &[Expr], types: &[Type], span: Span) {
        self.require(values.len() == types.len(), span, "there is a value for each destination");
        values.iter().zip(types).for_each(|(value, ty)| self.goes_into(value, ty));
    }

    fn members(&self, ty: &Type) -> Vec<Type> {
        match ty {
            Type::Tuple(members) => members.to_vec(),
            Type::Adt(ty) => {
                let adt = &self.module.adts[ty.id.0];
                let own = ty.variant.iter().flat_map(|&tag| &adt.variants[tag].fields);
                adt.fields.iter().chain(own).map(|field| substitute(&field.ty, &adt.params, &ty.args)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn expr(&mut self, expr: &Expr) {
        let (ty, span) = (&expr.ty, expr.span);
        if !matches!(expr.kind, ExprKind::Assign(..)) {
            self.sound_type(ty, span);
        }
        let operands: Vec<&Expr> = match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Constant(_) | ExprKind::Tag(..) => {
                return self.require(expr.value.is_some(), span, "a constant has a value");
            }
            ExprKind::Tuple(members) | ExprKind::Construct(members) => {
                let is_tuple = matches!(expr.kind, ExprKind::Tuple(_));
                self.require(
                    is_tuple == matches!(ty, Type::Tuple(_)),
                    span,
                    "a tuple literal for an adt is a Construct",
                );
                self.all_go_into(members, &self.members(ty), span);
                members.iter().collect()
            }
            ExprKind::Field(object, field) => {
                self.field(object, *field, ty);
                vec![object]
            }
            ExprKind::Unary(_, operand) | ExprKind::Cast(operand) => {
                self.expr(operand);
                vec![operand]
            }
            ExprKind::Reshape(operand) => {
                self.expr(operand);
                self.require(changes_shape(ty, &operand.ty), span, "a Reshape changes something");
                self.note_reshape(ty, &operand.ty, span);
                vec![operand]
            }
            ExprKind::Binary(op, left, right) => {
                self.binary(*op, left, right, ty);
                vec![left, right]
            }
            _ => {
                self.computed(expr);
                return self.require(expr.value.is_none(), span, "only a constant has a value");
            }
        };
        let is_constant = operands.iter().all(|operand| operand.value.is_some());
        self.require(is_constant || expr.value.is_none(), span, "only a constant has a value");
        let allocates = matches!(ty, Type::Ref(_) | Type::List(_) | Type::Array(_))
            || matches!(ty, Type::Adt(adt) if adt.variant.is_some());
        self.note(is_constant && expr.value.is_none() && !allocates, span, "constant operands, but not folded");
    }

    fn note_reshape(&mut self, wanted: &Type, found: &Type, span: Span) {
        match (wanted, found) {
            (Type::Tuple(_) | Type::Adt(_), Type::Tuple(_)) | (Type::Tuple(_), Type::Adt(_)) => {
                for (wanted, found) in self.members(wanted).iter().zip(&self.members(found)) {
                    self.note_reshape(wanted, found, span);
                }
            }
            _ if !changes_shape(wanted, found) => self.require(self.same(wanted, found), span, "members agree"),
            (Type::List(_), _) => self.note(true, span, "reshape below a list"),
            (Type::Array(_), _) => self.note(true, span, "reshape below an array"),
            (Type::Chan(_), _) => self.note(true, span, "reshape below a channel"),
            _ => self.note(true, span, "reshape below a ref"),
        }
    }

    fn field(&mut self, object: &Expr, field: FieldRef, ty: &Type) {
        self.expr(object);
        let target = if let Type::Ref(target) = &object.ty { target } else { &object.ty };
        let skipped = match (target, field.variant) {
            (Type::Adt(adt), Some(_)) => self.module.adts[adt.id.0].fields.len(),
            _ => 0,
        };
        self.require(self.members(target).get(skipped + field.index) == Some(ty), object.span, "a field has its type");
    }

    fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, ty: &Type) {
        match (op, ty) {
            (BinaryOp::Cons, Type::List(element)) => {
                self.goes_into(left, element);
                self.goes_into(right, ty);
            }
            (BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::Power, _) => {
                self.goes_into(left, ty);
                self.goes_into(right, &Type::Int);
            }
            _ => {
                self.loose(left);
                self.loose(right);
                let agree = self.same(&left.ty, &right.ty) || self.same(&right.ty, &left.ty);
                self.require(agree, left.span, "operands have one type");
            }
        }
    }

    /// The kinds that are never constant.
    fn computed(&mut self, expr: &Expr) {
        let (ty, span) = (&expr.ty, expr.span);
        match (&expr.kind, ty) {
            (ExprKind::Local(id), _) => self.require(self.local_type(*id) == ty, span, "a local has its type"),
            (ExprKind::Global(id), _) => {
                self.require(self.module.globals[id.0].ty == *ty, span, "a global has its type")
            }
            (ExprKind::Data(handle, index), _) => {
                self.expr(handle);
                let agrees =
                    matches!(handle.ty, Type::Module(id) if self.module.interfaces[id.0].data[*index].ty == *ty);
                self.require(agrees, span, "a data member has its type");
            }
            (ExprKind::Index(of, index), _) => {
                self.expr(of);
                self.goes_into(index, &Type::Int);
            }
            (ExprKind::Slice { of, start, end }, _) => {
                self.goes_into(of, ty);
                start.iter().chain(end).for_each(|bound| self.goes_into(bound, &Type::Int));
            }
            (ExprKind::Array { len, elements, .. }, Type::Array(element)) => {
                self.goes_into(len, &Type::Int);
                for Element { qualifiers, value, .. } in elements {
                    self.require(!qualifiers.is_empty(), span, "an element has an index");
                    qualifiers.iter().for_each(|qualifier| self.qualifier(qualifier, &Type::Int, true));
                    self.goes_into(value, element);
                }
            }
            (ExprKind::List(members), Type::List(element)) => members.iter().for_each(|m| self.goes_into(m, element)),
            (ExprKind::Chan { capacity }, Type::Chan(_)) => capacity.iter().for_each(|n| self.goes_into(n, &Type::Int)),
            (ExprKind::Assign(pattern, value), _) => self.assignment(pattern, value),
            (ExprKind::Compound(op, place, value), _) => {
                self.note_place(place);
                self.binary(*op, place, value, ty);
            }
            (ExprKind::Step { place, .. }, _) => {
                self.note_place(place);
                self.goes_into(place, ty);
            }
            (ExprKind::Send(channel, value), _) => {
                self.expr(channel);
                self.goes_into(value, if let Type::Chan(element) = &channel.ty { element } else { &Type::Invalid });
            }
            (ExprKind::Call(call), _) => {
                let result = self.call(call, span);
                self.require(result == *ty, span, "a call has the type of its result");
            }
            (ExprKind::FunctionRef(callee, type_args), Type::Func(_)) => {
                let params = self.callee(callee).map(|signature| signature.type_params.len());
                let is_named = !matches!(**callee, Callee::Value(_));
                self.require(is_named && params == Some(type_args.len()), span, "a reference names a function");
            }
            (ExprKind::Load(path), Type::Module(_)) => self.goes_into(path, &Type::String),
            (ExprKind::Communicated | ExprKind::Zero, _) => {}
            _ => self.require(false, span, "an expression is valid"),
        }
    }

    fn assignment(&mut self, pattern: &Pattern, value: &Expr) {
        match (pattern, &value.kind) {
            (Pattern::Hole, _) => self.loose(value),
            (Pattern::Declare(id), _) => self.goes_into(value, self.local_type(*id)),
            (Pattern::Place(place), _) => {
                self.note_place(place);
                self.expr(place);
                self.goes_into(value, &place.ty);
            }
            (Pattern::Tuple(parts), ExprKind::Tuple(members)) => {
                self.require(parts.len() == members.len(), value.span, "a pattern has a part for each member");
                parts.iter().zip(members).for_each(|(part, member)| self.assignment(part, member));
            }
            (Pattern::Tuple(_), _) => {
                self.expr(value);
                self.parts(pattern, &value.ty, value.span);
            }
        }
    }

    fn parts(&mut self, pattern: &Pattern, ty: &Type, span: Span) {
        match pattern {
            Pattern::Hole => {}
            Pattern::Declare(id) => {
                self.require(self.local_type(*id) == ty, span, "a new variable has its member's type")
            }
            Pattern::Place(place) => {
                self.note_place(place);
                self.expr(place);
                self.note_reshape(&place.ty, ty, span);
            }
            Pattern::Tuple(parts) => {
                let members = self.members(ty);
                self.note(
                    matches!(ty, Type::Adt(a) if !self.module.adts[a.id.0].variants.is_empty()),
                    span,
                    "pick taken apart",
                );
                self.require(parts.len() == members.len(), span, "a pattern has a part for each member");
                parts.iter().zip(&members).for_each(|(part, member)| self.parts(part, member, span));
            }
        }
    }

    fn note_place(&mut self, place: &Expr) {
        match &place.kind {
            ExprKind::Field(of, _) | ExprKind::Index(of, _) if !matches!(of.ty, Type::Ref(_) | Type::Array(_)) => {
                self.note_place(of);
            }
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Data(..)
            | ExprKind::Field(..)
            | ExprKind::Index(..) => {}
            ExprKind::Unary(UnaryOp::Deref, _) | ExprKind::Slice { end: None, .. } => {}
            _ => self.note(true, place.span, "assignment to a part of a temporary"),
        }
    }

    fn callee(&mut self, callee: &Callee) -> Option<std::sync::Arc<Signature>> {
        let value = match callee {
            Callee::Function(id) => return Some(self.module.functions[id.0].signature.clone()),
            Callee::Member(value, _) | Callee::Value(value) => value,
        };
        self.expr(value);
        match (callee, &value.ty) {
            (Callee::Member(_, index), Type::Module(id)) => {
                let member = &self.module.interfaces[id.0].functions[*index];
                member.used.then(|| member.signature.clone())
            }
            (Callee::Value(_), Type::Func(signature)) => Some(signature.clone()),
            _ => None,
        }
    }

    /// Gives the type of the result.
    pub fn call(&mut self, call: &Call, span: Span) -> Type {
        let Some(signature) = self.callee(&call.callee) else { return Type::Invalid };
        self.require(call.type_args.len() == signature.type_params.len(), span, "each type parameter has an argument");
        call.type_args.iter().for_each(|ty| self.sound_type(ty, span));
        let instance = |ty| substitute(ty, &signature.type_params, &call.type_args);
        let params: Vec<_> = signature.params.iter().map(instance).collect();
        let (args, rest) = call.args.split_at(if signature.variadic { params.len() } else { call.args.len() });
        self.all_go_into(args, &params, span);
        rest.iter().for_each(|arg| self.loose(arg));
        instance(&signature.result)
    }
}
