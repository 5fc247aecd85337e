//! Structural equality between the types of two modules.

use std::collections::{HashMap, HashSet};

use super::classes::{AdtClass, Classes, HandleClass};
use crate::check::typed::*;
use crate::program::Program;
use crate::source::Span;

/// Makes one class of what several modules got from the same lines of an included file. They can
/// still differ, since such a file may use names that its includer declares.
pub fn join_shared_declarations(program: &Program, classes: &mut Classes) {
    let mut adts: HashMap<Span, Vec<(usize, AdtId)>> = HashMap::new();
    let mut interfaces: HashMap<Span, Vec<(usize, InterfaceId)>> = HashMap::new();
    for (unit, module) in program.units.iter().map(|unit| &unit.module).enumerate() {
        for (index, adt) in module.adts.iter().enumerate() {
            let (id, seen) = (AdtId(index), adts.entry(adt.name.span).or_default());
            if !seen.iter().any(|&(other, theirs)| unify(program, classes, (unit, other), |it| it.adts(id, theirs))) {
                seen.push((unit, id));
            }
        }
        for (index, interface) in module.interfaces.iter().enumerate() {
            let (id, seen) = (InterfaceId(index), interfaces.entry(interface.name.span).or_default());
            let mut same = |other, theirs| unify(program, classes, (unit, other), |it| it.interfaces(id, theirs));
            if !seen.iter().any(|&(other, theirs)| same(other, theirs)) {
                seen.push((unit, id));
            }
        }
    }
}

/// Runs a comparison between two units and, if it holds, joins the classes that it found equal.
pub fn unify(
    program: &Program,
    classes: &mut Classes,
    units: (usize, usize),
    test: impl FnOnce(&mut Comparison<'_>) -> bool,
) -> bool {
    let mut comparison = Comparison {
        classes,
        units,
        modules: (&program.units[units.0].module, &program.units[units.1].module),
        adts: HashSet::new(),
        handles: HashSet::new(),
        params: Vec::new(),
    };
    let equal = test(&mut comparison);
    let Comparison { adts, handles, .. } = comparison;
    if equal {
        adts.into_iter().for_each(|(a, b)| classes.join_adts(a, b));
        handles.into_iter().for_each(|(a, b)| classes.join_handles(a, b));
    }
    equal
}

pub struct Comparison<'a> {
    classes: &'a Classes,
    units: (usize, usize),
    modules: (&'a Module, &'a Module),
    /// The pairs that are equal if the whole comparison holds.
    adts: HashSet<(AdtClass, AdtClass)>,
    handles: HashSet<(HandleClass, HandleClass)>,
    params: Vec<(TypeParamId, TypeParamId)>,
}

impl Comparison<'_> {
    pub fn signatures(&mut self, a: &Signature, b: &Signature) -> bool {
        self.pair_params(&a.type_params, &b.type_params)
            && (a.variadic, a.required) == (b.variadic, b.required)
            && self.lists(&a.params, &b.params)
            && self.types(&a.result, &b.result)
    }

    pub fn types(&mut self, a: &Type, b: &Type) -> bool {
        match (a, b) {
            (Type::Array(a), Type::Array(b))
            | (Type::List(a), Type::List(b))
            | (Type::Chan(a), Type::Chan(b))
            | (Type::Ref(a), Type::Ref(b)) => self.types(a, b),
            (Type::Tuple(a), Type::Tuple(b)) => self.lists(a, b),
            (Type::Adt(a), Type::Adt(b)) => {
                a.variant == b.variant && self.lists(&a.args, &b.args) && self.adts(a.id, b.id)
            }
            (Type::Module(a), Type::Module(b)) => self.interfaces(*a, *b),
            (Type::Func(a), Type::Func(b)) => self.signatures(a, b),
            (Type::Param(a), Type::Param(b)) => self.params.contains(&(*a, *b)),
            _ => a == b,
        }
    }

    fn lists(&mut self, a: &[Type], b: &[Type]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.types(a, b))
    }

    fn pair_params(&mut self, a: &[TypeParamId], b: &[TypeParamId]) -> bool {
        self.params.extend(a.iter().copied().zip(b.iter().copied()));
        a.len() == b.len()
    }

    fn fields(&mut self, a: &[Field], b: &[Field]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.name.text == b.name.text && self.types(&a.ty, &b.ty))
    }

    fn adts(&mut self, a: AdtId, b: AdtId) -> bool {
        let pair = (self.classes.adt(self.units.0, a), self.classes.adt(self.units.1, b));
        if pair.0 == pair.1 || !self.adts.insert(pair) {
            return true;
        }
        let (a, b) = (&self.modules.0.adts[a.0], &self.modules.1.adts[b.0]);
        self.pair_params(&a.params, &b.params)
            && self.fields(&a.fields, &b.fields)
            && a.variants.len() == b.variants.len()
            && a.variants
                .iter()
                .zip(&b.variants)
                .all(|(a, b)| a.name.text == b.name.text && self.fields(&a.fields, &b.fields))
    }

    fn interfaces(&mut self, a: InterfaceId, b: InterfaceId) -> bool {
        let pair = (self.classes.handle(self.units.0, a), self.classes.handle(self.units.1, b));
        if pair.0 == pair.1 || !self.handles.insert(pair) {
            return true;
        }
        let (left, right) = self.modules;
        let (a, b) = (&left.interfaces[a.0], &right.interfaces[b.0]);
        let has_twin = |member: &Member| {
            let key = member_key(left, member.adt, &member.name);
            let mut same_name = b.functions.iter().filter(|other| other.name.text == member.name.text);
            let twin = same_name.find(|other| member_key(right, other.adt, &other.name) == key);
            twin.is_some_and(|twin| self.signatures(&member.signature, &twin.signature))
        };
        a.functions.len() == b.functions.len() && a.functions.iter().all(has_twin) && self.fields(&a.data, &b.data)
    }
}

/// What `load` knows a function by: `f` or `Adt.f`.
pub fn member_key(module: &Module, adt: Option<AdtId>, name: &Name) -> String {
    match adt {
        Some(adt) => format!("{}.{}", module.adts[adt.0].name.text, name.text),
        None => name.text.clone(),
    }
}
