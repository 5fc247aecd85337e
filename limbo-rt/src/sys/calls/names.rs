//! Changing the name space, and serving files.

use super::{Fd, FileIo, attempt, descriptor, file, namespace, status};
use crate::sys::devices::srv;
use crate::sys::styx::{self, export::Server};
use crate::sys::wait;
use crate::{Ref, Str};

const EXPASYNC: i32 = 1;

/// Changes the current directory of the caller's name space. The host's stays as it is.
pub fn chdir(path: &Str) -> i32 {
    status(|| namespace().chdir(&path.to_str()))
}

/// Makes `on` stand for `source`, or for a union of both. Gives a positive number if it succeeds.
pub fn bind(source: &Str, on: &Str, flags: i32) -> i32 {
    attempt(-1, || namespace().bind(&source.to_str(), &on.to_str(), flags))
}

/// As [`bind`], with the root of the Styx server at the other end of `fd`. `auth` is nil, or from [`fauth`].
pub fn mount(fd: &Ref<Fd>, auth: &Ref<Fd>, on: &Str, flags: i32, tree: &Str) -> i32 {
    attempt(-1, || {
        let (connection, auth) = (file(fd)?, if auth.is_nil() { None } else { Some(file(auth)?) });
        let source = connection.path.clone();
        let root = styx::mount::attach(connection, auth, &tree.to_str())?;
        namespace().mount(root, source, &on.to_str(), flags)
    })
}

/// Undoes the binding of `source` on `on`, or every binding there if `source` is nil.
pub fn unmount(source: &Str, on: &Str) -> i32 {
    status(|| namespace().unmount(&source.to_str(), &on.to_str()))
}

/// Agrees on a message size and a version of Styx with the server at the other end of `fd`.
pub fn fversion(fd: &Ref<Fd>, message_size: i32, version: &Str) -> (i32, Str) {
    attempt((-1, Str::new()), || {
        let (size, version) = styx::mount::version(file(fd)?, message_size as u32, &version.to_str())?;
        Ok((size as i32, version.into()))
    })
}

/// Opens the file through which the caller proves its identity to the server at the other end of `fd`.
pub fn fauth(fd: &Ref<Fd>, tree: &Str) -> Ref<Fd> {
    descriptor(|| styx::mount::authenticate(file(fd)?, &tree.to_str()))
}

/// Serves `directory` to the Styx client at the other end of `fd`: until it hangs up, or with `EXPASYNC` unattended.
pub fn export(fd: &Ref<Fd>, directory: &Str, flags: i32) -> i32 {
    status(|| {
        let server = Server::new(file(fd)?, namespace(), &directory.to_str())?;
        if flags & EXPASYNC == 0 {
            return server.run();
        }
        // The client learns of a failure from the connection's end.
        wait::serve_in_background(move || _ = server.run());
        Ok(())
    })
}

/// Makes a file in a directory of `#s`, such as `/chan`, whose reads and writes the caller answers.
pub fn file2chan(directory: &Str, name: &Str) -> Ref<FileIo> {
    let namespace = namespace();
    attempt(Ref::nil(), || {
        let union = namespace.union(&*namespace.find(&directory.to_str())?);
        srv::serve(&union, &name.to_str()).map(FileIo::new)
    })
}
