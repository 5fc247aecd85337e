//! Getting descriptors, and asking about files.

use super::{Dir, Fd, attempt, descriptor, file, namespace, status, status_with};
use crate::sys::error::Error;
use crate::sys::mode::Mode;
use crate::sys::styx::wire::decode_directory;
use crate::sys::{bytes, context, devices};
use crate::{Array, Ref, Str};

const DIRECTORY_READ: usize = 8192;

/// Opens a file that exists.
pub fn open(path: &Str, mode: i32) -> Ref<Fd> {
    descriptor(|| namespace().open(&path.to_str(), Mode::for_open(mode)?))
}

/// Makes a file or directory and opens it. A file that exists is emptied, unless `mode` has `OEXCL`.
pub fn create(path: &Str, mode: i32, permissions: i32) -> Ref<Fd> {
    descriptor(|| namespace().create(&path.to_str(), Mode::for_create(mode)?, permissions as u32))
}

/// Removes a file, or an empty directory.
pub fn remove(path: &Str) -> i32 {
    let namespace = namespace();
    status(|| namespace.resolve(&*namespace.find(&path.to_str())?).remove())
}

/// A new descriptor for the file that has descriptor `number`.
pub fn fildes(number: i32) -> Ref<Fd> {
    descriptor(|| context::current().descriptors.get(number))
}

/// Gives the file of descriptor `old` the number `new` as well, or the lowest free one if that is -1.
pub fn dup(old: i32, new: i32) -> i32 {
    let table = &context::current().descriptors;
    attempt(-1, || if new == -1 { table.add(table.get(old)?) } else { table.set(new, table.get(old)?).map(|()| new) })
}

/// Puts the two ends of a new pipe in `ends`.
pub fn pipe(ends: &Array<Ref<Fd>>) -> i32 {
    status(|| {
        if ends.len() < 2 {
            return Err(Error::BAD_ARGUMENT);
        }
        let [first, second] = devices::pipe::open_pair()?;
        ends.copy_from_slice(0, &[Fd::install(first)?, Fd::install(second)?]);
        Ok(())
    })
}

/// The path by which a file was opened.
pub fn fd2path(fd: &Ref<Fd>) -> Str {
    attempt(Str::new(), || Ok(Str::from(&file(fd)?.path)))
}

/// The most that one read or write moves at once, or 0 if that is unknown.
pub fn iounit(fd: &Ref<Fd>) -> i32 {
    attempt(0, || Ok(file(fd)?.stream.iounit() as i32))
}

/// Describes the file at `path`.
pub fn stat(path: &Str) -> (i32, Dir) {
    let namespace = namespace();
    status_with(|| namespace.stat(&*namespace.find(&path.to_str())?).map(Dir::from_stat))
}

/// Describes an open file.
pub fn fstat(fd: &Ref<Fd>) -> (i32, Dir) {
    status_with(|| file(fd)?.stream.stat().map(Dir::from_stat))
}

/// Changes those facts about a file in which `change` differs from [`Dir::null`].
pub fn wstat(path: &Str, change: &Dir) -> i32 {
    let namespace = namespace();
    status(|| namespace.resolve(&*namespace.find(&path.to_str())?).wstat(&change.to_stat()))
}

/// As [`wstat`], for an open file.
pub fn fwstat(fd: &Ref<Fd>, change: &Dir) -> i32 {
    status(|| file(fd)?.stream.wstat(&change.to_stat()))
}

/// The next entries of an open directory, and how many they are: 0 at its end.
pub fn dirread(fd: &Ref<Fd>) -> (i32, Array<Dir>) {
    attempt((-1, Array::nil()), || {
        let mut buffer = vec![0; DIRECTORY_READ];
        let count = super::io::readable(fd)?.read(bytes::shared(&mut buffer))?;
        let entries = decode_directory(&buffer[..count]).map_err(|_| Error::new("bad directory format"))?;
        Ok(match entries.len() {
            0 => (0, Array::nil()),
            count => (count as i32, entries.into_iter().map(Dir::from_stat).collect()),
        })
    })
}
