//! Which types can keep a file open, so that the moment of their release can be seen.

use std::collections::HashMap;

use super::classes::{AdtClass, Classes, HandleClass};
use super::dispatch::Dispatch;
use super::graph::Graph;
use super::layout::{Layout, Part, fields, parts};
use crate::bundled::Shape;
use crate::check::typed::*;
use crate::program::Program;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Adt(AdtClass),
    Handle(HandleClass),
    Globals(usize),
    /// A file, or something that could hold one.
    File,
}

pub struct Resources {
    numbers: HashMap<Holder, usize>,
    holds_file: Vec<bool>,
}

impl Resources {
    pub fn new(program: &Program, classes: &Classes, dispatch: &Dispatch, layout: &Layout) -> Self {
        let mut edges = Vec::new();
        for (unit, module) in program.units.iter().map(|unit| &unit.module).enumerate() {
            let mut holds =
                |holder, ty| parts(ty, false, &mut |part| edges.push((holder_of(classes, unit, part), holder)));
            module.globals.iter().for_each(|global| holds(Holder::Globals(unit), &global.ty));
            let own = (0..module.adts.len()).map(|index| AdtClass { unit, id: AdtId(index) });
            let own: Vec<AdtClass> = own.filter(|&class| classes.adt(unit, class.id) == class).collect();
            for &class in &own {
                fields(&module.adts[class.id.0]).for_each(|(_, field)| holds(Holder::Adt(class), &field.ty));
            }
            let is_file = |class: &AdtClass| {
                layout.native(*class).is_some_and(|(native, ty)| native.module == "sys" && ty.shape == Shape::Object)
            };
            edges.extend(own.into_iter().filter(is_file).map(|class| (Holder::File, Holder::Adt(class))));
        }
        for (&class, handle) in &dispatch.handles {
            edges.extend(handle.implementations.keys().map(|&unit| (Holder::Globals(unit), Holder::Handle(class))));
        }
        let mut numbers = HashMap::from([(Holder::File, 0)]);
        let mut number = |holder| {
            let next = numbers.len();
            *numbers.entry(holder).or_insert(next)
        };
        let edges: Vec<(usize, usize)> =
            edges.into_iter().map(|(held, holder)| (number(held), number(holder))).collect();
        let mut holders = Graph::new(numbers.len());
        edges.into_iter().for_each(|(held, holder)| holders.add(held, holder));
        Self { numbers, holds_file: holders.reach(|node| node == 0) }
    }

    pub fn includes(&self, classes: &Classes, unit: usize, ty: &Type) -> bool {
        let mut found = false;
        parts(ty, false, &mut |part| {
            found |= self.numbers.get(&holder_of(classes, unit, part)).is_some_and(|&node| self.holds_file[node])
        });
        found
    }
}

fn holder_of(classes: &Classes, unit: usize, part: Part) -> Holder {
    match part {
        Part::Adt { id, .. } => Holder::Adt(classes.adt(unit, id)),
        Part::Handle(id) => Holder::Handle(classes.handle(unit, id)),
        Part::Opaque => Holder::File,
    }
}
