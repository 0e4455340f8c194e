//! The seeds that are tried: runs of neighbours, as programs hand them to their workers.

use std::collections::HashSet;
use std::ops::Range;

use prngbench_generators::Info;

const SHORT_RUN: u64 = 64;
const NOW: u64 = 1_700_000_000;

/// The first seed and the stride of each short run.
const SHORT_RUNS: [(u64, u64); 8] = [
    // -1, -2, -3
    (u64::MAX, u64::MAX),
    // A base plus a worker's number
    (20_240_000, 1),
    // Clocks in seconds and milliseconds, and in nanoseconds read a millisecond apart
    (NOW, 1),
    (NOW * 1000, 1),
    (NOW * 1_000_000_000, 1_000_000),
    // Strides
    (2000, 1000),
    (1 << 16, 1 << 16),
    (1 << 32, 1 << 32),
];

/// Each bit of these is flipped in turn, to tell which bits of a seed count.
pub(super) const FLIPPED: [u64; 2] = [123_456_789, 987_654_321];

/// Seeds, no two of which are the same within the generator's stated seed width.
#[derive(Clone, Debug)]
pub struct Seeds {
    pub(super) all: Vec<u64>,
    /// Stretches of `all` that one program would use together.
    runs: Vec<Range<usize>>,
}

impl Seeds {
    /// The length of the first run, and the most seeds that are tried of one of the user's sets.
    pub const LONG_RUN: usize = 1024;

    /// The seeds that people use.
    pub fn usual(info: &Info) -> Self {
        let short = SHORT_RUNS.map(|(first, stride)| {
            (0..SHORT_RUN).map(|turn| first.wrapping_add(turn.wrapping_mul(stride))).collect()
        });
        let flips = FLIPPED.into_iter().flat_map(|seed| (0..64).map(move |bit| seed ^ 1 << bit));
        let runs = [(0..Self::LONG_RUN as u64).collect()].into_iter().chain(short);
        Seeds::new(|seed| info.narrowed(seed), runs, FLIPPED.into_iter().chain(flips))
    }

    /// The first seeds of each of the user's own sets, in ascending order.
    pub fn own(info: &Info, sets: impl IntoIterator<Item = Vec<u64>>) -> Self {
        let run = |mut run: Vec<u64>| {
            run.truncate(Self::LONG_RUN);
            run.sort_unstable_by_key(|seed| seed.cast_signed());
            run
        };
        Seeds::new(|seed| info.narrowed(seed), sets.into_iter().map(run), [])
    }

    /// Each seed replaced by SplitMix64's first output from it. Of those that then differ only in
    /// bits that are too high for the generator or `ignored`, one is kept.
    pub(super) fn hashed(&self, info: &Info, ignored: u64) -> Self {
        let hash = |&seed: &u64| prngbench_generators::mixed(seed);
        let runs = self.runs.iter().map(|run| self.all[run.clone()].iter().map(hash).collect());
        let others = self.all[self.runs.last().map_or(0, |run| run.end)..].iter().map(hash);
        Seeds::new(|seed| info.narrowed(seed) & !ignored, runs, others)
    }

    /// `kept` gives what counts of a seed.
    fn new(
        kept: impl Fn(u64) -> u64,
        runs: impl IntoIterator<Item = Vec<u64>>,
        others: impl IntoIterator<Item = u64>,
    ) -> Self {
        let (mut seeds, mut seen) = (Seeds { all: Vec::new(), runs: Vec::new() }, HashSet::new());
        let mut is_new = |seed: &u64| seen.insert(kept(*seed));
        for run in runs {
            let start = seeds.all.len();
            seeds.all.extend(run.into_iter().filter(&mut is_new));
            seeds.runs.push(start..seeds.all.len());
        }
        seeds.all.extend(others.into_iter().filter(is_new));
        seeds
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The first few, as one run.
    pub(super) fn first(&self, count: usize) -> Self {
        let all: Vec<u64> = self.all.iter().copied().take(count).collect();
        Seeds { runs: std::iter::once(0..all.len()).collect(), all }
    }

    /// The positions in each run of the seeds to `keep`. No run is empty.
    pub(super) fn runs_of(&self, keep: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let kept = self.runs.iter().map(|run| run.clone().filter(|&seed| keep(seed)).collect());
        kept.filter(|run: &Vec<usize>| !run.is_empty()).collect()
    }

    /// The largest share of a run that `affected` counts in it.
    pub(super) fn largest_share(&self, affected: impl Fn(Range<usize>) -> usize) -> f64 {
        let share = |run: &Range<usize>| affected(run.clone()) as f64 / run.len().max(1) as f64;
        self.runs.iter().map(share).fold(0.0, f64::max)
    }
}
