use limbo_rt::{Value, Var};

use crate::fault;

fn after<T: Value, O>(start: T, assign: fn(&Var<T>, O), operand: O) -> T {
    let place = Var::new(start);
    assign(&place, operand);
    place.get()
}

#[test]
fn each_method_applies_its_own_operator() {
    type Int = Var<i32>;
    let arithmetic = [Int::add, Int::subtract, Int::multiply, Int::divide, Int::remainder, Int::power];
    assert_eq!(arithmetic.map(|assign| after(-14, assign, 3)), [-11, -17, -42, -4, -2, -2744]);
    let bitwise = [Int::shift_left, Int::shift_right, Int::and, Int::or, Int::xor];
    assert_eq!(bitwise.map(|assign| after(14, assign, 3)), [112, 1, 2, 15, 13]);
    type Real = Var<f64>;
    let arithmetic = [Real::add, Real::subtract, Real::multiply, Real::divide, Real::remainder];
    assert_eq!(arithmetic.map(|assign| after(5.0, assign, 2.0)), [7.0, 3.0, 10.0, 2.5, 1.0]);
    let counted = [Real::shift_left, Real::shift_right, Real::power];
    assert_eq!(counted.map(|assign| after(5.0, assign, 2)), [20.0, 1.25, 25.0]);
}

#[test]
fn integers_wrap() {
    assert_eq!(after(250, Var::<u8>::add, 10), 4);
    assert_eq!(after(0, Var::<u8>::subtract, 1), 255);
    assert_eq!(after(0x81, Var::<u8>::shift_left, 1), 2);
    assert_eq!(after(i32::MIN, Var::<i32>::divide, -1), i32::MIN);
    assert_eq!(after(i64::MAX, Var::<i64>::multiply, 2), -2);
    assert_eq!(after(1, Var::<i64>::shift_left, 40), 1 << 40);
}

#[test]
fn a_division_by_zero_leaves_the_place_as_it_was() {
    let place = Var::new(7i32);
    assert_eq!([fault(|| place.divide(0)), fault(|| place.remainder(0))], ["zero divide"; 2]);
    assert_eq!(place.get(), 7);
}
