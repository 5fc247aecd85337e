//! `#c`, bound on `/dev`: the console, the clock, names, and other small files.

use super::standard::standard;
use super::{fs, number_field};
use crate::sys::bytes::{self, Bytes};
use crate::sys::context;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::host::{self, calls, users};
use crate::sys::mode::Mode;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat};
use std::cell::{Cell, RefCell};
use std::path::Path;
use std::rc::Rc;

pub const LETTER: char = 'c';

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Console,
    Control,
    Drivers,
    HostOwner,
    Standard(usize),
    Jit,
    Milliseconds,
    Null,
    Random,
    SystemControl,
    SystemName,
    Time,
    User,
}

const FILES: [(&str, u32, Kind); 16] = [
    ("cons", 0o666, Kind::Console),
    ("consctl", 0o222, Kind::Control),
    ("drivers", 0o444, Kind::Drivers),
    ("hostowner", 0o444, Kind::HostOwner),
    ("hoststdin", 0o444, Kind::Standard(0)),
    ("hoststdout", 0o222, Kind::Standard(1)),
    ("hoststderr", 0o222, Kind::Standard(2)),
    ("jit", 0o666, Kind::Jit),
    ("msec", 0o444, Kind::Milliseconds),
    ("notquiterandom", 0o444, Kind::Random),
    ("null", 0o666, Kind::Null),
    ("random", 0o444, Kind::Random),
    ("sysctl", 0o644, Kind::SystemControl),
    ("sysname", 0o644, Kind::SystemName),
    ("time", 0o644, Kind::Time),
    ("user", 0o644, Kind::User),
];

// Setting the name or the time changes this program's view, never the host.
thread_local! {
    static SYSTEM_NAME: RefCell<String> = RefCell::new(calls::host_name());
    static CLOCK_SHIFT: Cell<i64> = const { Cell::new(0) };
    static RAW: Raw = const { Raw(Cell::new(false)) };
}

/// Whether the terminal's line editing is off. It comes back on when the program ends.
struct Raw(Cell<bool>);

impl Raw {
    fn set(&self, raw: bool) {
        if self.0.replace(raw) != raw {
            calls::set_line_editing(!raw);
        }
    }
}

impl Drop for Raw {
    fn drop(&mut self) {
        self.set(false);
    }
}

struct Directory;

struct Console {
    /// An index into `FILES`.
    index: usize,
    made_raw: Cell<bool>,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(Rc::new(Directory))
}

pub fn console_id() -> FileId {
    FileId::new(LETTER, 1, false)
}

fn host_microseconds() -> i64 {
    host::since_epoch().as_micros() as i64
}

impl Entry for Directory {
    fn id(&self) -> FileId {
        FileId::new(LETTER, 0, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "#c", 0o555))
    }
}

impl Node for Directory {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        FILES.iter().filter_map(|file| self.walk(file.0).ok()).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        let index = FILES.iter().position(|file| file.0 == name).ok_or(Error::MISSING)?;
        Ok(Rc::new(Console { index, made_raw: Cell::new(false) }))
    }
}

impl Entry for Console {
    fn id(&self) -> FileId {
        FileId::new(LETTER, self.index as i64 + 1, false)
    }

    fn stat(&self) -> Result<Stat> {
        let (name, permissions, _) = FILES[self.index];
        Ok(Stat::synthetic(self.id(), name, permissions))
    }
}

impl Node for Console {
    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        let (_, permissions, kind) = FILES[self.index];
        request.mode.check(permissions)?;
        match kind {
            Kind::Standard(number) => request.grant(standard(number)),
            Kind::Random => fs::at(Path::new("/dev/urandom"))?.open(Request { mode: Mode::READ, ..request }),
            _ => request.grant(Rc::new(Self { index: self.index, made_raw: Cell::new(false) })),
        }
    }
}

impl Stream for Console {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        let text = match FILES[self.index].2 {
            Kind::Console => return standard(0).read(buffer, offset),
            Kind::Drivers => super::drivers(),
            Kind::HostOwner => users::current(),
            Kind::Jit => "0".into(),
            Kind::Milliseconds => number_field(crate::sys::millisec()),
            Kind::SystemControl => "Fourth Edition".into(),
            Kind::SystemName => SYSTEM_NAME.with_borrow(String::clone),
            Kind::Time => host_microseconds().wrapping_add(CLOCK_SHIFT.get()).to_string(),
            Kind::User => context::current().user(),
            Kind::Control | Kind::Null | Kind::Random | Kind::Standard(_) => String::new(),
        };
        Ok(bytes::fill_at(buffer, text.as_bytes(), offset))
    }

    fn write(&self, data: &Bytes, offset: u64) -> Result<usize> {
        match FILES[self.index].2 {
            Kind::Console => return standard(1).write(data, offset),
            Kind::Null | Kind::Jit => {}
            kind => self.control(kind, bytes::to_text(data).trim_end_matches('\n'))?,
        }
        Ok(data.len())
    }
}

impl Console {
    fn control(&self, kind: Kind, text: &str) -> Result<()> {
        let mut words = text.split_whitespace();
        match kind {
            Kind::Control => {
                for word in words.filter(|word| matches!(*word, "rawon" | "rawoff")) {
                    self.made_raw.set(word == "rawon");
                    RAW.with(|raw| raw.set(word == "rawon"));
                }
            }
            Kind::SystemControl => match words.next() {
                Some("halt") => std::process::exit(words.next().and_then(|status| status.parse().ok()).unwrap_or(0)),
                Some("broken" | "nobroken") => {}
                _ => return Err(Error::BAD_CONTROL),
            },
            Kind::SystemName => SYSTEM_NAME.set(text.into()),
            Kind::Time => {
                let wanted: i64 = text.trim().parse().map_err(|_| Error::BAD_ARGUMENT)?;
                CLOCK_SHIFT.set(wanted.wrapping_sub(host_microseconds()));
            }
            Kind::User if context::current().user() != users::current() => return Err(Error::PERMISSION),
            Kind::User if !text.is_empty() => context::update(|context| context.user = Some(text.into())),
            _ => return Err(Error::BAD_ARGUMENT),
        }
        Ok(())
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        if self.made_raw.get() {
            _ = RAW.try_with(|raw| raw.set(false));
        }
    }
}
