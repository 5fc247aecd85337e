//! A table from descriptor numbers to open files.

use super::error::{Error, Result};
use super::file::File;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Keeps a stray number given to `dup` from taking all memory.
const LIMIT: usize = 1 << 20;

#[derive(Clone, Default)]
pub struct Descriptors {
    slots: RefCell<Vec<Option<Rc<File>>>>,
    /// No slot below this one is free.
    search_from: Cell<usize>,
}

impl Descriptors {
    pub fn get(&self, number: i32) -> Result<Rc<File>> {
        self.slots.borrow().get(number as usize).cloned().flatten().ok_or(Error::BAD_FD)
    }

    /// Gives the file the lowest free number.
    pub fn add(&self, file: Rc<File>) -> Result<i32> {
        let taken = self.slots.borrow().iter().skip(self.search_from.get()).take_while(|slot| slot.is_some()).count();
        let number = self.search_from.get() + taken;
        self.set(number as i32, file).map_err(|_| Error::NO_FDS)?;
        self.search_from.set(number + 1);
        Ok(number as i32)
    }

    pub fn set(&self, number: i32, file: Rc<File>) -> Result<()> {
        let number = usize::try_from(number).ok().filter(|&number| number < LIMIT).ok_or(Error::BAD_FD)?;
        let mut slots = self.slots.borrow_mut();
        if slots.len() <= number {
            slots.resize(number + 1, None);
        }
        let replaced = slots[number].replace(file);
        drop(slots);
        drop(replaced);
        Ok(())
    }

    pub fn close(&self, number: i32) {
        let closed = self.slots.borrow_mut().get_mut(number as usize).and_then(Option::take);
        if closed.is_some() {
            self.search_from.set(self.search_from.get().min(number as usize));
        }
    }

    pub fn open_files(&self) -> Vec<(usize, Rc<File>)> {
        self.slots.borrow().iter().enumerate().filter_map(|(number, slot)| Some((number, slot.clone()?))).collect()
    }
}

impl FromIterator<(usize, Rc<File>)> for Descriptors {
    fn from_iter<I: IntoIterator<Item = (usize, Rc<File>)>>(files: I) -> Self {
        let mut slots = Vec::new();
        for (number, file) in files {
            slots.resize(slots.len().max(number + 1), None);
            slots[number] = Some(file);
        }
        Self { slots: RefCell::new(slots), search_from: Cell::new(0) }
    }
}
