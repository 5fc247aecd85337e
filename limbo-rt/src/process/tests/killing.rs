use std::rc::Rc;
use std::time::Duration;

use super::{Log, spawn_with, start_with};
use crate::process::{self, ExceptionMode, wait_for_others};
use crate::{Chan, ExceptionKind, alt, catch, exit, guard, raise, spawn, tick};

fn pids() -> Vec<i32> {
    process::list().iter().map(|status| status.pid).collect()
}

#[test]
fn a_kill_unwinds_a_process_whatever_it_does() {
    let activities: [fn(Chan<i32>); 7] = [
        |chan| chan.send(1),
        |chan| _ = chan.recv(),
        |chan| alt(&mut [&mut chan.on_send(1, ()), &mut Chan::<i32>::new().on_recv(drop)]),
        |_| alt(&mut []),
        |_| process::sleep(Duration::MAX),
        |_| process::wait_readable(&std::io::pipe().unwrap().1),
        |_| loop {
            tick();
        },
    ];
    for activity in activities {
        let (held, chan) = (Rc::new(()), Chan::new());
        let victim = start_with(&(held.clone(), chan.clone()), move |(_held, chan)| {
            let outcome = catch(|| guard(|| activity(chan)));
            unreachable!("a kill was caught: {outcome:?}");
        });
        assert!(process::kill(victim));
        assert_eq!(Rc::strong_count(&held), 1);
        assert_eq!((chan.try_recv(), chan.try_send(2)), (None, Err(2)));
        assert!(process::is_alone() && !process::kill(victim));
    }
}

#[test]
fn a_process_killed_before_its_start_never_runs() {
    let log = Log::default();
    spawn_with(&log, |log| log.push("ran"));
    assert!(process::kill(pids()[1]));
    assert!(log.is_empty());
    assert_eq!(pids(), [1]);
}

#[test]
fn the_thread_s_own_process_can_be_killed() {
    spawn("Test", || _ = process::kill(1));
    assert_eq!(catch(|| Chan::<i32>::new().recv()).unwrap_err().kind(), ExceptionKind::Killed);
    assert_eq!(catch(|| process::kill(1)).unwrap_err().kind(), ExceptionKind::Killed);
    wait_for_others();
}

#[test]
fn killing_a_group_spares_the_caller_and_other_groups() {
    let never = Chan::<i32>::new();
    start_with(&never, |never| _ = never.recv());
    let leader = start_with(&never, |never| {
        process::new_group();
        spawn_with(&never, |never| _ = never.recv());
        never.recv();
    });
    process::kill_group(1);
    assert_eq!(pids(), [1, leader, leader + 1]);
    process::kill_group(leader + 1);
    assert_eq!(pids(), [1]);
}

#[test]
fn exit_records_tell_how_later_children_ended() {
    spawn("Early", || ());
    let exits = process::watch_children(process::pid()).unwrap();
    spawn("Returns", || spawn("Grandchild", || ()));
    spawn("Exits", || exit());
    spawn("Fails", || raise("fail:oops"));
    spawn("Dies", || _ = process::kill(process::pid()));
    let records = [(); 4].map(|()| exits.wait().to_string());
    assert_eq!(records, [r#"3 "Returns":"#, r#"4 "Exits":"#, r#"5 "Fails":fail:oops"#, r#"6 "Dies":killed"#]);
    assert_eq!(catch(|| exits.wait()).unwrap_err().kind(), ExceptionKind::Deadlock);
}

/// What the leader and a bystander catch when a third member fails.
fn fail_in_group(mode: ExceptionMode) -> Vec<String> {
    fn wait(log: &Log<String>, who: &str) {
        log.push(format!("{who}: {}", guard(|| Chan::<i32>::new().recv()).unwrap_err().text()));
    }
    let log = Log::default();
    spawn_with(&log, move |log| {
        assert!(!process::set_exception_mode(process::pid(), mode));
        process::new_group();
        assert!(process::set_exception_mode(process::pid(), mode));
        spawn_with(&log, |log| wait(&log, "bystander"));
        spawn("Test", || raise("fail:oops"));
        wait(&log, "leader");
    });
    wait_for_others();
    assert_eq!(pids(), [1]);
    log.take()
}

#[test]
fn an_exception_can_spread_to_the_whole_group() {
    assert_eq!(fail_in_group(ExceptionMode::Propagate), ["leader: fail:oops", "bystander: fail:oops"]);
}

#[test]
fn an_exception_can_go_to_the_leader_alone() {
    assert_eq!(fail_in_group(ExceptionMode::NotifyLeader), ["leader: fail:oops"]);
}

#[test]
fn a_spreading_exception_loses_no_value_that_was_handed_over() {
    let log = Log::default();
    spawn_with(&log, |log| {
        process::new_group();
        process::set_exception_mode(process::pid(), ExceptionMode::Propagate);
        let chan = Chan::<i32>::new();
        spawn_with(&chan, |chan| {
            chan.send(8);
            raise("fail:oops");
        });
        let caught = guard(|| (0..2).for_each(|_| log.push(chan.recv().to_string())));
        log.push(caught.unwrap_err().text().to_string());
    });
    wait_for_others();
    assert_eq!(log.take(), ["8", "fail:oops"]);
}
