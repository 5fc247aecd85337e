//! The stream cipher RC4.

use std::fmt;

use rc4::{KeyInit, Rc4, StreamCipher};

use super::{bad_key, bad_state, rewrite};
use crate::{Array, Ref, Trace, Var, raise};

const MAX_KEY: i32 = 256;

/// A key, and a position in its stream.
#[derive(Default)]
pub struct Rc4State {
    /// The adt's one declared field, which means nothing.
    pub x: Var<i32>,
    #[doc(hidden)]
    pub key: Vec<u8>,
    #[doc(hidden)]
    pub position: Var<i64>,
    /// The generator at that position. It can be neither copied nor reversed, and is then made again when needed.
    #[doc(hidden)]
    pub generator: Var<Option<Box<Rc4>>>,
}

impl Trace for Rc4State {}

impl Clone for Rc4State {
    fn clone(&self) -> Self {
        Rc4State {
            x: self.x.clone(),
            key: self.key.clone(),
            position: self.position.clone(),
            generator: Var::default(),
        }
    }
}

impl fmt::Debug for Rc4State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Rc4State").finish_non_exhaustive()
    }
}

fn discard(generator: &mut Rc4, count: i64) {
    (0..count).for_each(|_| generator.apply_keystream(&mut [0]));
}

impl Rc4State {
    /// Lets `take` use the next `count` bytes of the stream.
    fn advance(&self, count: i32, take: impl FnOnce(&mut Rc4)) {
        let mut generator = self.generator.take().unwrap_or_else(|| {
            let mut generator = Box::new(Rc4::new_from_slice(&self.key).unwrap_or_else(|_| bad_state()));
            discard(&mut generator, self.position.get());
            generator
        });
        take(&mut generator);
        self.generator.set(Some(generator));
        self.position.update(|position| *position += i64::from(count));
    }
}

/// The start of the stream for `key`, or nil for nil.
pub fn rc4setup(key: &Array<u8>) -> Ref<Rc4State> {
    if key.is_nil() {
        return Ref::nil();
    }
    if key.is_empty() {
        bad_key();
    }
    Ref::new(Rc4State { key: key.slice(0, key.len().min(MAX_KEY)).to_vec(), ..Rc4State::default() })
}

/// Encrypts or decrypts the first `count` bytes in place.
pub fn rc4(state: &Ref<Rc4State>, buffer: &Array<u8>, count: i32) {
    rewrite(buffer, count, |bytes| state.advance(count, |generator| generator.apply_keystream(bytes)));
}

/// Moves on by `count` bytes.
pub fn rc4skip(state: &Ref<Rc4State>, count: i32) {
    state.advance(count.max(0), |generator| discard(generator, count.into()));
}

/// Moves back by `count` bytes, but not to before the start.
pub fn rc4back(state: &Ref<Rc4State>, count: i32) {
    let position = state.position.get() - i64::from(count.max(0));
    if position < 0 {
        raise("invalid argument");
    }
    state.position.set(position);
    state.generator.set(None);
}
