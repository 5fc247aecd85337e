//! The expected values are those of Inferno's interpreter, except where it traps.

use limbo_rt::{Arith, Fixed, Str, real_to_big, real_to_int, scale};
use proptest::prelude::*;

use crate::fault;

#[test]
fn integers_wrap_and_raise_only_on_a_zero_divisor() {
    assert_eq!((i32::MIN.divide(-1), i64::MIN.remainder(-1), (-7).remainder(2)), (i32::MIN, 0, -1));
    assert_eq!((1i32.shift_left(40), 1i64.shift_left(-40), 0x81u8.shift_left(8)), (256, 1 << 24, 0));
    assert_eq!((3i32.power(21), 2i32.power(-1), (-1i32).power(-3), 0i32.power(0)), (1_870_418_611, 0, -1, 1));
    assert_eq!(fault(|| 1u8.divide(0)), "zero divide");
    assert_eq!(fault(|| 0i64.power(-1)), "zero divide");
}

#[test]
fn reals_round_half_away_from_zero() {
    assert_eq!([0.5, 2.5, -2.5, -0.25, 1e10].map(real_to_int), [1, 3, -3, 0, i32::MAX]);
    assert_eq!(real_to_big(-7.875), -8);
}

#[test]
fn reals_print_in_the_fewest_digits() {
    let reals = [0.0, -0.0, -0.5, 1024.125, 1e5, 1e6, 1.5e-4, 1e-5, 1.25e100, f64::NEG_INFINITY, f64::NAN];
    let texts = ["0", "-0", "-.5", "1024.125", "100000", "1e+06", ".00015", "1e-05", "1.25e+100", "-Infinity", "NaN"];
    assert_eq!(reals.map(Str::from), texts);
}

#[test]
fn casts_from_string_read_the_longest_number_at_the_start() {
    let ints = ["\t\n42abc", "+42", "- 4", "0x1F", "12é", "99999999999", "-99999999999"];
    assert_eq!(ints.map(|text| Str::from(text).to_int()), [42, 42, 0, 0, 12, i32::MAX, i32::MIN]);
    assert_eq!(Str::from("99999999999999999999").to_big(), 7_766_279_631_452_241_919);
    let reals = ["-.25", "+8.", " 1.5e2kg", "2e", "2e+", "1.5.5", ".e1", "inf", "-infinity", "é"];
    let expected = [-0.25, 8.0, 150.0, 2.0, 2.0, 1.5, 0.0, 0.0, f64::NEG_INFINITY, 0.0];
    assert_eq!(reals.map(|text| Str::from(text).to_real()), expected);
}

proptest! {
    #[test]
    fn numbers_survive_the_casts_to_string_and_back(int: i32, big: i64, real: f64) {
        prop_assert_eq!(Str::from(big), &*big.to_string());
        prop_assert_eq!((Str::from(int).to_int(), Str::from(big).to_big()), (int, big));
        prop_assert_eq!(Str::from(real).to_real().to_bits(), real.to_bits());
    }
}

type Eighth = Fixed<{ scale(0.125) }>;
type Cents = Fixed<{ scale(0.01) }>;
type Four = Fixed<{ scale(4.0) }>;

#[test]
fn binary_scales_round_down() {
    let (x, y) = (Eighth::from_real(-2.9), Eighth::from_text(&".375".into()));
    assert_eq!([x, x * y, x / y, -x + y].map(Eighth::to_real), [-2.875, -1.125, -7.625, 3.25]);
    assert_eq!(((-x).to_int(), x.to_int(), (-x).to_big()), (2, -3, 3));
    assert_eq!([Four::from_int(3), Four::from_int(-3), Four::from_big(3)].map(Four::to_int), [0, -4, 4]);
    assert_eq!((Four::from_int(-20) / Four::from_int(8)).to_text(), "-4");
    assert_eq!(fault(|| x / Eighth::default()), "zero divide");
}

#[test]
fn decimal_scales_are_exact_and_round_toward_zero() {
    let (x, y) = (Cents::from_real(-2.875), Cents::from_units(37));
    assert_eq!([x, x * y, x / y, Cents::from_int(-7)].map(Cents::units), [-288, -106, -778, -700]);
    assert_eq!((x.to_int(), x.rescale()), (-2, Eighth::from_real(-2.875)));
}
