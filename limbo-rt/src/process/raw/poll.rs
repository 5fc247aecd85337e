//! `poll(2)`.

use std::time::Duration;

/// Waits until one of `files` is ready, `timeout` has passed or a signal arrives.
pub fn poll(files: &mut [libc::pollfd], timeout: Option<Duration>) {
    let milliseconds = timeout.map_or(-1, |time| i32::try_from(time.as_micros().div_ceil(1000)).unwrap_or(i32::MAX));
    // SAFETY: the pointer and length are those of a slice; a descriptor that is not open is only reported as such.
    unsafe { libc::poll(files.as_mut_ptr(), files.len() as libc::nfds_t, milliseconds) };
}
