//! L'Ecuyer's difference of two multiplicative generators (1988). Both get the same seed and their
//! multipliers are close, so the first output of a small key is near the top of the range.

use super::congruential::Lehmer;
use super::{Engine, generator};
use crate::{Generator, Range};

pub(super) const FIRST_MULTIPLIER: u64 = 40014;
pub(super) const FIRST_MODULUS: u64 = 2_147_483_563;

pub(super) type First = Lehmer<FIRST_MULTIPLIER, FIRST_MODULUS>;

pub(crate) fn ecuyer1988() -> Box<dyn Generator> {
    generator::<Ecuyer>("ecuyer1988", "combined congruential")
}

pub(super) struct Ecuyer(First, Lehmer<40692, 2_147_483_399>);

impl Engine for Ecuyer {
    const RANGE: Range = First::RANGE;

    fn seeded(key: u64) -> Self {
        Ecuyer(Engine::seeded(key), Engine::seeded(key))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        let (first, second) = (self.0.next(), self.1.next());
        first + u64::from(first <= second) * Self::RANGE.max - second
    }
}
