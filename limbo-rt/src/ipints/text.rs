//! Integers to and from bytes and text. Bytes are the magnitude, most significant first.

use data_encoding::{BASE64, Encoding, Specification};
use num_bigint::{BigUint, Sign};
use num_traits::Signed;

use super::{IpInt, new, signed};
use crate::{Array, Ref, Str, fault};

const BASE32_SYMBOLS: &str = "23456789abcdefghijkmnpqrstuvwxyz";
const BASE64_SYMBOLS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

fn unpadded(symbols: &str) -> Encoding {
    let specification = Specification { symbols: symbols.into(), check_trailing_bits: false, ..Specification::new() };
    specification.encoding().expect("the alphabets are valid")
}

fn bytes_of(number: &IpInt) -> Vec<u8> {
    number.value.magnitude().to_bytes_be()
}

/// The magnitude as bytes, at least one.
pub fn ipint_iptobebytes(number: &Ref<IpInt>) -> Array<u8> {
    bytes_of(number).into()
}

/// The same as [`ipint_iptobebytes`].
pub fn ipint_iptobytes(number: &Ref<IpInt>) -> Array<u8> {
    ipint_iptobebytes(number)
}

/// The number with this magnitude.
pub fn ipint_bebytestoip(bytes: &Array<u8>) -> Ref<IpInt> {
    if bytes.is_nil() {
        fault::nil();
    }
    new(BigUint::from_bytes_be(&bytes.to_vec()))
}

/// The same as [`ipint_bebytestoip`].
pub fn ipint_bytestoip(bytes: &Array<u8>) -> Ref<IpInt> {
    ipint_bebytestoip(bytes)
}

/// The number in base 10, 32 or 64, and otherwise 16. Bases 32 and 64 encode its bytes.
pub fn ipint_iptostr(number: &Ref<IpInt>, base: i32) -> Str {
    let digits = match base {
        10 => number.value.magnitude().to_string(),
        32 => {
            let bytes = bytes_of(number);
            let zeros = vec![0; bytes.len().next_multiple_of(5) - bytes.len()];
            unpadded(BASE32_SYMBOLS).encode(&[zeros, bytes].concat())
        }
        64 => BASE64.encode(&bytes_of(number)),
        _ => format!("{:X}", number.value.magnitude()),
    };
    Str::from(if number.value.is_negative() { "-" } else { "" }) + digits
}

/// The number in base 64.
pub fn ipint_iptob64(number: &Ref<IpInt>) -> Str {
    ipint_iptostr(number, 64)
}

/// The magnitude in base 64, after a zero byte if its top bit is set.
pub fn ipint_iptob64z(number: &Ref<IpInt>) -> Str {
    let mut bytes = bytes_of(number);
    if bytes[0] >= 0x80 {
        bytes.insert(0, 0);
    }
    BASE64.encode(&bytes).into()
}

/// Reads what [`ipint_iptostr`] writes, after any blanks. Other text gives nil.
pub fn ipint_strtoip(text: &Str, base: i32) -> Ref<IpInt> {
    let text = text.to_str();
    let text = text.trim_start_matches([' ', '\t']).trim_end_matches('=');
    let digits = text.trim_start_matches('-');
    let sign = if (text.len() - digits.len()) % 2 == 1 { Sign::Minus } else { Sign::Plus };
    let decoded =
        |symbols| unpadded(symbols).decode(digits.as_bytes()).ok().map(|bytes| BigUint::from_bytes_be(&bytes));
    // `parse_bytes` alone would let `+` and `_` through.
    let parsed = |radix| {
        digits.chars().all(|digit| digit.is_digit(radix)).then(|| BigUint::parse_bytes(digits.as_bytes(), radix))?
    };
    let magnitude = match base {
        _ if digits.is_empty() => None,
        10 => parsed(10),
        32 => decoded(BASE32_SYMBOLS),
        64 => decoded(BASE64_SYMBOLS),
        _ => parsed(16),
    };
    magnitude.map(|magnitude| signed(sign, magnitude)).unwrap_or_default()
}

/// Reads base 64.
pub fn ipint_b64toip(text: &Str) -> Ref<IpInt> {
    ipint_strtoip(text, 64)
}
