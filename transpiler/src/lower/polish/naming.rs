//! Names the variables so that none hides another that is still needed.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::set::Locals;
use crate::lower::casing::numbered;
use crate::lower::rust::*;

pub fn name_variables(function: &mut Function, reserved: &dyn Fn(&str) -> bool) {
    let count = function.variables.len();
    let mut scopes = Scopes {
        clock: 0,
        spans: vec![Span::default(); count],
        open: Vec::new(),
        order: Vec::new(),
        read: Locals::default(),
        called: HashSet::new(),
    };
    function.params.iter().for_each(|param| scopes.declare(param.local));
    scopes.block(&function.body);
    scopes.close(0);
    let unused = |local: Local| function.variables[local.0].invented && !scopes.read.contains(local);
    function.body.each_mut(&mut |expr| expr.patterns_mut(&mut |pattern| drop_unused(pattern, &unused)));

    // The source's names choose first, and each variable keeps clear of those that chose before it.
    let mut order = std::mem::take(&mut scopes.order);
    order.sort_by_key(|local| function.variables[local.0].invented);
    let params = function.params.len();
    // Those of each name, by when they are last needed.
    let mut holders: HashMap<String, BTreeSet<(usize, Local)>> = HashMap::new();
    for local in order {
        let variable = &mut function.variables[local.0];
        if variable.name == "self" {
            continue;
        }
        if !scopes.read.contains(local) && !variable.name.starts_with('_') {
            variable.name.insert(0, '_');
        }
        if variable.name == "_" {
            continue;
        }
        let own = &scopes.spans[local.0];
        let since = (if own.declared <= params { 0 } else { own.pattern }, Local(0));
        let clashes = |(_, other): &(usize, Local)| own.clashes(&scopes.spans[other.0], params);
        variable.name = numbered(&variable.name, |name| {
            reserved(name)
                || scopes.called.contains(name)
                || holders.get(name).is_some_and(|others| others.range(since..).any(clashes))
        });
        holders
            .entry(variable.name.clone())
            .or_default()
            .insert((own.mentions.last().copied().unwrap_or(own.declared), local));
    }
}

/// Times on a clock that ticks through the text.
#[derive(Clone, Default)]
struct Span {
    declared: usize,
    scope_end: usize,
    mentions: Vec<usize>,
    /// Variables of one pattern have the same number.
    pattern: usize,
}

impl Span {
    fn clashes(&self, other: &Span, params: usize) -> bool {
        let (outer, inner) = if self.declared < other.declared { (self, other) } else { (other, self) };
        let next = outer.mentions.partition_point(|&time| time < inner.declared);
        inner.declared <= params
            || outer.pattern == inner.pattern
            || outer.mentions.get(next).is_some_and(|&time| time < inner.scope_end)
    }
}

struct Scopes {
    clock: usize,
    spans: Vec<Span>,
    open: Vec<Local>,
    order: Vec<Local>,
    read: Locals,
    /// The functions that the body names without a path.
    called: HashSet<String>,
}

impl Scopes {
    fn tick(&mut self) -> usize {
        self.clock += 1;
        self.clock
    }

    fn declare(&mut self, local: Local) {
        // The alternatives of a pattern bind the same variables again.
        if self.spans[local.0].declared == 0 {
            self.spans[local.0].declared = self.tick();
            self.spans[local.0].pattern = self.clock;
            self.open.push(local);
            self.order.push(local);
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let number = self.tick();
        pattern.each_binding(&mut |local| {
            self.declare(local);
            self.spans[local.0].pattern = number;
        });
    }

    fn close(&mut self, depth: usize) {
        let now = self.tick();
        for local in self.open.drain(depth..) {
            self.spans[local.0].scope_end = now;
        }
    }

    fn scoped(&mut self, pattern: Option<&Pattern>, walk: impl FnOnce(&mut Self)) {
        let depth = self.open.len();
        pattern.into_iter().for_each(|pattern| self.pattern(pattern));
        walk(self);
        self.close(depth);
    }

    fn block(&mut self, block: &Block) {
        self.scoped(None, |scopes| {
            for stmt in &block.stmts {
                stmt.expr().into_iter().for_each(|expr| scopes.expr(expr));
                if let Stmt::Let { pattern, .. } = stmt {
                    scopes.pattern(pattern);
                }
            }
        });
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Local(local, access) => {
                let now = self.tick();
                self.spans[local.0].mentions.push(now);
                if *access != Access::Write {
                    self.read.insert(*local);
                }
            }
            Expr::Closure(closure) => {
                self.scoped(Some(&Pattern::Tuple(closure.params.clone())), |scopes| scopes.expr(&closure.body));
            }
            Expr::Match(subject, arms) => {
                self.expr(subject);
                for arm in arms {
                    self.scoped(Some(&arm.pattern), |scopes| {
                        arm.guard.iter().for_each(|guard| scopes.expr(guard));
                        scopes.block(&arm.body);
                    });
                }
            }
            Expr::Loop(repeat) => {
                let (pattern, head) = match &repeat.head {
                    LoopHead::Forever => (None, None),
                    LoopHead::While(test) => (None, Some(test)),
                    LoopHead::For(pattern, source) => (Some(pattern), Some(source)),
                };
                head.into_iter().for_each(|head| self.expr(head));
                self.scoped(pattern, |scopes| scopes.block(&repeat.body));
            }
            _ => {
                if let Expr::Call(call) = expr
                    && let Callee::Path(Path { symbol, member: None, .. }) = &call.callee
                    && (symbol.by_name || matches!(symbol.home, Home::Module(_)))
                {
                    self.called.insert(symbol.name.clone());
                }
                expr.parts(&mut |part| match part {
                    Part::Expr(expr) => self.expr(expr),
                    Part::Block(block) => self.block(block),
                });
            }
        }
    }
}

fn drop_unused(pattern: &mut Pattern, unused: &dyn Fn(Local) -> bool) {
    match pattern {
        Pattern::Bind(local) if unused(*local) => *pattern = Pattern::Wild,
        Pattern::Borrow(inner) => {
            drop_unused(inner, unused);
            if **inner == Pattern::Wild {
                *pattern = Pattern::Wild;
            }
        }
        Pattern::Or(members) | Pattern::Tuple(members) | Pattern::Variant(_, members) => {
            members.iter_mut().for_each(|member| drop_unused(member, unused));
        }
        Pattern::Struct { fields, rest, .. } => fields.retain_mut(|(_, field)| {
            drop_unused(field, unused);
            *rest |= *field == Pattern::Wild;
            *field != Pattern::Wild
        }),
        _ => {}
    }
}
