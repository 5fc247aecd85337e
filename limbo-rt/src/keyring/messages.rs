//! Messages on a connection: keyring-getmsg(2) and keyring-getstring(2).
//!
//! On a byte stream, a message follows a line with its length, which starts with `!` for an error.
//! Where writes keep their boundaries, it follows one byte that tells data from an error.

use crate::process::set_error;
use crate::sys::{self, Fd};
use crate::{Array, Ref, Str};

const MAX_MESSAGE: i32 = 4096;
const MAX_ERROR: i32 = 63;
const HEADER: i32 = 5;
const DATA: u8 = 0;
const ERROR: u8 = 0xFF;

fn read_exactly(fd: &Ref<Fd>, count: i32) -> Result<Array<u8>, Str> {
    let bytes = Array::new(count);
    match sys::readn(fd, &bytes, count) {
        got if got == count => Ok(bytes),
        1.. => Err("input or format error".into()),
        _ => Err("hungup".into()),
    }
}

fn read_counted(fd: &Ref<Fd>) -> Result<Array<u8>, Str> {
    if fd.is_nil() {
        return Err("nil fd".into());
    }
    let header = read_exactly(fd, HEADER)?;
    let is_error = header.at(0) == b'!';
    let count = Str::from(&header.slice_from(is_error.into())).to_int();
    if !(0..MAX_MESSAGE).contains(&count) {
        return Err("hungup".into());
    }
    let body = read_exactly(fd, count)?;
    if is_error && count > 0 { Err(Str::from(&body)) } else { Ok(body) }
}

/// The next message of a byte stream. An error gives nil, and sets the error string.
pub fn getmsg(fd: &Ref<Fd>) -> Array<u8> {
    read_counted(fd).map_err(set_error).unwrap_or_default()
}

fn write_counted(fd: &Ref<Fd>, header: &str, body: &Array<u8>) -> i32 {
    if sys::write(fd, &header.into(), HEADER) == HEADER { sys::write(fd, body, body.len()) } else { -1 }
}

/// Sends the first `count` bytes on a byte stream. Gives `count`, or -1.
pub fn sendmsg(fd: &Ref<Fd>, bytes: &Array<u8>, count: i32) -> i32 {
    if fd.is_nil() || bytes.is_nil() || count < 0 {
        return -1;
    }
    write_counted(fd, &format!("{count:04}\n"), &bytes.slice(0, count))
}

/// Sends an error on a byte stream. Gives 0, or -1.
pub fn senderrmsg(fd: &Ref<Fd>, error: &Str) -> i32 {
    let body = Array::from(error);
    if !fd.is_nil() && write_counted(fd, &format!("!{:03}\n", body.len()), &body) > 0 { 0 } else { -1 }
}

/// The next delimited message, or an error.
pub fn getbytearray(fd: &Ref<Fd>) -> (Array<u8>, Str) {
    if fd.is_nil() {
        return Default::default();
    }
    let bytes = Array::new(MAX_MESSAGE);
    let count = sys::read(fd, &bytes, MAX_MESSAGE);
    let error = match bytes.at(0) {
        _ if count <= 0 => "hungup".into(),
        DATA => return (bytes.slice(1, count).iter().collect(), Str::new()),
        ERROR if count == 1 => "unknown".into(),
        ERROR => Str::from(&bytes.slice(1, count.min(1 + MAX_ERROR))),
        _ => "failure".into(),
    };
    (Array::nil(), error)
}

/// The next delimited message as text, or an error.
pub fn getstring(fd: &Ref<Fd>) -> (Str, Str) {
    let (bytes, error) = getbytearray(fd);
    (Str::from(&bytes), error)
}

fn write_delimited(fd: &Ref<Fd>, kind: u8, body: &Array<u8>) -> i32 {
    let message: Array<u8> = [kind].into_iter().chain(body).take(MAX_MESSAGE as usize).collect();
    sys::write(fd, &message, message.len())
}

/// Sends the first `count` bytes as a delimited message. Gives the bytes written, or -1.
pub fn putbytearray(fd: &Ref<Fd>, bytes: &Array<u8>, count: i32) -> i32 {
    if fd.is_nil() || bytes.is_nil() { -1 } else { write_delimited(fd, DATA, &bytes.slice(0, count)) }
}

/// Sends text as a delimited message. Gives the bytes written, or -1.
pub fn putstring(fd: &Ref<Fd>, text: &Str) -> i32 {
    if fd.is_nil() || text.is_nil() { -1 } else { write_delimited(fd, DATA, &text.into()) }
}

/// Sends an error as a delimited message. Gives the bytes written, or -1.
pub fn puterror(fd: &Ref<Fd>, error: &Str) -> i32 {
    if fd.is_nil() || error.is_nil() { -1 } else { write_delimited(fd, ERROR, &error.into()) }
}
