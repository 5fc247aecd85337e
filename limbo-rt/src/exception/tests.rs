use std::panic;

use crate::process::tests::Log;
use crate::{Chan, Declared, Exception, ExceptionKind, Frame, Raised, catch, exit, guard, raise, run, s, try_guard};

const LOST: Declared<(i32,)> = Declared::new("Test.0.Lost");
const OTHER: Declared<(i32,)> = Declared::new("Test.0.Other");

fn thrower() {
    let _frame = Frame::enter();
    LOST.raise((7,))
}

/// Calls `thrower` through one more function, whose handler is `handle`.
fn through_handler(handle: fn(Raised)) -> Raised {
    let caller = || {
        let _frame = Frame::enter();
        handle(guard(thrower).unwrap_err());
    };
    guard(caller).unwrap_err()
}

#[test]
fn a_guard_gives_the_result_or_the_exception() {
    assert_eq!(guard(|| 3).unwrap(), 3);
    let caught = guard(|| raise(s!("naïve"))).unwrap_err();
    assert!(caught.is_text());
    assert_eq!(caught.text(), "naïve");
}

#[test]
fn try_guard_treats_returned_and_raised_exceptions_alike() {
    assert_eq!(try_guard::<()>(|| Err(Raised::new("returned"))).unwrap_err().text(), "returned");
    assert_eq!(try_guard::<()>(|| raise("raised")).unwrap_err().text(), "raised");
    assert_eq!(try_guard(|| Ok(1)).unwrap(), 1);
}

#[test]
fn raising_nil_is_a_fault() {
    assert_eq!(guard(|| raise("")).unwrap_err().text(), "dereference of nil");
}

#[test]
fn a_pattern_is_the_whole_text_unless_it_ends_in_a_star() {
    let matches = |pattern| Raised::new("fail:naïve").matches(pattern);
    assert_eq!(["fail:naïve", "fail:naïve*", "fail:*", "*"].map(matches), [true; 4]);
    assert_eq!(["fail:", "fail:naïve!*", "*naïve", "f*e", "fail:**", ""].map(matches), [false; 6]);
}

#[test]
fn a_declared_exception_matches_its_name_only_outside_its_function() {
    assert!(!guard(|| LOST.raise((7,))).unwrap_err().matches("Test.*"));
    let caught = guard(thrower).unwrap_err();
    assert!(caught.matches("Test.0.Lost") && caught.matches("Test.*") && !caught.matches("Test.0.Other"));
}

#[test]
fn the_direct_caller_gets_the_values() {
    let caught = guard(thrower).unwrap_err();
    assert!(caught.is(&LOST) && !caught.is(&OTHER) && !caught.is_text());
    assert_eq!(caught.values(&LOST), (7,));
}

#[test]
fn a_declared_exception_decays_beyond_the_caller() {
    let unguarded = guard(|| {
        let _frame = Frame::enter();
        thrower();
    });
    for caught in [unguarded.unwrap_err(), through_handler(|raised| raised.propagate())] {
        assert!(caught.is_text() && !caught.is(&LOST));
        assert_eq!(caught.text(), "Test.0.Lost");
    }
}

#[test]
fn raising_again_keeps_the_values_for_one_more_caller() {
    assert_eq!(through_handler(|raised| raised.raise()).values(&LOST), (7,));
}

#[test]
fn a_drop_may_raise_and_catch_during_unwinding() {
    struct Careful(Log<String>);
    impl Drop for Careful {
        fn drop(&mut self) {
            self.0.push(guard(|| raise("inner")).unwrap_err().text().to_string());
        }
    }
    let log = Log::default();
    let caught = guard(|| {
        let _careful = Careful(log.clone());
        raise("outer")
    });
    assert_eq!(caught.unwrap_err().text(), "outer");
    assert_eq!(log.take(), ["inner"]);
}

#[test]
fn exit_and_panics_pass_through_guards() {
    assert_eq!(run(|| guard(exit).is_ok()).unwrap_err().kind(), ExceptionKind::Exit);
    let payload = panic::catch_unwind(|| run(|| guard(|| panic::resume_unwind(Box::new(5u8))).is_ok())).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&5u8));
}

#[test]
fn an_exception_is_a_rust_error_that_crosses_threads() {
    let error: Exception = std::thread::spawn(|| catch(thrower).unwrap_err()).join().unwrap();
    assert_eq!(error.kind(), ExceptionKind::Raised);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert_eq!(boxed.to_string(), "Test.0.Lost");
}

#[test]
#[should_panic(expected = "uncaught Limbo exception: lost")]
fn with_nothing_to_catch_it_an_exception_is_a_panic() {
    guard::<()>(|| raise("lost")).unwrap_err().propagate()
}

#[test]
#[should_panic(expected = "deadlock")]
fn with_nothing_to_catch_it_a_deadlock_is_a_panic() {
    Chan::<i32>::new().recv();
}
