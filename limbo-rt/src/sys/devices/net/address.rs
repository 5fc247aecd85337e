//! Network addresses as text: `host!port`.

use super::Protocol;
use crate::process;
use crate::sys::error::{Error, Result};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};

/// What `*` stands for: any address of this host, of either version.
pub const ANY: IpAddr = IpAddr::V6(Ipv6Addr::UNSPECIFIED);

/// Inferno's own services, which the host does not list.
const SERVICES: [(&str, u16); 11] = [
    ("9fs", 564),
    ("styx", 6666),
    ("mpeg", 6667),
    ("rstyx", 6668),
    ("infdb", 6669),
    ("infweb", 6670),
    ("infsigner", 6671),
    ("infcsigner", 6672),
    ("inflogin", 6673),
    ("infsds", 6674),
    ("registry", 6675),
];

pub fn show(address: Option<SocketAddr>) -> String {
    let address = address.unwrap_or(SocketAddr::new(ANY, 0));
    format!("{}!{}", address.ip().to_canonical(), address.port())
}

/// Reads `host!port`, where a third part may follow.
pub fn remote(text: &str) -> Result<SocketAddr> {
    let mut parts = text.split('!');
    let (Some(host), Some(port)) = (parts.next(), parts.next()) else { return Err(Error::new("malformed address")) };
    Ok(SocketAddr::new(numeric_host(host)?, numeric_port(port)?))
}

/// Reads `host!port` or `port`, where either may be `*`.
pub fn local(text: &str) -> Result<SocketAddr> {
    let (host, port) = text.trim_end_matches("!r").split_once('!').unwrap_or(("*", text.trim_end_matches("!r")));
    let host = if host == "*" { ANY } else { numeric_host(host)? };
    Ok(SocketAddr::new(host, if port == "*" { 0 } else { numeric_port(port)? }))
}

fn numeric_host(text: &str) -> Result<IpAddr> {
    text.parse().map(|host: IpAddr| host.to_canonical()).map_err(|_| Error::new("invalid IP address"))
}

fn numeric_port(text: &str) -> Result<u16> {
    text.parse().map_err(|_| Error::new("non-numeric port number"))
}

/// The addresses of a host that is given by name or number.
pub fn look_up_host(name: &str) -> Result<Vec<IpAddr>> {
    if let Ok(address) = numeric_host(name) {
        return Ok(vec![address]);
    }
    if name == "localhost" {
        return Ok(vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()]);
    }
    let name = name.to_owned();
    let found = process::blocking(move || (name, 0).to_socket_addrs());
    Ok(found.map_err(|_| Error::new("cs: unknown host"))?.map(|address| address.ip()).collect())
}

/// The port of a service that is given by name or number.
pub fn look_up_service(name: &str, protocol: Protocol) -> Result<u16> {
    let own = || SERVICES.iter().find(|service| service.0 == name).map(|service| service.1);
    let hosts = || service_in(&std::fs::read_to_string("/etc/services").ok()?, name, protocol);
    name.parse().ok().or_else(own).or_else(hosts).ok_or(Error::new("cs: can't translate service"))
}

fn service_in(table: &str, name: &str, protocol: Protocol) -> Option<u16> {
    table.lines().find_map(|line| {
        let mut words = line.split('#').next()?.split_whitespace();
        let (official, (port, over)) = (words.next()?, words.next()?.split_once('/')?);
        (over == protocol.name() && (official == name || words.any(|alias| alias == name)))
            .then(|| port.parse().ok())?
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn services_are_found_by_name_or_alias() {
        let table = "# web\nhttp 80/tcp www # hypertext\ntftp 69/udp\n";
        assert_eq!(service_in(table, "www", Protocol::Tcp), Some(80));
        assert_eq!(service_in(table, "tftp", Protocol::Udp), Some(69));
        assert_eq!(service_in(table, "tftp", Protocol::Tcp), None);
        assert_eq!(service_in(table, "hypertext", Protocol::Tcp), None);
    }

    #[test]
    fn a_local_address_may_leave_parts_open() {
        assert_eq!(local("564"), Ok(SocketAddr::new(ANY, 564)));
        assert_eq!(local("*!*"), Ok(SocketAddr::new(ANY, 0)));
        assert_eq!(show(local("::ffff:127.0.0.1!7!r").ok()), "127.0.0.1!7");
    }
}
