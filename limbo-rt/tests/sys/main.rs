//! `$Sys`, called as generated code calls it. Each test has its own thread, and so its own processes and name space.

mod commands;
mod devices;
mod files;
mod format_model;
mod formats;
mod names;
mod network;
mod pipes;
#[cfg(feature = "crypt")]
mod ssl;
mod streams;
mod styx;

use limbo_rt::sys::{self, Fd};
use limbo_rt::{Array, List, Ref, Str};
use std::path::PathBuf;

const OREAD: i32 = 0;
const OWRITE: i32 = 1;
const ORDWR: i32 = 2;
const ORCLOSE: i32 = 64;
const OEXCL: i32 = 0x1000;
const DMDIR: i32 = 1 << 31;
const MREPL: i32 = 0;
const MBEFORE: i32 = 1;
const MAFTER: i32 = 2;
const MCREATE: i32 = 4;
const NEWFD: i32 = 1;
const FORKFD: i32 = 2;
const NEWNS: i32 = 4;
const FORKNS: i32 = 8;
const NODEVS: i32 = 32;
const NEWENV: i32 = 64;
const FORKENV: i32 = 128;

/// An empty host directory, which is the current one of the test's name space.
struct Scratch(PathBuf);

impl Scratch {
    fn enter() -> Self {
        let thread = std::thread::current();
        let name = format!("{}-{}", thread.name().unwrap().replace("::", "-"), std::process::id());
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(&path).unwrap();
        assert_eq!(sys::chdir(&path.to_str().unwrap().into()), 0);
        Self(path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.0);
    }
}

fn error() -> String {
    sys::sprint("%r", &[]).into()
}

fn open(path: &str, mode: i32) -> Ref<Fd> {
    sys::open(&path.into(), mode)
}

fn put(fd: &Ref<Fd>, text: &str) -> i32 {
    sys::fprint(fd, "%s", &[&text])
}

/// One read, or its error after a `!`.
fn get(fd: &Ref<Fd>, count: i32) -> String {
    let buffer = Array::new(count);
    match sys::read(fd, &buffer, count) {
        -1 => format!("!{}", error()),
        count => Str::from(&buffer.slice(0, count)).into(),
    }
}

fn contents(path: &str) -> String {
    let fd = open(path, OREAD);
    if fd.is_nil() { format!("!{}", error()) } else { get(&fd, 1000) }
}

fn make(path: &str, text: &str) -> bool {
    let fd = sys::create(&path.into(), OWRITE, 0o644);
    !fd.is_nil() && put(&fd, text) >= 0
}

fn make_directory(path: &str) {
    assert!(!sys::create(&path.into(), OREAD, DMDIR | 0o755).is_nil(), "{}", error());
}

fn exists(path: &str) -> bool {
    sys::stat(&path.into()).0 == 0
}

fn entries(path: &str) -> Vec<String> {
    let fd = open(path, OREAD);
    let batches = std::iter::repeat_with(|| sys::dirread(&fd)).take_while(|batch| batch.0 > 0);
    let mut names: Vec<String> = batches.flat_map(|batch| batch.1).map(|entry| entry.name.into()).collect();
    names.sort();
    names
}

fn bind(source: &str, on: &str, flags: i32) -> bool {
    sys::bind(&source.into(), &on.into(), flags) > 0
}

fn pipe() -> (Ref<Fd>, Ref<Fd>) {
    let ends = Array::new(2);
    assert_eq!(sys::pipe(&ends), 0);
    (ends.at(0), ends.at(1))
}

fn pctl(flags: i32) -> i32 {
    sys::pctl(flags, &List::nil())
}

/// Starts a process, lets it run until it waits, and gives its pid.
fn start(body: impl FnOnce() + 'static) -> i32 {
    let pids = limbo_rt::Chan::buffered(1);
    let own = pids.clone();
    limbo_rt::spawn("Child", move || {
        own.send(pctl(0));
        body();
    });
    pids.recv()
}

/// Runs `body` to its end in a process that has called `pctl`.
fn apart<R: 'static>(flags: i32, body: impl FnOnce() -> R + 'static) -> R {
    let result = std::rc::Rc::new(std::cell::Cell::new(None));
    let (slot, done) = (result.clone(), limbo_rt::Chan::new());
    let finished = done.clone();
    limbo_rt::spawn("Child", move || {
        pctl(flags);
        slot.set(Some(body()));
        finished.send(());
    });
    done.recv();
    result.take().unwrap()
}

fn kill(pid: i32) {
    assert_eq!(put(&open(&format!("/prog/{pid}/ctl"), OWRITE), "kill"), 4);
    assert!(!exists(&format!("/prog/{pid}")));
}
