//! Streams that repeat each other or themselves.
//!
//! The last window of each stream is sought in every stream. Found at the end of another, it shows equal
//! or merging streams; earlier in another, an overlap; and earlier in its own, a cycle.
//!
//! Under the null, two windows of w outputs from R values are equal with probability R^-w, even if they
//! overlap in one stream. A window holds at least 128 bits, and a table has fewer than 2^40 pairs to
//! compare, so a match by chance has a probability below 2^-88 whatever the range.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::runs::FLIPPED;
use super::streams::Streams;
use super::{Pattern, Tie};

/// What was found for each seed, by position.
pub(super) struct Matches {
    /// The first seed whose stream ends in the same window, which may be itself.
    endings: Vec<usize>,
    /// The length of the cycle that it ends in.
    cycles: Vec<Option<usize>>,
    /// The nearest seed whose stream it runs ahead of, and by how many outputs.
    leads: Vec<Option<(usize, usize)>>,
}

const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// A polynomial hash of each window of `outputs`, in order.
fn fingerprints(outputs: &[u64], window: usize) -> Vec<u64> {
    let (leaving, mut sum) = (BASE.wrapping_pow(window as u32), 0_u64);
    let roll = |(at, output): (usize, &u64)| {
        let left = at.checked_sub(window).map_or(0, |at| outputs[at].wrapping_mul(leaving));
        sum = sum.wrapping_mul(BASE).wrapping_add(*output).wrapping_sub(left);
        sum
    };
    outputs.iter().enumerate().map(roll).collect::<Vec<_>>().split_off(window - 1)
}

pub(super) fn find(streams: &Streams<'_>) -> Matches {
    let Some(window) = streams.window else {
        let count = streams.seeds.count();
        let (endings, cycles) = ((0..count).collect(), vec![None; count]);
        return Matches { endings, cycles, leads: vec![None; count] };
    };
    let (count, last) = (streams.seeds.count(), streams.depth - window);
    let window_at = |seed: usize, start: usize| &streams.of(seed)[start..start + window];

    let mut first_to_end_in = FxHashMap::default();
    let endings: Vec<usize> = (0..count)
        .map(|seed| *first_to_end_in.entry(window_at(seed, last)).or_insert(seed))
        .collect();
    // A bit for the top of each fingerprint that is sought turns nearly all the others away.
    let place = |print: u64| (print.wrapping_mul(BASE) >> 44) as usize;
    let mut sought = vec![0_u64; (1 << 20) / 64];
    for at in first_to_end_in.keys().map(|ending| place(fingerprints(ending, window)[0])) {
        sought[at / 64] |= 1 << (at % 64);
    }
    let is_sought = |at: usize| sought[at / 64] >> (at % 64) & 1 == 1;

    let search = |seed: usize| {
        let prints = fingerprints(streams.of(seed), window);
        let mut found = (1..=last)
            .filter(|lag| is_sought(place(prints[last - lag])))
            .filter_map(|lag| Some((*first_to_end_in.get(window_at(seed, last - lag))?, lag)));
        let cycle = found.clone().find(|&(other, _)| other == endings[seed]).map(|(_, lag)| lag);
        (cycle, found.next().filter(|_| cycle.is_none()))
    };
    let (cycles, leads) = (0..count).into_par_iter().map(search).unzip();
    Matches { endings, cycles, leads }
}

/// The first output of `behind` from which `ahead` has the same ones, `lag` outputs sooner.
fn start_of_match(behind: &[u64], ahead: &[u64], lag: usize) -> usize {
    let differs = |at: &usize| behind[*at] != ahead[at - lag];
    (lag..behind.len()).rev().find(differs).map_or(lag, |at| at + 1)
}

impl Matches {
    /// Whether a seed's stream is neither a cycle nor, in the end, that of an earlier seed.
    pub fn is_distinct(&self, seed: usize) -> bool {
        self.endings[seed] == seed && self.cycles[seed].is_none()
    }

