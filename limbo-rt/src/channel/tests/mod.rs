mod alt;
mod bridge;
mod model;

use std::rc::Rc;

use crate::process::tests::{Log, start_with};
use crate::process::wait_for_others;
use crate::{Chan, Ref, Trace, Tracer, collect_cycles, guard};

#[test]
fn a_buffer_takes_exactly_its_capacity() {
    for capacity in 0..4 {
        let chan = Chan::buffered(capacity);
        assert_eq!((0..10).filter(|&value| chan.try_send(value).is_ok()).count(), capacity as usize);
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| chan.try_recv())), Vec::from_iter(0..capacity));
    }
}

#[test]
fn senders_are_served_in_order_of_arrival() {
    let chan = Chan::buffered(2);
    for value in 0..6 {
        start_with(&chan, move |chan| chan.send(value));
    }
    assert_eq!([(); 6].map(|()| chan.recv()), [0, 1, 2, 3, 4, 5]);
    wait_for_others();
}

#[test]
fn receivers_are_served_in_order_of_arrival() {
    let (chan, log) = (Chan::new(), Log::default());
    for id in 0..3 {
        start_with(&(chan.clone(), log.clone()), move |(chan, log)| log.push((id, chan.recv())));
    }
    (10..13).for_each(|value| chan.send(value));
    wait_for_others();
    assert_eq!(log.take(), [(0, 10), (1, 11), (2, 12)]);
}

#[test]
fn faults_have_inferno_s_texts() {
    assert_eq!(guard(|| Chan::nil().send(1)).unwrap_err().text(), "dereference of nil");
    assert_eq!(guard(|| Chan::<i32>::nil().recv()).unwrap_err().text(), "dereference of nil");
    assert_eq!(guard(|| Chan::<i32>::buffered(-1)).unwrap_err().text(), "negative array size");
}

struct Link {
    next: Chan<Ref<Link>>,
    _witness: Rc<()>,
}

impl Trace for Link {
    const CYCLIC: bool = true;

    fn trace(&self, tracer: &mut Tracer) {
        self.next.trace(tracer);
    }
}

#[test]
fn a_cycle_through_a_buffer_is_kept_in_order_while_alive_and_then_collected() {
    let (witness, chan) = (Rc::new(()), Chan::buffered(3));
    let links = [(); 3].map(|()| Ref::new(Link { next: chan.clone(), _witness: witness.clone() }));
    links.iter().for_each(|link| chan.send(link.clone()));
    collect_cycles();
    assert!(chan.recv() == links[0] && chan.recv() == links[1]);
    drop((links, chan));
    assert_eq!(Rc::strong_count(&witness), 2);
    collect_cycles();
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn a_long_chain_of_channels_drops_without_recursion() {
    let witness = Rc::new(());
    let mut first = Ref::nil();
    for _ in 0..50_000 {
        let next = Chan::buffered(1);
        next.send(first);
        first = Ref::new(Link { next, _witness: witness.clone() });
    }
    drop(first);
    assert_eq!(Rc::strong_count(&witness), 1);
}
