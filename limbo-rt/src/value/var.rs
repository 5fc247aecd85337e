//! The shared mutable place.
//!
//! Its rule: no reference to the contents exists while code from outside the runtime runs, be that
//! a closure, a destructor, or an implementation of `Clone`, `Default` or `Trace`.

use std::cell::Cell;
use std::fmt;
use std::mem::ManuallyDrop;

use super::traits::{Facts, is_leaf};
use crate::{Trace, Tracer, Value};

/// A place that can be assigned through a shared reference: a global, a field or an element.
///
/// It is the size of its value, and no use of it can panic.
///
/// ```
/// use limbo_rt::{Str, Var};
///
/// let name = Var::new(Str::from("lim"));
/// name.append("bo");
/// assert_eq!(name.get(), "limbo");
/// ```
#[derive(Default)]
#[repr(transparent)]
pub struct Var<T>(Cell<T>);

impl<T> Var<T> {
    /// A place that holds `value`.
    #[inline]
    pub const fn new(value: T) -> Self {
        Var(Cell::new(value))
    }

    /// Stores `value`, and then drops the old one.
    #[inline]
    pub fn set(&self, value: T) {
        self.0.set(value);
    }

    /// Stores `value`, and gives the old one.
    #[inline]
    pub fn replace(&self, value: T) -> T {
        self.0.replace(value)
    }

    /// The value, for an owner who has no more use for the place.
    #[inline]
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }

    /// The value, for an owner who shares the place with nobody.
    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }

    /// # Safety
    /// While the result is in use, only code of the runtime runs, and that writes to no `Var<T>`,
    /// switches no process and does not start the collector.
    #[inline]
    pub(super) unsafe fn peek(&self) -> &T {
        // SAFETY: as required, nothing writes to the cell meanwhile.
        unsafe { &*self.0.as_ptr() }
    }
}

/// A value that is out of its place, and goes back even when unwinding.
struct Loan<'a, T> {
    place: &'a Var<T>,
    value: ManuallyDrop<T>,
}

impl<T> Drop for Loan<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the value is not used again, and nothing refers to the cell's contents. The stand-in
        // is forgotten, not read, which lets the optimiser remove the whole exchange.
        unsafe { self.place.0.as_ptr().write(ManuallyDrop::take(&mut self.value)) }
    }
}

impl<T: Default> Var<T> {
    /// Gives the value, and leaves the default.
    #[inline]
    pub fn take(&self) -> T {
        self.0.take()
    }

    /// Lets `change` work on the value. Meanwhile the place holds the default, and whatever is stored in it is leaked.
    #[inline]
    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut loan = Loan { place: self, value: ManuallyDrop::new(self.take()) };
        change(&mut loan.value)
    }

    /// Lets `read` see the value without cloning it, on the terms of [`update`](Self::update).
    #[inline]
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        self.update(|value| read(value))
    }
}

impl<T: Value> Var<T> {
    /// A clone of the value.
    #[inline]
    pub fn get(&self) -> T {
        if T::FACTS.inert {
            // SAFETY: cloning an inert type only copies bits and raises counts.
            unsafe { self.peek() }.clone()
        } else {
            self.with(T::clone)
        }
    }
}

impl<T: Value> Clone for Var<T> {
    #[inline]
    fn clone(&self) -> Self {
        Var::new(self.get())
    }
}

impl<T: Trace + Default> Trace for Var<T> {
    const CYCLIC: bool = T::CYCLIC;
    const FACTS: Facts<Self> = Facts::new(false, is_leaf::<T>());

    fn trace(&self, tracer: &mut Tracer) {
        if const { is_leaf::<T>() } {
            return;
        }
        if tracer.is_clearing() { drop(self.take()) } else { self.with(|value| value.trace(tracer)) }
    }
}

impl<T> From<T> for Var<T> {
    #[inline]
    fn from(value: T) -> Self {
        Var::new(value)
    }
}

impl<T: Default + fmt::Debug> fmt::Debug for Var<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // A cycle that comes back here finds nil, and so ends.
        self.with(|value| value.fmt(f))
    }
}
