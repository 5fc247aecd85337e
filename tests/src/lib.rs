//! What the end-to-end tests share.

mod batch;
pub mod generator;
mod process;

use std::path::{Path, PathBuf};

pub use batch::{Batch, Built, Profile};
pub use process::{Finished, cargo, finish};

/// The root of the workspace.
pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this package is inside the workspace")
}

/// A folder that lasts between runs, for what is slow to build.
pub fn lasting(name: &str) -> PathBuf {
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| "target".into(), PathBuf::from);
    checkout().join(target).join("tmp").join(name)
}
