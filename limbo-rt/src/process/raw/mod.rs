//! The scheduler's `unsafe` code: stack memory, switching, the overflow handler and `poll`.

pub(super) mod fiber;
mod mapping;
mod overflow;
pub(super) mod poll;
pub(super) mod stack;
