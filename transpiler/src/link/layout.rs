//! How each adt is held: which fields are cells, and what follows from its fields.

use std::collections::{HashMap, HashSet};

use super::classes::{AdtClass, Classes};
use super::dispatch::Dispatch;
use super::graph::Graph;
use super::survey::Survey;
use crate::bundled::{Native, NativeType, Shape};
use crate::check::typed::*;
use crate::diagnostic::Diagnostic;
use crate::program::{Origin, Program};
use crate::source::Span;

#[derive(Default)]
pub struct Layout {
    natives: HashMap<AdtClass, (&'static Native, &'static NativeType)>,
    cells: HashSet<(AdtClass, Option<FieldRef>)>,
    tuples: HashMap<AdtClass, Span>,
    /// Those that hold themselves, at some remove.
    recursive: HashSet<AdtClass>,
    not_copy: HashSet<AdtClass>,
    cyclic: HashSet<AdtClass>,
    traced: HashSet<AdtClass>,
    /// The module types whose handles can hold a Limbo module's globals.
    stateful: HashSet<(usize, InterfaceId)>,
}

/// What a type holds, down to the nearest adts.
pub(super) enum Part {
    Adt {
        id: AdtId,
        mutable: bool,
    },
    Handle(InterfaceId),
    /// A function reference or a type parameter, which could hold anything.
    Opaque,
}

impl Layout {
    pub fn new(program: &Program, surveys: &[Vec<Survey>], classes: &Classes, dispatch: &Dispatch) -> Self {
        let mut layout = Self { tuples: super::shapes::tuple_adts(program, surveys, classes), ..Self::default() };
        let mut all = Vec::new();
        for (unit, module) in program.units.iter().map(|unit| &unit.module).enumerate() {
            for (index, adt) in module.adts.iter().enumerate() {
                let class = classes.adt(unit, AdtId(index));
                if class == (AdtClass { unit, id: AdtId(index) }) {
                    all.push((class, adt));
                }
                if let Some((native, ty)) = native_type(program, unit, adt) {
                    layout.natives.entry(class).or_insert((native, ty));
                }
            }
            for id in (0..module.interfaces.len()).map(InterfaceId) {
                let mut units = dispatch.handles[&classes.handle(unit, id)].implementations.keys();
                if units.any(|&unit| !matches!(program.units[unit].origin, Origin::Native(_))) {
                    layout.stateful.insert((unit, id));
                }
            }
            let assigned = surveys[unit].iter().flat_map(|survey| &survey.assigned_fields);
            layout.cells.extend(assigned.map(|&(adt, field)| (classes.adt(unit, adt), field)));
        }
        layout.find_copies(classes, &all);
        layout.follow_references(classes, &all);
        layout
    }

    pub fn native(&self, class: AdtClass) -> Option<(&'static Native, &'static NativeType)> {
        self.natives.get(&class).copied()
    }

    pub fn is_tuple(&self, class: AdtClass) -> bool {
        self.tuples.contains_key(&class)
    }

