//! `$Crypt`: digests and symmetric ciphers. See crypt-intro(2). The public-key functions are absent.
//!
//! They are here for programs that already use them. MD4, MD5, SHA-1, DES and RC4 are broken.

mod block;
mod digest;
mod stream;

pub use block::{
    AesState, BlockState, BlowfishState, DesState, IdeaState, aescbc, aessetup, blowfishcbc, blowfishsetup, descbc,
    desecb, dessetup, ideacbc, ideaecb, ideasetup,
};
pub use digest::{DigestState, digeststate_copy, hmac_md5, hmac_sha1, md4, md5, sha1, sha224, sha256, sha384, sha512};
pub use stream::{Rc4State, rc4, rc4back, rc4setup, rc4skip};

use crate::ipints::{IpInt, dsaprimes, gensafeprime};
use crate::{Array, Ref, raise};

/// `alpha` and the prime `p` for a Diffie-Hellman exchange. For 1024 bits they are the two primes of DSA.
pub fn dhparams(bits: i32) -> (Ref<IpInt>, Ref<IpInt>) {
    if bits == 1024 {
        let (q, p, _) = dsaprimes();
        (q, p)
    } else {
        let (p, alpha) = gensafeprime(bits, 0);
        (alpha, p)
    }
}

#[cold]
fn bad_key() -> ! {
    raise("bad encryption key")
}

#[cold]
fn bad_state() -> ! {
    raise("bad encryption state")
}

/// Lets `change` work on the first `count` bytes of `buffer`, unless that is nil.
fn rewrite(buffer: &Array<u8>, count: i32, change: impl FnOnce(&mut [u8])) {
    if buffer.is_nil() {
        return;
    }
    let mut bytes = buffer.slice(0, count).to_vec();
    change(&mut bytes);
    buffer.copy_from_slice(0, &bytes);
}
