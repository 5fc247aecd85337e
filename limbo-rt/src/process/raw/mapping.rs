//! Lazily committed memory, by address.

use std::ops::Range;
use std::{io, ptr};

/// The size of a guard: a multiple of every page size in use, and more than any frame without probes.
pub const BLOCK: usize = 64 << 10;

const LINUX: bool = cfg!(any(target_os = "linux", target_os = "android"));
/// Linux 6.13 and later: makes pages fault without splitting their mapping.
const MADV_GUARD_INSTALL: libc::c_int = 102;
const MADV_POPULATE_READ: libc::c_int = 22;

#[cfg(any(target_os = "linux", target_os = "android"))]
const STACK_FLAGS: libc::c_int = libc::MAP_NORESERVE | libc::MAP_STACK;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const STACK_FLAGS: libc::c_int = 0;

fn pointer(address: usize) -> *mut libc::c_void {
    ptr::with_exposed_provenance_mut(address)
}

pub fn page_size() -> usize {
    // SAFETY: only asks.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).unwrap_or(BLOCK)
}

pub fn map(length: usize) -> Option<Range<usize>> {
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON | STACK_FLAGS);
    // SAFETY: a new mapping, at an address that the kernel chooses.
    let start = unsafe { libc::mmap(ptr::null_mut(), length, access, flags, -1, 0) };
    if start == libc::MAP_FAILED {
        return None;
    }
    // SAFETY: only a hint, which keeps a stack that uses one page from being given a huge one.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::madvise(start, length, libc::MADV_NOHUGEPAGE)
    };
    let start = start.expose_provenance();
    Some(start..start + length)
}

/// # Safety
/// The range came from `map`, and nothing uses it.
pub unsafe fn unmap(range: Range<usize>) {
    // SAFETY: as the caller promises.
    unsafe { libc::munmap(pointer(range.start), range.len()) };
}

/// Lets the kernel take the pages back.
///
/// # Safety
/// The range is mapped, and nothing uses it.
pub unsafe fn discard(range: Range<usize>) {
    // SAFETY: as the caller promises.
    unsafe { libc::madvise(pointer(range.start), range.len(), libc::MADV_DONTNEED) };
}

/// Whether the page at this aligned address takes up memory.
pub fn is_resident(address: usize) -> bool {
    let mut state = 0u8;
    // SAFETY: asks about one page, so one byte is written.
    unsafe { libc::mincore(pointer(address), 1, (&raw mut state).cast()) == 0 && state & 1 != 0 }
}

/// Makes a `BLOCK` fault for good, at no cost in mappings. Says whether the kernel could.
///
/// # Safety
/// The block is mapped, and nothing uses it.
pub unsafe fn install_guard(address: usize) -> bool {
    // SAFETY: as the caller promises.
    LINUX && unsafe { libc::madvise(pointer(address), BLOCK, MADV_GUARD_INSTALL) } == 0
}

/// Whether reading the page at this aligned address faults. Emulators accept advice that they do not follow.
pub fn faults(address: usize) -> bool {
    // SAFETY: the kernel does the reading, and reports a bad address as an error.
    let failed = LINUX && unsafe { libc::madvise(pointer(address), 1, MADV_POPULATE_READ) } != 0;
    failed && io::Error::last_os_error().raw_os_error() == Some(libc::EFAULT)
}

/// Sets the access rights of a `BLOCK`. Says whether the kernel could.
///
/// # Safety
/// The block is mapped, and nothing uses it.
pub unsafe fn protect(address: usize, access: libc::c_int) -> bool {
    // SAFETY: as the caller promises.
    unsafe { libc::mprotect(pointer(address), BLOCK, access) == 0 }
}

/// Commits a page. Linux joins the parts of a split mapping again only if it was written before the split.
///
/// # Safety
/// The address is mapped and writable, and nothing uses it.
pub unsafe fn touch(address: usize) {
    // SAFETY: as the caller promises.
    unsafe { pointer(address).cast::<u8>().write_volatile(0) };
}

/// How much address space the program may use.
pub fn address_space_limit() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: writes one `rlimit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
}
