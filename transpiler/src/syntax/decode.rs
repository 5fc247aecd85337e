//! Bytes to text, whatever editor saved them.

use super::limits;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Decodes UTF-8, UTF-16 or Latin-1, and makes every line, the last too, end in `\n`.
///
/// What is not text gives an error and an empty file.
pub fn decode(id: FileId, path: String, bytes: &[u8]) -> (SourceFile, Vec<Diagnostic>) {
    match limits::check_size(id, bytes.len()).and_then(|()| decode_text(id, bytes)) {
        Ok((text, warning)) => (SourceFile { id, path, text }, Vec::from_iter(warning)),
        Err(error) => (SourceFile { id, path, text: String::new() }, vec![error]),
    }
}

fn decode_text(file: FileId, bytes: &[u8]) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let refuse = |message| Diagnostic::error(Span { file, start: 0, end: 0 }, message);
    let (text, first_latin1) = match utf16_byte_order(bytes) {
        Some(unit) => {
            (from_utf16(bytes, unit).ok_or_else(|| refuse("the file starts as UTF-16, but is not valid UTF-16"))?, None)
        }
        None => from_utf8_or_latin1(bytes),
    };
    if is_binary(&text) {
        return Err(refuse("this is a binary file, not Limbo source text"));
    }

    let ends_lines_with_cr = 2 * text.matches('\n').count() < text.matches('\r').count();
    let warning = first_latin1.map(|(offset, character)| {
        let start = clean(text[..offset].to_owned(), ends_lines_with_cr).len() as u32;
        let span = Span { file, start, end: start + character.len_utf8() as u32 };
        let message =
            format!("byte 0x{:02X} is not UTF-8, so it and any others like it are read as Latin-1", character as u32);
        Diagnostic::warning(span, message).with_help("save the file as UTF-8")
    });
    let mut text = clean(text, ends_lines_with_cr);
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    Ok((text, warning))
}

/// Without a mark, UTF-16 shows in the zero half of each ASCII character.
fn utf16_byte_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let (units, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |half: usize| units.iter().filter(|unit| unit[half] == 0).count();
    let is_high = |half: usize| zeros(half) > 1 + units.len() / 8 && zeros(half) > 8 * zeros(1 - half);
    match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes),
        _ if is_high(1) => Some(u16::from_le_bytes),
        _ if is_high(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks::<2>() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// Also gives the first character that was not UTF-8, with its offset in the text.
fn from_utf8_or_latin1(bytes: &[u8]) -> (String, Option<(usize, char)>) {
    let mut text = String::with_capacity(bytes.len() + 1);
    let mut first_latin1 = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            first_latin1.get_or_insert((text.len(), char::from(byte)));
            text.push(char::from(byte));
        }
    }
    (text, first_latin1)
}

/// A few control characters can be meant, in strings and comments.
fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| matches!(byte, 0..=6 | 14..=26 | 28..=31)).count();
    controls > 2 && controls > text.len() / 50
}

/// Where lines end in LF or CRLF, a lone CR stays: it may be part of a string.
fn clean(mut text: String, ends_lines_with_cr: bool) -> String {
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n");
    }
    if ends_lines_with_cr { text.replace('\r', "\n") } else { text }
}
