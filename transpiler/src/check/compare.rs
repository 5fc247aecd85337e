//! When two types are the same, and when a value of one can go where the other is wanted.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::limits;
use super::typed::*;
use super::types::{is_reference, with_variant};

/// Two separate declarations, the earlier first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pair {
    Adts(AdtId, AdtId),
    Interfaces(InterfaceId, InterfaceId),
}

/// Whether `ref Adt.Tag` can pass for `ref Adt`. It cannot inside what others can store into.
#[derive(Clone, Copy, PartialEq)]
enum Variance {
    Widening,
    Exact,
}

/// Declarations that meet are assumed equal and compared later, so recursive types come to an end.
struct Comparison<'c, 'a> {
    checker: &'c Checker<'a>,
    assumed: Vec<Pair>,
    seen: FxHashSet<Pair>,
    same_params: FxHashSet<(TypeParamId, TypeParamId)>,
    /// How often an adt may still be opened to match a tuple; recursive types can alternate for ever.
    openings: usize,
}

impl<'a> Checker<'a> {
    /// Whether the types are structurally equal. Records the declarations that this identifies.
    pub fn identify(&mut self, first: &Type, second: &Type) -> bool {
        first == second || self.record(self.compare(|comparison| comparison.equal(first, second)))
    }

    /// Whether a `found` can go where a `wanted` belongs. Records the declarations that this identifies.
    pub fn accept(&mut self, wanted: &Type, found: &Type) -> bool {
        wanted == found || self.record(self.compare(|comparison| comparison.fits(wanted, found, Variance::Widening)))
    }

    /// Like [`Self::accept`], but records nothing.
    pub fn would_accept(&self, wanted: &Type, found: &Type) -> bool {
        wanted == found || self.compare(|comparison| comparison.fits(wanted, found, Variance::Widening)).is_some()
    }

    /// `first`, widened where `second` has another tag or says what a `nil` is. It need not accept `second`.
    pub fn join(&self, first: &Type, second: &Type) -> Type {
        match (first, second) {
            (Type::Nil, _) if is_reference(second) => second.clone(),
            (Type::Ref(first), Type::Ref(second)) => Type::Ref(Arc::new(self.join(first, second))),
            (Type::List(first), Type::List(second)) => Type::List(Arc::new(self.join(first, second))),
            (Type::Tuple(first), Type::Tuple(second)) if first.len() == second.len() => {
                Type::Tuple(first.iter().zip(second.iter()).map(|(first, second)| self.join(first, second)).collect())
            }
            (Type::Tuple(_), Type::Adt(_)) if super::types::has_nil(first) => second.clone(),
            (Type::Adt(adt), Type::Adt(other)) if adt.variant.is_some() && !self.same_variant(adt, other) => {
                with_variant(adt, None)
            }
            _ => first.clone(),
        }
    }

    /// Supposing that the adts are equal.
    pub fn same_variant(&self, first: &AdtType, second: &AdtType) -> bool {
        let variants = &self.module.adts[first.id.0].variants;
        match (first.variant, second.variant) {
            (None, None) => true,
            (Some(first), Some(second)) => variants
                .get(first)
                .zip(variants.get(second))
                .is_some_and(|(a, b)| a.leader == b.leader || (a.fields.is_empty() && b.fields.is_empty())),
            _ => false,
        }
    }

    fn compare(&self, question: impl FnOnce(&mut Comparison) -> bool) -> Option<Vec<Pair>> {
        let mut comparison = Comparison {
            checker: self,
            assumed: Vec::new(),
            seen: FxHashSet::default(),
            same_params: FxHashSet::default(),
            openings: limits::TYPE_PARTS,
        };
        (question(&mut comparison) && comparison.assumptions_hold()).then_some(comparison.assumed)
    }

    fn record(&mut self, proven: Option<Vec<Pair>>) -> bool {
        let Some(pairs) = proven else { return false };
        for pair in pairs {
            self.proven_equal.insert(pair);
            match pair {
                Pair::Adts(first, second) => self.module.equal_adts.push((first, second)),
                Pair::Interfaces(first, second) => self.module.equal_interfaces.push((first, second)),
            }
        }
        true
    }
}

impl Comparison<'_, '_> {
    fn fits(&mut self, wanted: &Type, found: &Type, variance: Variance) -> bool {
        match (wanted, found) {
            (_, Type::Nil) => is_reference(wanted),
            (Type::Ref(wanted), Type::Ref(found)) | (Type::List(wanted), Type::List(found)) => {
                self.fits(wanted, found, variance)
            }
            (Type::Array(wanted), Type::Array(found)) | (Type::Chan(wanted), Type::Chan(found)) => {
                self.fits(wanted, found, Variance::Exact)
            }
            (Type::Tuple(wanted), Type::Tuple(found)) => self.all_fit(wanted, found, variance),
            (Type::Tuple(wanted), Type::Adt(adt)) if adt.variant.is_some() || !self.checker.has_pick(found) => {
                self.open(adt).is_some_and(|found| self.all_fit(wanted, &found, variance))
            }
            (Type::Adt(adt), Type::Tuple(found)) if !self.checker.has_pick(wanted) => {
                self.open(adt).is_some_and(|wanted| self.all_fit(&wanted, found, variance))
            }
            (Type::Adt(wanted), Type::Adt(found)) if wanted.variant.is_none() && variance == Variance::Widening => {
                self.same_adt(wanted, found)
            }
            _ => self.equal(wanted, found),
        }
    }

