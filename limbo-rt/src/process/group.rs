//! Process groups, and killing.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::interrupt::{self, Interrupt};
use super::scheduler::{current, yield_now};
use super::table::{self, Process};
use crate::Str;
use crate::exception::unwind::KILLED;

/// What happens to a group when a member is killed or does not catch an exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExceptionMode {
    /// The exception is raised in every other member.
    Propagate,
    /// It is raised in the leader, and the other members are killed.
    NotifyLeader,
}

pub(super) struct Group {
    /// The leader's pid.
    pub(super) id: i32,
    members: RefCell<BTreeSet<i32>>,
    mode: Cell<Option<ExceptionMode>>,
}

impl Group {
    pub(super) fn new(id: i32) -> Rc<Group> {
        Rc::new(Group { id, members: RefCell::default(), mode: Cell::new(None) })
    }

    pub(super) fn join(&self, pid: i32) {
        self.members.borrow_mut().insert(pid);
    }

    pub(super) fn leave(&self, pid: i32) {
        self.members.borrow_mut().remove(&pid);
    }

    fn members_except(&self, pid: i32) -> Vec<Rc<Process>> {
        self.members.borrow().iter().filter(|&&member| member != pid).filter_map(|&pid| table::find(pid)).collect()
    }
}

/// Makes the running process the leader of a new group, unless it leads one already.
pub fn new_group() {
    let process = current();
    if process.group.borrow().id != process.pid {
        process.group.replace(Group::new(process.pid)).leave(process.pid);
        process.group.borrow().join(process.pid);
    }
}

/// Sets the mode of the group that `leader` leads. False if there is no such process, or it leads no group.
pub fn set_exception_mode(leader: i32, mode: ExceptionMode) -> bool {
    let group = table::find(leader).map(|process| process.group.borrow().clone());
    group.filter(|group| group.id == leader).inspect(|group| group.mode.set(Some(mode))).is_some()
}

/// Kills a process, whatever it is doing. False if there is none.
///
/// Other processes run before this returns, by when the victim has unwound. A process that kills itself unwinds here.
pub fn kill(pid: i32) -> bool {
    let Some(victim) = table::find(pid) else { return false };
    interrupt::post(&victim, Interrupt::Kill);
    yield_now();
    true
}

/// Kills every member of the group that `pid` is in, except the caller, as [`kill`] does.
pub fn kill_group(pid: i32) -> bool {
    let Some(member) = table::find(pid) else { return false };
    for victim in member.group.borrow().members_except(current().pid) {
        interrupt::post(&victim, Interrupt::Kill);
    }
    yield_now();
    true
}

/// Tells the group that `failed` has ended with this error, if its mode asks for that.
pub(super) fn spread_failure(failed: &Process, error: &Str) {
    let group = failed.group.borrow().clone();
    let Some(mode) = group.mode.get() else { return };
    if *failed.told_of.borrow() == *error {
        return;
    }
    for member in group.members_except(failed.pid) {
        if mode == ExceptionMode::Propagate || member.pid == group.id {
            interrupt::post(&member, Interrupt::Raise(error.clone()));
            member.told_of.replace(error.clone());
        } else {
            interrupt::post(&member, Interrupt::Kill);
            member.told_of.replace(Str::from(KILLED));
        }
    }
}
