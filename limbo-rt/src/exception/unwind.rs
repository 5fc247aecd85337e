//! Starting and stopping an unwind.
//!
//! A panic's payload must be `Send`, and Limbo values are not. So the payload is an empty marker, and the exception
//! waits beside it in the thread. No process switch happens during unwinding, so it cannot be taken by another.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::thread::LocalKey;

use super::{Exception, Raised};
use crate::process;

/// The error of a process that was killed.
pub(crate) const KILLED: &str = "killed";

const NEEDS_UNWINDING: &str = "handling this needs `panic = \"unwind\"` in the Cargo profile";

pub(super) type Payload = Box<dyn Any + Send>;

/// The payload while a Limbo exception unwinds.
struct Marker;

/// The payload while a process ends in a way that no Limbo handler sees.
pub(crate) enum Ending {
    Exit,
    Killed,
    Deadlock(String),
}

/// Why a call did not return.
pub(crate) enum Stop {
    Raised(Raised),
    Ended(Ending),
    Panic(Payload),
}

thread_local! {
    /// More than one only when a `Drop` raises and catches an exception of its own.
    static IN_FLIGHT: RefCell<Vec<Raised>> = const { RefCell::new(Vec::new()) };
    /// How many calls of `guard`, and of `catch_all`, are under way on the thread's own stack.
    static GUARDS: Cell<usize> = const { Cell::new(0) };
    static ENCLOSURES: Cell<usize> = const { Cell::new(0) };
}

/// Whether a `catch_all` lies below the caller. A spawned process starts with one.
pub(crate) fn is_enclosed() -> bool {
    process::is_spawned() || ENCLOSURES.get() > 0
}

/// Readies an exception, and gives the payload to unwind with. The caller does that: each frame costs unwinding time.
#[cold]
#[inline(never)]
pub(super) fn launch(raised: Raised) -> Payload {
    if !is_enclosed() && GUARDS.get() == 0 {
        // Unwinding silently into plain Rust would end the thread with no explanation.
        panic!("uncaught Limbo exception: {}", raised.text());
    }
    if cfg!(panic = "abort") {
        panic!("Limbo exception: {} ({NEEDS_UNWINDING})", raised.text());
    }
    IN_FLIGHT.with_borrow_mut(|in_flight| in_flight.push(raised));
    Box::new(Marker)
}

#[cold]
pub(crate) fn end(ending: Ending) -> ! {
    if !is_enclosed() {
        panic!("Limbo code stopped outside limbo_rt::catch: {}", Exception::from_ending(ending));
    }
    if cfg!(panic = "abort") {
        panic!("Limbo code stopped: {} ({NEEDS_UNWINDING})", Exception::from_ending(ending));
    }
    panic::resume_unwind(Box::new(ending))
}

/// Changes the exception that is unwinding, if there is one.
pub(super) fn update_in_flight(update: impl FnOnce(&mut Raised)) {
    _ = IN_FLIGHT.try_with(|in_flight| in_flight.borrow_mut().last_mut().map(update));
}

#[inline(always)]
fn catch_counted<R>(count: &'static LocalKey<Cell<usize>>, body: impl FnOnce() -> R) -> Result<R, Payload> {
    let step = usize::from(!process::is_spawned());
    count.set(count.get() + step);
    // Limbo lets a handler see whatever state the failed code left, and no runtime value is ever left broken.
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    count.set(count.get() - step);
    outcome
}

/// Catches a Limbo exception, and lets anything else pass.
#[inline(always)]
pub(super) fn catch_raised<R>(body: impl FnOnce() -> R) -> Result<R, Raised> {
    catch_counted(&GUARDS, body).map_err(expect_raised)
}

#[cold]
fn expect_raised(payload: Payload) -> Raised {
    match classify(payload) {
        Stop::Raised(raised) => raised,
        Stop::Ended(ending) => end(ending),
        Stop::Panic(payload) => panic::resume_unwind(payload),
    }
}

#[inline]
pub(crate) fn catch_all<R>(body: impl FnOnce() -> R) -> Result<R, Stop> {
    catch_counted(&ENCLOSURES, body).map_err(classify)
}

fn classify(payload: Payload) -> Stop {
    if payload.is::<Marker>()
        && let Some(raised) = IN_FLIGHT.with_borrow_mut(Vec::pop)
    {
        return Stop::Raised(raised);
    }
    payload.downcast().map_or_else(Stop::Panic, |ending| Stop::Ended(*ending))
}
