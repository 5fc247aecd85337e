//! What follows from knowing which variables will be read again.

use super::flow::{Analysis, Flow, Step};
use super::set::Locals;
use crate::lower::rust::*;

/// Removes the stores that nothing reads, since rustc warns of each.
pub fn remove_dead_stores(function: &mut Function) {
    let mut finds_releases = true;
    let live = loop {
        let mut read = Locals::default();
        function.body.each(&mut |expr| match expr {
            Expr::Local(local, access) if *access != Access::Write => read.insert(*local),
            _ => {}
        });
        let stores = DeadStores {
            variables: &function.variables,
            read,
            finds_releases: std::mem::take(&mut finds_releases),
            changed: false,
            kept_unread: false,
        };
        let flow = Flow::run(stores, &mut function.body);
        if !flow.analysis.changed {
            function.has_unread_store = flow.analysis.kept_unread;
            break flow.set;
        }
    };
    // A parameter that is stored into before it is read becomes a variable of the body.
    for index in 0..function.params.len() {
        let local = function.params[index].local;
        if !live.contains(local) && function.variables[local.0].name != "self" {
            let unread = function.variables[local.0].clone();
            function.params[index].local = function.variable(unread);
        }
    }
}

struct DeadStores<'f> {
    variables: &'f [Variable],
    /// The variables that are read anywhere.
    read: Locals,
    /// Whether this pass turns stores of nil into `drop`. The later ones take those that are left for plain stores.
    finds_releases: bool,
    changed: bool,
    kept_unread: bool,
}

impl Analysis for DeadStores<'_> {
    fn local(flow: &mut Flow<Self>, local: Local, access: &mut Access) {
        if *access == Access::Write { flow.set.remove(local) } else { flow.set.insert(local) }
    }

    fn stmt(flow: &mut Flow<Self>, stmt: &mut Stmt) -> Step {
        match stmt {
            Stmt::Zero(local, _) if !flow.rehearsing && !flow.set.contains(*local) => Step::Remove,
            Stmt::Expr(Expr::Assign(_, place, _)) if matches!(**place, Expr::Tuple(_)) => {
                if !flow.rehearsing {
                    let mut later = Vec::new();
                    place.each_local(&mut |local, _| later.push(local));
                    later.reverse();
                    place.each_mut(&mut |member| {
                        if let Some(local) = later.pop_if(|_| matches!(member, Expr::Local(..)))
                            && (later.contains(&local) || flow.store_can_go(local))
                        {
                            *member = Expr::Hole;
                        }
                    });
                }
                let mut stores = false;
                place.each_local(&mut |_, _| stores = true);
                if stores { Step::Walk } else { flow.discard(stmt) }
            }
            Stmt::Expr(Expr::Assign(op, place, value)) => {
                let Some(local) = place.root() else { return Step::Walk };
                let whole = op.is_none() && matches!(**place, Expr::Local(..));
                if whole && flow.analysis.finds_releases && flow.analysis.variables[local.0].resource && value.is_nil()
                {
                    return flow.release(local, stmt);
                }
                if !flow.rehearsing && flow.store_can_go(local) {
                    return flow.discard(stmt);
                }
                // Adding to a number is no reason to keep it.
                if op.is_some() && !flow.captured.contains(local) {
                    flow.expr(value);
                    return Step::Done;
                }
                Step::Walk
            }
            _ => Step::Walk,
        }
    }
}

