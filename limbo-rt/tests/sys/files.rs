use super::*;
use limbo_rt::sys::Dir;
use limbo_rt::{Var, s};

#[test]
fn reads_and_writes_share_an_offset_that_pread_leaves() {
    let _scratch = Scratch::enter();
    let fd = sys::create(&s!("f"), ORDWR, 0o644);
    assert_eq!(put(&fd, "0123456789"), 10);
    assert_eq!(sys::seek(&fd, -8, 2), 2);
    assert_eq!(get(&sys::fildes(fd.fd.get()), 2), "23");
    let buffer = Array::from("....");
    assert_eq!(sys::pread(&fd, &buffer.slice_from(1), 50, 7), 3);
    assert_eq!(Str::from(&buffer), ".789");
    assert_eq!(sys::pwrite(&fd, &buffer, 1, 5), 1);
    assert_eq!(get(&fd, 100), "4.6789");
    assert_eq!((sys::seek(&fd, -11, 1), error()), (-1, "negative i/o offset".into()));
    assert_eq!(sys::stream(&open("f", OREAD), &sys::create(&s!("g"), OWRITE, 0o644), 4), 10);
    assert_eq!(contents("g"), "01234.6789");
    assert!(make("g", "new"));
    assert_eq!(contents("g"), "new");
}

#[test]
fn errors_are_in_infernos_words() {
    let _scratch = Scratch::enter();
    make_directory("d");
    make("d/f", "");
    assert_eq!(contents("none"), "!'none' file does not exist");
    assert_eq!(contents("d/none/x"), "!'d/none' does not exist");
    assert_eq!(["d/f/x", "d/f/.", "d/f/./x"].map(contents), ["!'d/f' not a directory"; 3]);
    assert_eq!(contents(&format!("d/{}", "n".repeat(50))), format!("!'.../{}' does not exist", "n".repeat(50)));
    assert_eq!(contents(""), "!empty file name");
    assert_eq!(contents("#?"), "!unknown device in # filename");
    assert_eq!(get(&open("d/f", OWRITE), 1), "!inappropriate use of fd");
    assert_eq!(get(&Ref::nil(), 1), "!fd out of range or not open");
    assert!(sys::create(&s!("d/f"), OWRITE | OEXCL, 0o644).is_nil());
    assert_eq!(error(), "file already exists");
    assert!(open("d/f", 1 << 20).is_nil());
    assert_eq!(error(), "bad arg in system call");
}

#[test]
fn a_descriptor_closes_with_its_last_reference() {
    let _scratch = Scratch::enter();
    let fd = sys::create(&s!("t"), ORDWR | ORCLOSE, 0o600);
    let (number, copy) = (fd.fd.get(), fd.clone());
    drop(Ref::new(Fd::clone(&fd)));
    assert_eq!(put(&Ref::new(Fd { fd: Var::new(number), ..Default::default() }), "x"), 1);
    drop(fd);
    assert!(exists("t"));
    drop(copy);
    assert!(!exists("t"));
    assert_eq!(open(".", OREAD).fd.get(), number);
}

#[test]
fn a_temporary_file_goes_when_its_holder_never_ends() {
    let scratch = Scratch::enter();
    let path = scratch.0.join("t").to_str().unwrap().to_owned();
    let holder = move || {
        start(move || {
            let _fd = sys::create(&path.into(), ORDWR | ORCLOSE, 0o600);
            limbo_rt::Chan::<i32>::new().recv();
        });
    };
    std::thread::spawn(holder).join().unwrap();
    assert!(!exists("t"));
}

#[test]
fn wstat_changes_only_what_is_asked() {
    let _scratch = Scratch::enter();
    make("old", "shell");
    let fd = open("old", OWRITE);
    let before = sys::fstat(&fd).1;
    assert_eq!(sys::fwstat(&fd, &Dir { name: s!("żółw"), length: 2, mtime: 1_000_000_000, ..Dir::null() }), 0);
    assert_eq!(sys::wstat(&s!("żółw"), &Dir { mode: 0o640, ..Dir::null() }), 0);
    let after = sys::stat(&s!("./żółw")).1;
    assert_eq!((after.length, after.mode, after.mtime, after.qid.path), (2, 0o640, 1_000_000_000, before.qid.path));
    assert_eq!(sys::fstat(&fd).1.name, "żółw");
    assert_eq!(
        (sys::wstat(&s!("żółw"), &Dir { name: s!("../x"), ..Dir::null() }), error()),
        (-1, "file name syntax".into())
    );
}

#[test]
fn directories_are_read_whole_and_again() {
    let _scratch = Scratch::enter();
    make_directory("d/");
    (0..300).for_each(|number| assert!(make(&format!("d/a_rather_long_name_{number}"), "")));
    assert_eq!(entries("d").len(), 300);
    let fd = open("d", OREAD);
    let first = sys::dirread(&fd).1.at(0).name;
    assert_eq!(sys::seek(&fd, 0, 0), 0);
    assert_eq!(sys::dirread(&fd).1.at(0).name, first);
    assert_eq!(sys::remove(&s!("d")), -1);
    assert!(open("d", OWRITE).is_nil());
}

#[test]
fn removing_a_link_spares_what_it_leads_to() {
    let scratch = Scratch::enter();
    make_directory("d");
    std::os::unix::fs::symlink("d", scratch.0.join("link")).unwrap();
    std::os::unix::fs::symlink("nowhere", scratch.0.join("dangling")).unwrap();
    assert_eq!(entries("."), ["d", "dangling", "link"]);
    assert_eq!([sys::remove(&s!("link")), sys::remove(&s!("dangling"))], [0, 0]);
    assert_eq!(entries("."), ["d"]);
}

#[test]
fn pctl_parts_descriptors() {
    let (near, far) = pipe();
    let number = far.fd.get();
    assert_eq!(sys::dup(number, 17), 17);
    let is_open = |number| !sys::fildes(number).is_nil();
    let narrowed = move || (sys::pctl(NEWFD, &[17].into()), [0, number, 17].map(is_open)).1;
    assert_eq!(apart(0, narrowed), [false, false, true]);
    assert!(apart(0, move || (sys::pctl(FORKFD, &[17].into()), is_open(17)).1));
    assert!(!is_open(17));
    apart(FORKFD, move || (sys::dup(number, 1), sys::print("to %s", &[&"the pipe"])));
    drop(far);
    assert_eq!([get(&near, 100), get(&near, 100)], ["to the pipe", ""]);
    assert_eq!(sys::dup(0, i32::MAX), -1);
}
