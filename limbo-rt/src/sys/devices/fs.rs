//! `#U`: the host's files.

use crate::process;
use crate::sys::bytes::Bytes;
use crate::sys::error::{Error, Result};
use crate::sys::file::File;
use crate::sys::host::{self, Sequential, calls, users};
use crate::sys::mode::Mode;
use crate::sys::node::{Entry, Node, Request, Stream};
use crate::sys::stat::{DMDIR, FileId, Stat};
use std::cell::RefCell;
use std::fs::{self, DirBuilder, Metadata, OpenOptions, Permissions};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

pub const LETTER: char = 'U';

thread_local! {
    static TEMPORARY: RefCell<Temporary> = const { RefCell::new(Temporary(Vec::new())) };
}

/// The files opened with `ORCLOSE`. Those that a blocked process still has when the program ends are removed then.
struct Temporary(Vec<Weak<OpenFile>>);

impl Drop for Temporary {
    fn drop(&mut self) {
        self.0.iter().filter_map(Weak::upgrade).for_each(|open| open.remove_name());
    }
}

struct HostFile {
    path: RefCell<PathBuf>,
    id: FileId,
    kind: fs::FileType,
    permissions: u32,
}

struct OpenFile {
    named: Rc<HostFile>,
    file: fs::File,
    /// For a terminal, a FIFO and the like, which have no offsets and may block.
    sequential: Option<Sequential>,
    removes_on_close: bool,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    at(Path::new("/"))
}

pub fn at(path: &Path) -> Result<Rc<dyn Node>> {
    Ok(HostFile::new(path.into(), &metadata(path)?))
}

pub fn id_of(metadata: &Metadata) -> FileId {
    let mut id = FileId::new(LETTER, (metadata.ino() ^ metadata.dev().reverse_bits()) as i64, metadata.is_dir());
    id.qid.vers = metadata.mtime() as i32;
    id
}

pub fn stat_of(name: String, metadata: &Metadata) -> Stat {
    Stat {
        name,
        uid: users::user_name(metadata.uid()),
        gid: users::group_name(metadata.gid()),
        muid: String::new(),
        qid: id_of(metadata).qid,
        mode: metadata.mode() & 0o777 | if metadata.is_dir() { DMDIR } else { 0 },
        atime: metadata.atime() as u32,
        mtime: metadata.mtime() as u32,
        length: if metadata.is_dir() { 0 } else { metadata.len() },
        device: LETTER as u16,
        instance: 0,
    }
}

/// Symbolic links are followed. One that leads nowhere stands for itself, so that it can be listed and removed.
fn metadata(path: &Path) -> Result<Metadata> {
    Ok(fs::metadata(path).or_else(|_| fs::symlink_metadata(path))?)
}

fn options(mode: Mode) -> OpenOptions {
    let mut options = OpenOptions::new();
    options.read(mode.reads()).write(mode.writes());
    options
}

impl HostFile {
    fn new(path: PathBuf, metadata: &Metadata) -> Rc<Self> {
        let (id, kind, permissions) = (id_of(metadata), metadata.file_type(), metadata.mode());
        Rc::new(Self { path: RefCell::new(path), id, kind, permissions })
    }

    fn path(&self) -> PathBuf {
        self.path.borrow().clone()
    }

    fn name(&self) -> String {
        let path = self.path.borrow();
        path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
    }

    fn opened(self: Rc<Self>, file: fs::File, request: Request) -> Result<Rc<File>> {
        let has_offsets = self.kind.is_file() || self.kind.is_block_device();
        let sequential = (!has_offsets).then(|| Sequential::blocking(file.as_raw_fd()));
        let open =
            Rc::new(OpenFile { named: self, file, sequential, removes_on_close: request.mode.removes_on_close() });
        if open.removes_on_close {
            TEMPORARY.with_borrow_mut(|Temporary(files)| {
                files.retain(|file| file.strong_count() > 0);
                files.push(Rc::downgrade(&open));
            });
        }
        request.grant(open)
    }

    /// The length goes before the mode, which may forbid writing, and before the times, which it would change.
    fn change(&self, change: &Stat, now: &Metadata, resize: impl FnOnce(u64) -> Result<()>) -> Result<()> {
        let path = self.path();
        let renamed = change.new_name(&self.name())?.map(|name| path.with_file_name(name));
        if !change.gid.is_empty() && change.gid != users::group_name(now.gid()) {
            let group = users::group_id(&change.gid).ok_or(Error::new("unknown user or group id"))?;
            std::os::unix::fs::chown(&path, None, Some(group))?;
        }
        if let Some(length) = change.new_length().filter(|&length| length != now.len() && now.is_file()) {
            resize(length)?;
        }
        if let Some(mode) = change.new_mode().filter(|mode| mode & 0o777 != now.mode() & 0o777) {
            fs::set_permissions(&path, Permissions::from_mode(now.mode() & 0o7000 | mode & 0o777))?;
        }
        let time = |wanted: u32, present: i64| (wanted != !0 && wanted != present as u32).then_some(wanted);
        let times = [time(change.atime, now.atime()), time(change.mtime, now.mtime())];
        if times != [None, None] {
            calls::set_times(&path, times)?;
        }
        if let Some(renamed) = renamed {
            fs::rename(&path, &renamed)?;
            self.path.replace(renamed);
        }
        Ok(())
    }
}

