//! The exact loads of many divisions of one number, from a few histograms and no lookups.
//!
//! A histogram with some number of slots also holds the histogram of each divisor of that number.

use prngbench_generators::{Cpu, Range};
use prngbench_placement::Reduction;
use rayon::prelude::*;

/// With fewer slots, neighbouring keys would wait on each other's counter.
const FEWEST_SLOTS: usize = 256;

/// Histograms that between them serve some divisions.
#[derive(Clone, Default)]
pub(super) struct Histograms(Vec<(Reduction, Vec<u32>)>);

fn common_multiple(one: usize, other: usize) -> usize {
    let (mut divisor, mut rest) = (one, other);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (one / divisor).saturating_mul(other)
}

fn count((reduction, counts): &mut (Reduction, Vec<u32>), numbers: &[u64], range: Range) {
    let counts = counts.as_mut_slice();
    Cpu::detect().run(
        #[inline(always)]
        || reduction.each_slot(numbers, range, counts.len(), |slot| counts[slot] += 1),
    );
}

impl Histograms {
    /// Empty histograms for divisions with these reductions and slots. Two share a new histogram if
    /// that has at most `most_shared` slots.
    pub fn new(divisions: impl Iterator<Item = (Reduction, usize)>, most_shared: usize) -> Self {
        let mut wanted: Vec<_> = divisions.collect();
        wanted.sort_by_key(|&(_, slots)| std::cmp::Reverse(slots));
        let mut sizes: Vec<(Reduction, usize)> = Vec::new();
        for (reduction, slots) in wanted {
            let grown = |size: usize| common_multiple(size, slots);
            let fits = |size: usize| grown(size) <= size.max(most_shared);
            let able = sizes.iter_mut().filter(|(other, size)| *other == reduction && fits(*size));
            match able.min_by_key(|(_, size)| grown(*size) / *size) {
                Some((_, size)) => *size = grown(*size),
                None => sizes.push((reduction, slots)),
            }
        }
        let empty = |size: usize| vec![0; size * FEWEST_SLOTS.div_ceil(size).next_power_of_two()];
        Histograms(sizes.into_iter().map(|(reduction, size)| (reduction, empty(size))).collect())
    }

    /// Counts `numbers`, which lie in `range`.
    pub fn add(&mut self, numbers: &[u64], range: Range) {
        self.0.iter_mut().for_each(|histogram| count(histogram, numbers, range));
    }

    /// The same, with a task for each histogram.
    pub fn add_in_parallel(&mut self, numbers: &[u64], range: Range) {
        self.0.par_iter_mut().for_each(|histogram| count(histogram, numbers, range));
    }

    pub fn merge(&mut self, other: &Histograms) {
        for ((_, mine), (_, theirs)) in self.0.iter_mut().zip(&other.0) {
            mine.iter_mut().zip(theirs).for_each(|(count, more)| *count += more);
        }
    }

    /// The keys in each slot of one of the divisions.
    pub fn slots(&self, (wanted, slots): (Reduction, usize)) -> Vec<u64> {
        let able = self
            .0
            .iter()
            .filter(|(reduction, counts)| *reduction == wanted && counts.len() % slots == 0);
        let (_, counts) =
            able.min_by_key(|(_, counts)| counts.len()).expect("each division has a histogram");
        match wanted {
            Reduction::Remainder => counts.chunks(slots).fold(vec![0; slots], |mut sums, lap| {
                sums.iter_mut().zip(lap).for_each(|(sum, &count)| *sum += u64::from(count));
                sums
            }),
            Reduction::Scaling => {
                let sum = |run: &[u32]| run.iter().copied().map(u64::from).sum();
                counts.chunks(counts.len() / slots).map(sum).collect()
            }
        }
    }
}
