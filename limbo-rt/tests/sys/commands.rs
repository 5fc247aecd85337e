use super::*;

/// Opens `ctl` and `wait` of a new connection, and sends it the requests.
fn job(requests: &[&str]) -> (Ref<Fd>, Ref<Fd>) {
    let control = open("#C/cmd/clone", ORDWR);
    assert_eq!(get(&control, 10), "0");
    let wait = open("#C/cmd/0/wait", OREAD);
    for request in requests {
        assert!(put(&control, request) > 0, "{request}: {}", error());
    }
    (control, wait)
}

#[test]
fn a_host_command_gets_its_arguments_and_input_and_gives_its_output_and_status() {
    let (_control, wait) = job(&["dir /", "nice 2", r#"exec sh -c 'cat; echo "$1" $PWD >&2; exit 3' sh 'it''s so'"#]);
    let (output, errors) = (open("#C/cmd/0/data", OREAD), open("#C/cmd/0/stderr", OREAD));
    put(&open("#C/cmd/0/data", OWRITE), "input");
    assert_eq!([get(&output, 99), get(&errors, 99), get(&output, 99)], ["input", "it's so /\n", ""]);
    assert!(get(&wait, 99).ends_with(" 'exit: 3'"));
    assert_eq!(contents("#C/cmd/0/status"), "cmd/0 3 Done / sh\n");
}

#[test]
fn a_host_command_blocks_only_its_reader_and_is_killed_on_close() {
    let (control, wait) = job(&["killonclose", "exec cat"]);
    kill(start(|| _ = get(&open("#C/cmd/0/stderr", OREAD), 1)));
    assert_eq!((put(&control, "exec cat"), error()), (-1, "device or object already in use".into()));
    drop(control);
    assert!(get(&wait, 99).ends_with(" 'killed'"));
}

#[test]
fn errors_that_nobody_reads_do_not_stop_a_host_command() {
    let (_control, wait) = job(&["exec sh -c 'head -c 300000 /dev/zero >&2'"]);
    assert!(get(&wait, 99).ends_with(" ''"));
}

#[test]
fn a_missing_host_command_is_an_error() {
    let (control, _) = job(&[]);
    assert_eq!((put(&control, "exec ./absent"), error()), (-1, "exec failed: file does not exist".into()));
    assert!(apart(FORKNS | NODEVS, || open("#C/cmd/clone", ORDWR).is_nil()));
}
