//! Host descriptors that can block: pipes, terminals and sockets. Only the calling process waits.

use super::calls;
use crate::process;
use crate::sys::bytes::Bytes;
use crate::sys::wait::Lock;
use std::io::{self, ErrorKind};
use std::os::fd::RawFd;

/// What a pipe that is ready for writing takes without blocking.
const SAFE_WRITE: usize = libc::PIPE_BUF;

/// Its owner keeps the descriptor open.
pub struct Sequential {
    fd: RawFd,
    /// Other programs may share the descriptor, so it is not ours to make non-blocking.
    blocks: bool,
    /// Keeps a write that has to wait in one piece.
    writing: Lock,
}

impl Sequential {
    pub fn blocking(fd: RawFd) -> Self {
        Self { fd, blocks: true, writing: Lock::default() }
    }

    pub fn non_blocking(fd: RawFd) -> Self {
        Self { blocks: false, ..Self::blocking(fd) }
    }

    pub fn read(&self, buffer: &Bytes) -> io::Result<usize> {
        when_ready(self.fd, libc::POLLIN, || {
            if self.must_poll() && !calls::is_ready(self.fd, libc::POLLIN) {
                return Err(ErrorKind::WouldBlock.into());
            }
            calls::read(self.fd, buffer)
        })
    }

    pub fn write(&self, data: &Bytes) -> io::Result<usize> {
        let _turn = self.writing.acquire();
        let mut rest = data;
        while !rest.is_empty() {
            let count = when_ready(self.fd, libc::POLLOUT, || {
                if !self.must_poll() {
                    calls::write(self.fd, rest)
                } else if calls::is_ready(self.fd, libc::POLLOUT) {
                    calls::write(self.fd, &rest[..rest.len().min(SAFE_WRITE)])
                } else {
                    Err(ErrorKind::WouldBlock.into())
                }
            })?;
            if count == 0 {
                break;
            }
            rest = &rest[count..];
        }
        Ok(data.len() - rest.len())
    }

    fn must_poll(&self) -> bool {
        self.blocks && !process::is_alone()
    }
}

/// Repeats a call for as long as it would block, waiting for `POLLIN` or `POLLOUT` in between.
pub fn when_ready<T>(fd: RawFd, event: libc::c_short, mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => process::wait_for_file(fd, event),
            result => return result,
        }
    }
}
