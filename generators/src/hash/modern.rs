//! Hashes made for tables and sharding. The usual seed is zero unless stated.

use rapidhash::v3::{RapidSecrets, rapidhash_v3, rapidhash_v3_seeded};
use siphasher::sip::SipHasher13;
use xxhash_rust::{xxh3, xxh64};

use super::generator;
use super::seedable::with_seed;
use crate::Generator;

const MURMUR: &str = "MurmurHash";
const XXHASH: &str = "xxHash";

pub(crate) fn xxh3() -> Box<dyn Generator> {
    with_seed(generator("xxh3", XXHASH, 64, xxh3::xxh3_64), 64, xxh3::xxh3_64_with_seed)
}

pub(crate) fn xxh64() -> Box<dyn Generator> {
    with_seed(generator("xxh64", XXHASH, 64, |bytes| xxh64::xxh64(bytes, 0)), 64, xxh64::xxh64)
}

pub(crate) fn murmur3_32() -> Box<dyn Generator> {
    let hash = |bytes: &[u8], seed| mur3::murmurhash3_x86_32(bytes, seed as u32).into();
    with_seed(generator("murmur3_32", MURMUR, 32, move |bytes| hash(bytes, 0)), 32, hash)
}

/// The first half of the x64 form, as Guava's `asLong` takes it.
pub(crate) fn murmur3_128() -> Box<dyn Generator> {
    let hash = |bytes: &[u8], seed| mur3::murmurhash3_x64_128(bytes, seed as u32).0;
    with_seed(generator("murmur3_128", MURMUR, 64, move |bytes| hash(bytes, 0)), 32, hash)
}

/// With Kafka's seed.
pub(crate) fn murmur2() -> Box<dyn Generator> {
    let hash = |bytes: &[u8], seed| murmur2::murmur2(bytes, seed as u32).into();
    let usual = move |bytes: &[u8]| hash(bytes, murmur2::KAFKA_SEED.into());
    with_seed(generator("murmur2", MURMUR, 32, usual), 32, hash)
}

/// The seed is the first half of the secret key.
pub(crate) fn siphash13() -> Box<dyn Generator> {
    let hash = |bytes: &[u8], seed| SipHasher13::new_with_keys(seed, 0).hash(bytes);
    with_seed(generator("siphash13", "SipHash", 64, move |bytes| hash(bytes, 0)), 64, hash)
}

/// Version 3, with its default secrets.
pub(crate) fn rapidhash() -> Box<dyn Generator> {
    let hash = |bytes: &[u8], seed| rapidhash_v3_seeded(bytes, &RapidSecrets::seed_cpp(seed));
    with_seed(generator("rapidhash", "folded multiply", 64, rapidhash_v3), 64, hash)
}
