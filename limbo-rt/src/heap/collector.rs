//! The collector of cycles, by trial deletion.
//!
//! It counts the references among all that the starting points reach. An object with more owners
//! than that is held from outside, and so is all that it reaches. The rest is garbage: its
//! mutable places are reset, and counting then frees it. Nothing here frees memory itself.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use super::object::{self, Held, Marked};
use super::pool;
use crate::Trace;

/// The heap may grow by this much, or double, between collections.
const MIN_GROWTH: usize = 1 << 20;
/// Tracing recurses this deep, and then queues.
const MAX_DEPTH: u32 = 32;

thread_local! {
    /// A collection is due when more bytes than this are in use.
    static LIMIT: Cell<usize> = const { Cell::new(MIN_GROWTH) };
    static RUNNING: Cell<bool> = const { Cell::new(false) };
    static INSTANCES: RefCell<Vec<Weak<dyn Shared>>> = const { RefCell::new(Vec::new()) };
}

/// [`Trace`] for what an `Rc` holds, with its type erased.
trait Shared {
    fn trace_shared(&self, tracer: &mut Tracer);
}

impl<M: Trace> Shared for M {
    fn trace_shared(&self, tracer: &mut Tracer) {
        self.trace(tracer);
    }
}

impl<M: Trace> Trace for Rc<M> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_shared(self.clone());
    }
}

/// Makes a module instance, which the collector frees if only cycles refer to it.
///
/// A chain of instances with no `ref`, list or array in it is dropped by recursion. A process's stack has room for
/// about a million links in a debug build, and several million in a release one.
pub fn instance<M: Trace>(globals: M) -> Rc<M> {
    let instance = Rc::new(globals);
    register(Rc::<M>::downgrade(&instance), size_of::<M>());
    instance
}

fn register(instance: Weak<dyn Shared>, size: usize) {
    // The pool does not see an `Rc`, so charge for it here.
    LIMIT.set(LIMIT.get().saturating_sub(size + 4 * size_of::<usize>()));
    collect_if_due();
    _ = INSTANCES.try_with(|instances| instances.borrow_mut().push(instance));
}

/// Garbage can pile up only as new starting points are made, so only they ask.
#[inline]
pub fn collect_if_due() {
    if pool::in_use() >= LIMIT.get() {
        collect_cycles();
    }
}

/// Frees this thread's unreachable cycles now. This also happens by itself, as the heap grows.
#[cold]
pub fn collect_cycles() {
    struct Running;
    impl Drop for Running {
        fn drop(&mut self) {
            RUNNING.set(false);
        }
    }

    if RUNNING.replace(true) {
        return;
    }
    let _running = Running;
    let mut tracer = Tracer::at_starting_points();
    tracer.count_references();
    let live_references = tracer.find_live();
    tracer.clear_garbage();
    drop(tracer);
    // Channel buffers and instances are outside the pool, but tracing them is work to be paid for too.
    let growth = pool::in_use().max(live_references * size_of::<usize>()).max(MIN_GROWTH);
    LIMIT.set(pool::in_use().saturating_add(growth));
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Count,
    FindLive,
    Clear,
}

/// A starting point, or an object with several owners. One with a single owner counts as a part of that owner.
struct Node {
    subject: Subject,
    /// The references to it that tracing found.
    found: u32,
    live: bool,
}

enum Subject {
    Object(Marked),
    Shared(Rc<dyn Shared>),
}

impl Node {
    fn new(subject: Subject, found: u32) -> Node {
        Node { subject, found, live: false }
    }

    fn is_held_from_outside(&self) -> bool {
        let owners = match &self.subject {
            Subject::Object(object) => object.other_owners(),
            Subject::Shared(shared) => Rc::strong_count(shared) as u64 - 1,
        };
        owners != u64::from(self.found)
    }

    fn work(&self) -> Work {
        match &self.subject {
            Subject::Object(object) => Work::Object(object.hold()),
            Subject::Shared(shared) => Work::Shared(shared.clone()),
        }
    }
}

enum Work {
    Object(Held),
    Shared(Rc<dyn Shared>),
}

