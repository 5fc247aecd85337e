//! The host system, as far as Rust's standard library does not already give what the devices need.

pub mod calls;
mod sequential;
pub mod users;

pub use sequential::{Sequential, when_ready};

use super::bytes::Bytes;
use std::io;
use std::os::fd::RawFd;
use std::time::{Duration, SystemTime};

pub fn since_epoch() -> Duration {
    SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()
}

/// Goes on after a short write, so that its cause is reported.
pub fn write_all_at(fd: RawFd, data: &Bytes, offset: u64) -> io::Result<usize> {
    let mut written = 0;
    while written < data.len() {
        match calls::pwrite(fd, &data[written..], offset + written as u64)? {
            0 => break,
            count => written += count,
        }
    }
    Ok(written)
}
