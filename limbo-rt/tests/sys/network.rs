//! Every call goes to a port that the test itself holds on the loopback interface.

use super::*;
use limbo_rt::s;
use limbo_rt::sys::Connection;

/// Announces a free port, and gives the address to dial.
fn announce(protocol: &str) -> (Connection, Str) {
    let (status, announced) = sys::announce(&format!("{protocol}!127.0.0.1!0").into());
    assert_eq!(status, 0, "{}", error());
    let address = format!("{protocol}!{}", file_of(&announced, "local").trim_end());
    (announced, address.into())
}

fn file_of(connection: &Connection, name: &str) -> String {
    contents(&format!("{}/{name}", connection.dir))
}

fn data_of(connection: &Connection) -> Ref<Fd> {
    open(&format!("{}/data", connection.dir), ORDWR)
}

#[test]
fn tcp_carries_more_than_its_buffers_hold() {
    let (announced, address) = announce("tcp");
    assert_eq!((announced.dir.clone(), file_of(&announced, "status")), (s!("/net/tcp/0"), "Announced\n".into()));
    let caller = sys::dial(&address, &Str::new()).1;
    let callee = sys::listen(&announced).1;
    assert_eq!(file_of(&callee, "remote"), file_of(&caller, "local"));
    assert_eq!(entries("/net/tcp"), ["0", "1", "2", "clone"]);
    const SIZE: i32 = 10_000_000;
    start(move || {
        let caller = caller;
        assert_eq!(sys::write(&caller.dfd, &Array::filled(SIZE, 7), SIZE), SIZE);
    });
    let buffer = Array::new(SIZE + 1);
    assert_eq!((sys::readn(&data_of(&callee), &buffer, SIZE + 1), buffer.at(SIZE - 1)), (SIZE, 7));
}

#[test]
fn a_listener_can_be_killed_and_a_reader_hung_up_on() {
    let (announced, address) = announce("tcp");
    let waiting = announced.clone();
    kill(start(move || unreachable!("{:?}", sys::listen(&waiting))));
    let caller = sys::dial(&address, &Str::new()).1;
    let control = caller.cfd.clone();
    start(move || _ = (sys::sleep(1), put(&control, "hangup")));
    assert_eq!(get(&caller.dfd, 9), "");
    assert_eq!(file_of(&caller, "status"), "Closed\n");
}

#[test]
fn a_port_that_does_not_listen_refuses() {
    let (announced, address) = announce("tcp");
    let caller = sys::dial(&address, &Str::new()).1;
    let own_port = format!("tcp!{}", file_of(&caller, "local").trim_end());
    assert_eq!(sys::dial(&own_port.into(), &Str::new()).0, -1);
    assert!(error().starts_with("connection refused"), "{}", error());
    assert_eq!((put(&announced.cfd, "announce 127.0.0.1!0"), error()), (-1, "connection in use".into()));
}

#[test]
fn udp_headers_say_who_called() {
    let (announced, address) = announce("udp");
    put(&announced.cfd, "headers");
    let caller = sys::dial(&address, &Str::new()).1;
    put(&caller.dfd, "ping");
    let (data, packet) = (data_of(&announced), Array::new(100));
    assert_eq!(sys::read(&data, &packet, 100), 56);
    assert_eq!(packet.slice(10, 16).to_vec(), [255, 255, 127, 0, 0, 1]);
    packet.set_at(53, b'o');
    assert_eq!(sys::write(&data, &packet, 56), 56);
    assert_eq!(get(&caller.dfd, 100), "pong");
}

#[test]
fn cs_translates_without_calling() {
    let translator = open("/net/cs", ORDWR);
    let ask = |query| if put(&translator, query) < 0 { error() } else { get(&translator, 100) };
    assert_eq!(ask("net!127.0.0.1!styx"), "/net/tcp/clone 127.0.0.1!6666");
    assert_eq!(get(&translator, 100), "");
    assert_eq!(ask("udp!*!53"), "/net/udp/clone 53");
    assert_eq!(ask("il!127.0.0.1!1"), "cs: can't translate address");
    assert_eq!(ask("tcp!127.0.0.1!no-such-service"), "cs: can't translate service");
}

#[test]
fn styx_runs_over_tcp() {
    let _scratch = Scratch::enter();
    make_directory("n");
    make("file", "far away");
    let (announced, address) = announce("tcp");
    start(move || {
        pctl(FORKNS);
        sys::export(&data_of(&sys::listen(&announced).1), &s!("."), 0);
    });
    let caller = sys::dial(&address, &Str::new()).1;
    assert!(sys::mount(&caller.dfd, &Ref::nil(), &s!("n"), MREPL, &Str::new()) > 0);
    assert_eq!(contents("n/file"), "far away");
}
