//! `alt`, as one call of the runtime and a `match` on the event that it gives.

use super::order::Sequence;
use super::{Body, Mode, Operand};
use crate::check::typed::*;
use crate::link::walk;
use crate::lower::casing::{Namer, camel, numbered};
use crate::lower::rust::{self, Effect, Symbol};
use crate::lower::types::{mentions, nested};

/// One qualifier.
struct Event<'p> {
    path: rust::Path,
    rest: Option<&'p Expr>,
    /// The type of what was received, if the rest of the qualifier needs it.
    payload: Option<&'p Type>,
    sent: Option<Operand>,
}

impl<'p> Body<'_, 'p> {
    pub(super) fn alt(&mut self, arms: &'p [Arm<AltQualifier>]) {
        let names = &self.view.context.names;
        let types = &names.modules[names.module_of(self.view.module.file)].types;
        let is_param = |name: &str| self.function.generics.iter().any(|(param, _)| param == name);
        let name = numbered("Event", |name| {
            types.has(name) || is_param(name) || self.function.local_types.iter().any(|taken| taken == name)
        });
        self.function.local_types.push(name.clone());
        let (events, wait) = self.events_of(arms, &name);
        self.out.push(rust::Stmt::Item(Box::new(self.event_enum(name, &events))));
        let winner = self.function.binding("event");
        self.emit(winner.assign(wait));
        let mut rest = events.as_slice();
        let lowered = arms.iter().map(|arm| {
            let own = rest.split_off(..arm.qualifiers.len()).unwrap_or_default();
            let notes = self.arm_notes(arm.head);
            let (stmts, pattern) = self.apart(|body| {
                let pattern = body.arm_entry(own, events.len(), winner, &arm.body);
                body.arm_body(&arm.body);
                pattern
            });
            rust::Arm { notes, ..rust::Arm::new(pattern, rust::Block::of(stmts)) }
        });
        let lowered = lowered.collect();
        self.emit(rust::Expr::Match(Box::new(winner.read()), lowered));
    }

    /// The events, in order, and the call that waits for one.
    fn events_of(&mut self, arms: &'p [Arm<AltQualifier>], name: &str) -> (Vec<Event<'p>>, rust::Expr) {
        let qualifiers = || arms.iter().flat_map(|arm| &arm.qualifiers);
        let mut sequence = Sequence::default();
        for qualifier in qualifiers() {
            let AltQualifier::Communicate { communication, rest } = qualifier else { continue };
            walk::expr_children(communication, &mut |operand| self.push(&mut sequence, operand));
            if rest.is_some() && matches!(communication.kind, ExprKind::Send(..)) {
                let sent = sequence.len() - 1;
                self.settle(&mut sequence, sent);
            }
        }
        let mut operands = sequence.finish().into_iter();
        let mut next = || operands.next().unwrap_or_else(|| Operand::temp(rust::Expr::UNIT, &Type::Void));
        let (mut variants, mut events, mut offers, mut idle) = (Namer::default(), Vec::new(), Vec::new(), None);
        for qualifier in qualifiers() {
            let mut variant = |wanted: String| Symbol::here(name).member(variants.claim(wanted));
            let AltQualifier::Communicate { communication, rest } = qualifier else {
                let path = variant("Idle".to_owned());
                idle = Some(rust::Expr::path(path.clone()));
                events.push(Event { path, rest: None, payload: None, sent: None });
                continue;
            };
            let (ExprKind::Send(channel, _) | ExprKind::Unary(_, channel)) = &communication.kind else { continue };
            let mut event = Event {
                path: variant(camel(&self.name_for(channel))),
                rest: rest.as_deref(),
                payload: None,
                sent: None,
            };
            let (channel, tag) = (next().receiver(), rust::Expr::path(event.path.clone()));
            let offer = if let ExprKind::Unary(op, _) = communication.kind {
                event.payload = rest.is_some().then_some(&communication.ty);
                let to_event = if rest.is_some() { tag } else { rust::Expr::closure(vec![rust::Pattern::Wild], tag) };
                channel.method(
                    if op == UnaryOp::Receive { "on_recv" } else { "on_recv_any" },
                    vec![to_event],
                    Effect::Faults,
                )
            } else {
                let sent = event.sent.insert(next()).clone();
                channel.method("on_send", vec![self.owned(sent), tag], Effect::Faults)
            };
            offers.push(offer.unary(rust::UnaryOp::BorrowMut));
            events.push(event);
        }
        let offers = rust::Expr::Array(offers).unary(rust::UnaryOp::BorrowMut);
        let wait = match idle {
            Some(idle) => rust::Expr::runtime("alt_or", vec![offers, idle], Effect::Acts),
            None if events.is_empty() => rust::Expr::runtime("alt", vec![offers], Effect::Acts)
                .inferring(vec![rust::Type::named(name)])
                .explicit(),
            None => rust::Expr::runtime("alt", vec![offers], Effect::Acts),
        };
        (events, wait)
    }

    fn event_enum(&self, name: String, events: &[Event<'p>]) -> rust::Item {
        let params = self.source.map_or(&[][..], |(_, function)| &function.signature.type_params);
        let is_held =
            |&param: &TypeParamId| events.iter().filter_map(|event| event.payload).any(|ty| mentions(ty, param, None));
        let held: Vec<TypeParamId> = params.iter().copied().filter(is_held).collect();
        let generics = self.view.generics(&held).into_iter().map(|(name, bound)| (name, Some(bound))).collect();
        let variant = |event: &Event<'p>| rust::Variant {
            name: event.path.member.clone().unwrap_or_default(),
            payload: event.payload.map(|ty| self.view.ty(ty)),
            ..rust::Variant::default()
        };
        let head = rust::Head { name, generics, derives: Vec::new() };
        rust::Item::private(rust::ItemKind::Enum { head, variants: events.iter().map(variant).collect() })
    }

    /// Emits the rest of an arm's qualifiers, and gives its pattern. The whole `alt` has `total` events.
    fn arm_entry(&mut self, events: &[Event<'p>], total: usize, winner: rust::Local, block: &Block) -> rust::Pattern {
        if let [Event { path, rest: Some(Expr { kind: ExprKind::Assign(pattern, value), .. }), payload: Some(ty), .. }] =
            events
            && matches!(value.kind, ExprKind::Communicated)
            && self.only_declares(pattern, ty)
            && declares_something(pattern)
        {
            return rust::Pattern::variant(path.clone(), self.declaring_pattern(pattern));
        }
        for rest in events.iter().filter_map(|event| event.rest) {
            walk::Node::Expr(rest).each_write(&mut |local| {
                if block.locals.contains(&local) {
                    self.start_at_zero(local);
                }
            });
        }
        if let [event] = events {
            return self.finish_qualifier(event);
        }
        let with_rest = events.iter().filter(|event| event.rest.is_some());
        let inner: Vec<rust::Arm> = with_rest
            .map(|event| {
                let (stmts, pattern) = self.apart(|body| body.finish_qualifier(event));
                rust::Arm::new(pattern, rust::Block::of(stmts))
            })
            .collect();
        if !inner.is_empty() {
            let is_complete = inner.len() == total;
            self.emit_match(winner.read(), inner, None, is_complete);
        }
        rust::Pattern::any_of(events.iter().map(|event| event.pattern(rust::Pattern::Wild)).collect())
    }

    fn finish_qualifier(&mut self, event: &Event<'p>) -> rust::Pattern {
        // Not an invented name, which could become `_` and leave rustc to warn that the field is never read.
        let received =
            self.function.variable(rust::Variable { name: "received".to_owned(), ..rust::Variable::default() });
        self.communicated =
            event.payload.map(|ty| Operand::new(received.read(), Mode::Place, ty)).or(event.sent.clone());
        event.rest.into_iter().for_each(|rest| self.effect(rest));
        event.pattern(rust::Pattern::Bind(received))
    }

    /// Whether a pattern is made of holes and new variables that never change, and has the shape of `ty`.
    fn only_declares(&self, pattern: &Pattern, ty: &Type) -> bool {
        match (pattern, ty) {
            (Pattern::Hole, _) => true,
            (Pattern::Declare(local), _) => {
                self.writes(*local) == 1 && !self.view.shapes_differ(&self.declared(*local).ty, ty)
            }
            (Pattern::Tuple(members), Type::Tuple(types)) => {
                members.iter().zip(types.iter()).all(|(member, ty)| self.only_declares(member, ty))
            }
            _ => false,
        }
    }

    fn declaring_pattern(&mut self, pattern: &Pattern) -> rust::Pattern {
        match pattern {
            Pattern::Declare(local) => rust::Pattern::Bind(self.declare(*local, Mode::Place)),
            Pattern::Tuple(members) => {
                nested(members.iter().map(|member| self.declaring_pattern(member)).collect(), &rust::Pattern::Tuple)
            }
            _ => rust::Pattern::Wild,
        }
    }
}

impl Event<'_> {
    fn pattern(&self, payload: rust::Pattern) -> rust::Pattern {
        match self.payload {
            Some(_) => rust::Pattern::variant(self.path.clone(), payload),
            None => rust::Pattern::Value(rust::Expr::path(self.path.clone())),
        }
    }
}

fn declares_something(pattern: &Pattern) -> bool {
    let mut found = false;
    walk::leaves(pattern, &mut |leaf| found |= matches!(leaf, Pattern::Declare(_)));
    found
}
