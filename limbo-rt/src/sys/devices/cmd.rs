//! `#C`: the host's commands, as `os` runs them.

use super::numbered::{Connection, Table};
use crate::process;
use crate::sys::bytes::{self, Bytes};
use crate::sys::error::{Error, Result};
use crate::sys::host::{Sequential, calls};
use crate::sys::mode::Mode;
use crate::sys::node::{Entry, Node};
use crate::sys::stat::{FileId, Stat};
use crate::sys::words;
use std::cell::{Cell, RefCell};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

pub const LETTER: char = 'C';
const LONGEST_PAUSE: Duration = Duration::from_millis(50);

thread_local! {
    static JOBS: Rc<Table<Job>> = Table::new();
}

struct Root;

#[derive(Default)]
struct Job {
    number: usize,
    directory: RefCell<Option<String>>,
    niceness: Cell<i32>,
    kills_on_close: Cell<bool>,
    /// How many `ctl`, `data` and `wait` files are open, and how many of those are `ctl`.
    opens: Cell<usize>,
    controls: Cell<usize>,
    started: RefCell<Option<Started>>,
    is_reported: Cell<bool>,
    input: Standard,
    output: Standard,
    errors: Standard,
}

struct Started {
    child: Child,
    program: String,
    time: Instant,
}

/// Our end of one of the command's standard streams. It closes with the last file that was opened on it.
#[derive(Default)]
struct Standard {
    end: RefCell<Option<Rc<(Sequential, OwnedFd)>>>,
    users: Cell<usize>,
}

pub fn attach(_specifier: &str) -> Result<Rc<dyn Node>> {
    Ok(Rc::new(Root))
}

impl Entry for Root {
    fn id(&self) -> FileId {
        FileId::new(LETTER, 0, true)
    }

    fn stat(&self) -> Result<Stat> {
        Ok(Stat::synthetic(self.id(), "#C", 0o555))
    }
}

impl Node for Root {
    fn children(&self) -> Vec<Rc<dyn Node>> {
        vec![JOBS.with(Table::directory)]
    }
}

impl Standard {
    fn connect(&self, end: Option<impl Into<OwnedFd>>) {
        self.end.replace(end.map(Into::into).map(|fd| Rc::new((Sequential::blocking(fd.as_raw_fd()), fd))));
    }

    fn end(&self) -> Result<Rc<(Sequential, OwnedFd)>> {
        self.end.borrow().clone().ok_or(Error::HUNG_UP)
    }
}

impl Job {
    fn streams(&self, file: &str, mode: Mode) -> impl Iterator<Item = &Standard> {
        let used = [file == "data" && mode.writes(), file == "data" && mode.reads(), file == "stderr"];
        [&self.input, &self.output, &self.errors].into_iter().zip(used).filter_map(|(end, used)| used.then_some(end))
    }

