//! `$Sys`: Inferno's system calls, on the host's files and network.
//!
//! The functions are those of section 2 of Inferno's manual. One that fails gives -1 or nil, and sets the error
//! string, which `%r` prints. One that blocks stops only its own process.
//!
//! ```
//! use limbo_rt::{Array, Str, sys};
//!
//! let ends = Array::new(2);
//! sys::pipe(&ends);
//! sys::fprint(&ends.at(0), "%s=%#x", &[&"mask", &255]);
//! let buffer = Array::new(100);
//! let count = sys::read(&ends.at(1), &buffer, buffer.len());
//! assert_eq!(Str::from(&buffer.slice(0, count)), "mask=0xff");
//! ```

// Each layer uses those below it. Only `calls`, `format` and the `srv` device see Limbo values.
//
//   calls                     the functions of $Sys
//   context, descriptors      what a process has
//   namespace, dial           from names to files
//   devices, styx             the files, behind the traits of `node`
//   host                      the host's system calls

mod bytes;
mod calls;
mod context;
mod descriptors;
mod devices;
mod dial;
mod error;
mod file;
mod format;
mod host;
mod mode;
mod namespace;
mod node;
mod stat;
mod styx;
mod wait;
mod words;

pub use calls::*;
pub use format::Arg;
pub use namespace::set_root;
pub use stat::Qid;

use std::sync::atomic::{AtomicU32, Ordering};

/// A positive number that nothing else has been given lately.
fn serial() -> u32 {
    static LAST: AtomicU32 = AtomicU32::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) % (u32::MAX >> 1) + 1
}
