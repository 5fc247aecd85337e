//! Network connections.

use super::{Connection, Fd, namespace, status_with};
use crate::Str;
use crate::sys::dial::{self, Line};
use crate::sys::error::Result;

fn connection(line: Line) -> Result<Connection> {
    let cfd = Fd::install(line.control)?;
    Ok(Connection { dfd: line.data.map(Fd::install).transpose()?.unwrap_or_default(), cfd, dir: line.directory.into() })
}

/// Calls `network!host!service`, from the port `local` unless that is nil.
pub fn dial(address: &Str, local: &Str) -> (i32, Connection) {
    status_with(|| connection(dial::dial(&namespace(), &address.to_str(), &local.to_str())?))
}

/// Gets ready for calls to `network!host!service`, where the host may be `*`.
pub fn announce(address: &Str) -> (i32, Connection) {
    status_with(|| connection(dial::announce(&namespace(), &address.to_str())?))
}

/// Waits for a call to what [`announce`] gave. The caller opens `data` in the new connection's directory.
pub fn listen(announced: &Connection) -> (i32, Connection) {
    status_with(|| connection(dial::listen(&namespace(), &announced.dir.to_str())?))
}
