//! Each thread's pool of large, lazily committed, guarded stacks.
//!
//! Stacks are cut from arenas, each with its guard at the bottom. A guard made with `mprotect` costs two of the
//! 65,530 mappings that Linux allows. So where the kernel has no cheaper kind, only the stacks that ran most recently
//! keep theirs, and a stack gets its guard back before it runs.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::mem::{self, ManuallyDrop};
use std::ops::Range;
use std::rc::Rc;

use corosensei::stack::StackPointer;
use corosensei::stack::valgrind::ValgrindStackRegistration;

use super::mapping::{self, BLOCK};
use super::overflow::SignalStack;
use crate::process::output::fatal;

const MAIN_SIZE: usize = 1 << 30;
/// About 244 MB. An odd number of pages, far from a power of two, spreads the tops of the stacks over the sets of the
/// TLB and the page-walk caches, which halves the cost of a switch among thousands.
const PROCESS_SIZE: usize = 62_439 * 4096;
const LEAST_SIZE: usize = 5 * BLOCK;
const MOST_IN_ARENA: usize = 64;
/// How many free stacks keep their top pages.
const MOST_WARM: usize = 4096;
const MOST_ARMED: usize = 4096;
/// A stack that has been this much deeper than it is now gives the memory back.
const SLACK: usize = 4 * BLOCK;

thread_local! {
    /// Has no destructor, so that the overflow handler and late drops can always reach it.
    static POOL: ManuallyDrop<RefCell<Pool>> = const { ManuallyDrop::new(RefCell::new(Pool::new())) };
    static CLEANUP: Cleanup = const { Cleanup };
}

/// The right to use a part of an arena.
pub struct Stack {
    /// Where the guard begins.
    bottom: usize,
    top: usize,
    movable_guard: Option<Guard>,
    _valgrind: ValgrindStackRegistration,
}

impl Stack {
    /// The guard that must be armed before each run, if this stack has no permanent one.
    pub(super) fn movable_guard(&self) -> Option<Guard> {
        self.movable_guard.clone()
    }
}

// SAFETY: the range is aligned, at least `LEAST_SIZE` less the stagger, and mapped for as long as the stack is on loan.
// Its guard is permanent, or `Fiber::resume` arms it; guards are disarmed only there, when no other fiber runs.
unsafe impl corosensei::stack::Stack for Stack {
    #[inline]
    fn base(&self) -> StackPointer {
        StackPointer::new(self.top).unwrap_or(StackPointer::MIN)
    }

    #[inline]
    fn limit(&self) -> StackPointer {
        StackPointer::new(self.bottom).unwrap_or(StackPointer::MIN)
    }
}

#[derive(Clone)]
pub(super) struct Guard {
    address: usize,
    armed: Rc<Cell<bool>>,
}

impl Guard {
    #[inline]
    pub(super) fn arm(&self) {
        if !self.armed.get() {
            with_pool(|pool| pool.arm(self));
        }
    }
}

struct Arena {
    memory: Range<usize>,
    stack_size: usize,
}

struct Pool {
    arenas: Vec<Arena>,
    /// The part of the newest process arena that no stack has yet.
    uncut: Range<usize>,
    stack_size: usize,
    made: usize,
    on_loan: usize,
    main: Option<Stack>,
    warm: Vec<Stack>,
    cold: Vec<Stack>,
    /// Whether the kernel has guards that cost no mapping; unknown at first.
    free_guards: Option<bool>,
    armed: VecDeque<Guard>,
    signal_stack: Option<SignalStack>,
}

impl Pool {
    const fn new() -> Pool {
        Pool {
            arenas: Vec::new(),
            uncut: 0..0,
            stack_size: PROCESS_SIZE,
            made: 0,
            on_loan: 0,
            main: None,
            warm: Vec::new(),
            cold: Vec::new(),
            free_guards: None,
            armed: VecDeque::new(),
            signal_stack: None,
        }
    }

