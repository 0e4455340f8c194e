//! Collisions: distinct keys that get the same number, against an ideal hash of the same width.
//!
//! The count is the keys less the distinct numbers. Beyond the collisions that the width forces, an
//! ideal hash's count is a sum of independent trials (Vatutin and Mikhailov, 1982), so its upper tail
//! is no heavier than that of the Poisson distribution with the same mean.

use libm::{exp, expm1, log, log1p};
use prngbench_generators::Range;
use serde::{Deserialize, Serialize};

use crate::tails::ln_gamma_lower;

/// Where an ideal hash has next to no collisions, the tolerance applies to this share of the keys.
/// At a tolerance of 5%, that allows one key in 10,000.
const LEAST_BASE: f64 = 1.0 / 500.0;

/// The bits of a number that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    /// All of them.
    Whole,
    /// The top 32 of a wider number.
    Top,
    /// The bottom 32 of a wider number.
    Bottom,
}

/// The collisions of some keys in one part of their numbers.
#[derive(Clone, Copy, Debug)]
pub struct Collisions {
    /// The bits that were compared.
    pub part: Part,
    /// How many keys there are.
    pub keys: u64,
    /// How many of them repeat the number of an earlier key.
    pub count: u64,
    /// The mean of that count under an ideal hash.
    pub expected: f64,
    /// The positions of the first two keys with the commonest number, if any is repeated.
    pub pair: Option<[usize; 2]>,
    /// The keys beyond one for each possible number.
    forced: u64,
}

/// Counts the collisions among `numbers`, which lie in `range`. With `truncated`, those of wide
/// numbers' top and bottom 32 bits follow.
pub fn count(numbers: &[u64], range: Range, truncated: bool) -> Vec<Collisions> {
    let (values, shift) = ((range.max - range.min) as f64 + 1.0, range.width().saturating_sub(32));
    let whole =
        |among: &[u64]| Collisions::new(Part::Whole, numbers, among, values, |number| number);
    if !truncated || shift == 0 || range != Range::bits(range.width()) {
        return vec![whole(&sifted(numbers, |number| number))];
    }
    let (top, bottom) = (|number: u64| number >> shift, |number: u64| number & 0xffff_ffff);
    // Numbers that are equal have equal top bits.
    let (by_top, halves) = (sifted(numbers, top), (1_u64 << 32) as f64);
    vec![
        whole(&by_top),
        Collisions::new(Part::Top, numbers, &by_top, halves, top),
        Collisions::new(Part::Bottom, numbers, &sifted(numbers, bottom), halves, bottom),
    ]
}

/// All of `numbers` whose `part` is repeated, and few others. It costs a fraction of a sort.
fn sifted(numbers: &[u64], part: impl Fn(u64) -> u64 + Copy) -> Vec<u64> {
    // Odd multipliers with no pattern: the fractional bits of the square roots of 3 and 5.
    sift(&sift(numbers, 0xbb67_ae85_84ca_a73b, part), 0x3c6e_f372_fe94_f82b, part)
}

