//! The values of literals, from tokens that the grammar has accepted.

use std::ops::Range;

use super::ast::Notation;

#[derive(Debug)]
pub struct Fault {
    /// Within the token.
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

/// Too many digits wrap at 64 bits, as they do for Inferno's compiler.
pub fn integer(token: &str) -> Result<(i64, Notation), Fault> {
    let (radix, digits, notation) = match split_radix(token)? {
        Some((radix, digits)) => {
            (radix, digits, Notation::Radix { radix, digits: u8::try_from(digits.len()).unwrap_or(u8::MAX) })
        }
        None => (10, token, Notation::Decimal),
    };
    let value = digits.chars().fold(0i64, |value, digit| {
        value.wrapping_mul(radix.into()).wrapping_add(digit.to_digit(radix.into()).unwrap_or(0).into())
    });
    Ok((value, notation))
}

pub fn real(token: &str) -> Result<f64, Fault> {
    let Some((radix, digits)) = split_radix(token)? else {
        return token.parse().map_err(|_| Fault {
            range: 0..token.len(),
            message: "malformed real number".into(),
            help: None,
        });
    };
    let values = digits.chars().filter_map(|digit| digit.to_digit(radix.into()));
    let whole = values.fold(0.0, |value, digit| value * f64::from(radix) + f64::from(digit));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    Ok(whole / (0..places).fold(1.0, |scale, _| scale * f64::from(radix)))
}

/// The radix of `16rFF` or `2r1.01`, and the digits after the `r`, all of which suit it.
fn split_radix(token: &str) -> Result<Option<(u8, &str)>, Fault> {
    let Some((prefix, digits)) = token.split_once(['r', 'R']) else { return Ok(None) };
    let Ok(radix @ 2..=36) = prefix.parse::<u8>() else {
        return Err(Fault { range: 0..prefix.len(), message: "a radix must be from 2 to 36".into(), help: None });
    };
    match digits.char_indices().find(|&(_, digit)| digit != '.' && !digit.is_digit(radix.into())) {
        None => Ok(Some((radix, digits))),
        Some((at, digit)) => {
            let start = prefix.len() + 1 + at;
            let message = format!("`{digit}` is not a digit in radix {radix}");
            Err(Fault { range: start..start + digit.len_utf8(), message, help: None })
        }
    }
}

pub fn character(token: &str) -> Result<i64, Fault> {
    let code = match token[1..].chars().next() {
        Some('\\') => escape(token, 1)?.0,
        other => other.map_or(0, u32::from),
    };
    Ok(code.into())
}

/// A string in double quotes or, without escapes, in back quotes.
pub fn string(token: &str) -> Result<String, Fault> {
    let end = token.len() - 1;
    if token.starts_with('`') {
        return Ok(token[1..end].to_owned());
    }
    let mut value = String::with_capacity(end - 1);
    let mut at = 1;
    while let Some(plain) = token[at..end].find('\\') {
        value.push_str(&token[at..at + plain]);
        let (code, after) = escape(token, at + plain)?;
        value.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        at = after;
    }
    value.push_str(&token[at..end]);
    Ok(value)
}

/// The code of the escape whose backslash is at `start`, and where the escape ends.
fn escape(token: &str, start: usize) -> Result<(u32, usize), Fault> {
    let letter = token[start + 1..].chars().next().unwrap_or('\\');
    let end = start + 1 + letter.len_utf8();
    let hex_digits = |most| {
        let count = token[end..].bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        &token[end..end + count]
    };
    let character = match letter {
        '\\' | '\'' | '"' => letter,
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '0' => '\0',
        'u' => {
            let digits = hex_digits(4);
            return match u32::from_str_radix(digits, 16) {
                Ok(code) if digits.len() == 4 => Ok((code, end + 4)),
                _ => Err(Fault {
                    range: start..end + digits.len(),
                    message: "`\\u` needs four hexadecimal digits".into(),
                    help: Some(format!("write `\\u{digits:0>4}`")).filter(|_| !digits.is_empty()),
                }),
            };
        }
        _ => {
            let help = match (letter, hex_digits(2)) {
                ('x', digits) if !digits.is_empty() => format!("write `\\u{digits:0>4}`"),
                _ => r#"the escapes are \\ \' \" \a \b \f \n \r \t \v \0 and \u with four hexadecimal digits"#.into(),
            };
            let message = format!("unknown escape `\\{}`", letter.escape_debug());
            return Err(Fault { range: start..end, message, help: Some(help) });
        }
    };
    Ok((character.into(), end))
}
