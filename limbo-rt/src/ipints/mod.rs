//! `$IPints`: integers of any size. See ipints(2). `IPint.f` is `ipint_f`.
//!
//! Shifts and bitwise operations work on the magnitude, as on Inferno.

mod primes;
mod text;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub use primes::{dsaprimes, genprime, gensafeprime, genstrongprime, ipint_random, probably_prime};
pub use text::{
    ipint_b64toip, ipint_bebytestoip, ipint_bytestoip, ipint_iptob64, ipint_iptob64z, ipint_iptobebytes,
    ipint_iptobytes, ipint_iptostr, ipint_strtoip,
};

use crate::{Ref, Trace, Var, fault, raise};

/// An integer of any size. It never changes.
#[derive(Clone, Debug, Default)]
pub struct IpInt {
    /// The adt's one declared field, which means nothing.
    pub x: Var<i32>,
    /// The number.
    pub value: BigInt,
}

impl Trace for IpInt {}

fn new(value: impl Into<BigInt>) -> Ref<IpInt> {
    Ref::new(IpInt { x: Var::default(), value: value.into() })
}

fn signed(sign: Sign, magnitude: BigUint) -> Ref<IpInt> {
    new(BigInt::from_biguint(if sign == Sign::Minus { Sign::Minus } else { Sign::Plus }, magnitude))
}

fn divisor(number: &IpInt) -> &BigInt {
    if number.value.is_zero() { fault::zero_divide() } else { &number.value }
}

/// The size in the 32-bit digits of Inferno, which shows in the bitwise operations.
fn words(number: &IpInt) -> u64 {
    number.value.bits().div_ceil(32)
}

/// The same number as an `IPint`.
pub fn ipint_inttoip(number: i32) -> Ref<IpInt> {
    new(number)
}

/// The nearest int. Nil gives 0.
pub fn ipint_iptoint(number: &Ref<IpInt>) -> i32 {
    let Some(IpInt { value, .. }) = Ref::target(number) else { return 0 };
    value.to_i32().unwrap_or(if value.is_negative() { i32::MIN } else { i32::MAX })
}

/// The bits in the magnitude. Zero has one, and nil none.
pub fn ipint_bits(number: &Ref<IpInt>) -> i32 {
    Ref::target(number).map_or(0, |number| number.value.bits().max(1).try_into().unwrap_or(i32::MAX))
}

/// Another `IPint` of the same value.
pub fn ipint_copy(number: &Ref<IpInt>) -> Ref<IpInt> {
    new(number.value.clone())
}

/// `left + right`.
pub fn ipint_add(left: &Ref<IpInt>, right: &Ref<IpInt>) -> Ref<IpInt> {
    new(&left.value + &right.value)
}

/// `left - right`.
pub fn ipint_sub(left: &Ref<IpInt>, right: &Ref<IpInt>) -> Ref<IpInt> {
    new(&left.value - &right.value)
}

/// `-number`.
pub fn ipint_neg(number: &Ref<IpInt>) -> Ref<IpInt> {
    new(-&number.value)
}

/// `left * right`.
pub fn ipint_mul(left: &Ref<IpInt>, right: &Ref<IpInt>) -> Ref<IpInt> {
    new(&left.value * &right.value)
}

/// The quotient, rounded toward zero, and the remainder.
pub fn ipint_div(left: &Ref<IpInt>, right: &Ref<IpInt>) -> (Ref<IpInt>, Ref<IpInt>) {
    let (quotient, remainder) = left.value.div_rem(divisor(right));
    (new(quotient), new(remainder))
}

/// The remainder, with `modulus` added if it is negative.
pub fn ipint_mod(number: &Ref<IpInt>, modulus: &Ref<IpInt>) -> Ref<IpInt> {
    let remainder = &number.value % divisor(modulus);
    new(if remainder.is_negative() { remainder + &modulus.value } else { remainder })
}

/// `base ** exponent`, reduced by `modulus` unless that is nil.
pub fn ipint_expmod(base: &Ref<IpInt>, exponent: &Ref<IpInt>, modulus: &Ref<IpInt>) -> Ref<IpInt> {
    let (base, exponent) = (&base.value, &exponent.value);
    if exponent.is_negative() {
        raise("negative exponent");
    }
    if exponent.is_zero() {
        return new(1);
    }
    if let Some(modulus) = Ref::target(modulus) {
        return new(base.modpow(exponent, &divisor(modulus).abs()));
    }
    if base.magnitude() <= &BigUint::one() {
        return new(base.pow(if exponent.is_odd() { 1 } else { 2 }));
    }
    let fits = |exponent: &u32| base.bits().saturating_mul((*exponent).into()) <= u64::from(u32::MAX);
    new(base.pow(exponent.to_u32().filter(fits).unwrap_or_else(|| fault::out_of_memory())))
}

/// The number whose product with `number` is 1 under `modulus`. It raises if there is none.
pub fn ipint_invert(number: &Ref<IpInt>, modulus: &Ref<IpInt>) -> Ref<IpInt> {
    new(number.value.modinv(&divisor(modulus).abs()).unwrap_or_else(|| raise("no inverse")))
}

/// 1 if the two are equal.
pub fn ipint_eq(left: &Ref<IpInt>, right: &Ref<IpInt>) -> i32 {
    (left.value == right.value).into()
}

/// -1, 0 or 1, as `left` is below, at or above `right`.
pub fn ipint_cmp(left: &Ref<IpInt>, right: &Ref<IpInt>) -> i32 {
    left.value.cmp(&right.value) as i32
}

fn shifted(number: &IpInt, leftward: bool, count: u32) -> Ref<IpInt> {
    let magnitude = number.value.magnitude();
    signed(number.value.sign(), if leftward { magnitude << count } else { magnitude >> count })
}

/// `number << count`. A negative count shifts the other way.
pub fn ipint_shl(number: &Ref<IpInt>, count: i32) -> Ref<IpInt> {
    shifted(number, count >= 0, count.unsigned_abs())
}

/// `number >> count`. A negative count shifts the other way.
pub fn ipint_shr(number: &Ref<IpInt>, count: i32) -> Ref<IpInt> {
    shifted(number, count < 0, count.unsigned_abs())
}

/// `left & right`, with the sign of `left`.
pub fn ipint_and(left: &Ref<IpInt>, right: &Ref<IpInt>) -> Ref<IpInt> {
    signed(left.value.sign(), left.value.magnitude() & right.value.magnitude())
}

fn sign_of_longer(left: &IpInt, right: &IpInt) -> Sign {
    if words(right) > words(left) { right.value.sign() } else { left.value.sign() }
}

/// `left | right`, with the sign of the longer.
pub fn ipint_ori(left: &Ref<IpInt>, right: &Ref<IpInt>) -> Ref<IpInt> {
    signed(sign_of_longer(left, right), left.value.magnitude() | right.value.magnitude())
}

/// `left ^ right`, with the sign of the longer.
pub fn ipint_xor(left: &Ref<IpInt>, right: &Ref<IpInt>) -> Ref<IpInt> {
    signed(sign_of_longer(left, right), left.value.magnitude() ^ right.value.magnitude())
}

/// The complement of the magnitude, taken as a whole number of 32-bit words.
pub fn ipint_not(number: &Ref<IpInt>) -> Ref<IpInt> {
    new(BigUint::new(number.value.iter_u32_digits().map(|word| !word).collect()))
}
