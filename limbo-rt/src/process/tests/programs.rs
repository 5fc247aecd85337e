//! Whole programs. Each test starts the test binary again, to run its program in a process of the host's.

use std::cell::Cell;
use std::hint::black_box;
use std::io::{self, Write};
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, thread};

use super::spawn_with;
use crate::process::raw::stack;
use crate::{Chan, alt, exit, process, raise, run_command, spawn};

const IN_CHILD: &str = "LIMBO_RT_TEST_PROGRAM";

thread_local! {
    static BUFFERED: Cell<&'static str> = const { Cell::new("") };
}

/// Prints on standard error, but only when the scheduler next flushes.
fn say(text: &'static str) {
    process::flush_output();
    BUFFERED.set(text);
}

/// The exit status, if it was no signal, and standard error.
fn outcome_with(variables: &[(&str, &str)], init: fn()) -> (Option<i32>, String) {
    if env::var_os(IN_CHILD).is_some() {
        process::set_flush_hook(|| io::stderr().write_all(BUFFERED.take().as_bytes()).unwrap());
        std::process::exit(i32::from(run_command("Main", |_| init()) != ExitCode::SUCCESS));
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    let output = command.env(IN_CHILD, "1").envs(variables.iter().copied()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[track_caller]
fn check(init: fn(), status: i32, messages: &str) {
    assert_eq!(outcome_with(&[], init), (Some(status), messages.to_owned()));
}

/// Has large frames, to reach the guard soon.
fn run_away() {
    let frame = black_box([1u8; 1 << 14]);
    if frame[0] == 1 {
        run_away();
    }
    black_box(&frame);
}

#[test]
fn processes_outlive_init_and_blocked_ones_are_abandoned() {
    let init = || {
        spawn("Stuck", || Chan::<()>::new().recv());
        spawn("Survivor", || {
            process::sleep(Duration::from_millis(1));
            say("survived");
        });
        exit()
    };
    check(init, 0, "survived");
}

#[test]
fn an_uncaught_exception_in_init_is_reported_after_its_output() {
    let init = || {
        say("before\n");
        raise("trouble")
    };
    check(init, 1, "before\nMain: uncaught exception: trouble\n");
}

#[test]
fn fail_gives_a_status_and_no_message() {
    check(|| raise("fail:usage"), 1, "");
}

#[test]
fn an_uncaught_exception_elsewhere_is_reported_but_is_no_failure() {
    check(|| spawn("Worker", || raise("trouble")), 0, "Worker: uncaught exception: trouble\n");
}

#[test]
fn a_deadlock_of_init_is_reported() {
    let (status, messages) = outcome_with(&[], || alt(&mut []));
    assert_eq!(status, Some(1));
    assert!(messages.starts_with("Main: deadlock: no process can ever run again\n  process 1 (Main) waits in an alt"));
}

#[test]
fn overflow_in_init_is_reported_without_running_the_flush_hook() {
    let init = || {
        eprintln!("before");
        say("in a signal handler\n");
        run_away();
    };
    check(init, 1, "before\nMain: stack overflow: the recursion is too deep, or has no end\n");
}

/// Overflows in a process that has waited while thousands of others ran.
fn overflow_in_a_crowd() {
    let go = Chan::<()>::new();
    spawn("Neighbour", || Chan::<()>::new().recv());
    let start = go.clone();
    spawn("Deep", move || {
        start.recv();
        run_away();
    });
    (0..5000).for_each(|_| spawn_with(&go, |go| go.recv()));
    process::wait_for_others();
    go.send(());
}

#[test]
fn overflow_in_a_spawned_process_is_reported() {
    check(overflow_in_a_crowd, 1, "Deep: stack overflow: the recursion is too deep, or has no end\n");
}

#[test]
fn overflow_is_reported_with_movable_guards() {
    let init = || {
        stack::use_movable_guards();
        overflow_in_a_crowd();
    };
    check(init, 1, "Deep: stack overflow: the recursion is too deep, or has no end\n");
}

#[test]
fn overflow_of_an_ordinary_thread_is_left_to_rust() {
    let (status, messages) = outcome_with(&[], || _ = thread::spawn(run_away).join());
    assert_eq!(status, None);
    assert!(messages.contains("has overflowed its stack"), "{messages}");
}

#[test]
fn the_seed_fixes_the_choices() {
    let init = || {
        let chan = Chan::buffered(100);
        (0..100).for_each(|_| say(alt(&mut [&mut chan.on_send((), "a"), &mut chan.on_send((), "b")])));
    };
    let [first, again, other] = ["1", "1", "2"].map(|seed| outcome_with(&[("LIMBO_SEED", seed)], init).1);
    assert_eq!(first, again);
    assert_ne!(first, other);
}
