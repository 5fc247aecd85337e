//! How one function uses its variables, and so which loops can own theirs.

use std::collections::HashSet;

use crate::check::typed::*;
use crate::link::walk::{self, Node};

#[derive(Default)]
pub struct Plan {
    /// For each local, how many places declare or change it, the headers of `walks` aside.
    pub writes: Vec<usize>,
    /// The loops whose stepped variable is not read after them.
    pub owning: HashSet<TargetId>,
    /// Those of them that only take the head of a list and step to its tail.
    pub walks: HashSet<TargetId>,
}

impl Plan {
    /// `is_resource` tells the types whose release can be seen.
    pub fn of(function: &Function, is_resource: impl Fn(&Type) -> bool) -> Self {
        let count = function.locals.len();
        let mut plan = Self { writes: vec![0; count], ..Self::default() };
        walk::nodes(&function.body).for_each(|node| node.each_write(&mut |local| plan.writes[local.0] += 1));

        let mut timeline =
            Timeline { reads: vec![Vec::new(); count], stretches: vec![Vec::new(); count], ..Timeline::default() };
        timeline.sequence(walk::nodes(&function.body));
        for candidate in timeline.loops.iter().filter(|candidate| timeline.is_unread_after(candidate)) {
            let Candidate { header, local, .. } = *candidate;
            plan.owning.insert(header.target);
            // A walk leaves the list where it was, and so would keep its files open.
            let ty = &function.locals[local.0].ty;
            let is_generic = matches!(ty, Type::List(element) if matches!(**element, Type::Param(_)));
            let keeps_files = initial_value(header, local).is_none() && !is_generic && is_resource(ty);
            if walks_list(header, local) && !keeps_files {
                plan.walks.insert(header.target);
                plan.writes[local.0] -= 1 + usize::from(initial_value(header, local).is_some());
            }
        }
        plan
    }
}

pub fn as_local(expr: &Expr) -> Option<LocalId> {
    match expr.kind {
        ExprKind::Local(local) => Some(local),
        _ => None,
    }
}

/// The variable and the value of `v = e` or `v := e`.
pub fn as_whole_store(expr: &Expr) -> Option<(LocalId, &Expr)> {
    let ExprKind::Assign(pattern, value) = &expr.kind else { return None };
    match &**pattern {
        Pattern::Declare(local) => Some((*local, value)),
        Pattern::Place(place) => Some((as_local(place)?, value)),
        _ => None,
    }
}

pub fn initial_value(header: &For, local: LocalId) -> Option<&Expr> {
    as_whole_store(header.init.as_ref()?).filter(|&(stored, _)| stored == local).map(|(_, value)| value)
}

pub fn stepped_local(header: &For) -> Option<LocalId> {
    let step = header.step.as_ref()?;
    match &step.kind {
        ExprKind::Step { place, .. } | ExprKind::Compound(_, place, _) => as_local(place),
        _ => as_whole_store(step).map(|(local, _)| local),
    }
}

pub fn is_applied(expr: &Expr, op: UnaryOp, local: LocalId) -> bool {
    matches!(&expr.kind, ExprKind::Unary(found, operand) if *found == op && as_local(operand) == Some(local))
}

fn walks_list(header: &For, list: LocalId) -> bool {
    let tests_for_nil = |test: &Expr| {
        matches!(&test.kind, ExprKind::Binary(BinaryOp::NotEqual, left, right)
            if as_local(left) == Some(list) && right.value == Some(Value::Nil))
    };
    let step = header.step.as_ref().and_then(as_whole_store);
    if !(header.test.as_ref().is_some_and(tests_for_nil)
        && step.is_some_and(|(_, next)| is_applied(next, UnaryOp::Tail, list)))
    {
        return false;
    }
    let (mut mentions, mut heads) = (0, 0);
    Node::Stmt(&header.body).each_expr(&mut |expr| {
        mentions += usize::from(as_local(expr) == Some(list));
        heads += usize::from(is_applied(expr, UnaryOp::Head, list));
    });
    mentions == heads
}

