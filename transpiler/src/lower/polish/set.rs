//! A set of a function's variables.

use crate::lower::rust::Local;

#[derive(Clone, Default)]
pub struct Locals {
    words: Vec<u64>,
}

impl Locals {
    pub fn contains(&self, local: Local) -> bool {
        self.words.get(local.0 / 64).is_some_and(|word| word >> (local.0 % 64) & 1 == 1)
    }

    pub fn insert(&mut self, local: Local) {
        if self.words.len() <= local.0 / 64 {
            self.words.resize(local.0 / 64 + 1, 0);
        }
        self.words[local.0 / 64] |= 1 << (local.0 % 64);
    }

    pub fn remove(&mut self, local: Local) {
        if let Some(word) = self.words.get_mut(local.0 / 64) {
            *word &= !(1 << (local.0 % 64));
        }
    }

    pub fn add(&mut self, other: &Locals) {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        self.words.iter_mut().zip(&other.words).for_each(|(word, more)| *word |= more);
    }

    pub fn iter(&self) -> impl Iterator<Item = Local> {
        let filled = self.words.iter().enumerate().filter(|(_, word)| **word != 0);
        filled.flat_map(|(index, _)| (index * 64..index * 64 + 64).map(Local)).filter(|&local| self.contains(local))
    }
}
