//! The memory of strings: all of [`Str`] that needs `unsafe`.
//!
//! A string is two words. Up to 15 ASCII characters lie in the words themselves, followed by zeros,
//! with the length in the top byte. Otherwise `low` is the address of the first character, and
//! `high` has the length, the offset into a counted buffer, and flags. Characters are then ASCII
//! bytes, or, if `WIDE`, any `i32`s. Slow paths take and give strings by value, so that a local
//! one can stay in registers.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::mem::take;
use std::ptr::{self, NonNull};
use std::slice;

use super::literal::Literal;
use crate::fault;
use crate::heap::object::{Count, give_up, retain};
use crate::heap::pool;

pub(super) const INLINE: usize = 15;
const OUTSIDE: u64 = 1 << 63;
const COUNTED: u64 = 1 << 62;
const WIDE: u64 = 1 << 61;
const INLINE_LEN_SHIFT: u32 = 56;
const OFFSET_SHIFT: u32 = 32;
const MAX_OFFSET: usize = (1 << 24) - 1;

/// `string`: a value that is cheap to clone, indexed by character in constant time. Nil is `""`.
///
/// ```
/// use limbo_rt::s;
///
/// let word = s!("naïve");
/// let mut copy = word.clone();
/// copy.set_at(2, 'i' as i32);
/// assert_eq!(copy + " " + word.slice_from(2), "naive ïve");
/// ```
#[derive(Default)]
#[repr(C)]
pub struct Str {
    // Both are little-endian, so that inline characters are in order in memory.
    low: u64,
    high: u64,
    not_send: PhantomData<*const u8>,
}

/// The start of a counted buffer. The characters follow.
#[repr(C, align(8))]
struct Header {
    count: Count,
    capacity: usize,
}

/// The characters of a string.
#[derive(Clone, Copy)]
pub(super) enum View<'a> {
    Narrow(Ascii<'a>),
    Wide(&'a [i32]),
}

/// Text known to be ASCII.
#[derive(Clone, Copy)]
pub(super) struct Ascii<'a>(&'a [u8]);

impl<'a> Ascii<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        bytes.is_ascii().then_some(Ascii(bytes))
    }

    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.0
    }

    #[inline]
    pub fn as_str(self) -> &'a str {
        // SAFETY: ASCII is UTF-8.
        unsafe { str::from_utf8_unchecked(self.0) }
    }
}

impl View<'_> {
    #[inline]
    fn len(self) -> usize {
        match self {
            View::Narrow(text) => text.0.len(),
            View::Wide(text) => text.len(),
        }
    }
}

/// Up to 15 bytes as a number, first byte lowest. Overlapping reads spare a call of `memcpy`.
#[inline]
fn pack(bytes: &[u8]) -> u128 {
    let len = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from_le_bytes(*first)) | u128::from(u64::from_le_bytes(*last)) << (8 * (len - 8))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (len - 4)))
    } else if len > 0 {
        let byte = |index: usize| u32::from(bytes[index]) << (8 * index);
        u128::from(byte(0) | byte(len / 2) | byte(len - 1))
    } else {
        0
    }
}

impl Str {
    /// The empty string, which is also nil.
    #[inline]
    pub const fn new() -> Str {
        Str::from_words(0, 0)
    }

    #[inline]
    const fn from_words(low: u64, high: u64) -> Str {
        Str { low: low.to_le(), high: high.to_le(), not_send: PhantomData }
    }

    #[inline]
    fn inline(packed: u128, len: usize) -> Str {
        Str::from_words(packed as u64, (packed >> 64) as u64 | (len as u64) << INLINE_LEN_SHIFT)
    }

    #[inline]
    fn outside(first: *const u8, len: usize, flags: u64) -> Str {
        Str::from_words(first.expose_provenance() as u64, OUTSIDE | flags | fault::checked_len(len) as u64)
    }

