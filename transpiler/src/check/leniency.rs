//! Faults that Inferno's compiler overlooks, and that working programs therefore contain.

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::scope::Symbol;
use super::typed::*;
use super::types::{any_part, has_invalid, is_reference};

/// Inferno lets a polymorphic function pass a value of its type parameter where another polymorphic
/// function declares some reference type. That is harmless if the callee only hands it on, so such a
/// parameter gets the callee's type parameter that nothing else would decide, and the check starts again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Retyping {
    function: FunctionId,
    param: usize,
    type_param: usize,
}

impl Checker<'_> {
    pub fn note_retypings(&mut self, function: FunctionId, type_args: &[Type], args: &[Expr]) {
        let signature = &self.module.functions[function.0].signature;
        let written = &signature.params[..signature.params.len() - signature.required];
        let mentions = |ty: &Type, id: TypeParamId| any_part(ty, &mut |part| *part == Type::Param(id));
        for (param, (declared, arg)) in written.iter().zip(args).enumerate() {
            if !matches!(arg.ty, Type::Param(_)) || !is_reference(declared) || matches!(declared, Type::Param(_)) {
                continue;
            }
            let mut candidates = signature.type_params.iter().zip(type_args);
            let undecided = candidates.position(|(&id, ty)| *ty == arg.ty && !written.iter().any(|w| mentions(w, id)));
            let retyping = undecided.map(|type_param| Retyping { function, param, type_param });
            self.retypings.extend(retyping.filter(|retyping| !self.retypings.contains(retyping)));
        }
    }

    pub fn retype(&self, function: FunctionId, signature: &mut Signature) {
        for retyping in self.retypings.iter().filter(|retyping| retyping.function == function) {
            signature.params[retyping.param] = Type::Param(signature.type_params[retyping.type_param]);
        }
    }

    /// Of an alias that nothing uses, Inferno checks only that its names are declared.
    pub fn drop_faulty_unused_aliases(&mut self) {
        let aliases = || self.module.aliases.iter().zip(&self.aliases);
        let kept: FxHashSet<_> = aliases()
            .filter(|(alias, info)| info.used || matches!(alias.owner, Owner::Function(_)) || !has_invalid(&alias.ty))
            .map(|(alias, _)| alias.span)
            .collect();
        let dropped: Vec<_> =
            aliases().filter(|(alias, _)| !kept.contains(&alias.span)).map(|(_, a)| a.written.span).collect();
        // With many, the search below would be slow, and the file is no working program.
        if dropped.is_empty() || dropped.len() > 100 {
            return;
        }
        let undeclared: FxHashSet<_> =
            self.top_level.values().filter(|entry| entry.symbol == Symbol::Invalid).map(|entry| entry.span).collect();
        self.diagnostics.retain(|diagnostic| {
            let span = diagnostic.span;
            undeclared.contains(&span)
                || !dropped
                    .iter()
                    .any(|alias| alias.file == span.file && alias.start <= span.start && span.end <= alias.end)
        });
        self.module.aliases.retain(|alias| kept.contains(&alias.span));
    }
}
