use std::hint::black_box;
use std::panic;
use std::rc::Rc;
use std::time::Duration;

use super::{Log, spawn_with, start_with};
use crate::process::raw::stack;
use crate::process::{self, State, WaitQueue, wait_for_others};
use crate::{Chan, ExceptionKind, Str, alt_or, catch, guard, raise, run, s, spawn, tick};

fn recurse(depth: u32) -> u32 {
    let frame = black_box([depth; 16]);
    if depth == 0 { 0 } else { recurse(frame[0] - 1) + black_box(frame)[1].min(1) }
}

#[test]
fn processes_start_in_order_once_the_parent_waits() {
    let log = Log::default();
    for id in 0..3 {
        spawn_with(&log, move |log| log.push(id));
    }
    log.push(-1);
    wait_for_others();
    assert_eq!(log.take(), [-1, 0, 1, 2]);
}

#[test]
fn a_busy_loop_lets_a_sleeper_wake() {
    let log = Log::default();
    spawn_with(&log, |log| {
        process::sleep(Duration::from_millis(2));
        log.push("woke");
    });
    while log.is_empty() {
        tick();
    }
    assert_eq!(log.take(), ["woke"]);
}

#[test]
fn communications_that_never_wait_let_others_run() {
    let (log, chan) = (Log::default(), Chan::buffered(1));
    spawn_with(&log, |log| log.push("beside a buffer"));
    while log.is_empty() {
        chan.send(0);
        chan.recv();
    }
    spawn_with(&chan, |chan| chan.send(5));
    while alt_or(&mut [&mut chan.on_recv(|value| value)], 0) != 5 {}
    assert_eq!(log.take(), ["beside a buffer"]);
}

#[test]
fn processes_that_keep_waking_each_other_let_a_sleeper_wake() {
    let (log, chan) = (Log::default(), Chan::new());
    spawn_with(&log, |log| {
        process::sleep(Duration::from_millis(2));
        log.push("woke");
    });
    spawn_with(&chan, |chan| while chan.recv() {});
    while log.is_empty() {
        chan.send(true);
    }
    chan.send(false);
    wait_for_others();
    assert_eq!(log.take(), ["woke"]);
}

#[test]
fn no_switch_happens_during_unwinding() {
    struct Busy(Log<&'static str>);
    impl Drop for Busy {
        fn drop(&mut self) {
            (0..50_000).for_each(|_| tick());
            process::sleep(Duration::from_millis(1));
            self.0.push(process::blocking(|| "dropped"));
        }
    }
    let log = Log::default();
    spawn_with(&log, |log| log.push("other"));
    _ = guard(|| {
        let _busy = Busy(log.clone());
        raise("stop")
    });
    wait_for_others();
    assert_eq!(log.take(), ["dropped", "other"]);
}

#[test]
fn a_deadlock_says_where_each_process_waits_and_can_be_survived() {
    let (full, empty) = (Chan::<i32>::new(), Chan::<i32>::new());
    let line = line!();
    (0..3).for_each(|_| spawn_with(&full, |full| full.send(1)));
    let error = catch(|| empty.recv()).unwrap_err();
    assert_eq!(error.kind(), ExceptionKind::Deadlock);
    let expected = format!(
        "deadlock: no process can ever run again\n  process 1 (Rust) waits to receive at {0}:{1}\n  \
         process 2 (Test) and 2 more wait to send at {0}:{2}",
        file!(),
        line + 2,
        line + 1,
    );
    assert_eq!(error.text(), expected);
    assert_eq!(empty.try_send(0), Err(0));
    assert_eq!(full.recv() + full.recv() + full.recv(), 3);
    wait_for_others();
}

#[test]
fn a_panic_in_a_process_reaches_the_thread() {
    spawn("Test", || panic::resume_unwind(Box::new(9u8)));
    let payload = panic::catch_unwind(|| Chan::<i32>::new().recv()).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&9u8));
}

