//! Buffers for reading and writing.

use std::cell::Cell;

/// Part of a Limbo array. Other processes may use it while its reader is blocked, so it cannot be `&mut [u8]`.
pub type Bytes = [Cell<u8>];

pub fn shared(bytes: &mut [u8]) -> &Bytes {
    Cell::from_mut(bytes).as_slice_of_cells()
}

pub fn to_vec(bytes: &Bytes) -> Vec<u8> {
    bytes.iter().map(Cell::get).collect()
}

pub fn to_text(bytes: &Bytes) -> String {
    String::from_utf8_lossy(&to_vec(bytes)).into_owned()
}

/// Copies as much as fits, and says how much that was.
pub fn fill(buffer: &Bytes, data: &[u8]) -> usize {
    for (cell, &byte) in buffer.iter().zip(data) {
        cell.set(byte);
    }
    buffer.len().min(data.len())
}

/// Answers a read of a file that holds `contents`.
pub fn fill_at(buffer: &Bytes, contents: &[u8], offset: u64) -> usize {
    fill(buffer, usize::try_from(offset).ok().and_then(|offset| contents.get(offset..)).unwrap_or_default())
}
