//! What is known about each process, and the table of them all.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::mem::{self, ManuallyDrop};
use std::rc::{Rc, Weak};

use super::exits::ExitQueue;
use super::group::Group;
use super::interrupt::Interrupt;
use super::raw::fiber::Fiber;
use super::scheduler::{self, Site, current};
use crate::Str;

/// What a process is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Running, or waiting for its turn.
    Ready,
    /// Waiting to send on a channel.
    Send,
    /// Waiting to receive from a channel.
    Recv,
    /// Waiting in an `alt`.
    Alt,
    /// Waiting in a system call.
    Release,
    /// Waiting for all the others to come to rest.
    Finishing,
}

impl State {
    /// The word that `/prog/N/status` shows.
    pub fn name(self) -> &'static str {
        match self {
            State::Ready => "ready",
            State::Send => "send",
            State::Recv => "recv",
            State::Alt => "alt",
            State::Release => "release",
            State::Finishing => "exiting",
        }
    }
}

/// Shared before it is filled, so that a child spawned early still gets its parent's context.
type ContextSlot = Rc<OnceCell<Rc<dyn Any>>>;

/// Laid out in order: a switch touches only the fields up to `fiber`.
#[repr(C)]
pub(crate) struct Process {
    pub(super) state: Cell<State>,
    pub(super) interrupted: Cell<bool>,
    /// One of the runtime's own: not listed, in nobody's group, and no reason for the program to go on.
    pub(super) daemon: bool,
    pub(super) pid: i32,
    pub(super) site: Cell<Option<Site>>,
    pub(super) fiber: RefCell<Option<Fiber>>,
    pub(super) module: Cell<&'static str>,
    pub(super) body: Cell<Option<Box<dyn FnOnce()>>>,
    pub(super) interrupt: Cell<Option<Interrupt>>,
    pub(super) group: RefCell<Rc<Group>>,
    /// The failure in its group that it was last told of. Ending with that one is no news to the others.
    pub(super) told_of: RefCell<Str>,
    /// Where its own exit record goes.
    pub(super) reports_to: Weak<ExitQueue>,
    /// Where those of the children that it spawns from now on go.
    pub(super) children_report_to: RefCell<Weak<ExitQueue>>,
    error: RefCell<Str>,
    context: RefCell<ContextSlot>,
}

impl Process {
    #[inline]
    pub(super) fn is_waiting(&self) -> bool {
        self.state.get() != State::Ready
    }

    #[inline]
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted.get()
    }

    fn status(&self) -> Status {
        Status { pid: self.pid, group: self.group.borrow().id, module: self.module.get(), state: self.state.get() }
    }
}

struct Table {
    processes: BTreeMap<i32, Rc<Process>>,
    last_pid: i32,
    /// Daemons count down from -1, so that they leave no gaps among the program's pids.
    last_daemon: i32,
    root: i32,
}

thread_local! {
    /// Has no destructor: processes that still wait when the thread ends are abandoned.
    static TABLE: ManuallyDrop<RefCell<Table>> = const {
        ManuallyDrop::new(RefCell::new(Table { processes: BTreeMap::new(), last_pid: 0, last_daemon: 0, root: 0 }))
    };
    static CLEANUP: Cleanup = const { Cleanup };
}

/// Frees the scheduler of a thread that ends with no process left but its own.
struct Cleanup;

impl Drop for Cleanup {
    fn drop(&mut self) {
        let last = with_table(|table| (table.processes.len() == 1).then(|| mem::take(&mut table.processes)));
        for root in last.iter().flat_map(BTreeMap::values) {
            // Dropping a context could need thread-local state that is gone by now.
            let context = root.context.take();
            if context.get().is_some() {
                mem::forget(context);
            }
            scheduler::shut_down();
        }
    }
}

fn with_table<R>(action: impl FnOnce(&mut Table) -> R) -> R {
    TABLE.with(|table| action(&mut table.borrow_mut()))
}

/// Makes the process that stands for the thread's own stack.
pub(super) fn admit_root(daemon: bool) -> Rc<Process> {
    // During the thread's end there is no later moment for cleaning up.
    _ = CLEANUP.try_with(|_| ());
    let root = admit("Rust", None, daemon);
    with_table(|table| table.root = root.pid);
    root
}

