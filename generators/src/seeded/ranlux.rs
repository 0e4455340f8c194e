//! Lüscher's RANLUX at luxury level 3: subtract with borrow, keeping 24 outputs of every 223. The
//! first 24 come before any are discarded, straight from the congruential seeder.
//!
//! Boost's `_01` engines hold the same states as fractions, and so give the same integers.

use super::ecuyer::{FIRST_MODULUS, FIRST_MULTIPLIER, First as Seeder};
use super::jump::Jumps;
use super::{Engine, with_shortcut};
use crate::{Generator, Range};

const FAMILY: &str = "subtract with borrow";
const LONG_LAG: usize = 24;
const SHORT_LAG: usize = 10;
const BLOCK: usize = 223;
const DEFAULT_SEED: u64 = 19_780_503;

static JUMPS: Jumps<{ 2 * LONG_LAG }> = Jumps::new(FIRST_MULTIPLIER, 0, FIRST_MODULUS);

pub(crate) fn ranlux3(name: &str) -> Box<dyn Generator> {
    with_shortcut::<Ranlux<24, false>, Ranlux<24, true>>(name, FAMILY)
}

pub(crate) fn ranlux64_3(name: &str) -> Box<dyn Generator> {
    with_shortcut::<Ranlux<48, false>, Ranlux<48, true>>(name, FAMILY)
}

/// With `JUMP`, the seeder's outputs are computed all at once, and discarded values ten at a time.
pub(super) struct Ranlux<const BITS: u32, const JUMP: bool> {
    /// The 24 values before this block, then the block. Laid flat, no index wraps.
    tape: [u64; LONG_LAG + BLOCK],
    borrow: u64,
    /// Outputs given from this block.
    used: usize,
}

impl<const BITS: u32, const JUMP: bool> Ranlux<BITS, JUMP> {
    /// A value of the first state, from one output of the seeder or two.
    #[inline(always)]
    fn value(mut seed: impl FnMut(usize) -> u64) -> u64 {
        (if BITS > 32 { seed(0) | seed(1) << 32 } else { seed(0) }) & Self::RANGE.max
    }

    /// Computes value `at` of the block, and gives the borrow that it leaves.
    #[inline(always)]
    fn step(&mut self, at: usize, borrow: u64) -> u64 {
        let difference = self.tape[at + LONG_LAG - SHORT_LAG].wrapping_sub(self.tape[at]);
        let difference = difference.wrapping_sub(borrow);
        self.tape[at + LONG_LAG] = difference & Self::RANGE.max;
        difference >> 63
    }

    /// `N` steps from `at`, where `N` is at most the short lag. None then reads what another wrote,
    /// so they are one long subtraction, whose borrow stays in the processor's flag.
    #[inline(always)]
    fn steps<const N: usize>(&mut self, at: usize, mut borrow: bool) -> bool {
        let mut differences = [0; N];
        for (difference, at) in differences.iter_mut().zip(at..) {
            (*difference, borrow) =
                self.tape[at + LONG_LAG - SHORT_LAG].borrowing_sub(self.tape[at], borrow);
        }
        for (difference, at) in differences.into_iter().zip(at..) {
            self.tape[at + LONG_LAG] = difference & Self::RANGE.max;
        }
        borrow
    }

    #[inline(never)]
    fn discard(&mut self) {
        const REST: usize = (BLOCK - LONG_LAG) % SHORT_LAG;
        self.borrow = if JUMP {
            let mut borrow = self.steps::<REST>(LONG_LAG, self.borrow != 0);
            for run in 0..(BLOCK - LONG_LAG) / SHORT_LAG {
                borrow = self.steps::<SHORT_LAG>(LONG_LAG + REST + run * SHORT_LAG, borrow);
            }
            borrow.into()
        } else {
            (LONG_LAG..BLOCK).fold(self.borrow, |borrow, at| self.step(at, borrow))
        };
        self.tape.copy_within(BLOCK.., 0);
        self.used = 0;
    }
}

impl<const BITS: u32, const JUMP: bool> Engine for Ranlux<BITS, JUMP> {
    const RANGE: Range = Range::bits(BITS);
    const SEED_MODULUS: Option<u64> = Seeder::SEED_MODULUS;

    fn seeded(key: u64) -> Self {
        let mut engine = Ranlux { tape: [0; LONG_LAG + BLOCK], borrow: 0, used: 0 };
        engine.reseed(key);
        engine
    }

    fn reseed(&mut self, key: u64) {
        let mut seeder = Seeder::seeded(if key as u32 == 0 { DEFAULT_SEED } else { key });
        let state = &mut self.tape[..LONG_LAG];
        let outputs_each = BITS.div_ceil(32) as usize;
        if JUMP {
            let seeds = &mut [0; 2 * LONG_LAG][..outputs_each * LONG_LAG];
            JUMPS.states(seeder.state(), seeds);
            for (slot, seeds) in state.iter_mut().zip(seeds.chunks_exact(outputs_each)) {
                *slot = Self::value(|at| seeds[at].into());
            }
        } else {
            state.fill_with(|| Self::value(|_| seeder.next()));
        }
        self.borrow = (self.tape[LONG_LAG - 1] == 0).into();
        self.used = 0;
    }

    #[inline]
    fn next(&mut self) -> u64 {
        if self.used >= LONG_LAG {
            self.discard();
        }
        self.borrow = self.step(self.used, self.borrow);
        self.used += 1;
        self.tape[LONG_LAG + self.used - 1]
    }
}
