//! `#I`, bound on `/net`: `tcp` and `udp` have a numbered directory for each conversation, and `cs` translates names.

mod address;
mod conversation;
mod cs;
mod datagram;

use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{FileId, Stat};
use conversation::Conversation;
use std::rc::Rc;

pub const LETTER: char = 'I';

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Protocol {
    Tcp,
    Udp,
}

impl Protocol {
    const ALL: [Self; 2] = [Self::Tcp, Self::Udp];

    fn name(self) -> &'static str {
        match self {
            Self::Tcp => "tcp",
            Self::Udp => "udp",
        }
    }
}

/// A conversation's directory and the files in it.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Directory,
    Control,
    Data,
    Listen,
    Local,
    Remote,
    Status,
}

#[derive(Clone, Copy)]
enum Name {
    Top,
    Translator,
    Protocol(Protocol),
    Clone(Protocol),
    Conversation(Protocol, u32, Part),
}

/// An open `ctl` or `data` file. The conversation lasts as long as one of these does.
struct Line {
    conversation: Rc<Conversation>,
    part: Part,
}

pub fn attach(specifier: &str) -> Result<Rc<dyn Node>> {
    if matches!(specifier, "" | "0") { Ok(Rc::new(Name::Top)) } else { Err(Error::new("bad attach specifier")) }
}

impl Entry for Name {
    fn id(&self) -> FileId {
        let (path, is_directory) = match *self {
            Self::Top => (0, true),
            Self::Translator => (1, false),
            Self::Protocol(protocol) => (2 + protocol as i64, true),
            Self::Clone(protocol) => (4 + protocol as i64, false),
            Self::Conversation(protocol, number, part) => {
                ((i64::from(number) + 1) << 4 | (protocol as i64) << 3 | part as i64, part == Part::Directory)
            }
        };
        FileId::new(LETTER, path, is_directory)
    }

    fn stat(&self) -> Result<Stat> {
        let (name, permissions) = match *self {
            Self::Top => ("#I0", 0o555),
            Self::Translator => ("cs", 0o666),
            Self::Protocol(protocol) => (protocol.name(), 0o555),
            Self::Clone(_) => ("clone", 0o666),
            Self::Conversation(_, number, part) => match part {
                Part::Directory => return Ok(Stat::synthetic(self.id(), &number.to_string(), 0o555)),
                Part::Control => ("ctl", 0o660),
                Part::Data => ("data", 0o660),
                Part::Listen => ("listen", 0o660),
                Part::Local => ("local", 0o444),
                Part::Remote => ("remote", 0o444),
                Part::Status => ("status", 0o444),
            },
        };
        Ok(Stat::synthetic(self.id(), name, permissions))
    }
}

impl Node for Name {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        let names: Vec<Self> = match *self {
            Self::Top => Protocol::ALL.map(Self::Protocol).into_iter().chain([Self::Translator]).collect(),
            Self::Protocol(protocol) => {
                let directory = |number| Self::Conversation(protocol, number, Part::Directory);
                Conversation::numbers(protocol).into_iter().map(directory).chain([Self::Clone(protocol)]).collect()
            }
            Self::Conversation(protocol, number, Part::Directory) => {
                let parts = [Part::Control, Part::Data, Part::Listen, Part::Local, Part::Remote, Part::Status];
                parts.map(|part| Self::Conversation(protocol, number, part)).into()
            }
            _ => Vec::new(),
        };
        names.into_iter().map(|name| Rc::new(name) as Rc<dyn Node>).collect()
    }

    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        match (*self, name.parse()) {
            (Self::Protocol(protocol), Ok(number)) => {
                Conversation::find(protocol, number)?;
                Ok(Rc::new(Self::Conversation(protocol, number, Part::Directory)))
            }
            (Self::Protocol(protocol), _) if name == "clone" => Ok(Rc::new(Self::Clone(protocol))),
            _ => crate::sys::node::find_child(self, name),
        }
    }

    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        request.mode.check(self.stat()?.mode)?;
        let (conversation, part) = match *self {
            Self::Translator => return request.grant(Rc::new(cs::Query::default())),
            Self::Clone(protocol) => (Conversation::new(protocol), Part::Control),
            Self::Conversation(protocol, number, part) => match part {
                Part::Listen => (Conversation::find(protocol, number)?.accept()?, Part::Control),
                Part::Control | Part::Data => (Conversation::find(protocol, number)?, part),
                _ => return request.grant(self),
            },
            Self::Top | Self::Protocol(_) => return Err(Error::IS_DIRECTORY),
        };
        request.grant(Rc::new(Line { conversation, part }))
    }
}

/// The files that only describe a conversation, and do not keep it.
impl Stream for Name {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        let Self::Conversation(protocol, number, part) = *self else { return Err(Error::PERMISSION) };
        let conversation = Conversation::find(protocol, number).map_err(|_| Error::HUNG_UP)?;
        let text = match part {
            Part::Local => address::show(conversation.local()),
            Part::Remote => address::show(conversation.remote()),
            _ => conversation.status().into(),
        };
        Ok(bytes::fill_at(buffer, (text + "\n").as_bytes(), offset))
    }
}

impl Line {
    fn name(&self) -> Name {
        Name::Conversation(self.conversation.protocol, self.conversation.number, self.part)
    }
}

impl Entry for Line {
    fn id(&self) -> FileId {
        self.name().id()
    }

    fn stat(&self) -> Result<Stat> {
        self.name().stat()
    }
}

impl Stream for Line {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        match self.part {
            Part::Data => self.conversation.read(buffer),
            _ => Ok(bytes::fill_at(buffer, self.conversation.number.to_string().as_bytes(), offset)),
        }
    }

    fn write(&self, data: &Bytes, _offset: u64) -> Result<usize> {
        match self.part {
            Part::Data => self.conversation.write(data),
            _ => self.conversation.control(&bytes::to_text(data)).map(|()| data.len()),
        }
    }
}
