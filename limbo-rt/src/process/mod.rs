//! Limbo processes: coroutines that take turns on one thread and share its values.
//!
//! Each thread has its own scheduler, which starts on first use. The thread's own stack counts as a process, so plain
//! Rust code can block on a channel; the others run while it waits. A process is switched out only when it waits or
//! calls [`tick`].
//!
//! Generated code needs only what the crate root exports. The rest is what `$Sys` is built on, and serves Rust code
//! that must [`sleep`], wait for a file or make a [`blocking`] call without stopping the other processes.
//!
//! # At the end of a thread
//!
//! Processes that have not ended are abandoned. The destructor of a `thread_local!` value must not wait or call
//! [`tick`]: it could resume a process that still borrows another such value, which has been destroyed. Nor may a
//! thread end while a process waits inside a [`std::thread::scope`] that borrows one. As with any stackful
//! coroutine, neither can be checked, and both are undefined behaviour.

mod blocking;
mod deadlock;
mod entry;
mod exits;
mod group;
mod idle_collection;
pub(crate) mod interrupt;
mod life;
mod line;
mod output;
pub(crate) mod outside;
mod raw;
pub(crate) mod scheduler;
mod table;
mod wait_queue;
pub(crate) mod waiters;

#[cfg(test)]
pub(crate) mod tests;

pub use blocking::{blocking, sleep, wait_readable, wait_writable};
pub use entry::{catch, run, run_command, wait_for_others, will_flush};
pub use exits::{ExitQueue, ExitRecord, watch_children};
pub use group::{ExceptionMode, kill, kill_group, new_group, set_exception_mode};
pub use life::{exit, running, spawn, spawn_daemon};
pub use output::{flush_output, set_flush_hook};
pub use scheduler::{is_alone, tick, yield_now};
pub use table::{State, Status, context, context_of, error, list, pid, set_context, set_error, status};
pub use wait_queue::WaitQueue;

pub(crate) use blocking::wait_for_file;
pub(crate) use entry::is_command;
pub(crate) use raw::fiber::is_inside as is_spawned;
pub(crate) use table::Process;
