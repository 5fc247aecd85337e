use limbo_rt::keyring::*;
use limbo_rt::process::error;
use limbo_rt::{Array, Ref, Str, sys};

fn pipe() -> (Ref<sys::Fd>, Ref<sys::Fd>) {
    let ends = Array::new(2);
    assert_eq!(sys::pipe(&ends), 0);
    (ends.at(0), ends.at(1))
}

#[test]
fn counted_messages_carry_data_and_errors() {
    let (near, far) = pipe();
    let wire = Array::new(8);
    assert_eq!(sendmsg(&near, &"abcdef".into(), 3), 3);
    sys::readn(&far, &wire, 8);
    assert_eq!(Str::from(&wire), "0003\nabc");
    sys::write(&near, &wire, 8);
    assert_eq!(senderrmsg(&near, &"refused".into()), 0);
    drop(near);
    assert_eq!(getmsg(&far).to_vec(), b"abc");
    assert_eq!((getmsg(&far).is_nil(), error()), (true, "refused".into()));
    assert_eq!((getmsg(&far).is_nil(), error()), (true, "hungup".into()));
}

#[test]
fn delimited_messages_carry_data_and_errors() {
    let (near, far) = pipe();
    assert_eq!((putstring(&near, &"é".into()), puterror(&near, &"refused".into())), (3, 8));
    assert_eq!(putbytearray(&near, &Array::new(5000), 5000), 4096);
    drop(near);
    assert_eq!(getstring(&far), ("é".into(), "".into()));
    assert_eq!(getstring(&far), ("".into(), "refused".into()));
    assert_eq!(getbytearray(&far).0.len(), 4095);
    assert_eq!(getstring(&far).1, "hungup");
}

#[test]
fn random_takes_two_limits() {
    assert!((40..=100).contains(&ipint_bits(&ipint_random(8, 100))));
}
