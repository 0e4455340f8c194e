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
        let mut wider = count_every::<{ EXTRA + 1 }>(bits, start, done, wide);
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
        counts = count_every::<1>(bits, start, done, width);
    }
    while done < positions {
        counts[bits.window(start + done, width)] += 1;
        done += 1;
    }
    counts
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
fn count_every<const STRIDE: usize>(
    bits: &Bits,
    start: usize,
    positions: usize,
    width: usize,
) -> Vec<u32> {
    let mut counts = vec![0u32; 1 << width];
    let mask = counts.len() - 1;
    let table = &mut counts[..=mask];
    for group in 0..positions / 32 {
        let word = bits.word_at(start + 32 * group) >> (33 - width);
        for step in 0..32 / STRIDE {
            let count = &mut table[(word >> (31 - STRIDE * step)) as usize & mask];
            *count = count.wrapping_add(1);
        }
    }
    counts
}
