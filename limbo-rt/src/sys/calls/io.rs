//! Reading and writing.

use super::{Fd, attempt, file, report};
use crate::sys::bytes::{self, Bytes};
use crate::sys::context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::format::{Arg, with_formatted};
use crate::{Array, Ref, Text, process};
use std::io::SeekFrom;
use std::rc::Rc;

/// A file that carries a Styx session belongs to that session.
pub(super) fn readable(fd: &Ref<Fd>) -> Result<Rc<File>> {
    Some(file(fd)?).filter(|file| file.mode.reads() && file.session.get().is_none()).ok_or(Error::BAD_USE)
}

fn writable(number: i32) -> Result<Rc<File>> {
    let file = context::current().descriptors.get(number)?;
    Some(file).filter(|file| file.mode.writes() && file.session.get().is_none()).ok_or(Error::BAD_USE)
}

/// Runs a transfer on the first `count` bytes of the array, or on all if it has fewer.
#[inline]
fn transfer(buffer: &Array<u8>, count: i32, call: impl FnOnce(&Bytes) -> Result<usize>) -> i32 {
    if buffer.is_nil() || count < 0 {
        return 0;
    }
    attempt(-1, || Ok(call(&buffer.cells()[..count.min(buffer.len()) as usize])? as i32))
}

fn position(offset: i64) -> Result<u64> {
    u64::try_from(offset).map_err(|_| Error::NEGATIVE_OFFSET)
}

/// Reads up to `count` bytes, and says how many came: 0 at the end of the file.
pub fn read(fd: &Ref<Fd>, buffer: &Array<u8>, count: i32) -> i32 {
    transfer(buffer, count, |buffer| readable(fd)?.read(buffer))
}

/// Reads until `count` bytes have come, or the file ends.
pub fn readn(fd: &Ref<Fd>, buffer: &Array<u8>, count: i32) -> i32 {
    transfer(buffer, count, |buffer| fill(&*readable(fd)?, buffer))
}

/// A failure after some bytes have come still gives those bytes.
fn fill(file: &File, buffer: &Bytes) -> Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match file.read(&buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if filled == 0 => return Err(error),
            Err(error) => {
                report(&error);
                break;
            }
        }
    }
    Ok(filled)
}

/// Reads at `offset`, leaving the file's own offset as it is.
pub fn pread(fd: &Ref<Fd>, buffer: &Array<u8>, count: i32, offset: i64) -> i32 {
    transfer(buffer, count, |buffer| readable(fd)?.stream.pread(buffer, position(offset)?))
}

/// Writes `count` bytes. Writing to a pipe that has no reader raises `write on closed pipe`.
pub fn write(fd: &Ref<Fd>, data: &Array<u8>, count: i32) -> i32 {
    transfer(data, count, |data| writable(Fd::number(fd))?.write(data))
}

/// Writes at `offset`, leaving the file's own offset as it is.
pub fn pwrite(fd: &Ref<Fd>, data: &Array<u8>, count: i32, offset: i64) -> i32 {
    transfer(data, count, |data| writable(Fd::number(fd))?.stream.pwrite(data, position(offset)?))
}

/// Moves a file's offset, counting from its start (0), the present offset (1) or its end (2).
pub fn seek(fd: &Ref<Fd>, offset: i64, from: i32) -> i64 {
    attempt(-1, || {
        let file = file(fd)?;
        let to = match from {
            0 => SeekFrom::Start(position(offset)?),
            1 => SeekFrom::Current(offset),
            2 => SeekFrom::End(offset),
            _ => return Err(Error::BAD_ARGUMENT),
        };
        Ok(file.seek(to)? as i64)
    })
}

/// Copies in blocks of `size` until `source` ends or a call fails, and says how many bytes were copied.
pub fn stream(source: &Ref<Fd>, target: &Ref<Fd>, size: i32) -> i32 {
    let buffer = Array::new(size.max(0));
    let mut copied: i32 = 0;
    loop {
        let count = readn(source, &buffer, size);
        if count <= 0 || write(target, &buffer, count) != count {
            return copied;
        }
        copied = copied.wrapping_add(count);
        if count < size {
            return copied;
        }
        // A copy between files that never block must not keep the others from running, or from killing this one.
        process::yield_now();
    }
}

/// Writes formatted text to descriptor 1, and gives its length in bytes.
#[inline]
pub fn print(format: impl Text, arguments: &[&dyn Arg]) -> i32 {
    format.with_text(|format| print_to(1, format, arguments))
}

/// As [`print()`], to `fd`.
#[inline]
pub fn fprint(fd: &Ref<Fd>, format: impl Text, arguments: &[&dyn Arg]) -> i32 {
    format.with_text(|format| print_to(Fd::number(fd), format, arguments))
}

fn print_to(number: i32, format: &str, arguments: &[&dyn Arg]) -> i32 {
    with_formatted(format, arguments, |text| attempt(-1, || Ok(writable(number)?.write(bytes::shared(text))? as i32)))
}
