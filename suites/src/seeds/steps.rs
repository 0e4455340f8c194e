//! Outputs that follow the seed in a line: from each seed to the next, an output changes by much the
//! same amount.
//!
//! For each run of seeds and each output position, the changes between neighbours are put in 256 bins,
//! and the fullest bin is tested. Whatever the earlier seeds gave, under the null the next output puts
//! its change in a given bin with a probability of at most 2W/R, where W = ceil(R/256) and R is the
//! number of values. So the bin's count has a tail no heavier than the binomial's. Bonferroni's bound
//! covers the bins, the positions, the runs and the three differences.

use prngbench_generators::Range;
use rayon::prelude::*;

use super::streams::Streams;
use super::{Pattern, Tie};
use crate::outcome::worst_of;
use crate::tails::ln_binomial_at_least;

const BINS: usize = 256;
const SHOWN_SEEDS: usize = 4;

/// How the change from one output to another is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    /// By subtraction modulo the range.
    Subtracted,
    /// By XOR.
    Xored,
    /// By subtraction of the low 8 bits.
    LowByte,
}

impl Difference {
    const ALL: [Self; 3] = [Self::Subtracted, Self::Xored, Self::LowByte];

    pub(super) fn between(self, range: Range, from: u64, to: u64) -> u64 {
        match self {
            Self::Subtracted if to >= from => to - from,
            Self::Subtracted => range.max - range.min - (from - to - 1),
            Self::Xored => (from - range.min) ^ (to - range.min),
            Self::LowByte => to.wrapping_sub(from) & 0xff,
        }
    }
}

/// Bins for the changes between outputs of one range.
struct Bins {
    range: Range,
    /// The largest output, less the smallest.
    span: u64,
    width: u64,
}

impl Bins {
    fn new(range: Range) -> Self {
        let span = range.max - range.min;
        Bins { range, span, width: span / BINS as u64 + 1 }
    }

    /// Most ranges are whole bits, for which a shift spares a division.
    #[inline]
    fn of_offset(&self, offset: u64) -> u64 {
        if self.width.is_power_of_two() {
            offset >> self.width.ilog2()
        } else {
            offset / self.width
        }
    }

    fn of_output(&self, difference: Difference, output: u64) -> usize {
        match difference {
            Difference::LowByte => output as usize % BINS,
            _ => self.of_offset(output - self.range.min) as usize,
        }
    }

    fn of_change(&self, difference: Difference, from: u64, to: u64) -> usize {
        let change = difference.between(self.range, from, to);
        (match difference {
            // Half a bin further, so that small changes of either sign share a bin.
            Difference::Subtracted => {
                let changes = Range { min: 0, max: self.span };
                self.of_offset(difference.between(changes, self.span - self.width / 2, change))
            }
            Difference::Xored => change >> (self.span.ilog2() + 1).saturating_sub(BINS.ilog2()),
            Difference::LowByte => change,
        }) as usize
    }
}

/// The fullest bin of one run, at one position.
#[derive(Clone, Copy)]
struct Peak {
    position: usize,
    difference: Difference,
    bin: usize,
    count: usize,
    ln_p: f64,
}

/// The evidence of the test, apart from its tie.
pub(super) struct Steps {
    pub ln_p: f64,
    /// The positions whose corrected p is below 1. A control errs on the side of naming too many.
    pub doubtful: Vec<usize>,
}

