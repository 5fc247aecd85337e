//! Keeps the destruction of long chains from recursing deeply.

use std::cell::{Cell, RefCell};

use super::object::Dead;

/// Objects die in their natural order down to this depth. Deeper ones queue up.
const MAX_DEPTH: u32 = 100;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static WAITING: RefCell<Vec<Dead>> = const { RefCell::new(Vec::new()) };
}

/// One level of nested destruction. It counts up and down, and never restores a saved depth, so
/// that the count stays right if a destructor switches processes.
struct Level;

impl Level {
    #[inline]
    fn enter() -> Level {
        DEPTH.set(DEPTH.get() + 1);
        Level
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

#[inline]
pub fn destroy_nested(object: Dead) {
    if DEPTH.get() >= MAX_DEPTH {
        return destroy_deep(object);
    }
    let _level = Level::enter();
    object.destroy();
}

#[cold]
fn destroy_deep(object: Dead) {
    let mut next = Some(object);
    if DEPTH.get() > MAX_DEPTH {
        // A caller is in the loop below. If the thread is ending and has no queue, we recurse after all.
        _ = WAITING.try_with(|waiting| waiting.borrow_mut().extend(next.take()));
    }
    let _level = Level::enter();
    while let Some(object) = next {
        object.destroy();
        next = WAITING.try_with(|waiting| waiting.borrow_mut().pop()).unwrap_or(None);
    }
}
