//! Limbo's processes.

use crate::{Str, Var};

thread_local! {
    static ERROR: Var<Str> = const { Var::new(Str::new()) };
}

/// Sets the current process's error string.
pub fn set_error(text: Str) {
    ERROR.with(|error| error.set(text));
}