/// The collector's visitor, which [`Trace::trace`] passes on to each field.
pub struct Tracer {
    phase: Phase,
    nodes: Vec<Node>,
    /// The nodes of `Rc`s, by address. Other objects carry their index as a mark.
    shared: HashMap<*const (), usize>,
    queue: Vec<Work>,
    depth: u32,
    references: usize,
}

impl Tracer {
    /// Whether the value being traced is garbage. A container with mutable contents of its own
    /// should then drop them instead of tracing them, as [`Var`](crate::Var) does.
    #[inline]
    pub fn is_clearing(&self) -> bool {
        self.phase == Phase::Clear
    }

    fn at_starting_points() -> Tracer {
        let mut nodes = Vec::new();
        object::mark_tracked(|object| Node::new(Subject::Object(object), 0), &mut nodes);
        let mut shared = HashMap::new();
        _ = INSTANCES.try_with(|instances| {
            instances.borrow_mut().retain(|instance| {
                let Some(instance) = instance.upgrade() else { return false };
                shared.insert(Rc::as_ptr(&instance).cast(), nodes.len());
                nodes.push(Node::new(Subject::Shared(instance), 0));
                true
            });
        });
        Tracer { phase: Phase::Count, nodes, shared, queue: Vec::new(), depth: 0, references: 0 }
    }

    fn count_references(&mut self) {
        // Tracing adds nodes.
        let mut index = 0;
        while index < self.nodes.len() {
            self.trace_from(index);
            index += 1;
        }
    }

    /// Gives the number of references among the live objects.
    fn find_live(&mut self) -> usize {
        self.phase = Phase::FindLive;
        self.references = 0;
        for index in 0..self.nodes.len() {
            let node = &mut self.nodes[index];
            if !node.live && node.is_held_from_outside() {
                node.live = true;
                self.references += 1;
                self.trace_from(index);
            }
        }
        self.references
    }

    fn clear_garbage(&mut self) {
        self.phase = Phase::Clear;
        for index in 0..self.nodes.len() {
            if !self.nodes[index].live {
                self.trace_from(index);
            }
        }
    }

    fn trace_from(&mut self, index: usize) {
        self.enter(self.nodes[index].work());
        while let Some(work) = self.queue.pop() {
            self.enter(work);
        }
    }

    fn enter(&mut self, work: Work) {
        if self.depth == MAX_DEPTH {
            return self.queue.push(work);
        }
        self.depth += 1;
        match work {
            Work::Object(object) => object.trace(self),
            Work::Shared(shared) => (*shared).trace_shared(self),
        }
        self.depth -= 1;
    }

    pub(super) fn visit_object(&mut self, object: Held) {
        self.references += 1;
        let is_its_node = |index: &usize| match self.nodes.get(*index) {
            Some(Node { subject: Subject::Object(marked), .. }) => marked.is(&object),
            _ => false,
        };
        if let Some(index) = object.index().filter(is_its_node) {
            self.visit_node(index, Work::Object(object));
        } else if object.has_one_other_owner() {
            self.enter(Work::Object(object));
        } else if self.phase == Phase::Count {
            let marked = object.mark(self.nodes.len());
            self.nodes.extend(marked.map(|object| Node::new(Subject::Object(object), 1)));
        }
    }

    fn visit_shared(&mut self, shared: Rc<dyn Shared>) {
        self.references += 1;
        let address = Rc::as_ptr(&shared).cast();
        if let Some(&index) = self.shared.get(&address) {
            self.visit_node(index, Work::Shared(shared));
        } else if self.phase == Phase::Count {
            self.shared.insert(address, self.nodes.len());
            self.nodes.push(Node::new(Subject::Shared(shared), 1));
        }
    }

    fn visit_node(&mut self, index: usize, work: Work) {
        let node = &mut self.nodes[index];
        match self.phase {
            Phase::Count => node.found = node.found.saturating_add(1),
            Phase::FindLive if !node.live => {
                node.live = true;
                self.enter(work);
            }
            Phase::FindLive | Phase::Clear => {}
        }
    }
}
