//! Reading and joining strings.

use std::fmt;
use std::ops::{Add, AddAssign};

use super::storage::{Ascii, View};
use crate::{Reference, Str, fault};

/// The character with this code, or U+FFFD if there is none. A Limbo string can hold any int.
#[inline]
pub fn as_char(code: i32) -> char {
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Str {
    /// `nil`, to lend.
    pub const NIL: &'static Self = &Self::new();

    /// An empty string that can take `capacity` ASCII characters without allocating again.
    pub fn with_capacity(capacity: usize) -> Str {
        if capacity <= super::storage::INLINE { Str::new() } else { Str::with_room(capacity, false) }
    }

    /// `s == ""`.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.length() == 0
    }

    /// `s == nil`, which is the same as being empty.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.is_empty()
    }

    /// `s[index]`.
    #[inline]
    pub fn at(&self, index: i32) -> i32 {
        self.read(index, i32::from, |code| code)
    }

    /// `s[index]`, through [`as_char`].
    #[inline]
    pub fn char_at(&self, index: i32) -> char {
        self.read(index, char::from, as_char)
    }

    #[inline]
    fn read<C>(&self, index: i32, narrow: impl FnOnce(u8) -> C, wide: impl FnOnce(i32) -> C) -> C {
        let index = index as u32 as usize;
        if index >= self.length() {
            bad_index(self.length());
        }
        match self.view() {
            View::Narrow(text) => narrow(text.bytes()[index]),
            View::Wide(text) => wide(text[index]),
        }
    }

    /// `s[start:]`.
    #[inline]
    pub fn slice_from(&self, start: i32) -> Str {
        self.slice(start, self.len())
    }

    /// The characters, as the ints that Limbo sees.
    #[inline]
    pub fn codes(&self) -> impl DoubleEndedIterator<Item = i32> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    /// The characters, through [`as_char`].
    #[inline]
    pub fn chars(&self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        self.codes().map(as_char)
    }

    /// `s += more`.
    #[inline]
    pub fn push_str(&mut self, more: &str) {
        match Str::short(more.as_bytes()) {
            Some(more) => self.append(&more),
            None => *self = std::mem::take(self).with_str(more),
        }
    }

    fn with_str(mut self, more: &str) -> Str {
        match Ascii::new(more.as_bytes()) {
            Some(more) => return self.extended(View::Narrow(more)),
            None => self.extend(more.chars()),
        }
        self
    }
}

/// On Dis an empty string is a nil pointer, and indexing it says so.
#[cold]
#[inline(never)]
fn bad_index(len: usize) -> ! {
    if len == 0 { fault::nil() } else { fault::bounds() }
}

/// A Rust or Limbo string, owned or borrowed.
pub trait Text: Sized {
    /// The text as a Limbo string.
    fn into_str(self) -> Str;

    /// `target += self`.
    #[inline]
    fn append_to(self, target: &mut Str) {
        target.append(&self.into_str());
    }

    /// Lends the text in UTF-8, which copies nothing for a Rust string or an ASCII one.
    #[inline]
    fn with_text<R>(self, read: impl FnOnce(&str) -> R) -> R {
        read(&self.into_str().to_str())
    }
}

impl Text for Str {
    #[inline]
    fn into_str(self) -> Str {
        self
    }
}

impl Text for &Str {
    #[inline]
    fn into_str(self) -> Str {
        self.clone()
    }

    #[inline]
    fn append_to(self, target: &mut Str) {
        target.append(self);
    }
}

macro_rules! rust_text {
    ($($text:ty),*) => {$(
        impl Text for $text {
            #[inline]
            fn into_str(self) -> Str {
                Str::from_utf8(self.as_bytes())
            }

            #[inline]
            fn append_to(self, target: &mut Str) {
                target.push_str(&self[..]);
            }

            #[inline]
            fn with_text<R>(self, read: impl FnOnce(&str) -> R) -> R {
                read(&self[..])
            }
        }

        impl From<$text> for Str {
            #[inline]
            fn from(text: $text) -> Str {
                text.into_str()
            }
        }
    )*};
}

rust_text!(&str, String, &String);

impl From<&Str> for Str {
    #[inline]
    fn from(text: &Str) -> Str {
        text.clone()
    }
}

impl<T: Text> AddAssign<T> for Str {
    #[inline]
    fn add_assign(&mut self, more: T) {
        more.append_to(self);
    }
}

impl<T: Text> Add<T> for Str {
    type Output = Str;

    #[inline]
    fn add(mut self, more: T) -> Str {
        more.append_to(&mut self);
        self
    }
}

impl<T: Text> Add<T> for &Str {
    type Output = Str;

    #[inline]
    fn add(self, more: T) -> Str {
        self.clone() + more
    }
}

impl Reference for Str {
    #[inline]
    fn is_nil(&self) -> bool {
        self.is_empty()
    }

    #[inline]
    fn same(&self, other: &Str) -> bool {
        self == other
    }
}

impl Extend<i32> for Str {
    fn extend<I: IntoIterator<Item = i32>>(&mut self, codes: I) {
        codes.into_iter().for_each(|code| self.push(code));
    }
}

impl Extend<char> for Str {
    fn extend<I: IntoIterator<Item = char>>(&mut self, characters: I) {
        self.extend(characters.into_iter().map(|character| character as i32));
    }
}

impl<C> FromIterator<C> for Str
where
    Str: Extend<C>,
{
    fn from_iter<I: IntoIterator<Item = C>>(characters: I) -> Str {
        let mut text = Str::new();
        text.extend(characters);
        text
    }
}

impl fmt::Write for Str {
    #[inline]
    fn write_str(&mut self, more: &str) -> fmt::Result {
        self.push_str(more);
        Ok(())
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.to_str())
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(&self.to_str(), f)
    }
}
