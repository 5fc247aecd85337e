//! A coroutine that any code running on it can suspend.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr;

use corosensei::{Coroutine, Yielder};

use super::stack::{self, Guard, Stack};

thread_local! {
    /// The running fiber's way back, or null on the thread's own stack.
    static YIELDER: Cell<*const Yielder<(), ()>> = const { Cell::new(ptr::null()) };
}

/// An unfinished fiber is leaked when dropped: unwinding it would run Limbo code's drops at an arbitrary time.
pub struct Fiber {
    coroutine: ManuallyDrop<Coroutine<(), (), (), Stack>>,
    guard: Option<Guard>,
    top: usize,
}

impl Fiber {
    pub fn new(body: fn()) -> Fiber {
        let stack = stack::take();
        let (guard, top) = (stack.movable_guard(), corosensei::stack::Stack::base(&stack).get());
        let coroutine = Coroutine::with_stack(stack, move |yielder, ()| {
            YIELDER.set(yielder);
            body();
        });
        Fiber { coroutine: ManuallyDrop::new(coroutine), guard, top }
    }

    /// Runs the fiber until it suspends or ends, and says whether it has ended. Fibers do not nest.
    #[inline(always)]
    pub fn resume(&mut self) -> bool {
        struct Return;
        impl Drop for Return {
            #[inline(always)]
            fn drop(&mut self) {
                YIELDER.set(ptr::null());
            }
        }
        assert!(!is_inside());
        if let Some(guard) = &self.guard {
            guard.arm();
        }
        let _return = Return;
        self.coroutine.resume(()).as_return().is_some()
    }

    /// Starts fetching the top of the stack. Among thousands of fibers, finding its page costs more than the switch.
    #[inline(always)]
    pub fn prefetch(&self) {
        #[cfg(target_arch = "x86_64")]
        for depth in [64, 128, 192, 256, 320] {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: every x86-64 has the instruction, and it accesses nothing.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(ptr::without_provenance(self.top - depth)) };
        }
    }

    /// Gives an ended fiber's stack back to the pool.
    pub fn recycle(self) {
        stack::give_back(ManuallyDrop::into_inner(self.coroutine).into_stack());
    }
}

/// Whether the caller runs on a fiber.
#[inline]
pub fn is_inside() -> bool {
    !YIELDER.get().is_null()
}

/// Suspends the running fiber until it is resumed; gives false at once if there is none.
///
/// Inlined into the blocking function, so that calls and returns stay paired for the processor's return predictor.
#[inline(always)]
pub fn suspend() -> bool {
    let yielder = YIELDER.get();
    if yielder.is_null() {
        return false;
    }
    // SAFETY: `YIELDER` is set only while its fiber runs, and the yielder lives on that fiber's stack.
    unsafe { &*yielder }.suspend(());
    YIELDER.set(yielder);
    true
}