    fn open(&mut self, adt: &AdtType) -> Option<Vec<Type>> {
        self.openings = self.openings.checked_sub(1)?;
        Some(self.checker.field_types(adt))
    }

    fn all_fit(&mut self, wanted: &[Type], found: &[Type], variance: Variance) -> bool {
        wanted.len() == found.len()
            && wanted.iter().zip(found).all(|(wanted, found)| self.fits(wanted, found, variance))
    }

    fn equal(&mut self, first: &Type, second: &Type) -> bool {
        match (first, second) {
            (Type::Invalid, _) | (_, Type::Invalid) => true,
            (Type::Array(first), Type::Array(second))
            | (Type::List(first), Type::List(second))
            | (Type::Chan(first), Type::Chan(second))
            | (Type::Ref(first), Type::Ref(second)) => self.equal(first, second),
            (Type::Tuple(first), Type::Tuple(second)) => self.all_equal(first, second),
            (Type::Adt(first), Type::Adt(second)) => {
                self.checker.same_variant(first, second) && self.same_adt(first, second)
            }
            (&Type::Module(first), &Type::Module(second)) => {
                first == second || self.assume(Pair::Interfaces(first.min(second), first.max(second)))
            }
            (Type::Func(first), Type::Func(second)) => self.same_signature(first, second),
            (&Type::Param(first), &Type::Param(second)) => {
                first == second || self.same_params.contains(&(first.min(second), first.max(second)))
            }
            _ => first == second,
        }
    }

    fn all_equal(&mut self, first: &[Type], second: &[Type]) -> bool {
        first.len() == second.len() && first.iter().zip(second).all(|(first, second)| self.equal(first, second))
    }

    fn same_adt(&mut self, first: &AdtType, second: &AdtType) -> bool {
        self.all_equal(&first.args, &second.args)
            && (first.id == second.id || self.assume(Pair::Adts(first.id.min(second.id), first.id.max(second.id))))
    }

    fn same_signature(&mut self, first: &Signature, second: &Signature) -> bool {
        (first.variadic, first.required) == (second.variadic, second.required)
            && self.pair_params(&first.type_params, &second.type_params)
            && self.all_equal(&first.params, &second.params)
            && self.equal(&first.result, &second.result)
    }

    fn pair_params(&mut self, first: &[TypeParamId], second: &[TypeParamId]) -> bool {
        self.same_params.extend(first.iter().zip(second).map(|(&a, &b)| (a.min(b), a.max(b))));
        first.len() == second.len()
    }

    fn assume(&mut self, pair: Pair) -> bool {
        if !self.checker.proven_equal.contains(&pair) && self.seen.insert(pair) {
            self.assumed.push(pair);
        }
        true
    }

    fn assumptions_hold(&mut self) -> bool {
        let module = &self.checker.module;
        let mut next = 0;
        while let Some(&pair) = self.assumed.get(next) {
            next += 1;
            let holds = match pair {
                Pair::Adts(first, second) => self.same_declaration(&module.adts[first.0], &module.adts[second.0]),
                Pair::Interfaces(first, second) => {
                    self.same_interface(&module.interfaces[first.0], &module.interfaces[second.0])
                }
            };
            if !holds {
                return false;
            }
        }
        true
    }

    /// Functions and constants do not count.
    fn same_declaration(&mut self, first: &Adt, second: &Adt) -> bool {
        self.pair_params(&first.params, &second.params)
            && self.same_fields(first.fields.iter(), second.fields.iter())
            && first.variants.len() == second.variants.len()
            && first.variants.iter().zip(&second.variants).all(|(first, second)| {
                first.name.text == second.name.text && self.same_fields(first.fields.iter(), second.fields.iter())
            })
    }

    fn same_fields<'f, I: ExactSizeIterator<Item = &'f Field>>(&mut self, first: I, second: I) -> bool {
        first.len() == second.len()
            && first.zip(second).all(|(a, b)| a.name.text == b.name.text && self.equal(&a.ty, &b.ty))
    }

    /// The order of members does not count, nor do constants and types.
    fn same_interface(&mut self, first: &Interface, second: &Interface) -> bool {
        let adts = &self.checker.module.adts;
        let [first_functions, second_functions] = [first, second].map(|interface| {
            let key = |member: &Member| member.adt.map(|adt| adts[adt.0].name.text.as_str());
            let mut functions: Vec<_> = interface.functions.iter().map(|f| ((&f.name.text, key(f)), f)).collect();
            functions.sort_by_key(|&(key, _)| key);
            functions
        });
        let [first_data, second_data] = [first, second].map(|interface| {
            let mut data: Vec<_> = interface.data.iter().collect();
            data.sort_by_key(|field| &field.name.text);
            data.into_iter()
        });
        self.same_fields(first_data, second_data)
            && first_functions.len() == second_functions.len()
            && first_functions.iter().zip(&second_functions).all(|((first_key, a), (second_key, b))| {
                first_key == second_key
                    && a.signature.has_self == b.signature.has_self
                    && self.same_signature(&a.signature, &b.signature)
            })
    }
}
