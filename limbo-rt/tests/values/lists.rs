use limbo_rt::{Array, List, Ref, Trace};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{Census, Token, fault};

proptest! {
    #[test]
    fn lists_behave_as_vectors(steps in vec((0..4u8, 0..3usize, 0..3usize, vec(any::<i32>(), 1..5)), 0..40)) {
        let mut lists: [List<i32>; 3] = Default::default();
        let mut models: [Vec<i32>; 3] = Default::default();
        for (kind, at, from, values) in steps {
            match kind {
                0 => (lists[at], models[at]) = (values.iter().copied().collect(), values),
                1 => (lists[at], models[at]) = (lists[from].clone(), models[from].clone()),
                2 if !models[at].is_empty() => {
                    prop_assert_eq!(lists[at].hd(), models[at].remove(0));
                    lists[at].advance();
                }
                _ => {
                    lists[at].push(values[0]);
                    models[at].insert(0, values[0]);
                }
            }
            for (list, model) in lists.iter().zip(&models) {
                prop_assert_eq!(&list.clone().into_iter().collect::<Vec<_>>(), model);
                prop_assert_eq!(list.len() as usize, model.len());
            }
        }
    }
}

#[test]
fn nil_has_no_head_or_tail() {
    assert_eq!(fault(|| List::<i32>::nil().hd()), "dereference of nil");
    assert_eq!(fault(|| List::<i32>::nil().advance()), "dereference of nil");
}

#[derive(Clone, Default)]
enum Link {
    #[default]
    End,
    Ref(Ref<(Link, Token)>),
    List(List<(Link, Ref<Token>)>),
    Array(Array<(Link, Ref<Token>)>),
}

impl Trace for Link {}

impl Link {
    fn next(&self) -> Option<Link> {
        match self {
            Link::End => None,
            Link::Ref(link) => Some((**link).0.clone()),
            Link::List(link) => Some(link.hd().0),
            Link::Array(link) => Some(link.at(0).0),
        }
    }
}

#[test]
fn long_chains_of_any_mixture_drop_on_a_small_stack() {
    const LENGTH: usize = 50_000;
    let drop_chains = || {
        let census = Census::default();
        for kinds in [&[0][..], &[1], &[2], &[0, 1, 2]] {
            let chain = kinds.iter().cycle().take(LENGTH).fold(Link::End, |chain, kind| match kind {
                0 => Link::Ref(Ref::new((chain, census.token()))),
                1 => Link::List(List::from([(chain, Ref::new(census.token()))])),
                _ => Link::Array(Array::from([(chain, Ref::new(census.token()))])),
            });
            let rest = chain.next();
            drop(chain);
            assert_eq!(census.living(), LENGTH - 1);
            drop(rest);
            assert_eq!(census.living(), 0);
        }
        drop((0..LENGTH).map(|_| Ref::new(census.token())).collect::<List<_>>());
        assert_eq!(census.living(), 0);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(drop_chains).unwrap().join().unwrap();
}
