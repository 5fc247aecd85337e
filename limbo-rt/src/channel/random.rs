//! The random choices of `alt`, which `LIMBO_SEED` can fix.

use std::cell::Cell;
use std::env;
use std::hash::{BuildHasher, RandomState};

thread_local! {
    static STATE: Cell<Option<u64>> = const { Cell::new(None) };
}

/// A uniform choice among `count` things, of which there is at least one.
#[inline]
pub(super) fn below(count: u32) -> u32 {
    let mut generator = fastrand::Rng::with_seed(STATE.get().unwrap_or_else(seed));
    // Scaling 64 bits has a bias too small to measure, and needs no branch.
    let choice = (u128::from(generator.u64(..)) * u128::from(count)) >> 64;
    STATE.set(Some(generator.get_seed()));
    choice as u32
}

/// Any text will do as a seed.
#[cold]
fn seed() -> u64 {
    match env::var_os("LIMBO_SEED").filter(|text| !text.is_empty()) {
        Some(text) => text.as_encoded_bytes().iter().fold(0, |seed, &byte| seed.wrapping_mul(257) ^ u64::from(byte)),
        None => RandomState::new().hash_one(0),
    }
}
