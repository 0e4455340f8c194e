//! Placing one key set in many rigs, with each key's numbers computed once.

use std::ops::Range;

use prngbench_generators::{Draw, Generator, Keys, Kind};
use prngbench_placement::{Error, NumberCache, UNPLACED};
use rayon::prelude::*;

use super::{Built, Counts, Rig};
use prngbench_inputs::key_sets::Fitted;

/// The fewest keys in one parallel task. It never depends on the thread count, so neither do results.
const BLOCK_KEYS: u64 = 1 << 14;
/// The same for a generator that starts a process for each batch.
const PIPED_BLOCK_KEYS: u64 = 1 << 17;
/// Numbers held at a time: enough keys that a rig's tables, once fetched into the cache, serve many.
const CHUNK_NUMBERS: usize = 1 << 19;
/// Numbers asked at a time of a generator that starts a process for each batch.
const PIPED_CHUNK_NUMBERS: usize = 1 << 21;
/// The most numbers of a key that are computed before a strategy asks for them.
const MAX_PREFETCH: f64 = 64.0;
/// Keys placed before asking whether a rig is hopeless.
const TRIAL_KEYS: usize = 128;

/// A generator, ready to place keys.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub generator: &'a dyn Generator,
    pub draw: Draw,
    /// The devices' labels, by stable index.
    pub labels: &'a [&'a [u8]],
    /// Whether a rig stops once half its first keys are unplaced: each runs a retry loop to its bound.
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
        keys: Fitted<'_>,
        members: &[(&Rig, &Built)],
    ) -> Result<Vec<Counts>, Error> {
        if members.is_empty() {
            return Ok(Vec::new());
        }
        let prefetch = self.prefetch(members);
        let count_block =
            |block| keys.with(block, |keys| self.count_block(keys, members, prefetch));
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

    /// Shows `visit` each chunk of keys in order, with the table of their numbers.
    pub fn each_chunk<E: From<Error>>(
        &self,
        keys: Fitted<'_>,
        member: (&Rig, &Built),
        mut visit: impl FnMut(Range<u64>, Keys<'_>, &mut NumberCache<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let prefetch = self.prefetch(&[member]);
        prefetch.blocks(keys.count()).try_for_each(|block| {
            keys.with(block.clone(), |keys| {
                let mut table = NumberCache::new(self.generator, self.draw, self.labels);
                (0..keys.len()).step_by(prefetch.keys).try_for_each(|start| {
                    let end = keys.len().min(start + prefetch.keys);
                    table.load(keys.slice(start..end), prefetch.numbers, prefetch.scores)?;
                    visit(
                        block.start + start as u64..block.start + end as u64,
                        keys.slice(start..end),
                        &mut table,
                    )
                })
            })
        })
    }

    fn prefetch(&self, members: &[(&Rig, &Built)]) -> Prefetch {
        let costs: Vec<_> = members.iter().map(|(rig, _)| rig.cost()).collect();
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
        let bins = members.iter().map(|(rig, _)| rig.bins() as u64).max().unwrap_or(0);
        let block_keys = if piped { PIPED_BLOCK_KEYS } else { BLOCK_KEYS }.max(bins);
        Prefetch { numbers, scores, keys: keys.max(16).next_multiple_of(16), block_keys }
    }

    fn count_block(
        &self,
        keys: Keys<'_>,
        members: &[(&Rig, &Built)],
        prefetch: Prefetch,
    ) -> Result<Vec<Counts>, Error> {
        let mut all: Vec<Counts> = members.iter().map(|(rig, _)| Counts::new(rig)).collect();
        let mut table = NumberCache::new(self.generator, self.draw, self.labels);
        let mut placed = Placed::default();
        let mut start = 0;
        while start < keys.len() {
            let on_trial = start == 0 && self.gives_up && prefetch.numbers + prefetch.scores != 1;
            let end = keys
                .len()
                .min(start + if on_trial { TRIAL_KEYS.min(prefetch.keys) } else { prefetch.keys });
            table.load(keys.slice(start..end), prefetch.numbers, prefetch.scores)?;
            for (&(rig, built), counts) in members.iter().zip(&mut all) {
                let hopeless =
                    counts.keys >= TRIAL_KEYS as u64 && 2 * counts.unplaced >= counts.keys;
                if self.gives_up && hopeless {
                    continue;
                }
                placed.place(rig, built, &mut table, end - start)?;
                counts.add(&placed.bins, rig.arrangement.replicas);
                if rig.arrangement.changes() {
                    counts.add_moves(&placed.other, &placed.bins, rig.arrangement.replicas);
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

/// Where a chunk of keys went.
#[derive(Default)]
pub(crate) struct Placed {
    /// Each key's bins in replica order, after any change of the cluster.
    pub bins: Vec<u32>,
    /// The devices before the change, or the parts of the second level.
    other: Vec<u32>,
}

impl Placed {
    pub fn place(
        &mut self,
        rig: &Rig,
        built: &Built,
        table: &mut NumberCache<'_>,
        keys: usize,
    ) -> Result<(), Error> {
        self.bins.resize(keys * rig.arrangement.replicas, 0);
        built.first.place_all(table, &mut self.bins)?;
        let Some(second) = &built.second else { return Ok(()) };
        self.other.resize(self.bins.len(), 0);
        second.place_all(table, &mut self.other)?;
        if rig.arrangement.changes() {
            std::mem::swap(&mut self.bins, &mut self.other);
        } else {
            for (bin, &part) in self.bins.iter_mut().zip(&self.other) {
                *bin = if *bin == UNPLACED || part == UNPLACED {
                    UNPLACED
                } else {
                    *bin * rig.parts() as u32 + part
                };
            }
        }
        Ok(())
    }
}
