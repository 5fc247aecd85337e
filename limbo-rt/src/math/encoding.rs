//! Numbers as bits and as big-endian bytes: math-export(2). The byte array must be exactly long enough.

use super::invalid_argument;
use crate::{Array, Value, Var};

/// The real with these bits in single precision.
#[inline]
pub fn bits32real(bits: i32) -> f64 {
    f32::from_bits(bits as u32).into()
}

/// The real with these bits.
#[inline]
pub fn bits64real(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

/// The bits of `x` in single precision.
#[inline]
pub fn realbits32(x: f64) -> i32 {
    (x as f32).to_bits() as i32
}

/// The bits of `x`.
#[inline]
pub fn realbits64(x: f64) -> i64 {
    x.to_bits() as i64
}

/// Each number's place, with the places of its `N` bytes.
fn pairs<'a, T: Value, const N: usize>(
    bytes: &'a Array<u8>,
    numbers: &'a Array<T>,
) -> impl Iterator<Item = (&'a [Var<u8>; N], &'a Var<T>)> {
    match bytes.as_slice().as_chunks() {
        (chunks, []) if chunks.len() == numbers.as_slice().len() => chunks.iter().zip(numbers.as_slice()),
        _ => invalid_argument(),
    }
}

fn import<T: Value, const N: usize>(bytes: &Array<u8>, numbers: &Array<T>, decode: impl Fn([u8; N]) -> T) {
    for (bytes, number) in pairs(bytes, numbers) {
        number.set(decode(bytes.each_ref().map(Var::get)));
    }
}

fn export<T: Value, const N: usize>(bytes: &Array<u8>, numbers: &Array<T>, encode: impl Fn(T) -> [u8; N]) {
    for (places, number) in pairs::<T, N>(bytes, numbers) {
        places.iter().zip(encode(number.get())).for_each(|(place, byte)| place.set(byte));
    }
}

/// Reads ints of four bytes.
pub fn import_int(bytes: &Array<u8>, numbers: &Array<i32>) {
    import(bytes, numbers, i32::from_be_bytes);
}

/// Reads reals of four bytes.
pub fn import_real32(bytes: &Array<u8>, numbers: &Array<f64>) {
    import(bytes, numbers, |bytes| f32::from_be_bytes(bytes).into());
}

/// Reads reals of eight bytes.
pub fn import_real(bytes: &Array<u8>, numbers: &Array<f64>) {
    import(bytes, numbers, f64::from_be_bytes);
}

/// Writes ints of four bytes.
pub fn export_int(bytes: &Array<u8>, numbers: &Array<i32>) {
    export(bytes, numbers, i32::to_be_bytes);
}

/// Writes reals of four bytes.
pub fn export_real32(bytes: &Array<u8>, numbers: &Array<f64>) {
    export(bytes, numbers, |number| (number as f32).to_be_bytes());
}

/// Writes reals of eight bytes.
pub fn export_real(bytes: &Array<u8>, numbers: &Array<f64>) {
    export(bytes, numbers, f64::to_be_bytes);
}