#[test]
fn each_process_has_its_own_error_string() {
    let log = Log::default();
    process::set_error(s!("parent's"));
    start_with(&log, |log| {
        log.push(process::error());
        process::set_error(s!("child's"));
    });
    log.push(process::error());
    assert_eq!(log.take(), [Str::new(), s!("parent's")]);
}

#[test]
fn a_context_is_shared_until_replaced_and_dropped_with_its_process() {
    let (log, hold) = (Log::default(), Chan::<i32>::new());
    let child = start_with(&(log.clone(), hold.clone()), |(log, hold)| {
        process::context(|| 1);
        process::set_context(Rc::new(2));
        log.push(Rc::downgrade(&process::context(|| 3)));
        hold.recv();
    });
    assert_eq!(*process::context(|| 4), 1);
    assert_eq!(process::context_of(child).as_deref(), Some(&2));
    hold.send(0);
    wait_for_others();
    assert_eq!(log.take()[0].upgrade(), None);
}

#[test]
fn a_wait_queue_wakes_in_order_and_passes_on_a_wasted_wake_up() {
    let (log, queue) = (Log::default(), Rc::new(WaitQueue::new()));
    let wait = |id| {
        start_with(&(log.clone(), queue.clone()), move |(log, queue)| {
            queue.wait();
            log.push(id);
        })
    };
    let pids = [0, 1, 2, 3].map(wait);
    assert_eq!(process::status(pids[0]).unwrap().state, State::Release);
    queue.wake_one();
    process::kill(pids[0]);
    wait_for_others();
    assert_eq!(log.take(), [1]);
    queue.wake_all();
    wait_for_others();
    assert_eq!(log.take(), [2, 3]);
}

#[test]
fn any_process_can_recurse_deeply() {
    let result = Chan::new();
    spawn_with(&result, |result| result.send(recurse(200_000) as i32));
    assert_eq!(run(|| recurse(200_000) as i32 + result.recv()), Ok(400_000));
    wait_for_others();
}

#[test]
fn memory_comes_back_after_deep_recursion() {
    fn deepest(depth: u32) -> usize {
        let frame = black_box([0u8; 1000]);
        if depth == 0 { frame.as_ptr().addr() } else { black_box(deepest(depth - 1)) }
    }
    let log = Log::default();
    spawn_with(&log, |log| {
        let address = deepest(5000);
        assert!(stack::is_resident(address));
        process::sleep(Duration::from_millis(1));
        assert!(!stack::is_resident(address));
        log.push(deepest(5000));
    });
    wait_for_others();
    assert!(!stack::is_resident(log.take()[0]));
}

/// More than could each have a mapping for a guard.
const MANY: i32 = 35_000;

fn pass_along_many_processes() -> i32 {
    let first = Chan::<i32>::new();
    let mut last = first.clone();
    for _ in 0..MANY {
        let next = Chan::new();
        spawn_with(&(last, next.clone()), |(from, to)| to.send(from.recv() + 1));
        last = next;
    }
    wait_for_others();
    first.send(0);
    let count = last.recv();
    wait_for_others();
    count
}

#[test]
fn many_processes_live_at_once() {
    assert_eq!(pass_along_many_processes(), MANY);
}

#[test]
fn many_processes_live_at_once_with_movable_guards() {
    stack::use_movable_guards();
    assert_eq!(pass_along_many_processes(), MANY);
}

#[test]
fn a_command_lends_its_name_to_the_process_and_leaves_it_after_an_exception() {
    let name = || process::status(process::pid()).unwrap().module;
    assert_eq!(process::running("Sh", || [name(), process::running("Cat", name), name()]), ["Sh", "Cat", "Sh"]);
    assert_eq!(name(), "Rust");
    assert!(guard(|| process::running("Cat", || raise("fail:usage"))).is_err());
    assert_eq!(name(), "Cat");
}
