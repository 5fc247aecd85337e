//! The mode argument of `open` and `create`.

use super::error::{Error, Result};

const OTRUNC: i32 = 16;
const OCEXEC: i32 = 32;
const ORCLOSE: i32 = 64;
const OEXCL: i32 = 0x1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode(i32);

impl Mode {
    pub const READ: Self = Self(0);
    pub const WRITE: Self = Self(1);
    pub const READ_WRITE: Self = Self(2);

    pub fn for_open(bits: i32) -> Result<Self> {
        if bits & !(3 | OTRUNC | OCEXEC | ORCLOSE) == 0 { Ok(Self(bits)) } else { Err(Error::BAD_ARGUMENT) }
    }

    pub fn for_create(bits: i32) -> Result<Self> {
        Self::for_open(bits & !OEXCL).map(|_| Self(bits))
    }

    pub fn reads(self) -> bool {
        self.0 & 3 != 1
    }

    pub fn writes(self) -> bool {
        matches!(self.0 & 3, 1 | 2)
    }

    pub fn truncates(self) -> bool {
        self.0 & OTRUNC != 0
    }

    pub fn removes_on_close(self) -> bool {
        self.0 & ORCLOSE != 0
    }

    pub fn is_exclusive(self) -> bool {
        self.0 & OEXCL != 0
    }

    pub fn truncating(self) -> Self {
        Self(self.0 | OTRUNC)
    }

    pub fn exclusive(self) -> Self {
        Self(self.0 | OEXCL)
    }

    /// The mode as a Styx message carries it.
    pub fn to_byte(self) -> u8 {
        (self.0 & (3 | OTRUNC | ORCLOSE)) as u8
    }

    /// Checks the mode against the owner's part of `permissions`.
    pub fn check(self, permissions: u32) -> Result<()> {
        let refused = self.reads() && permissions & 0o400 == 0 || self.writes() && permissions & 0o200 == 0;
        if refused { Err(Error::PERMISSION) } else { Ok(()) }
    }
}
