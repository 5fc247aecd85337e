//! Exceptions that carry values.

use std::marker::PhantomData;
use std::rc::Rc;
use std::{fmt, thread};

use super::{Raised, unwind};

/// A declared exception, whose values are the tuple `T`.
///
/// ```
/// use limbo_rt::{Declared, guard};
///
/// const RANGE: Declared<(i32, i32)> = Declared::new("Table.0.Range");
/// let caught = guard(|| RANGE.raise((3, 7))).unwrap_err();
/// assert!(caught.is(&RANGE));
/// assert_eq!(caught.values(&RANGE), (3, 7));
/// ```
pub struct Declared<T> {
    name: &'static str,
    values: PhantomData<fn(T) -> T>,
}

impl<T> Declared<T> {
    /// Declares an exception. Handlers match it by this name, which is also the string that it decays to.
    pub const fn new(name: &'static str) -> Self {
        Declared { name, values: PhantomData }
    }

    /// The name that it was declared with.
    pub const fn name(&self) -> &'static str {
        self.name
    }
}

impl<T: 'static> Declared<T> {
    /// The exception with these values, for a function to return to its caller's [`try_guard`](crate::try_guard).
    #[inline]
    pub fn for_caller(&self, values: T) -> Raised {
        let mut raised = Raised::declared(self.name, Rc::new(values));
        raised.leave_function();
        raised
    }

    /// Raises it with these values.
    #[inline(always)]
    pub fn raise(&self, values: T) -> ! {
        Raised::declared(self.name, Rc::new(values)).propagate()
    }
}

impl<T> fmt::Debug for Declared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Declared").field(&self.name).finish()
    }
}

/// Marks a function that raises a declared exception, or calls one that does.
///
/// Only the raiser and its direct caller can catch the values: past two frames, the exception is just its name.
#[derive(Debug)]
#[must_use = "the frame lasts as long as this value"]
pub struct Frame(());

impl Frame {
    /// Begins the frame.
    #[inline(always)]
    pub fn enter() -> Frame {
        Frame(())
    }
}

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        if thread::panicking() {
            leave_function();
        }
    }
}

#[cold]
fn leave_function() {
    // Dropped out here, where a value's `Drop` is free to raise and catch.
    let mut decayed = None;
    unwind::update_in_flight(|raised| decayed = raised.leave_function());
    drop(decayed);
}
