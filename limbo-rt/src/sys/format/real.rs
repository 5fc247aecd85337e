//! `%e`, `%f`, `%g`, `%E` and `%G`.

use super::spec::Spec;

/// Inferno gives no more digits than this, whatever is asked.
const MOST_DIGITS: usize = 20;

/// A number as digits without trailing zeros, and how many of them stand before the point.
struct Decimal {
    digits: String,
    point: i32,
}

impl Decimal {
    /// With no count of significant digits, the fewest that read back as the same number.
    fn new(magnitude: f64, significant: Option<usize>) -> Self {
        let text = significant.map_or_else(|| format!("{magnitude:e}"), |count| format!("{magnitude:.0$e}", count - 1));
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let mut digits = mantissa.replace('.', "");
        digits.truncate(digits.trim_end_matches('0').len().max(1));
        Self { digits, point: exponent.parse().unwrap_or(0) + 1 }
    }

    fn count(&self) -> i32 {
        self.digits.len() as i32
    }

    fn span(&self, places: std::ops::Range<i32>) -> String {
        places.map(|place| self.digits.as_bytes().get(place as usize).map_or('0', |&digit| digit.into())).collect()
    }

    fn positional(&self, decimals: i32, keep_point: bool) -> String {
        let whole = if self.point > 0 { self.span(0..self.point) } else { "0".into() };
        whole + point(decimals > 0 || keep_point) + &self.span(self.point..self.point + decimals)
    }

    fn scientific(&self, decimals: i32, keep_point: bool, letter: char) -> String {
        let (point, fraction) = (point(decimals > 0 || keep_point), self.span(1..1 + decimals));
        format!("{}{point}{fraction}{letter}{:+03}", self.span(0..1), self.point - 1)
    }
}

fn point(wanted: bool) -> &'static str {
    if wanted { "." } else { "" }
}

pub fn write(out: &mut Vec<u8>, spec: &Spec, verb: u8, value: f64) {
    let letter = if verb.is_ascii_uppercase() { 'E' } else { 'e' };
    let precision = spec.precision.unwrap_or(6).min(MOST_DIGITS);
    let is_bare = matches!(verb, b'g' | b'G') && spec.width.is_none() && spec.precision.is_none();
    let magnitude = value.abs();
    let text = match verb {
        _ if value.is_nan() => "NaN".into(),
        _ if value.is_infinite() => "Infinity".into(),
        _ if is_bare => crate::number::real::shortest(magnitude, letter),
        b'f' => format!("{magnitude:.precision$}{}", point(precision == 0 && spec.alternative)),
        b'e' | b'E' => {
            Decimal::new(magnitude, Some(precision + 1)).scientific(precision as i32, spec.alternative, letter)
        }
        _ => general(magnitude, precision, spec.alternative, letter),
    };
    let negative = value.is_sign_negative() && !value.is_nan();
    let sign = if is_bare { negative.then_some(b'-') } else { spec.sign(negative) };
    spec.justify(out, usize::from(sign.is_some()) + text.len(), |out| {
        out.extend(sign);
        out.extend_from_slice(text.as_bytes());
    });
}

fn general(magnitude: f64, precision: usize, keep_zeros: bool, letter: char) -> String {
    let number = Decimal::new(magnitude, (precision > 0).then_some(precision));
    let significant = match precision {
        0 if (number.count()..=number.count() + 4).contains(&number.point) => number.point,
        0 => number.count(),
        _ => precision as i32,
    };
    let shown = if keep_zeros { significant } else { number.count() };
    if (-3..=significant).contains(&number.point) {
        number.positional(shown - number.point, keep_zeros)
    } else {
        number.scientific(shown - 1, keep_zeros, letter)
    }
}
