//! The memory of arrays: all of [`Array`] that needs `unsafe`.

use std::alloc::Layout;
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::slice;

use super::traits::{Facts, is_leaf};
use crate::heap::object::{self, Address, Count, Owner, Shape};
use crate::{Trace, Tracer, Value, Var, fault};

/// `array of T`: a counted view of shared elements, or nil. Slices alias, and `==` is identity.
///
/// ```
/// use limbo_rt::Array;
///
/// let whole = Array::from([1, 2, 3]);
/// whole.slice_from(1).set_at(0, 20);
/// assert_eq!(whole.to_vec(), [1, 20, 3]);
/// ```
pub struct Array<T: Value> {
    /// `len` elements from here lie within the owner's block.
    first: NonNull<Var<T>>,
    owner: Owner<Block<T>>,
    /// At most [`fault::LONGEST`].
    len: u32,
    /// Every slicing makes an array that equals no earlier one, as on Dis.
    serial: u32,
}

#[repr(C)]
struct Block<T> {
    count: Count,
    header: Header,
    elements: [Var<T>; 0],
}

struct Header {
    len: u32,
    last_serial: Cell<u32>,
}

impl<T: Value> Block<T> {
    #[inline]
    fn layout(len: u32) -> Layout {
        size_of::<T>()
            .checked_mul(len as usize)
            .and_then(|size| size.checked_add(size_of::<Self>()))
            .and_then(|size| Layout::from_size_align(size, align_of::<Self>()).ok())
            .unwrap_or_else(|| fault::out_of_memory())
    }

    /// # Safety
    /// `at` was allocated for a `Block<T>`.
    #[inline]
    unsafe fn parts(at: Address) -> (*mut Header, *mut Var<T>) {
        let block = at.cast::<Self>().as_ptr();
        // SAFETY: as required.
        unsafe { (&raw mut (*block).header, (&raw mut (*block).elements).cast()) }
    }
}

impl<T: Value> Shape for Block<T> {
    const TRACKED: bool = T::CYCLIC;
    const LEAF: bool = is_leaf::<T>();

    unsafe fn trace(at: Address, tracer: &mut Tracer) {
        // SAFETY: the caller keeps the block alive, and it has `len` elements.
        let elements = unsafe {
            let (header, first) = Self::parts(at);
            slice::from_raw_parts(first, (*header).len as usize)
        };
        for element in elements {
            element.trace(tracer);
        }
    }

    unsafe fn destroy(at: Address) {
        // SAFETY: nothing refers to the block, and it has `len` elements.
        unsafe {
            let (header, first) = Self::parts(at);
            let len = (*header).len;
            ptr::slice_from_raw_parts_mut(first, len as usize).drop_in_place();
            object::free::<Self>(at, Self::layout(len));
        }
    }
}

/// A block that has no owner yet, so that the collector cannot see it. Dropping it undoes the work so far.
struct Unfinished<T: Value> {
    at: Address,
    first: *mut Var<T>,
    len: u32,
    filled: u32,
}

impl<T: Value> Unfinished<T> {
    #[inline]
    fn new(len: i32, zeroed: bool) -> Self {
        let Ok(len) = u32::try_from(len) else { fault::negative_size() };
        fault::checked_len(len as usize);
        let at = object::allocate::<Block<T>>(Block::<T>::layout(len), zeroed);
        // SAFETY: the block is new, and has the layout of a `Block<T>`.
        unsafe {
            let (header, first) = Block::<T>::parts(at);
            header.write(Header { len, last_serial: Cell::new(0) });
            Unfinished { at, first, len, filled: 0 }
        }
    }

    /// # Safety
    /// All the elements are initialised.
    #[inline]
    unsafe fn finish(self) -> Array<T> {
        let Unfinished { at, first, len, .. } = self;
        std::mem::forget(self);
        // SAFETY: the block is complete, and `first` points into it.
        unsafe { Array { first: NonNull::new_unchecked(first), owner: Owner::adopt(at), len, serial: 0 } }
    }
}

impl<T: Value> Drop for Unfinished<T> {
    fn drop(&mut self) {
        // SAFETY: the block is ours alone, and `filled` elements are initialised.
        unsafe {
            ptr::slice_from_raw_parts_mut(self.first, self.filled as usize).drop_in_place();
            object::free::<Block<T>>(self.at, Block::<T>::layout(self.len));
        }
    }
}

impl<T: Value> Array<T> {
    /// `nil`.
    #[inline]
    pub const fn nil() -> Self {
        Array { first: NonNull::dangling(), owner: Owner::NIL, len: 0, serial: 0 }
    }

