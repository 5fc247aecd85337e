//! `%d`, `%o`, `%x` and `%X`.

use super::spec::Spec;

/// `bits` is the width of the argument's type, which matters when it is taken as unsigned.
pub fn write(out: &mut Vec<u8>, spec: &Spec, verb: u8, value: i64, bits: u32) {
    let bits = spec.narrowed.map_or(bits, |narrow| narrow.min(bits));
    let unused = 64 - bits;
    let (negative, magnitude) = if spec.unsigned {
        (false, (value as u64) << unused >> unused)
    } else {
        let value = value << unused >> unused;
        (value < 0, value.unsigned_abs())
    };
    // 22 octal digits and their commas.
    let mut buffer = [0; 32];
    let digits = match verb {
        b'd' => digits::<10>(&mut buffer, magnitude, b"0123456789abcdef", spec.commas),
        b'o' => digits::<8>(&mut buffer, magnitude, b"0123456789abcdef", spec.commas),
        b'x' => digits::<16>(&mut buffer, magnitude, b"0123456789abcdef", spec.commas),
        _ => digits::<16>(&mut buffer, magnitude, b"0123456789ABCDEF", spec.commas),
    };
    let mut zeros = spec.precision.unwrap_or(0).saturating_sub(digits.len());
    let sign = spec.sign(negative);
    let prefix: &[u8] = match verb {
        _ if !spec.alternative => b"",
        b'x' => b"0x",
        b'X' => b"0X",
        b'o' if zeros == 0 && magnitude != 0 => b"0",
        _ => b"",
    };
    let length = usize::from(sign.is_some()) + prefix.len() + digits.len();
    if spec.zero_filled && !spec.left {
        zeros = zeros.max(spec.width().saturating_sub(length));
    }
    spec.justify(out, length + zeros, |out| {
        out.extend(sign);
        super::append(out, prefix);
        super::repeat(out, b'0', zeros);
        super::append(out, digits);
    });
}

fn digits<'a, const BASE: u64>(buffer: &'a mut [u8; 32], mut value: u64, symbols: &[u8; 16], commas: bool) -> &'a [u8] {
    let mut start = buffer.len();
    loop {
        start -= 1;
        buffer[start] = symbols[(value % BASE) as usize];
        value /= BASE;
        if value == 0 {
            return &buffer[start..];
        }
        if commas && (buffer.len() - start) % 4 == 3 {
            start -= 1;
            buffer[start] = b',';
        }
    }
}
