//! The functions of `$Sys`: Limbo's values in and out, and failure as -1 or nil with an error string.

mod files;
mod io;
mod names;
mod network;
mod process;
mod text;
mod types;

pub use files::{create, dirread, dup, fd2path, fildes, fstat, fwstat, iounit, open, pipe, remove, stat, wstat};
pub use io::{fprint, pread, print, pwrite, read, readn, seek, stream, write};
pub use names::{bind, chdir, export, fauth, file2chan, fversion, mount, unmount};
pub use network::{announce, dial, listen};
pub use process::{millisec, pctl, sleep, werrstr};
pub use text::{aprint, byte2char, char2byte, sprint, tokenize, utfbytes};
pub use types::{Connection, Dir, Fd, FileIo};

use super::context;
use super::error::{Error, Result};
use super::file::File;
use super::namespace::Namespace;
use crate::{Ref, Str};
use std::rc::Rc;

/// `Sys->ERRMAX`, less the zero that ends a string on Inferno.
const LONGEST_ERROR: usize = 127;

fn set_error(text: &str) {
    let end = (0..=text.len().min(LONGEST_ERROR)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    crate::process::set_error(Str::from(&text[..end]));
}

#[cold]
fn report(error: &Error) {
    set_error(error.as_str());
    if *error == Error::ClosedPipe {
        crate::raise("write on closed pipe");
    }
}

/// Runs a call, and gives `failed` if it fails.
#[inline]
fn attempt<T>(failed: T, call: impl FnOnce() -> Result<T>) -> T {
    call().inspect_err(report).unwrap_or(failed)
}

/// For a call that gives 0 or -1.
fn status(call: impl FnOnce() -> Result<()>) -> i32 {
    attempt(-1, || call().map(|()| 0))
}

/// For a call that gives 0 and a value, or -1.
fn status_with<T: Default>(call: impl FnOnce() -> Result<T>) -> (i32, T) {
    attempt((-1, T::default()), || Ok((0, call()?)))
}

/// For a call that gives a new descriptor, or nil.
fn descriptor(call: impl FnOnce() -> Result<Rc<File>>) -> Ref<Fd> {
    attempt(Ref::nil(), || Fd::install(call()?))
}

/// An `FD` is a number, which means whatever it means to the process that uses it.
fn file(fd: &Ref<Fd>) -> Result<Rc<File>> {
    context::current().descriptors.get(Fd::number(fd))
}

fn namespace() -> Rc<Namespace> {
    context::current().namespace()
}