/// The function's text in order, on a clock.
#[derive(Default)]
struct Timeline<'t> {
    clock: usize,
    /// For each local, when it is read and the index in `spans` of the stretch that it is read in.
    reads: Vec<Vec<(usize, Option<usize>)>>,
    /// For each local, the stretches that are open.
    stretches: Vec<Vec<usize>>,
    /// A stretch runs from a statement that stores a whole variable to the end of its block, and
    /// cannot be entered except through that store.
    spans: Vec<(usize, usize)>,
    opened: Vec<LocalId>,
    /// When each enclosing loop starts, outermost first.
    loop_starts: Vec<usize>,
    loops: Vec<Candidate<'t>>,
}

struct Candidate<'t> {
    header: &'t For,
    local: LocalId,
    start: usize,
    end: usize,
    outer_loop_starts: Vec<usize>,
}

impl<'t> Timeline<'t> {
    fn is_unread_after(&self, candidate: &Candidate<'_>) -> bool {
        self.reads[candidate.local.0].iter().all(|&(time, stretch)| {
            let (stored, end) = stretch.map_or((0, usize::MAX), |index| self.spans[index]);
            // A loop that starts after the store leads back to all that is in it.
            let comes_round = candidate.outer_loop_starts.iter().any(|&start| stored < start && start < time);
            !(stored..=end).contains(&candidate.start) || (time <= candidate.end && !comes_round)
        })
    }

    fn tick(&mut self) -> usize {
        self.clock += 1;
        self.clock
    }

    fn sequence(&mut self, nodes: impl Iterator<Item = Node<'t>>) {
        let depth = self.opened.len();
        nodes.for_each(|node| self.node(node));
        let now = self.tick();
        for local in self.opened.drain(depth..) {
            self.stretches[local.0].pop().into_iter().for_each(|index| self.spans[index].1 = now);
        }
    }

    fn open(&mut self, local: LocalId) {
        let now = self.tick();
        self.stretches[local.0].push(self.spans.len());
        self.spans.push((now, usize::MAX));
        self.opened.push(local);
    }

    fn statement_expr(&mut self, expr: &'t Expr) {
        let Some((local, value)) = as_whole_store(expr) else { return self.node(Node::Expr(expr)) };
        self.node(Node::Expr(value));
        self.open(local);
    }

    fn node(&mut self, node: Node<'t>) {
        let stmt = match node {
            Node::Stmt(stmt) => stmt,
            Node::Expr(expr) => {
                if let Some(local) = as_local(expr) {
                    let now = self.tick();
                    self.reads[local.0].push((now, self.stretches[local.0].last().copied()));
                }
                return node.children(&mut |child| self.node(child));
            }
        };
        match &stmt.kind {
            StmtKind::Expr(expr) => self.statement_expr(expr),
            StmtKind::Variables(locals, value) => {
                value.iter().for_each(|value| self.node(Node::Expr(value)));
                locals.iter().for_each(|&local| self.open(local));
            }
            StmtKind::Block(block) => self.sequence(walk::nodes(block)),
            StmtKind::For(header) => {
                header.init.iter().for_each(|init| self.statement_expr(init));
                let parts = header.test.iter().chain(&header.step).map(Node::Expr).chain([Node::Stmt(&header.body)]);
                let (start, outer_loop_starts) = (self.repeated(parts), self.loop_starts.clone());
                let end = self.clock;
                self.loops.extend(stepped_local(header).map(|local| Candidate {
                    header,
                    local,
                    start,
                    end,
                    outer_loop_starts,
                }));
            }
            StmtKind::Do { body, test, .. } => {
                self.repeated(test.iter().map(Node::Expr).chain([Node::Stmt(body)]));
            }
            StmtKind::Case { subject, arms, dynamic: false, .. } => self.arms(Some(subject), arms),
            StmtKind::Pick { subject, arms, .. } => self.arms(Some(subject), arms),
            StmtKind::Guarded { body, arms, .. } => {
                self.sequence(walk::nodes(body));
                self.arms(None, arms);
            }
            _ => node.children(&mut |child| self.sequence([child].into_iter())),
        }
    }

    fn arms<Q>(&mut self, subject: Option<&'t Expr>, arms: &'t [Arm<Q>]) {
        subject.into_iter().for_each(|subject| self.node(Node::Expr(subject)));
        arms.iter().for_each(|arm| self.sequence(walk::nodes(&arm.body)));
    }

    /// Returns when the loop starts.
    fn repeated(&mut self, parts: impl Iterator<Item = Node<'t>>) -> usize {
        let start = self.tick();
        self.loop_starts.push(start);
        self.sequence(parts);
        self.loop_starts.pop();
        start
    }
}
