//! Block ciphers. Each works in place on the first `count` bytes; `direction` is 0 to encrypt.

use std::fmt;
use std::rc::Rc;

use aes::cipher::{BlockCipherDecrypt, BlockCipherEncrypt, KeyInit};

use super::{bad_key, bad_state, rewrite};
use crate::{Array, Ref, Trace, Var, raise};

/// A cipher with its key, for blocks of `N` bytes.
#[doc(hidden)]
pub trait Keyed<const N: usize> {
    fn encrypt(&self, block: &mut [u8; N]);
    fn decrypt(&self, block: &mut [u8; N]);
}

impl<C: BlockCipherEncrypt + BlockCipherDecrypt, const N: usize> Keyed<N> for C {
    fn encrypt(&self, block: &mut [u8; N]) {
        self.encrypt_block(block.as_mut_slice().try_into().unwrap_or_else(|_| bad_state()));
    }

    fn decrypt(&self, block: &mut [u8; N]) {
        self.decrypt_block(block.as_mut_slice().try_into().unwrap_or_else(|_| bad_state()));
    }
}

/// The key and the chaining block of a cipher whose blocks have `N` bytes.
#[derive(Default)]
pub struct BlockState<const N: usize> {
    /// The adt's one declared field, which means nothing.
    pub x: Var<i32>,
    #[doc(hidden)]
    pub cipher: Option<Rc<dyn Keyed<N>>>,
    /// The last block of cipher text. None stands for zeros.
    #[doc(hidden)]
    pub chain: Var<Option<[u8; N]>>,
}

/// `AESstate`.
pub type AesState = BlockState<16>;
/// `DESstate`.
pub type DesState = BlockState<8>;
/// `IDEAstate`.
pub type IdeaState = BlockState<8>;
/// `BFstate`.
pub type BlowfishState = BlockState<8>;

impl<const N: usize> Trace for BlockState<N> {}

impl<const N: usize> Clone for BlockState<N> {
    fn clone(&self) -> Self {
        BlockState { x: self.x.clone(), cipher: self.cipher.clone(), chain: Var::new(self.chain.with(|chain| *chain)) }
    }
}

impl<const N: usize> fmt::Debug for BlockState<N> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("BlockState").finish_non_exhaustive()
    }
}

fn xor(target: &mut [u8], mask: &[u8]) {
    target.iter_mut().zip(mask).for_each(|(byte, mask)| *byte ^= mask);
}

impl<const N: usize> BlockState<N> {
    fn new<C: Keyed<N> + KeyInit + 'static>(key: &[u8], first_chain: &Array<u8>) -> Ref<Self> {
        let cipher = C::new_from_slice(key).unwrap_or_else(|_| bad_key());
        let chain =
            (!first_chain.is_nil()).then(|| *first_chain.to_vec().first_chunk().unwrap_or_else(|| raise("bad ivec")));
        Ref::new(BlockState { x: Var::default(), cipher: Some(Rc::new(cipher)), chain: Var::new(chain) })
    }

    fn cipher(&self) -> &dyn Keyed<N> {
        self.cipher.as_deref().unwrap_or_else(|| bad_state())
    }

    fn ecb(&self, bytes: &mut [u8], direction: i32) {
        let cipher = self.cipher();
        for block in bytes.as_chunks_mut().0 {
            if direction == 0 { cipher.encrypt(block) } else { cipher.decrypt(block) }
        }
    }

    /// A short last block is masked with the encrypted chaining block, so that the length is kept.
    fn cbc(&self, bytes: &mut [u8], direction: i32) {
        let cipher = self.cipher();
        let mut chain = self.chain.take().unwrap_or([0; N]);
        let (blocks, rest) = bytes.as_chunks_mut();
        for block in blocks {
            if direction == 0 {
                xor(block, &chain);
                cipher.encrypt(block);
                chain = *block;
            } else {
                let previous = std::mem::replace(&mut chain, *block);
                cipher.decrypt(block);
                xor(block, &previous);
            }
        }
        if !rest.is_empty() {
            cipher.encrypt(&mut chain);
            xor(rest, &chain);
        }
        self.chain.set(Some(chain));
    }
}

fn whole_blocks(bytes: &mut [u8]) -> &mut [u8] {
    if bytes.len().is_multiple_of(8) { bytes } else { raise("data not multiple of block size") }
}

fn first_bytes(key: &Array<u8>, most: i32) -> Vec<u8> {
    key.slice(0, key.len().min(most)).to_vec()
}

/// AES with a key of 16, 24 or 32 bytes. A nil `ivec` is zeros, here and in the other ciphers.
pub fn aessetup(key: &Array<u8>, ivec: &Array<u8>) -> Ref<AesState> {
    match key.len() {
        16 => BlockState::new::<aes::Aes128>(&key.to_vec(), ivec),
        24 => BlockState::new::<aes::Aes192>(&key.to_vec(), ivec),
        _ => BlockState::new::<aes::Aes256>(&key.to_vec(), ivec),
    }
}

/// AES with chained blocks. Only the last call of a stream may have a part of a block.
pub fn aescbc(state: &Ref<AesState>, buffer: &Array<u8>, count: i32, direction: i32) {
    rewrite(buffer, count, |bytes| state.cbc(bytes, direction));
}

/// DES with the first 8 bytes of `key`.
pub fn dessetup(key: &Array<u8>, ivec: &Array<u8>) -> Ref<DesState> {
    BlockState::new::<des::Des>(&first_bytes(key, 8), ivec)
}

/// DES on each block alone.
pub fn desecb(state: &Ref<DesState>, buffer: &Array<u8>, count: i32, direction: i32) {
    rewrite(buffer, count, |bytes| state.ecb(whole_blocks(bytes), direction));
}

/// DES with chained blocks.
pub fn descbc(state: &Ref<DesState>, buffer: &Array<u8>, count: i32, direction: i32) {
    rewrite(buffer, count, |bytes| state.cbc(whole_blocks(bytes), direction));
}

/// IDEA with the first 16 bytes of `key`.
pub fn ideasetup(key: &Array<u8>, ivec: &Array<u8>) -> Ref<IdeaState> {
    BlockState::new::<idea::Idea>(&first_bytes(key, 16), ivec)
}

/// IDEA on each block alone.
pub fn ideaecb(state: &Ref<IdeaState>, buffer: &Array<u8>, count: i32, direction: i32) {
    desecb(state, buffer, count, direction);
}

/// IDEA with chained blocks.
pub fn ideacbc(state: &Ref<IdeaState>, buffer: &Array<u8>, count: i32, direction: i32) {
    descbc(state, buffer, count, direction);
}

/// Blowfish with up to 56 bytes of `key`. As on Inferno, the words of a block are little-endian.
pub fn blowfishsetup(key: &Array<u8>, ivec: &Array<u8>) -> Ref<BlowfishState> {
    // The key is used cyclically, so repeating one that is too short for the crate changes nothing.
    let key = first_bytes(key, 56).repeat(if key.len() < 4 { 4 } else { 1 });
    BlockState::new::<blowfish::BlowfishLE>(&key, ivec)
}

/// Blowfish with chained blocks.
pub fn blowfishcbc(state: &Ref<BlowfishState>, buffer: &Array<u8>, count: i32, direction: i32) {
    descbc(state, buffer, count, direction);
}
