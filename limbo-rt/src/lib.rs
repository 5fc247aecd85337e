//! The runtime for Rust that limbo2rs generates from Limbo.
//!
//! | Limbo | here |
//! | --- | --- |
//! | `byte`, `int`, `big`, `real` | `u8`, `i32`, `i64` and `f64`, with [`Arith`] |
//! | `fixed` | [`Fixed`] |
//! | `string` | [`Str`], and [`s!`] for a literal |
//! | `array of T`, `list of T`, `ref T`, `ref fn` | [`Array`], [`List`], [`Ref`], [`Func`] |
//! | `chan of T`, `alt`, `spawn`, `exit` | [`Chan`], [`alt()`], [`spawn`], [`exit`]; see [`process`] |
//! | `raise`, `exception` | [`raise`], [`Declared`], [`guard`]; for Rust callers, [`run`] and [`catch`] |
//! | a global, field or element that is assigned to | [`Var`] |
//!
//! ```
//! use limbo_rt::{Array, List, Str, s};
//!
//! let table: Array<List<Str>> = Array::new(8);
//! for word in [s!("dis"), s!("styx"), s!("alt")] {
//!     table[word.len()].push(word);
//! }
//! assert_eq!(table.at(3).to_vec(), ["alt", "dis"]);
//! ```
//!
//! Indexes and lengths are `i32`, as in Limbo. A fault, such as an index out of range, raises a Limbo
//! exception with Inferno's text.
//!
//! Values belong to the thread that made them. They are counted, so each is dropped the moment its
//! last reference goes, and a collector frees cycles: see [`Trace`].
//!
//! The built-in modules `$Math`, `$IPints`, `$Crypt` and `$Keyring` are behind the features `math`,
//! `ipints`, `crypt` and `keyring`.

#![deny(clippy::undocumented_unsafe_blocks, unsafe_op_in_unsafe_fn)]

mod channel;
#[cfg(feature = "crypt")]
pub mod crypt;
mod exception;
mod fault;
mod heap;
#[cfg(feature = "ipints")]
pub mod ipints;
#[cfg(feature = "keyring")]
pub mod keyring;
#[cfg(feature = "math")]
pub mod math;
mod number;
pub mod process;
pub mod sys;
mod text;
mod value;

pub use channel::{Arm, Chan, alt, alt_or};
pub use exception::{Declared, Exception, ExceptionKind, Flow, Frame, Raised, guard, raise, try_guard};
pub use flume;
pub use heap::{Tracer, collect_cycles, instance};
pub use number::{Arith, Fixed, real_to_big, real_to_int, scale};
pub use process::{catch, exit, run, run_command, running, spawn, tick};
pub use sys::Arg;
#[doc(hidden)]
pub use text::literal;
pub use text::{Str, Text, Utf8, as_char};
pub use value::{
    Array, ArrayIter, Func, Identity, List, ListIntoIter, ListIter, Loaded, Ref, Reference, Trace, Value, Var,
    find_module, load_failed, load_mismatch, load_not_native, not_loaded, not_native,
};
