//! The host's standard input, output and error. Nothing is buffered, so nothing can be lost or reordered.

use super::{cons, fs, pipe};
use crate::process;
use crate::sys::bytes::Bytes;
use crate::sys::error::{Error, Result};
use crate::sys::host::{self, Sequential, calls};
use crate::sys::node::{Entry, Stream};
use crate::sys::stat::{FileId, Stat};
use std::cell::OnceCell;
use std::io::{ErrorKind, SeekFrom};
use std::os::fd::RawFd;
use std::rc::Rc;

thread_local! {
    static STREAMS: [Rc<Standard>; 3] = [0, 1, 2].map(|fd| Rc::new(Standard { fd, access: OnceCell::new() }));
}

/// It uses the host's own offset, which it shares with the program that started this one.
pub struct Standard {
    fd: RawFd,
    access: OnceCell<Sequential>,
}

pub fn standard(number: usize) -> Rc<Standard> {
    STREAMS.with(|streams| streams[number].clone())
}

impl Standard {
    /// Programs such as `test -t` tell a terminal by its name.
    pub fn path(&self) -> &'static str {
        const HOST_NAMES: [&str; 3] = ["#c/hoststdin", "#c/hoststdout", "#c/hoststderr"];
        if calls::standard_is_terminal(self.fd) { "#c/cons" } else { HOST_NAMES[self.fd as usize] }
    }

    fn access(&self) -> &Sequential {
        self.access.get_or_init(|| {
            if self.is_file() { Sequential::non_blocking(self.fd) } else { Sequential::blocking(self.fd) }
        })
    }

    fn is_file(&self) -> bool {
        calls::standard_metadata(self.fd).is_ok_and(|metadata| metadata.is_file())
    }
}

impl Entry for Standard {
    /// A terminal is `/dev/cons`, which is how programs tell that they are interactive.
    fn id(&self) -> FileId {
        match calls::standard_metadata(self.fd) {
            Ok(metadata) if metadata.is_file() => fs::id_of(&metadata),
            _ if calls::standard_is_terminal(self.fd) => cons::console_id(),
            _ => FileId::new(pipe::LETTER, -1 - i64::from(self.fd), false),
        }
    }

    fn stat(&self) -> Result<Stat> {
        let id = self.id();
        Ok(match id.device {
            fs::LETTER => fs::stat_of(self.fd.to_string(), &calls::standard_metadata(self.fd)?),
            cons::LETTER => Stat::synthetic(id, "cons", 0o666),
            _ => Stat::synthetic(id, "data", 0o660),
        })
    }
}

impl Stream for Standard {
    fn read(&self, buffer: &Bytes, _offset: u64) -> Result<usize> {
        Ok(self.access().read(buffer)?)
    }

    fn write(&self, data: &Bytes, _offset: u64) -> Result<usize> {
        match self.access().write(data) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                // A command ends as any other would on the host. A Rust program that calls Limbo code decides itself.
                if process::is_command() { std::process::exit(128 + libc::SIGPIPE) } else { Err(Error::ClosedPipe) }
            }
            written => Ok(written?),
        }
    }

    fn seek(&self, to: SeekFrom) -> Option<Result<u64>> {
        Some(calls::standard_seek(self.fd, to).map_err(|error| match error.kind() {
            ErrorKind::InvalidInput => Error::NEGATIVE_OFFSET,
            _ => error.into(),
        }))
    }

    fn pread(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        if self.is_file() { Ok(calls::pread(self.fd, buffer, offset)?) } else { self.read(buffer, offset) }
    }

    fn pwrite(&self, data: &Bytes, offset: u64) -> Result<usize> {
        if self.is_file() { Ok(host::write_all_at(self.fd, data, offset)?) } else { self.write(data, offset) }
    }
}
