//! Values, the collector, and the built-in modules that only compute.

mod arrays;
mod collector;
mod compound;
#[cfg(feature = "crypt")]
mod crypt;
#[cfg(feature = "ipints")]
mod ipints;
#[cfg(feature = "keyring")]
mod keyring;
mod lists;
#[cfg(feature = "math")]
mod math;
mod modules;
mod numbers;
mod places;
mod strings;

use std::cell::Cell;
use std::rc::Rc;

/// The text of the exception that `body` must raise.
#[track_caller]
fn fault<R>(body: impl FnOnce() -> R) -> String {
    limbo_rt::guard(body).err().expect("it should raise").text().into()
}

/// Counts the living objects that hold one of its tokens.
#[derive(Default)]
struct Census(Rc<Cell<usize>>);

#[derive(Default)]
struct Token(Option<Rc<Cell<usize>>>);

impl Census {
    fn token(&self) -> Token {
        self.0.set(self.0.get() + 1);
        Token(Some(self.0.clone()))
    }

    fn living(&self) -> usize {
        self.0.get()
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        if let Some(living) = &self.0 {
            living.set(living.get() - 1);
        }
    }
}

impl limbo_rt::Trace for Token {}
