use super::*;
use limbo_rt::{Chan, s};

const EXPASYNC: i32 = 1;

fn mount(fd: &Ref<Fd>, on: &str) {
    assert!(sys::mount(fd, &Ref::nil(), &on.into(), MREPL | MCREATE, &Str::new()) > 0, "{}", error());
}

/// Makes `n` a view of `directory`, through Styx on a pipe.
fn export_on_n(directory: &str) {
    make_directory("n");
    let (server, client) = pipe();
    assert_eq!(sys::export(&server, &directory.into(), EXPASYNC), 0);
    mount(&client, "n");
}

#[test]
fn an_exported_directory_is_mounted_written_and_read_back() {
    let scratch = Scratch::enter();
    make_directory("served");
    export_on_n("served");
    make_directory("n/sub");
    let long = "0123456789".repeat(5000);
    assert!(make("n/sub/file", &long));
    assert_eq!(std::fs::read_to_string(scratch.0.join("served/sub/file")).unwrap(), long);
    let fd = open("n/sub/file", OREAD);
    assert_eq!((get(&fd, 60_000), sys::iounit(&fd)), (long, 8192));
    assert_eq!(sys::wstat(&s!("n/sub/file"), &sys::Dir { name: s!("renamed"), length: 3, ..sys::Dir::null() }), 0);
    assert_eq!(entries("n/sub"), ["renamed"]);
    assert_eq!(sys::dirread(&open("n/sub", OREAD)).1.at(0).dtype, 'M' as i32);
    let stat = sys::stat(&s!("n/sub/renamed")).1;
    assert_eq!((stat.length, stat.dtype), (3, 'M' as i32));
    assert_eq!(contents("n/none"), "!'n/none' file does not exist");
    drop(sys::create(&s!("n/brief"), OWRITE | ORCLOSE, 0o600));
    assert_eq!([sys::remove(&s!("n/sub/renamed")), sys::remove(&s!("n/sub"))], [0, 0]);
    assert!(entries("served").is_empty());
}

#[test]
fn the_server_ends_when_the_last_mount_goes() {
    let _scratch = Scratch::enter();
    make_directory("n");
    let (server, client) = pipe();
    let ended = Chan::new();
    let report = ended.clone();
    start(move || report.send(sys::export(&server, &s!("#c"), 0)));
    assert_eq!(sys::fversion(&client, 1024, &Str::new()), (1024, s!("9P2000")));
    assert!(sys::fauth(&client, &Str::new()).is_nil());
    assert_eq!(error(), "authentication not required");
    mount(&client, "n");
    assert_eq!(get(&client, 1), "!inappropriate use of fd");
    assert_eq!(sys::iounit(&open("n/null", OREAD)), 1000);
    drop(client);
    assert_eq!(sys::unmount(&Str::new(), &s!("n")), 0);
    assert_eq!(ended.recv(), 0);
}

#[test]
fn a_blocked_call_holds_up_no_other_and_is_flushed_when_killed() {
    let _scratch = Scratch::enter();
    export_on_n("#|");
    let (writer, reader) = (open("n/data", OWRITE), open("n/data1", OREAD));
    let (first, second, heard) = (reader.clone(), reader.clone(), Chan::new());
    let report = heard.clone();
    let doomed = start(move || unreachable!("{}", get(&first, 9)));
    start(move || report.send(Str::from(get(&second, 9))));
    assert_eq!(entries("n"), ["data", "data1"]);
    kill(doomed);
    put(&writer, "survivor");
    assert_eq!(heard.recv(), "survivor");
}

#[test]
fn a_server_that_hangs_up_or_talks_nonsense_is_an_error() {
    let _scratch = Scratch::enter();
    for (answer, complaint) in [("", "i/o on hungup channel"), ("not Styx at all", "bad size of Styx message")] {
        let (server, client) = pipe();
        start(move || _ = (get(&server, 100), put(&server, answer)));
        assert_eq!((sys::mount(&client, &Ref::nil(), &s!("."), MREPL, &Str::new()), error()), (-1, complaint.into()));
    }
}

#[test]
fn a_client_cannot_walk_out_of_the_exported_directory() {
    let _scratch = Scratch::enter();
    make_directory("served");
    make("outside", "");
    let (server, client) = pipe();
    sys::export(&server, &s!("served"), EXPASYNC);
    let reply_type = |kind: u8, body: &[u8]| {
        let message = Array::from([&[7 + body.len() as u8, 0, 0, 0, kind, 1, 0], body].concat());
        sys::write(&client, &message, message.len());
        let reply = Array::new(200);
        sys::read(&client, &reply, 200);
        (reply.at(4), reply.at(7))
    };
    assert_eq!(reply_type(104, b"\0\0\0\0\xff\xff\xff\xff\0\0\0\0").0, 105);
    // One qid for two names: `..` stayed at the root, where there is no `outside`.
    assert_eq!(reply_type(110, b"\0\0\0\0\x01\0\0\0\x02\0\x02\0..\x07\0outside"), (111, 1));
    assert_eq!(reply_type(110, b"\0\0\0\0\x01\0\0\0\x01\0\x0a\0../outside").0, 107);
}

#[test]
fn killing_a_writer_leaves_no_half_message() {
    let _scratch = Scratch::enter();
    make_directory("n");
    let ((server, near), (far, client)) = (pipe(), pipe());
    sys::export(&server, &s!("#c"), EXPASYNC);
    // The relay toward the server passes what mounting and opening need, and then stalls.
    let (stalled, resume) = (std::rc::Rc::new(std::cell::Cell::new(false)), Chan::new());
    for (from, to, gate) in [(far.clone(), near.clone(), Some((stalled.clone(), resume.clone()))), (near, far, None)] {
        start(move || {
            let buffer = Array::new(1000);
            while let count @ 1.. = sys::read(&from, &buffer, 1000) {
                gate.iter().filter(|(stalled, _)| stalled.take()).for_each(|(_, resume)| resume.recv());
                sys::write(&to, &buffer, count);
            }
        });
    }
    // A message of this size is two of the pipe's, and the second has to wait for room.
    assert_eq!(sys::fversion(&client, 65536 + 24, &Str::new()).0, 65536 + 24);
    mount(&client, "n");
    let null = open("n/null", OWRITE);
    assert_eq!(put(&null, "settles the clunks"), 18);
    stalled.set(true);
    let doomed = start(move || unreachable!("{}", put(&null, &"x".repeat(65536))));
    sys::sleep(1);
    kill(doomed);
    resume.send(());
    assert_eq!(contents("n/jit"), "0");
}
