//! One host socket, steered by the messages written to its `ctl` file.

use super::datagram::{self, Header};
use super::{Protocol, address};
use crate::process;
use crate::sys::bytes::Bytes;
use crate::sys::error::{Error, Result};
use crate::sys::host::{Sequential, calls, when_ready};
use socket2::{Domain, SockRef, Socket, Type};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::os::fd::AsRawFd;
use std::rc::{Rc, Weak};

const BACKLOG: i32 = 1024;

thread_local! {
    static CONVERSATIONS: RefCell<BTreeMap<(Protocol, u32), Weak<Conversation>>> = RefCell::default();
}

pub struct Conversation {
    pub protocol: Protocol,
    pub number: u32,
    /// Shared with the calls that are blocked on it, which keep the socket open.
    state: RefCell<Rc<State>>,
    /// What a `bind` message asked for.
    bound: Cell<Option<SocketAddr>>,
    header: Cell<Option<Header>>,
}

enum State {
    Idle,
    Listening(TcpListener),
    Connected(TcpStream, Sequential),
    Datagrams(UdpSocket),
    HungUp,
}

impl State {
    fn connected(stream: TcpStream) -> Result<Self> {
        stream.set_nonblocking(true)?;
        stream.set_nodelay(true)?;
        let access = Sequential::non_blocking(stream.as_raw_fd());
        Ok(Self::Connected(stream, access))
    }

    fn socket(&self) -> Option<SockRef<'_>> {
        match self {
            Self::Listening(socket) => Some(socket.into()),
            Self::Connected(socket, _) => Some(socket.into()),
            Self::Datagrams(socket) => Some(socket.into()),
            Self::Idle | Self::HungUp => None,
        }
    }
}

impl Conversation {
    /// Takes the lowest free number.
    pub fn new(protocol: Protocol) -> Rc<Self> {
        CONVERSATIONS.with_borrow_mut(|all| {
            let in_use = all.range((protocol, 0)..).zip(0..);
            let number = in_use.take_while(|((key, it), number)| **key == (protocol, *number) && it.strong_count() > 0);
            let (number, state) = (number.count() as u32, RefCell::new(Rc::new(State::Idle)));
            let conversation =
                Rc::new(Self { protocol, number, state, bound: Cell::new(None), header: Cell::new(None) });
            all.insert((protocol, number), Rc::downgrade(&conversation));
            conversation
        })
    }

    pub fn find(protocol: Protocol, number: u32) -> Result<Rc<Self>> {
        CONVERSATIONS.with_borrow(|all| all.get(&(protocol, number))?.upgrade()).ok_or(Error::MISSING)
    }

    pub fn numbers(protocol: Protocol) -> Vec<u32> {
        CONVERSATIONS.with_borrow(|all| {
            all.iter().filter(|(key, it)| key.0 == protocol && it.strong_count() > 0).map(|(key, _)| key.1).collect()
        })
    }

    pub fn local(&self) -> Option<SocketAddr> {
        self.state().socket().map_or(self.bound.get(), |socket| socket.local_addr().ok()?.as_socket())
    }

    pub fn remote(&self) -> Option<SocketAddr> {
        self.state().socket()?.peer_addr().ok()?.as_socket()
    }

