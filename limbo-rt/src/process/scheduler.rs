//! The run queue and the switch between processes.
//!
//! The thread's own stack is a process too, the *root*. Every other process is a fiber. When the root waits, it runs
//! the others in turn until it is at the head of the queue itself; when a fiber waits, it returns to that loop.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::mem::ManuallyDrop;
use std::panic::Location;
use std::rc::Rc;
use std::thread;

use super::interrupt::{self, Interrupt};
use super::raw::fiber::{self, Fiber};
use super::table::{self, Process, State};
use super::{deadlock, idle_collection, life, output, outside};

/// Ticks in a time slice. A count, unlike a clock, lets `LIMBO_SEED` replay a run.
const SLICE: i32 = 10_000;
/// Processes that keep waking each other never use up a slice, so switches are counted too.
const SWITCHES_BETWEEN_POLLS: u32 = 256;

/// How far down the run queue a stack is fetched ahead of its turn.
const PREFETCH_AHEAD: usize = 3;

/// Where in the Rust source a process waits.
pub(crate) type Site = &'static Location<'static>;

struct Scheduler {
    ticks: Cell<i32>,
    switches: Cell<u32>,
    /// Whether the running process had been interrupted when it got its turn.
    woke_interrupted: Cell<bool>,
    current: RefCell<Option<Rc<Process>>>,
    ready: RefCell<VecDeque<Rc<Process>>>,
}

thread_local! {
    /// Has no destructor, so that reaching it costs no test.
    static SCHEDULER: ManuallyDrop<Scheduler> = const {
        ManuallyDrop::new(Scheduler {
            ticks: Cell::new(SLICE),
            switches: Cell::new(0),
            woke_interrupted: Cell::new(false),
            current: RefCell::new(None),
            ready: RefCell::new(VecDeque::new()),
        })
    };
}

/// `LocalKey::with` is not always inlined into another crate's code; `try_with` is.
#[inline(always)]
fn with_scheduler<R>(action: impl FnOnce(&Scheduler) -> R) -> R {
    SCHEDULER.try_with(|scheduler| action(scheduler)).expect("the scheduler is never destroyed")
}

/// Counts one step of a loop or a recursion, and lets other processes run when the time slice is used up.
///
/// ```
/// use std::{cell::Cell, rc::Rc};
///
/// let done = Rc::new(Cell::new(false));
/// let flag = done.clone();
/// limbo_rt::spawn("Setter", move || flag.set(true));
/// while !done.get() {
///     limbo_rt::tick();
/// }
/// ```
#[inline(always)]
pub fn tick() {
    charge(1);
}

/// As that many calls of [`tick`].
#[inline(always)]
pub(crate) fn charge(ticks: i32) {
    let left = with_scheduler(|scheduler| {
        scheduler.ticks.set(scheduler.ticks.get().wrapping_sub(ticks));
        scheduler.ticks.get()
    });
    if left < 0 {
        yield_now();
    }
}

/// Makes the next tick end the time slice.
pub(super) fn end_slice() {
    with_scheduler(|scheduler| scheduler.ticks.set(0));
}

/// Lets every process that can run have a turn. Does nothing during unwinding.
#[cold]
#[inline(never)]
pub fn yield_now() {
    if thread::panicking() {
        return;
    }
    with_scheduler(|scheduler| scheduler.ticks.set(SLICE));
    outside::collect();
    let process = current();
    if has_ready() && !process.is_interrupted() {
        enqueue(process.clone());
        switch();
    }
    interrupt::deliver(&process);
}

/// Whether no other process can run until the caller does something, so that blocking the thread holds nobody up.
pub fn is_alone() -> bool {
    !has_ready() && outside::is_quiet()
}

fn has_ready() -> bool {
    with_scheduler(|scheduler| !scheduler.ready.borrow().is_empty())
}

/// The running process.
#[inline(always)]
pub(crate) fn current() -> Rc<Process> {
    with_scheduler(|scheduler| scheduler.current.borrow().clone()).unwrap_or_else(start)
}

#[cold]
fn start() -> Rc<Process> {
    let root = table::admit_root(false);
    set_current(Some(root.clone()));
    root
}

#[inline]
pub(super) fn set_current(process: Option<Rc<Process>>) {
    with_scheduler(|scheduler| scheduler.current.replace(process));
}

