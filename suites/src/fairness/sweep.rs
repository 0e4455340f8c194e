//! Placing one key set in many arrangements, with each key's numbers computed once.

use std::ops::Range;

use prngbench_generators::{Draw, Generator, KeyList, KeySource, Keys, Kind};
use prngbench_placement::{Error, NumberCache};
use rayon::prelude::*;

use super::{Counts, Layout, Placed};

/// The fewest keys in one parallel task. It never depends on the thread count, so neither do results.
const BLOCK_KEYS: u64 = 1 << 14;
/// The same for a generator that starts a process for each batch.
const PIPED_BLOCK_KEYS: u64 = 1 << 17;
/// Numbers held at a time: enough keys that an arrangement's tables, once fetched into the cache, serve many.
const CHUNK_NUMBERS: usize = 1 << 19;
/// Numbers asked at a time of a generator that starts a process for each batch.
const PIPED_CHUNK_NUMBERS: usize = 1 << 21;
/// The most numbers of a key that are computed before a strategy asks for them.
const MAX_PREFETCH: f64 = 64.0;
/// Keys placed before asking whether an arrangement is hopeless.
const TRIAL_KEYS: usize = 128;

/// A generator, ready to place keys.
#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    pub generator: &'a dyn Generator,
    pub draw: Draw,
    /// The devices' labels, by stable index.
    pub labels: &'a [&'a [u8]],
    /// Whether an arrangement stops once half its first keys are unplaced: each runs a retry loop to its bound.
    pub gives_up: bool,
}

/// How much of each key is computed ahead, and for how many keys at a time.
#[derive(Clone, Copy)]
struct Prefetch {
    numbers: usize,
    scores: usize,
    keys: usize,
    block_keys: u64,
}

impl Sweep<'_> {
    /// The counts of each member over all the keys.
    pub fn count(
        &self,
        keys: &dyn KeySource,
        members: &[&Layout<'_>],
    ) -> Result<Vec<Counts>, Error> {
        if members.is_empty() {
            return Ok(Vec::new());
        }
        let prefetch = self.prefetch(members);
        let count_block =
            |block| self.count_block(keys.lend(block, &mut KeyList::default()), members, prefetch);
        let merge = |mut all: Vec<Counts>, more: Vec<Counts>| {
            all.iter_mut().zip(&more).for_each(|(counts, more)| counts.merge(more));
            Ok(if all.is_empty() { more } else { all })
        };
        prefetch
            .blocks(keys.count())
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(count_block)
            .try_reduce(Vec::new, merge)
    }

    /// Shows `visit` each chunk of keys in order, with the cache of their numbers.
    pub fn each_chunk<E: From<Error>>(
        &self,
        keys: &dyn KeySource,
        member: &Layout<'_>,
        mut visit: impl FnMut(Range<u64>, Keys<'_>, &mut NumberCache<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let prefetch = self.prefetch(&[member]);
        let mut spare = KeyList::default();
        for block in prefetch.blocks(keys.count()) {
            let keys = keys.lend(block.clone(), &mut spare);
            let mut cache = NumberCache::new(self.generator, self.draw, self.labels);
            for start in (0..keys.len()).step_by(prefetch.keys) {
                let end = keys.len().min(start + prefetch.keys);
                cache.load(keys.slice(start..end), prefetch.numbers, prefetch.scores)?;
                let positions = block.start + start as u64..block.start + end as u64;
                visit(positions, keys.slice(start..end), &mut cache)?;
            }
        }
        Ok(())
    }

    fn prefetch(&self, members: &[&Layout<'_>]) -> Prefetch {
        let costs: Vec<_> = members.iter().map(|layout| layout.arrangement.cost()).collect();
        let mean_numbers = costs.iter().map(|cost| cost.numbers).fold(0.0, f64::max);
        let mean_scores = costs.iter().map(|cost| cost.scores).fold(0.0, f64::max);
        let piped = self.generator.cursor(self.draw).is_none();
        // One more number of a hash costs the same now or later. Of a PRNG it later costs a seeding,
        // and through a pipe a process, so there it pays to fetch well past the mean.
        let generous = piped || self.generator.info().kind == Kind::Seeded;
        let ahead = |mean: f64| match mean {
            _ if mean > MAX_PREFETCH && !piped => 0,
            _ if mean > 1.0 && generous => (mean + (mean + 8.0).min(MAX_PREFETCH / 2.0)) as usize,
            _ => mean as usize,
        };
        let numbers = costs.iter().map(|cost| ahead(cost.numbers)).max().unwrap_or(0);
        let scores = ahead(mean_scores).min(self.labels.len());
        let per_key =
            (numbers.max(mean_numbers as usize) + scores.max(mean_scores as usize)).max(1);
        let keys = if piped {
            PIPED_CHUNK_NUMBERS / per_key
        } else {
            (CHUNK_NUMBERS / per_key).min(BLOCK_KEYS as usize)
        };
        // A task has counts of its own, and should not spend its time clearing and adding them.
        let bins = members.iter().map(|layout| layout.arrangement.bins() as u64).max().unwrap_or(0);
        let block_keys = if piped { PIPED_BLOCK_KEYS } else { BLOCK_KEYS }.max(bins);
        Prefetch { numbers, scores, keys: keys.max(16).next_multiple_of(16), block_keys }
    }

    fn count_block(
        &self,
        keys: Keys<'_>,
        members: &[&Layout<'_>],
        prefetch: Prefetch,
    ) -> Result<Vec<Counts>, Error> {
        let mut all: Vec<Counts> =
            members.iter().map(|layout| Counts::new(layout.arrangement)).collect();
        let mut cache = NumberCache::new(self.generator, self.draw, self.labels);
        let mut placed = Placed::default();
        let mut start = 0;
        while start < keys.len() {
            let on_trial = start == 0 && self.gives_up && prefetch.numbers + prefetch.scores != 1;
            let end = keys
                .len()
                .min(start + if on_trial { TRIAL_KEYS.min(prefetch.keys) } else { prefetch.keys });
            cache.load(keys.slice(start..end), prefetch.numbers, prefetch.scores)?;
            for (layout, counts) in members.iter().zip(&mut all) {
                let scenario = &layout.arrangement.scenario;
                let hopeless =
                    counts.keys >= TRIAL_KEYS as u64 && 2 * counts.unplaced >= counts.keys;
                if self.gives_up && hopeless {
                    continue;
                }
                layout.place(&mut cache, end - start, &mut placed)?;
                counts.add(&placed.bins, scenario.replicas);
                if scenario.changes() {
                    counts.add_moves(&placed.other, &placed.bins, scenario.replicas);
                }
            }
            start = end;
        }
        Ok(all)
    }
}

impl Prefetch {
    fn blocks(self, count: u64) -> impl Iterator<Item = Range<u64>> {
        (0..count)
            .step_by(self.block_keys as usize)
            .map(move |start| start..count.min(start + self.block_keys))
    }
}
