//! Operations on a handle that stays in its [`Var`], so that no count is touched.
//!
//! Each `peek` here meets its terms in the same way: the reference is used only by the runtime's own
//! code for arrays, lists and strings, which may allocate or raise, but drops and collects nothing.

use std::mem::needs_drop;

use crate::{Array, List, Reference, Str, Text, Value, Var};

impl<T: Reference> Var<T> {
    /// `x == nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        // SAFETY: an inert type's `is_nil` is the runtime's.
        if T::FACTS.inert { unsafe { self.peek() }.is_nil() } else { self.with(T::is_nil) }
    }
}

impl<T: Value> Var<Array<T>> {
    /// See [`Array::len`].
    #[inline]
    pub fn len(&self) -> i32 {
        // SAFETY: this reads a field.
        unsafe { self.peek() }.len()
    }

    /// See [`Array::is_empty`].
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// See [`Array::at`].
    #[inline]
    pub fn at(&self, index: i32) -> T {
        // SAFETY: an inert element is cloned by the runtime. For any other, a count keeps the array alive.
        if T::FACTS.inert { unsafe { self.peek() }.at(index) } else { self.get().at(index) }
    }

    /// See [`Array::set_at`].
    #[inline]
    pub fn set_at(&self, index: i32, value: T) {
        // SAFETY: the old element is dropped only after the array is out of use.
        let old = unsafe { self.peek() }[index].replace(value);
        drop(old);
    }

    /// See [`Array::update_at`].
    #[inline]
    pub fn update_at<R>(&self, index: i32, change: impl FnOnce(&mut T) -> R) -> R {
        if needs_drop::<T>() {
            return self.get().update_at(index, change);
        }
        let mut value = self.at(index);
        let result = change(&mut value);
        self.set_at(index, value);
        result
    }

    /// See [`Array::with_at`].
    #[inline]
    pub fn with_at<R>(&self, index: i32, read: impl FnOnce(&T) -> R) -> R {
        if T::FACTS.inert { read(&self.at(index)) } else { self.get().with_at(index, read) }
    }

    /// See [`Array::slice`].
    #[inline]
    pub fn slice(&self, start: i32, end: i32) -> Array<T> {
        // SAFETY: slicing only raises a count.
        unsafe { self.peek() }.slice(start, end)
    }

    /// See [`Array::slice_from`].
    #[inline]
    pub fn slice_from(&self, start: i32) -> Array<T> {
        self.slice(start, self.len())
    }
}

impl Var<Str> {
    /// See [`Str::len`].
    #[inline]
    pub fn len(&self) -> i32 {
        // SAFETY: this reads a field.
        unsafe { self.peek() }.len()
    }

    /// See [`Str::is_empty`].
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// See [`Str::at`].
    #[inline]
    pub fn at(&self, index: i32) -> i32 {
        // SAFETY: this reads a character.
        unsafe { self.peek() }.at(index)
    }

    /// See [`Str::char_at`].
    #[inline]
    pub fn char_at(&self, index: i32) -> char {
        // SAFETY: this reads a character.
        unsafe { self.peek() }.char_at(index)
    }

    /// See [`Str::set_at`].
    #[inline]
    pub fn set_at(&self, index: i32, character: i32) {
        self.update(|text| text.set_at(index, character));
    }

    /// See [`Str::push`].
    #[inline]
    pub fn push(&self, character: i32) {
        self.update(|text| text.push(character));
    }

    /// `s += more`.
    #[inline]
    pub fn append(&self, more: impl Text) {
        self.update(|text| *text += more);
    }

    /// See [`Str::slice`].
    #[inline]
    pub fn slice(&self, start: i32, end: i32) -> Str {
        // SAFETY: slicing only copies characters or raises a count.
        unsafe { self.peek() }.slice(start, end)
    }

    /// See [`Str::slice_from`].
    #[inline]
    pub fn slice_from(&self, start: i32) -> Str {
        self.slice(start, self.len())
    }
}

impl PartialEq<&str> for Var<Str> {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        // SAFETY: this compares characters.
        unsafe { self.peek() == other }
    }
}

impl PartialEq<Str> for Var<Str> {
    #[inline]
    fn eq(&self, other: &Str) -> bool {
        // SAFETY: this compares characters.
        unsafe { self.peek() == other }
    }
}

impl<T: Value> Var<List<T>> {
    /// See [`List::len`].
    #[inline]
    pub fn len(&self) -> i32 {
        // SAFETY: this follows links.
        unsafe { self.peek() }.len()
    }

    /// See [`List::is_empty`].
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.is_nil()
    }

    /// See [`List::hd`].
    #[inline]
    pub fn hd(&self) -> T {
        // SAFETY: an inert head is cloned by the runtime. For any other, a count keeps the cell alive.
        if T::FACTS.inert { unsafe { self.peek() }.hd() } else { self.get().hd() }
    }

    /// See [`List::tl`].
    #[inline]
    pub fn tl(&self) -> List<T> {
        // SAFETY: this only raises a count.
        unsafe { self.peek() }.tl()
    }

    /// See [`List::push`].
    #[inline]
    pub fn push(&self, value: T) {
        self.update(|list| list.push(value));
    }

    /// See [`List::advance`].
    #[inline]
    pub fn advance(&self) {
        self.set(self.tl());
    }
}
