//! How numbers, texts and directory entries are laid out, and how messages are cut from a stream of bytes.

use crate::sys::bytes;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::stat::{Qid, Stat};
use std::cell::{Cell, RefCell};

/// A part of a message. `take` consumes it from the front of `input`, and gives `None` if it is cut short.
pub trait Field: Sized {
    fn put(&self, out: &mut Vec<u8>);
    fn take(input: &mut &[u8]) -> Option<Self>;
}

macro_rules! little_endian {
    ($($number:ty),*) => {$(
        impl Field for $number {
            fn put(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            fn take(input: &mut &[u8]) -> Option<Self> {
                Some(Self::from_le_bytes(input.split_off(..size_of::<Self>())?.try_into().ok()?))
            }
        }
    )*};
}
little_endian!(u8, u16, u32, u64);

/// Writes a two-byte count and then what `contents` writes.
fn put_counted(out: &mut Vec<u8>, contents: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len() + 2;
    out.resize(start, 0);
    contents(out);
    out.truncate(start + usize::from(u16::MAX));
    let count = (out.len() - start) as u16;
    out[start - 2..start].copy_from_slice(&count.to_le_bytes());
}

fn take_counted<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let count = u16::take(input)?;
    input.split_off(..usize::from(count))
}

impl Field for String {
    fn put(&self, out: &mut Vec<u8>) {
        put_counted(out, |out| out.extend_from_slice(self.as_bytes()));
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        Some(Self::from_utf8_lossy(take_counted(input)?).into_owned())
    }
}

/// The bytes of a read or write.
#[derive(Debug, PartialEq)]
pub struct Data(pub Vec<u8>);

impl Field for Data {
    fn put(&self, out: &mut Vec<u8>) {
        (self.0.len() as u32).put(out);
        out.extend_from_slice(&self.0);
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        let count = u32::take(input)?;
        Some(Self(input.split_off(..count as usize)?.to_vec()))
    }
}

impl<T: Field> Field for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        (self.len() as u16).put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        (0..u16::take(input)?).map(|_| T::take(input)).collect()
    }
}

impl Field for Qid {
    fn put(&self, out: &mut Vec<u8>) {
        (self.qtype as u8).put(out);
        (self.vers as u32).put(out);
        (self.path as u64).put(out);
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        Some(Self { qtype: u8::take(input)?.into(), vers: u32::take(input)? as i32, path: u64::take(input)? as i64 })
    }
}

/// In a message, an entry has a second count before its own.
impl Field for Stat {
    fn put(&self, out: &mut Vec<u8>) {
        put_counted(out, |out| out.extend(encode_stat(self)));
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        take_stat(&mut take_counted(input)?)
    }
}

/// Rewrites in place the device of each entry that a directory read gave, so that the server's offsets still hold.
pub fn set_device(mut entries: &mut [u8], device: u16, instance: u32) {
    while let Some(&size) = entries.first_chunk()
        && let Some((entry, rest)) = entries.split_at_mut_checked(2 + usize::from(u16::from_le_bytes(size)))
        && entry.len() >= 8
    {
        entry[2..4].copy_from_slice(&device.to_le_bytes());
        entry[4..8].copy_from_slice(&instance.to_le_bytes());
        entries = rest;
    }
}

pub fn encode_stat(stat: &Stat) -> Vec<u8> {
    let mut out = Vec::with_capacity(96);
    put_counted(&mut out, |out| {
        stat.device.put(out);
        stat.instance.put(out);
        stat.qid.put(out);
        [stat.mode, stat.atime, stat.mtime].iter().for_each(|number| number.put(out));
        stat.length.put(out);
        [&stat.name, &stat.uid, &stat.gid, &stat.muid].iter().for_each(|text| text.put(out));
    });
    out
}

fn take_stat(input: &mut &[u8]) -> Option<Stat> {
    let input = &mut take_counted(input)?;
    Some(Stat {
        device: Field::take(input)?,
        instance: Field::take(input)?,
        qid: Field::take(input)?,
        mode: Field::take(input)?,
        atime: Field::take(input)?,
        mtime: Field::take(input)?,
        length: Field::take(input)?,
        name: Field::take(input)?,
        uid: Field::take(input)?,
        gid: Field::take(input)?,
        muid: Field::take(input)?,
    })
}

/// The entries in what one read of a directory gave.
pub fn decode_directory(mut input: &[u8]) -> Result<Vec<Stat>> {
    let mut entries = Vec::new();
    while !input.is_empty() {
        entries.push(take_stat(&mut input).ok_or(Error::BAD_STAT)?);
    }
    Ok(entries)
}

/// Collects whole messages from a file. What it has read outlives a reader that is killed.
#[derive(Default)]
pub struct Inbox {
    unread: RefCell<Vec<u8>>,
    scratch: Cell<Vec<u8>>,
}

impl Inbox {
    /// The next message, without its size.
    pub fn receive(&self, file: &File, limit: u32) -> Result<Vec<u8>> {
        loop {
            if let Some(message) = self.whole_message(limit)? {
                return Ok(message);
            }
            let mut scratch = self.scratch.take();
            scratch.resize(limit as usize, 0);
            match file.read(bytes::shared(&mut scratch))? {
                0 => return Err(Error::HUNG_UP),
                count => self.unread.borrow_mut().extend_from_slice(&scratch[..count]),
            }
            self.scratch.set(scratch);
        }
    }

    fn whole_message(&self, limit: u32) -> Result<Option<Vec<u8>>> {
        let mut unread = self.unread.borrow_mut();
        let Some(size) = u32::take(&mut &unread[..]) else { return Ok(None) };
        if !(7..=limit).contains(&size) {
            return Err(Error::new("bad size of Styx message"));
        }
        let message = unread.get(4..size as usize).map(<[u8]>::to_vec);
        if message.is_some() {
            unread.drain(..size as usize);
        }
        Ok(message)
    }
}
