//! Sets of declarations that become one Rust type.

use crate::check::typed::{AdtId, InterfaceId};
use crate::program::Program;

/// Adts whose values meet, named by the first of them in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AdtClass {
    pub unit: usize,
    pub id: AdtId,
}

/// Module types whose handles meet, named by the first of them in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HandleClass {
    pub unit: usize,
    pub id: InterfaceId,
}

pub struct Classes {
    adts: Partition,
    interfaces: Partition,
    /// How many times two classes have become one.
    pub joins: usize,
}

impl Classes {
    pub fn new(program: &Program) -> Self {
        let modules = || program.units.iter().map(|unit| &unit.module);
        let mut classes = Self {
            adts: Partition::new(modules().map(|module| module.adts.len())),
            interfaces: Partition::new(modules().map(|module| module.interfaces.len())),
            joins: 0,
        };
        for (unit, module) in modules().enumerate() {
            for &(a, b) in &module.equal_adts {
                classes.join_adts(classes.adt(unit, a), classes.adt(unit, b));
            }
            for &(a, b) in &module.equal_interfaces {
                classes.join_handles(classes.handle(unit, a), classes.handle(unit, b));
            }
        }
        classes
    }

    pub fn adt(&self, unit: usize, id: AdtId) -> AdtClass {
        let (unit, index) = self.adts.first((unit, id.0));
        AdtClass { unit, id: AdtId(index) }
    }

    pub fn handle(&self, unit: usize, id: InterfaceId) -> HandleClass {
        let (unit, index) = self.interfaces.first((unit, id.0));
        HandleClass { unit, id: InterfaceId(index) }
    }

    pub fn join_adts(&mut self, a: AdtClass, b: AdtClass) {
        self.joins += usize::from(self.adts.join((a.unit, a.id.0), (b.unit, b.id.0)));
    }

    pub fn join_handles(&mut self, a: HandleClass, b: HandleClass) {
        self.joins += usize::from(self.interfaces.join((a.unit, a.id.0), (b.unit, b.id.0)));
    }
}

/// A unit, and an index into one of its tables.
type Slot = (usize, usize);

struct Partition {
    earlier: Vec<Vec<Slot>>,
}

impl Partition {
    fn new(sizes: impl Iterator<Item = usize>) -> Self {
        Self { earlier: sizes.enumerate().map(|(unit, size)| (0..size).map(|index| (unit, index)).collect()).collect() }
    }

    fn first(&self, mut slot: Slot) -> Slot {
        while self.earlier[slot.0][slot.1] != slot {
            slot = self.earlier[slot.0][slot.1];
        }
        slot
    }

    fn join(&mut self, a: Slot, b: Slot) -> bool {
        let (a, b) = (self.first(a), self.first(b));
        let later = a.max(b);
        self.earlier[later.0][later.1] = a.min(b);
        a != b
    }
}
