//! Calls, function references and `load`.

use super::order::Sequence;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::LoadPlan;
use crate::lower::casing::snake;
use crate::lower::names::Form;
use crate::lower::rust::{self, Effect, Home, Path, Pattern, Relation, Symbol};
use crate::lower::truths::Slot;
use crate::lower::types::{mentions, nested};
use crate::program::Origin;

/// A member of one of these names would be hidden by the cell that holds the handle.
const CELL_METHODS: [&str; 8] = ["get", "get_mut", "into_inner", "replace", "set", "take", "update", "with"];

impl<'p> Body<'_, 'p> {
    pub(super) fn call(&mut self, call: &'p Call) -> rust::Expr {
        let (through, args) = self.call_operands(call);
        self.apply_callee(&call.callee, through, &call.type_args, args)
    }

    /// What the call goes through (the instance, the handle or the function value), and its arguments.
    pub(super) fn call_operands(&mut self, call: &'p Call) -> (Operand, Vec<Operand>) {
        let mut sequence = Sequence::default();
        let callee = crate::link::walk::callee_expr(&call.callee);
        callee.into_iter().for_each(|callee| self.push(&mut sequence, callee));
        for (index, arg) in call.args.iter().enumerate() {
            let is_bool = matches!(call.callee, Callee::Function(id)
                if index < self.view.module.functions[id.0].signature.params.len()
                    && self.slot_is_bool(Some(Slot::Local(id, LocalId(index)))));
            self.push_with(&mut sequence, arg, |body| body.operand_for(arg, is_bool));
        }
        let mut args = sequence.finish();
        (if callee.is_some() { args.remove(0) } else { Operand::temp(rust::Expr::This, &Type::Void) }, args)
    }

    pub(super) fn apply_callee(
        &mut self,
        callee: &Callee,
        through: Operand,
        type_args: &[Type],
        args: Vec<Operand>,
    ) -> rust::Expr {
        match (callee, through.ty.clone()) {
            (Callee::Function(id), _) => self.call_function(self.view.unit, *id, through.expr, type_args, args),
            (Callee::Member(_, index), Type::Module(interface)) => {
                self.call_member(through, interface, *index, type_args, args)
            }
            _ => {
                let args = nested(args.into_iter().map(|arg| self.owned(arg)).collect(), &rust::Expr::Tuple);
                through.receiver().method("call", vec![args], Effect::Acts)
            }
        }
    }

    /// Calls a function of any unit; `this` is that unit's instance.
    pub fn call_function(
        &mut self,
        unit: usize,
        id: FunctionId,
        this: rust::Expr,
        type_args: &[Type],
        args: Vec<Operand>,
    ) -> rust::Expr {
        let context = self.view.context;
        let module = context.linked.module(unit);
        let (named, convention) =
            (&context.names.units[unit].functions[id.0], &context.conventions.units[unit].functions[id.0]);
        let receiver = args.first().cloned();
        let mut args: Vec<rust::Expr> =
            args.into_iter().zip(&convention.params).map(|(arg, &passing)| self.passed(arg, passing)).collect();
        let generics = self.needed_generics(&module.functions[id.0].signature, type_args, &args);
        let method = |receiver: rust::Expr, generics| rust::Callee::Method {
            receiver: receiver.explicit(),
            name: named.name.clone(),
            generics,
            via: None,
        };
        let callee = match (named.form, receiver) {
            (Form::OfModule, _) => method(this, generics),
            (Form::OfAdt { takes_self: true, .. }, Some(receiver)) => {
                args.remove(0);
                method(receiver.receiver(), generics)
            }
            (Form::OfAdt { class, .. }, _) => {
                self.view.want(crate::lower::types::Wanted::Adt(class));
                rust::Callee::Path(Path {
                    member_generics: generics,
                    ..context.names.adts[&class].symbol.clone().member(&named.name)
                })
            }
            (Form::Free, _) => {
                let symbol = Symbol::qualified(Home::Module(context.names.module_of(module.file)), &named.name);
                rust::Callee::Path(Path { generics, ..symbol.into() })
            }
        };
        let function = (unit == self.view.unit).then_some(id.0);
        let gives_nothing = module.functions[id.0].signature.result == Type::Void && !convention.fallible;
        let call = rust::Call { function, gives_nothing, ..rust::Call::new(callee, args, Effect::Acts) }.into();
        if convention.fallible { rust::Expr::Try(Box::new(call)) } else { call }
    }

    fn call_member(
        &mut self,
        handle: Operand,
        interface: InterfaceId,
        index: usize,
        type_args: &[Type],
        mut args: Vec<Operand>,
    ) -> rust::Expr {
        let (linked, class) = (self.view.context.linked, self.view.handle_class(interface));
        let member = &self.view.module.interfaces[interface.0].functions[index];
        let position = linked.dispatch.member(linked.program, class, self.view.unit, member);
        let extra = args.split_off(member.signature.params.len());
        let format = args.pop_if(|last| member.signature.variadic && last.ty == Type::String);
        let passings = &self.view.context.conventions.members[&class][position];
        let mut args: Vec<rust::Expr> =
            args.into_iter().zip(passings).map(|(arg, &passing)| self.passed(arg, passing)).collect();
        args.extend(format.map(Operand::text));
        if member.signature.variadic {
            args.push(rust::Expr::Array(extra.into_iter().map(|arg| self.printable(arg)).collect()).borrow());
        }
        let names = self.view.handle_names(interface);
        let name = names.members[position].clone();
        let receiver = if CELL_METHODS.contains(&name.as_str()) { handle.receiver() } else { handle.in_place() };
        let generics = self.needed_generics(&member.signature, type_args, &args);
        let callee =
            rust::Callee::Method { receiver: receiver.explicit(), name, generics, via: Some(names.calls.clone()) };
        rust::Call {
            gives_nothing: member.signature.result == Type::Void,
            ..rust::Call::new(callee, args, Effect::Acts)
        }
        .into()
    }

    /// An argument of `print` and its kin.
    fn printable(&self, arg: Operand) -> rust::Expr {
        match arg.ty {
            Type::String if arg.mode == Mode::Text => arg.expr.borrow(),
            Type::String | Type::Int | Type::Real => arg.borrowed(),
            Type::Byte | Type::Big => Operand { expr: arg.expr.explicit(), ..arg }.borrowed(),
            _ => match rust::Stmt::discarding(self.owned(arg)) {
                Some(effects) => rust::Expr::Block(None, rust::Block::of(vec![effects])).borrow(),
                None => rust::Expr::UNIT.borrow(),
            },
        }
    }

    /// The type arguments, unless rustc can tell them all from the arguments.
    fn needed_generics(&self, signature: &Signature, type_args: &[Type], args: &[rust::Expr]) -> Vec<rust::Type> {
        let is_inferred = |&param: &TypeParamId| {
            signature.params.iter().zip(args).any(|(ty, arg)| mentions(ty, param, None) && arg.has_evident_type())
        };
        if signature.type_params.iter().all(is_inferred) {
            Vec::new()
        } else {
            type_args.iter().map(|ty| self.view.ty(ty)).collect()
        }
    }

    pub(super) fn function_ref(&mut self, callee: &'p Callee, type_args: &[Type], ty: &Type) -> rust::Expr {
        let (Type::Func(signature), module) = (ty, self.view.module) else { return self.zero(ty) };
        let form = |id: &FunctionId| self.view.context.names.units[self.view.unit].functions[id.0].form;
        let takes_self =
            matches!(callee, Callee::Function(id) if matches!(form(id), Form::OfAdt { takes_self: true, .. }));
        let (owner, param_names): (Option<Operand>, Vec<&str>) = match callee {
            Callee::Function(id) => {
                let owner = (form(id) == Form::OfModule).then(|| Operand::temp(counted_self(), &Type::Void));
                (owner, module.functions[id.0].locals.iter().map(|local| local.name.text.as_str()).collect())
            }
            Callee::Member(handle @ Expr { ty: Type::Module(interface), .. }, index) => (
                Some(self.operand(handle)),
                module.interfaces[interface.0].functions[*index].param_names.iter().map(String::as_str).collect(),
            ),
            _ => return self.zero(ty),
        };
        let first = self.function.variables.len();
        let this = self.function.binding(if matches!(callee, Callee::Function(_)) { "this" } else { "module" });
        let name_of = |index: usize| {
            param_names.get(index).filter(|name| **name != "nil").map_or("arg".to_owned(), |name| snake(name))
        };
        let params: Vec<rust::Local> =
            (0..signature.params.len()).map(|index| self.function.binding(&name_of(index))).collect();
        let args = params
            .iter()
            .zip(&signature.params)
            .map(|(param, ty)| Operand::new(param.read(), Mode::Place, ty))
            .collect();
        let through = Operand::new(this.read(), Mode::Borrowed, owner.as_ref().map_or(&Type::Void, |owner| &owner.ty));
        let body = self.apply_callee(callee, through, type_args, args);
        let tuple = nested(params.into_iter().map(Pattern::Bind).collect(), &Pattern::Tuple);
        let params = owner.iter().map(|_| Pattern::Bind(this)).chain([tuple]).collect();
        let closure =
            rust::Closure { params, is_move: false, own: first..self.function.variables.len(), result: None, body };
        let closure = rust::Expr::Closure(Box::new(closure));
        let reference = match owner {
            Some(owner) => self.associated(ty, "bound", vec![self.owned(owner), closure]),
            None => self.associated(ty, "new", vec![closure]),
        };
        // rustc must know the type of a parameter before a method is called on it.
        if takes_self { reference.explicit() } else { reference }
    }

    pub(super) fn load(&mut self, expr: &'p Expr, path: &'p Expr) -> rust::Expr {
        let plan = self.view.context.linked.dispatch.loads.get(&(self.view.unit, expr.span));
        let (Type::Module(interface), Some(plan)) = (&expr.ty, plan) else { return self.zero(&expr.ty) };
        let names = self.view.handle_names(*interface);
        let handle_type = vec![self.view.ty(&expr.ty)];
        let own = || {
            rust::Expr::call(
                names.handle.clone().member(&names.variants[&self.view.unit]),
                vec![counted_self()],
                Effect::None,
            )
        };
        match plan {
            LoadPlan::Fresh(unit) => self.fresh_instance(names.handle.clone().member(&names.variants[unit]), *unit),
            LoadPlan::Own => own(),
            LoadPlan::Missing => {
                rust::Expr::runtime("load_failed", vec![self.operand(path).text()], Effect::Acts).inferring(handle_type)
            }
            LoadPlan::NotNative => {
                rust::Expr::runtime("load_not_native", vec![self.operand(path).text()], Effect::Acts)
                    .inferring(handle_type)
            }
            LoadPlan::Mismatch(member) => {
                rust::Expr::runtime("load_mismatch", vec![rust::Expr::text(member)], Effect::Acts)
                    .inferring(handle_type)
            }
            LoadPlan::Search { search, own: may_be_own } => {
                let own = may_be_own.then(own);
                let find = |path: Operand| {
                    rust::Expr::call(
                        names.handle.clone().member(&names.searches[*search]),
                        vec![path.borrowed()],
                        Effect::Acts,
                    )
                };
                let path = self.operand(path);
                let Some(own) = own else { return find(path) };
                let path = self.reusable(path, "path");
                let is_own =
                    super::condition::compared(path.clone()).compare(Relation::Equal, rust::Expr::text("$self"));
                is_own.when(rust::Block::giving(Vec::new(), own), Some(rust::Block::giving(Vec::new(), find(path))))
            }
        }
    }

    /// The variant of a handle, holding new globals for `unit`.
    pub fn fresh_instance(&self, variant: Path, unit: usize) -> rust::Expr {
        if matches!(self.view.context.linked.program.units[unit].origin, Origin::Native(_)) {
            return rust::Expr::path(variant);
        }
        let instance = self.view.context.names.units[unit].instance.clone();
        rust::Expr::call(
            variant,
            vec![rust::Expr::call(instance.member("new"), Vec::new(), Effect::None)],
            Effect::None,
        )
    }
}

pub fn counted_self() -> rust::Expr {
    rust::Expr::call(Symbol::rc().member("clone"), vec![rust::Expr::This], Effect::None)
}
