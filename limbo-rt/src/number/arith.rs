//! Division, shifts, powers and rounding.

use crate::fault;

/// `int r`: the nearest int, with halves away from zero.
#[inline]
pub const fn real_to_int(real: f64) -> i32 {
    (real + 0.5f64.copysign(real)) as i32
}

/// `big r`: the nearest big, with halves away from zero.
#[inline]
pub const fn real_to_big(real: f64) -> i64 {
    (real + 0.5f64.copysign(real)) as i64
}

/// The operators whose Rust forms can panic, or do not exist. Integers wrap.
///
/// ```
/// use limbo_rt::Arith;
///
/// assert_eq!(i32::MIN.divide(-1), i32::MIN);
/// assert_eq!(2.0.power(-2), 0.25);
/// ```
pub trait Arith: Copy {
    /// `self / divisor`. An integer raises `zero divide`.
    fn divide(self, divisor: Self) -> Self;

    /// `self % divisor`. An integer raises `zero divide`.
    fn remainder(self, divisor: Self) -> Self;

    /// `self << count`. The count is taken modulo 32, or 64 for a big. A real is doubled `count` times.
    fn shift_left(self, count: i32) -> Self;

    /// `self >> count`, with the count as for [`shift_left`](Self::shift_left).
    fn shift_right(self, count: i32) -> Self;

    /// `self ** exponent`.
    fn power(self, exponent: i32) -> Self;
}

/// Repeated squaring, in the order that gives Dis's rounding for reals.
#[inline]
fn raise_to<T: Copy>(mut base: T, mut exponent: u32, one: T, multiply: impl Fn(T, T) -> T) -> T {
    let mut result = one;
    while exponent != 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base);
        }
        base = multiply(base, base);
        exponent >>= 1;
    }
    result
}

macro_rules! integers {
    ($($integer:ty, shifted as $wide:ty;)*) => {$(
        impl Arith for $integer {
            #[inline]
            fn divide(self, divisor: Self) -> Self {
                if divisor == 0 { fault::zero_divide() } else { self.wrapping_div(divisor) }
            }

            #[inline]
            fn remainder(self, divisor: Self) -> Self {
                if divisor == 0 { fault::zero_divide() } else { self.wrapping_rem(divisor) }
            }

            #[inline]
            fn shift_left(self, count: i32) -> Self {
                <$wide>::from(self).wrapping_shl(count as u32) as Self
            }

            #[inline]
            fn shift_right(self, count: i32) -> Self {
                <$wide>::from(self).wrapping_shr(count as u32) as Self
            }

            #[inline]
            fn power(self, exponent: i32) -> Self {
                let base = if exponent < 0 { Arith::divide(1, self) } else { self };
                raise_to(base, exponent.unsigned_abs(), 1, Self::wrapping_mul)
            }
        }
    )*};
}

integers! {
    u8, shifted as i32;
    i32, shifted as i32;
    i64, shifted as i64;
}

impl Arith for f64 {
    #[inline]
    fn divide(self, divisor: f64) -> f64 {
        self / divisor
    }

    #[inline]
    fn remainder(self, divisor: f64) -> f64 {
        self % divisor
    }

    #[inline]
    fn shift_left(self, count: i32) -> f64 {
        self * 2.0.power(count)
    }

    #[inline]
    fn shift_right(self, count: i32) -> f64 {
        self / 2.0.power(count)
    }

    #[inline]
    fn power(self, exponent: i32) -> f64 {
        let result = raise_to(self, exponent.unsigned_abs(), 1.0, |a, b| a * b);
        if exponent < 0 { 1.0 / result } else { result }
    }
}
