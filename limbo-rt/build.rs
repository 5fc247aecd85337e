//! Tells the build scripts of dependents where the sources are, for limbo2rs to embed them, and which
//! features are on, for `limbo2rs::Build` to check.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=source={}", env::var("CARGO_MANIFEST_DIR").expect("Cargo sets this"));
    println!("cargo::metadata=features={}", env::var("CARGO_CFG_FEATURE").unwrap_or_default());
}
