//! Limbo's exceptions.

use crate::Text;

/// Raises a string exception.
#[cold]
pub fn raise(text: impl Text) -> ! {
    std::panic::resume_unwind(Box::new(String::from(text.into_str())))
}
