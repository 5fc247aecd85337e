//! The calling process: its groups, its error string and its clock.

use super::set_error;
use crate::sys::context::{self, Context};
use crate::sys::descriptors::Descriptors;
use crate::sys::devices::env::Environment;
use crate::{List, Str, process};
use std::rc::Rc;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

const NEWFD: i32 = 1 << 0;
const FORKFD: i32 = 1 << 1;
const NEWNS: i32 = 1 << 2;
const FORKNS: i32 = 1 << 3;
const NEWPGRP: i32 = 1 << 4;
const NODEVS: i32 = 1 << 5;
const NEWENV: i32 = 1 << 6;
const FORKENV: i32 = 1 << 7;

/// Parts the caller from what it shares with other processes, as `flags` say, and gives its pid.
///
/// With `NEWFD` it keeps only `descriptors`. With `FORKFD` it keeps all, and the others lose `descriptors`.
pub fn pctl(flags: i32, descriptors: &List<i32>) -> i32 {
    if flags & !NEWPGRP != 0 {
        context::update(|context| part(context, flags, &descriptors.to_vec()));
    }
    if flags & NEWPGRP != 0 {
        process::new_group();
    }
    process::pid()
}

fn part(context: &mut Context, flags: i32, listed: &[i32]) {
    let shared = context.descriptors.clone();
    if flags & NEWFD != 0 {
        let kept = listed.iter().filter_map(|&number| Some((number as usize, shared.get(number).ok()?)));
        context.descriptors = Rc::new(kept.collect());
    } else if flags & FORKFD != 0 {
        context.descriptors = Rc::new(Descriptors::clone(&shared));
        listed.iter().for_each(|&number| shared.close(number));
    }
    if flags & NEWNS != 0 {
        context.set_namespace(context.namespace().confined());
    } else if flags & FORKNS != 0 {
        context.set_namespace(context.namespace().forked());
    }
    if flags & NEWENV != 0 {
        context.set_environment(Environment::default());
    } else if flags & FORKENV != 0 {
        context.set_environment(context.environment().forked());
    }
    if flags & NODEVS != 0 {
        context.namespace().devices_forbidden.set(true);
    }
}

/// Waits for at least this many milliseconds. With 0, it lets the other processes have a turn.
#[track_caller]
pub fn sleep(milliseconds: i32) -> i32 {
    process::sleep(Duration::from_millis(milliseconds.max(0) as u64));
    0
}

/// A clock that counts milliseconds from when it was first read, and wraps around.
pub fn millisec() -> i32 {
    static START: OnceLock<Instant> = OnceLock::new();
    START.get_or_init(Instant::now).elapsed().as_millis() as i32
}

/// Sets the caller's error string.
pub fn werrstr(text: &Str) -> i32 {
    set_error(&text.to_str());
    0
}
