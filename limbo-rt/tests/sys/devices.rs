use super::*;
use limbo_rt::sys::FileIo;
use limbo_rt::{Chan, raise, s};

#[test]
fn the_environment_starts_as_the_hosts() {
    assert_eq!(contents("/env/CARGO_PKG_NAME"), "limbo-rt");
    assert!(make("/env/colour", "deep gréen") && make("#e/colour", "red"));
    assert_eq!(sys::stat(&s!("/env/colour")).1.length, 3);
    let repaint = || (contents("/env/colour"), make("/env/colour", "blue"), entries("/env").len());
    assert_eq!(apart(FORKENV, repaint).0, "red");
    assert_eq!(apart(NEWENV, repaint).2, 1);
    assert_eq!(contents("/env/colour"), "red");
    assert_eq!(sys::remove(&s!("/env/colour")), 0);
    assert!(!exists("/env/colour") && std::env::var_os("colour").is_none());
}

#[test]
fn the_small_files_of_dev() {
    assert_eq!((put(&open("/dev/null", OWRITE), "gone"), contents("#c/null")), (4, "".into()));
    assert!(contents("/dev/time").parse::<i64>().unwrap() > 1_500_000_000_000_000);
    assert_eq!(sys::stat(&s!("/dev/user")).1.uid, contents("/dev/user").as_str());
    assert_eq!(apart(0, || (put(&open("/dev/user", OWRITE), "none"), contents("/dev/user")).1), "none");
    assert_ne!(contents("/dev/user"), "none");
    put(&open("/dev/sysname", OWRITE), "here\n");
    assert_eq!(contents("/dev/sysname"), "here");
    let random = Array::new(32);
    assert_eq!(sys::read(&open("/dev/random", OREAD), &random, 32), 32);
    assert_ne!(random.to_vec(), [0; 32]);
    assert!(open("/dev/drivers", OWRITE).is_nil() && contents("/dev/drivers").contains("#p prog\n"));
}

#[test]
fn fd_opens_the_callers_descriptors() {
    let (a, b) = pipe();
    put(&a, "by name");
    assert_eq!(contents(&format!("/fd/{}", b.fd.get())), "by name");
    assert!(contents(&format!("#d/{}ctl", b.fd.get())).ends_with(" #|/data1\n"));
    assert!(open("/fd/0", OWRITE).is_nil() && !exists("/fd/99"));
}

#[test]
fn prog_shows_processes_and_their_ends() {
    let wait = open(&format!("#p/{}/wait", pctl(0)), OREAD);
    let failed = start(|| raise("fail:no luck"));
    assert_eq!(get(&wait, 100), format!("{failed} \"Child\":fail:no luck"));
    let stuck = start(|| _ = Chan::<i32>::new().recv());
    assert_eq!(entries("/prog"), ["1".into(), stuck.to_string()]);
    let status = contents(&format!("/prog/{stuck}/status"));
    let words: Vec<&str> = status.split_whitespace().collect();
    assert_eq!([words[0], words[1], words[4], words[6]], [&stuck.to_string(), "1", "recv", "Child"]);
    let (control, own) = (open(&format!("/prog/{stuck}/ctl"), OWRITE), open(&format!("/prog/{stuck}/wait"), OREAD));
    assert_eq!((put(&control, "nap\n"), error()), (-1, "unknown control message \"nap\"".into()));
    assert_eq!(contents(&format!("/prog/{stuck}/pgrp")), "          1");
    assert!(contents("/prog/1/status").ends_with("[$Sys]"));
    assert_eq!(put(&control, "killgrp"), 7);
    assert_eq!([get(&wait, 100), get(&own, 100)], [0, 1].map(|_| format!("{stuck} \"Child\":killed")));
    assert_eq!((put(&control, "kill"), error()), (-1, "thread exited".into()));
    assert_eq!(contents("/prog/1/ns"), "bind  /dev /dev\n");
}

#[test]
fn file2chan_turns_calls_into_messages() {
    let io = sys::file2chan(&s!("/chan"), &s!("note"));
    assert!(sys::file2chan(&s!("/chan"), &s!("note")).is_nil() && sys::file2chan(&s!("/dev"), &s!("note")).is_nil());
    start(|| {
        let fd = open("/chan/note", ORDWR);
        assert_eq!(get(&fd, 4), "long");
        assert_eq!((put(&fd, "héllo"), error()), (-1, "refused".into()));
    });
    let (offset, count, fid, reply) = io.read.get().recv();
    assert_eq!((offset, count), (0, 4));
    reply.send(("longer than asked".into(), Str::new()));
    let (offset, data, same_fid, reply) = io.write.get().recv();
    assert_eq!((offset, Str::from(&data), same_fid), (4, s!("héllo"), fid));
    reply.send((0, s!("refused")));
    let (_, _, closed, reply) = io.write.get().recv();
    assert!(closed == fid && reply.is_nil());
}

#[test]
fn no_close_is_lost_when_many_come_at_once() {
    let io = sys::file2chan(&s!("/chan"), &s!("busy"));
    (0..100).for_each(|_| drop(open("/chan/busy", OREAD)));
    assert!((0..100).all(|_| io.read.get().recv().3.is_nil()));
}

#[test]
fn clients_are_told_when_the_server_goes() {
    let io: Ref<FileIo> = sys::file2chan(&s!("/chan"), &s!("mute"));
    start(move || drop(io.read.get().recv()));
    let fd = open("/chan/mute", OREAD);
    assert_eq!([get(&fd, 9), get(&fd, 9)], ["!i/o on hungup channel"; 2]);
    assert!(!exists("/chan/mute"));
}

#[test]
fn only_a_terminal_is_named_as_the_console() {
    let wanted = if std::io::IsTerminal::is_terminal(&std::io::stdin()) { "#c/cons" } else { "#c/hoststdin" };
    assert_eq!(sys::fd2path(&sys::fildes(0)), wanted);
}

#[test]
fn a_named_srv_directory_can_be_published() {
    assert!(bind("#sservice", "/n", MREPL));
    assert_eq!(sys::wstat(&s!("#sservice"), &sys::Dir { mode: 0o777, ..sys::Dir::null() }), 0);
    assert_eq!(sys::stat(&s!("/n")).1.mode, DMDIR | 0o777);
}
