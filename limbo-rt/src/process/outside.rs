//! What can wake a process from outside its thread's Limbo world: the clock, host files and other threads.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Wake;
use std::time::{Duration, Instant};
use std::{mem, thread};

use super::output::fatal;
use super::raw::poll::poll;
use super::scheduler::{current, wake};
use super::table::{self, Process, State};

/// While processes are busy, files are looked at no more often than this.
const FILE_POLL_INTERVAL: Duration = Duration::from_micros(200);

#[derive(Clone, Copy)]
pub(super) enum Event {
    Time(Instant),
    /// A descriptor, and the events of `poll(2)`.
    File(RawFd, i16),
    Bell(u64),
}

/// The running process's interest in an event. It is woken at most once, and not after this is dropped.
pub(crate) struct Watch {
    event: Event,
    serial: u64,
}

/// Each key ends in a serial number, which keeps watchers of one event in order of arrival.
#[derive(Default)]
struct Outside {
    timers: BTreeMap<(Instant, u64), Rc<Process>>,
    files: BTreeMap<(RawFd, i16, u64), Rc<Process>>,
    bells: BTreeMap<(u64, u64), Rc<Process>>,
    serial: u64,
    inbox: Option<Arc<Inbox>>,
    files_polled: Option<Instant>,
}

thread_local! {
    static OUTSIDE: RefCell<Outside> = RefCell::default();
}

impl Watch {
    pub(super) fn new(event: Event) -> Watch {
        let process = current();
        OUTSIDE.with_borrow_mut(|outside| {
            outside.serial += 1;
            let serial = outside.serial;
            match event {
                Event::Time(time) => outside.timers.insert((time, serial), process),
                Event::File(fd, events) => outside.files.insert((fd, events, serial), process),
                Event::Bell(bell) => outside.bells.insert((bell, serial), process),
            };
            Watch { event, serial }
        })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        OUTSIDE.with_borrow_mut(|outside| match self.event {
            Event::Time(time) => outside.timers.remove(&(time, self.serial)),
            Event::File(fd, events) => outside.files.remove(&(fd, events, self.serial)),
            Event::Bell(bell) => outside.bells.remove(&(bell, self.serial)),
        });
    }
}

/// The bells that other threads have rung. The pipe holds one byte exactly when there are any.
struct Inbox {
    rung: Mutex<BTreeSet<u64>>,
    reader: PipeReader,
    writer: PipeWriter,
}

impl Inbox {
    fn new() -> Arc<Inbox> {
        match io::pipe() {
            Ok((reader, writer)) => Arc::new(Inbox { rung: Mutex::default(), reader, writer }),
            Err(error) => fatal(&format!("cannot make a pipe for waking processes: {error}")),
        }
    }

    fn lock(&self) -> MutexGuard<'_, BTreeSet<u64>> {
        self.rung.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> BTreeSet<u64> {
        let mut rung = self.lock();
        if !rung.is_empty() {
            // Both ends are open and the byte is there, so this cannot fail.
            _ = (&self.reader).read_exact(&mut [0]);
        }
        mem::take(&mut rung)
    }
}

/// Lets any thread wake the processes that watch it. A ring is noticed only at a switch or a tick, so a process can
/// test a condition and then watch the bell without missing one.
pub(crate) struct Bell {
    id: u64,
    inbox: Arc<Inbox>,
}

impl Bell {
    pub(crate) fn new() -> Arc<Bell> {
        OUTSIDE.with_borrow_mut(|outside| {
            outside.serial += 1;
            Arc::new(Bell { id: outside.serial, inbox: outside.inbox.get_or_insert_with(Inbox::new).clone() })
        })
    }

    pub(crate) fn watch(&self) -> Watch {
        Watch::new(Event::Bell(self.id))
    }
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        let mut rung = self.inbox.lock();
        if rung.is_empty() {
            // Both ends are open and the pipe is empty, so this cannot fail.
            _ = (&self.inbox.writer).write_all(&[0]);
        }
        rung.insert(self.id);
    }
}

impl Outside {
    fn watchers(&self) -> impl Iterator<Item = &Rc<Process>> {
        self.timers.values().chain(self.files.values()).chain(self.bells.values())
    }

    fn fire_timers(&mut self, now: Instant) {
        while let Some(timer) = self.timers.first_entry().filter(|timer| timer.key().0 <= now) {
            wake(&timer.remove());
        }
    }

    fn fire_bells(&mut self) {
        for bell in self.inbox.iter().flat_map(|inbox| inbox.take()) {
            while let Some((&key, _)) = self.bells.range((bell, 0)..(bell + 1, 0)).next() {
                self.bells.remove(&key).inspect(wake);
            }
        }
    }

    /// Waits for a file or a bell, and wakes the watchers of the files that are ready.
    fn poll_files(&mut self, timeout: Option<Duration>) {
        let entry = |fd, events| libc::pollfd { fd, events, revents: 0 };
        let mut files: Vec<_> = self.files.keys().map(|&(fd, events, _)| entry(fd, events)).collect();
        // `poll` refuses more entries than the program may have descriptors.
        files.dedup_by_key(|file| (file.fd, file.events));
        files.extend(self.inbox.iter().map(|inbox| entry(inbox.reader.as_raw_fd(), libc::POLLIN)));
        poll(&mut files, timeout);
        for file in files.iter().filter(|file| file.revents != 0) {
            let watchers = (file.fd, file.events, 0)..(file.fd, file.events, u64::MAX);
            while let Some((&key, _)) = self.files.range(watchers.clone()).next() {
                self.files.remove(&key).inspect(wake);
            }
        }
    }
}

/// Whether nothing outside is waited for.
pub(super) fn is_quiet() -> bool {
    OUTSIDE.try_with(|outside| outside.borrow().watchers().next().is_none()).unwrap_or(true)
}

/// Whether an event could wake a process that is no daemon: directly, or through a daemon that serves its system call.
pub(super) fn can_wake_limbo() -> bool {
    !is_quiet()
        && (OUTSIDE.with_borrow(|outside| outside.watchers().any(|process| !process.daemon))
            || table::any_in(State::Release))
}

/// Wakes the watchers of whatever has happened, without waiting.
#[inline(never)]
pub(super) fn collect() {
    if is_quiet() {
        return;
    }
    OUTSIDE.with_borrow_mut(|outside| {
        let now = Instant::now();
        outside.fire_timers(now);
        outside.fire_bells();
        if !outside.files.is_empty() && outside.files_polled.is_none_or(|last| now >= last + FILE_POLL_INTERVAL) {
            outside.poll_files(Some(Duration::ZERO));
            outside.files_polled = Some(Instant::now());
        }
    });
}

/// Blocks the thread until something may have happened, and wakes its watchers.
pub(super) fn wait() {
    OUTSIDE.with_borrow_mut(|outside| {
        let timeout = outside.timers.keys().next().map(|(time, _)| time.saturating_duration_since(Instant::now()));
        match timeout {
            Some(timeout) if outside.files.is_empty() && outside.bells.is_empty() => thread::sleep(timeout),
            _ => outside.poll_files(timeout),
        }
        outside.fire_timers(Instant::now());
        outside.fire_bells();
    });
}
