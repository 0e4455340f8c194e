//! Well-known hashes in the form that one production system gives them.

use md5::{Digest, Md5};

use super::{Hash, Outputs, generator};
use crate::{Generator, Info, Kind, Range};

/// MurmurHash2 without its sign bit.
pub fn kafka_murmur2() -> Box<dyn Generator> {
    generator("kafka-murmur2", "MurmurHash2", 31, |bytes| {
        u64::from(murmur2::murmur2(bytes, murmur2::KAFKA_SEED) & 0x7fff_ffff)
    })
}

/// Numbers 0 to 3 are the little-endian words of the key's MD5 digest.
pub fn ketama_md5() -> Box<dyn Generator> {
    let info = Info::new("ketama-md5", "MD5", Kind::Hash, Range::bits(32), 64);
    Box::new(Hash { info, hash: Md5Words })
}

struct Md5Words;

impl Outputs for Md5Words {
    const COUNT: u64 = 4;

    fn of(&self, message: &[u8], part: u64) -> u64 {
        u32::from_le_bytes(Md5::digest(message).as_chunks().0[part as usize]).into()
    }
}
