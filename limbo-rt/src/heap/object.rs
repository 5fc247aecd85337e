//! Counted objects: the owning pointer under `Ref` and `Array`, and the collector's view of it.
//!
//! An object starts with its count. A tracked one, which is a starting point for the collector,
//! also has its place in the thread's registry in the word before that.

use std::alloc::Layout;
use std::cell::{Cell, RefCell};
use std::hint::assert_unchecked;
use std::marker::PhantomData;
use std::ptr::NonNull;

use super::{Tracer, collector, pool, release};
use crate::fault;

/// Too wide to overflow by counting, so it is never checked.
pub type Count = Cell<u64>;
pub type Address = NonNull<Count>;

/// What follows the count in one kind of object.
pub trait Shape: 'static {
    const TRACKED: bool;
    /// It owns nothing that could lead to a cycle or a long chain.
    const LEAF: bool;

    /// # Safety
    /// `at` is an object of this shape, kept alive by the caller.
    unsafe fn trace(at: Address, tracer: &mut Tracer);

    /// Drops the contents and calls [`free`].
    ///
    /// # Safety
    /// `at` is an object of this shape that nothing refers to.
    unsafe fn destroy(at: Address);
}

/// The layout with the registry word, if any, and the offset of the count in it.
#[inline]
fn with_prefix<S: Shape>(layout: Layout) -> (Layout, usize) {
    if !S::TRACKED {
        return (layout, 0);
    }
    Layout::new::<usize>().extend(layout).unwrap_or_else(|_| fault::out_of_memory())
}

/// Room for an object whose `layout` starts with a [`Count`]. A tracked shape may run the collector first.
#[inline]
pub fn allocate<S: Shape>(layout: Layout, zeroed: bool) -> Address {
    if S::TRACKED {
        collector::collect_if_due();
    }
    let (layout, offset) = with_prefix::<S>(layout);
    let block = if zeroed { pool::allocate_zeroed(layout) } else { pool::allocate(layout) };
    // SAFETY: the offset is within the layout.
    unsafe { block.add(offset).cast() }
}

/// # Safety
/// `at` came from `allocate::<S>(layout, _)`, and is not used again.
#[inline]
pub unsafe fn free<S: Shape>(at: Address, layout: Layout) {
    let (layout, offset) = with_prefix::<S>(layout);
    // SAFETY: this undoes `allocate`. Nothing that holds an `Address` is `Send`.
    unsafe { pool::free(at.cast::<u8>().sub(offset), layout) }
}

/// One count on an object, or nil.
pub struct Owner<S: Shape>(Option<Address>, PhantomData<*mut S>);

impl<S: Shape> Owner<S> {
    pub const NIL: Self = Owner(None, PhantomData);

    /// # Safety
    /// `at` came from `allocate::<S>`, has no owner yet, and all of it after the count is initialised.
    #[inline]
    pub unsafe fn adopt(at: Address) -> Self {
        // SAFETY: the object is ours alone, and has the registry word if its shape is tracked.
        unsafe {
            at.write(Cell::new(1));
            if S::TRACKED {
                track(at, Self::KIND);
            }
        }
        Owner(Some(at), PhantomData)
    }

    const KIND: &'static Kind = &Kind { trace: S::trace, release: release::<S> };

    #[inline]
    pub fn address(&self) -> Option<Address> {
        self.0
    }

    /// Whether nothing else, not even the registry, can reach the object.
    #[inline]
    pub fn is_unique(&self) -> bool {
        // SAFETY: our count keeps the object alive.
        !S::TRACKED && self.0.is_some_and(|at| unsafe { at.as_ref() }.get() == 1)
    }

    #[inline]
    pub fn trace(&self, tracer: &mut Tracer) {
        if let (false, Some(at)) = (S::LEAF, self.0) {
            // SAFETY: our count keeps the object alive, and the kind is that of its shape.
            tracer.visit_object(unsafe { Held::new(at, Self::KIND) });
        }
    }
}

impl<S: Shape> Clone for Owner<S> {
    #[inline]
    fn clone(&self) -> Self {
        // The optimiser cannot tell that raising a count leaves a handle alone. So every clone
        // reads all of its handle first, or it would not cancel against a drop.
        let address = self.0;
        if let Some(at) = address {
            // SAFETY: our count keeps the object alive.
            unsafe { retain(at) };
        }
        Owner(address, PhantomData)
    }
}

impl<S: Shape> Drop for Owner<S> {
    #[inline]
    fn drop(&mut self) {
        if let Some(at) = self.0 {
            // SAFETY: we give up our own count, and release the object only if that was the last.
            unsafe {
                if give_up(at) {
                    release::<S>(at);
                }
            }
        }
    }
}

/// # Safety
/// The object is alive, and so has a count above zero.
#[inline]
pub unsafe fn retain(at: Address) {
    // SAFETY: as required. The hint lets the optimiser cancel a clone against the drop that follows it.
    unsafe {
        let count = at.as_ref().get();
        assert_unchecked(count != 0);
        at.as_ref().set(count.wrapping_add(1));
    }
}

/// Tells whether that was the last count.
///
/// # Safety
/// The caller owns a count on the object.
#[inline]
pub unsafe fn give_up(at: Address) -> bool {
    // SAFETY: as required.
    let count = unsafe { at.as_ref() };
    count.set(count.get().wrapping_sub(1));
    count.get() == 0
}

