//! Raising and handling.

use std::any::Any;
use std::fmt;
use std::panic::resume_unwind;
use std::rc::Rc;

use super::{Declared, unwind};
use crate::{Str, Text, Trace};

/// An exception, as a handler sees it.
#[derive(Clone, Default)]
pub struct Raised {
    text: Str,
    /// Those of a declared exception that has not decayed to its name.
    values: Option<Rc<dyn Any>>,
    /// Whether it has left the function that raised it.
    in_caller: bool,
}

impl Raised {
    /// A string exception that has not been raised yet. Raising nil is a fault, and gives `dereference of nil`.
    #[inline]
    pub fn new(text: impl Text) -> Raised {
        let text = text.into_str();
        let text = if text.is_nil() { nil_raised() } else { text };
        Raised { text, values: None, in_caller: false }
    }

    pub(super) fn declared(name: &str, values: Rc<dyn Any>) -> Raised {
        Raised { text: Str::from(name), values: Some(values), in_caller: false }
    }

    /// The string, or a declared exception's name.
    #[inline]
    pub fn text(&self) -> Str {
        self.text.clone()
    }

    /// Whether string patterns apply: it was raised as a string, or has decayed to one.
    #[inline]
    pub fn is_text(&self) -> bool {
        self.values.is_none()
    }

    /// Whether a handler's string pattern takes it. A final `*` matches any ending.
    ///
    /// Outside the function that raised it, a declared exception also answers to its name.
    #[inline]
    pub fn matches(&self, pattern: &str) -> bool {
        let text = self.text.to_str();
        (self.is_text() || self.in_caller)
            && pattern.strip_suffix('*').map_or(text == pattern, |start| text.starts_with(start))
    }

    /// Whether this is that declared exception, still with its values.
    pub fn is<T>(&self, declared: &Declared<T>) -> bool {
        !self.is_text() && self.text == declared.name()
    }

    /// The values of a declared exception. Raises `type check` if it has none of that type.
    pub fn values<T: Clone + 'static>(&self, _declared: &Declared<T>) -> T {
        match self.values.as_deref().and_then(<dyn Any>::downcast_ref::<T>) {
            Some(values) => values.clone(),
            None => raise("type check"),
        }
    }

    /// Raises it anew, as `raise;` does: its values last for one more caller.
    #[inline(always)]
    pub fn raise(&self) -> ! {
        Raised { in_caller: false, ..self.clone() }.propagate()
    }

    /// Sends it on its way, when no arm of a handler has matched.
    #[inline(always)]
    pub fn propagate(self) -> ! {
        resume_unwind(unwind::launch(self))
    }

    pub(super) fn leave_function(&mut self) -> Option<Rc<dyn Any>> {
        let decayed = if self.in_caller { self.values.take() } else { None };
        self.in_caller = true;
        decayed
    }
}

#[cold]
fn nil_raised() -> Str {
    Str::from("dereference of nil")
}

/// The collector cannot see the values, and so takes them for alive.
impl Trace for Raised {}

impl fmt::Debug for Raised {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Raised").field("text", &self.text).field("declared", &!self.is_text()).finish()
    }
}

/// Raises a string exception.
#[inline(always)]
pub fn raise(text: impl Text) -> ! {
    resume_unwind(launch_text(text))
}

#[cold]
#[inline(never)]
fn launch_text(text: impl Text) -> unwind::Payload {
    unwind::launch(Raised::new(text))
}

/// Runs a guarded block. `exit`, a kill and a Rust panic pass through.
///
/// ```
/// use limbo_rt::{guard, raise};
///
/// let caught = guard(|| raise("no such key")).unwrap_err();
/// assert_eq!(caught.text(), "no such key");
/// ```
#[inline(always)]
pub fn guard<R>(body: impl FnOnce() -> R) -> Result<R, Raised> {
    unwind::catch_raised(body)
}

/// As [`guard`], for a block that can also return its exception, which is far cheaper than unwinding.
#[inline(always)]
pub fn try_guard<R>(body: impl FnOnce() -> Result<R, Raised>) -> Result<R, Raised> {
    unwind::catch_raised(body)?
}

/// How control leaves a guarded block, which is a closure and so cannot jump by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow<R = ()> {
    /// It ran to its end.
    Next,
    /// It returned from the enclosing function.
    Return(R),
    /// It took one of its `break` or `continue` statements.
    Jump(u8),
}
