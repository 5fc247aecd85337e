//! Why a system call failed, in Inferno's wording.

use std::borrow::Cow;
use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    Text(Cow<'static, str>),
    /// The one failure that also raises an exception in the caller.
    ClosedPipe,
}

const fn fixed(text: &'static str) -> Error {
    Error::Text(Cow::Borrowed(text))
}

impl Error {
    pub const BAD_ARGUMENT: Self = fixed("bad arg in system call");
    pub const BAD_CONTROL: Self = fixed("unknown control request");
    pub const BAD_FD: Self = fixed("fd out of range or not open");
    pub const BAD_NAME: Self = fixed("file name syntax");
    pub const BAD_STAT: Self = fixed("malformed stat buffer");
    pub const BAD_USE: Self = fixed("inappropriate use of fd");
    pub const EXISTS: Self = fixed("file already exists");
    pub const HUNG_UP: Self = fixed("i/o on hungup channel");
    pub const IN_USE: Self = fixed("device or object already in use");
    pub const IS_DIRECTORY: Self = fixed("file is a directory");
    pub const IS_STREAM: Self = fixed("seek on a stream");
    pub const MISSING: Self = fixed("file does not exist");
    pub const NEGATIVE_OFFSET: Self = fixed("negative i/o offset");
    pub const NO_FDS: Self = fixed("no free file descriptors");
    pub const NOT_DIRECTORY: Self = fixed("not a directory");
    pub const PERMISSION: Self = fixed("permission denied");
    pub const TOO_LARGE: Self = fixed("read or write too large");
    pub const TOO_SMALL: Self = fixed("i/o count too small");

    pub fn new(text: impl Into<Cow<'static, str>>) -> Self {
        Self::Text(text.into())
    }

    pub fn unknown_control(request: &str) -> Self {
        Self::new(format!("unknown control message \"{}\"", request.trim()))
    }

    pub fn as_str(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::ClosedPipe => "i/o on hungup channel",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.raw_os_error() {
            Some(libc::ENOENT) => Self::MISSING,
            Some(libc::EEXIST) => Self::EXISTS,
            Some(libc::EACCES | libc::EPERM) => Self::PERMISSION,
            Some(libc::EISDIR) => Self::IS_DIRECTORY,
            Some(libc::EBADF) => Self::BAD_USE,
            Some(libc::ESPIPE) => Self::IS_STREAM,
            Some(libc::EINVAL) => Self::BAD_ARGUMENT,
            Some(libc::EBUSY) => Self::IN_USE,
            Some(libc::EMFILE | libc::ENFILE) => Self::NO_FDS,
            Some(libc::EPIPE | libc::ENOTCONN) => Self::HUNG_UP,
            Some(libc::EIO) => fixed("i/o error"),
            Some(libc::ENETUNREACH) => fixed("network unreachable"),
            // For the rest, Inferno's text is the host's in lower case, or it has none.
            _ => {
                let text = error.to_string();
                Self::new(text.split(" (os error").next().unwrap_or_default().to_lowercase())
            }
        }
    }
}
