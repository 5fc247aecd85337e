//! Strings to and from UTF-8, by Inferno's rules.

use std::borrow::Cow;
use std::ops::Deref;

use super::storage::{Ascii, View};
use crate::{Str, as_char};

/// The first character of `bytes` and its size. A bad sequence gives U+FFFD for its first byte alone.
/// There is no answer if fewer bytes are left than the first one calls for.
pub fn decode(bytes: &[u8]) -> Option<(char, usize)> {
    let size = match *bytes.first()? {
        byte @ ..0x80 => return Some((byte.into(), 1)),
        0x80..0xE0 => 2,
        0xE0..0xF0 => 3,
        0xF0.. => 4,
    };
    let character = str::from_utf8(bytes.get(..size)?).ok().and_then(|text| text.chars().next());
    Some(character.map_or((char::REPLACEMENT_CHARACTER, 1), |character| (character, size)))
}

impl Str {
    /// `string bytes`. Each bad byte becomes U+FFFD, and an unfinished character at the end is dropped.
    #[inline]
    pub fn from_utf8(bytes: &[u8]) -> Str {
        Str::short(bytes).unwrap_or_else(|| Str::from_long_utf8(bytes))
    }

    fn from_long_utf8(mut bytes: &[u8]) -> Str {
        if let Some(text) = Ascii::new(bytes) {
            return Str::from_view(View::Narrow(text));
        }
        let mut codes = Vec::with_capacity(bytes.len());
        while let Some((character, size)) = decode(bytes) {
            codes.push(character as i32);
            bytes = &bytes[size..];
        }
        Str::from_view(View::Wide(&codes))
    }

    /// The text, if it is stored as ASCII. A string that once held other characters may not be.
    #[inline]
    pub fn as_ascii(&self) -> Option<&str> {
        match self.view() {
            View::Narrow(text) => Some(text.as_str()),
            View::Wide(_) => None,
        }
    }

    /// The text in UTF-8, with U+FFFD for each int that is no character. ASCII is borrowed.
    #[inline]
    pub fn to_str(&self) -> Cow<'_, str> {
        match self.view() {
            View::Narrow(text) => Cow::Borrowed(text.as_str()),
            View::Wide(text) => Cow::Owned(encode(text)),
        }
    }

    /// Like [`to_str`](Self::to_str), but the result does not borrow the string.
    #[inline]
    pub fn utf8(&self) -> Utf8 {
        match self.view() {
            View::Narrow(_) => Utf8(Encoding::Ascii(self.clone())),
            View::Wide(text) => Utf8(Encoding::Encoded(encode(text))),
        }
    }
}

fn encode(codes: &[i32]) -> String {
    codes.iter().copied().map(as_char).collect()
}

/// The text of a [`Str`] in UTF-8, to `match` on.
#[derive(Clone, Debug)]
pub struct Utf8(Encoding);

#[derive(Clone, Debug)]
enum Encoding {
    Ascii(Str),
    Encoded(String),
}

impl Utf8 {
    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Encoding::Ascii(text) => text.as_ascii().unwrap_or_default(),
            Encoding::Encoded(text) => text,
        }
    }
}

impl Deref for Utf8 {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl From<&Str> for String {
    fn from(text: &Str) -> String {
        text.to_str().into_owned()
    }
}

impl From<Str> for String {
    fn from(text: Str) -> String {
        String::from(&text)
    }
}
