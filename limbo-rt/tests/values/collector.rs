use std::collections::BTreeSet;
use std::rc::Rc;

use limbo_rt::{Array, Chan, Func, List, Ref, Trace, Tracer, Var, collect_cycles, instance, raise};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{Census, Token, fault};

#[derive(Default)]
struct Node {
    next: Var<Ref<Node>>,
    list: Var<List<Ref<Node>>>,
    array: Array<Ref<Node>>,
    load: Array<u8>,
    _token: Token,
}

impl Trace for Node {
    const CYCLIC: bool = true;

    fn trace(&self, tracer: &mut Tracer) {
        self.next.trace(tracer);
        self.list.trace(tracer);
        self.array.trace(tracer);
        self.load.trace(tracer);
    }
}

fn node(census: &Census) -> Ref<Node> {
    Ref::new(Node { _token: census.token(), ..Node::default() })
}

fn successors(node: &Node) -> Vec<Ref<Node>> {
    node.list.get().into_iter().chain(&node.array).chain([node.next.get()]).filter(|next| !next.is_nil()).collect()
}

proptest! {
    #[test]
    fn exactly_the_unreachable_nodes_go(edges in vec((0..4u8, 0..12usize, 0..12usize), 0..30), roots in vec(0..12usize, 0..3)) {
        let census = Census::default();
        let new_node = |_| Ref::new(Node { array: Array::new(1), _token: census.token(), ..Node::default() });
        let nodes: Vec<_> = (0..12).map(new_node).collect();
        for (kind, from, to) in edges {
            match kind {
                0 => nodes[from].next.set(nodes[to].clone()),
                1 => nodes[from].array.set_at(0, nodes[to].clone()),
                2 => nodes[from].list.push(nodes[to].clone()),
                _ => nodes[from].list.set(nodes[to].list.get()),
            }
        }
        let roots: Vec<_> = roots.into_iter().map(|root| nodes[root].clone()).collect();
        // The reachable nodes, by address, each with its number of edges.
        let reachable = || {
            let (mut seen, mut pending) = (BTreeSet::new(), roots.clone());
            while let Some(node) = pending.pop() {
                if seen.insert((std::ptr::from_ref(&*node), successors(&node).len())) {
                    pending.extend(successors(&node));
                }
            }
            seen
        };
        let before = reachable();
        drop(nodes);
        collect_cycles();
        prop_assert_eq!(census.living(), before.len());
        prop_assert_eq!(reachable(), before);
        drop(roots);
        collect_cycles();
        prop_assert_eq!(census.living(), 0);
    }
}

/// The most nodes alive at once, while making so many garbage cycles that each hold `load` bytes.
fn peak(cycles: usize, load: i32) -> usize {
    let census = Census::default();
    let make = |_| {
        let node = Ref::new(Node { load: Array::new(load), _token: census.token(), ..Node::default() });
        node.next.set(node.clone());
        census.living()
    };
    let peak = (0..cycles).map(make).max().unwrap();
    collect_cycles();
    peak
}

#[test]
fn garbage_does_not_pile_up() {
    assert!(peak(100_000, 0) < 20_000);
    assert!(peak(100, 1 << 20) < 5);
}

#[test]
fn a_long_ring_is_traced_and_freed_on_a_small_stack() {
    let ring = || {
        let census = Census::default();
        let first = node(&census);
        let last = (1..50_000).fold(first.clone(), |next, _| {
            let node = node(&census);
            node.list.push(next);
            node
        });
        first.next.set(last);
        collect_cycles();
        assert_eq!(census.living(), 50_000);
        drop(first);
        collect_cycles();
        assert_eq!(census.living(), 0);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(ring).unwrap().join().unwrap();
}

#[test]
fn the_work_on_a_growing_live_heap_is_linear() {
    struct Counted(Rc<Var<i64>>);
    impl Trace for Counted {
        const CYCLIC: bool = true;

        fn trace(&self, _: &mut Tracer) {
            self.0.update(|visits| *visits += 1);
        }
    }

    let visits = Rc::new(Var::new(0));
    let live: Vec<_> = (0..300_000).map(|_| Ref::new(Counted(visits.clone()))).collect();
    assert!((1..5 * live.len() as i64).contains(&visits.get()));
}

#[test]
fn an_instance_that_only_its_own_function_refers_to_goes() {
    struct Module {
        callbacks: Var<List<Func<(), i32>>>,
        _token: Token,
    }
    impl Trace for Module {
        fn trace(&self, tracer: &mut Tracer) {
            self.callbacks.trace(tracer);
        }
    }

    let census = Census::default();
    let module = instance(Module { callbacks: Var::default(), _token: census.token() });
    let count = Func::bound(module.clone(), |module, ()| module.callbacks.len());
    module.callbacks.push(count.clone());
    drop(module);
    collect_cycles();
    assert_eq!(count.call(()), 1);
    drop(count);
    assert_eq!(census.living(), 1);
    collect_cycles();
    assert_eq!(census.living(), 0);
}

#[test]
fn a_cycle_through_a_channels_buffer_goes() {
    struct Letter(Chan<Ref<Letter>>, Token);
    impl Trace for Letter {
        const CYCLIC: bool = true;

        fn trace(&self, tracer: &mut Tracer) {
            self.0.trace(tracer);
            self.1.trace(tracer);
        }
    }

    let census = Census::default();
    let channel = Chan::buffered(1);
    channel.send(Ref::new(Letter(channel.clone(), census.token())));
    collect_cycles();
    assert_eq!(census.living(), 1);
    drop(channel);
    collect_cycles();
    assert_eq!(census.living(), 0);
}

/// Its `Trace` does whatever `mischief` says.
struct Rogue {
    next: Var<Ref<Rogue>>,
    mischief: fn(&Rogue, &mut Tracer),
    _token: Token,
}

impl Trace for Rogue {
    const CYCLIC: bool = true;

    fn trace(&self, tracer: &mut Tracer) {
        (self.mischief)(self, tracer);
    }
}

fn rogue_ring(census: &Census, mischief: fn(&Rogue, &mut Tracer)) -> Ref<Rogue> {
    let rogue = |next| Ref::new(Rogue { next: Var::new(next), mischief, _token: census.token() });
    let first = rogue(Ref::nil());
    first.next.set(rogue(first.clone()));
    first
}

#[test]
fn a_wrong_trace_frees_nothing_that_is_held() {
    let mischiefs: [fn(&Rogue, &mut Tracer); 3] = [
        |rogue, tracer| (0..2).for_each(|_| rogue.next.trace(tracer)),
        |rogue, _| rogue.next.set(Ref::nil()),
        |_, _| collect_cycles(),
    ];
    for mischief in mischiefs {
        let census = Census::default();
        let held = rogue_ring(&census, mischief);
        collect_cycles();
        held.next.set(Ref::nil());
        assert_eq!(census.living(), 1);
        drop(held);
        assert_eq!(census.living(), 0);
    }
}

#[test]
fn a_trace_that_raises_leaves_the_counts_and_the_collector_working() {
    let census = Census::default();
    let held = rogue_ring(&census, |_, _| raise("no"));
    assert_eq!(fault(collect_cycles), "no");
    held.next.set(Ref::nil());
    drop(held);
    assert_eq!(census.living(), 0);
    assert!(peak(50_000, 0) < 20_000);
}
