//! Recursion that makes a type argument larger each time round, and so has no end as Rust generics.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::typed::*;
use super::types::any_part;
use crate::diagnostic::Diagnostic;
use crate::link::graph::Graph;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Generic {
    Adt(AdtId),
    Function(FunctionId),
}

/// One function or adt giving type arguments to another.
pub struct Instantiation {
    user: Generic,
    used: Generic,
    args: Vec<Type>,
    span: Span,
}

impl Checker<'_> {
    pub fn note_instantiation(&mut self, callee: &Callee, args: &[Type], span: Span) {
        if let (Owner::Function(user), &Callee::Function(used), [_, ..]) = (self.scope.owner, callee, args) {
            let (user, used) = (Generic::Function(user), Generic::Function(used));
            self.instantiations.push(Instantiation { user, used, args: args.to_vec(), span });
        }
    }

    pub fn check_growth(&mut self) {
        // After an error, a type argument may be a guess.
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        let mut uses = std::mem::take(&mut self.instantiations);
        uses.extend(self.instantiations_in_adts());
        let mut numbers = FxHashMap::default();
        let mut number = |generic: Generic, position: usize| {
            let next = numbers.len();
            *numbers.entry((generic, position)).or_insert(next)
        };
        // From each type parameter to those that it is part of an argument for, and where it is not the whole.
        let mut flows = Vec::new();
        for Instantiation { user, used, args, span } in &uses {
            for (from, &param) in self.params_of(*user).iter().enumerate() {
                let param = Type::Param(param);
                for (to, arg) in args.iter().enumerate().filter(|(_, arg)| any_part(arg, &mut |part| *part == param)) {
                    flows.push((number(*user, from), number(*used, to), (*arg != param).then_some((arg, *span))));
                }
            }
        }
        let mut graph = Graph::new(numbers.len());
        flows.iter().for_each(|&(from, to, _)| graph.add(from, to));
        let cycle = graph.components();
        for (arg, span) in flows.iter().filter(|(from, to, _)| cycle[*from] == cycle[*to]).filter_map(|flow| flow.2) {
            let message = format!("the type argument {} grows each time round this recursion", self.show(arg));
            self.error_with_help(
                span,
                message,
                "Rust makes a copy for each type argument, so their number must be finite",
            );
        }
    }

    fn params_of(&self, generic: Generic) -> &[TypeParamId] {
        match generic {
            Generic::Adt(id) => &self.module.adts[id.0].params,
            Generic::Function(id) => &self.module.functions[id.0].signature.type_params,
        }
    }

    fn instantiations_in_adts(&self) -> Vec<Instantiation> {
        let mut uses = Vec::new();
        for (index, adt) in self.module.adts.iter().enumerate().filter(|(_, adt)| !adt.params.is_empty()) {
            for field in adt.fields.iter().chain(adt.variants.iter().flat_map(|variant| &variant.fields)) {
                any_part(&field.ty, &mut |part| {
                    if let Type::Adt(held) = part {
                        let (user, used) = (Generic::Adt(AdtId(index)), Generic::Adt(held.id));
                        uses.push(Instantiation { user, used, args: held.args.clone(), span: field.name.span });
                    }
                    false
                });
            }
        }
        uses
    }
}
