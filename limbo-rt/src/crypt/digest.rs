//! Digests and HMACs.
//!
//! Each function adds the first `count` bytes of `data` to `state`, or to a new state if that is
//! nil, and gives the state. Unless `digest` is nil, it receives the digest of all the data so far.

use std::any::Any;
use std::rc::Rc;

use hmac::digest::{FixedOutput, OutputSizeUser};
use hmac::{Hmac, KeyInit};

use super::{bad_key, bad_state};
use crate::{Array, Ref, Trace, Var, raise};

const MAX_KEY: i32 = 64;
const CHUNK: i32 = 4096;

/// A digest in progress.
#[derive(Debug, Default)]
pub struct DigestState {
    /// The adt's one declared field, which means nothing.
    pub x: Var<i32>,
    /// The algorithm's own state, which copies share until one is changed.
    #[doc(hidden)]
    pub hasher: Var<Option<Rc<dyn Any>>>,
}

impl Trace for DigestState {}

impl Clone for DigestState {
    fn clone(&self) -> Self {
        DigestState { x: self.x.clone(), hasher: Var::new(self.hasher.with(Option::clone)) }
    }
}

/// A state that goes on independently, or nil for nil.
pub fn digeststate_copy(state: &Ref<DigestState>) -> Ref<DigestState> {
    Ref::target(state).map(|state| Ref::new(state.clone())).unwrap_or_default()
}

fn run<H: FixedOutput + Clone + 'static>(
    data: &Array<u8>,
    count: i32,
    digest: &Array<u8>,
    state: &Ref<DigestState>,
    start: impl FnOnce() -> H,
) -> Ref<DigestState> {
    if count < 0 || data.is_nil() && count != 0 {
        raise("invalid argument");
    }
    if !digest.is_nil() && digest.as_slice().len() < <H as OutputSizeUser>::output_size() {
        raise("bad digest value");
    }
    let state = if state.is_nil() { Ref::new(DigestState::default()) } else { state.clone() };
    let mut hasher = match state.hasher.with(Option::clone) {
        Some(hasher) => hasher.downcast_ref::<H>().unwrap_or_else(|| bad_state()).clone(),
        None => start(),
    };
    let count = count.min(data.len());
    let mut buffer = [0; CHUNK as usize];
    for at in (0..count).step_by(buffer.len()) {
        let chunk = &mut buffer[..CHUNK.min(count - at) as usize];
        data.copy_to_slice(at, chunk);
        hasher.update(chunk);
    }
    if !digest.is_nil() {
        digest.copy_from_slice(0, &hasher.clone().finalize_fixed());
    }
    state.hasher.set(Some(Rc::new(hasher)));
    state
}

macro_rules! digests {
    ($($name:ident: $hasher:ty, $title:literal;)*) => {$(
        #[doc = concat!($title, " of the first `count` bytes, after those in `state`. `digest` and `state` may be nil.")]
        pub fn $name(data: &Array<u8>, count: i32, digest: &Array<u8>, state: &Ref<DigestState>) -> Ref<DigestState> {
            run(data, count, digest, state, <$hasher>::default)
        }
    )*};
}

digests! {
    md4: md4::Md4, "MD4";
    md5: md5::Md5, "MD5";
    sha1: sha1::Sha1, "SHA-1";
    sha224: sha2::Sha224, "SHA-224";
    sha256: sha2::Sha256, "SHA-256";
    sha384: sha2::Sha384, "SHA-384";
    sha512: sha2::Sha512, "SHA-512";
}

fn keyed<H: KeyInit>(key: &Array<u8>) -> impl FnOnce() -> H {
    if key.is_nil() || key.len() > MAX_KEY {
        bad_key();
    }
    || H::new_from_slice(&key.to_vec()).unwrap_or_else(|_| bad_key())
}

/// Like [`md5()`], as an HMAC with a key of at most 64 bytes.
pub fn hmac_md5(
    data: &Array<u8>,
    count: i32,
    key: &Array<u8>,
    digest: &Array<u8>,
    state: &Ref<DigestState>,
) -> Ref<DigestState> {
    run(data, count, digest, state, keyed::<Hmac<md5::Md5>>(key))
}

/// Like [`sha1()`], as an HMAC with a key of at most 64 bytes.
pub fn hmac_sha1(
    data: &Array<u8>,
    count: i32,
    key: &Array<u8>,
    digest: &Array<u8>,
    state: &Ref<DigestState>,
) -> Ref<DigestState> {
    run(data, count, digest, state, keyed::<Hmac<sha1::Sha1>>(key))
}