impl Entry for HostFile {
    fn id(&self) -> FileId {
        self.id
    }

    fn stat(&self) -> Result<Stat> {
        Ok(stat_of(self.name(), &metadata(&self.path.borrow())?))
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        let path = self.path();
        self.change(change, &metadata(&path)?, |length| Ok(options(Mode::WRITE).open(&path)?.set_len(length)?))
    }
}

impl Node for HostFile {
    fn walk(&self, name: &str) -> Result<Rc<dyn Node>> {
        at(&self.path.borrow().join(name))
    }

    fn may_list(&self) -> Result<()> {
        Ok(fs::read_dir(self.path()).map(drop)?)
    }

    fn list(&self) -> Result<Vec<Stat>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(self.path())? {
            let entry = entry?;
            if let Ok(metadata) = metadata(&entry.path()) {
                entries.push(stat_of(entry.file_name().to_string_lossy().into_owned(), &metadata));
            }
        }
        Ok(entries)
    }

    fn open(self: Rc<Self>, request: Request) -> Result<Rc<File>> {
        let (mut options, path) = (options(request.mode), self.path());
        options.custom_flags(libc::O_NOCTTY | if request.mode.truncates() { libc::O_TRUNC } else { 0 });
        // Opening a FIFO waits for its other end.
        let file = if self.kind.is_fifo() { process::blocking(move || options.open(path)) } else { options.open(path) };
        self.opened(file?, request)
    }

    fn create(&self, name: &str, permissions: u32, request: Request) -> Result<Rc<File>> {
        let path = self.path.borrow().join(name);
        let permissions = permissions & (0o111 | self.permissions & 0o666);
        let file = options(request.mode).custom_flags(libc::O_CREAT | libc::O_EXCL).mode(permissions).open(&path)?;
        Self::new(path, &file.metadata()?).opened(file, request)
    }

    fn make_directory(&self, name: &str, permissions: u32) -> Result<Rc<dyn Node>> {
        let path = self.path.borrow().join(name);
        DirBuilder::new().mode(permissions & self.permissions & 0o777).create(&path)?;
        at(&path)
    }

    fn remove(&self) -> Result<()> {
        let path = self.path();
        // A link to a directory is removed as a file.
        Ok(if fs::symlink_metadata(&path)?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }?)
    }
}

impl OpenFile {
    /// Closing has nobody to report a failure to. The name may have passed to another file, which is spared.
    fn remove_name(&self) {
        if metadata(&self.named.path()).is_ok_and(|now| id_of(&now) == self.named.id) {
            self.named.remove().ok();
        }
    }
}

impl Entry for OpenFile {
    fn id(&self) -> FileId {
        self.named.id
    }

    fn stat(&self) -> Result<Stat> {
        Ok(stat_of(self.named.name(), &self.file.metadata()?))
    }

    fn wstat(&self, change: &Stat) -> Result<()> {
        // A request that changes nothing asks for the file to reach the disk.
        if change.name.is_empty() && change.gid.is_empty() && self.sequential.is_none() {
            let numbers = change.mode & change.atime & change.mtime;
            if numbers == !0 && change.new_length().is_none() {
                return Ok(self.file.sync_all()?);
            }
        }
        self.named.change(change, &self.file.metadata()?, |length| {
            let by_name = |_| options(Mode::WRITE).open(self.named.path())?.set_len(length);
            Ok(self.file.set_len(length).or_else(by_name)?)
        })
    }
}

impl Stream for OpenFile {
    fn read(&self, buffer: &Bytes, offset: u64) -> Result<usize> {
        Ok(match &self.sequential {
            None => calls::pread(self.file.as_raw_fd(), buffer, offset)?,
            Some(sequential) => sequential.read(buffer)?,
        })
    }

    fn write(&self, data: &Bytes, offset: u64) -> Result<usize> {
        Ok(match &self.sequential {
            None => host::write_all_at(self.file.as_raw_fd(), data, offset)?,
            Some(sequential) => sequential.write(data)?,
        })
    }
}

impl Drop for OpenFile {
    fn drop(&mut self) {
        if self.removes_on_close {
            self.remove_name();
        }
    }
}
