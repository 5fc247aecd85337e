//! Declarations that several units may get from one included file, each kept once.

use std::collections::HashMap;

use super::rust::Symbol;
use crate::source::Span;

pub struct Shared<Id> {
    pub all: Vec<Declared<Id>>,
    by_place: HashMap<Span, Vec<usize>>,
}

pub struct Declared<Id> {
    pub symbol: Symbol,
    pub unit: usize,
    pub id: Id,
}

impl<Id> Default for Shared<Id> {
    fn default() -> Self {
        Self { all: Vec::new(), by_place: HashMap::new() }
    }
}

impl<Id> Shared<Id> {
    pub fn has(&self, place: Span) -> bool {
        self.by_place.contains_key(&place)
    }

    /// The index in `all` of the declaration at `place` that `is_same`, which is made if there is none.
    pub fn intern(
        &mut self,
        place: Span,
        is_same: impl Fn(&Declared<Id>) -> bool,
        new: impl FnOnce() -> Declared<Id>,
    ) -> usize {
        let seen = self.by_place.entry(place).or_default();
        seen.iter().copied().find(|&index| is_same(&self.all[index])).unwrap_or_else(|| {
            seen.push(self.all.len());
            self.all.push(new());
            self.all.len() - 1
        })
    }
}
