use super::*;
use limbo_rt::s;

fn three_directories() -> Scratch {
    let scratch = Scratch::enter();
    for name in ["upper", "lower", "view"] {
        make_directory(name);
        make(&format!("{name}/both"), name);
        make(&format!("{name}/{name}"), "");
    }
    scratch
}

#[test]
fn a_union_is_searched_in_order() {
    let _scratch = three_directories();
    assert!(bind("lower", "view", MREPL) && bind("upper", "view", MBEFORE));
    assert_eq!(contents("view/both"), "upper");
    assert_eq!(entries("view"), ["both", "both", "lower", "upper"]);
    assert_eq!((make("view/new", ""), error()), (false, "mounted directory forbids creation".into()));
    assert_eq!(sys::unmount(&s!("upper"), &s!("view")), 0);
    assert_eq!(contents("view/both"), "lower");
    assert_eq!((sys::unmount(&s!("upper"), &s!("view")), error()), (-1, "not in union".into()));
    assert_eq!(sys::unmount(&Str::new(), &s!("view")), 0);
    assert!(bind("lower", "view", MAFTER | MCREATE) && make("view/new", "N"));
    assert_eq!([contents("view/both"), contents("lower/new")], ["view", "N"]);
    assert_eq!((bind("upper/both", "lower", MREPL), error()), (false, "inconsistent mount".into()));
    assert!(bind("upper/both", "view/view", MREPL));
    assert_eq!(contents("view/view"), "upper");
}

#[test]
fn dot_dot_goes_back_the_way_it_came() {
    let scratch = three_directories();
    assert!(bind("#c", "view", MREPL));
    assert_eq!(sys::chdir(&s!("view")), 0);
    assert!(exists("null") && exists("../upper/both"));
    assert_eq!(sys::fd2path(&open(".//../upper/.", OREAD)), scratch.0.join("upper").to_str().unwrap());
}

#[test]
fn pctl_parts_name_spaces() {
    let _scratch = three_directories();
    assert_eq!(apart(FORKNS, || (bind("upper", "view", MREPL), sys::chdir(&s!("view")), contents("both")).2), "upper");
    assert_eq!(contents("view/both"), "view");
    assert_eq!(apart(NEWNS, || entries("/..")), ["lower", "upper", "view"]);
    assert_eq!(
        apart(FORKNS | NODEVS, || (exists("#|"), contents("#c/user"))),
        (true, "!mount/attach disallowed".into())
    );
    assert!(exists("#c/user"));
}

#[test]
fn the_tree_supplies_only_what_the_host_lacks() {
    let scratch = Scratch::enter();
    for directory in ["lib", "locale", "appl"] {
        make_directory(directory);
        make(&format!("{directory}/only_in_the_tree"), directory);
    }
    let on_host = entries("/lib");
    sys::set_root(&scratch.0);
    assert_eq!([contents("/lib/only_in_the_tree"), contents("/locale/only_in_the_tree")], ["lib", "locale"]);
    assert_eq!(entries("/lib").len(), on_host.len() + 1);
    assert!(!exists("/appl/only_in_the_tree"));
    assert_eq!(entries("/").iter().filter(|name| ["lib", "dev", "prog"].contains(&name.as_str())).count(), 3);
}

#[test]
fn ns_gives_the_bindings_in_the_order_and_with_the_flags_that_made_them() {
    let scratch = Scratch::enter();
    ["a", "b", "c"].into_iter().for_each(make_directory);
    assert!(bind("a", "b", MBEFORE | MCREATE) && bind("a", "/n", MREPL) && bind("c", "b", MAFTER));
    let fd = open("/prog/1/ns", OREAD);
    let lines: String = std::iter::repeat_with(|| get(&fd, 999)).take_while(|line| !line.is_empty()).collect();
    let lines = lines.replace(scratch.0.to_str().unwrap(), "~");
    assert!(lines.ends_with("bind  ~/b ~/b\nbind -bc ~/a ~/b\nbind  ~/a /n\nbind -a ~/c ~/b\ncd ~\n"), "{lines}");
}
