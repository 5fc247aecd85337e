//! Generated code as files on disk.

#[cfg(feature = "cli")]
pub mod cargo_crate;
pub mod modules;
