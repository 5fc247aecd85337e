//! Converts Limbo, the language of Inferno, to safe and readable Rust.
//!
//! [`Build`] does so from a Cargo build script; turn default features off there, to leave out the
//! dependencies of the `limbo2rs` command. Hidden modules serve that command and the tests, and may change
//! in any version.
#![forbid(unsafe_code)]

pub use build_script::{Build, Error};

mod build_script;
#[doc(hidden)]
pub mod bundled;
#[doc(hidden)]
pub mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod diagnostic;
#[cfg(feature = "cli")]
mod diff;
mod emit;
#[doc(hidden)]
pub mod generate;
#[doc(hidden)]
pub mod input;
mod link;
mod lower;
#[cfg(feature = "cli")]
mod native;
#[doc(hidden)]
pub mod pipeline;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
