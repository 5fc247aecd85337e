//! Cycles are collected when nothing else can run.

use std::cell::Cell;
use std::time::Duration;

use super::{Log, spawn_with};
use crate::process::{self, wait_for_others};
use crate::{Chan, ExceptionKind, Ref, Trace, Tracer, Var, catch, raise};

struct Knot {
    itself: Var<Ref<Knot>>,
    last_words: Cell<Option<Box<dyn FnOnce()>>>,
}

impl Trace for Knot {
    const CYCLIC: bool = true;

    fn trace(&self, tracer: &mut Tracer) {
        self.itself.trace(tracer);
    }
}

impl Drop for Knot {
    fn drop(&mut self) {
        if let Some(last_words) = self.last_words.take() {
            last_words();
        }
    }
}

/// Leaves a cycle whose destructor is `last_words`.
fn abandon(last_words: impl FnOnce() + 'static) {
    let knot = Ref::new(Knot { itself: Var::default(), last_words: Cell::new(Some(Box::new(last_words))) });
    knot.itself.set(knot.clone());
}

#[test]
fn a_collection_comes_before_every_verdict_of_deadlock() {
    let chan = Chan::buffered(1);
    for round in 0..3 {
        let sender = chan.clone();
        abandon(move || sender.send(round));
        assert_eq!(catch(|| chan.recv()), Ok(round));
    }
    assert_eq!(catch(|| chan.recv()).unwrap_err().kind(), ExceptionKind::Deadlock);
}

#[test]
fn a_process_that_only_a_cycle_can_wake_runs_before_the_end() {
    let (chan, log) = (Chan::new(), Log::default());
    spawn_with(&(chan.clone(), log.clone()), |(chan, log)| log.push(chan.recv()));
    abandon(move || chan.send(7));
    wait_for_others();
    assert_eq!(log.take(), [7]);
}

#[test]
fn a_destructor_that_waits_does_not_end_the_wait_of_the_root() {
    let chan = Chan::new();
    let sender = chan.clone();
    abandon(move || {
        process::sleep(Duration::from_millis(1));
        sender.send(7);
    });
    assert_eq!(catch(|| chan.recv()), Ok(7));
}

#[test]
fn a_destructor_that_raises_does_not_unwind_the_root() {
    let chan = Chan::<i32>::new();
    abandon(|| raise("trouble"));
    assert_eq!(catch(|| chan.recv()).unwrap_err().kind(), ExceptionKind::Deadlock);
    assert_eq!(chan.try_send(7), Err(7));
}