    /// Maps room for `count` stacks, settling for fewer and smaller ones if it must.
    fn map_arena(&mut self, mut stack_size: usize, mut count: usize) -> (Range<usize>, usize) {
        if self.signal_stack.is_none() {
            self.signal_stack = SignalStack::install();
            // During the thread's end there is no later moment for cleaning up.
            _ = CLEANUP.try_with(|_| ());
        }
        loop {
            stack_size = stack_size.next_multiple_of(mapping::page_size()).max(LEAST_SIZE);
            if let Some(memory) = stack_size.checked_mul(count).and_then(mapping::map) {
                // SAFETY: the mapping is new.
                unsafe { mapping::touch(memory.start + stack_size - 1) };
                self.arenas.push(Arena { memory: memory.clone(), stack_size });
                return (memory, stack_size);
            }
            if stack_size == LEAST_SIZE && count == 1 {
                fatal("out of memory: no room for another process's stack");
            }
            (stack_size, count) = (stack_size / 4, count.div_ceil(2));
        }
    }

    fn make_main(&mut self) -> Stack {
        let (memory, _) = self.map_arena(MAIN_SIZE.min(mapping::address_space_limit() / 8), 1);
        // SAFETY: the mapping is new.
        if !unsafe { mapping::protect(memory.start, libc::PROT_NONE) } {
            fatal("out of memory: cannot guard a stack");
        }
        new_stack(memory, None)
    }

    #[cold]
    fn make(&mut self) -> Stack {
        if self.uncut.is_empty() {
            let size = self.stack_size.min(mapping::address_space_limit() / 4096);
            (self.uncut, self.stack_size) = self.map_arena(size, self.made.clamp(4, MOST_IN_ARENA));
        }
        // From the top down, as the kernel places the arenas, so that the stride holds across them.
        let (bottom, top) = (self.uncut.end - self.stack_size, self.uncut.end);
        self.uncut.end = bottom;
        self.made += 1;
        // SAFETY: no stack has had this block.
        let installed = self.free_guards != Some(false) && unsafe { mapping::install_guard(bottom) };
        let guarded = *self.free_guards.get_or_insert_with(|| installed && mapping::faults(bottom)) && installed;
        // Tops at one offset would all compete for the same few sets of the cache.
        let stagger = self.made * 7 % 41 * 64;
        let guard = (!guarded).then(|| Guard { address: bottom, armed: Rc::default() });
        new_stack(bottom..top - stagger, guard)
    }

    #[cold]
    fn arm(&mut self, guard: &Guard) {
        if self.armed.len() >= MOST_ARMED {
            self.disarm_oldest();
        }
        // SAFETY: the block is a guard, which holds nothing.
        while !unsafe { mapping::protect(guard.address, libc::PROT_NONE) } {
            if !self.disarm_oldest() {
                fatal("out of memory: cannot guard a stack");
            }
        }
        guard.armed.set(true);
        self.armed.push_back(guard.clone());
    }

    fn disarm_oldest(&mut self) -> bool {
        let Some(guard) = self.armed.pop_front() else { return false };
        guard.armed.set(false);
        // SAFETY: the block is a guard, and its stack does not run again until it is armed.
        unsafe { mapping::protect(guard.address, libc::PROT_READ | libc::PROT_WRITE) };
        true
    }

    /// The bottom of the stack that has this address.
    fn bottom_of(&self, address: usize) -> Option<usize> {
        let arena = self.arenas.iter().find(|arena| arena.memory.contains(&address))?;
        Some(address - (address - arena.memory.start) % arena.stack_size)
    }
}

fn new_stack(memory: Range<usize>, movable_guard: Option<Guard>) -> Stack {
    let valgrind = ValgrindStackRegistration::new(std::ptr::with_exposed_provenance_mut(memory.start), memory.len());
    Stack { bottom: memory.start, top: memory.end, movable_guard, _valgrind: valgrind }
}

/// Unmaps the thread's stacks when it ends, unless abandoned processes still have values on them.
struct Cleanup;

