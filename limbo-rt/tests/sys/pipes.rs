use super::*;
use limbo_rt::{Chan, Trace, Tracer, Var, catch, s};

#[test]
fn a_read_gets_no_more_than_one_write() {
    let (a, b) = pipe();
    for text in ["abcdef", "gh", "", "12", "345"] {
        put(&a, text);
    }
    put(&b, "backwards");
    assert_eq!([get(&b, 4), get(&b, 9), get(&b, 9), get(&b, 9), get(&a, 9)], ["abcd", "ef", "gh", "", "backwards"]);
    let buffer = Array::new(4);
    assert_eq!((sys::readn(&b, &buffer, 4), Str::from(&buffer)), (4, s!("1234")));
    assert_eq!((sys::seek(&a, 0, 0), error()), (-1, "seek on a stream".into()));
    drop(a);
    assert_eq!([(); 5].map(|()| get(&b, 9)), ["5", "", "", "", "!i/o on hungup channel"]);
    assert_eq!(catch(|| put(&b, "x")).unwrap_err().text(), "write on closed pipe");
}

#[test]
fn a_writer_waits_for_its_reader() {
    let (a, b) = pipe();
    let sent: Vec<u8> = (0..600_000u32).map(|index| (index % 251) as u8).collect();
    let data = Array::from(&sent[..]);
    start(move || assert_eq!(sys::write(&a, &data, data.len()), 600_000));
    assert!(sys::fstat(&b).1.length < 100_000);
    let buffer = Array::new(700_000);
    let count = sys::readn(&b, &buffer, buffer.len());
    assert!(buffer.slice(0, count).to_vec() == sent);
}

#[test]
fn a_killed_reader_takes_nothing() {
    let (a, b) = pipe();
    let other = b.clone();
    kill(start(move || unreachable!("{}", get(&other, 9))));
    put(&a, "kept");
    assert_eq!(get(&b, 9), "kept");
}

#[test]
fn a_pipe_can_be_bound_renamed_and_used_again() {
    let _scratch = Scratch::enter();
    assert!(bind("#|", ".", MREPL));
    assert_eq!(sys::wstat(&s!("data"), &sys::Dir { name: s!("x"), ..sys::Dir::null() }), 0);
    for text in ["first", "second"] {
        let (x, y) = (open("x", ORDWR), open("data1", ORDWR));
        put(&x, text);
        assert_eq!(get(&y, 9), text);
    }
}

#[test]
fn a_host_fifo_blocks_only_its_caller() {
    let scratch = Scratch::enter();
    assert!(std::process::Command::new("mkfifo").arg(scratch.0.join("fifo")).status().unwrap().success());
    let heard = Chan::new();
    let report = heard.clone();
    start(move || report.send(Str::from(contents("fifo"))));
    let fd = open("fifo", OWRITE);
    sys::sleep(1);
    put(&fd, "through");
    assert_eq!(heard.recv(), "through");
}

#[test]
fn a_stray_fd_does_not_keep_the_files_of_an_ended_process_open() {
    let (reader, writer) = pipe();
    let stray = apart(FORKFD, || open("/dev/null", OREAD));
    drop(writer);
    assert_eq!(get(&reader, 1), "");
    drop(stray);
}

#[test]
fn a_reader_sees_the_end_when_only_a_cycle_holds_the_writer() {
    struct Holder(Var<Ref<Holder>>, Ref<Fd>);
    impl Trace for Holder {
        const CYCLIC: bool = true;

        fn trace(&self, tracer: &mut Tracer) {
            self.0.trace(tracer);
            self.1.trace(tracer);
        }
    }

    let (a, b) = pipe();
    let holder = Ref::new(Holder(Var::default(), a));
    holder.0.set(holder.clone());
    drop(holder);
    assert_eq!(get(&b, 9), "");
}
