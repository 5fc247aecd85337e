//! The operations and conversions of [`Array`].

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, Range};

use super::elements;
use super::traits::impl_reference;
use crate::{Array, Str, Value, Var, fault};

impl<T: Value> Array<T> {
    /// `nil`, to lend.
    pub const NIL: &'static Self = &Self::nil();

    /// `array[len] of {* => value}`.
    #[inline]
    pub fn filled(len: i32, value: T) -> Self {
        Array::from_fn(len, || value.clone())
    }

    /// `len a`.
    #[inline]
    pub fn len(&self) -> i32 {
        self.as_slice().len() as i32
    }

    /// `len a == 0`.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `a[index]`.
    #[inline]
    pub fn at(&self, index: i32) -> T {
        self[index].get()
    }

    /// `a[index] = value`.
    #[inline]
    pub fn set_at(&self, index: i32, value: T) {
        self[index].set(value);
    }

    /// `(a[i], a[j]) = (a[j], a[i])`.
    #[inline]
    pub fn swap(&self, i: i32, j: i32) {
        let (first, second) = (&self[i], &self[j]);
        let moved = first.take();
        if i == j { first.set(moved) } else { drop(first.replace(second.replace(moved))) }
    }

    /// [`Var::update`] on an element.
    #[inline]
    pub fn update_at<R>(&self, index: i32, change: impl FnOnce(&mut T) -> R) -> R {
        self[index].update(change)
    }

    /// [`Var::with`] on an element.
    #[inline]
    pub fn with_at<R>(&self, index: i32, read: impl FnOnce(&T) -> R) -> R {
        self[index].with(read)
    }

    /// `a[start:]`.
    #[inline]
    pub fn slice_from(&self, start: i32) -> Self {
        self.slice(start, self.len())
    }

    /// `a[at:] = source`. The two may overlap.
    #[inline]
    pub fn copy_from(&self, at: i32, source: &Array<T>) {
        if source.is_nil() {
            return;
        }
        if self.is_nil() {
            fault::nil();
        }
        elements::copy(source.as_slice(), self.places(at, source.as_slice().len()));
    }

    /// As [`copy_from`](Self::copy_from), for a `source` that is about to be dropped. If nothing else
    /// refers to its elements, they are moved.
    pub fn move_from(&self, at: i32, source: &Array<T>) {
        if self.is_nil() || !source.is_only_handle() || std::ptr::eq(self, source) {
            return self.copy_from(at, source);
        }
        let values = source.as_slice();
        self.places(at, values.len()).iter().zip(values).for_each(|(place, value)| place.set(value.take()));
    }

    /// Stores all of `source`, from index `at`.
    #[inline]
    pub fn copy_from_slice(&self, at: i32, source: &[T]) {
        for (place, value) in self.places(at, source.len()).iter().zip(source) {
            place.set(value.clone());
        }
    }

    /// Fills all of `target`, from index `at`.
    #[inline]
    pub fn copy_to_slice(&self, at: i32, target: &mut [T]) {
        for (place, value) in self.places(at, target.len()).iter().zip(target) {
            *value = place.get();
        }
    }

    #[inline]
    fn places(&self, at: i32, count: usize) -> &[Var<T>] {
        let rest = self.as_slice().get(at as u32 as usize..);
        rest.and_then(|rest| rest.get(..count)).unwrap_or_else(|| fault::bounds())
    }

    /// The elements, each read when its turn comes.
    #[inline]
    pub fn iter(&self) -> ArrayIter<T> {
        self.clone().into_iter()
    }

    /// A copy of the elements.
    pub fn to_vec(&self) -> Vec<T> {
        self.as_slice().iter().map(Var::get).collect()
    }

    fn from_exact(mut values: impl ExactSizeIterator<Item = T>) -> Self {
        Array::from_fn(fault::checked_len(values.len()), || values.next().unwrap_or_default())
    }
}

impl<T: Value> Array<Array<T>> {
    /// `a[index]`, or nil if there is none. Indexing nil then raises the fault that this did not.
    #[inline]
    pub fn row(&self, index: i32) -> Array<T> {
        self.as_slice().get(index as u32 as usize).map(Var::get).unwrap_or_default()
    }
}

impl<T: Value> Index<i32> for Array<T> {
    type Output = Var<T>;

    #[inline]
    fn index(&self, index: i32) -> &Var<T> {
        // A negative index becomes larger than any length.
        match self.as_slice().get(index as u32 as usize) {
            Some(place) => place,
            None => fault::bounds(),
        }
    }
}

impl_reference!([T: Value] Array<T>);

impl<T: Value> PartialEq for Array<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl<T: Value> Hash for Array<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl<T: Value + fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_nil() { f.write_str("nil") } else { self.as_slice().fmt(f) }
    }
}

impl<T: Value, const N: usize> From<[T; N]> for Array<T> {
    fn from(values: [T; N]) -> Self {
        Array::from_exact(values.into_iter())
    }
}

impl<T: Value> From<Vec<T>> for Array<T> {
    fn from(values: Vec<T>) -> Self {
        Array::from_exact(values.into_iter())
    }
}

impl<T: Value> From<&[T]> for Array<T> {
    fn from(values: &[T]) -> Self {
        let array = Array::new(fault::checked_len(values.len()));
        array.copy_from_slice(0, values);
        array
    }
}

impl From<&str> for Array<u8> {
    fn from(text: &str) -> Self {
        Array::from(text.as_bytes())
    }
}

impl From<&Str> for Array<u8> {
    /// `array of byte text`, in UTF-8.
    fn from(text: &Str) -> Self {
        Array::from(&*text.to_str())
    }
}

impl<T: Value> From<Array<T>> for Vec<T> {
    fn from(array: Array<T>) -> Self {
        array.to_vec()
    }
}

impl<T: Value> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Array::from(Vec::from_iter(values))
    }
}

/// The elements of an [`Array`], by value.
#[derive(Clone, Debug)]
pub struct ArrayIter<T: Value> {
    array: Array<T>,
    indexes: Range<i32>,
}

impl<T: Value> Iterator for ArrayIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.indexes.next().map(|index| self.array.at(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexes.size_hint()
    }
}

impl<T: Value> DoubleEndedIterator for ArrayIter<T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.indexes.next_back().map(|index| self.array.at(index))
    }
}

impl<T: Value> ExactSizeIterator for ArrayIter<T> {}

impl<T: Value> IntoIterator for Array<T> {
    type Item = T;
    type IntoIter = ArrayIter<T>;

    #[inline]
    fn into_iter(self) -> ArrayIter<T> {
        ArrayIter { indexes: 0..self.len(), array: self }
    }
}

impl<T: Value> IntoIterator for &Array<T> {
    type Item = T;
    type IntoIter = ArrayIter<T>;

    #[inline]
    fn into_iter(self) -> ArrayIter<T> {
        self.iter()
    }
}