    /// One for each adt that would have to be a tuple, and cannot.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let is_impossible = |class| self.recursive.contains(class) || self.natives.contains_key(class);
        let mut places: Vec<Span> =
            self.tuples.iter().filter(|(class, _)| is_impossible(*class)).map(|(_, &span)| span).collect();
        places.sort_by_key(|span| span.start);
        let message = "a recursive or built-in adt cannot stand for a tuple inside an array, a channel or a reference";
        places
            .into_iter()
            .map(|span| Diagnostic::error(span, message).with_help("give both sides the same type"))
            .collect()
    }

    pub fn is_cell(&self, class: AdtClass, field: FieldRef) -> bool {
        match self.native(class) {
            _ if self.is_tuple(class) => false,
            Some((_, native)) => native.shape == Shape::Object,
            None => self.cells.contains(&(class, Some(field))) || self.cells.contains(&(class, None)),
        }
    }

    pub fn is_cyclic(&self, class: AdtClass) -> bool {
        self.cyclic.contains(&class)
    }

    pub fn is_copy(&self, classes: &Classes, unit: usize, ty: &Type) -> bool {
        match ty {
            Type::Void | Type::Nil | Type::Byte | Type::Int | Type::Big | Type::Real | Type::Fixed(_) => true,
            Type::Tuple(members) => members.iter().all(|member| self.is_copy(classes, unit, member)),
            Type::Adt(adt) => !self.not_copy.contains(&classes.adt(unit, adt.id)),
            _ => false,
        }
    }

    /// Whether the collector must look inside a value.
    pub fn is_traced(&self, classes: &Classes, unit: usize, ty: &Type) -> bool {
        let mut found = false;
        parts(ty, false, &mut |part| {
            found |= match part {
                Part::Adt { id, .. } => self.traced.contains(&classes.adt(unit, id)),
                Part::Handle(id) => self.stateful.contains(&(unit, id)),
                Part::Opaque => true,
            }
        });
        found
    }

    fn find_copies(&mut self, classes: &Classes, all: &[(AdtClass, &Adt)]) {
        loop {
            let before = self.not_copy.len();
            for &(class, adt) in all {
                let is_copy = adt.variants.is_empty()
                    && adt.params.is_empty()
                    && fields(adt)
                        .all(|(at, field)| !self.is_cell(class, at) && self.is_copy(classes, class.unit, &field.ty))
                    && self.native(class).is_none_or(|(_, native)| native.shape == Shape::Plain);
                if !is_copy {
                    self.not_copy.insert(class);
                }
            }
            if self.not_copy.len() == before {
                return;
            }
        }
    }

    fn follow_references(&mut self, classes: &Classes, all: &[(AdtClass, &Adt)]) {
        let index: HashMap<AdtClass, usize> =
            all.iter().enumerate().map(|(index, &(class, _))| (class, index)).collect();
        let mut holders = Graph::new(all.len());
        let mut mutable_edges = Vec::new();
        let mut opaque = vec![false; all.len()];
        for (holder, &(class, adt)) in all.iter().enumerate() {
            for (at, field) in fields(adt) {
                parts(&field.ty, self.is_cell(class, at), &mut |part| match part {
                    Part::Adt { id, mutable } => {
                        let held = index[&classes.adt(class.unit, id)];
                        holders.add(held, holder);
                        mutable_edges.extend(mutable.then_some((held, holder)));
                    }
                    Part::Handle(id) => opaque[holder] |= self.stateful.contains(&(class.unit, id)),
                    Part::Opaque => opaque[holder] = true,
                });
            }
        }
        let component = holders.components();
        let closed = mutable_edges.iter().filter(|&&(a, b)| component[a] == component[b]);
        let closed: HashSet<usize> = closed.map(|&(a, _)| component[a]).collect();
        let cyclic: Vec<bool> = component.iter().map(|component| closed.contains(component)).collect();
        let traced = holders.reach(|node| opaque[node] || cyclic[node]);
        let select =
            |flags: Vec<bool>| all.iter().zip(flags).filter(|(_, flag)| *flag).map(|(&(class, _), _)| class).collect();
        (self.traced, self.cyclic, self.recursive) = (select(traced), select(cyclic), select(holders.on_cycle()));
    }
}

fn native_type(program: &Program, unit: usize, adt: &Adt) -> Option<(&'static Native, &'static NativeType)> {
    let (Origin::Native(_), Owner::Interface(owner)) = (program.units[unit].origin, adt.owner) else { return None };
    let interface = &program.units[unit].module.interfaces[owner.0].name.text;
    let native = crate::bundled::NATIVES.iter().find(|native| native.interface == interface)?;
    Some((native, native.types.iter().find(|ty| ty.limbo == adt.name.text)?))
}

/// Every data member of an adt, those of tags that share them once.
pub fn fields(adt: &Adt) -> impl Iterator<Item = (FieldRef, &Field)> {
    let leaders = adt.variants.iter().enumerate().filter(|(tag, variant)| variant.leader == *tag);
    let groups = [(None, &adt.fields)].into_iter().chain(leaders.map(|(tag, variant)| (Some(tag), &variant.fields)));
    groups.flat_map(|(variant, fields)| {
        fields.iter().enumerate().map(move |(index, field)| (FieldRef { variant, index }, field))
    })
}

pub(super) fn parts(ty: &Type, mutable: bool, visit: &mut dyn FnMut(Part)) {
    match ty {
        Type::Array(element) | Type::Chan(element) => parts(element, true, visit),
        Type::List(element) => parts(element, mutable, visit),
        Type::Ref(target) => parts(target, mutable || matches!(**target, Type::Tuple(_)), visit),
        Type::Tuple(members) => members.iter().for_each(|member| parts(member, mutable, visit)),
        Type::Adt(adt) => {
            visit(Part::Adt { id: adt.id, mutable });
            adt.args.iter().for_each(|arg| parts(arg, true, visit));
        }
        Type::Module(id) => visit(Part::Handle(*id)),
        Type::Func(_) | Type::Param(_) => visit(Part::Opaque),
        _ => {}
    }
}
