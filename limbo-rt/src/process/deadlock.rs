//! The report of a deadlock.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::table::{self, State};

/// Says where each process waits. Processes that wait at one place share a line.
pub(super) fn report() -> String {
    let mut places = BTreeMap::new();
    for process in table::all() {
        let place = (process.module.get(), activity(process.state.get()), process.site.get());
        places.entry(place).or_insert((process.pid, 0)).1 += 1;
    }
    let mut places = Vec::from_iter(places);
    places.sort_by_key(|&(_, (first_pid, _))| first_pid);
    let mut report = String::from("deadlock: no process can ever run again");
    for ((module, activity, site), (pid, count)) in places {
        _ = match count {
            1 => write!(report, "\n  process {pid} ({module}) waits {activity}"),
            _ => write!(report, "\n  process {pid} ({module}) and {} more wait {activity}", count - 1),
        };
        if let Some(site) = site {
            _ = write!(report, " at {}:{}", site.file(), site.line());
        }
    }
    report
}

fn activity(state: State) -> &'static str {
    match state {
        State::Send => "to send",
        State::Recv => "to receive",
        State::Alt => "in an alt",
        State::Release => "in a system call",
        State::Ready | State::Finishing => "for the others",
    }
}
