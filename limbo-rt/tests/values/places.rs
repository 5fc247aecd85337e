//! Safe code that comes back to a place while it is in use must find it sound. Valgrind gives these their full force.

use limbo_rt::{Array, Chan, List, Ref, Str, Trace, Var, raise};

use crate::fault;

const LONG: &str = "long enough to have a buffer of its own";

thread_local! {
    static PLAIN: Var<Meddler> = Var::default();
    static ARRAY: Var<Array<Meddler>> = Var::default();
    static LIST: Var<List<Meddler>> = Var::default();
}

/// Its `Clone` empties the containers that it may be in.
#[derive(Default)]
struct Meddler(Str);

impl Trace for Meddler {}

impl Clone for Meddler {
    fn clone(&self) -> Self {
        PLAIN.with(|place| assert!(place.take().0.is_nil()));
        ARRAY.with(|place| place.set(Array::nil()));
        LIST.with(|place| place.set(List::nil()));
        Meddler(self.0.clone())
    }
}

#[test]
fn a_clone_may_empty_the_place_being_read() {
    ARRAY.with(|place| {
        place.set(Array::from([Meddler(LONG.into())]));
        assert_eq!(place.at(0).0, LONG);
        assert!(place.is_nil());
    });
    LIST.with(|place| {
        place.push(Meddler(LONG.into()));
        assert_eq!(place.hd().0, LONG);
        assert!(place.is_nil());
    });
    PLAIN.with(|place| {
        place.set(Meddler(LONG.into()));
        assert_eq!(place.get().0, LONG);
    });
}

#[test]
fn a_destructor_may_empty_the_array_being_stored_to() {
    struct Emptier(Ref<Var<Array<Ref<Emptier>>>>);
    impl Trace for Emptier {}
    impl Drop for Emptier {
        fn drop(&mut self) {
            self.0.set(Array::nil());
        }
    }

    let place = Ref::new(Var::default());
    place.set(Array::from([Ref::new(Emptier(place.clone()))]));
    place.set_at(0, Ref::nil());
    assert!(place.get().is_nil());
}

#[test]
fn a_closure_may_empty_the_array_being_updated() {
    let place = Var::new(Array::from([Str::from(LONG)]));
    let text = place.update_at(0, |text| {
        place.set(Array::nil());
        *text += "!";
        text.clone()
    });
    assert_eq!(text, Str::from(LONG) + "!");
}

#[test]
fn a_value_goes_back_when_its_update_raises() {
    let place = Var::new(Str::from("half"));
    let update = |text: &mut Str| {
        *text += " done";
        raise("stop")
    };
    assert_eq!(fault::<()>(|| place.update(update)), "stop");
    assert_eq!(place, "half done");
}

#[test]
fn refs_are_one_word_and_keep_any_alignment() {
    #[repr(align(64))]
    struct Aligned(u8);
    impl Trace for Aligned {
        const CYCLIC: bool = true;
    }

    assert_eq!([size_of::<Var<Ref<i32>>>(), size_of::<List<Str>>()], [size_of::<usize>(); 2]);
    let aligned = Ref::new(Aligned(7));
    assert_eq!((std::ptr::from_ref(&*aligned).addr() % 64, (*aligned).0), (0, 7));
    assert!(Ref::new(()) != Ref::new(()));
    assert_eq!(fault(|| *Ref::<i32>::nil()), "dereference of nil");
}

#[test]
fn a_lent_nil_is_an_ordinary_one() {
    assert!(*Array::<Str>::NIL == Array::nil() && Array::<Str>::NIL.clone().as_slice().is_empty());
    assert_eq!(fault(|| **Ref::<i32>::NIL), "dereference of nil");
    assert_eq!(fault(|| Chan::NIL.send(1)), "dereference of nil");
    assert_eq!(List::cons(1, List::NIL.clone()).to_vec(), [1]);
    assert_eq!([Str::NIL + LONG, Str::NIL.clone()], [LONG, ""]);
}