    pub fn status(&self) -> &'static str {
        match *self.state() {
            State::Idle | State::HungUp => "Closed",
            State::Connected(..) => "Established",
            State::Datagrams(_) if self.remote().is_some() => "Established",
            State::Listening(_) | State::Datagrams(_) => "Announced",
        }
    }

    pub fn read(&self, buffer: &Bytes) -> Result<usize> {
        match &*self.state() {
            State::Connected(_, access) => Ok(access.read(buffer)?),
            State::Datagrams(socket) => datagram::receive(socket, self.header.get(), buffer),
            _ => Err(Error::HUNG_UP),
        }
    }

    pub fn write(&self, data: &Bytes) -> Result<usize> {
        match &*self.state() {
            State::Connected(_, access) => Ok(access.write(data)?),
            State::Datagrams(socket) => datagram::send(socket, self.header.get(), data),
            _ => Err(Error::HUNG_UP),
        }
    }

    /// Waits for a call, which becomes a new conversation.
    pub fn accept(&self) -> Result<Rc<Self>> {
        let state = self.state();
        let State::Listening(listener) = &*state else { return Err(Error::new("not announced")) };
        let (stream, _) = when_ready(listener.as_raw_fd(), libc::POLLIN, || listener.accept())?;
        let call = Self::new(self.protocol);
        call.enter(State::connected(stream)?);
        Ok(call)
    }

    pub fn control(&self, message: &str) -> Result<()> {
        let words: Vec<&str> = message.split_whitespace().collect();
        match (&words[..], self.protocol) {
            (["connect" | "announce" | "bind", ..], _) if !matches!(*self.state(), State::Idle) => {
                return Err(Error::new("connection in use"));
            }
            (["connect", remote], _) => self.connect(address::remote(remote)?, self.bound.get())?,
            (["connect", remote, local], _) => self.connect(address::remote(remote)?, Some(address::local(local)?))?,
            (["announce", local], _) => self.announce(address::local(local)?)?,
            (["bind", local], _) => self.bound.set(Some(address::local(local)?)),
            (["hangup" | "reject", ..], Protocol::Tcp) => {
                // This also wakes the processes that are blocked on it. It fails if the other end went first.
                self.state().socket().map(|socket| socket.shutdown(Shutdown::Both));
                self.enter(State::HungUp);
            }
            (["keepalive", ..], Protocol::Tcp) => {
                self.state().socket().ok_or(Error::new("not connected"))?.set_keepalive(true)?;
            }
            (["accept" | "ttl" | "tos" | "ignoreadvice", ..], _) => {}
            ([word], Protocol::Udp) => self.header.set(Some(Header::requested_by(word).ok_or(Error::BAD_CONTROL)?)),
            _ => return Err(Error::BAD_CONTROL),
        }
        Ok(())
    }

    fn connect(&self, remote: SocketAddr, local: Option<SocketAddr>) -> Result<()> {
        let socket = self.socket(Domain::for_address(remote))?;
        if let Some(mut local) = local {
            if local.ip() == address::ANY && remote.is_ipv4() {
                local.set_ip(Ipv4Addr::UNSPECIFIED.into());
            }
            socket.bind(&local.into())?;
        }
        match socket.connect(&remote.into()) {
            Err(error) if error.raw_os_error() == Some(libc::EINPROGRESS) => {
                while !calls::is_ready(socket.as_raw_fd(), libc::POLLOUT) {
                    process::wait_writable(&socket);
                }
                socket.take_error()?.map_or(Ok(()), Err)?;
            }
            result => result?,
        }
        self.enter(match self.protocol {
            Protocol::Tcp => State::connected(socket.into())?,
            Protocol::Udp => State::Datagrams(socket.into()),
        });
        Ok(())
    }

    fn announce(&self, local: SocketAddr) -> Result<()> {
        let socket = match self.bound_socket(local) {
            // The host may have no IPv6.
            Err(_) if local.ip() == address::ANY => self.bound_socket((Ipv4Addr::UNSPECIFIED, local.port()).into())?,
            socket => socket?,
        };
        self.enter(match self.protocol {
            Protocol::Tcp => socket.listen(BACKLOG).map(|()| State::Listening(socket.into()))?,
            Protocol::Udp => State::Datagrams(socket.into()),
        });
        Ok(())
    }

    fn bound_socket(&self, local: SocketAddr) -> Result<Socket> {
        let socket = self.socket(Domain::for_address(local))?;
        socket.set_reuse_address(self.protocol == Protocol::Tcp)?;
        if local.is_ipv6() {
            socket.set_only_v6(false)?;
        }
        socket.bind(&local.into())?;
        Ok(socket)
    }

    fn socket(&self, domain: Domain) -> Result<Socket> {
        let socket =
            Socket::new(domain, if self.protocol == Protocol::Tcp { Type::STREAM } else { Type::DGRAM }, None)?;
        socket.set_nonblocking(true)?;
        Ok(socket)
    }

    fn state(&self) -> Rc<State> {
        self.state.borrow().clone()
    }

    fn enter(&self, state: State) {
        self.state.replace(Rc::new(state));
    }
}