impl Drop for Cleanup {
    fn drop(&mut self) {
        POOL.with(|pool| {
            if let Ok(mut pool) = pool.try_borrow_mut()
                && pool.on_loan == 0
            {
                for arena in mem::replace(&mut *pool, Pool::new()).arenas {
                    // SAFETY: no stack is on loan, and the pool has forgotten the free ones.
                    unsafe { mapping::unmap(arena.memory) };
                }
            }
        });
    }
}

fn with_pool<R>(action: impl FnOnce(&mut Pool) -> R) -> R {
    POOL.with(|pool| action(&mut pool.borrow_mut()))
}

pub(super) fn take() -> Stack {
    with_pool(|pool| {
        pool.on_loan += 1;
        pool.warm.pop().or_else(|| pool.cold.pop()).unwrap_or_else(|| pool.make())
    })
}

pub(super) fn give_back(stack: Stack) {
    with_pool(|pool| {
        pool.on_loan -= 1;
        if pool.warm.len() < MOST_WARM {
            // SAFETY: the stack is free.
            unsafe { discard_below(stack.bottom, stack.top) };
            pool.warm.push(stack);
        } else {
            // SAFETY: the stack is free.
            unsafe { mapping::discard(stack.bottom + BLOCK..stack.top) };
            pool.cold.push(stack);
        }
    });
}

/// Gives back what deep recursion has committed, well below `in_use`.
///
/// # Safety
/// `bottom` is that of a stack, which holds nothing further than `BLOCK` below `in_use`.
unsafe fn discard_below(bottom: usize, in_use: usize) {
    let end = in_use.saturating_sub(SLACK) / BLOCK * BLOCK;
    if end > bottom + BLOCK && mapping::is_resident(end - BLOCK) {
        // SAFETY: as the caller promises.
        unsafe { mapping::discard(bottom + BLOCK..end) };
    }
}

/// An address in the caller's frame, or just below it.
#[inline(never)]
fn here() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker).addr()
}

/// Gives back the memory that earlier, deeper calls on the running stack have committed.
pub fn trim() {
    let here = here();
    if let Some(bottom) = with_pool(|pool| pool.bottom_of(here)) {
        // SAFETY: only the small frames of this call lie below `here`.
        unsafe { discard_below(bottom, here) };
    }
}

/// Calls `body` on a large stack: the running one, if it is the pool's.
pub fn on_large_stack<R>(body: impl FnOnce() -> R) -> R {
    struct Loan(Option<Stack>);
    impl Drop for Loan {
        fn drop(&mut self) {
            with_pool(|pool| {
                pool.on_loan -= 1;
                pool.main = self.0.take();
                if let Some(stack) = &pool.main {
                    // SAFETY: the call on the stack is over.
                    unsafe { discard_below(stack.bottom, stack.top) };
                }
            });
        }
    }
    let here = here();
    if with_pool(|pool| pool.bottom_of(here)).is_some() {
        return body();
    }
    let stack = with_pool(|pool| {
        pool.on_loan += 1;
        pool.main.take().unwrap_or_else(|| pool.make_main())
    });
    let mut loan = Loan(None);
    corosensei::on_stack(loan.0.insert(stack), body)
}

/// Whether a fault at this address is an overflow of one of the thread's stacks.
pub(super) fn is_guard(address: usize) -> bool {
    POOL.with(|pool| match pool.try_borrow() {
        Ok(pool) => pool.bottom_of(address).is_some_and(|bottom| address < bottom + BLOCK),
        // The pool's own code faults only by running out of stack.
        Err(_) => true,
    })
}

/// Makes this thread do without guards that cost no mapping, as on an older kernel.
#[cfg(test)]
pub fn use_movable_guards() {
    with_pool(|pool| pool.free_guards = Some(false));
}

#[cfg(test)]
pub fn is_resident(address: usize) -> bool {
    mapping::is_resident(address - address % mapping::page_size())
}
