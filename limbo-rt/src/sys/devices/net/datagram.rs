//! UDP, where each read and write may begin with a header that holds the addresses.

use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::host::when_ready;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::os::fd::AsRawFd;

const LARGEST_DATAGRAM: usize = 1 << 16;

/// A header is the remote address, the local one once or twice, and then the remote and local ports.
#[derive(Clone, Copy)]
pub struct Header {
    addresses: usize,
    address_size: usize,
}

impl Header {
    pub fn requested_by(word: &str) -> Option<Self> {
        match word {
            "headers" => Some(Self { addresses: 3, address_size: 16 }),
            "oldheaders" => Some(Self { addresses: 2, address_size: 16 }),
            "headers4" => Some(Self { addresses: 2, address_size: 4 }),
            _ => None,
        }
    }

    fn size(self) -> usize {
        self.addresses * self.address_size + 4
    }

    fn encode(self, remote: SocketAddr, local: SocketAddr) -> Vec<u8> {
        let mut header = Vec::new();
        for address in &[remote, local, local][..self.addresses] {
            header.extend(&wide(address.ip()).octets()[16 - self.address_size..]);
        }
        header.extend([remote.port(), local.port()].map(u16::to_be_bytes).as_flattened());
        header
    }

    fn remote(self, header: &[u8]) -> SocketAddr {
        let mut octets = Ipv4Addr::UNSPECIFIED.to_ipv6_mapped().octets();
        octets[16 - self.address_size..].copy_from_slice(&header[..self.address_size]);
        let port = u16::from_be_bytes([header[self.size() - 4], header[self.size() - 3]]);
        SocketAddr::new(IpAddr::from(octets).to_canonical(), port)
    }
}

fn wide(address: IpAddr) -> std::net::Ipv6Addr {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped(),
        IpAddr::V6(address) => address,
    }
}

/// The address in the form that a socket bound to `local` takes.
fn reachable_from(local: SocketAddr, remote: SocketAddr) -> SocketAddr {
    if local.is_ipv6() { SocketAddr::new(wide(remote.ip()).into(), remote.port()) } else { remote }
}

pub fn receive(socket: &UdpSocket, header: Option<Header>, buffer: &Bytes) -> Result<usize> {
    let room = buffer.len().checked_sub(header.map_or(0, Header::size)).ok_or(Error::BAD_ARGUMENT)?;
    let mut data = vec![0; room.min(LARGEST_DATAGRAM)];
    let (count, remote) = when_ready(socket.as_raw_fd(), libc::POLLIN, || socket.recv_from(&mut data))?;
    let start = match header {
        Some(header) => bytes::fill(buffer, &header.encode(remote, socket.local_addr()?)),
        None => 0,
    };
    Ok(start + bytes::fill(&buffer[start..], &data[..count]))
}

pub fn send(socket: &UdpSocket, header: Option<Header>, data: &Bytes) -> Result<usize> {
    let data = bytes::to_vec(data);
    let Some(header) = header else { return Ok(when_ready(socket.as_raw_fd(), libc::POLLOUT, || socket.send(&data))?) };
    let (addresses, body) = data.split_at_checked(header.size()).ok_or(Error::TOO_SMALL)?;
    let remote = reachable_from(socket.local_addr()?, header.remote(addresses));
    Ok(header.size() + when_ready(socket.as_raw_fd(), libc::POLLOUT, || socket.send_to(body, remote))?)
}
