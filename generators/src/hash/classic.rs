//! Hashes that multiply once for each byte. Short and quick on short keys, but the last bytes
//! barely reach the top bits, and the low bits depend only on the low bits of each byte.

use std::hash::Hasher;

use super::generator;
use crate::Generator;

const POLYNOMIAL: &str = "polynomial";

/// FNV-1 multiplies before it takes a byte in, so the last byte reaches only the low 8 bits.
pub(crate) fn fnv1_32() -> Box<dyn Generator> {
    generator("fnv1_32", "FNV", 32, |bytes| {
        let step = |hash: u32, &byte| hash.wrapping_mul(0x0100_0193) ^ u32::from(byte);
        bytes.iter().fold(0x811c_9dc5, step).into()
    })
}

/// FNV-1a of 32 bits.
pub fn fnv1a_32() -> Box<dyn Generator> {
    generator("fnv1a_32", "FNV", 32, |bytes| {
        let step = |hash: u32, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        bytes.iter().fold(0x811c_9dc5, step).into()
    })
}

pub(crate) fn fnv1a_64() -> Box<dyn Generator> {
    generator("fnv1a_64", "FNV", 64, |bytes| {
        let mut hasher = fnv::FnvHasher::default();
        hasher.write(bytes);
        hasher.finish()
    })
}

/// Bernstein's hash of unsigned bytes.
pub(crate) fn djb2() -> Box<dyn Generator> {
    generator("djb2", POLYNOMIAL, 32, |bytes| horner(5381, 33, bytes.iter().copied()).into())
}

pub(crate) fn java_string() -> Box<dyn Generator> {
    generator("java_string", POLYNOMIAL, 32, |bytes| java_hash_code(bytes).into())
}

/// `String.hashCode` of the key read as UTF-8, taken as unsigned.
///
/// A byte that is not part of valid UTF-8 counts as the character of the same value. Java's decoder
/// would turn all such bytes into U+FFFD, and binary keys would collide before they met the hash.
#[inline]
pub fn java_hash_code(bytes: &[u8]) -> u32 {
    // Without the lead byte of a longer character, each byte is one character.
    if bytes.iter().all(|&byte| byte < 0xc2) {
        return horner(0, 31, bytes.iter().copied());
    }
    bytes.utf8_chunks().fold(0, |hash, chunk| {
        let hash = horner(hash, 31, chunk.valid().encode_utf16());
        horner(hash, 31, chunk.invalid().iter().copied())
    })
}

#[inline]
fn horner(start: u32, multiplier: u32, units: impl Iterator<Item = impl Into<u32>>) -> u32 {
    units.fold(start, |hash, unit| hash.wrapping_mul(multiplier).wrapping_add(unit.into()))
}
