//! The file trees that `#` names. A new device is a file here and a line in [`DEVICES`].

mod cmd;
pub mod cons;
mod dup;
pub mod env;
pub mod fs;
pub mod net;
mod numbered;
pub mod pipe;
pub mod prog;
pub mod root;
pub mod srv;
#[cfg(feature = "crypt")]
mod ssl;
pub mod standard;

use super::error::{Error, Result};
use super::node::Node;
use std::rc::Rc;

/// Gives a device's root, from the text between its letter and the first `/`.
type Attach = fn(&str) -> Result<Rc<dyn Node>>;

const DEVICES: &[(char, &str, Attach)] = &[
    (root::LETTER, "root", |_| Ok(root::attach())),
    (cons::LETTER, "cons", cons::attach),
    (env::LETTER, "env", env::attach),
    (pipe::LETTER, "pipe", pipe::attach),
    (prog::LETTER, "prog", prog::attach),
    (srv::LETTER, "srv", srv::attach),
    (dup::LETTER, "dup", dup::attach),
    (fs::LETTER, "fs", fs::attach),
    (net::LETTER, "ip", net::attach),
    (cmd::LETTER, "cmd", cmd::attach),
    #[cfg(feature = "crypt")]
    (ssl::LETTER, "ssl", ssl::attach),
];

pub fn attach(letter: char, specifier: &str) -> Result<Rc<dyn Node>> {
    let device = DEVICES.iter().find(|device| device.0 == letter);
    device.ok_or(Error::new("unknown device in # filename"))?.2(specifier)
}

/// The text of `/dev/drivers`.
fn drivers() -> String {
    DEVICES.iter().map(|(letter, name, _)| format!("#{letter} {name}\n")).collect()
}

/// A number as devices give it: in a field of fixed width.
fn number_field(number: impl std::fmt::Display) -> String {
    format!("{number:11}")
}
