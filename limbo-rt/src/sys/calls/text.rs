//! The functions on strings, which make no system call.

use crate::sys::format::{Arg, with_formatted};
use crate::text::utf8::decode;
use crate::{Array, List, Str, Text, as_char, fault};

/// Formats text as [`print`](super::print) does, into a string.
///
/// ```
/// assert_eq!(limbo_rt::sys::sprint("%-4s|%,d|%.2f", &[&"né", &1234567, &0.5]), "né  |1,234,567|0.50");
/// ```
#[inline]
pub fn sprint(format: impl Text, arguments: &[&dyn Arg]) -> Str {
    format.with_text(|format| format_string(format, arguments))
}

/// As [`sprint`], in UTF-8.
#[inline]
pub fn aprint(format: impl Text, arguments: &[&dyn Arg]) -> Array<u8> {
    format.with_text(|format| format_bytes(format, arguments))
}

fn format_string(format: &str, arguments: &[&dyn Arg]) -> Str {
    with_formatted(format, arguments, |text| Str::from_utf8(text))
}

fn format_bytes(format: &str, arguments: &[&dyn Arg]) -> Array<u8> {
    with_formatted(format, arguments, |text| Array::from(&*text))
}

/// The words of `text`, which any run of the characters in `delimiters` parts, and how many they are.
pub fn tokenize(text: &Str, delimiters: &Str) -> (i32, List<Str>) {
    // On Inferno, no delimiters means no words.
    if delimiters.is_nil() {
        return (0, List::nil());
    }
    match (text.as_ascii(), delimiters.as_ascii()) {
        (Some(ascii), Some(delimiters)) => {
            let mut is_delimiter = [false; 128];
            delimiters.bytes().for_each(|byte| is_delimiter[usize::from(byte & 0x7F)] = true);
            words(text, ascii.len(), |index| is_delimiter[usize::from(ascii.as_bytes()[index] & 0x7F)])
        }
        _ => words(text, text.len() as usize, |index| delimiters.codes().any(|code| code == text.at(index as i32))),
    }
}

/// Works from the end, as a list is built.
#[inline]
fn words(text: &Str, mut end: usize, is_delimiter_at: impl Fn(usize) -> bool) -> (i32, List<Str>) {
    let (mut count, mut words) = (0, List::nil());
    while let Some(last) = (0..end).rfind(|&index| !is_delimiter_at(index)) {
        end = (0..last).rfind(|&index| is_delimiter_at(index)).map_or(0, |delimiter| delimiter + 1);
        words.push(text.slice(end as i32, last as i32 + 1));
        count += 1;
    }
    (count, words)
}

/// The character that starts at `start` and ends by `end`, with its size.
#[inline]
fn character_at(bytes: &Array<u8>, start: i32, end: i32) -> Option<(char, usize)> {
    let (mut window, size) = ([0; 4], (end - start).min(4) as usize);
    bytes.copy_to_slice(start, &mut window[..size]);
    decode(&window[..size])
}

/// The character at index `at`, its size, and 1 if it is valid. The size is 0 if the array ends too soon.
#[inline]
pub fn byte2char(bytes: &Array<u8>, at: i32) -> (i32, i32, i32) {
    match bytes.at(at) {
        byte @ ..0x80 => (byte.into(), 1, 1),
        _ => long_character(bytes, at),
    }
}

fn long_character(bytes: &Array<u8>, at: i32) -> (i32, i32, i32) {
    let (character, size) = character_at(bytes, at, bytes.len()).unwrap_or((char::REPLACEMENT_CHARACTER, 0));
    (character as i32, size as i32, i32::from(size > 1))
}

/// Stores a character in UTF-8 at index `at`, and gives its size: 0 if there is no room.
#[inline]
pub fn char2byte(character: i32, bytes: &Array<u8>, at: i32) -> i32 {
    let first = &bytes[at];
    if (0..0x80).contains(&character) {
        first.set(character as u8);
        return 1;
    }
    store_long_character(as_char(character), bytes, at)
}

fn store_long_character(character: char, bytes: &Array<u8>, at: i32) -> i32 {
    if character.len_utf8() as i32 > bytes.len() - at {
        return 0;
    }
    bytes.copy_from_slice(at, character.encode_utf8(&mut [0; 4]).as_bytes());
    character.len_utf8() as i32
}

/// How many of the first `count` bytes make up whole characters.
pub fn utfbytes(bytes: &Array<u8>, count: i32) -> i32 {
    if bytes.is_nil() || !(0..=bytes.len()).contains(&count) {
        fault::bounds();
    }
    // A character, good or bad, never spans a byte that is not a continuation, but one that is cut short stops the
    // count. That can only be among the last three bytes, so start from a boundary before them.
    let is_boundary = |&index: &i32| bytes.at(index) & 0xC0 != 0x80;
    let mut whole = (0..count - 3).rfind(is_boundary).unwrap_or(0);
    while let Some((_, size)) = character_at(bytes, whole, count) {
        whole += size as i32;
    }
    whole
}
