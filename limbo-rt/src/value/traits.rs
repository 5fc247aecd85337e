//! What every Limbo value can do.

use std::marker::PhantomData;
use std::mem::needs_drop;
use std::rc::Rc;

use crate::{Fixed, Str, Tracer};

/// Shows the collector which references a value holds.
///
/// A type that holds none needs only `impl Trace for Point {}`. A wrong implementation can leak a
/// cycle, or reset a [`Var`](crate::Var) that is still in use, but cannot corrupt memory.
///
/// ```
/// use limbo_rt::{Ref, Trace, Tracer, Var, collect_cycles};
///
/// struct Node {
///     next: Var<Ref<Node>>,
/// }
///
/// impl Trace for Node {
///     const CYCLIC: bool = true;
///
///     fn trace(&self, tracer: &mut Tracer) {
///         self.next.trace(tracer);
///     }
/// }
///
/// let node = Ref::new(Node { next: Var::default() });
/// node.next.set(node.clone());
/// collect_cycles();
/// assert!(node.next.get() == node);
/// ```
pub trait Trace: 'static {
    /// Whether the type lies on a cycle of types that passes a mutable place. The collector starts
    /// from the objects that hold such a type, and from module instances.
    const CYCLIC: bool = false;

    #[doc(hidden)]
    const FACTS: Facts<Self> = Facts::UNKNOWN;

    /// Calls `trace` on each field, once.
    #[inline]
    fn trace(&self, _tracer: &mut Tracer) {}
}

/// What the runtime knows about one of its own types. Unsafe code relies on it, so other crates
/// can neither make one nor borrow another type's.
pub struct Facts<T: ?Sized> {
    /// Its `Clone` and `Reference` methods run no code but the runtime's.
    pub(super) inert: bool,
    /// It holds no reference that the collector need follow.
    pub(super) leaf: bool,
    /// It is `Copy`, and its default is all zero bits.
    pub(super) number: bool,
    of: PhantomData<*mut T>,
}

impl<T: ?Sized> Facts<T> {
    const UNKNOWN: Self = Facts::new(false, false);
    const NUMBER: Self = Facts { number: true, ..Facts::new(true, true) };

    pub(crate) const fn new(inert: bool, leaf: bool) -> Self {
        Facts { inert, leaf, number: false, of: PhantomData }
    }
}

pub(crate) const fn is_leaf<T: Trace>() -> bool {
    T::FACTS.leaf || !needs_drop::<T>()
}

/// Anything that a Limbo variable can hold. The default is zero or nil.
pub trait Value: Trace + Clone + Default {}

impl<T: Trace + Clone + Default> Value for T {}

/// What a Limbo type parameter can stand for. The default is nil.
pub trait Reference: Value {
    /// `x == nil`.
    fn is_nil(&self) -> bool;

    /// `x == y`, which is identity. Strings have none, and compare by their text.
    fn same(&self, other: &Self) -> bool;
}

/// Implements `Default`, `Eq` and [`Reference`] for a type that has `nil`, `is_nil`, and an `==` that is identity.
macro_rules! impl_reference {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Default for $type {
            #[inline]
            fn default() -> Self {
                Self::nil()
            }
        }

        impl<$($generics)*> Eq for $type {}

        impl<$($generics)*> $crate::Reference for $type {
            #[inline]
            fn is_nil(&self) -> bool {
                self.is_nil()
            }

            #[inline]
            fn same(&self, other: &Self) -> bool {
                self == other
            }
        }
    };
}
pub(crate) use impl_reference;

/// Tells module instances apart.
pub trait Identity {
    /// A number that no other live object has, or 0 for nil.
    fn identity_number(&self) -> usize;
}

impl<M> Identity for Rc<M> {
    #[inline]
    fn identity_number(&self) -> usize {
        Rc::as_ptr(self).addr()
    }
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Trace for $number {
            const FACTS: Facts<Self> = Facts::NUMBER;
        }
    )*};
}

numbers!(u8, i32, i64, f64, bool, ());

impl<const SCALE: u64> Trace for Fixed<SCALE> {
    const FACTS: Facts<Self> = Facts::NUMBER;
}

impl Trace for Str {
    const FACTS: Facts<Self> = Facts::new(true, true);
}

impl<T: Trace> Trace for Option<T> {
    const CYCLIC: bool = T::CYCLIC;

    fn trace(&self, tracer: &mut Tracer) {
        if let Some(value) = self {
            value.trace(tracer);
        }
    }
}

/// Implements `Trace` for the tuple of all the members given, and for each shorter one.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($member:ident $index:tt)*] $next:ident $next_index:tt $($rest:tt)*) => {
        impl<$($member: Trace,)* $next: Trace> Trace for ($($member,)* $next,) {
            const CYCLIC: bool = $($member::CYCLIC ||)* $next::CYCLIC;
            const FACTS: Facts<Self> = Facts::new(
                $($member::FACTS.inert &&)* $next::FACTS.inert,
                $(is_leaf::<$member>() &&)* is_leaf::<$next>(),
            );

            fn trace(&self, tracer: &mut Tracer) {
                $(self.$index.trace(tracer);)*
                self.$next_index.trace(tracer);
            }
        }
        tuples!([$($member $index)* $next $next_index] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
