use std::io::{self, Read, Write};
use std::rc::Rc;
use std::thread;
use std::time::Duration;

use super::{Log, spawn_with, start_with};
use crate::process::{self, WaitQueue, wait_for_others};
use crate::{Chan, spawn, tick};

#[test]
fn a_short_sleep_ends_before_longer_ones_that_began_earlier() {
    let log = Log::default();
    for hours in [2, 1] {
        start_with(&log, move |log| {
            process::sleep(Duration::from_secs(3600 * hours));
            log.push("late");
        });
    }
    process::sleep(Duration::from_millis(1));
    assert!(log.is_empty() && !process::is_alone());
    process::kill_group(1);
    assert!(process::is_alone());
}

#[test]
fn a_file_wakes_its_reader_whether_the_thread_is_idle_or_busy() {
    let log = Log::default();
    let (mut reader, mut writer) = io::pipe().unwrap();
    start_with(&log, move |log| {
        for _ in 0..2 {
            let mut byte = [0];
            process::wait_readable(&reader);
            reader.read_exact(&mut byte).unwrap();
            log.push(byte[0]);
        }
    });
    process::wait_writable(&writer);
    writer.write_all(&[1]).unwrap();
    while log.is_empty() {
        tick();
    }
    thread::spawn(move || writer.write_all(&[2]));
    wait_for_others();
    assert_eq!(log.take(), [1, 2]);
}

#[test]
fn a_blocking_call_stops_only_its_caller() {
    let (sender, receiver) = flume::bounded(1);
    spawn("Test", move || sender.send(6).unwrap());
    assert_eq!(process::blocking(move || receiver.recv()), Ok(6));
}

#[test]
fn a_blocking_call_needs_no_helper_when_nobody_else_could_run() {
    let never = Chan::<i32>::new();
    start_with(&never, |never| _ = never.recv());
    assert_eq!(process::blocking(|| thread::current().id()), thread::current().id());
    process::kill_group(1);
}

#[test]
fn a_process_in_a_blocking_call_can_be_killed() {
    let (sender, receiver) = flume::bounded::<()>(0);
    let victim = start_with(&receiver, |receiver| _ = process::blocking(move || receiver.recv()));
    process::kill(victim);
    assert_eq!(process::status(victim), None);
    assert_eq!(sender.send(()), Ok(()));
}

#[test]
fn a_daemon_runs_but_is_not_listed_or_waited_for() {
    let log = Log::default();
    let entries = log.clone();
    let daemon = process::spawn_daemon("Daemon", move || {
        entries.push("ran");
        process::sleep(Duration::MAX);
    });
    assert_eq!(process::list().len(), 1);
    wait_for_others();
    assert_eq!(log.take(), ["ran"]);
    assert!(process::kill(daemon));
}

#[test]
fn a_daemon_is_waited_for_while_it_serves_a_system_call() {
    let (log, reply) = (Log::default(), Rc::new(WaitQueue::new()));
    spawn_with(&(log.clone(), reply.clone()), |(log, reply)| {
        reply.wait();
        log.push("served");
    });
    process::spawn_daemon("Daemon", move || {
        process::sleep(Duration::from_millis(1));
        reply.wake_all();
    });
    wait_for_others();
    assert_eq!(log.take(), ["served"]);
}
