use super::*;

/// The `data` file of a new link over `carrier`.
fn link(carrier: &Ref<Fd>, algorithms: &str, secret: &str) -> Ref<Fd> {
    let control = open("#D/clone", ORDWR);
    let directory = format!("#D/{}", get(&control, 10));
    put(&control, &format!("fd {}", carrier.fd.get()));
    put(&open(&format!("{directory}/secretout"), OWRITE), secret);
    assert!(put(&control, &format!("alg {algorithms}")) > 0, "{}", error());
    open(&format!("{directory}/data"), ORDWR)
}

#[test]
fn records_are_those_that_inferno_writes() {
    for (algorithms, message, record) in [
        ("clear", "four", "8004666f7572"),
        ("md5/rc4_128", "four", "8014b0f7f99a7b276e6bb1e77c85f096fc6c84825da2"),
        ("sha1/des_56_cbc", "four", "80183cd1650b7c4e75897563c23e6299e5b4ae2254522b2b8e68"),
        ("ideaecb", "fourfour", "8008c1fd6391be301d85"),
    ] {
        let ((near, far), buffer) = (pipe(), Array::new(100));
        put(&link(&near, algorithms, "0123456789abcdef"), message);
        let count = sys::read(&far, &buffer, 100);
        let written: String = buffer.slice(0, count).to_vec().iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(written, record, "{algorithms}");
    }
}

#[test]
fn padded_and_long_messages_come_back() {
    let (near, far) = pipe();
    let [writer, reader] = [near, far].map(|end| link(&end, "md5/ideacbc", "a secret of 24 letters.."));
    let long = "0123456789".repeat(7000) + "odd";
    let sent = long.clone();
    start(move || _ = [put(&writer, "short"), put(&writer, &sent)]);
    assert_eq!([get(&reader, 2), get(&reader, 99)], ["sh", "ort"]);
    let rest = Array::new(long.len() as i32);
    sys::readn(&reader, &rest, rest.len());
    assert_eq!(Str::from(&rest), long.as_str());
    assert_eq!(get(&reader, 1), "!i/o on hungup channel");
}

#[test]
fn a_wrong_secret_ends_the_link() {
    let (near, far) = pipe();
    put(&link(&near, "sha1/rc4", "one"), "hello");
    let reader = link(&far, "sha1/rc4", "other");
    assert_eq!([get(&reader, 9), get(&reader, 9)], ["!bad digest", "!inappropriate use of fd"]);
}

#[test]
fn the_algorithms_can_be_read_after_the_link_is_closed() {
    drop(open("#D/clone", ORDWR));
    assert_eq!(contents("#D/0/hashalgs"), "md4 md5 sha1 sha");
}
