//! The floating-point control and status words of math-fp(2).
//!
//! Rust requires the hardware's default mode. So the words are only stored, one pair for each
//! thread, and only `rint` looks at the rounding mode.

use std::cell::Cell;

const EXCEPTIONS: i32 = 0x1F;
const INEXACT: i32 = 0x10;
const ROUNDING: i32 = 0x300;
const ROUND_DOWN: i32 = 0x100;
const ROUND_UP: i32 = 0x200;
const ROUND_TO_ZERO: i32 = 0x300;

thread_local! {
    static CONTROL: Cell<i32> = const { Cell::new(EXCEPTIONS & !INEXACT) };
    static STATUS: Cell<i32> = const { Cell::new(0) };
}

fn exchange(word: &Cell<i32>, bits: i32, mask: i32) -> i32 {
    word.replace(bits & mask | word.get() & !mask) & mask
}

/// The control word.
pub fn getfpcontrol() -> i32 {
    CONTROL.get()
}

/// The status word. Arithmetic does not change it.
pub fn getfpstatus() -> i32 {
    STATUS.get()
}

/// Sets the control bits under `mask`, and gives their old values.
pub fn fpcontrol(bits: i32, mask: i32) -> i32 {
    CONTROL.with(|word| exchange(word, bits, mask & (EXCEPTIONS | ROUNDING)))
}

/// Sets the status bits under `mask`, and gives their old values.
pub fn fpstatus(bits: i32, mask: i32) -> i32 {
    STATUS.with(|word| exchange(word, bits, mask & EXCEPTIONS))
}

/// A whole number, by the control word's rounding mode. At first that is the nearest, with halves to even.
pub fn rint(x: f64) -> f64 {
    match CONTROL.get() & ROUNDING {
        ROUND_DOWN => x.floor(),
        ROUND_UP => x.ceil(),
        ROUND_TO_ZERO => x.trunc(),
        _ => x.round_ties_even(),
    }
}
