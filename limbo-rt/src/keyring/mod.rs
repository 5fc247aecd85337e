//! `$Keyring`: the older interface to what is in [`crypt`](crate::crypt) and [`ipints`](crate::ipints),
//! and framed messages. See keyring-intro(2). Certificates and public keys are absent.

mod messages;

pub use messages::{getbytearray, getmsg, getstring, putbytearray, puterror, putstring, senderrmsg, sendmsg};

use crate::Ref;
pub use crate::crypt::*;
pub use crate::ipints::*;

/// A random number below two to the `most_bits`. As on Inferno, the lower limit is ignored.
pub fn ipint_random(_least_bits: i32, most_bits: i32) -> Ref<IpInt> {
    crate::ipints::ipint_random(most_bits)
}
