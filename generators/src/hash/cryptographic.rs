//! Cryptographic digests, cut to their first 8 bytes. Slow, and even on any keys that are not
//! chosen by an attacker.

use digest::Digest;

use super::generator;
use super::lanes::{Blake3, Md5, Sha1, Sha256, accelerate};
use crate::Generator;

const FAMILY: &str = "cryptographic hash";

pub(crate) fn sha1() -> Box<dyn Generator> {
    accelerate(generator("sha1", FAMILY, 64, digest::<sha1::Sha1>), Sha1)
}

pub(crate) fn md5() -> Box<dyn Generator> {
    accelerate(generator("md5", FAMILY, 64, digest::<md5::Md5>), Md5::new())
}

/// The original padding and byte order: libgcrypt's `GCRY_MD_TIGER1`.
pub(crate) fn tiger192() -> Box<dyn Generator> {
    generator("tiger192", FAMILY, 64, digest::<tiger::Tiger>)
}

pub(crate) fn sha256() -> Box<dyn Generator> {
    accelerate(generator("sha256", FAMILY, 64, digest::<sha2::Sha256>), Sha256)
}

pub(crate) fn blake3() -> Box<dyn Generator> {
    accelerate(generator("blake3", FAMILY, 64, blake3_of), Blake3)
}

pub(super) fn blake3_of(bytes: &[u8]) -> u64 {
    first_word(blake3::hash(bytes).as_bytes())
}

/// The first 8 bytes of the digest of `bytes`, little-endian.
pub(crate) fn digest<D: Digest>(bytes: &[u8]) -> u64 {
    first_word(&D::digest(bytes))
}

#[inline]
fn first_word(digest: &[u8]) -> u64 {
    let mut word = [0; 8];
    let len = digest.len().min(8);
    word[..len].copy_from_slice(&digest[..len]);
    u64::from_le_bytes(word)
}