/// The evidence, and the tie in the first run that has one with ln p below `ln_level`. The `skipped`
/// positions, in ascending order, make no tie.
pub(super) fn test(
    streams: &Streams<'_>,
    runs: &[Vec<usize>],
    skipped: &[usize],
    ln_level: f64,
) -> (Steps, Option<Tie>) {
    let bins = Bins::new(streams.range);
    let examined = streams.depth;
    // Uneven outputs crowd their changes too, without any tie between seeds. Allowing for that can
    // only raise the p-value.
    let least = bins.width as f64 / streams.values();
    let chances =
        Difference::ALL.map(|each| (2.0 * fullest_share(streams, &bins, each).max(least)).min(1.0));
    let tries = (runs.len() * examined * Difference::ALL.len() * BINS) as u64;
    let peaks = |run: &Vec<usize>| {
        let neighbours = run.len() as u64 - 1;
        let ln_ps = chances.map(|chance| {
            let ln_p = |count| worst_of(tries, ln_binomial_at_least(count, neighbours, chance));
            (0..=neighbours).map(ln_p).collect::<Vec<f64>>()
        });
        let peak = |position: usize, difference: Difference, column: &[u64]| {
            let mut counts = [0; BINS];
            column
                .windows(2)
                .for_each(|pair| counts[bins.of_change(difference, pair[0], pair[1])] += 1);
            let (bin, count) =
                counts.into_iter().enumerate().max_by_key(|&(_, count)| count).unwrap_or_default();
            Peak { position, difference, bin, count, ln_p: ln_ps[difference as usize][count] }
        };
        let highest = |position: usize| {
            let column: Vec<u64> = run.iter().map(|&seed| streams.of(seed)[position]).collect();
            let [subtracted, xored, low] =
                Difference::ALL.map(|each| peak(position, each, &column));
            let top = if xored.count > subtracted.count { xored } else { subtracted };
            // A step in the top bits is the easier to see in the outputs.
            if top.ln_p < ln_level || top.ln_p <= low.ln_p { top } else { low }
        };
        (0..examined).into_par_iter().map(highest).collect::<Vec<Peak>>()
    };
    let mut all: Vec<Vec<Peak>> = runs.iter().map(peaks).collect();
    let steps = Steps {
        ln_p: all.iter().flatten().map(|peak| peak.ln_p).fold(0.0, f64::min),
        doubtful: (0..examined).filter(|&at| all.iter().any(|run| run[at].ln_p < 0.0)).collect(),
    };
    let is_tie =
        |peak: &Peak| peak.ln_p < ln_level && skipped.binary_search(&peak.position).is_err();
    all.iter_mut().for_each(|peaks| peaks.retain(is_tie));

    let highest = |peaks: &[Peak]| peaks.iter().map(|peak| peak.count).max().unwrap_or(0);
    let shares = runs.iter().zip(&all).map(|(run, peaks)| highest(peaks) as f64 / run.len() as f64);
    let share = shares.fold(0.0, f64::max) - chances[0];
    let tie = runs.iter().zip(&all).find_map(|(run, peaks)| {
        let (&Peak { position, difference, bin, count, .. }, last) =
            (peaks.first()?, peaks.last()?);
        let output = |seed: &usize| streams.of(*seed)[position];
        let is_alike =
            |pair: &[usize]| bins.of_change(difference, output(&pair[0]), output(&pair[1])) == bin;
        let gap =
            |from: usize, to: usize| streams.seeds.all[to].wrapping_sub(streams.seeds.all[from]);
        let is_even = |three: &[usize]| gap(three[0], three[1]) == gap(three[1], three[2]);
        // The first of the longest stretches of evenly spaced seeds in which every change is alike.
        let stretch = |length| {
            run.windows(length)
                .find(|seeds| seeds.windows(2).all(is_alike) && seeds.windows(3).all(is_even))
        };
        let shown = (2..=SHOWN_SEEDS).rev().find_map(stretch)?;
        let pattern = Pattern::Step {
            position,
            run: shown.iter().map(|&seed| streams.seed(seed)).collect(),
            outputs: shown.iter().map(output).collect(),
            difference,
            alike: count,
            neighbours: run.len() - 1,
            last: last.position,
            positions: peaks.len(),
        };
        let count = all.iter().map(|peaks| highest(peaks)).sum();
        Some(streams.tie([shown[0], shown[1]], pattern, count, share))
    });
    (steps, tie)
}

/// The share of the fullest bin among the last outputs of all seeds.
fn fullest_share(streams: &Streams<'_>, bins: &Bins, difference: Difference) -> f64 {
    let last = (0..streams.seeds.count()).flat_map(|seed| streams.of(seed).iter().rev().take(BINS));
    let mut counts = [0; BINS];
    last.for_each(|&output| counts[bins.of_output(difference, output)] += 1);
    f64::from(counts.into_iter().max().unwrap_or(0)) / f64::from(counts.iter().sum::<u32>().max(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_bin_takes_more_of_the_next_outputs_than_the_null_allows() {
        for (min, span) in [(0, 1), (1, 2), (0, 255), (5, 256), (1, 512), (0, 1023), (1, 1500)] {
            let bins = Bins::new(Range { min, max: min + span });
            for difference in Difference::ALL {
                for from in min..=min + span {
                    let mut counts = [0; BINS];
                    (min..=min + span)
                        .for_each(|to| counts[bins.of_change(difference, from, to)] += 1);
                    assert!(counts.iter().all(|&count| count <= 2 * bins.width), "{span}, {from}");
                }
            }
        }
    }
}
