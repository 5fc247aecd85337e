use crate::process::tests::{Log, spawn_with, start_with};
use crate::process::{self, wait_for_others};
use crate::{Arm, Array, Chan, alt, alt_or, guard};

const ROUNDS: usize = 12_000;

/// The bounds are more than seven standard deviations wide.
#[track_caller]
fn assert_uniform(counts: &[usize], ready: &[usize]) {
    for (arm, &count) in counts.iter().enumerate() {
        let (share, tolerance) = if ready.contains(&arm) { (ROUNDS / ready.len(), 400) } else { (0, 0) };
        assert!(count.abs_diff(share) <= tolerance, "{counts:?}");
    }
}

fn filled(length: usize) -> Chan<i32> {
    let chan = Chan::buffered(length as i32);
    (0..length).for_each(|_| chan.send(0));
    chan
}

#[test]
fn the_choice_is_uniform_with_unready_arms_between() {
    let ready = [0, 1, 5];
    let chans = Vec::from_iter((0..6).map(|arm| filled(if ready.contains(&arm) { ROUNDS } else { 0 })));
    let mut counts = [0; 6];
    for _ in 0..ROUNDS {
        let mut arms = Vec::from_iter(chans.iter().enumerate().map(|(arm, chan)| chan.on_recv(move |_| arm)));
        counts[alt(&mut Vec::from_iter(arms.iter_mut().map(|arm| arm as &mut dyn Arm<usize>)))] += 1;
    }
    assert_uniform(&counts, &ready);
}

#[test]
fn each_ready_member_of_an_array_counts_as_an_arm() {
    let chans = Array::from([filled(ROUNDS), Chan::nil(), filled(0), filled(ROUNDS)]);
    let out = Chan::buffered(ROUNDS as i32);
    let mut counts = [0; 5];
    for _ in 0..ROUNDS {
        counts[alt(&mut [&mut chans.on_recv_any(|(index, _)| index as usize), &mut out.on_send(0, 4)])] += 1;
    }
    assert_uniform(&counts, &[0, 3, 4]);
}

#[test]
fn two_alts_facing_each_other_agree_on_one_uniform_choice() {
    let (chans, sent) = ([(); 3].map(|()| Chan::new()), Log::default());
    spawn_with(&(chans.clone(), sent.clone()), |([a, b, c], sent)| {
        for round in 0..ROUNDS as i32 {
            let arm = alt(&mut [&mut a.on_send(round, 0), &mut b.on_send(round, 1), &mut c.on_send(round, 2)]);
            sent.push((arm, round));
        }
    });
    let chans = Array::from(chans);
    let received = Vec::from_iter((0..ROUNDS).map(|_| chans.recv_any()));
    wait_for_others();
    assert_eq!(received, sent.take());
    assert_uniform(&[0, 1, 2].map(|arm| received.iter().filter(|pair| pair.0 == arm).count()), &[0, 1, 2]);
}

#[test]
fn a_waiting_alt_commits_exactly_one_arm() {
    let [a, b, c] = [(); 3].map(|()| Chan::new());
    let log = Log::default();
    start_with(&([a.clone(), b.clone(), c.clone()], log.clone()), |([a, b, c], log)| {
        log.push(alt(&mut [&mut a.on_send(1, "a"), &mut b.on_send(2, "b"), &mut c.on_recv(|_| "c")]));
    });
    assert_eq!((b.try_recv(), a.try_recv(), c.try_send(3)), (Some(2), None, Err(3)));
    wait_for_others();
    assert_eq!(log.take(), ["b"]);
}

#[test]
fn two_arms_on_one_channel_take_one_value() {
    let chan = Chan::new();
    spawn_with(&chan, |chan| (1..=2).for_each(|value| chan.send(value)));
    assert_eq!(alt(&mut [&mut chan.on_recv(|value| value), &mut chan.on_recv(|value| value)]), 1);
    assert_eq!(chan.recv(), 2);
    wait_for_others();
}

#[test]
fn an_array_may_change_during_the_wait() {
    let chans = Array::from([Chan::new(), Chan::new()]);
    spawn_with(&chans, |chans| {
        let old = chans.at(1);
        chans.set_at(1, Chan::nil());
        old.send(9);
    });
    assert_eq!(chans.recv_any(), (1, 9));
}

#[test]
fn many_alts_wait_on_many_channels() {
    let (chans, log) = (Array::from_fn(2000, Chan::new), Log::default());
    for _ in 0..20 {
        start_with(&(chans.clone(), log.clone()), |(chans, log)| log.push(chans.recv_any()));
    }
    (0..20).for_each(|round| chans.at(round * 100).send(round));
    process::yield_now();
    assert_eq!(log.take(), Vec::from_iter((0..20).map(|round| (round * 100, round))));
}

#[test]
fn faults_come_before_any_communication() {
    let (full, nil) = (filled(1), Chan::<i32>::nil());
    let fault = |arm: &mut dyn Arm<()>| guard(|| alt_or(&mut [&mut full.on_recv(drop), arm], ())).unwrap_err().text();
    assert_eq!(fault(&mut nil.on_recv(drop)), "dereference of nil");
    assert_eq!(fault(&mut Array::<Chan<i32>>::nil().on_recv_any(drop)), "dereference of nil");
    assert_eq!(fault(&mut full.on_send(0, ())), "alt send/recv on same chan");
    assert_eq!(full.try_recv(), Some(0));
    assert_eq!(alt_or(&mut [], "otherwise"), "otherwise");
}