    fn control(&self, request: &str) -> Result<()> {
        let words = words::split(request);
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["dir", directory] => _ = self.directory.replace(Some(directory.into())),
            ["exec", program, ref arguments @ ..] => self.start(program, arguments)?,
            ["kill"] => self.started.borrow_mut().as_mut().ok_or_else(not_started)?.child.kill()?,
            ["killonclose"] => self.kills_on_close.set(true),
            ["nice"] => self.niceness.set(1),
            ["nice", level] => self.niceness.set(level.parse().map_err(|_| Error::BAD_ARGUMENT)?),
            _ => return Err(Error::unknown_control(request)),
        }
        Ok(())
    }

    fn start(&self, program: &str, arguments: &[&str]) -> Result<()> {
        if self.started.borrow().is_some() {
            return Err(Error::IN_USE);
        }
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        if let Some(directory) = &*self.directory.borrow() {
            command.current_dir(directory);
        }
        let mut child = command.spawn().map_err(|error| Error::new(format!("exec failed: {}", Error::from(error))))?;
        if self.niceness.get() > 0 {
            calls::set_niceness(child.id(), 6 * self.niceness.get().min(3));
        }
        self.input.connect(child.stdin.take());
        self.output.connect(child.stdout.take());
        self.errors.connect(child.stderr.take());
        self.started.replace(Some(Started { child, program: program.into(), time: Instant::now() }));
        Ok(())
    }

    fn kill(&self) {
        if let Some(started) = &mut *self.started.borrow_mut() {
            _ = started.child.kill().and_then(|()| started.child.wait());
        }
    }

    /// The line for the `wait` file, once the command has ended.
    fn ending(&self) -> Result<Option<String>> {
        let Some(started) = &mut *self.started.borrow_mut() else { return Ok(None) };
        let (pid, elapsed) = (started.child.id(), started.time.elapsed().as_millis());
        Ok(started.child.try_wait()?.map(|status| format!("{pid} 0 0 {elapsed} '{}'", describe(status))))
    }

    /// Asks again and again: a thread that waited would take the child away from `kill`.
    fn wait(&self) -> Result<String> {
        let mut pause = Duration::from_millis(1);
        loop {
            if let Some(ending) = self.ending()? {
                return Ok(if self.is_reported.replace(true) { String::new() } else { ending });
            }
            // Nobody has asked for the errors, and the command must not be left waiting to write them.
            if self.errors.users.get() == 0 {
                self.discard_errors();
            }
            process::sleep(pause);
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    fn discard_errors(&self) {
        if let Some(end) = self.errors.end().ok().filter(|end| calls::is_ready(end.1.as_raw_fd(), libc::POLLIN)) {
            _ = end.0.read(bytes::shared(&mut vec![0; 1 << 16]));
        }
    }

    fn status(&self) -> Result<String> {
        let program = self.started.borrow().as_ref().map(|started| started.program.clone());
        let state = match (&program, self.ending()?) {
            (None, _) => "Open",
            (_, None) => "Execute",
            (_, Some(_)) => "Done",
        };
        let directory = self.directory.borrow().clone().unwrap_or(".".into());
        let names = [directory, program.unwrap_or_default()].map(|name| words::quoted(&name)).join(" ");
        Ok(format!("cmd/{} {} {state} {names}\n", self.number, self.opens.get()))
    }
}

fn not_started() -> Error {
    Error::new("not started")
}

fn describe(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(0), _) => String::new(),
        (Some(code), _) => format!("exit: {code}"),
        (None, Some(libc::SIGKILL | libc::SIGTERM)) => "killed".into(),
        (None, signal) => format!("signal: {}", signal.unwrap_or(0)),
    }
}

impl Connection for Job {
    const LETTER: char = LETTER;
    const DIRECTORY: &str = "cmd";
    const FILES: &[(&str, u32)] =
        &[("ctl", 0o660), ("data", 0o660), ("stderr", 0o440), ("status", 0o444), ("wait", 0o444)];

    fn new(number: usize) -> Self {
        Self { number, ..Self::default() }
    }

    fn read(&self, file: &str, buffer: &Bytes, offset: u64) -> Result<usize> {
        Ok(match file {
            "data" => self.output.end()?.0.read(buffer)?,
            "stderr" => self.errors.end()?.0.read(buffer)?,
            "wait" => bytes::fill(buffer, self.wait()?.as_bytes()),
            _ => bytes::fill_at(buffer, self.status()?.as_bytes(), offset),
        })
    }

    fn write(&self, file: &str, data: &Bytes) -> Result<usize> {
        match file {
            "data" => Ok(self.input.end()?.0.write(data)?),
            _ => self.control(&bytes::to_text(data)).map(|()| data.len()),
        }
    }

    fn opened(&self, file: &str, mode: Mode) {
        self.streams(file, mode).for_each(|stream| stream.users.update(|users| users + 1));
        self.controls.update(|count| count + usize::from(file == "ctl"));
        self.opens.update(|count| count + usize::from(matches!(file, "ctl" | "data" | "wait")));
    }

    fn closed(&self, file: &str, mode: Mode) {
        for stream in self.streams(file, mode) {
            stream.users.update(|users| users - 1);
            if stream.users.get() == 0 {
                stream.end.take();
            }
        }
        self.controls.update(|count| count - usize::from(file == "ctl"));
        self.opens.update(|count| count - usize::from(matches!(file, "ctl" | "data" | "wait")));
        if self.opens.get() == 0 || self.controls.get() == 0 && self.kills_on_close.get() {
            self.kill();
        }
    }
}
