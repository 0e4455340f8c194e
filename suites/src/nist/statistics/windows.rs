//! Counts every pattern of a given width in one pass.

use std::ops::Add;

use crate::grouped;
use crate::nist::bits::Bits;

/// Counting patterns this much wider, at every fourth position, gives the same totals.
const EXTRA: usize = 3;
/// The widest pattern whose counts stay in the first-level cache.
const CACHED_WIDTH: usize = 13;

/// How often each pattern of `width` bits, at most 24, starts at the `positions` from `start`.
#[inline(always)]
pub fn count(bits: &Bits, start: usize, positions: usize, width: usize) -> Vec<u32> {
    let wide = width + EXTRA;
    let mut counts;
    let mut done = positions - positions % 32;
    if wide <= CACHED_WIDTH && positions > 4 << wide {
        let mut wider = count_every::<{ EXTRA + 1 }, _>(bits, start, done, wide, add_one);
        counts = vec![0; 1 << width];
        // A pattern is either at the end of a wider one, or within what is left without that bit.
        loop {
            for part in wider.chunks_exact(1 << width) {
                counts.iter_mut().zip(part).for_each(|(sum, count)| *sum += count);
            }
            if wider.len() == counts.len() {
                break;
            }
            wider = without_last_bit(&wider);
        }
    } else {
        counts = match count_sparse(bits, start, done, width) {
            Some(counts) => counts,
            None => count_every::<1, _>(bits, start, done, width, add_one),
        };
    }
    while done < positions {
        counts[bits.window(start + done, width)] += 1;
        done += 1;
    }
    counts
}

/// The same for patterns that are each rare, from half as many counts of a byte each, which take half
/// the cache. `None` if they are not rare, or one turns out not to be.
#[inline(always)]
fn count_sparse(bits: &Bits, start: usize, positions: usize, width: usize) -> Option<Vec<u32>> {
    if !(4..=256).contains(&(positions >> width)) {
        return None;
    }
    let wider =
        count_every::<2, u8>(bits, start, positions, width + 1, |count| count.wrapping_add(1));
    let (low, high) = wider.split_at(1 << width);
    let mut counts = vec![0; 1 << width];
    let ends_and_starts = low.iter().zip(high).zip(wider.as_chunks::<2>().0);
    for (count, ((&low, &high), &[zero, one])) in counts.iter_mut().zip(ends_and_starts) {
        *count = u32::from(low) + u32::from(high) + u32::from(zero) + u32::from(one);
    }
    (counts.iter().fold(0, |sum: u32, &count| sum.wrapping_add(count)) as usize == positions)
        .then_some(counts)
}

#[inline(always)]
fn add_one(count: u32) -> u32 {
    count.wrapping_add(1)
}

/// Says that `pattern` occurs `count` times.
pub fn how_often(pattern: usize, width: usize, count: u64, mean: f64) -> String {
    let (count, mean) = (grouped(count), grouped(mean.round() as u64));
    format!("{pattern:0width$b} occurs {count} times, where chance gives {mean}")
}

/// The counts of patterns that are one bit narrower.
#[inline(always)]
pub fn without_last_bit<T: Copy + Add<Output = T>>(counts: &[T]) -> Vec<T> {
    counts.as_chunks().0.iter().map(|&[zero, one]| zero + one).collect()
}

/// Counts at every `STRIDE`th of `positions`, which is a multiple of 32.
#[inline(always)]
fn count_every<const STRIDE: usize, T: Copy + Default>(
    bits: &Bits,
    start: usize,
    positions: usize,
    width: usize,
    next: impl Fn(T) -> T,
) -> Vec<T> {
    let mut counts = vec![T::default(); 1 << width];
    let mask = counts.len() - 1;
    let table = &mut counts[..=mask];
    for group in 0..positions / 32 {
        let word = bits.word_at(start + 32 * group) >> (33 - width);
        for step in 0..32 / STRIDE {
            let count = &mut table[(word >> (31 - STRIDE * step)) as usize & mask];
            *count = next(*count);
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn every_shortcut_equals_counting_one_by_one() {
        let (mut random, mut bits) = (vec![0; 20_000], Bits::default());
        ChaCha8Rng::seed_from_u64(1).fill_bytes(&mut random);
        let with_a_gap = [&random[..19_000], &[0; 1000]].concat();
        for bytes in [random, with_a_gap] {
            bits.load(&bytes, 0, 160_000);
            for width in [2, 10, 11, 14, 18] {
                let mut expected = vec![0; 1 << width];
                (3..159_950).for_each(|position| expected[bits.window(position, width)] += 1);
                assert_eq!(count(&bits, 3, 159_947, width), expected, "{width}");
            }
        }
    }
}