    /// The first tie of each pattern.
    pub fn ties(&self, streams: &Streams<'_>) -> Vec<Tie> {
        let mut first_with = FxHashMap::default();
        // Without a window, no stream ends as another does, and none is taken as equal.
        let originals: Vec<usize> = (0..self.endings.len())
            .map(|seed| *first_with.entry((self.endings[seed], streams.of(seed))).or_insert(seed))
            .collect();
        let mut ties = equal_seeds(streams, &originals);
        let is_original = |seed: usize| originals[seed] == seed;
        let cycle = |seed: usize| {
            let length = self.cycles[seed].filter(|_| is_original(seed))?;
            let start = start_of_match(streams.of(seed), streams.of(seed), length) - length;
            Some(([seed; 2], Pattern::Cycle { start, length }))
        };
        let overlap = |seed: usize| {
            let merged = Some((self.endings[seed], 0)).filter(|&(other, _)| other != seed);
            let is_told = !is_original(seed) || self.cycles[seed].is_some();
            let (other, lag) = merged.or(self.leads[seed]).filter(|_| !is_told)?;
            let start = start_of_match(streams.of(other), streams.of(seed), lag);
            Some(([other, seed], Pattern::Overlap { from: [start, start - lag] }))
        };
        ties.extend(streams.first_tie(cycle));
        ties.extend(streams.first_tie(overlap));
        ties
    }
}

/// The bits of a seed that make no difference in any two seeds of the table; 0 if there are none.
fn ignored_bits(original_of: &HashMap<u64, usize>) -> u64 {
    let is_ignored = |bit: &u64| {
        let are_alike =
            |seed: u64| Some(original_of.get(&seed)? == original_of.get(&(seed ^ bit))?);
        FLIPPED.into_iter().all(|seed| are_alike(seed) == Some(true))
            && original_of.keys().all(|&seed| are_alike(seed) != Some(false))
    };
    let mask: u64 = (0..64).map(|bit| 1 << bit).filter(is_ignored).sum();
    let mut kept = HashMap::new();
    let agrees = |(seed, original)| *kept.entry(seed & !mask).or_insert(original) == original;
    if original_of.iter().all(agrees) { mask } else { 0 }
}

/// `originals` holds, for each seed, the first with the same outputs.
fn equal_seeds(streams: &Streams<'_>, originals: &[usize]) -> Vec<Tie> {
    let (seeds, narrowed) = (&streams.seeds.all, |seed: u64| streams.info.narrowed(seed));
    let original_of: HashMap<u64, usize> =
        seeds.iter().map(|&seed| narrowed(seed)).zip(originals.iter().copied()).collect();
    let mask = ignored_bits(&original_of);
    let kept = |seed: u64| narrowed(seed) & !mask;
    let negatives = seeds.iter().zip(originals).filter(|(seed, _)| seed.cast_signed() < 0);
    let negated: Vec<bool> = negatives
        .filter_map(|(seed, original)| {
            Some(original_of.get(&narrowed(seed.wrapping_neg()))? == original)
        })
        .collect();
    let ignores_sign = 2 * negated.iter().filter(|&&is_equal| is_equal).count() > negated.len();
    let pattern_of = |seed: usize| {
        let (one, other) = (seeds[originals[seed]], seeds[seed]);
        (one != other).then_some(match kept(one) {
            bits if bits == kept(other) => Pattern::IgnoredBits { mask },
            bits if ignores_sign && bits == kept(other.wrapping_neg()) => Pattern::Negated,
            _ => Pattern::Equal,
        })
    };
    let tie = |pattern: Pattern| {
        let has_it = |seed: usize| pattern_of(seed).as_ref() == Some(&pattern);
        let first = streams
            .first_tie(|seed| has_it(seed).then(|| ([originals[seed], seed], pattern.clone())))?;
        // Two seeds of a run may both repeat one that is outside it.
        let share = streams.seeds.largest_share(|run| {
            let mut seen = HashSet::new();
            run.filter(|&seed| !seen.insert(originals[seed]) && has_it(seed)).count()
        });
        Some(Tie { share, ..first })
    };
    [Pattern::IgnoredBits { mask }, Pattern::Negated, Pattern::Equal]
        .into_iter()
        .filter_map(tie)
        .collect()
}