/// The running process's module. Safe to call at any moment, even from a signal handler.
pub(super) fn current_module() -> Option<&'static str> {
    with_scheduler(|scheduler| Some(scheduler.current.try_borrow().ok()?.as_ref()?.module.get()))
}

#[inline(always)]
pub(super) fn enqueue(process: Rc<Process>) {
    with_scheduler(|scheduler| scheduler.ready.borrow_mut().push_back(process));
}

/// Frees the queue, when the thread ends.
pub(super) fn shut_down() {
    set_current(None);
    with_scheduler(|scheduler| scheduler.ready.take());
}

/// Makes a process ready, if it waits.
pub(super) fn wake(process: &Rc<Process>) {
    if process.is_waiting() {
        make_ready(process.clone());
    }
}

/// As `wake`, for a process that is known to wait.
#[inline(always)]
pub(super) fn make_ready(process: Rc<Process>) {
    process.state.set(State::Ready);
    enqueue(process);
}

/// Whether the running process has an interrupt to see to. Valid right after a switch.
#[inline(always)]
pub(super) fn woke_interrupted() -> bool {
    with_scheduler(|scheduler| scheduler.woke_interrupted.get())
}

/// Marks the running process as waiting. It must then tell somebody to wake it, and [`switch`].
#[inline(always)]
pub(crate) fn begin_wait(state: State, site: Site) -> Rc<Process> {
    assert!(!thread::panicking(), "a Limbo process cannot wait while it unwinds");
    let process = current();
    process.state.set(state);
    process.site.set(Some(site));
    process
}

/// Runs other processes until this one has been woken and has its turn. Does not unwind.
#[inline(always)]
pub(crate) fn switch() {
    if !fiber::suspend() {
        run_others();
    }
}

/// Waits for a wake-up that the caller has arranged, and unwinds if the process is killed meanwhile.
pub(super) fn park(state: State, site: Site) {
    interrupt::check_interrupt();
    let process = begin_wait(state, site);
    switch();
    interrupt::deliver(&process);
}

#[inline(never)]
fn run_others() {
    let root = current();
    with_scheduler(|scheduler| {
        loop {
            let next = scheduler.ready.borrow_mut().pop_front();
            let Some(process) = next else {
                idle(&root, scheduler.switches.get());
                continue;
            };
            if let Some(fiber) =
                scheduler.ready.borrow().get(PREFETCH_AHEAD).and_then(|later| later.fiber.try_borrow().ok())
            {
                fiber.iter().for_each(Fiber::prefetch);
            }
            scheduler.switches.set(scheduler.switches.get().wrapping_add(1));
            if scheduler.switches.get().is_multiple_of(SWITCHES_BETWEEN_POLLS) {
                outside::collect();
            }
            scheduler.ticks.set(SLICE);
            scheduler.woke_interrupted.set(process.is_interrupted());
            if Rc::ptr_eq(&process, &root) {
                scheduler.current.replace(Some(process));
                return;
            }
            scheduler.current.replace(Some(process.clone()));
            let mut fiber = process.fiber.borrow_mut();
            if fiber.get_or_insert_with(new_fiber).resume() {
                recycle(&mut fiber);
            }
        }
    });
}

#[cold]
fn new_fiber() -> Fiber {
    Fiber::new(life::live)
}

#[cold]
fn recycle(fiber: &mut Option<Fiber>) {
    if let Some(ended) = fiber.take() {
        ended.recycle();
    }
}

/// With nothing to run: sleeps until that changes, or tells the root that it never will.
#[cold]
fn idle(root: &Rc<Process>, switches: u32) {
    set_current(Some(root.clone()));
    output::flush_output();
    let is_finished = || root.state.get() == State::Finishing && !outside::can_wake_limbo();
    // A cycle may be all that keeps a pipe open.
    let has_waiters = !is_finished() || !table::list().is_empty();
    if has_waiters && idle_collection::start(switches, is_finished() || outside::is_quiet()) || has_ready() {
        return;
    }
    if is_finished() {
        wake(root);
    } else if outside::is_quiet() {
        interrupt::post(root, Interrupt::Deadlock(deadlock::report()));
    } else {
        outside::wait();
    }
}
