//! `fixed(scale)`.

use std::fmt;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{Str, fault, real_to_big, real_to_int};

/// The parameter of [`Fixed`] for this step between values.
pub const fn scale(step: f64) -> u64 {
    step.to_bits()
}

/// `fixed(scale)`: an int that counts steps of the scale, and wraps.
///
/// Products and casts round down where scales differ by a power of two, and toward zero elsewhere.
///
/// ```
/// use limbo_rt::{Fixed, scale};
///
/// type Cents = Fixed<{ scale(0.01) }>;
/// assert_eq!(Cents::from_real(19.99) * Cents::from_int(3), Cents::from_units(5997));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fixed<const SCALE: u64>(i32);

/// A factor between two scales, as a fraction, so that a decimal one such as 0.01 is exact.
#[derive(Clone, Copy)]
struct Ratio {
    above: i128,
    below: i128,
}

impl Ratio {
    /// The first convergent of the continued fraction that is within rounding error of `factor`.
    const fn of(factor: f64) -> Ratio {
        const LIMIT: f64 = (1u64 << 62) as f64;
        let factor = factor.clamp(1.0 / LIMIT, LIMIT);
        let (mut before, mut ratio) = (Ratio { above: 0, below: 1 }, Ratio { above: 1, below: 0 });
        let mut rest = factor;
        loop {
            let whole = rest as i128;
            let next = Ratio { above: whole * ratio.above + before.above, below: whole * ratio.below + before.below };
            (before, ratio) = (ratio, next);
            let error = (ratio.above as f64 / ratio.below as f64 - factor).abs();
            if error <= factor * 1e-14 || rest == whole as f64 {
                return ratio;
            }
            rest = 1.0 / (rest - whole as f64);
        }
    }

    #[inline]
    const fn apply(self, value: i64) -> i128 {
        let product = value as i128 * self.above;
        if self.above == 1 && self.below.count_ones() == 1 {
            product >> self.below.trailing_zeros()
        } else {
            product / self.below
        }
    }
}

impl<const SCALE: u64> Fixed<SCALE> {
    const STEP: f64 = f64::from_bits(SCALE);
    const TO_WHOLE: Ratio = Ratio::of(Self::STEP);
    const FROM_WHOLE: Ratio = Ratio::of(1.0 / Self::STEP);

    /// The value of so many steps.
    #[inline]
    pub const fn from_units(units: i32) -> Self {
        Fixed(units)
    }

    /// The number of steps.
    #[inline]
    pub const fn units(self) -> i32 {
        self.0
    }

    /// The cast from int.
    #[inline]
    pub const fn from_int(value: i32) -> Self {
        Fixed(Self::FROM_WHOLE.apply(value as i64) as i32)
    }

    /// The cast from big.
    #[inline]
    pub const fn from_big(value: i64) -> Self {
        Self::from_real(value as f64)
    }

    /// The cast from real, to the nearest step.
    #[inline]
    pub const fn from_real(value: f64) -> Self {
        Fixed(real_to_int(value * (1.0 / Self::STEP)))
    }

    /// The cast from string.
    pub fn from_text(text: &Str) -> Self {
        Self::from_real(text.to_real())
    }

    /// The cast to int.
    #[inline]
    pub const fn to_int(self) -> i32 {
        Self::TO_WHOLE.apply(self.0 as i64) as i32
    }

    /// The cast to big.
    #[inline]
    pub const fn to_big(self) -> i64 {
        real_to_big(self.to_real())
    }

    /// The cast to real.
    #[inline]
    pub const fn to_real(self) -> f64 {
        self.0 as f64 * Self::STEP
    }

    /// The cast to string.
    pub fn to_text(self) -> Str {
        Str::from(self.to_real())
    }

    /// The cast to another fixed-point type.
    #[inline]
    pub const fn rescale<const OTHER: u64>(self) -> Fixed<OTHER> {
        Fixed(const { Ratio::of(Self::STEP / Fixed::<OTHER>::STEP) }.apply(self.0 as i64) as i32)
    }

    #[inline]
    fn product(left: i32, right: i32) -> i32 {
        Self::TO_WHOLE.apply(i64::from(left) * i64::from(right)) as i32
    }

    #[inline]
    fn quotient(left: i32, right: i32) -> i32 {
        if right == 0 {
            fault::zero_divide();
        }
        (Self::FROM_WHOLE.apply(left.into()) / i128::from(right)) as i32
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident, $assigning:ident $assign:ident: $on_units:path;)*) => {$(
        impl<const SCALE: u64> $operator for Fixed<SCALE> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Fixed($on_units(self.0, other.0))
            }
        }

        impl<const SCALE: u64> $assigning for Fixed<SCALE> {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign: i32::wrapping_add;
    Sub sub, SubAssign sub_assign: i32::wrapping_sub;
    Mul mul, MulAssign mul_assign: Self::product;
    Div div, DivAssign div_assign: Self::quotient;
}

impl<const SCALE: u64> Neg for Fixed<SCALE> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Fixed(self.0.wrapping_neg())
    }
}

impl<const SCALE: u64> fmt::Display for Fixed<SCALE> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.to_real(), f)
    }
}

impl<const SCALE: u64> fmt::Debug for Fixed<SCALE> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(&self.to_real(), f)
    }
}
