//! Random operations on real channels and on a simple model, which must agree.

use std::collections::VecDeque;
use std::thread;

use proptest::prelude::*;

use crate::process::tests::{Log, start_with};
use crate::process::{self, wait_for_others};
use crate::{Arm, Chan, alt, guard, raise};

const CAPACITIES: [usize; 4] = [0, 0, 1, 3];

#[derive(Clone, Debug)]
enum Step {
    /// A new process waits to send (true) or receive on each of these channels.
    Wait(Vec<(usize, bool)>),
    /// These let nobody run, so that woken processes are still in the other queues.
    TrySend(usize),
    TryRecv(usize),
    /// Kills one of the waiting processes.
    Kill(prop::sample::Index),
}

fn step() -> impl Strategy<Value = Step> {
    let chan = || 0..CAPACITIES.len();
    let arms = prop::collection::btree_map(chan(), any::<bool>(), 1..4);
    prop_oneof![
        4 => arms.prop_map(|arms| Step::Wait(Vec::from_iter(arms))),
        2 => chan().prop_map(Step::TrySend),
        2 => chan().prop_map(Step::TryRecv),
        1 => any::<prop::sample::Index>().prop_map(Step::Kill),
    ]
}

/// Who communicated, on which channel, and what was received, if anything. Each process sends its own number.
type Outcome = (i32, usize, Option<i32>);

struct Waiter {
    id: i32,
    pid: i32,
    arms: Vec<(usize, bool)>,
}

#[derive(Default)]
struct Model {
    buffers: [VecDeque<i32>; CAPACITIES.len()],
    waiters: Vec<Waiter>,
    outcomes: Vec<Outcome>,
}

impl Model {
    fn first_waiter(&self, chan: usize, sends: bool) -> Option<usize> {
        self.waiters.iter().position(|waiter| waiter.arms.contains(&(chan, sends)))
    }

    fn is_ready(&self, chan: usize, sends: bool) -> bool {
        let length = self.buffers[chan].len();
        self.first_waiter(chan, !sends).is_some() || if sends { length < CAPACITIES[chan] } else { length > 0 }
    }

    fn send(&mut self, chan: usize, value: i32) {
        match self.first_waiter(chan, false) {
            Some(index) => self.outcomes.push((self.waiters.remove(index).id, chan, Some(value))),
            None => self.buffers[chan].push_back(value),
        }
    }

    fn recv(&mut self, chan: usize) -> Option<i32> {
        if let Some(index) = self.first_waiter(chan, true) {
            let id = self.waiters.remove(index).id;
            self.outcomes.push((id, chan, None));
            self.buffers[chan].push_back(id);
        }
        self.buffers[chan].pop_front()
    }
}

/// The channel that communicated, and what it gave.
fn communicate(chans: &[Chan<i32>], id: i32, arms: &[(usize, bool)]) -> (usize, Option<i32>) {
    match *arms {
        [(chan, true)] => {
            chans[chan].send(id);
            (chan, None)
        }
        [(chan, false)] => (chan, Some(chans[chan].recv())),
        _ => {
            let arm = |&(chan, sends): &(usize, bool)| -> Box<dyn Arm<_>> {
                if sends {
                    Box::new(chans[chan].on_send(id, (chan, None)))
                } else {
                    Box::new(chans[chan].on_recv(move |value| (chan, Some(value))))
                }
            };
            let mut arms = Vec::from_iter(arms.iter().map(arm));
            alt(&mut Vec::from_iter(arms.iter_mut().map(|arm| &mut **arm as &mut dyn Arm<_>)))
        }
    }
}

fn check(steps: Vec<Step>) {
    let chans = CAPACITIES.map(|capacity| Chan::buffered(capacity as i32));
    let (log, mut model, mut outcomes) = (Log::<Outcome>::default(), Model::default(), Vec::new());
    for (id, step) in (0..).zip(steps) {
        match step {
            Step::Wait(arms) => {
                let pid = start_with(&(chans.clone(), log.clone(), arms.clone()), move |(chans, log, arms)| {
                    // An exception before or after the communication must not disturb it.
                    _ = guard(|| alt(&mut [&mut chans[3].on_send(-1, ()), &mut Chan::<()>::nil().on_recv(drop)]));
                    let (chan, value) = communicate(&chans, id, &arms);
                    log.push((id, chan, value));
                    raise("fail:done")
                });
                outcomes.extend(log.take());
                let ready = Vec::from_iter(arms.iter().copied().filter(|&(chan, sends)| model.is_ready(chan, sends)));
                // The model follows the random choice, which must be among the ready arms.
                let chosen = outcomes.iter().find(|outcome| outcome.0 == id).map(|outcome| outcome.1);
                let arm = ready.iter().find(|arm| Some(arm.0) == chosen);
                assert_eq!((chosen.is_some(), arm.is_some()), (!ready.is_empty(), !ready.is_empty()));
                match arm {
                    Some(&(chan, true)) => {
                        model.send(chan, id);
                        model.outcomes.push((id, chan, None));
                    }
                    Some(&(chan, false)) => {
                        let value = model.recv(chan);
                        model.outcomes.push((id, chan, value));
                    }
                    None => model.waiters.push(Waiter { id, pid, arms }),
                }
            }
            Step::TrySend(chan) => {
                let ready = model.is_ready(chan, true);
                assert_eq!(chans[chan].try_send(id).is_ok(), ready);
                if ready {
                    model.send(chan, id);
                }
            }
            Step::TryRecv(chan) => assert_eq!(chans[chan].try_recv(), model.recv(chan)),
            Step::Kill(index) if !model.waiters.is_empty() => {
                assert!(process::kill(model.waiters.remove(index.index(model.waiters.len())).pid));
            }
            Step::Kill(_) => {}
        }
    }
    wait_for_others();
    process::kill_group(process::pid());
    outcomes.extend(log.take());
    outcomes.sort();
    model.outcomes.sort();
    assert_eq!(outcomes, model.outcomes);
    for (chan, buffer) in chans.iter().zip(model.buffers) {
        assert_eq!(VecDeque::from_iter(std::iter::from_fn(|| chan.try_recv())), buffer);
    }
}

proptest! {
    #[test]
    fn no_value_is_lost_doubled_or_reordered(steps in prop::collection::vec(step(), 0..80)) {
        // A thread of its own, so that a failed case leaves no process behind for the next.
        prop_assert!(thread::spawn(|| check(steps)).join().is_ok());
    }
}
