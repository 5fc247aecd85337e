//! Converts Limbo, the language of Inferno, to safe and readable Rust.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod bundled;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod generate;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
