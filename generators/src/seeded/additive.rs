//! glibc's `srand` and `rand`: additive feedback over 31 words, filled by a multiplicative
//! generator. The feedback is linear, so 310 discarded outputs do not undo the seed's pattern.

use super::congruential::{MERSENNE_31, MINSTD_0};
use super::jump::Jumps;
use super::lanes::{self, Lanes};
use super::{Engine, generator};
use crate::vector::{Row, row};
use crate::{Draw, Generator, Range};

const LONG_LAG: usize = 31;
const SHORT_LAG: usize = 3;
const DISCARDED: usize = 10 * LONG_LAG;

pub(crate) fn unix_rand() -> Box<dyn Generator> {
    generator::<UnixRand>("unix_rand", "additive feedback")
}

pub(super) struct UnixRand {
    state: [u32; LONG_LAG],
    front: usize,
    rear: usize,
}

/// The first word of the state, and the residue that the others are multiples of. glibc reads the
/// seed as signed, and does not mind a residue of zero.
#[inline(always)]
fn first_word(key: u64) -> (u32, u32) {
    let seed = (key as u32).max(1);
    (seed, (seed as i32).rem_euclid(MERSENNE_31 as i32) as u32)
}

impl Engine for UnixRand {
    const RANGE: Range = Range::bits(31);

    fn seeded(key: u64) -> Self {
        let (seed, mut residue) = first_word(key);
        let mut engine = UnixRand { state: [seed; LONG_LAG], front: SHORT_LAG, rear: 0 };
        for word in &mut engine.state[1..] {
            residue = (u64::from(residue) * MINSTD_0 % MERSENNE_31) as u32;
            *word = residue;
        }
        for _ in 0..DISCARDED {
            engine.next();
        }
        engine
    }

    #[inline]
    fn next(&mut self) -> u64 {
        let sum = self.state[self.front].wrapping_add(self.state[self.rear]);
        self.state[self.front] = sum;
        let after = |at| if at + 1 == LONG_LAG { 0 } else { at + 1 };
        (self.front, self.rear) = (after(self.front), after(self.rear));
        (sum >> 1).into()
    }

    fn fill(keys: &[u64], draw: Draw, depth: usize, out: &mut [u64]) {
        lanes::fill::<Self>(keys, draw, depth, out);
    }
}

impl Lanes for UnixRand {
    #[inline(always)]
    fn outputs<'a>(seeds: &Row, count: usize, tape: &'a mut Vec<Row>) -> Option<&'a mut [Row]> {
        static JUMPS: Jumps<LONG_LAG> = Jumps::new(MINSTD_0, 0, MERSENNE_31);
        // The feedback starts at word 3, so the state is laid out from there.
        let place = |word: usize| (word + LONG_LAG - SHORT_LAG) % LONG_LAG;
        tape.resize(LONG_LAG + DISCARDED + count, Row::default());
        tape[place(0)] = row(|lane| first_word(seeds[lane].into()).0);
        let residues: Row = row(|lane| first_word(seeds[lane].into()).1);
        for word in 1..LONG_LAG {
            tape[place(word)] = row(|lane| JUMPS.state(residues[lane], word - 1));
        }
        for at in LONG_LAG..tape.len() {
            let (long, short) = (&tape[at - LONG_LAG], &tape[at - SHORT_LAG]);
            tape[at] = row(|lane| long[lane].wrapping_add(short[lane]));
        }
        let outputs = &mut tape[LONG_LAG + DISCARDED..];
        outputs.as_flattened_mut().iter_mut().for_each(|sum| *sum >>= 1);
        Some(outputs)
    }
}
