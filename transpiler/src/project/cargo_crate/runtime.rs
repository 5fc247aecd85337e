//! The sources of limbo-rt, as the build script embedded them.

/// The manifest, with no tests or build script, and everything under `src`, in order of path.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

/// Differs between any two versions of the sources.
pub fn digest() -> u128 {
    let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
    std::hash::Hash::hash(FILES, &mut hasher);
    hasher.digest128()
}
