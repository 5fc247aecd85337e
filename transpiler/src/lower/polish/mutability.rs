//! Marks the variables that need `mut`.

use super::flow::{Analysis, Flow, Step};
use super::set::Locals;
use crate::lower::rust::*;

pub fn mark(function: &mut Function) {
    let flow = Flow::run(LaterStores { mutable: Locals::default() }, &mut function.body);
    let stored_params = function.params.iter().map(|param| param.local).filter(|&local| flow.set.contains(local));
    for local in flow.analysis.mutable.iter().chain(stored_params) {
        function.variables[local.0].mutable = true;
    }
}

/// The set holds the variables that a later step may store into.
struct LaterStores {
    mutable: Locals,
}

impl Analysis for LaterStores {
    fn local(flow: &mut Flow<Self>, local: Local, access: &mut Access) {
        match access {
            Access::Mutate => flow.analysis.mutable.insert(local),
            Access::Write => {
                Self::bind(flow, local);
                flow.set.insert(local);
            }
            _ => {}
        }
    }

    fn bind(flow: &mut Flow<Self>, local: Local) {
        if flow.set.contains(local) && !flow.rehearsing {
            flow.analysis.mutable.insert(local);
        }
        flow.set.remove(local);
    }

    fn stmt(flow: &mut Flow<Self>, stmt: &mut Stmt) -> Step {
        let Stmt::Let { pattern, value: None, .. } = stmt else { return Step::Walk };
        pattern.each_binding(&mut |local| flow.set.remove(local));
        Step::Done
    }
}
