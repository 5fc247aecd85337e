//! Styx (9P2000), the protocol of file servers: `mount` is its client and `export` its server.

pub mod export;
mod message;
pub mod mount;
mod session;
pub mod wire;

const VERSION: &str = "9P2000";
/// The room that a read or write message needs beside its data.
const IO_HEADER: u32 = 24;
const DEFAULT_MESSAGE_SIZE: u32 = 8192 + IO_HEADER;
const SMALLEST_MESSAGE_SIZE: u32 = 256;
const LARGEST_MESSAGE_SIZE: u32 = 1 << 20;
const NO_TAG: u16 = !0;
const NO_FID: u32 = !0;
