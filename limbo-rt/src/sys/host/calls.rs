//! The C library's calls. All of the unsafe code of `sys` is here.
//!
//! The reads and writes take cells, which the standard library cannot. Cells are not shared between threads and no
//! process switch happens within a call, so nothing else touches them meanwhile.

use crate::sys::bytes::Bytes;
use std::ffi::CString;
use std::fs::{File, Metadata};
use std::io::{self, SeekFrom};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

fn retried(mut call: impl FnMut() -> isize) -> io::Result<usize> {
    loop {
        match usize::try_from(call()).map_err(|_| io::Error::last_os_error()) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

pub fn read(fd: RawFd, buffer: &Bytes) -> io::Result<usize> {
    // SAFETY: the pointer and length are those of a live slice of cells, which may be written through `&`.
    retried(|| unsafe { libc::read(fd, buffer.as_ptr().cast_mut().cast(), buffer.len()) })
}

pub fn pread(fd: RawFd, buffer: &Bytes, offset: u64) -> io::Result<usize> {
    // SAFETY: as for `read`.
    retried(|| unsafe { libc::pread(fd, buffer.as_ptr().cast_mut().cast(), buffer.len(), offset as libc::off_t) })
}

pub fn write(fd: RawFd, data: &Bytes) -> io::Result<usize> {
    // SAFETY: the pointer and length are those of a live slice.
    retried(|| unsafe { libc::write(fd, data.as_ptr().cast(), data.len()) })
}

pub fn pwrite(fd: RawFd, data: &Bytes, offset: u64) -> io::Result<usize> {
    // SAFETY: as for `write`.
    retried(|| unsafe { libc::pwrite(fd, data.as_ptr().cast(), data.len(), offset as libc::off_t) })
}

/// Whether a call would return at once, be it with an error.
pub fn is_ready(fd: RawFd, events: libc::c_short) -> bool {
    let mut request = libc::pollfd { fd, events, revents: 0 };
    // SAFETY: the pointer is to one live `pollfd`.
    !matches!(retried(|| unsafe { libc::poll(&mut request, 1, 0) as isize }), Ok(0))
}

/// Descriptor 0, 1 or 2 as a file that is never closed.
fn standard_file(number: RawFd) -> ManuallyDrop<File> {
    assert!((0..=2).contains(&number));
    // SAFETY: Rust keeps the standard descriptors open, and this file is never dropped.
    ManuallyDrop::new(unsafe { File::from_raw_fd(number) })
}

pub fn standard_metadata(number: RawFd) -> io::Result<Metadata> {
    standard_file(number).metadata()
}

pub fn standard_seek(number: RawFd, to: SeekFrom) -> io::Result<u64> {
    io::Seek::seek(&mut *standard_file(number), to)
}

pub fn standard_is_terminal(number: RawFd) -> bool {
    io::IsTerminal::is_terminal(&*standard_file(number))
}

/// Sets the times of access and of change; `None` leaves one as it is.
pub fn set_times(path: &Path, seconds: [Option<u32>; 2]) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    let times = seconds.map(|seconds| libc::timespec {
        tv_sec: seconds.unwrap_or(0) as libc::time_t,
        tv_nsec: if seconds.is_some() { 0 } else { libc::UTIME_OMIT },
    });
    // SAFETY: the path ends in a NUL, and `times` holds the two entries that the call reads.
    retried(|| unsafe { libc::utimensat(libc::AT_FDCWD, path.as_ptr(), times.as_ptr(), 0) as isize }).map(drop)
}

pub fn user_id() -> u32 {
    // SAFETY: the call takes nothing and cannot fail.
    unsafe { libc::geteuid() }
}

/// Lowers the priority of a child that has not been waited for, if the host allows it.
pub fn set_niceness(pid: u32, niceness: i32) {
    // SAFETY: the call takes only numbers.
    unsafe { libc::setpriority(libc::PRIO_PROCESS, pid, niceness) };
}

pub fn host_name() -> String {
    let mut name = [0u8; 256];
    // SAFETY: the pointer and length are those of `name`. On failure it stays empty.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
    String::from_utf8_lossy(name.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned()
}

/// Turns the echo and line editing of the terminal on standard input on or off.
pub fn set_line_editing(on: bool) {
    let mut settings = MaybeUninit::<libc::termios>::zeroed();
    // SAFETY: the pointers are to a live `termios`, which holds only numbers, so all zeros is a value of it.
    unsafe {
        if libc::tcgetattr(0, settings.as_mut_ptr()) == 0 {
            let settings = settings.assume_init_mut();
            let flags = libc::ECHO | libc::ICANON;
            settings.c_lflag = if on { settings.c_lflag | flags } else { settings.c_lflag & !flags };
            libc::tcsetattr(0, libc::TCSANOW, settings);
        }
    }
}
