//! The random choices of `alt`, which `LIMBO_SEED` can fix.

use std::cell::Cell;
use std::env;
use std::hash::{BuildHasher, RandomState};

thread_local! {
    static STATE: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The thread's generator, held in a register for several draws.
pub(super) struct Dice(fastrand::Rng);

impl Dice {
    #[inline(always)]
    pub(super) fn pick_up() -> Dice {
        Dice(fastrand::Rng::with_seed(STATE.get().unwrap_or_else(seed)))
    }

    /// A uniform choice among `count` things, or 0 if there are none.
    #[inline(always)]
    pub(super) fn below(&mut self, count: u32) -> u32 {
        // Scaling 64 bits has a bias too small to measure, and needs no branch.
        ((u128::from(self.0.u64(..)) * u128::from(count)) >> 64) as u32
    }

    #[inline(always)]
    pub(super) fn put_down(self) {
        STATE.set(Some(self.0.get_seed()));
    }
}

/// Any text will do as a seed.
#[cold]
fn seed() -> u64 {
    match env::var_os("LIMBO_SEED").filter(|text| !text.is_empty()) {
        Some(text) => text.as_encoded_bytes().iter().fold(0, |seed, &byte| seed.wrapping_mul(257) ^ u64::from(byte)),
        None => RandomState::new().hash_one(0),
    }
}
