//! Boost's lagged Fibonacci generator of 48-bit fractions, held here as integers. Seeding takes
//! 1,214 outputs of minstd_rand0, whose pattern shows through, as does its missing 32nd bit.

use super::congruential::{MERSENNE_31, MINSTD_0, MinstdRand0};
use super::jump::Jumps;
use super::{Engine, with_shortcut};
use crate::{Generator, Range};

const LONG_LAG: usize = 607;
const SHORT_LAG: usize = 273;
const MASK: u64 = Range::bits(48).max;

pub(crate) fn lagged_fibonacci607() -> Box<dyn Generator> {
    with_shortcut::<LaggedFibonacci, Lazy>("lagged_fibonacci607", "lagged Fibonacci")
}

pub(super) struct LaggedFibonacci {
    state: [u64; LONG_LAG],
    used: usize,
}

/// The value of the first state that two outputs of the seeder make.
#[inline(always)]
fn value(low: impl Into<u64>, high: impl Into<u64>) -> u64 {
    (low.into() | high.into() << 32) & MASK
}

impl LaggedFibonacci {
    fn refill(&mut self) {
        for at in 0..SHORT_LAG {
            self.state[at] = (self.state[at] + self.state[at + LONG_LAG - SHORT_LAG]) & MASK;
        }
        for at in SHORT_LAG..LONG_LAG {
            self.state[at] = (self.state[at] + self.state[at - SHORT_LAG]) & MASK;
        }
        self.used = 0;
    }
}

impl Engine for LaggedFibonacci {
    const RANGE: Range = Range::bits(48);
    const SEED_MODULUS: Option<u64> = MinstdRand0::SEED_MODULUS;

    fn seeded(key: u64) -> Self {
        let mut engine = LaggedFibonacci { state: [0; LONG_LAG], used: 0 };
        engine.reseed(key);
        engine
    }

    fn reseed(&mut self, key: u64) {
        let mut seeder = MinstdRand0::seeded(key);
        self.state.fill_with(|| value(seeder.next(), seeder.next()));
        self.used = LONG_LAG;
    }

    #[inline]
    fn next(&mut self) -> u64 {
        if self.used >= LONG_LAG {
            self.refill();
        }
        self.used += 1;
        self.state[self.used - 1]
    }
}

/// Past this many outputs, [`Lazy`] makes the whole state. It is at most [`SHORT_LAG`], up to which
/// an output is the sum of two seeded values.
const LAZY_OUTPUTS: usize = 64;

static JUMPS: Jumps<{ 2 * LONG_LAG }> = Jumps::new(MINSTD_0, 0, MERSENNE_31);

/// Seeds only the values that the first outputs need.
struct Lazy {
    seed: u32,
    /// Outputs given, until the engine takes over.
    given: usize,
    engine: LaggedFibonacci,
}

impl Lazy {
    #[cold]
    fn hand_over(&mut self) {
        let mut seeds = [0; 2 * LONG_LAG];
        JUMPS.states(self.seed, &mut seeds);
        for (slot, &[low, high]) in self.engine.state.iter_mut().zip(seeds.as_chunks().0) {
            *slot = value(low, high);
        }
        self.engine.refill();
        self.engine.used = self.given;
        self.given += 1;
    }
}

impl Engine for Lazy {
    const RANGE: Range = LaggedFibonacci::RANGE;

    fn seeded(key: u64) -> Self {
        let engine = LaggedFibonacci { state: [0; LONG_LAG], used: 0 };
        Lazy { seed: MinstdRand0::seeded(key).state(), given: 0, engine }
    }

    #[inline]
    fn reseed(&mut self, key: u64) {
        (self.seed, self.given) = (MinstdRand0::seeded(key).state(), 0);
    }

    #[inline]
    fn next(&mut self) -> u64 {
        let at = self.given;
        if at < LAZY_OUTPUTS {
            self.given += 1;
            let seeded =
                |at| value(JUMPS.state(self.seed, 2 * at), JUMPS.state(self.seed, 2 * at + 1));
            return (seeded(at) + seeded(at + LONG_LAG - SHORT_LAG)) & MASK;
        }
        if at == LAZY_OUTPUTS {
            self.hand_over();
        }
        self.engine.next()
    }
}
