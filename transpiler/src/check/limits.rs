//! Bounds that keep time and memory small on any input. Real code stays far below them.

pub const INCLUDE_DEPTH: usize = 64;
/// How many `include` declarations one module may expand.
pub const INCLUDES: usize = 10_000;
/// How long a chain of declarations may be in which each needs the next: aliases, imports, adts held by value.
pub const DEPENDENCY_DEPTH: usize = 200;
/// The parts of one type with its aliases expanded.
pub const TYPE_PARTS: usize = 2_000;
/// The members of one adt, with those of the adts and tuples that it holds by value.
pub const ADT_MEMBERS: usize = 100_000;
pub const STRING_BYTES: usize = 16 << 20;
/// The constants and initial values of one module, with a string counted each time that it is named or made.
pub const CONSTANT_BYTES: usize = 256 << 20;
/// The statements, expressions and types of one module, each counted whenever it is included or given to a name.
pub const CONSTRUCTS: usize = 2_000_000;
/// The errors after which the check of a module stops.
pub const ERRORS: usize = 1_000;
/// How much of a type a message spells out.
pub const SHOWN_TYPE_CHARACTERS: usize = 400;
