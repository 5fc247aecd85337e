//! The expected values are those of Inferno's interpreter, except where it stops.

use limbo_rt::ipints::*;
use limbo_rt::{Ref, Str};

use crate::fault;

fn number(text: &str) -> Ref<IpInt> {
    ipint_strtoip(&text.into(), 10)
}

fn decimal(number: Ref<IpInt>) -> Str {
    ipint_iptostr(&number, 10)
}

#[test]
fn arithmetic_is_exact() {
    let (a, b) = (number("123456789012345678901234567890"), ipint_strtoip(&"fedcba9876543210".into(), 16));
    let p = ipint_sub(&ipint_shl(&number("1"), 127), &number("1"));
    assert_eq!(decimal(ipint_expmod(&a, &b, &p)), "96907733961368524732278771222170463272");
    assert_eq!(decimal(ipint_mod(&ipint_mul(&ipint_invert(&a, &p), &a), &p)), "1");
    assert_eq!(ipint_iptostr(&ipint_xor(&a, &b), 16), "18EE90FF63DAF5A76386B38C2");
    assert_eq!((ipint_bits(&a), ipint_iptoint(&ipint_neg(&a)), ipint_cmp(&b, &a)), (97, i32::MIN, -1));
}

#[test]
fn negative_numbers_are_a_sign_and_a_magnitude() {
    let (quotient, remainder) = ipint_div(&number("-7"), &number("2"));
    let results = [
        quotient,
        remainder,
        ipint_mod(&number("-7"), &number("3")),
        ipint_shl(&number("-7"), -1),
        ipint_and(&number("-6"), &number("3")),
        ipint_ori(&number("6"), &number("-3")),
        ipint_xor(&number("6"), &number("-4294967299")),
        ipint_not(&number("5")),
        ipint_expmod(&number("-3"), &number("3"), &Ref::nil()),
    ];
    assert_eq!(results.map(decimal), ["-3", "-1", "2", "-3", "-2", "7", "-4294967301", "4294967290", "-27"]);
}

#[test]
fn text_is_read_and_written_in_each_base() {
    assert_eq!([ipint_iptob64z(&number("255")), ipint_iptob64(&number("-255"))], ["AP8=", "-/w=="]);
    let read = [number(" --12"), ipint_b64toip(&"AQ".into()), ipint_strtoip(&"23456789".into(), 32)];
    assert_eq!(read.map(decimal), ["12", "1", "1144132807"]);
    for base in [10, 16, 32, 64] {
        assert_eq!(decimal(ipint_strtoip(&ipint_iptostr(&number("-65791"), base), base)), "-65791");
    }
    assert_eq!(ipint_iptobebytes(&number("65791")).to_vec(), [1, 0, 255]);
    assert!(["", "-", "12x", "+1", "1_0"].iter().all(|text| number(text).is_nil()));
}

#[test]
fn what_has_no_answer_raises() {
    assert_eq!(fault(|| ipint_div(&number("1"), &number("0"))), "zero divide");
    assert_eq!(fault(|| ipint_invert(&number("2"), &number("4"))), "no inverse");
    assert_eq!(fault(|| ipint_expmod(&number("2"), &number("-1"), &Ref::nil())), "negative exponent");
    assert_eq!(fault(|| ipint_expmod(&number("2"), &number("99999999999"), &Ref::nil())), "out of memory: heap");
    assert_eq!(fault(|| ipint_add(&number("1"), &Ref::nil())), "dereference of nil");
    assert_eq!(fault(|| genprime(1, 0)), "invalid argument");
}

#[test]
fn primes_are_told_from_composites() {
    // The last composite passes the Miller-Rabin test to every prime base up to 23.
    let composites = ["-7", "0", "1", "561", "1018081", "3825123056546413051"];
    assert!(composites.iter().all(|text| probably_prime(&number(text), 0) == 0));
    assert!(["2", "997", "1009", "2305843009213693951"].iter().all(|text| probably_prime(&number(text), 0) == 1));
}

#[test]
fn generated_primes_have_their_sizes() {
    for bits in [3, 4, 40] {
        let (safe, generator) = gensafeprime(bits, 0);
        let half = ipint_shr(&safe, 1);
        assert_eq!([&genprime(bits, 0), &safe].map(|p| (ipint_bits(p), probably_prime(p, 0))), [(bits, 1); 2]);
        assert_eq!(probably_prime(&half, 0), 1);
        assert_eq!(ipint_eq(&ipint_expmod(&generator, &half, &safe), &ipint_sub(&safe, &number("1"))), 1);
        assert!(ipint_bits(&ipint_random(bits)) <= bits);
    }
    let strong = genstrongprime(128, 0);
    assert_eq!((ipint_bits(&strong), probably_prime(&strong, 0)), (128, 1));
}

#[test]
fn the_small_prime_of_dsa_divides_the_large_one_less_one() {
    let (q, p, seed) = dsaprimes();
    assert_eq!((ipint_bits(&q), ipint_bits(&p), seed.len()), (160, 1024, 20));
    assert_eq!(decimal(ipint_mod(&p, &q)), "1");
}
