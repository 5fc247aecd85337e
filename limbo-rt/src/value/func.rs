//! `ref fn`.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::traits::{Facts, impl_reference};
use crate::{Ref, Trace, Tracer};

/// `ref fn`: a function, with the module instance that it runs in. `A` is the tuple of its arguments.
///
/// `==` is identity: as on Inferno, each taking of a function makes a new reference.
///
/// ```
/// use limbo_rt::Func;
///
/// let add = Func::new(|(a, b): (i32, i32)| a + b);
/// assert_eq!(add.call((2, 3)), 5);
/// ```
pub struct Func<A: 'static, R: 'static = ()>(Ref<Target<A, R>>);

struct Target<A, R> {
    body: Box<dyn Body<A, R>>,
}

trait Body<A, R> {
    fn call(&self, arguments: A) -> R;
    fn trace_owner(&self, tracer: &mut Tracer);
}

impl<A, R, O: Trace, F: Fn(&O, A) -> R> Body<A, R> for (O, F) {
    fn call(&self, arguments: A) -> R {
        self.1(&self.0, arguments)
    }

    fn trace_owner(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<A: 'static, R: 'static> Trace for Target<A, R> {
    fn trace(&self, tracer: &mut Tracer) {
        self.body.trace_owner(tracer);
    }
}

impl<A, R> Func<A, R> {
    /// `nil`.
    #[inline]
    pub const fn nil() -> Self {
        Func(Ref::nil())
    }

    /// A function that needs no instance.
    pub fn new(function: impl Fn(A) -> R + 'static) -> Self {
        let body = Box::new(((), move |_: &(), arguments| function(arguments)));
        Func(Ref::new(Target { body }))
    }

    /// A function of the instance `owner`, which it keeps alive.
    pub fn bound<O: Trace>(owner: O, function: impl Fn(&O, A) -> R + 'static) -> Self {
        Func(Ref::new(Target { body: Box::new((owner, function)) }))
    }

    /// `f == nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.0.is_nil()
    }

    /// Calls the function. Nil raises `dereference of nil`.
    #[inline]
    pub fn call(&self, arguments: A) -> R {
        self.0.body.call(arguments)
    }
}

impl<A, R> Clone for Func<A, R> {
    #[inline]
    fn clone(&self) -> Self {
        Func(self.0.clone())
    }
}

impl<A, R> Trace for Func<A, R> {
    const FACTS: Facts<Self> = Facts::new(true, false);

    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl_reference!([A, R] Func<A, R>);

impl<A, R> PartialEq for Func<A, R> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<A, R> Hash for Func<A, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<A, R> fmt::Debug for Func<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.is_nil() { "nil" } else { "ref fn" })
    }
}