    /// The string for [`s!`](crate::s).
    #[doc(hidden)]
    #[inline]
    pub fn literal<const N: usize>(literal: &'static Literal<N>) -> Str {
        match literal.parts() {
            (_, wide) if N > 0 => Str::outside(wide.as_ptr().cast(), N, WIDE),
            (ascii, _) if ascii.len() <= INLINE => Str::inline(pack(ascii), ascii.len()),
            (ascii, _) => Str::outside(ascii.as_ptr(), ascii.len(), 0),
        }
    }

    /// The string of `bytes`, if they are ASCII and few enough to need no memory.
    #[inline]
    pub(super) fn short(bytes: &[u8]) -> Option<Str> {
        let packed = (bytes.len() <= INLINE).then(|| pack(bytes))?;
        (packed & u128::from_ne_bytes([0x80; 16]) == 0).then(|| Str::inline(packed, bytes.len()))
    }

    #[inline]
    fn high(&self) -> u64 {
        u64::from_le(self.high)
    }

    #[inline]
    fn has(&self, flag: u64) -> bool {
        self.high() & flag != 0
    }

    /// The characters of an inline string.
    #[inline]
    fn packed(&self) -> u128 {
        u128::from(u64::from_le(self.low)) | u128::from(self.high() << 8 >> 8) << 64
    }

    /// The first character of a string that is not inline.
    #[inline]
    fn first(&self) -> *mut u8 {
        ptr::with_exposed_provenance_mut(u64::from_le(self.low) as usize)
    }

    #[inline]
    fn offset(&self) -> usize {
        (self.high() >> OFFSET_SHIFT) as usize & MAX_OFFSET
    }

    /// The bytes that `characters` take in this string.
    #[inline]
    fn size_of(&self, characters: usize) -> usize {
        if self.has(WIDE) { characters.saturating_mul(size_of::<i32>()) } else { characters }
    }

    #[inline]
    fn header(&self) -> Option<NonNull<Header>> {
        // SAFETY: a counted string starts `offset` bytes after the end of its header.
        self.has(COUNTED)
            .then(|| unsafe { NonNull::new_unchecked(self.first().sub(self.offset()).cast::<Header>().sub(1)) })
    }

    /// Whether the string alone owns a buffer that has room for `len` characters.
    #[inline]
    fn owns_room_for(&self, len: usize) -> bool {
        self.header().is_some_and(|header| {
            // SAFETY: our count keeps the buffer alive.
            let header = unsafe { header.as_ref() };
            header.count.get() == 1 && self.size_of(len) <= header.capacity - self.offset() && len <= fault::LONGEST
        })
    }

    /// `len s`, in characters.
    #[inline]
    pub fn len(&self) -> i32 {
        (if self.has(OUTSIDE) { self.high() } else { self.high() >> INLINE_LEN_SHIFT }) as i32 & i32::MAX
    }

    #[inline]
    pub(super) fn length(&self) -> usize {
        self.len() as u32 as usize
    }

