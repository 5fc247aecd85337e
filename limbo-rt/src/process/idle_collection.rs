//! Collecting cycles when nothing else can run.
//!
//! A daemon does it. The root is in the middle of a wait then, which a destructor that waits or raises would break.

use std::cell::Cell;
use std::time::Instant;

use super::spawn_daemon;
use crate::collect_cycles;

/// A collection that can be put off waits for this many times the length of the last.
const PATIENCE: u32 = 100;

thread_local! {
    static DUE: Cell<Option<Instant>> = const { Cell::new(None) };
    /// The scheduler's count of switches during the daemon's first turn.
    static TURN: Cell<Option<u32>> = const { Cell::new(None) };
}

/// Makes the daemon ready, if it is due or the last hope, unless it was the last to run. Says whether it did.
pub(super) fn start(switches: u32, is_last_hope: bool) -> bool {
    if TURN.take() == Some(switches) {
        return false;
    }
    let start = Instant::now();
    if !is_last_hope && DUE.get().is_some_and(|due| start < due) {
        return false;
    }
    TURN.set(Some(switches.wrapping_add(1)));
    spawn_daemon("Collector", move || {
        collect_cycles();
        DUE.set(Some(start + start.elapsed() * PATIENCE));
    });
    true
}