    /// `array[len] of T`, with every element zero or nil.
    #[inline]
    pub fn new(len: i32) -> Self {
        // SAFETY: zero bits are a number's default.
        if T::FACTS.number { unsafe { Unfinished::new(len, true).finish() } } else { Array::from_fn(len, T::default) }
    }

    /// `array[len] of {* => element()}`.
    #[inline]
    pub fn from_fn(len: i32, mut element: impl FnMut() -> T) -> Self {
        let mut block = Unfinished::new(len, false);
        for index in 0..block.len {
            // SAFETY: the index is within the block.
            unsafe { block.first.add(index as usize).write(Var::new(element())) };
            block.filled = index + 1;
        }
        // SAFETY: the loop filled it.
        unsafe { block.finish() }
    }

    /// `a == nil`. An empty array is not nil.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.owner.address().is_none()
    }

    pub(super) fn is_only_handle(&self) -> bool {
        !self.is_nil() && self.owner.is_unique()
    }

    /// The places of the elements.
    #[inline]
    pub fn as_slice(&self) -> &[Var<T>] {
        // SAFETY: our count keeps these elements alive, and they are only ever shared.
        unsafe { slice::from_raw_parts(self.first.as_ptr(), self.len as usize) }
    }

    /// `a[start:end]`, which shares the elements.
    #[inline]
    pub fn slice(&self, start: i32, end: i32) -> Self {
        let Some(at) = self.owner.address() else { return if start == end { Array::nil() } else { fault::nil() } };
        let (start, end) = (start as u32, end as u32);
        if start > end || end > self.len {
            fault::bounds();
        }
        // SAFETY: our count keeps the block alive, and `start` is within our part of it.
        let (header, first) = unsafe { (&*Block::<T>::parts(at).0, self.first.add(start as usize)) };
        let serial = header.last_serial.get().wrapping_add(1);
        header.last_serial.set(serial);
        Array { first, owner: self.owner.clone(), len: end - start, serial }
    }

    /// What `==` compares.
    #[inline]
    pub(super) fn identity(&self) -> impl Eq + std::hash::Hash + use<T> {
        (self.owner.address(), self.serial, self.first, self.len)
    }
}

/// Copies elements between two runs of places of one length, which may overlap.
#[inline]
pub(super) fn copy<T: Value>(from: &[Var<T>], to: &[Var<T>]) {
    assert_eq!(from.len(), to.len());
    let pairs = from.iter().zip(to);
    if T::FACTS.number {
        // SAFETY: numbers are `Copy`, a `Var` may be written through a shared reference, and the lengths agree.
        unsafe { ptr::copy(from.as_ptr(), to.as_ptr().cast_mut(), to.len()) }
    } else if to.as_ptr() <= from.as_ptr() {
        pairs.for_each(|(from, to)| to.set(from.get()));
    } else {
        pairs.rev().for_each(|(from, to)| to.set(from.get()));
    }
}

impl Array<u8> {
    /// The bytes, for a system call that may block while other processes use them.
    #[inline]
    pub(crate) fn cells(&self) -> &[std::cell::Cell<u8>] {
        // SAFETY: a `Var` is a transparent `Cell`, and a byte has no state that `Var` guards.
        unsafe { slice::from_raw_parts(self.first.as_ptr().cast(), self.len as usize) }
    }

    /// Lends the bytes to one of the runtime's conversions.
    ///
    /// # Safety
    /// Nothing writes to the array while the result is in use.
    #[inline]
    unsafe fn bytes(&self) -> &[u8] {
        // SAFETY: a `Var<u8>` is a `u8`, and they do not change meanwhile.
        unsafe { slice::from_raw_parts(self.first.as_ptr().cast(), self.len as usize) }
    }
}

impl From<&Array<u8>> for crate::Str {
    /// `string bytes`: see [`Str::from_utf8`](crate::Str::from_utf8).
    #[inline]
    fn from(bytes: &Array<u8>) -> Self {
        // SAFETY: decoding writes only to the new string.
        Self::from_utf8(unsafe { bytes.bytes() })
    }
}

impl<T: Value> Clone for Array<T> {
    #[inline]
    fn clone(&self) -> Self {
        Array { first: self.first, len: self.len, serial: self.serial, owner: self.owner.clone() }
    }
}

impl<T: Value> Trace for Array<T> {
    const CYCLIC: bool = T::CYCLIC;
    const FACTS: Facts<Self> = Facts::new(true, is_leaf::<T>());

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.owner.trace(tracer);
    }
}