/// Keeps the numbers that share a slot of a table with another.
fn sift(numbers: &[u64], multiplier: u64, part: impl Fn(u64) -> u64) -> Vec<u64> {
    let slots = (4 * numbers.len()).next_power_of_two().max(64);
    let slot = |number| (part(number).wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize;
    // Each slot has a bit for "seen" in the low half of a word, and one for "seen again" in the high half.
    let mut table = vec![0_u64; slots / 32];
    for slot in numbers.iter().copied().map(slot) {
        let (word, bit) = (&mut table[slot / 32], 1 << (slot % 32));
        *word |= (*word & bit) << 32 | bit;
    }
    let (mut kept, mut count) = (vec![0; numbers.len()], 0);
    for (&number, slot) in numbers.iter().zip(numbers.iter().copied().map(slot)) {
        kept[count] = number;
        count += (table[slot / 32] >> (32 + slot % 32)) as usize & 1;
    }
    kept.truncate(count);
    kept
}

impl Collisions {
    /// `among` holds every one of `numbers` that collides. A part has `values` possible values.
    fn new(
        part: Part,
        numbers: &[u64],
        among: &[u64],
        values: f64,
        of: impl Fn(u64) -> u64,
    ) -> Self {
        let mut parts: Vec<u64> = among.iter().copied().map(&of).collect();
        parts.sort_unstable();
        let runs = || parts.chunk_by(u64::eq);
        let pair = runs().filter(|run| run.len() > 1).max_by_key(|run| run.len()).and_then(|run| {
            let mut positions = (0..numbers.len()).filter(|&at| of(numbers[at]) == run[0]);
            Some([positions.next()?, positions.next()?])
        });
        let keys = numbers.len() as f64;
        Collisions {
            part,
            keys: numbers.len() as u64,
            count: (parts.len() - runs().count()) as u64,
            expected: (keys - values).max(0.0) + mean_beyond_forced(keys, values),
            pair,
            forced: (keys - values).max(0.0) as u64,
        }
    }

    /// The log of the chance of this many collisions or more, from a hash whose mean count is
    /// `tolerance` above an ideal one's.
    pub fn ln_p(&self, tolerance: f64) -> f64 {
        let allowance = tolerance * self.expected.max(LEAST_BASE * self.keys as f64);
        let mean = (self.expected - self.forced as f64).max(1e-300) + allowance;
        let count = self.count.saturating_sub(self.forced) as f64;
        if count < mean + 1.0 {
            // This near the mean the Poisson tail is no bound, and Markov's is.
            log(mean / count).min(0.0)
        } else {
            ln_gamma_lower(count, mean)
        }
    }
}

/// The mean of an ideal hash's collisions among `keys` keys, less those that so few `values` force.
fn mean_beyond_forced(keys: f64, values: f64) -> f64 {
    let ln_missed = keys * log1p(-1.0 / values);
    match keys / values {
        // The general form would lose this to rounding.
        ..1e-5 => keys * (keys - 1.0) / (2.0 * values),
        ..1.0 => keys + values * expm1(ln_missed),
        _ => values * exp(ln_missed),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use prngbench_generators::{Draw, Keys, ideal};

    use super::*;

    #[test]
    fn counts_equal_those_of_a_hash_set() {
        let mut numbers = vec![0; 50_000];
        let keys: Vec<u64> = (0..50_000).map(|key| key % 49_000).collect();
        ideal(0).fill(Keys::Integers(&keys), Draw::Native, 1, &mut numbers).unwrap();
        numbers.iter_mut().for_each(|number| *number &= 0xffff_f000_0003_ffff);
        let parts: [fn(u64) -> u64; 3] =
            [|number| number, |number| number >> 32, |number| number << 32];
        for (found, part) in count(&numbers, Range::bits(64), true).into_iter().zip(parts) {
            let distinct: HashSet<u64> = numbers.iter().copied().map(part).collect();
            assert_eq!(found.count, 50_000 - distinct.len() as u64);
            let [one, other] = found.pair.unwrap();
            assert!(one != other && part(numbers[one]) == part(numbers[other]));
        }
    }

    #[test]
    fn the_mean_and_the_tail_hold_against_the_exact_distribution() {
        for (keys, bits) in [(100, 8), (600, 7), (300, 16), (50, 30)] {
            // The chance of each number of distinct values, one key at a time.
            let (values, mut chances) = (f64::from(1 << bits), vec![0.0; keys + 1]);
            chances[0] = 1.0;
            for _ in 0..keys {
                for distinct in (0..keys).rev() {
                    chances[distinct + 1] +=
                        chances[distinct] * (1.0 - distinct as f64 / values).max(0.0);
                    chances[distinct] *= distinct as f64 / values;
                }
            }
            let found = count(&vec![0; keys], Range::bits(bits), false)[0];
            let (mut mean, mut tail) = (0.0, 0.0);
            for (distinct, chance) in chances.into_iter().enumerate() {
                let count = (keys - distinct) as u64;
                (mean, tail) = (mean + chance * count as f64, tail + chance);
                let bound = exp(Collisions { count, ..found }.ln_p(0.0));
                assert!(tail <= 1.000_001 * bound + 1e-300, "{count} of {keys}: {tail} > {bound}");
            }
            assert!((found.expected / mean - 1.0).abs() < 1e-5);
        }
    }
}
