//! Random numbers and primes: ipints-genprime(2). The randomness is the host's.

use std::iter::successors;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use sha1::{Digest, Sha1};

use super::{IpInt, new};
use crate::{Array, Ref, raise, tick};

const DEFAULT_ROUNDS: i32 = 18;
/// Trial division goes up to this.
const SMALL: u32 = 1000;

fn random(bits: u64) -> BigUint {
    let mut bytes = vec![0; bits.div_ceil(8) as usize];
    if let Err(error) = getrandom::fill(&mut bytes) {
        raise(format!("no random numbers: {error}"));
    }
    BigUint::from_bytes_le(&bytes) >> (bits.next_multiple_of(8) - bits)
}

/// From 2 to `limit - 2`. The spare bits make the bias negligible.
fn random_residue(limit: &BigUint) -> BigUint {
    random(limit.bits() + 64) % (limit - 3u32) + 2u32
}

fn size(bits: i32, least: u64) -> u64 {
    u64::try_from(bits).ok().filter(|&bits| bits >= least).unwrap_or_else(|| raise("invalid argument"))
}

/// Trial division, and then rounds of the Miller-Rabin test.
fn is_prime(number: &BigUint, rounds: i32) -> bool {
    if let Some(factor) = (2..SMALL).find(|factor| (number % factor).is_zero()) {
        return *number == BigUint::from(factor);
    }
    if number.is_one() {
        return false;
    }
    let minus_one = number - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    (0..if rounds > 0 { rounds } else { DEFAULT_ROUNDS }).all(|_| {
        // A search can take seconds, and other processes must not wait for it.
        tick();
        let first = random_residue(number).modpow(&(&minus_one >> twos), number);
        first.is_one() || successors(Some(first), |x| Some(x * x % number)).take(twos as usize).any(|x| x == minus_one)
    })
}

fn first_prime(mut candidate: BigUint, step: &BigUint, rounds: i32) -> BigUint {
    while !is_prime(&candidate, rounds) {
        candidate += step;
    }
    candidate
}

fn random_odd(bits: u64) -> BigUint {
    random(bits) | BigUint::one() << (bits - 1) | BigUint::one()
}

fn prime(bits: u64, rounds: i32) -> BigUint {
    loop {
        let candidate = random_odd(bits);
        if is_prime(&candidate, rounds) {
            return candidate;
        }
    }
}

/// A random number below two to the `bits`.
pub fn ipint_random(bits: i32) -> Ref<IpInt> {
    new(random(size(bits, 0)))
}

/// 1 if `number` passes so many rounds of the Miller-Rabin test; 18 unless `rounds` is positive.
pub fn probably_prime(number: &Ref<IpInt>, rounds: i32) -> i32 {
    number.value.to_biguint().is_some_and(|number| is_prime(&number, rounds)).into()
}

/// A random prime of exactly so many bits.
pub fn genprime(bits: i32, rounds: i32) -> Ref<IpInt> {
    new(prime(size(bits, 2), rounds))
}

/// A prime `p` for which `(p - 1) / 2` is prime too, and a generator of the numbers modulo `p`.
pub fn gensafeprime(bits: i32, rounds: i32) -> (Ref<IpInt>, Ref<IpInt>) {
    let bits = size(bits, 3);
    let has_small_factor = |p: &BigUint| (3..SMALL).any(|factor| (p % factor).is_zero() && *p != factor.into());
    let (half, p) = loop {
        let half = random_odd(bits - 1);
        let p = &half * 2u32 + 1u32;
        if !has_small_factor(&p) && is_prime(&half, rounds) && is_prime(&p, rounds) {
            break (half, p);
        }
    };
    loop {
        let generator = random_residue(&p);
        if !generator.modpow(&half, &p).is_one() {
            return (new(p), new(generator));
        }
    }
}

/// A prime `p` of about so many bits, and at least 64, by Gordon's method: `p + 1` has a large
/// prime factor `s`, `p - 1` has one `r`, and `r - 1` has one `t`.
pub fn genstrongprime(bits: i32, rounds: i32) -> Ref<IpInt> {
    let bits = size(bits.max(64), 0);
    let (s, t) = (prime(bits / 2 - 16, rounds), prime(bits.div_ceil(2) - 16, rounds));
    let r = first_prime((&t << 16) + 1u32, &(&t * 2u32), rounds);
    // It is 1 modulo `r` and -1 modulo `s`, as is all that differs from it by a multiple of `step`.
    let residue = s.modpow(&(&r - 2u32), &r) * &s * 2u32 - 1u32;
    let step = r * s * 2u32;
    let steps = (BigUint::one() << (bits - 1)) / &step + 1u32;
    new(first_prime(residue + steps * &step, &step, rounds))
}

/// The primes of DSA by FIPS 186: `q` of 160 bits, `p` of 1024 with `q` dividing `p - 1`, and their seed.
/// As on Inferno, the seed and the digests are read as little-endian.
pub fn dsaprimes() -> (Ref<IpInt>, Ref<IpInt>, Array<u8>) {
    let top = |bits: u32| BigUint::one() << (bits - 1);
    loop {
        let seed = random(160);
        let seed_plus = |offset: u32| {
            let mut bytes = (&seed + offset).to_bytes_le();
            bytes.resize(20, 0);
            bytes
        };
        let digest = |offset| BigUint::from_bytes_le(&Sha1::digest(seed_plus(offset)));
        let q = (digest(0) ^ digest(1)) | top(160) | BigUint::one();
        if !is_prime(&q, DEFAULT_ROUNDS) {
            continue;
        }
        for attempt in 0..4096 {
            let digests: BigUint = (0..7).map(|part| digest(2 + 7 * attempt + part) << (160 * part)).sum();
            let x = digests % top(1024) + top(1024);
            let p = &x - &x % (&q * 2u32) + 1u32;
            if p.bits() == 1024 && is_prime(&p, DEFAULT_ROUNDS) {
                return (new(q), new(p), seed_plus(0).into());
            }
        }
    }
}
