//! Linear congruential generators. Every output is a linear function of the seed, so neighbouring
//! keys step round the range like a clock.

use super::{Engine, generator};
use crate::{Generator, Range};

const MULTIPLICATIVE: &str = "multiplicative congruential";
const LINEAR: &str = "linear congruential";

/// The prime 2^31 - 1.
pub(super) const MERSENNE_31: u64 = (1 << 31) - 1;

pub(super) const MINSTD_0: u64 = 16807;

pub(super) type MinstdRand = Lehmer<48271, MERSENNE_31>;
pub(super) type MinstdRand0 = Lehmer<MINSTD_0, MERSENNE_31>;

pub(crate) fn minstd_rand() -> Box<dyn Generator> {
    generator::<MinstdRand>("minstd_rand", MULTIPLICATIVE)
}

pub(crate) fn minstd_rand0() -> Box<dyn Generator> {
    generator::<MinstdRand0>("minstd_rand0", MULTIPLICATIVE)
}

pub(crate) fn rand48() -> Box<dyn Generator> {
    generator::<Rand48>("rand48", LINEAR)
}

pub(crate) fn java_random() -> Box<dyn Generator> {
    generator::<JavaRandom>("java_random", LINEAR)
}

pub(crate) fn randu() -> Box<dyn Generator> {
    generator::<Randu>("randu", MULTIPLICATIVE)
}

/// The generator that jump consistent hashing was published with.
pub fn jump_lcg() -> Box<dyn Generator> {
    generator::<JumpLcg>("jump-lcg", LINEAR)
}

struct JumpLcg(u64);

impl Engine for JumpLcg {
    const RANGE: Range = Range::bits(64);
    const KEY_BITS: u32 = 64;

    fn seeded(key: u64) -> Self {
        JumpLcg(key)
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(2_862_933_555_777_941_757).wrapping_add(1);
        self.0
    }
}

/// Multiplies by `A` modulo the prime `M`. A seed that is a multiple of `M` becomes 1.
pub(super) struct Lehmer<const A: u64, const M: u64>(u64);

impl<const A: u64, const M: u64> Lehmer<A, M> {
    pub(super) fn state(&self) -> u32 {
        self.0 as u32
    }
}

impl<const A: u64, const M: u64> Engine for Lehmer<A, M> {
    const RANGE: Range = Range { min: 1, max: M - 1 };
    const SEED_MODULUS: Option<u64> = Some(M);

    #[inline]
    fn seeded(key: u64) -> Self {
        Lehmer(u64::from(key as u32 % M as u32).max(1))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        // M is just under 2^31 and A is small, so one fold of the high bits nearly reduces it.
        let product = self.0 * A;
        let folded = (product & MERSENNE_31) + (product >> 31) * ((1 << 31) - M);
        self.0 = folded.min(folded.wrapping_sub(M));
        self.0
    }
}

const MULTIPLIER_48: u64 = 0x5_deec_e66d;

/// Steps the 48-bit state that `lrand48` and Java share, and gives its top `bits` bits.
#[inline]
fn next_48(state: &mut u64, bits: u32) -> u64 {
    *state = state.wrapping_mul(MULTIPLIER_48).wrapping_add(11);
    *state << 16 >> (64 - bits)
}

/// `srand48`, then `lrand48`.
pub(super) struct Rand48(u64);

impl Engine for Rand48 {
    const RANGE: Range = Range::bits(31);

    fn seeded(key: u64) -> Self {
        Rand48(key << 16 | 0x330e)
    }

    #[inline]
    fn next(&mut self) -> u64 {
        next_48(&mut self.0, 31)
    }
}

/// `new java.util.Random(key)`, then `next(32)` taken as unsigned.
pub(super) struct JavaRandom(u64);

impl Engine for JavaRandom {
    const RANGE: Range = Range::bits(32);
    const KEY_BITS: u32 = 48;

    fn seeded(key: u64) -> Self {
        JavaRandom(key ^ MULTIPLIER_48)
    }

    #[inline]
    fn next(&mut self) -> u64 {
        next_48(&mut self.0, 32)
    }
}

/// IBM's RANDU, whose triples lie on 15 planes. As in GSL, seed 0 becomes 1 and even seeds stay.
pub(super) struct Randu(u64);

impl Engine for Randu {
    const RANGE: Range = Range::bits(31);
    const KEY_BITS: u32 = 31;

    fn seeded(key: u64) -> Self {
        Randu((key & Self::RANGE.max).max(1))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = (self.0 * 65539) & Self::RANGE.max;
        self.0
    }
}
