//! `ref T`.

use std::alloc::Layout;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use super::traits::{Facts, impl_reference, is_leaf};
use crate::heap::object::{self, Address, Count, Owner, Shape};
use crate::{Trace, Tracer, fault};

/// `ref T`: a counted pointer that may be nil. Following nil raises `dereference of nil`, and `==` is identity.
///
/// ```
/// use limbo_rt::{Ref, Var};
///
/// let counter = Ref::new(Var::new(1));
/// let alias = counter.clone();
/// alias.set(2);
/// assert_eq!(counter.get(), 2);
/// ```
pub struct Ref<T: Trace>(Owner<Single<T>>);

#[repr(C)]
struct Single<T> {
    count: Count,
    value: T,
}

/// # Safety
/// `at` was allocated for a `Single<T>`.
#[inline]
unsafe fn value_in<T>(at: Address) -> *mut T {
    // SAFETY: as required.
    unsafe { &raw mut (*at.cast::<Single<T>>().as_ptr()).value }
}

impl<T: Trace> Shape for Single<T> {
    const TRACKED: bool = T::CYCLIC;
    const LEAF: bool = is_leaf::<T>();

    unsafe fn trace(at: Address, tracer: &mut Tracer) {
        // SAFETY: the caller keeps the object alive.
        unsafe { &*value_in::<T>(at) }.trace(tracer);
    }

    #[inline]
    unsafe fn destroy(at: Address) {
        // SAFETY: nothing refers to the object. If the destructor unwinds, the block is leaked.
        unsafe {
            value_in::<T>(at).drop_in_place();
            object::free::<Self>(at, Layout::new::<Self>());
        }
    }
}

impl<T: Trace> Ref<T> {
    /// `nil`, to lend. Unlike `&Ref::nil()`, it needs no code for dropping a `T`.
    pub const NIL: &'static Self = &Self::nil();

    /// `ref value`.
    #[inline]
    pub fn new(value: T) -> Self {
        let at = object::allocate::<Single<T>>(Layout::new::<Single<T>>(), false);
        // SAFETY: the block is new, and has the layout of a `Single<T>`.
        unsafe {
            value_in::<T>(at).write(value);
            Ref(Owner::adopt(at))
        }
    }

    /// `nil`.
    #[inline]
    pub const fn nil() -> Self {
        Ref(Owner::NIL)
    }

    /// `r == nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.0.address().is_none()
    }

    /// The value, unless `this` is nil. It is not a method, as it would hide one of `T`'s.
    #[inline]
    pub fn target(this: &Self) -> Option<&T> {
        // SAFETY: our count keeps the object alive, and `unique` cannot lend it out while we share it.
        this.0.address().map(|at| unsafe { &*value_in::<T>(at) })
    }

    /// Whether no other handle refers to the same object.
    pub(crate) fn is_only_handle(this: &Self) -> bool {
        !this.is_nil() && this.0.is_unique()
    }

    /// The value, if this is the only way to it.
    #[inline]
    pub(super) fn unique(this: &mut Self) -> Option<&mut T> {
        // SAFETY: the only handle is borrowed for as long as the result.
        this.0.address().filter(|_| this.0.is_unique()).map(|at| unsafe { &mut *value_in::<T>(at) })
    }
}

impl<T: Trace> Deref for Ref<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match Ref::target(self) {
            Some(value) => value,
            None => fault::nil(),
        }
    }
}

impl<T: Trace> Clone for Ref<T> {
    #[inline]
    fn clone(&self) -> Self {
        Ref(self.0.clone())
    }
}

impl<T: Trace> From<T> for Ref<T> {
    fn from(value: T) -> Self {
        Ref::new(value)
    }
}

impl<T: Trace> Trace for Ref<T> {
    const CYCLIC: bool = T::CYCLIC;
    const FACTS: Facts<Self> = Facts::new(true, is_leaf::<T>());

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl_reference!([T: Trace] Ref<T>);

impl<T: Trace> PartialEq for Ref<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.address() == other.0.address()
    }
}

impl<T: Trace> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.address().hash(state);
    }
}

impl<T: Trace + fmt::Debug> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(value) = Ref::target(self) else { return f.write_str("nil") };
        f.write_str("ref ")?;
        value.fmt(f)
    }
}
