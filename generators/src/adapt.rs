//! Generators made from Rust code.
//!
//! ```
//! use prngbench_generators::{Draw, Keys, adapt};
//!
//! let length = adapt::closure("length", 32, |key| key.len() as u64);
//! let mut numbers = [0; 2];
//! length.fill(Keys::Integers(&[7]), Draw::Native, 2, &mut numbers)?;
//! assert_eq!(numbers, [8, 12]);
//! # Ok::<(), prngbench_generators::Error>(())
//! ```

use std::hash::BuildHasher;

use digest::Digest;
use rand_core::{Rng, SeedableRng};

use crate::hash::hash_map::MapHash;
use crate::hash::{self, cryptographic};
use crate::seeded::{self, closure::Closure, scrambled::Adapted};
use crate::{Generator, Info, Kind, Range, mixer};

const FAMILY: &str = "Rust plug-in";

fn mask(bits: u32) -> u64 {
    assert!((1..=64).contains(&bits), "a hash is 1 to 64 bits wide, not {bits}");
    Range::bits(bits).max
}

/// A hash of bytes. Only the low `bits` bits of its result are used, so a signed hash can be cast
/// with `as u64`.
///
/// # Panics
/// Unless `bits` is from 1 to 64.
pub fn closure(
    name: &str,
    bits: u32,
    hash: impl Fn(&[u8]) -> u64 + Send + Sync + 'static,
) -> Box<dyn Generator> {
    let mask = mask(bits);
    hash::generator(name, FAMILY, bits, move |bytes| hash(bytes) & mask)
}

/// A mixer of 64-bit integers. Only the low `bits` bits of its result are used. Number `i` is the
/// mix of the key plus `i` times 0x9e3779b97f4a7c15.
///
/// # Panics
/// Unless `bits` is from 1 to 64.
pub fn integer_closure(
    name: &str,
    bits: u32,
    mix: impl Fn(u64) -> u64 + Send + Sync + 'static,
) -> Box<dyn Generator> {
    let mask = mask(bits);
    mixer::generator(name, FAMILY, bits, 64, move |key| mix(key) & mask)
}

/// The hash that a `HashMap` takes of a key: of a `u64`, of a `str` if its bytes are UTF-8, and
/// otherwise of a `[u8]`. An index or a label follows the key as a tuple's second field would.
pub fn build_hasher<S>(name: &str, state: S) -> Box<dyn Generator>
where
    S: BuildHasher + Send + Sync + 'static,
{
    let info = Info::new(name, FAMILY, Kind::Hash, Range::bits(64), 64);
    Box::new(MapHash { info, state })
}

/// The first 8 bytes of a digest, little-endian, or all of a shorter one.
pub fn digest<D: Digest + 'static>(name: &str) -> Box<dyn Generator> {
    let bits = 8 * <D as Digest>::output_size().min(8) as u32;
    hash::generator(name, FAMILY, bits, cryptographic::digest::<D>)
}

/// A PRNG seeded with `seed_from_u64(key)`, whose outputs are those of `next_u64`.
///
/// Unless `R` overrides it, `seed_from_u64` scrambles the key, and so is part of what is tested.
pub fn rng<R: SeedableRng + Rng + 'static>(name: &str) -> Box<dyn Generator> {
    seeded::generator::<Adapted<R>>(name, FAMILY)
}

/// A PRNG for which `seeded(key)` gives the function that draws its outputs. Only their low `bits`
/// bits are used.
///
/// # Panics
/// Unless `bits` is from 1 to 64.
pub fn prng<N: FnMut() -> u64 + 'static>(
    name: &str,
    bits: u32,
    seeded: impl Fn(u64) -> N + Send + Sync + 'static,
) -> Box<dyn Generator> {
    let range = Range { min: 0, max: mask(bits) };
    Box::new(Closure { info: Info::new(name, FAMILY, Kind::Seeded, range, 64), seeded })
}
