//! The formats of `print` and its kin.

mod integer;
mod real;
mod spec;

use crate::{Str, process};
use spec::Spec;
use std::cell::Cell;

/// A larger buffer is not kept for the next call.
const LARGEST_SPARE: usize = 1 << 16;

thread_local! {
    static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

/// An argument of [`print`](super::print) and its kin. `()` stands for a value that no verb can show.
pub trait Arg {
    #[doc(hidden)]
    fn argument(&self) -> Argument<'_>;
}

#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Int(i32),
    Big(i64),
    Real(f64),
    Limbo(&'a Str),
    Rust(&'a str),
    Other,
}

macro_rules! arguments {
    ($($type:ty: $value:pat => $argument:expr,)*) => {$(
        impl Arg for $type {
            fn argument(&self) -> Argument<'_> {
                let $value = self;
                $argument
            }
        }
    )*};
}

arguments! {
    u8: &value => Argument::Int(value.into()),
    i32: &value => Argument::Int(value),
    i64: &value => Argument::Big(value),
    f64: &value => Argument::Real(value),
    char: &value => Argument::Int(value as i32),
    Str: value => Argument::Limbo(value),
    str: value => Argument::Rust(value),
    String: value => Argument::Rust(value),
    (): () => Argument::Other,
}

impl<T: Arg + ?Sized> Arg for &T {
    #[inline]
    fn argument(&self) -> Argument<'_> {
        T::argument(self)
    }
}

/// Lends the formatted text, in UTF-8, to `consume`, which may block.
#[inline]
pub fn with_formatted<R>(format: &str, arguments: &[&dyn Arg], consume: impl FnOnce(&mut [u8]) -> R) -> R {
    let mut out = SPARE.try_with(Cell::take).unwrap_or_default();
    out.clear();
    write(&mut out, format.as_bytes(), arguments);
    let result = consume(&mut out);
    if out.capacity() <= LARGEST_SPARE {
        _ = SPARE.try_with(|spare| spare.set(out));
    }
    result
}

fn write(out: &mut Vec<u8>, mut format: &[u8], arguments: &[&dyn Arg]) {
    let mut arguments = arguments.iter();
    let mut next = || arguments.next().map_or(Argument::Other, |argument| argument.argument());
    while let Some(&byte) = format.split_off_first() {
        if byte != b'%' {
            out.push(byte);
            continue;
        }
        let star = || if let Argument::Int(number) = next() { number.into() } else { 0 };
        let Some((spec, verb)) = Spec::parse(&mut format, star) else { return };
        match verb {
            b'%' => out.push(b'%'),
            b'r' => out.extend_from_slice(process::error().to_str().as_bytes()),
            b'd' | b'o' | b'x' | b'X' | b'c' | b's' | b'q' | b'e' | b'E' | b'f' | b'g' | b'G' | b'H' => {
                convert(out, &spec, verb, next());
            }
            _ => refuse(out, verb, &mut format),
        }
    }
}

#[inline]
fn convert(out: &mut Vec<u8>, spec: &Spec, verb: u8, argument: Argument) {
    match (verb, argument) {
        (b'd' | b'o' | b'x' | b'X', Argument::Int(value)) => integer::write(out, spec, verb, value.into(), 32),
        (b'd' | b'o' | b'x' | b'X', Argument::Big(value)) => integer::write(out, spec, verb, value, 64),
        (b'e' | b'E' | b'f' | b'g' | b'G', Argument::Real(value)) => real::write(out, spec, verb, value),
        (b'c', Argument::Int(code)) => text(out, spec, crate::as_char(code).encode_utf8(&mut [0; 4])),
        (b's', Argument::Limbo(value)) => text(out, spec, &value.to_str()),
        (b's', Argument::Rust(value)) => text(out, spec, value),
        (b'q', Argument::Limbo(value)) => quoted(out, spec, &value.to_str()),
        (b'q', Argument::Rust(value)) => quoted(out, spec, value),
        // `nil` is a string too.
        (b's', Argument::Other) => text(out, spec, ""),
        (b'q', Argument::Other) => quoted(out, spec, ""),
        _ => refuse(out, verb, &mut &[][..]),
    }
}

/// Marks a verb that is unknown, or whose argument is missing or of another type, as Inferno's C library does.
#[cold]
fn refuse(out: &mut Vec<u8>, verb: u8, format: &mut &[u8]) {
    let continuation = format.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count();
    out.extend([b'%', verb]);
    out.extend(format.split_off(..continuation).unwrap_or_default());
    out.push(b'%');
}

fn cut<'a>(value: &'a str, spec: &Spec) -> &'a str {
    spec.precision.and_then(|count| value.char_indices().nth(count)).map_or(value, |(end, _)| &value[..end])
}

#[inline]
fn text(out: &mut Vec<u8>, spec: &Spec, value: &str) {
    let value = cut(value, spec);
    let length = if spec.width() == 0 { 0 } else { value.chars().count() };
    spec.justify(out, length, |out| append(out, value.as_bytes()));
}

fn quoted(out: &mut Vec<u8>, spec: &Spec, value: &str) {
    let value = cut(value, spec);
    let needs_quotes = spec.alternative || value.is_empty() || value.bytes().any(|byte| byte <= b' ' || byte == b'\'');
    let value = if needs_quotes { &format!("'{}'", value.replace('\'', "''")) } else { value };
    spec.justify(out, value.chars().count(), |out| append(out, value.as_bytes()));
}

/// Most pieces are a few bytes long, or none, which is not worth a call of `memcpy`.
#[inline]
fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    match bytes {
        [] => {}
        [byte] => out.push(*byte),
        _ => out.extend_from_slice(bytes),
    }
}

#[inline]
fn repeat(out: &mut Vec<u8>, byte: u8, count: usize) {
    if count > 0 {
        out.resize(out.len() + count, byte);
    }
}
