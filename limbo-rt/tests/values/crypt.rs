//! Digests are checked against their standards' vectors, and ciphers against Inferno's interpreter.

use limbo_rt::crypt::*;
use limbo_rt::{Array, Ref};

use crate::fault;

const TEXT: &str = "pack my crate with seven dozen jars";
const KEY: &str = "0123456789abcdefghijklmnopqrstuv";
const IVEC: &str = "initial vector 1";

fn hex(bytes: &Array<u8>) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn digests_of_abc_start_as_published() {
    let digests = [md4, md5, sha1, sha224, sha256, sha384, sha512].map(|function| {
        let digest = Array::new(64);
        function(&"abc".into(), 99, &digest, &Ref::nil());
        hex(&digest.slice(0, 6))
    });
    let published = [
        "a448017aaf21",
        "900150983cd2",
        "a9993e364706",
        "23097d223405",
        "ba7816bf8f01",
        "cb00753f45a3",
        "ddaf35a19361",
    ];
    assert_eq!(digests, published);
}

#[test]
fn a_state_takes_data_in_pieces_and_its_copy_goes_its_own_way() {
    let (none, digest, piece) = (Array::nil(), Array::new(20), Array::filled(500_000, b'a'));
    let state = sha1(&piece, piece.len(), &none, &Ref::nil());
    let copy = digeststate_copy(&state);
    sha1(&piece, 1, &none, &state);
    sha1(&piece, piece.len(), &none, &copy);
    assert!(sha1(&none, 0, &digest, &copy) == copy);
    assert_eq!(hex(&digest), "34aa973cd4c4daa4f61eeb2bdbad27316534016f");
    assert_eq!(fault(|| md5(&none, 0, &digest, &state)), "bad encryption state");
    assert_eq!(fault(|| sha256(&none, 0, &digest, &Ref::nil())), "bad digest value");
}

#[test]
fn hmacs_are_those_of_rfc_2202() {
    let (key, data, digest) = (Array::from("Jefe"), Array::from("what do ya want for nothing?"), Array::new(20));
    let state = hmac_sha1(&data, 5, &key, &Array::nil(), &Ref::nil());
    hmac_sha1(&data.slice_from(5), 23, &key, &digest, &state);
    assert_eq!(hex(&digest), "effcdf6ae5eb2fa2d27416d5f184df9c259a7c79");
    hmac_md5(&data, 28, &key, &digest, &Ref::nil());
    assert_eq!(hex(&digest.slice(0, 16)), "750c783e6ab0b503eaa86e310a5db738");
    assert_eq!(fault(|| hmac_md5(&data, 28, &Array::new(65), &digest, &Ref::nil())), "bad encryption key");
}

type Setup<const N: usize> = fn(&Array<u8>, &Array<u8>) -> Ref<BlockState<N>>;
type Cipher<const N: usize> = fn(&Ref<BlockState<N>>, &Array<u8>, i32, i32);

/// Encrypts the start of the text in two calls, and decrypts it in one.
#[track_caller]
fn check<const N: usize>(setup: Setup<N>, cipher: Cipher<N>, key: &str, ivec: Array<u8>, expected: &str) {
    let text = &TEXT[..expected.len() / 2];
    let (buffer, state) = (Array::from(text), setup(&key.into(), &ivec));
    cipher(&state, &buffer, N as i32, 0);
    cipher(&state, &buffer.slice_from(N as i32), buffer.len() - N as i32, 0);
    assert_eq!(hex(&buffer), expected);
    cipher(&setup(&key.into(), &ivec), &buffer, buffer.len(), 1);
    assert_eq!(buffer.to_vec(), text.as_bytes());
}

#[test]
fn block_ciphers_agree_with_inferno() {
    let aes = [
        "438dbd40034c317145e7dce1188eca12bb94daee3eeb0df05b258067a58f0c186adb17",
        "62480f578a13a64f3508d922148413742bf9d6b90d286411fa3bebcafcde5ff5671fd8",
        "0410457e303a3200ac98a7b2251936270491b82d1ddcf29f260b8a0364f4907dd6c202",
    ];
    for (size, expected) in [16, 24, 32].into_iter().zip(aes) {
        check(aessetup, aescbc, &KEY[..size], IVEC.into(), expected);
    }
    check(dessetup, descbc, KEY, IVEC.into(), "934b1d3b591b0ea2717ed018e973971b");
    check(dessetup, desecb, KEY, Array::nil(), "f71d8891920865adcf5d0232418353b6");
    check(ideasetup, ideacbc, KEY, IVEC.into(), "bfddc446cd27ba6534b5b2a72d26aef6");
    check(ideasetup, ideaecb, KEY, Array::nil(), "44e5c56655d07e611867dec47ea4fa54");
    check(blowfishsetup, blowfishcbc, KEY, IVEC[..8].into(), "5297b8c91389668cc6bbb0908a46639a");
    check(blowfishsetup, blowfishcbc, &KEY[..3], Array::nil(), "a299b0cf3cd8c8c47c12e5f71d97f5c3");
}

#[test]
fn rc4_can_skip_and_go_back() {
    let (state, buffer) = (rc4setup(&KEY.into()), Array::from(&TEXT[..16]));
    rc4skip(&state, 10);
    rc4back(&state, 3);
    rc4(&state, &buffer, 16);
    assert_eq!(hex(&buffer), "4e54f7ae120e319edf6ab68235765e6e");
    assert_eq!(fault(|| rc4back(&state, 24)), "invalid argument");
}

#[test]
fn bad_arguments_raise() {
    let (key, short) = (Array::from(KEY), Array::from("short"));
    assert_eq!(fault(|| aessetup(&short, &Array::nil())), "bad encryption key");
    assert_eq!(fault(|| blowfishsetup(&Array::nil(), &Array::nil())), "bad encryption key");
    assert_eq!(fault(|| dessetup(&key, &short)), "bad ivec");
    assert_eq!(fault(|| descbc(&dessetup(&key, &key), &short, 5, 0)), "data not multiple of block size");
    assert_eq!(fault(|| descbc(&dessetup(&key, &key), &short, 8, 0)), "array bounds error");
    assert_eq!(fault(|| descbc(&Ref::new(DesState::default()), &key, 8, 0)), "bad encryption state");
}