    #[inline]
    pub(super) fn view(&self) -> View<'_> {
        let first = if self.has(OUTSIDE) { self.first().cast_const() } else { ptr::from_ref(self).cast() };
        // SAFETY: the characters are there. A buffer is written only through its one owner, borrowed mutably.
        unsafe {
            if self.has(WIDE) {
                View::Wide(slice::from_raw_parts(first.cast(), self.length()))
            } else {
                View::Narrow(Ascii(slice::from_raw_parts(first, self.length())))
            }
        }
    }

    /// Whether two strings are equal, if their words alone tell.
    #[inline]
    pub(super) fn quick_eq(&self, other: &Str) -> Option<bool> {
        let same = self.low == other.low && self.high == other.high;
        ((self.high() | other.high()) & OUTSIDE == 0 || same).then_some(same)
    }

    /// An empty string with a buffer of its own for `room` characters.
    pub(super) fn with_room(room: usize, wide: bool) -> Str {
        let room = fault::checked_len(room) as usize;
        let size = room.checked_mul(if wide { size_of::<i32>() } else { 1 });
        let capacity =
            size.and_then(|size| size.checked_next_multiple_of(16)).unwrap_or_else(|| fault::out_of_memory());
        let header = pool::allocate(buffer_layout(capacity)).cast::<Header>();
        // SAFETY: the block is new, and starts with room for a header.
        unsafe {
            header.write(Header { count: Count::new(1), capacity });
            Str::outside(header.add(1).as_ptr().cast(), 0, if wide { COUNTED | WIDE } else { COUNTED })
        }
    }

    pub(super) fn from_view(view: View) -> Str {
        match view {
            View::Narrow(Ascii(bytes)) if bytes.len() <= INLINE => Str::inline(pack(bytes), bytes.len()),
            View::Wide([]) => Str::new(),
            _ => Str::with_room(view.len(), matches!(view, View::Wide(_))).extended(view),
        }
    }

    /// The same text in a buffer of its own, with room for `len` characters, and wide if asked.
    #[inline]
    fn writable(self, len: usize, wide: bool) -> Str {
        if self.owns_room_for(len) && (self.has(WIDE) || !wide) { self } else { self.moved(len, wide) }
    }

    fn moved(self, len: usize, wide: bool) -> Str {
        // A string that outgrows its own buffer is probably being built. Others get room for a little more.
        let spare = if self.owns_room_for(0) { self.length() } else { 8 };
        let room = len.max((self.length() + spare).min(fault::LONGEST));
        Str::with_room(room, wide || self.has(WIDE)).extended(self.view())
    }

    pub(super) fn extended(self, more: View) -> Str {
        let (len, added) = (self.length(), more.len());
        if added == 0 {
            return self;
        }
        let mut text = self.writable(len + added, matches!(more, View::Wide(_)));
        // SAFETY: `text` alone owns room for them, so `more` lies elsewhere; and it is wide if `more` is.
        unsafe {
            let end = text.first().add(text.size_of(len));
            match more {
                View::Wide(more) => ptr::copy_nonoverlapping(more.as_ptr(), end.cast(), added),
                View::Narrow(Ascii(more)) if !text.has(WIDE) => ptr::copy_nonoverlapping(more.as_ptr(), end, added),
                View::Narrow(Ascii(more)) => {
                    more.iter().enumerate().for_each(|(index, &byte)| end.cast::<i32>().add(index).write(byte.into()));
                }
            }
        }
        text.high = (text.high() + added as u64).to_le();
        text
    }

    /// `s += more`.
    #[inline]
    pub(super) fn append(&mut self, more: &Str) {
        let (len, added) = (self.length(), more.length());
        *self = if !self.has(OUTSIDE) && !more.has(OUTSIDE) && len + added <= INLINE {
            Str::inline(self.packed() | more.packed() << (8 * len), len + added)
        } else {
            take(self).joined(more)
        };
    }

    fn joined(self, more: &Str) -> Str {
        if self.length() == 0 && !self.has(COUNTED) { more.clone() } else { self.extended(more.view()) }
    }

    /// `s[len s] = character`.
    #[inline]
    pub fn push(&mut self, character: i32) {
        let (len, ascii) = (self.length(), (character as u32) < 0x80);
        if ascii && !self.has(OUTSIDE) && len < INLINE {
            *self = Str::inline(self.packed() | (character as u128) << (8 * len), len + 1);
        } else if ascii && !self.has(WIDE) && self.owns_room_for(len + 1) {
            // SAFETY: we alone own room for one more byte, and it is ASCII.
            unsafe { self.first().add(len).write(character as u8) };
            self.high = (self.high() + 1).to_le();
        } else {
            *self = take(self).pushed(character);
        }
    }

    fn pushed(self, character: i32) -> Str {
        match character {
            0..0x80 => self.extended(View::Narrow(Ascii(&[character as u8]))),
            _ => self.extended(View::Wide(&[character])),
        }
    }

    /// `s[index] = character`. An index equal to the length appends.
    #[inline]
    pub fn set_at(&mut self, index: i32, character: i32) {
        let index = index as u32 as usize;
        if index == self.length() {
            self.push(character);
        } else if index < self.length() {
            *self = take(self).replaced(index, character);
        } else {
            fault::bounds();
        }
    }

    fn replaced(self, index: usize, character: i32) -> Str {
        let (len, ascii) = (self.length(), (character as u32) < 0x80);
        assert!(index < len);
        if ascii && !self.has(OUTSIDE) {
            return Str::inline(self.packed() & !(0xFF << (8 * index)) | (character as u128) << (8 * index), len);
        }
        let text = self.writable(len, !ascii);
        // SAFETY: `text` alone owns its buffer, has this index, and is wide unless the character is ASCII.
        unsafe {
            if text.has(WIDE) {
                text.first().cast::<i32>().add(index).write(character);
            } else {
                text.first().add(index).write(character as u8);
            }
        }
        text
    }

    /// `s[start:end]`.
    #[inline]
    pub fn slice(&self, start: i32, end: i32) -> Str {
        let (start, end) = (start as u32 as usize, end as u32 as usize);
        if start > end || end > self.length() {
            fault::bounds();
        }
        if self.has(OUTSIDE) {
            return self.slice_outside(start, end);
        }
        Str::inline((self.packed() & ((1 << (8 * end)) - 1)) >> (8 * start), end - start)
    }

    fn slice_outside(&self, start: usize, end: usize) -> Str {
        let part = match self.view() {
            View::Narrow(Ascii(text)) => View::Narrow(Ascii(&text[start..end])),
            View::Wide(text) => View::Wide(&text[start..end]),
        };
        // Sharing makes `s = s[1:]` cheap, but a small part must not keep a large buffer alive.
        let skipped = self.size_of(start);
        let offset = if self.has(COUNTED) { self.offset() + skipped } else { 0 };
        // SAFETY: our count keeps the buffer alive.
        let capacity = self.header().map_or(0, |header| unsafe { header.as_ref() }.capacity);
        if part.len() <= INLINE || offset > MAX_OFFSET || self.size_of(part.len()) < capacity / 4 {
            return match part {
                View::Wide(text) if text.len() <= INLINE => text.iter().copied().collect(),
                _ => Str::from_view(part),
            };
        }
        std::mem::forget(self.clone());
        let flags = self.high() & (COUNTED | WIDE) | (offset as u64) << OFFSET_SHIFT;
        Str::outside(self.first().wrapping_add(skipped), part.len(), flags)
    }
}

#[inline]
fn buffer_layout(capacity: usize) -> Layout {
    Layout::from_size_align(capacity.saturating_add(size_of::<Header>()), align_of::<Header>())
        .unwrap_or_else(|_| fault::out_of_memory())
}

impl Clone for Str {
    #[inline]
    fn clone(&self) -> Str {
        let (low, high) = (self.low, self.high);
        if let Some(header) = self.header() {
            // SAFETY: our count keeps the buffer alive, and the header starts with it.
            unsafe { retain(header.cast()) };
        }
        Str { low, high, not_send: PhantomData }
    }
}

impl Drop for Str {
    #[inline]
    fn drop(&mut self) {
        if let Some(header) = self.header() {
            // SAFETY: we give up our own count, and free the buffer only if that was the last.
            unsafe {
                if give_up(header.cast()) {
                    free_buffer(header);
                }
            }
        }
    }
}

/// # Safety
/// No string refers to the buffer.
#[inline(never)]
unsafe fn free_buffer(header: NonNull<Header>) {
    // SAFETY: `with_room` allocated it with this layout, on this thread.
    unsafe { pool::free(header.cast(), buffer_layout(header.as_ref().capacity)) }
}
