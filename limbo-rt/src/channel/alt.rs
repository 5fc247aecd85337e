//! `alt`: exactly one of several communications.

use std::cell::Cell;
use std::hint::select_unpredictable;
use std::panic::Location;

use super::arms::{Arm, Waiter};
use super::random::Dice;
use crate::process::scheduler::{Site, begin_wait, charge, switch, tick};
use crate::process::{State, interrupt};

/// What an `alt_or` that finds nothing costs, in ticks: a loop that polls soon lets the others run.
const POLL_TICKS: i32 = 50;

thread_local! {
    static LAST_ALT: Cell<u64> = const { Cell::new(0) };
}

/// Waits until an arm can communicate, does that one communication, and gives the arm's event.
///
/// The choice among ready arms is uniform. Raises if a channel is nil, or is both sent on and received from.
///
/// ```
/// use limbo_rt::{Chan, alt, spawn};
///
/// enum Event {
///     Job(i32),
///     Sent,
/// }
///
/// let (jobs, results) = (Chan::new(), Chan::new());
/// let feed = jobs.clone();
/// spawn("Feeder", move || feed.send(7));
/// let event = alt(&mut [&mut jobs.on_recv(Event::Job), &mut results.on_send(0, Event::Sent)]);
/// assert!(matches!(event, Event::Job(7)));
/// ```
#[inline(always)]
#[track_caller]
pub fn alt<E>(arms: &mut [&mut dyn Arm<E>]) -> E {
    loop {
        tick();
        if let Some(event) = choose(arms) {
            return event;
        }
        join_all(arms, Location::caller());
        switch();
        if let Some(event) = leave_all(arms) {
            return event;
        }
    }
}

/// As [`alt`], but gives `otherwise` instead of waiting.
#[inline]
pub fn alt_or<E>(arms: &mut [&mut dyn Arm<E>], otherwise: E) -> E {
    tick();
    choose(arms).unwrap_or_else(|| {
        charge(POLL_TICKS);
        otherwise
    })
}

#[inline(always)]
fn choose<E>(arms: &mut [&mut dyn Arm<E>]) -> Option<E> {
    let alt = LAST_ALT.get() + 1;
    LAST_ALT.set(alt);
    // One pass: each ready arm displaces the choice so far with the chance that is its share so far.
    let mut dice = Dice::pick_up();
    let (mut total, mut chosen) = (0, (usize::MAX, 0));
    for (index, arm) in arms.iter().enumerate() {
        let ready = arm.count_ready(alt);
        total += ready;
        let draw = dice.below(total);
        chosen = select_unpredictable(draw < ready, (index, draw), chosen);
    }
    dice.put_down();
    arms.get_mut(chosen.0)?.communicate(chosen.1)
}

fn join_all<E>(arms: &mut [&mut dyn Arm<E>], site: Site) {
    let waiter = Waiter(begin_wait(State::Alt, site));
    for arm in arms {
        arm.join(&waiter);
    }
}

/// Gives nothing if the process was woken only to look again, as a bridge does.
fn leave_all<E>(arms: &mut [&mut dyn Arm<E>]) -> Option<E> {
    let mut winner = None;
    for arm in arms {
        if arm.leave() {
            winner = Some(arm);
        }
    }
    interrupt::deliver_after_wait(winner.is_some());
    winner?.event()
}
