//! Saito and Matsumoto's SIMD-oriented Fast Mersenne Twister, as `sfmt_init_gen_rand` seeds it and
//! `sfmt_genrand_uint32` reads it. The papers on ASURA and SUORA use its family.

use super::lanes::{self, Lanes};
use super::mersenne::{seed_rows, seed_state};
use super::{Engine, generator};
use crate::vector::{Row, row};
use crate::{Draw, Generator, Range};

/// The state, in blocks of four 32-bit words.
const BLOCKS: usize = 156;
const WORDS: usize = 4 * BLOCKS;
const MIDDLE: usize = 122;
const MASKS: [u32; 4] = [0xdfff_ffef, 0xddfe_cb7f, 0xbffa_ffff, 0xbfff_fff6];

pub(crate) fn sfmt19937() -> Box<dyn Generator> {
    generator::<Sfmt>("sfmt19937", "Mersenne twister")
}

pub(super) struct Sfmt {
    state: [[u32; 4]; BLOCKS],
    used: usize,
}

/// The first word of the state, with the parity that certifies the full period.
#[inline(always)]
fn certified(first: u32, fourth: u32) -> u32 {
    first & !1 | !(fourth & 0x13c9_e684).count_ones() & 1
}

/// Word `at` of the block that replaces `old`. The shifts by 8 run across a whole block.
#[inline(always)]
fn recur(at: usize, [old, middle, before_last, last]: [[u32; 4]; 4]) -> u32 {
    let up = old[at] << 8 | if at > 0 { old[at - 1] >> 24 } else { 0 };
    let down = before_last[at] >> 8 | if at < 3 { before_last[at + 1] << 24 } else { 0 };
    old[at] ^ up ^ middle[at] >> 11 & MASKS[at] ^ down ^ last[at] << 18
}

impl Sfmt {
    fn refill(&mut self) {
        let (mut before_last, mut last) = (self.state[BLOCKS - 2], self.state[BLOCKS - 1]);
        for block in 0..BLOCKS {
            let middle = self.state[(block + MIDDLE) % BLOCKS];
            let inputs = [self.state[block], middle, before_last, last];
            self.state[block] = std::array::from_fn(|at| recur(at, inputs));
            (before_last, last) = (last, self.state[block]);
        }
        self.used = 0;
    }
}

impl Engine for Sfmt {
    const RANGE: Range = Range::bits(32);

    fn seeded(key: u64) -> Self {
        let mut engine = Sfmt { state: [[0; 4]; BLOCKS], used: 0 };
        engine.reseed(key);
        engine
    }

    fn reseed(&mut self, key: u64) {
        let words = self.state.as_flattened_mut();
        seed_state(words, key);
        words[0] = certified(words[0], words[3]);
        self.used = WORDS;
    }

    #[inline]
    fn next(&mut self) -> u64 {
        if self.used >= WORDS {
            self.refill();
        }
        self.used += 1;
        self.state.as_flattened()[self.used - 1].into()
    }

    fn fill(keys: &[u64], draw: Draw, depth: usize, out: &mut [u64]) {
        lanes::fill::<Self>(keys, draw, depth, out);
    }
}

impl Lanes for Sfmt {
    #[inline(always)]
    fn outputs<'a>(seeds: &Row, count: usize, tape: &'a mut Vec<Row>) -> Option<&'a mut [Row]> {
        tape.resize(WORDS + count.next_multiple_of(4), Row::default());
        let early = count.next_multiple_of(4).min(4 * MIDDLE);
        seed_rows(seeds, [0..early, 4 * MIDDLE..WORDS], tape);
        tape[0] = row(|lane| certified(tape[0][lane], tape[3][lane]));
        let (blocks, _) = tape.as_chunks_mut::<4>();
        for block in 0..count.div_ceil(4) {
            let inputs = [0, MIDDLE, BLOCKS - 2, BLOCKS - 1].map(|ahead| &blocks[block + ahead]);
            blocks[block + BLOCKS] = [
                recur_row(0, inputs),
                recur_row(1, inputs),
                recur_row(2, inputs),
                recur_row(3, inputs),
            ];
        }
        Some(&mut tape[WORDS..][..count])
    }
}

#[inline(always)]
fn recur_row(at: usize, [old, middle, before_last, last]: [&[Row; 4]; 4]) -> Row {
    row(
        #[inline(always)]
        |lane| {
            let of = |block: &[Row; 4]| row(|word| block[word][lane]);
            recur(at, [of(old), of(middle), of(before_last), of(last)])
        },
    )
}
