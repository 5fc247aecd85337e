//! `list of T`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem::take;

use super::traits::{Facts, impl_reference, is_leaf};
use crate::{Ref, Trace, Tracer, Value};

/// `list of T`: immutable cells with shared tails. The empty list is nil, and `==` is identity.
///
/// ```
/// use limbo_rt::List;
///
/// let rest = List::from([2, 3]);
/// let all = List::cons(1, rest.clone());
/// assert_eq!(all.iter().sum::<i32>(), 6);
/// assert!(all.tl() == rest);
/// ```
pub struct List<T: Value>(Ref<Cons<T>>);

struct Cons<T: Value> {
    head: T,
    tail: List<T>,
}

// A cell cannot be assigned to, so a cycle through it always has some other starting point.
impl<T: Value> Trace for Cons<T> {
    const FACTS: Facts<Self> = Facts::new(false, is_leaf::<T>());

    fn trace(&self, tracer: &mut Tracer) {
        self.head.trace(tracer);
        self.tail.trace(tracer);
    }
}

impl<T: Value> Drop for Cons<T> {
    /// Frees the tail in a loop, head first, instead of by recursion.
    #[inline]
    fn drop(&mut self) {
        if Ref::unique(&mut self.tail.0).is_none() {
            return;
        }
        drop(take(&mut self.head));
        while let Some(next) = Ref::unique(&mut self.tail.0) {
            self.tail = take(&mut next.tail);
        }
    }
}

impl<T: Value> List<T> {
    /// `nil`, to lend.
    pub const NIL: &'static Self = &Self::nil();

    /// `nil`.
    #[inline]
    pub const fn nil() -> Self {
        List(Ref::nil())
    }

    /// `head :: tail`.
    #[inline]
    pub fn cons(head: T, tail: List<T>) -> Self {
        List(Ref::new(Cons { head, tail }))
    }

    /// `l == nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.0.is_nil()
    }

    /// The same as [`is_nil`](Self::is_nil).
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.is_nil()
    }

    /// `len l`, which walks the list.
    #[inline]
    pub fn len(&self) -> i32 {
        crate::fault::checked_len(self.iter().count())
    }

    /// `hd l`.
    #[inline]
    pub fn hd(&self) -> T {
        self.head().clone()
    }

    /// `hd l`, borrowed.
    #[inline]
    pub fn head(&self) -> &T {
        &self.0.head
    }

    /// `tl l`.
    #[inline]
    pub fn tl(&self) -> List<T> {
        self.tail().clone()
    }

    /// `tl l`, borrowed.
    #[inline]
    pub fn tail(&self) -> &List<T> {
        &self.0.tail
    }

    /// `l = value :: l`.
    #[inline]
    pub fn push(&mut self, value: T) {
        *self = List::cons(value, take(self));
    }

    /// `l = tl l`.
    #[inline]
    pub fn advance(&mut self) {
        *self = self.tl();
    }

    /// The elements, from the head.
    #[inline]
    pub fn iter(&self) -> ListIter<'_, T> {
        ListIter(self)
    }

    /// A copy of the elements.
    pub fn to_vec(&self) -> Vec<T> {
        self.iter().cloned().collect()
    }

    fn from_back(values: impl DoubleEndedIterator<Item = T>) -> Self {
        values.rfold(List::nil(), |tail, head| List::cons(head, tail))
    }
}

impl<T: Value> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        List(self.0.clone())
    }
}

impl<T: Value> Trace for List<T> {
    const CYCLIC: bool = T::CYCLIC;
    const FACTS: Facts<Self> = Facts::new(true, is_leaf::<T>());

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl_reference!([T: Value] List<T>);

impl<T: Value> PartialEq for List<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Value> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: Value + fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: Value, const N: usize> From<[T; N]> for List<T> {
    fn from(values: [T; N]) -> Self {
        List::from_back(values.into_iter())
    }
}

impl<T: Value> From<Vec<T>> for List<T> {
    fn from(values: Vec<T>) -> Self {
        List::from_back(values.into_iter())
    }
}

impl<T: Value> From<&[T]> for List<T> {
    fn from(values: &[T]) -> Self {
        List::from_back(values.iter().cloned())
    }
}

impl<T: Value> From<List<T>> for Vec<T> {
    fn from(list: List<T>) -> Self {
        list.to_vec()
    }
}

impl<T: Value> FromIterator<T> for List<T> {
    /// Keeps the order: the first value is the head.
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut list = List::nil();
        let mut end = &mut list;
        for value in values {
            *end = List::cons(value, List::nil());
            end = &mut Ref::unique(&mut end.0).expect("a new cell has one owner").tail;
        }
        list
    }
}

/// The elements of a [`List`], by reference.
#[derive(Clone, Debug)]
pub struct ListIter<'a, T: Value>(&'a List<T>);

impl<'a, T: Value> Iterator for ListIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let cell = Ref::target(&self.0.0)?;
        self.0 = &cell.tail;
        Some(&cell.head)
    }
}

impl<'a, T: Value> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = ListIter<'a, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'a, T> {
        self.iter()
    }
}

impl<T: Value> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = ListIntoIter<T>;

    #[inline]
    fn into_iter(self) -> ListIntoIter<T> {
        ListIntoIter(self)
    }
}

/// The elements of a [`List`], by value. It lets go of each cell as it passes.
#[derive(Clone, Debug)]
pub struct ListIntoIter<T: Value>(List<T>);

impl<T: Value> Iterator for ListIntoIter<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let head = self.0.iter().next()?.clone();
        self.0.advance();
        Some(head)
    }
}