impl Flow<DeadStores<'_>> {
    fn store_can_go(&mut self, local: Local) -> bool {
        if self.set.contains(local) {
            return false;
        }
        let stays = self.captured.contains(local) || self.analysis.variables[local.0].resource;
        // A variable that is never read gets a leading underscore, which is enough for rustc.
        self.analysis.kept_unread |= stays && self.analysis.read.contains(local);
        !stays
    }

    fn discard(&mut self, stmt: &mut Stmt) -> Step {
        let Stmt::Expr(Expr::Assign(_, _, value)) = stmt else { return Step::Walk };
        self.analysis.changed = true;
        Stmt::discarding(value.take()).map_or(Step::Remove, |rest| {
            *stmt = rest;
            Step::Walk
        })
    }

    /// `fd = nil` closes the file, so the old value is kept until then.
    fn release(&mut self, local: Local, stmt: &mut Stmt) -> Step {
        if !self.rehearsing && !self.set.contains(local) && !self.captured.contains(local) {
            let old = Expr::Local(local, Access::Move);
            *stmt = Stmt::Expr(Expr::call(Symbol::prelude("mem", "drop"), vec![old], Effect::Acts));
        }
        self.analysis.changed = true;
        self.set.insert(local);
        Step::Done
    }
}

/// Turns a clone into a move where the variable is not needed again.
pub fn move_last_uses(function: &mut Function) {
    Flow::run(
        LastUses { variables: &function.variables, repeated: Locals::default(), returning: false },
        &mut function.body,
    );
}

struct LastUses<'f> {
    variables: &'f [Variable],
    /// What the current statement may still be borrowing.
    repeated: Locals,
    returning: bool,
}

impl Analysis for LastUses<'_> {
    fn local(flow: &mut Flow<Self>, local: Local, access: &mut Access) {
        let LastUses { variables, repeated, returning } = &flow.analysis;
        let variable = &variables[local.0];
        let needed = variable.lent
            || [&flow.set, &flow.captured, &flow.borrowed, repeated].iter().any(|set| set.contains(local));
        if *access == Access::Take
            && !flow.rehearsing
            && !needed
            && (*returning || variable.invented || !variable.resource)
        {
            *access = Access::Move;
        }
        if *access == Access::Write { flow.set.remove(local) } else { flow.set.insert(local) }
    }

    fn stmt(flow: &mut Flow<Self>, stmt: &mut Stmt) -> Step {
        let Stmt::Expr(expr) = stmt else { return Step::Walk };
        if flow.rehearsing {
            return Step::Walk;
        }
        let mut repeated = flow.analysis.repeated.clone();
        borrowed_by(expr, &mut repeated);
        let outer = (std::mem::replace(&mut flow.analysis.repeated, repeated), flow.analysis.returning);
        flow.analysis.returning = matches!(expr, Expr::Return(_));
        flow.expr(expr);
        (flow.analysis.repeated, flow.analysis.returning) = outer;
        Step::Done
    }
}

/// The variables that an operand may still borrow while a later one takes them.
fn borrowed_by(expr: &Expr, found: &mut Locals) {
    let mut earlier = Locals::default();
    expr.parts(&mut |part| {
        let Part::Expr(operand) = part else { return };
        if earlier.iter().next().is_some() {
            operand.each_local(&mut |local, _| {
                if earlier.contains(local) {
                    found.insert(local);
                }
            });
        }
        borrowed_by(operand, found);
        if matches!(expr, Expr::Assign(Some(_), ..)) {
            operand.each_local(&mut |local, _| earlier.insert(local));
        } else if !matches!(expr, Expr::Assign(..)) {
            lends(operand, &mut earlier);
        }
    });
}

/// The variables that the value of `operand` may borrow from.
fn lends(operand: &Expr, found: &mut Locals) {
    match operand {
        Expr::Local(local, Access::Read | Access::Mutate) => found.insert(*local),
        Expr::Field(base, _) | Expr::Unary(_, base) | Expr::Index(base, _) => lends(base, found),
        Expr::Array(members) => members.iter().for_each(|member| lends(member, found)),
        Expr::Closure(closure) => closure.body.each_local(&mut |local, _| found.insert(local)),
        Expr::Call(call) => {
            const OWNED: [&str; 8] = ["get", "clone", "hd", "tl", "at", "len", "slice", "slice_from"];
            match &call.callee {
                Callee::Method { receiver, name, .. }
                    if call.effect < Effect::Acts && !OWNED.contains(&name.as_str()) =>
                {
                    lends(receiver, found);
                }
                _ => {}
            }
        }
        _ => {}
    }
}
