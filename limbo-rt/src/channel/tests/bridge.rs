use std::convert::identity;
use std::thread;

use crate::process::tests::{Log, spawn_with, start_with};
use crate::process::{self, wait_for_others};
use crate::{Chan, ExceptionKind, Str, alt, alt_or, catch};

#[test]
fn values_go_through_another_thread_and_back_inside_alt() {
    const COUNT: i32 = 500;
    for capacity in [0, 1, 64] {
        let ((to_thread, requests), (replies, from_thread)) = (flume::bounded(capacity), flume::bounded(capacity));
        let echo = thread::spawn(move || requests.iter().for_each(|n: i32| replies.send(n.to_string()).unwrap()));
        let out = Chan::from_sender(to_thread, identity);
        let back = Chan::from_receiver(from_thread, |text: String| Str::from(text.as_str()));
        let (mut sent, mut received) = (0, Vec::new());
        while sent < COUNT {
            match alt(&mut [&mut out.on_send(sent, None), &mut back.on_recv(Some)]) {
                Some(text) => received.push(text.to_int()),
                None => sent += 1,
            }
        }
        drop(out);
        while received.len() < COUNT as usize {
            received.push(back.recv().to_int());
        }
        assert_eq!(received, Vec::from_iter(0..COUNT));
        echo.join().unwrap();
    }
}

#[test]
fn waiting_is_a_deadlock_only_once_the_far_end_has_gone() {
    let (sender, receiver) = flume::bounded(0);
    let chan = Chan::from_receiver(receiver, identity);
    thread::spawn(move || sender.send(4));
    assert_eq!(catch(|| chan.recv()), Ok(4));
    assert_eq!(catch(|| chan.recv()).unwrap_err().kind(), ExceptionKind::Deadlock);

    let chan = Chan::from_sender(flume::unbounded().0, identity);
    assert_eq!(catch(|| chan.send(1)).unwrap_err().kind(), ExceptionKind::Deadlock);
}

#[test]
fn a_value_that_has_been_sent_is_ready_at_once() {
    let (sender, receiver) = flume::unbounded();
    let chan = Chan::from_receiver(receiver, identity);
    assert_eq!(alt_or(&mut [&mut chan.on_recv(Some)], None), None);
    sender.send(3).unwrap();
    assert_eq!(alt_or(&mut [&mut chan.on_recv(Some)], None), Some(3));
}

#[test]
fn several_processes_share_what_a_thread_sends_even_if_one_is_killed() {
    let (sender, receiver) = flume::bounded(0);
    let (chan, log) = (Chan::new(), Log::default());
    let collect = |(chan, log): (Chan<i32>, Log<i32>)| loop {
        log.push(chan.recv());
    };
    let pids = [(); 3].map(|()| start_with(&(chan.clone(), log.clone()), collect));
    chan.feed_from(receiver, identity);
    process::yield_now();
    process::kill(pids[0]);
    thread::spawn(move || (0..300).for_each(|value| sender.send(value).unwrap()));
    wait_for_others();
    assert_eq!(log.take(), Vec::from_iter(0..300));
    process::kill_group(1);
}

#[test]
fn forwarding_begins_with_the_buffer_and_the_waiting_senders() {
    let (sender, receiver) = flume::bounded(1);
    let chan = Chan::buffered(3);
    spawn_with(&chan, |chan| (0..10).for_each(|value| chan.send(value)));
    process::yield_now();
    chan.forward_to(sender, identity);
    drop(chan);
    let reader = thread::spawn(move || Vec::from_iter(receiver));
    wait_for_others();
    assert_eq!(reader.join().unwrap(), Vec::from_iter(0..10));
}

#[test]
fn the_last_value_survives_the_channel() {
    let (sender, receiver) = flume::bounded(0);
    Chan::from_sender(sender, identity).send(1);
    assert_eq!(Vec::from_iter(receiver), [1]);
}