pub(super) fn admit(module: &'static str, parent: Option<&Process>, daemon: bool) -> Rc<Process> {
    let pid = with_table(|table| {
        let last = if daemon { &mut table.last_daemon } else { &mut table.last_pid };
        loop {
            let step = if daemon { -1 } else { 1 };
            *last = last.checked_add(step).unwrap_or(step);
            if !table.processes.contains_key(last) {
                return *last;
            }
        }
    });
    let family = parent.filter(|_| !daemon);
    let group = family.map_or_else(|| Group::new(pid), |parent| parent.group.borrow().clone());
    group.join(pid);
    let process = Rc::new(Process {
        state: Cell::new(State::Ready),
        interrupted: Cell::new(false),
        daemon,
        pid,
        site: Cell::new(None),
        fiber: RefCell::new(None),
        module: Cell::new(module),
        body: Cell::new(None),
        interrupt: Cell::new(None),
        group: RefCell::new(group),
        told_of: RefCell::default(),
        reports_to: family.map(|parent| parent.children_report_to.borrow().clone()).unwrap_or_default(),
        children_report_to: RefCell::default(),
        error: RefCell::default(),
        context: RefCell::new(parent.map(|parent| parent.context.borrow().clone()).unwrap_or_default()),
    });
    with_table(|table| table.processes.insert(pid, process.clone()));
    process
}

/// Takes a process out of the table and its group, and lets go of its context.
pub(super) fn remove(process: &Process) {
    drop(process.context.take());
    process.group.borrow().leave(process.pid);
    with_table(|table| table.processes.remove(&process.pid));
}

pub(super) fn find(pid: i32) -> Option<Rc<Process>> {
    // The root is in the table from the moment anybody looks.
    current();
    with_table(|table| table.processes.get(&pid).cloned())
}

/// The process on the thread's own stack.
pub(super) fn root() -> Option<Rc<Process>> {
    find(with_table(|table| table.root))
}

/// The program's own processes, in order of pid.
pub(super) fn all() -> Vec<Rc<Process>> {
    with_table(|table| table.processes.range(1..).map(|(_, process)| process.clone()).collect())
}

/// Whether one of the program's own processes is in this state.
pub(super) fn any_in(state: State) -> bool {
    with_table(|table| table.processes.range(1..).any(|(_, process)| process.state.get() == state))
}

/// A process, as `/prog` shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    /// Its number.
    pub pid: i32,
    /// The pid of its group's leader.
    pub group: i32,
    /// The module whose function it was started in.
    pub module: &'static str,
    /// What it is doing.
    pub state: State,
}

/// The running process's number. The first process is 1; daemons are negative.
pub fn pid() -> i32 {
    current().pid
}

/// Describes a process, if it is alive.
pub fn status(pid: i32) -> Option<Status> {
    find(pid).filter(|process| !process.daemon).map(|process| process.status())
}

/// Describes every live process but the daemons, in order of pid.
pub fn list() -> Vec<Status> {
    current();
    all().iter().map(|process| process.status()).collect()
}

/// The running process's error string.
pub fn error() -> Str {
    current().error.borrow().clone()
}

/// Sets the running process's error string.
pub fn set_error(text: Str) {
    current().error.replace(text);
}

/// The running process's context: one value, of one type for all processes, that a child shares with its parent.
///
/// `first` makes it if there is none yet. A process lets go of it when it ends.
pub fn context<T: 'static>(first: impl FnOnce() -> T) -> Rc<T> {
    let slot = current().context.borrow().clone();
    let context = slot.get_or_init(|| Rc::new(first())).clone();
    context.downcast().expect("all process contexts have one type")
}

/// Another process's context, if it is alive and has one.
pub fn context_of<T: 'static>(pid: i32) -> Option<Rc<T>> {
    find(pid)?.context.borrow().get()?.clone().downcast().ok()
}

/// Gives the running process, and the children that it spawns from now on, a context of their own.
pub fn set_context<T: 'static>(context: Rc<T>) {
    current().context.replace(Rc::new(OnceCell::from(context as Rc<dyn Any>)));
}
