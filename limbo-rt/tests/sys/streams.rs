//! The standard streams. Each test runs itself again as a child, whose streams it holds.

use super::*;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

/// In the child this runs `program` as a command, and does not return.
fn as_command(program: fn()) -> Child {
    if std::env::var_os("LIMBO_TEST_CHILD").is_some() {
        limbo_rt::run_command("Test", |_| program());
        std::process::exit(0);
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap()]).env("LIMBO_TEST_CHILD", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_read_of_standard_input_blocks_only_its_caller() {
    let mut child = as_command(|| {
        start(|| _ = sys::print("<%s>", &[&get(&sys::fildes(0), 9)]));
        put(&sys::fildes(2), "!");
    });
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child.stdin.take().unwrap().write_all(b"typed").unwrap();
    assert!(child.wait_with_output().unwrap().stdout.ends_with(b"<typed>"));
}

#[test]
fn a_write_to_a_full_pipe_blocks_only_its_caller_and_stays_whole() {
    let mut child = as_command(|| {
        start(|| _ = put(&sys::fildes(1), &"a".repeat(1 << 20)));
        put(&sys::fildes(2), "!");
        sys::print("last", &[]);
    });
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    assert!(child.wait_with_output().unwrap().stdout.ends_with(("a".repeat(1 << 20) + "last").as_bytes()));
}

#[test]
fn a_command_ends_quietly_when_its_reader_leaves() {
    let mut child = as_command(|| {
        loop {
            _ = limbo_rt::guard(|| sys::print("y\n", &[]));
        }
    });
    child.stdout.take().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(141), Vec::new()));
}
