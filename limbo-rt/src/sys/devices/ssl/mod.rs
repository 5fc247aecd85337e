//! `#D`: SSL 2's records over another file, which keep message boundaries and may be digested and encrypted.

mod protection;

use super::numbered::{Connection, Table};
use crate::sys::bytes::{self, Bytes};
use crate::sys::context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::node::Node;
use crate::sys::wait::Lock;
use protection::Protection;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

pub const LETTER: char = 'D';
/// A header of two bytes counts in 15 bits. One of three counts in 14, and says how much of the record is padding.
const UNPADDED: usize = 1 << 15;
const PADDED: usize = 1 << 14;

thread_local! {
    static LINKS: Rc<Table<Link>> = Table::new();
}

#[derive(Default)]
struct Link {
    carrier: RefCell<Option<Rc<File>>>,
    incoming: Direction,
    outgoing: Direction,
    /// What the carrier has given beyond the last whole record.
    received: RefCell<Vec<u8>>,
    /// The rest of a message that was longer than its read.
    unread: RefCell<VecDeque<u8>>,
}

#[derive(Default)]
struct Direction {
    secret: RefCell<Option<Vec<u8>>>,
    protection: RefCell<Protection>,
    records: Cell<u32>,
    busy: Lock,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(LINKS.with(Table::directory))
}

impl Direction {
    fn next_record(&self) -> u32 {
        self.records.replace(self.records.get().wrapping_add(1))
    }
}

impl Link {
    fn carrier(&self) -> Result<Rc<File>> {
        self.carrier.borrow().clone().ok_or(Error::BAD_USE)
    }

    fn control(&self, request: &str) -> Result<()> {
        let decoded = |text: &str| data_encoding::BASE64.decode(text.as_bytes()).map_err(|_| Error::BAD_ARGUMENT);
        match request.trim_end().split_once(' ').ok_or(Error::BAD_ARGUMENT)? {
            ("fd", number) => {
                let file = context::current().descriptors.get(number.parse().map_err(|_| Error::BAD_ARGUMENT)?)?;
                self.carrier.replace(Some(file));
                for direction in [&self.incoming, &self.outgoing] {
                    direction.protection.take();
                    direction.records.set(0);
                }
            }
            ("alg", names) => self.protect(names)?,
            ("secretin", text) => _ = self.incoming.secret.replace(Some(decoded(text)?)),
            ("secretout", text) => _ = self.outgoing.secret.replace(Some(decoded(text)?)),
            _ => return Err(Error::BAD_ARGUMENT),
        }
        Ok(())
    }

    fn protect(&self, names: &str) -> Result<()> {
        self.carrier().map_err(|_| Error::new("must set fd before algorithm"))?;
        let protection = |own: &Direction, other: &Direction| {
            if names == "clear" {
                return Ok(Protection::default());
            }
            let secret = own.secret.borrow().clone().or_else(|| other.secret.borrow().clone());
            Protection::new(names, secret.ok_or(Error::new("algorithm but no secret"))?)
        };
        let (incoming, outgoing) =
            (protection(&self.incoming, &self.outgoing)?, protection(&self.outgoing, &self.incoming)?);
        self.incoming.protection.replace(incoming);
        self.outgoing.protection.replace(outgoing);
        Ok(())
    }

    /// Makes a record from the start of `message`, and says how much of that it holds.
    fn seal(&self, message: &[u8]) -> (Vec<u8>, usize) {
        let mut protection = self.outgoing.protection.borrow_mut();
        let (overhead, block) = (protection.digest_size(), protection.block_size());
        let most = |limit: usize| (limit - 1) / block * block - overhead;
        let mut taken = message.len().min(most(UNPADDED));
        if !(overhead + taken).is_multiple_of(block) {
            taken = taken.min(most(PADDED));
        }
        let size = (overhead + taken).next_multiple_of(block);
        let padding = size - overhead - taken;
        let mut record = match padding {
            0 => vec![(size >> 8) as u8 | 0x80, size as u8],
            _ => vec![(size >> 8) as u8, size as u8, padding as u8],
        };
        let padded = [&message[..taken], &vec![0; padding]].concat();
        record.extend(protection.seal(&padded, self.outgoing.next_record()));
        (record, taken)
    }

    fn send(&self, mut message: &[u8]) -> Result<()> {
        let (carrier, _turn) = (self.carrier()?, self.outgoing.busy.acquire());
        loop {
            let (mut record, taken) = self.seal(message);
            carrier.write(bytes::shared(&mut record))?;
            message = &message[taken..];
            if message.is_empty() {
                return Ok(());
            }
        }
    }

    /// Takes the body of the first record and its amount of padding, if all of it has come.
    fn take_record(&self) -> Option<(Vec<u8>, usize)> {
        let mut received = self.received.borrow_mut();
        let count = usize::from(u16::from_be_bytes(*received.first_chunk()?));
        let (header, size, padding) = match count.checked_sub(UNPADDED) {
            Some(size) => (2, size, 0),
            None => (3, count % PADDED, usize::from(*received.get(2)?)),
        };
        let body = received.get(header..header + size)?.to_vec();
        received.drain(..header + size);
        Some((body, padding))
    }

    fn next_message(&self) -> Result<Vec<u8>> {
        let carrier = self.carrier()?;
        loop {
            if let Some((body, padding)) = self.take_record() {
                let mut message = self.incoming.protection.borrow_mut().open(body, self.incoming.next_record())?;
                message.truncate(message.len().checked_sub(padding).ok_or(Error::new("bad pad in ssl message"))?);
                return Ok(message);
            }
            let mut buffer = vec![0; 2 * UNPADDED];
            match carrier.read(bytes::shared(&mut buffer))? {
                0 => return Err(Error::HUNG_UP),
                count => self.received.borrow_mut().extend(&buffer[..count]),
            }
        }
    }

    fn receive(&self, buffer: &Bytes) -> Result<usize> {
        let _turn = self.incoming.busy.acquire();
        if self.unread.borrow().is_empty() {
            // After a bad record, no later one can be trusted.
            let message = self.next_message().inspect_err(|_| _ = self.carrier.take())?;
            self.unread.replace(message.into());
        }
        let mut unread = self.unread.borrow_mut();
        let count = bytes::fill(buffer, unread.make_contiguous());
        unread.drain(..count);
        Ok(count)
    }
}

impl Connection for Link {
    const LETTER: char = LETTER;
    const DIRECTORY: &str = "#D";
    const FILES: &[(&str, u32)] = &[
        ("ctl", 0o660),
        ("data", 0o660),
        ("secretin", 0o660),
        ("secretout", 0o660),
        ("encalgs", 0o444),
        ("hashalgs", 0o444),
    ];

    fn new(_number: usize) -> Self {
        Self::default()
    }

    fn read(&self, file: &str, buffer: &Bytes, offset: u64) -> Result<usize> {
        match file {
            "data" => self.receive(buffer),
            "encalgs" => Ok(bytes::fill_at(buffer, protection::cipher_names().as_bytes(), offset)),
            "hashalgs" => Ok(bytes::fill_at(buffer, protection::digest_names().as_bytes(), offset)),
            _ => Err(Error::BAD_USE),
        }
    }

    fn write(&self, file: &str, data: &Bytes) -> Result<usize> {
        match file {
            "data" => self.send(&bytes::to_vec(data))?,
            "secretin" => _ = self.incoming.secret.replace(Some(bytes::to_vec(data))),
            "secretout" => _ = self.outgoing.secret.replace(Some(bytes::to_vec(data))),
            _ => self.control(&bytes::to_text(data))?,
        }
        Ok(data.len())
    }
}
