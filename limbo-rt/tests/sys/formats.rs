use super::*;
use limbo_rt::{Arg, catch, s};

fn check(format: &str, arguments: &[&dyn Arg], expected: &str) {
    assert_eq!(sys::sprint(format, arguments), expected, "{format}");
}

#[test]
fn integers() {
    check("%d %d %bd", &[&0, &i32::MIN, &i64::MIN], "0 -2147483648 -9223372036854775808");
    check("%o %x %X", &[&-8, &-255, &48879], "-10 -ff BEEF");
    check("%ud %ux %buo", &[&-1, &-255, &-1i64], "4294967295 ffffff01 1777777777777777777777");
    check(
        "[%5d][%-5d][%7.4d][%05d][%+d][% d]",
        &[&42, &42, &-42, &-42, &0, &7],
        "[   42][42   ][  -0042][-0042][+0][ 7]",
    );
    check("%,d %,d %,d", &[&999, &100_000, &-1_234_567], "999 100,000 -1,234,567");
    check("%#x %#X %#o %#o [%#06x]", &[&255, &255, &8, &0, &255], "0xff 0XFF 010 0 [0x00ff]");
    check("[%*d][%*d][%*.*x]", &[&3, &1, &-3, &1, &5, &3, &171], "[  1][1  ][  0ab]");
    check("%hd %hhud %d", &[&65535, &511, &200u8], "-1 255 200");
}

#[test]
fn reals() {
    check("%g %g %g %G", &[&0.25, &1234.5678, &1e-7, &1e21], ".25 1234.5678 1e-07 1E+21");
    check("%e %E %.0e", &[&0.0, &0.001234, &1234.5], "0.000000e+00 1.234000E-03 1e+03");
    check("%f %.2f %.2f %.0f", &[&-1.5, &9.999, &0.004, &3.2], "-1.500000 10.00 0.00 3");
    check("%.3g %.3g %.12g %.3g", &[&0.5, &999.9, &1234.5678, &0.00001], "0.5 1e+03 1234.5678 1e-05");
    check("[%#.0f][%#.0e][%#.5g]", &[&3.0, &3.0, &2.5], "[3.][3.e+00][2.5000]");
    check("[%+8.2f][%-8g][%8g]", &[&1.5, &2.5, &-2.5], "[   +1.50][2.5     ][    -2.5]");
    check("%g %f %e", &[&f64::INFINITY, &f64::NEG_INFINITY, &f64::NAN], "Infinity -Infinity NaN");
}

#[test]
fn texts() {
    check("[%6s][%-4.1s][%.0s][%s]", &[&s!("süß"), &"世界", &"abc", &()], "[   süß][世   ][][]");
    check("%c%c[%3c]%%", &[&97, &0x1F600, &0xE9], "a😀[  é]%");
    check("%q %q %q %q %#q [%6q]", &[&"a/b", &"a b", &"it's", &"", &"w", &"\t"], "a/b 'a b' 'it''s' '' 'w' [   '\t']");
    assert_eq!(sys::aprint(s!("é%d"), &[&1]).to_vec(), [0xC3, 0xA9, b'1']);
}

#[test]
fn a_faulty_format_is_marked() {
    check("%d %s %é|%5", &[&"text"], "%d%  %é%|");
}

#[test]
fn the_error_string_is_cut_between_characters_and_private() {
    sys::werrstr(&"é".repeat(100).into());
    assert_eq!(error(), "é".repeat(63));
    assert_eq!(apart(0, error), "");
}

#[test]
fn tokenize() {
    let words = |text: &str, delimiters: &str| {
        let (count, words) = sys::tokenize(&text.into(), &delimiters.into());
        assert_eq!(count, words.len());
        words.to_vec()
    };
    assert_eq!(words("  one \t two", " \t"), ["one", "two"]);
    assert_eq!(words("α→β→→γé→", "→"), ["α", "β", "γé"]);
    assert_eq!(words("a b", "é"), ["a b"]);
    assert!(words(":::", ":").is_empty() && words("a b", "").is_empty());
}

#[test]
fn utf() {
    let text = Array::from("aé世😀");
    assert_eq!(
        [0, 1, 2, 6].map(|at| sys::byte2char(&text, at)),
        [(97, 1, 1), (0xE9, 2, 1), (0xFFFD, 1, 0), (0x1F600, 4, 1)]
    );
    assert_eq!(sys::byte2char(&text.slice(0, 5), 3), (0xFFFD, 0, 0));
    assert_eq!(
        (0..=10).map(|count| sys::utfbytes(&text, count)).collect::<Vec<_>>(),
        [0, 1, 1, 3, 3, 3, 6, 6, 6, 6, 10]
    );
    let room = Array::new(3);
    assert_eq!([sys::char2byte(0x4E16, &room, 1), sys::char2byte(0xE9, &room, 1)], [0, 2]);
    assert_eq!(room.to_vec(), [0, 0xC3, 0xA9]);
    assert_eq!(catch(|| sys::char2byte(97, &room, 3)).unwrap_err().text(), "array bounds error");
    assert_eq!(catch(|| sys::utfbytes(&room, 4)).unwrap_err().text(), "array bounds error");
}
