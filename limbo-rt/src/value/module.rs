//! What `load`, and calls through module handles, need at run time.

use crate::process::set_error;
use crate::{Reference, Str, Text, Var, raise};

/// A module handle, or a place that holds one: what an imported name follows.
pub trait Loaded<H> {
    /// The handle as it is now.
    fn current_handle(&self) -> H;
}

impl<H: Reference> Loaded<H> for H {
    #[inline]
    fn current_handle(&self) -> H {
        self.clone()
    }
}

impl<H: Reference> Loaded<H> for Var<H> {
    #[inline]
    fn current_handle(&self) -> H {
        self.get()
    }
}

/// Raises the fault of using a nil module handle.
#[cold]
pub fn not_loaded() -> ! {
    raise("module not loaded")
}

/// Raises the fault of calling a built-in function that limbo-rt lacks, such as `Tk->cmd`.
#[cold]
pub fn not_native(member: &str) -> ! {
    raise(Str::from(member) + " has no native version")
}

/// Which of the `known` module paths a computed `path` means: the same path once it is cleaned,
/// or else the longest relative one that it ends with.
pub fn find_module(path: &Str, known: &[&'static str]) -> Option<&'static str> {
    let path = clean(&path.to_str());
    let ends_with =
        |name: &&str| !name.starts_with('/') && path.strip_suffix(name).is_some_and(|folder| folder.ends_with('/'));
    let known = known.iter().copied();
    known.clone().find(|name| *name == path).or_else(|| known.filter(ends_with).max_by_key(|name| name.len()))
}

fn clean(path: &str) -> String {
    let rooted = path.starts_with('/');
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." if names.last().is_some_and(|last| *last != "..") => _ = names.pop(),
            ".." if rooted => {}
            _ => names.push(name),
        }
    }
    format!("{}{}", if rooted { "/" } else { "" }, names.join("/"))
}

/// The nil that a `load` of a missing module gives. It sets the error string.
pub fn load_failed<H: Default>(path: impl Text) -> H {
    report_missing(&path.into_str());
    H::default()
}

fn report_missing(path: &Str) {
    if path.to_str().starts_with('$') {
        set_error(Str::from("module not built-in"));
    } else {
        let words = if clean(&path.to_str()).contains('/') { "' does not exist" } else { "' file does not exist" };
        set_error(Str::from("'") + path + words);
    }
}

/// The nil that a `load` gives for a built-in module that limbo-rt lacks, such as `$Tk`. It sets the error string.
pub fn load_not_native<H: Default>(path: &str) -> H {
    set_error(Str::from("module not built-in: ") + path + " has no native version");
    H::default()
}

/// The nil that a `load` gives when `member` is missing or has another type. It sets the error string.
pub fn load_mismatch<H: Default>(member: &str) -> H {
    set_error(Str::from("link typecheck ") + member);
    H::default()
}
