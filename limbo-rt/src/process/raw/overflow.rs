//! Turns a fault in a stack's guard into a message and exit status 1.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::sync::{Once, OnceLock};
use std::{mem, ptr};

use super::{mapping, stack};
use crate::process::scheduler;

const SIGNALS: [c_int; 2] = [libc::SIGSEGV, libc::SIGBUS];

/// The handlers that were there before ours, which get every other fault.
static PREVIOUS: [OnceLock<libc::sigaction>; 2] = [const { OnceLock::new() }; 2];

/// The stack on which this thread's handler runs.
pub struct SignalStack(Range<usize>);

impl SignalStack {
    pub fn install() -> Option<SignalStack> {
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(install_handlers);
        let memory = mapping::map(4 * mapping::BLOCK)?;
        let start = ptr::with_exposed_provenance_mut(memory.start);
        let stack = libc::stack_t { ss_sp: start, ss_size: memory.len(), ss_flags: 0 };
        // SAFETY: the memory stays mapped until `drop` has withdrawn it.
        unsafe { libc::sigaltstack(&stack, ptr::null_mut()) };
        Some(SignalStack(memory))
    }
}

impl Drop for SignalStack {
    fn drop(&mut self) {
        let none = libc::stack_t { ss_sp: ptr::null_mut(), ss_size: self.0.len(), ss_flags: libc::SS_DISABLE };
        // SAFETY: withdrawing fails while a handler runs on the stack; once it has worked, nothing uses the memory.
        unsafe {
            if libc::sigaltstack(&none, ptr::null_mut()) == 0 {
                mapping::unmap(self.0.clone());
            }
        }
    }
}

fn install_handlers() {
    for (signal, previous) in SIGNALS.into_iter().zip(&PREVIOUS) {
        // SAFETY: zeroes are a valid `sigaction`, and `on_fault` has the signature that SA_SIGINFO asks for.
        unsafe {
            let (mut old, mut new): (libc::sigaction, libc::sigaction) = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut old);
            previous.get_or_init(|| old);
            new.sa_sigaction = on_fault as *const () as libc::sighandler_t;
            new.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(signal, &new, ptr::null_mut());
        }
    }
}

extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
    // SAFETY: the kernel passes a valid `siginfo_t`.
    if stack::is_guard(unsafe { (*info).si_addr() }.addr()) {
        report();
    }
    let Some(previous) = PREVIOUS[usize::from(signal == SIGNALS[1])].get() else { return };
    // SAFETY: SA_SIGINFO says what signature the handler has. Any other action is put back and given the signal.
    unsafe {
        if previous.sa_flags & libc::SA_SIGINFO != 0 && previous.sa_sigaction > libc::SIG_IGN {
            mem::transmute::<libc::sighandler_t, Handler>(previous.sa_sigaction)(signal, info, context);
        } else {
            libc::sigaction(signal, previous, ptr::null_mut());
            libc::raise(signal);
        }
    }
}

/// Allocates nothing, takes no lock and calls no hook: the fault may have come in the middle of anything.
fn report() -> ! {
    // SAFETY: the pointer and length are those of a string.
    let write = |text: &str| _ = unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
    if let Some(module) = scheduler::current_module() {
        write(module);
        write(": ");
    }
    write("stack overflow: the recursion is too deep, or has no end\n");
    // SAFETY: ends the program at once, which is allowed in a signal handler.
    unsafe { libc::_exit(1) }
}
