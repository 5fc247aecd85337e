//! The built-in modules that limbo-rt implements.
//!
//! A member `f` is `limbo_rt::MODULE::f`, and `Adt.f` is `limbo_rt::MODULE::adt_f`, in lower case.
//! Numbers and `Copy` adts are passed by value, and everything else by reference.

#[derive(Debug)]
pub struct Native {
    /// What `load` calls it.
    pub path: &'static str,
    /// The bundled file that declares it, and its name there.
    pub file: &'static str,
    pub interface: &'static str,
    /// The module of limbo-rt, and the feature that it needs.
    pub module: &'static str,
    pub feature: Option<&'static str>,
    /// The declared members that have no native version.
    pub missing: &'static [&'static str],
    /// The adts that limbo-rt defines.
    pub types: &'static [NativeType],
}

#[derive(Debug)]
pub struct NativeType {
    pub limbo: &'static str,
    /// The path within limbo-rt.
    pub rust: &'static str,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Plain public fields; `ref T` is `Ref<Var<T>>`.
    Plain,
    /// Every Limbo field is a public `Var`, hidden ones may follow, and `ref T` is `Ref<T>`.
    Object,
}

pub static NATIVES: &[Native] = &[Native {
    path: "$Sys",
    file: "sys.m",
    interface: "Sys",
    module: "sys",
    feature: None,
    missing: &[],
    types: &[
        NativeType { limbo: "Qid", rust: "sys::Qid", shape: Shape::Plain },
        NativeType { limbo: "Dir", rust: "sys::Dir", shape: Shape::Plain },
        NativeType { limbo: "Connection", rust: "sys::Connection", shape: Shape::Plain },
        NativeType { limbo: "FD", rust: "sys::Fd", shape: Shape::Object },
        NativeType { limbo: "FileIO", rust: "sys::FileIo", shape: Shape::Object },
    ],
}];
