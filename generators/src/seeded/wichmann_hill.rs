//! Wichmann and Hill's sum of three small multiplicative generators (AS 183, 1982), which the
//! published RUSH experiments use.
//!
//! An output is the exact numerator of the fraction, over the product of the moduli. The key is
//! split into the three seeds as Python 2's `random.WichmannHill` splits it.

use super::{Engine, generator};
use crate::{Generator, Range};

const MULTIPLIERS: [u32; 3] = [171, 172, 170];
const MODULI: [u32; 3] = [30269, 30307, 30323];
const DENOMINATOR: u64 = MODULI[0] as u64 * MODULI[1] as u64 * MODULI[2] as u64;

pub(crate) fn wichmann_hill() -> Box<dyn Generator> {
    generator::<WichmannHill>("wichmann_hill", "combined congruential")
}

pub(super) struct WichmannHill([u32; 3]);

impl Engine for WichmannHill {
    const RANGE: Range = Range { min: 0, max: DENOMINATOR - 1 };
    const SEED_MODULUS: Option<u64> =
        Some((MODULI[0] as u64 - 1) * (MODULI[1] as u64 - 1) * (MODULI[2] as u64 - 1));
    const KEY_BITS: u32 = 64;

    #[inline]
    fn seeded(mut key: u64) -> Self {
        WichmannHill(MODULI.map(|modulus| {
            let radix = u64::from(modulus - 1);
            let digit = key % radix;
            key /= radix;
            digit as u32 + 1
        }))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        let mut numerator = 0;
        for (at, state) in self.0.iter_mut().enumerate() {
            *state = *state * MULTIPLIERS[at] % MODULI[at];
            numerator += u64::from(*state) * (DENOMINATOR / u64::from(MODULI[at]));
        }
        numerator % DENOMINATOR
    }
}