/// # Safety
/// `at` is an object of this shape whose count has just reached zero.
#[inline(never)]
unsafe fn release<S: Shape>(at: Address) {
    if S::TRACKED {
        // SAFETY: `adopt` tracked it. It leaves the registry before any destructor can run the collector.
        unsafe { untrack(at) };
    }
    let object = Dead { at, destroy: S::destroy };
    if S::LEAF { object.destroy() } else { release::destroy_nested(object) }
}

/// An object that nothing refers to, with its contents still in it.
pub struct Dead {
    at: Address,
    destroy: unsafe fn(Address),
}

impl Dead {
    #[inline]
    pub fn destroy(self) {
        // SAFETY: `release` made this value, once, with the function of the object's shape.
        unsafe { (self.destroy)(self.at) }
    }
}

/// A [`Shape`] with its type erased.
struct Kind {
    trace: unsafe fn(Address, &mut Tracer),
    release: unsafe fn(Address),
}

thread_local! {
    static REGISTRY: RefCell<Vec<(Address, &'static Kind)>> = const { RefCell::new(Vec::new()) };
}

/// # Safety
/// `at` is an allocated object of a tracked shape.
unsafe fn registry_word(at: Address) -> NonNull<usize> {
    // SAFETY: `with_prefix` left at least one word before the count.
    unsafe { at.cast::<usize>().sub(1) }
}

/// # Safety
/// `at` is a live object of the tracked shape `kind`, and is untracked before it dies.
unsafe fn track(at: Address, kind: &'static Kind) {
    // A thread that is ending has no registry, and collects nothing.
    let place = REGISTRY.try_with(|registry| {
        let mut registry = registry.borrow_mut();
        registry.push((at, kind));
        registry.len() - 1
    });
    // SAFETY: as required.
    unsafe { registry_word(at).write(place.unwrap_or(usize::MAX)) };
}

/// # Safety
/// `at` was tracked, and is still allocated.
unsafe fn untrack(at: Address) {
    // SAFETY: as required.
    let place = unsafe { registry_word(at).read() };
    _ = REGISTRY.try_with(|registry| {
        let mut registry = registry.borrow_mut();
        if registry.get(place).is_some_and(|entry| entry.0 == at) {
            registry.swap_remove(place);
            if let Some(&(moved, _)) = registry.get(place) {
                // SAFETY: all that is in the registry is alive and tracked.
                unsafe { registry_word(moved).write(place) };
            }
        }
    });
}

/// Holds and marks every tracked object, in order from mark 0.
pub fn mark_tracked<T>(wrap: fn(Marked) -> T, into: &mut Vec<T>) {
    _ = REGISTRY.try_with(|registry| {
        let registry = registry.borrow();
        into.reserve(registry.len());
        for &(at, kind) in registry.iter() {
            // SAFETY: all that is in the registry is alive, and is listed with its own kind.
            into.extend(unsafe { Held::new(at, kind) }.mark(into.len()).map(wrap));
        }
    });
}

/// One count on an object of any shape.
pub struct Held {
    at: Address,
    kind: &'static Kind,
}

/// Marks live in the upper half of the count, where they act as more counts.
const MARK_SHIFT: u32 = 32;
const MARK_LIMIT: u64 = 1 << 31;

impl Held {
    /// # Safety
    /// `at` is a live object of the shape `kind`.
    #[inline]
    unsafe fn new(at: Address, kind: &'static Kind) -> Held {
        // SAFETY: as required.
        unsafe { retain(at) };
        Held { at, kind }
    }

    fn count(&self) -> &Count {
        // SAFETY: our count keeps the object alive.
        unsafe { self.at.as_ref() }
    }

    pub fn has_one_other_owner(&self) -> bool {
        self.count().get() == 2
    }

    /// The index that it was marked with. Billions of leaked handles look like a mark, so check with [`Marked::is`].
    pub fn index(&self) -> Option<usize> {
        ((self.count().get() >> MARK_SHIFT) as usize).checked_sub(1)
    }

    /// Fails if there is no room for the mark.
    pub fn mark(self, index: usize) -> Option<Marked> {
        let count = self.count().get();
        if count >= MARK_LIMIT || index as u64 >= MARK_LIMIT {
            return None;
        }
        let mark = (index as u64 + 1) << MARK_SHIFT;
        self.count().set(count + mark);
        Some(Marked { held: self, mark })
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: our count keeps the object alive, whatever its `Trace` does.
        unsafe { (self.kind.trace)(self.at, tracer) }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        // SAFETY: we give up our own count, and release the object only if that was the last.
        unsafe {
            if give_up(self.at) {
                (self.kind.release)(self.at);
            }
        }
    }
}

/// A held object that carries an index until this is dropped.
pub struct Marked {
    held: Held,
    mark: u64,
}

impl Marked {
    pub fn is(&self, object: &Held) -> bool {
        self.held.at == object.at
    }

    pub fn other_owners(&self) -> u64 {
        self.held.count().get() - self.mark - 1
    }

    pub fn hold(&self) -> Held {
        // SAFETY: `self.held` keeps it alive.
        unsafe { Held::new(self.held.at, self.held.kind) }
    }
}

impl Drop for Marked {
    fn drop(&mut self) {
        self.held.count().set(self.held.count().get() - self.mark);
    }
}
