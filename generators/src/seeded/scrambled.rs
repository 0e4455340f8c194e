//! Small modern PRNGs: a linear step behind a scrambled output, each seeded from one integer as its
//! authors' code does it.

use rand_core::{Rng, SeedableRng};
use rand_pcg::{Pcg32, Pcg64};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::{Engine, generator};
use crate::{Generator, Range};

const PERMUTED: &str = "permuted congruential";

/// The key is the state.
pub(crate) fn splitmix64() -> Box<dyn Generator> {
    generator::<Adapted<SplitMix64>>("splitmix64", "mixed counter")
}

/// The first output of SplitMix64 from `seed`.
#[inline]
pub fn mixed(seed: u64) -> u64 {
    SplitMix64::seed_from_u64(seed).next_u64()
}

/// The state is four outputs of splitmix64, as its authors prescribe.
pub(crate) fn xoshiro256pp() -> Box<dyn Generator> {
    generator::<Adapted<Xoshiro256PlusPlus>>("xoshiro256pp", "scrambled linear")
}

pub(crate) fn pcg32() -> Box<dyn Generator> {
    generator::<Pcg32>("pcg32", PERMUTED)
}

pub(crate) fn pcg64() -> Box<dyn Generator> {
    generator::<Pcg64>("pcg64", PERMUTED)
}

/// A rand_core generator as an engine.
pub(crate) struct Adapted<R>(R);

impl<R: SeedableRng + Rng + 'static> Engine for Adapted<R> {
    const RANGE: Range = Range::bits(64);
    const KEY_BITS: u32 = 64;

    fn seeded(key: u64) -> Self {
        Adapted(R::seed_from_u64(key))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.0.next_u64()
    }
}

// The key is the initial state on pcg-cpp's default stream. rand_core's `seed_from_u64` would put
// another generator between the key and this one.

impl Engine for Pcg32 {
    const RANGE: Range = Range::bits(32);
    const KEY_BITS: u32 = 64;

    fn seeded(key: u64) -> Self {
        Pcg32::new(key, 0x1405_7b7e_f767_814f >> 1)
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.next_u32().into()
    }
}

impl Engine for Pcg64 {
    const RANGE: Range = Range::bits(64);
    const KEY_BITS: u32 = 64;

    fn seeded(key: u64) -> Self {
        Pcg64::new(key.into(), 0x5851_f42d_4c95_7f2d_1405_7b7e_f767_814f >> 1)
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.next_u64()
    }
}
