//! An open file, which any number of descriptors may share.

use super::bytes::Bytes;
use super::error::{Error, Result};
use super::mode::Mode;
use super::node::Stream;
use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::io::SeekFrom;
use std::rc::Rc;

pub struct File {
    pub stream: Rc<dyn Stream>,
    pub mode: Mode,
    pub path: String,
    offset: Cell<u64>,
    /// The state of the Styx session that runs over this file, once there is one.
    pub session: OnceCell<Rc<dyn Any>>,
}

impl File {
    pub fn new(stream: Rc<dyn Stream>, mode: Mode, path: String) -> Rc<Self> {
        Rc::new(Self { stream, mode, path, offset: Cell::new(0), session: OnceCell::new() })
    }

    pub fn read(&self, buffer: &Bytes) -> Result<usize> {
        let count = self.stream.read(buffer, self.offset.get())?;
        self.advance(count);
        Ok(count)
    }

    pub fn write(&self, data: &Bytes) -> Result<usize> {
        // Claim the range first, so that a second writer does not land on it while this one is blocked.
        let offset = self.offset.get();
        self.advance(data.len());
        let written = self.stream.write(data, offset);
        let unwritten = data.len().saturating_sub(*written.as_ref().unwrap_or(&0));
        self.offset.set(self.offset.get().saturating_sub(unwritten as u64));
        written
    }

    pub fn seek(&self, to: SeekFrom) -> Result<u64> {
        if self.stream.id().is_directory() && to != SeekFrom::Start(0) {
            return Err(Error::IS_DIRECTORY);
        }
        let moved = |base: u64, by| base.checked_add_signed(by).filter(|&sum| i64::try_from(sum).is_ok());
        let offset = match (self.stream.seek(to), to) {
            (Some(own), _) => own?,
            (None, SeekFrom::Start(offset)) => offset,
            (None, SeekFrom::Current(by)) => moved(self.offset.get(), by).ok_or(Error::NEGATIVE_OFFSET)?,
            (None, SeekFrom::End(by)) => moved(self.stream.stat()?.length, by).ok_or(Error::NEGATIVE_OFFSET)?,
        };
        self.offset.set(offset);
        Ok(offset)
    }

    /// The line that `/fd/Nctl` and `/prog/N/fd` give for this file.
    pub fn describe(&self, number: usize) -> String {
        let id = self.stream.id();
        let access = match (self.mode.reads(), self.mode.writes()) {
            (true, true) => "rw",
            (true, false) => "r ",
            (false, _) => "w ",
        };
        let qid = format!("({:016x} {} {:02x})", id.qid.path, id.qid.vers as u32, id.qid.qtype);
        let (iounit, offset) = (self.stream.iounit(), self.offset.get());
        format!("{number:3} {access} {} {:4} {qid} {iounit:5} {offset:8} {}\n", id.device, id.instance, self.path)
    }

    fn advance(&self, count: usize) {
        self.offset.set(self.offset.get().saturating_add(count as u64));
    }
}
