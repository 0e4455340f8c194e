//! The linear complexity test (section 2.10).
//!
//! Berlekamp-Massey runs on 512 blocks at once: each bit of a [`Slice`] belongs to another block.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::{Scratch, Sequence, Statistic};
use crate::nist::Score;
use crate::nist::anomaly::{Anomaly, Pool};
use crate::nist::bits::Bits;
use crate::nist::score::Classes;

const WORDS: usize = 8;
const LANES: usize = 64 * WORDS;
/// Bits of a signed number as large as the longest block.
const PLANES: usize = 16;

pub struct LinearComplexity {
    blocks: usize,
    block: usize,
    classes: Classes,
}

impl LinearComplexity {
    pub fn new(length: usize, block: usize) -> Self {
        let mut exact = vec![0.0; 7];
        for complexity in 0..=block {
            // Rueppel's count of the blocks that have this complexity.
            let log2_count = (2 * complexity).saturating_sub(1).min(2 * (block - complexity));
            exact[class(complexity, block)] += libm::scalbn(1.0, log2_count as i32 - block as i32);
        }
        let sts = vec![0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833];
        LinearComplexity { blocks: length / block, block, classes: Classes { sts, exact } }
    }

    #[inline(always)]
    fn count_classes(&self, bits: &Bits) -> [u64; 7] {
        let mut counts = [0; 7];
        for first in (0..self.blocks).step_by(LANES) {
            let lanes = LANES.min(self.blocks - first);
            // Spare lanes repeat the last block: zeros would make the polynomials longer for all.
            let start_of = |lane: usize| (first + lane.min(lanes - 1)) * self.block;
            let slack = berlekamp_massey(&slices_in_reverse(bits, self.block, start_of));
            for lane in 0..lanes {
                let bit = |plane: &Slice| (plane.0[lane / 64] >> (63 - lane % 64) & 1) as i16;
                let slack = slack.iter().rev().fold(0, |value, plane| value << 1 | bit(plane));
                let complexity = (self.block as i32 - i32::from(slack)) / 2;
                counts[class(complexity as usize, self.block)] += 1;
            }
        }
        counts
    }
}

impl Statistic for LinearComplexity {
    fn scores(&self, sequence: &Sequence<'_>, _: &mut Scratch, pool: &mut Pool) -> Vec<Score> {
        let counts = sequence.cpu.run_widest(
            #[inline(always)]
            || self.count_classes(sequence.bits),
        );
        pool.add(&counts);
        vec![self.classes.score(&counts)]
    }

    fn pooled(&self, counts: &[u64]) -> Option<Anomaly> {
        let have = |index: usize| {
            let complexity =
                (0..=self.block).filter(|&complexity| class(complexity, self.block) == index);
            match (complexity.clone().min().unwrap_or(0), complexity.max().unwrap_or(0)) {
                (0, most) => format!("have a recurrence of degree {most} or less"),
                (least, most) if least == most => format!("have a recurrence of degree {least}"),
                (least, _) => format!("have no recurrence of a degree below {least}"),
            }
        };
        Some(self.classes.pooled(counts, "blocks", have))
    }

    fn allowance(&self) -> f64 {
        self.classes.allowance(self.blocks)
    }
}

/// The standard's T, rounded, as an index from 0 to 6.
fn class(complexity: usize, block: usize) -> usize {
    let excess = complexity as i64 - block.div_ceil(2) as i64;
    ((if block.is_multiple_of(2) { excess } else { -excess }).clamp(-3, 3) + 3) as usize
}

/// One bit of each block.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Slice([u64; WORDS]);

impl Slice {
    const ZEROS: Slice = Slice([0; WORDS]);
    const ONES: Slice = Slice([u64::MAX; WORDS]);

    #[inline(always)]
    fn any(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) != 0
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Slice {
            type Output = Slice;

            #[inline(always)]
            fn $method(mut self, other: Slice) -> Slice {
                for index in 0..WORDS {
                    self.0[index] = self.0[index].$method(other.0[index]);
                }
                self
            }
        }
    )*};
}
lane_by_lane!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Slice {
    type Output = Slice;

    #[inline(always)]
    fn not(self) -> Slice {
        self ^ Slice::ONES
    }
}

/// The blocks' bits from last to first.
#[inline(always)]
fn slices_in_reverse(bits: &Bits, block: usize, start_of: impl Fn(usize) -> usize) -> Vec<Slice> {
    let mut slices = vec![Slice::ZEROS; block.next_multiple_of(64)];
    for (index, square) in slices.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        for lane in 0..LANES {
            square[lane % 64].0[lane / 64] = bits.word_at(start_of(lane) + 64 * index);
        }
        // Transposes the 64 x 64 squares of bits, by swapping ever smaller corners.
        let mut mask = u64::MAX;
        for size in [32, 16, 8, 4, 2, 1] {
            mask ^= mask << size;
            for row in (0..64).filter(|row| row & size == 0) {
                let (mut upper, mut lower) = (square[row], square[row | size]);
                for word in 0..WORDS {
                    let change = (upper.0[word] ^ lower.0[word] >> size) & mask;
                    upper.0[word] ^= change;
                    lower.0[word] ^= change << size;
                }
                (square[row], square[row | size]) = (upper, lower);
            }
        }
    }
    slices.truncate(block);
    slices.reverse();
    slices
}

/// The slack of each block, which is its length less twice its complexity, in two's complement
/// from the lowest plane up.
#[inline(always)]
fn berlekamp_massey(reversed: &[Slice]) -> [Slice; PLANES] {
    let length = reversed.len();
    let mut slack = [Slice::ZEROS; PLANES];
    let mut connection = vec![Slice::ZEROS; length + 1];
    // The earlier polynomial gains a factor of x at each step, by starting one place sooner.
    let mut earlier = vec![Slice::ZEROS; length + 2];
    (connection[0], earlier[length]) = (Slice::ONES, Slice::ONES);
    let mut discrepancy = reversed[length - 1];
    for step in 0..length {
        let negative = slack[PLANES - 1];
        let grows = discrepancy & !negative;
        // Neither polynomial has a degree above (step + |slack|) / 2 + 1.
        let top = (0..PLANES).rfind(|&plane| (slack[plane] ^ negative).any());
        let terms = ((step + top.map_or(1, |plane| 2 << plane)) / 2 + 2).min(step + 2);

        // Growing turns the slack s into -s - 1. Otherwise it gains 1.
        let mut carry = !grows;
        for plane in &mut slack {
            (*plane, carry) = (*plane ^ carry ^ grows, *plane & carry);
        }
        let Some(next_bit) = length.checked_sub(step + 2) else { break };

        let shifted = &mut earlier[next_bit + 1..][..terms];
        let history = &reversed[next_bit..][..terms];
        let mut next = Slice::ZEROS;
        for ((term, shifted), &bit) in connection[..terms].iter_mut().zip(shifted).zip(history) {
            let updated = *term ^ (*shifted & discrepancy);
            // Where the register grows, this leaves the term as it was before the update.
            *shifted = *shifted ^ (updated & grows);
            *term = updated;
            next = next ^ (updated & bit);
            // A slice is a vector already. Left alone, the compiler vectorises across four terms
            // instead, and spends most of the time shuffling.
            std::hint::black_box(());
        }
        discrepancy = next;
    }
    slack
}
