//! `/net/cs`: write `network!host!service` to it, and each read gives a clone file and an address to try there.

use super::{Name, Protocol, address};
use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::node::{Entry, Stream};
use crate::sys::stat::{FileId, Stat};
use std::cell::RefCell;
use std::collections::VecDeque;

#[derive(Default)]
pub struct Query {
    answers: RefCell<VecDeque<String>>,
}

fn translate(query: &str) -> Result<VecDeque<String>> {
    let parts: Vec<&str> = query.split('!').collect();
    let (network, host, service, suffix) = match parts[..] {
        [network, service] => (network, None, service, ""),
        [network, host, service] => (network, Some(host), service, ""),
        [network, host, service, "r"] => (network, Some(host), service, "!r"),
        _ => return Err(Error::new("cs: bad format request")),
    };
    let protocol = Protocol::ALL.into_iter().find(|protocol| protocol.name() == network);
    let protocol = protocol.or((network == "net").then_some(Protocol::Tcp));
    let protocol = protocol.ok_or(Error::new("cs: can't translate address"))?;
    let port = if service == "*" { 0 } else { address::look_up_service(service, protocol)? };
    let answer = |host: String| format!("/net/{}/clone {host}{port}{suffix}", protocol.name());
    Ok(match host {
        None | Some("*") => [answer(String::new())].into(),
        Some(host) => address::look_up_host(host)?.iter().map(|host| answer(format!("{host}!"))).collect(),
    })
}

impl Entry for Query {
    fn id(&self) -> FileId {
        Name::Translator.id()
    }

    fn stat(&self) -> Result<Stat> {
        Name::Translator.stat()
    }
}

impl Stream for Query {
    fn read(&self, buffer: &Bytes, _offset: u64) -> Result<usize> {
        Ok(bytes::fill(buffer, self.answers.borrow_mut().pop_front().unwrap_or_default().as_bytes()))
    }

    fn write(&self, data: &Bytes, _offset: u64) -> Result<usize> {
        self.answers.take();
        self.answers.replace(translate(bytes::to_text(data).trim())?);
        Ok(data.len())
    }
}
