//! Mersenne twisters. Their seeding is not linear, so neighbouring keys look unrelated; its price
//! is hundreds of multiplications before the first output.

use super::lanes::{self, Lanes};
use super::{Engine, generator};
use crate::vector::{Row, row};
use crate::{Draw, Generator, Range};

const FAMILY: &str = "Mersenne twister";

pub(crate) fn mt11213b() -> Box<dyn Generator> {
    generator::<Mt11213b>("mt11213b", FAMILY)
}

pub(crate) fn mt19937() -> Box<dyn Generator> {
    generator::<rand_mt::Mt>("mt19937", FAMILY)
}

/// Word `index` of a freshly seeded state, from the word before it.
#[inline(always)]
fn seed_word(previous: u32, index: usize) -> u32 {
    (previous ^ previous >> 30).wrapping_mul(1_812_433_253).wrapping_add(index as u32)
}

/// Fills `state` from `key`.
#[inline]
pub(super) fn seed_state(state: &mut [u32], key: u64) {
    let mut word = key as u32;
    for (index, slot) in state.iter_mut().enumerate() {
        *slot = word;
        word = seed_word(word, index + 1);
    }
}

/// Seeds in lanes, writing only the rows in `wanted`: ascending ranges of indices into `tape`.
#[inline(always)]
pub(super) fn seed_rows(seeds: &Row, wanted: [std::ops::Range<usize>; 2], tape: &mut [Row]) {
    let (mut words, mut index) = (*seeds, 0);
    for at in wanted.into_iter().flatten() {
        while index < at {
            index += 1;
            words = row(|lane| seed_word(words[lane], index));
        }
        tape[at] = words;
    }
}

/// The parameters of a twister.
trait Twister {
    const WORDS: usize;
    const MIDDLE: usize;
    const LOW_BITS: u32;
    const MATRIX: u32;
    const TEMPER_MASKS: (u32, u32);
    const LAST_SHIFT: u32;

    /// The word that comes [`Self::WORDS`] after `first`.
    #[inline(always)]
    fn twist(first: u32, second: u32, middle: u32) -> u32 {
        let low = (1 << Self::LOW_BITS) - 1;
        let joined = first & !low | second & low;
        middle ^ joined >> 1 ^ (joined & 1).wrapping_neg() & Self::MATRIX
    }

    #[inline(always)]
    fn temper(mut word: u32) -> u32 {
        word ^= word >> 11;
        word ^= word << 7 & Self::TEMPER_MASKS.0;
        word ^= word << 15 & Self::TEMPER_MASKS.1;
        word ^ word >> Self::LAST_SHIFT
    }
}

impl Engine for rand_mt::Mt {
    const RANGE: Range = Range::bits(32);

    fn seeded(key: u64) -> Self {
        Self::new(key as u32)
    }

    fn reseed(&mut self, key: u64) {
        rand_mt::Mt::reseed(self, key as u32);
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.next_u32().into()
    }

    fn fill(keys: &[u64], draw: Draw, depth: usize, out: &mut [u64]) {
        lanes::fill::<Self>(keys, draw, depth, out);
    }
}

impl Twister for rand_mt::Mt {
    const WORDS: usize = 624;
    const MIDDLE: usize = 397;
    const LOW_BITS: u32 = 31;
    const MATRIX: u32 = 0x9908_b0df;
    const TEMPER_MASKS: (u32, u32) = (0x9d2c_5680, 0xefc6_0000);
    const LAST_SHIFT: u32 = 18;
}

pub(super) struct Mt11213b {
    state: [u32; Self::WORDS],
    used: usize,
}

impl Twister for Mt11213b {
    const WORDS: usize = 351;
    const MIDDLE: usize = 175;
    const LOW_BITS: u32 = 19;
    const MATRIX: u32 = 0xccab_8ee7;
    const TEMPER_MASKS: (u32, u32) = (0x31b6_ab00, 0xffe5_0000);
    const LAST_SHIFT: u32 = 17;
}

impl Mt11213b {
    fn refill(&mut self) {
        let (state, last, wrap) = (&mut self.state, Self::WORDS - 1, Self::WORDS - Self::MIDDLE);
        for at in 0..wrap {
            state[at] = Self::twist(state[at], state[at + 1], state[at + Self::MIDDLE]);
        }
        for at in wrap..last {
            state[at] = Self::twist(state[at], state[at + 1], state[at - wrap]);
        }
        state[last] = Self::twist(state[last], state[0], state[last - wrap]);
        self.used = 0;
    }
}

impl Engine for Mt11213b {
    const RANGE: Range = Range::bits(32);

    fn seeded(key: u64) -> Self {
        let mut engine = Mt11213b { state: [0; Self::WORDS], used: 0 };
        engine.reseed(key);
        engine
    }

    fn reseed(&mut self, key: u64) {
        seed_state(&mut self.state, key);
        self.used = Self::WORDS;
    }

    #[inline]
    fn next(&mut self) -> u64 {
        if self.used >= Self::WORDS {
            self.refill();
        }
        self.used += 1;
        Self::temper(self.state[self.used - 1]).into()
    }

    fn fill(keys: &[u64], draw: Draw, depth: usize, out: &mut [u64]) {
        lanes::fill::<Self>(keys, draw, depth, out);
    }
}

impl<T: Twister + Engine> Lanes for T {
    #[inline(always)]
    fn outputs<'a>(seeds: &Row, count: usize, tape: &'a mut Vec<Row>) -> Option<&'a mut [Row]> {
        tape.resize(T::WORDS + count, Row::default());
        // Output i needs only words i, i + 1 and i + MIDDLE.
        let early = (count + 1).min(T::MIDDLE);
        seed_rows(seeds, [0..early, T::MIDDLE..(T::MIDDLE + count).min(T::WORDS)], tape);
        for at in 0..count {
            let (first, second, middle) = (&tape[at], &tape[at + 1], &tape[at + T::MIDDLE]);
            tape[at + T::WORDS] = row(|lane| T::twist(first[lane], second[lane], middle[lane]));
        }
        let outputs = &mut tape[T::WORDS..];
        outputs.as_flattened_mut().iter_mut().for_each(|word| *word = T::temper(*word));
        Some(outputs)
    }
}
