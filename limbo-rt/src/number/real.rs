//! Reals to and from decimal text.

/// What may come before a number in a cast from string.
pub const WHITE_SPACE: [char; 6] = [' ', '\t', '\n', '\x0B', '\x0C', '\r'];

/// The decimal digits of a finite real's magnitude, which is `0.DIGITS` times ten to the `point`.
pub struct Digits {
    /// With no zeros at the end, except that zero is `"0"`, with its point at 1.
    pub digits: String,
    pub point: i32,
}

impl Digits {
    /// The fewest digits that read back as `value`.
    pub fn shortest(value: f64) -> Digits {
        let text = format!("{:e}", value.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        Digits { digits: mantissa.replace('.', ""), point: exponent.parse().unwrap_or(0) + 1 }
    }
}

/// `string value`, and `%g` with no width or precision. `e` is the letter of the exponent.
pub fn shortest(value: f64, e: char) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if !value.is_finite() {
        return if value.is_nan() { "NaN".into() } else { format!("{sign}Infinity") };
    }
    let Digits { digits, point } = Digits::shortest(value);
    let (len, places) = (digits.len() as i32, point.unsigned_abs() as usize);
    if point <= -4 || point > len + 5 {
        let (first, rest) = digits.split_at(1);
        format!("{sign}{first}{}{rest}{e}{:+03}", if len > 1 { "." } else { "" }, point - 1)
    } else if point <= 0 {
        format!("{sign}.{}{digits}", "0".repeat(places))
    } else if point < len {
        format!("{sign}{}.{}", &digits[..places], &digits[places..])
    } else {
        format!("{sign}{digits:0<places$}")
    }
}

/// The longest decimal real, `Infinity` or `NaN` at the start of `text`, after any white space, or 0.
pub fn parse_prefix(text: &str) -> f64 {
    let text = text.trim_start_matches(WHITE_SPACE);
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is = |word: &str| unsigned.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let magnitude = if is("Infinity") {
        f64::INFINITY
    } else if is("NaN") {
        f64::NAN
    } else {
        unsigned[..decimal_len(unsigned)].parse().unwrap_or(0.0)
    };
    if text.starts_with('-') { -magnitude } else { magnitude }
}

fn decimal_len(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let sign = |text: &str| usize::from(text.starts_with(['-', '+']));
    let mut end = digits(text);
    if let Some(fraction) = text[end..].strip_prefix('.') {
        end += 1 + digits(fraction);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let count = digits(&exponent[sign(exponent)..]);
        if count > 0 {
            end += 1 + sign(exponent) + count;
        }
    }
    end
}
