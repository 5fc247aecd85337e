//! The digests and ciphers of one direction of an SSL link.

use crate::sys::error::{Error, Result};
use crate::{Array, Ref, crypt};
use sha1::Digest;

const BLOCK: usize = 8;

type Hash = fn(&[u8]) -> Vec<u8>;

const DIGESTS: [(&str, usize, Hash); 4] = [
    ("md4", 16, |data| md4::Md4::digest(data).to_vec()),
    ("md5", 16, |data| md5::Md5::digest(data).to_vec()),
    ("sha1", 20, |data| sha1::Sha1::digest(data).to_vec()),
    ("sha", 20, |data| sha1::Sha1::digest(data).to_vec()),
];

/// Makes a cipher from a secret.
type Setup = fn(&[u8]) -> Result<Cipher>;

const CIPHERS: [(&str, Setup); 12] = [
    ("descbc", |secret| des(secret, 0xFF).map(Cipher::Chained)),
    ("desecb", |secret| des(secret, 0xFF).map(Cipher::Unchained)),
    ("des_56_cbc", |secret| des(secret, 0xFF).map(Cipher::Chained)),
    ("des_56_ecb", |secret| des(secret, 0xFF).map(Cipher::Unchained)),
    ("des_40_cbc", |secret| des(secret, 0x0F).map(Cipher::Chained)),
    ("des_40_ecb", |secret| des(secret, 0x0F).map(Cipher::Unchained)),
    ("rc4", |secret| rc4(secret, 5)),
    ("rc4_256", |secret| rc4(secret, 256)),
    ("rc4_128", |secret| rc4(secret, 16)),
    ("rc4_40", |secret| rc4(secret, 5)),
    ("ideacbc", |secret| idea(secret).map(Cipher::Chained)),
    ("ideaecb", |secret| idea(secret).map(Cipher::Unchained)),
];

type BlockState = Ref<crypt::BlockState<BLOCK>>;

enum Cipher {
    Chained(BlockState),
    Unchained(BlockState),
    Stream(Ref<crypt::Rc4State>),
}

/// The default leaves messages as they are.
#[derive(Default)]
pub struct Protection {
    secret: Vec<u8>,
    digest: Option<(usize, Hash)>,
    cipher: Option<Cipher>,
}

pub fn digest_names() -> String {
    DIGESTS.map(|digest| digest.0).join(" ")
}

pub fn cipher_names() -> String {
    CIPHERS.map(|cipher| cipher.0).join(" ")
}

fn too_short() -> Error {
    Error::new("secret too short")
}

fn array(bytes: &[u8]) -> Array<u8> {
    bytes.iter().copied().collect()
}

/// A secret starts with the key. The first chaining block follows, if there is enough for one.
fn key_and_chain(secret: &[u8], key_size: usize) -> Result<(Vec<u8>, Array<u8>)> {
    let (key, rest) = secret.split_at_checked(key_size).ok_or_else(too_short)?;
    Ok((key.into(), rest.get(..BLOCK).map_or_else(Array::nil, array)))
}

/// `mask` is for every other byte of the key, which is how the 40-bit kind is weakened.
fn des(secret: &[u8], mask: u8) -> Result<BlockState> {
    let (mut key, chain) = key_and_chain(secret, 8)?;
    key.iter_mut().step_by(2).for_each(|byte| *byte &= mask);
    Ok(crypt::dessetup(&array(&key), &chain))
}

fn idea(secret: &[u8]) -> Result<BlockState> {
    let (key, chain) = key_and_chain(secret, 16)?;
    Ok(crypt::ideasetup(&array(&key), &chain))
}

fn rc4(secret: &[u8], most: usize) -> Result<Cipher> {
    let key = Some(&secret[..secret.len().min(most)]).filter(|key| !key.is_empty()).ok_or_else(too_short)?;
    Ok(Cipher::Stream(crypt::rc4setup(&array(key))))
}

impl Protection {
    /// `names` are those of a digest, a cipher or both.
    pub fn new(names: &str, secret: Vec<u8>) -> Result<Self> {
        let (mut digest, mut cipher) = (None, None);
        for name in names.split([' ', '/']) {
            if let Some(&(_, size, hash)) = DIGESTS.iter().find(|digest| digest.0 == name) {
                digest = Some((size, hash));
            } else {
                cipher = Some(CIPHERS.iter().find(|cipher| cipher.0 == name).ok_or(Error::BAD_ARGUMENT)?.1(&secret)?);
            }
        }
        Ok(Self { secret, digest, cipher })
    }

    pub fn digest_size(&self) -> usize {
        self.digest.map_or(0, |digest| digest.0)
    }

    pub fn block_size(&self) -> usize {
        if matches!(self.cipher, None | Some(Cipher::Stream(_))) { 1 } else { BLOCK }
    }

    /// The message and its digest must fill whole blocks.
    pub fn seal(&mut self, message: &[u8], number: u32) -> Vec<u8> {
        self.apply_cipher([&self.digest_of(message, number), message].concat(), 0)
    }

    pub fn open(&mut self, body: Vec<u8>, number: u32) -> Result<Vec<u8>> {
        if !body.len().is_multiple_of(self.block_size()) {
            return Err(Error::new("ssl encrypted message too short"));
        }
        let plain = self.apply_cipher(body, 1);
        let (digest, message) =
            plain.split_at_checked(self.digest_size()).ok_or(Error::new("ssl message too short"))?;
        if digest == self.digest_of(message, number) { Ok(message.into()) } else { Err(Error::new("bad digest")) }
    }

    fn digest_of(&self, message: &[u8], number: u32) -> Vec<u8> {
        self.digest.map_or_else(Vec::new, |(_, hash)| hash(&[&self.secret, message, &number.to_be_bytes()].concat()))
    }

    fn apply_cipher(&mut self, bytes: Vec<u8>, direction: i32) -> Vec<u8> {
        let Some(cipher) = &self.cipher else { return bytes };
        let buffer = array(&bytes);
        match cipher {
            Cipher::Chained(state) => crypt::descbc(state, &buffer, buffer.len(), direction),
            Cipher::Unchained(state) => crypt::desecb(state, &buffer, buffer.len(), direction),
            Cipher::Stream(state) => crypt::rc4(state, &buffer, buffer.len()),
        }
        buffer.to_vec()
    }
}
