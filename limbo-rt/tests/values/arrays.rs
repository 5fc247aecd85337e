use std::ops::Range;

use limbo_rt::{Array, Ref, Str, Value, Var};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{Census, fault};

type Step = (u8, usize, usize, usize, usize);

/// Runs the steps on slices of one array, and on ranges of one vector.
fn compare_with_model<T: Value + PartialEq + std::fmt::Debug>(steps: &[Step], element: fn(usize) -> T) {
    let mut model: Vec<T> = (0..24).map(element).collect();
    let mut views: Vec<(Var<Array<T>>, Range<usize>)> = vec![(Var::new(Array::from(&*model)), 0..24)];
    for &(kind, view, other, x, y) in steps {
        let ((array, range), (source, from)) = (&views[view % views.len()], &views[other % views.len()]);
        match kind {
            0 => {
                let end = x % (range.len() + 1);
                let start = y % (end + 1);
                let slice = array.slice(start as i32, end as i32);
                views.push((Var::new(slice), range.start + start..range.start + end));
            }
            1 if !range.is_empty() => {
                array.update_at((x % range.len()) as i32, |value| *value = element(y));
                model[range.start + x % range.len()] = element(y);
            }
            2 if from.len() <= range.len() => {
                let at = x % (range.len() - from.len() + 1);
                array.get().copy_from(at as i32, &source.get());
                let values = model[from.clone()].to_vec();
                model[range.start + at..][..values.len()].clone_from_slice(&values);
            }
            _ => assert_eq!(fault(|| array.at(range.len() as i32)), "array bounds error"),
        }
        for (array, range) in &views {
            assert_eq!(array.get().to_vec(), model[range.clone()]);
        }
    }
}

proptest! {
    #[test]
    fn slices_behave_as_ranges_of_a_vector(steps in vec((0..3u8, 0..99usize, 0..99usize, 0..99usize, 0..99usize), 0..20)) {
        compare_with_model(&steps, |number| number as u8);
        compare_with_model(&steps, |number| Str::from("a string that is counted ") + Str::from(number as i32));
    }
}

#[test]
fn a_new_array_is_zeroed_even_in_used_memory() {
    drop(Array::filled(5, -1));
    assert_eq!(Array::<i32>::new(5).to_vec(), [0; 5]);
    assert!(Array::<(f64, Str)>::new(999).iter().all(|(number, text)| number == 0.0 && text.is_nil()));
}

#[test]
fn only_copies_of_one_handle_are_equal() {
    let array = Array::from([1, 2, 3]);
    let tail = array.slice_from(1);
    assert!(array == array.clone() && tail == tail.clone() && Array::<u8>::nil() == Array::nil());
    assert!(array != array.slice_from(0) && tail != array.slice_from(1) && array != Array::from([1, 2, 3]));
    assert!(!Array::<u8>::new(0).is_nil() && !array.slice(3, 3).is_nil());
}

#[test]
fn faults_have_infernos_texts() {
    let (array, nil) = (Array::from([1, 2, 3]), Array::<i32>::nil());
    assert_eq!(fault(|| array.at(-1)), "array bounds error");
    assert_eq!(fault(|| array.slice(-1, 2)), "array bounds error");
    assert_eq!(fault(|| array.slice(1, 4)), "array bounds error");
    assert_eq!(fault(|| array.copy_from(1, &array)), "array bounds error");
    assert_eq!(fault(|| array.copy_from(-1, &array.slice(0, 0))), "array bounds error");
    assert_eq!(fault(|| nil.at(0)), "array bounds error");
    assert_eq!(fault(|| nil.slice(0, 1)), "dereference of nil");
    assert_eq!(fault(|| nil.copy_from(0, &array)), "dereference of nil");
    assert_eq!(fault(|| Array::<u8>::new(-1)), "negative array size");
    assert!(nil.slice(0, 0).is_nil());
}

#[test]
fn an_initialiser_that_raises_releases_the_elements_so_far() {
    let census = Census::default();
    let element = || if census.living() < 3 { Ref::new(census.token()) } else { limbo_rt::raise("full") };
    assert_eq!(fault(|| Array::from_fn(5, element)), "full");
    assert_eq!(census.living(), 0);
}

#[test]
fn swapping_checks_both_indexes_before_it_moves_anything() {
    let array = Array::from(["a", "b", "c"].map(Str::from));
    array.swap(0, 2);
    array.swap(1, 1);
    assert_eq!(fault(|| array.swap(0, 3)), "array bounds error");
    assert_eq!(fault(|| array.swap(-1, 0)), "array bounds error");
    assert_eq!(array.to_vec(), ["c", "b", "a"]);
}

#[test]
fn elements_are_moved_only_if_nothing_else_can_see_them() {
    let (source, target) = (Array::from(["a", "b"].map(Str::from)), Array::new(3));
    let alias = source.slice_from(1);
    target.move_from(0, &source);
    assert_eq!(source.to_vec(), ["a", "b"]);
    drop(alias);
    source.move_from(0, &source);
    assert_eq!(fault(|| target.move_from(2, &source)), "array bounds error");
    assert_eq!(fault(|| Array::nil().move_from(0, &source)), "dereference of nil");
    target.move_from(9, Array::NIL);
    target.move_from(1, &source);
    assert_eq!(target.to_vec(), ["a", "a", "b"]);
    assert_eq!(source.to_vec(), ["", ""]);
}

#[test]
fn a_missing_row_faults_only_when_it_is_indexed() {
    let table = Array::from([Array::from([1, 2])]);
    assert!(table.row(0) == table.at(0));
    for missing in [table.row(1), table.row(-1), Array::nil().row(0)] {
        assert!(missing.is_nil());
        assert_eq!(fault(|| missing.at(0)), "array bounds error");
    }
}

#[test]
fn the_sum_of_two_lengths_fits_an_int() {
    const LONGEST: i32 = i32::MAX / 2;
    assert_eq!(Array::<()>::new(LONGEST).len(), LONGEST);
    assert_eq!(fault(|| Array::<()>::new(LONGEST + 1)), "out of memory: heap");
    assert_eq!(fault(|| Str::with_capacity(LONGEST as usize + 1)), "out of memory: heap");
}
