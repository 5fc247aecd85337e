//! All the checked modules of one conversion.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::bundled::Native;
use crate::check::typed;
use crate::source::FileId;
use crate::syntax::ParsedFile;

#[derive(Debug)]
pub struct Program {
    /// The modules that the user named, then those that they load. The order depends only on the input.
    pub units: Vec<Unit>,
    /// Every file that a unit is made of.
    pub files: HashMap<FileId, Arc<ParsedFile>>,
}

#[derive(Debug)]
pub struct Unit {
    pub module: typed::Module,
    pub origin: Origin,
    /// The paths by which a computed `load` finds it: `/dis/lib/bufio.dis` in a tree or the bundled
    /// library, `codecs/shift.dis` relative to the first named file, or `$Sys`.
    pub paths: Vec<String>,
    /// The unit that each of its constant `load` paths leads to. `$self` and unresolved paths are absent.
    pub loads: BTreeMap<String, usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// Named by the user, itself or through its folder.
    Named,
    /// Found by following a `load`.
    Loaded,
    /// Built in. The module is only the bundled interface, which is its one `implements`.
    Native(&'static Native),
}
