//! Per-thread free lists for small blocks, and the count of bytes in use that paces the collector.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::NonNull;
use std::sync::{Mutex, PoisonError};

use crate::fault;

const GRAIN: usize = 8;
const CLASSES: usize = 32;
const CHUNK: Layout = Layout::new::<[u64; 2048]>();

/// The head of a free list. A free block starts with the link to the next.
type Link = Option<NonNull<u8>>;

struct Pool {
    free: [Cell<Link>; CLASSES],
    in_use: Cell<usize>,
}

/// A free list that a finished thread left for others.
struct Orphan(NonNull<u8>);

// SAFETY: nothing else points to the blocks of a free list, and chunks are never unmapped.
unsafe impl Send for Orphan {}

static ORPHANS: Mutex<[Vec<Orphan>; CLASSES]> = Mutex::new([const { Vec::new() }; CLASSES]);

/// Hands the thread's free lists on when it ends.
struct Bequest;

impl Drop for Bequest {
    fn drop(&mut self) {
        let mut orphans = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner);
        for (class, lists) in orphans.iter_mut().enumerate() {
            lists.extend(POOL.with(|pool| pool.free[class].take()).map(Orphan));
        }
    }
}

thread_local! {
    // With no destructor, an access is one instruction.
    static POOL: Pool = const { Pool { free: [const { Cell::new(None) }; CLASSES], in_use: Cell::new(0) } };
    static BEQUEST: Bequest = const { Bequest };
}

/// The bytes that this thread has allocated and not freed.
#[inline]
pub fn in_use() -> usize {
    POOL.with(|pool| pool.in_use.get())
}

#[inline]
fn class_of(layout: Layout) -> Option<usize> {
    let class = layout.size().saturating_sub(1) / GRAIN;
    (class < CLASSES && layout.align() <= GRAIN && !cfg!(feature = "system-allocator")).then_some(class)
}

#[inline]
pub fn allocate(layout: Layout) -> NonNull<u8> {
    let Some(class) = class_of(layout) else { return allocate_large(layout, false) };
    let block = POOL.with(|pool| pool.free[class].get()).unwrap_or_else(|| refill(class));
    // SAFETY: the block is the head of a free list, so it starts with a link.
    let next = unsafe { block.cast::<Link>().read() };
    POOL.with(|pool| {
        pool.free[class].set(next);
        pool.in_use.set(pool.in_use.get() + layout.size());
    });
    block
}

pub fn allocate_zeroed(layout: Layout) -> NonNull<u8> {
    if class_of(layout).is_none() {
        return allocate_large(layout, true);
    }
    let block = allocate(layout);
    // SAFETY: the block is ours and has this size.
    unsafe { block.write_bytes(0, layout.size()) };
    block
}

/// # Safety
/// `block` was allocated by this thread with this layout, and is not used again.
#[inline]
pub unsafe fn free(block: NonNull<u8>, layout: Layout) {
    POOL.with(|pool| pool.in_use.set(pool.in_use.get() - layout.size()));
    match class_of(layout) {
        // SAFETY: every pooled block has the room and the alignment for a link.
        Some(class) => POOL.with(|pool| unsafe { block.cast::<Link>().write(pool.free[class].replace(Some(block))) }),
        // SAFETY: a block of no class came from the global allocator.
        None => unsafe { alloc::dealloc(block.as_ptr(), layout) },
    }
}

fn allocate_large(layout: Layout, zeroed: bool) -> NonNull<u8> {
    let block = from_system(layout, zeroed);
    POOL.with(|pool| pool.in_use.set(pool.in_use.get() + layout.size()));
    block
}

fn from_system(layout: Layout, zeroed: bool) -> NonNull<u8> {
    assert!(layout.size() > 0, "every block has a header");
    // SAFETY: the size is not zero.
    let block = unsafe { if zeroed { alloc::alloc_zeroed(layout) } else { alloc::alloc(layout) } };
    NonNull::new(block).unwrap_or_else(|| fault::out_of_memory())
}

/// Gives a new free list for a class whose own is empty.
#[cold]
fn refill(class: usize) -> NonNull<u8> {
    // Touching it registers its destructor. That fails only while the thread is ending.
    _ = BEQUEST.try_with(|_| ());
    if let Some(Orphan(list)) = ORPHANS.lock().unwrap_or_else(PoisonError::into_inner)[class].pop() {
        return list;
    }
    let size = (class + 1) * GRAIN;
    let chunk = from_system(CHUNK, false);
    let mut next: Link = None;
    for index in (0..CHUNK.size() / size).rev() {
        // SAFETY: the block lies within the new chunk, at a multiple of the grain.
        unsafe {
            let block = chunk.add(index * size);
            block.cast::<Link>().write(next);
            next = Some(block);
        }
    }
    chunk
}
