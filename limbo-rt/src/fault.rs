//! The run-time faults of values, in Inferno's words. They are out of line so that checks stay small.

use crate::raise;

#[cold]
#[inline(never)]
pub fn nil() -> ! {
    raise("dereference of nil")
}

#[cold]
#[inline(never)]
pub fn bounds() -> ! {
    raise("array bounds error")
}

#[cold]
#[inline(never)]
pub fn negative_size() -> ! {
    raise("negative array size")
}

#[cold]
#[inline(never)]
pub fn zero_divide() -> ! {
    raise("zero divide")
}

#[cold]
#[inline(never)]
pub fn out_of_memory() -> ! {
    raise("out of memory: heap")
}

/// The greatest length of an array or a string. Generated code relies on the sum of two fitting an int.
pub const LONGEST: usize = (1 << 30) - 1;

/// A Rust length as a Limbo one.
#[inline]
pub fn checked_len(len: usize) -> i32 {
    if len <= LONGEST { len as i32 } else { out_of_memory() }
}
