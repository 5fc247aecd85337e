use limbo_rt::process::error;
use limbo_rt::{Func, Ref, find_module, instance, load_failed, load_mismatch, load_not_native, not_loaded};

use crate::fault;

#[test]
fn a_computed_path_finds_its_module() {
    let known = ["/dis/lib/x.dis", "x.dis", "lib/x.dis", "../up.dis"];
    let find = |path: &str| find_module(&path.into(), &known);
    assert_eq!(find("/../dis//sh/../lib/./x.dis"), Some("/dis/lib/x.dis"));
    assert_eq!(find("/usr/dis/lib/x.dis"), Some("lib/x.dis"));
    assert_eq!(find("./glib/x.dis"), Some("x.dis"));
    assert_eq!(find("a/../../up.dis"), Some("../up.dis"));
    assert_eq!(find("box.dis"), None);
}

#[test]
fn a_failed_load_is_nil_and_says_why() {
    let reason = |handle: Ref<i32>| handle.is_nil().then(error).unwrap();
    assert_eq!(reason(load_failed("/dis/none.dis")), "'/dis/none.dis' does not exist");
    assert_eq!(reason(load_failed("none.dis")), "'none.dis' file does not exist");
    assert_eq!(reason(load_failed("$None")), "module not built-in");
    assert_eq!(reason(load_not_native("$Tk")), "module not built-in: $Tk has no native version");
    assert_eq!(reason(load_mismatch("Echo->f")), "link typecheck Echo->f");
    assert_eq!(fault::<()>(|| not_loaded()), "module not loaded");
}

#[test]
fn a_function_reference_equals_only_its_copies() {
    let module = instance(2);
    let bound = || Func::bound(module.clone(), |module, ()| **module);
    let first = bound();
    assert_eq!(first, first.clone());
    assert_ne!(first, bound());
    assert_eq!(first.call(()), 2);
    assert_eq!(fault(|| Func::<()>::nil().call(())), "dereference of nil");
}
