//! Limbo's casts between strings and numbers.

use crate::Str;
use crate::number::real;

impl From<i64> for Str {
    /// `string n`.
    fn from(number: i64) -> Str {
        let mut text = [b'-'; 20];
        let (mut rest, mut start) = (number.unsigned_abs(), text.len());
        loop {
            start -= 1;
            text[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                return Str::from_utf8(&text[start - usize::from(number < 0)..]);
            }
        }
    }
}

impl From<i32> for Str {
    /// `string n`.
    #[inline]
    fn from(number: i32) -> Str {
        Str::from(i64::from(number))
    }
}

impl From<u8> for Str {
    /// `string n`, in digits.
    #[inline]
    fn from(number: u8) -> Str {
        Str::from(i64::from(number))
    }
}

impl From<f64> for Str {
    /// `string r`: the fewest digits that read back as `r`.
    fn from(number: f64) -> Str {
        Str::from(real::shortest(number, 'e'))
    }
}

/// The decimal digits at the start of `text`, each with the sign of the number.
fn digits(text: &str) -> impl Iterator<Item = i32> {
    let text = text.trim_start_matches(real::WHITE_SPACE);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text).bytes().take_while(u8::is_ascii_digit);
    digits.map(move |digit| sign * i32::from(digit - b'0'))
}

impl Str {
    /// `int s`: the decimal number at the start, after any white space, or 0. One too large gives the nearest int.
    pub fn to_int(&self) -> i32 {
        digits(&self.to_str()).fold(0, |number, digit| number.saturating_mul(10).saturating_add(digit))
    }

    /// `big s`, read as by [`to_int`](Self::to_int). One too large wraps.
    pub fn to_big(&self) -> i64 {
        digits(&self.to_str()).fold(0, |number, digit| number.wrapping_mul(10).wrapping_add(digit.into()))
    }

    /// `real s`: the number at the start, after any white space, or 0.
    pub fn to_real(&self) -> f64 {
        real::parse_prefix(&self.to_str())
    }
}
