use limbo_rt::{Array, math};

use crate::fault;

#[test]
fn functions_give_the_known_values() {
    let values = [
        (math::atan2(-1.0, -2.0), -2.677_945_044_59),
        (math::jn(3, 2.5), 0.216_600_391_039),
        (math::yn(2, 2.5), -0.381_335_849_242),
        (math::erfc(2.0), 0.004_677_734_981_05),
        (math::lgamma(-0.5).1, 1.265_512_123_48),
        (math::remainder(11.0, 4.0), -1.0),
        (math::pow10(-2), 0.01),
    ];
    for (value, known) in values {
        assert!((value / known - 1.0).abs() < 1e-11, "{value} is not {known}");
    }
    assert_eq!((math::lgamma(-0.5).0, math::modf(-7.25)), (-1, (-7, -0.25)));
    assert_eq!([1000.0, -0.1, 0.0, f64::NAN].map(math::ilogb), [9, -4, -i32::MAX, i32::MAX]);
    assert_eq!(math::realbits32(0.1), 0x3DCC_CCCD);
}

#[test]
fn rint_follows_the_control_word() {
    assert_eq!([2.5, -3.5].map(math::rint), [2.0, -4.0]);
    assert_eq!((math::fpcontrol(0x200, 0x301), math::getfpcontrol()), (1, 0x20E));
    assert_eq!([2.1, -3.5].map(math::rint), [3.0, -3.0]);
}

#[test]
fn numbers_are_exported_big_endian() {
    let (bytes, reals) = (Array::new(8), Array::from([1.1, -2.0]));
    math::export_real32(&bytes, &reals);
    assert_eq!(bytes.to_vec(), [0x3F, 0x8C, 0xCC, 0xCD, 0xC0, 0, 0, 0]);
    let ints = Array::new(2);
    math::import_int(&bytes, &ints);
    assert_eq!(ints.to_vec(), [0x3F8C_CCCD, -0x4000_0000]);
    assert_eq!(fault(|| math::import_real(&bytes, &reals)), "invalid math argument");
}

#[test]
fn vectors_are_measured_and_sorted() {
    let (x, order) = (Array::from([3.0, -12.0, 4.0]), Array::from([0, 1, 2]));
    math::sort(&x, &order);
    assert_eq!(order.to_vec(), [1, 0, 2]);
    assert_eq!((math::norm1(&x), math::norm2(&x), math::iamax(&x)), (19.0, 13.0, 1));
    assert_eq!(fault(|| math::dot(&x, &x.slice_from(1))), "invalid math argument");
    assert_eq!(fault(|| math::sort(&x.slice_from(1), &order)), "invalid math argument");
}

#[test]
fn gemm_multiplies_with_each_transposition() {
    let (a, b) = (Array::from([1.0, 2.0, 3.0, 4.0]), Array::from([5.0, 6.0, 7.0, 8.0]));
    let product = |letters: &[u8; 2], a: &Array<f64>, size| {
        let c = Array::filled(4, 1.0);
        math::gemm(letters[0].into(), letters[1].into(), 2, 2, size, 2.0, a, 2, &b, 2, 10.0, &c, 2);
        c.to_vec()
    };
    assert_eq!(product(b"NN", &a, 2), [56.0, 78.0, 72.0, 102.0]);
    assert_eq!(product(b"TN", &a, 2), [44.0, 88.0, 56.0, 116.0]);
    assert_eq!(product(b"NT", &a, 2), [62.0, 86.0, 70.0, 98.0]);
    assert_eq!(product(b"NT", &Array::nil(), 2), [20.0, 24.0, 22.0, 26.0]);
    assert_eq!(fault(|| product(b"NT", &a, 3)), "array bounds error");
    assert_eq!(fault(|| product(b"nn", &a, 2)), "invalid math argument");
}
