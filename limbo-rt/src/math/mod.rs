//! `$Math`: see math-intro(2). Functions have their Limbo names, in lower case.
//!
//! Arithmetic is IEEE 754, rounded to nearest and without traps, whatever the control word says.

mod control;
mod encoding;
mod linear;

pub use control::{fpcontrol, fpstatus, getfpcontrol, getfpstatus, rint};
pub use encoding::{
    bits32real, bits64real, export_int, export_real, export_real32, import_int, import_real, import_real32, realbits32,
    realbits64,
};
pub use libm::{
    acos, acosh, asin, asinh, atan, atan2, atanh, cbrt, cos, cosh, erf, erfc, exp, expm1, fmod, hypot, j0, j1, jn, log,
    log1p, log10, nextafter, pow, remainder, scalbn, sin, sinh, tan, tanh, y0, y1, yn,
};
pub use linear::{dot, gemm, iamax, norm1, norm2, sort};

#[cold]
fn invalid_argument() -> ! {
    crate::raise("invalid math argument")
}

/// The square root.
#[inline]
pub fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

/// The magnitude.
#[inline]
pub fn fabs(x: f64) -> f64 {
    x.abs()
}

/// The nearest whole number that is not above `x`.
#[inline]
pub fn floor(x: f64) -> f64 {
    x.floor()
}

/// The nearest whole number that is not below `x`.
#[inline]
pub fn ceil(x: f64) -> f64 {
    x.ceil()
}

/// The magnitude of `x` with the sign of `sign`.
#[inline]
pub fn copysign(x: f64, sign: f64) -> f64 {
    x.copysign(sign)
}

/// `x - y` if `x > y`, and otherwise 0.
#[inline]
pub fn fdim(x: f64, y: f64) -> f64 {
    if x > y { x - y } else { 0.0 }
}

/// `x` if `x < y`, and otherwise `y`.
#[inline]
pub fn fmin(x: f64, y: f64) -> f64 {
    if x < y { x } else { y }
}

/// `x` if `x > y`, and otherwise `y`.
#[inline]
pub fn fmax(x: f64, y: f64) -> f64 {
    if x > y { x } else { y }
}

/// 1 unless `x` is infinite or NaN.
#[inline]
pub fn finite(x: f64) -> i32 {
    x.is_finite().into()
}

/// 1 if `x` is NaN.
#[inline]
pub fn isnan(x: f64) -> i32 {
    x.is_nan().into()
}

/// The binary exponent. Zero has the negated largest int, and infinity and NaN the largest.
pub fn ilogb(x: f64) -> i32 {
    if x.is_finite() { libm::ilogb(x).max(-i32::MAX) } else { i32::MAX }
}

/// The sign of the gamma function, and the logarithm of its magnitude.
pub fn lgamma(x: f64) -> (i32, f64) {
    let (logarithm, sign) = libm::lgamma_r(x);
    (sign, logarithm)
}

/// The whole part and the fraction, each with the sign of `x`.
pub fn modf(x: f64) -> (i32, f64) {
    let (fraction, whole) = libm::modf(x);
    (whole as i32, fraction)
}

/// Ten to the `power`.
pub fn pow10(power: i32) -> f64 {
    pow(10.0, power.into())
}
