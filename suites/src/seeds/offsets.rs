//! Two streams that differ by a constant.
//!
//! Their changes from one output to the next are the same, so the last window of changes is matched.
//! Under the null a window of changes is no likelier to match than one of outputs is.

use rustc_hash::FxHashMap;

use super::streams::Streams;
use super::{Difference, Pattern, Tie};

/// The first such pair among the seeds of `runs`, whose streams are distinct.
pub(super) fn find(streams: &Streams<'_>, runs: &[Vec<usize>]) -> Option<Tie> {
    let (window, range) = (streams.window?, streams.range);
    let by = |difference: Difference| {
        let change = |from: u64, to: u64| difference.between(range, from, to);
        let mut first_with = FxHashMap::default();
        let mut partners = vec![None; streams.seeds.count()];
        for &seed in runs.iter().flatten() {
            let last = streams.of(seed)[streams.depth - window - 1..].windows(2);
            let changes: Vec<u64> = last.map(|pair| change(pair[0], pair[1])).collect();
            let first = *first_with.entry(changes).or_insert(seed);
            partners[seed] = (first != seed).then_some(first);
        }
        streams.first_tie(|seed| {
            let pair = [partners[seed]?, seed];
            let ([one, other], examined) = (pair.map(|seed| streams.of(seed)), streams.depth);
            let by = change(one[examined - 1], other[examined - 1]);
            let differing = (0..examined).rfind(|&at| change(one[at], other[at]) != by);
            let from = differing.map_or(0, |at| at + 1);
            Some((pair, Pattern::Offset { difference, by, from }))
        })
    };
    by(Difference::Subtracted).or_else(|| by(Difference::Xored))
}
