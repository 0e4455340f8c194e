//! Placing one key set in many arrangements, with each key's numbers computed once.

use std::ops::Range;

use prngbench_generators::{Draw, Generator, KeyList, KeySource, Keys, Kind};
use prngbench_placement::{Division, Error, NumberCache};
use rayon::prelude::*;

use super::histograms::Histograms;
use super::{Counts, Layout, Placed};

/// The fewest keys that are placed together. It never depends on the thread count, so neither do results.
const BLOCK_KEYS: u64 = 1 << 14;
/// The same where no key is looked up: few enough that keys and numbers stay in the cache.
const BARE_BLOCK_KEYS: u64 = 1 << 11;
/// Each task has histograms of its own, so there are only as many as keep the threads busy.
const TASKS_PER_THREAD: usize = 4;
/// The keys of a block for a generator that starts a process for each batch.
const PIPED_BLOCK_KEYS: u64 = 1 << 17;
/// Numbers held at a time: enough keys that an arrangement's tables, once fetched into the cache, serve many.
const CHUNK_NUMBERS: usize = 1 << 19;
/// Numbers asked at a time of a generator that starts a process for each batch.
const PIPED_CHUNK_NUMBERS: usize = 1 << 21;
/// The most numbers of a key that are computed before a strategy asks for them.
const MAX_PREFETCH: f64 = 64.0;
/// A histogram of this many slots fits the first-level cache.
const SHARED_SLOTS: usize = 4096;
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
    /// Whether number 0 of each key is wanted for itself.
    first_numbers: bool,
}

/// What one parallel task has counted.
struct Task {
    histograms: Histograms,
    /// Those of the members that look each key up; empty at first.
    counts: Vec<Counts>,
    spare: KeyList,
}

impl Task {
    fn add(&mut self, more: Vec<Counts>) {
        if self.counts.is_empty() {
            return self.counts = more;
        }
        self.counts.iter_mut().zip(&more).for_each(|(counts, more)| counts.merge(more));
    }
}

impl Sweep<'_> {
    /// The counts of each member over all the keys.
    pub fn count(
        &self,
        keys: &dyn KeySource,
        members: &[&Layout<'_>],
    ) -> Result<Vec<Counts>, Error> {
        self.count_and_keep(keys, members, &mut [])
    }

    /// The same, and `kept` gets number 0 of as many of the first keys as it has room for.
    pub fn count_and_keep(
        &self,
        keys: &dyn KeySource,
        members: &[&Layout<'_>],
        kept: &mut [u64],
    ) -> Result<Vec<Counts>, Error> {
        if members.is_empty() && kept.is_empty() {
            return Ok(Vec::new());
        }
        // A histogram of more slots than there are keys would cost more than it saves.
        let divisions: Vec<_> = members
            .iter()
            .map(|layout| layout.division().filter(|each| each.owners.len() as u64 <= keys.count()))
            .collect();
        let looked_up: Vec<_> = members
            .iter()
            .zip(&divisions)
            .filter(|(_, division)| division.is_none())
            .map(|(layout, _)| *layout)
            .collect();
        let prefetch =
            self.prefetch(&looked_up, looked_up.len() < members.len() || !kept.is_empty());
        let size = |division: &Division<'_>| (division.reduction, division.owners.len());
        let histograms = Histograms::new(divisions.iter().flatten().map(size), SHARED_SLOTS);
        let rooms = kept
            .chunks_mut(prefetch.block_keys as usize)
            .chain(std::iter::repeat_with(|| &mut [][..]));
        let blocks: Vec<_> = prefetch.blocks(keys.count()).zip(rooms).collect();
        let fewest_blocks = blocks.len() / (TASKS_PER_THREAD * rayon::current_num_threads());
        let begin = || Task {
            histograms: histograms.clone(),
            counts: Vec::new(),
            spare: KeyList::default(),
        };
        let count_block = |mut task: Task, (block, kept): (Range<u64>, &mut [u64])| {
            let keys = keys.lend(block, &mut task.spare);
            let counts =
                self.count_block(keys, &looked_up, prefetch, (&mut task.histograms, kept))?;
            task.add(counts);
            Ok::<_, Error>(task)
        };
        let merge = |mut task: Task, other: Task| {
            task.histograms.merge(&other.histograms);
            task.add(other.counts);
            Ok(task)
        };
        let tasks = blocks.into_par_iter().with_min_len(fewest_blocks).try_fold(begin, count_block);
        let Task { histograms, counts, .. } =
            tasks.try_reduce_with(merge).transpose()?.unwrap_or_else(begin);
        let mut counts = counts.into_iter();
        let counts_of = |(layout, division): (&&Layout<'_>, Option<Division<'_>>)| match division {
            Some(division) => Counts::of_slots(
                layout.arrangement,
                &histograms.slots(size(&division)),
                division.owners,
            ),
            None => counts.next().unwrap_or_else(|| Counts::new(layout.arrangement)),
        };
        Ok(members.iter().zip(divisions).map(counts_of).collect())
    }

    /// Shows `visit` each chunk of keys in order, with the cache of their numbers.
    pub fn each_chunk<E: From<Error>>(
        &self,
        keys: &dyn KeySource,
        member: &Layout<'_>,
        mut visit: impl FnMut(Range<u64>, Keys<'_>, &mut NumberCache<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let prefetch = self.prefetch(&[member], false);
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

    fn prefetch(&self, members: &[&Layout<'_>], first_numbers: bool) -> Prefetch {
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
        let numbers = costs
            .iter()
            .map(|cost| ahead(cost.numbers))
            .fold(usize::from(first_numbers), usize::max);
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
        let block_keys = match members {
            _ if piped => PIPED_BLOCK_KEYS.max(bins),
            [] => BARE_BLOCK_KEYS,
            _ => BLOCK_KEYS.max(bins),
        };
        Prefetch {
            numbers,
            scores,
            keys: keys.max(16).next_multiple_of(16),
            block_keys,
            first_numbers,
        }
    }

    fn count_block(
        &self,
        keys: Keys<'_>,
        members: &[&Layout<'_>],
        prefetch: Prefetch,
        (histograms, kept): (&mut Histograms, &mut [u64]),
    ) -> Result<Vec<Counts>, Error> {
        let mut all: Vec<Counts> =
            members.iter().map(|layout| Counts::new(layout.arrangement)).collect();
        let mut cache = NumberCache::new(self.generator, self.draw, self.labels);
        let mut placed = Placed::default();
        let (mut start, mut spare) = (0, Vec::new());
        while start < keys.len() {
            let on_trial = start == 0 && self.gives_up && prefetch.numbers + prefetch.scores != 1;
            let end = keys
                .len()
                .min(start + if on_trial { TRIAL_KEYS.min(prefetch.keys) } else { prefetch.keys });
            cache.load(keys.slice(start..end), prefetch.numbers, prefetch.scores)?;
            if prefetch.first_numbers {
                let numbers = cache.first_numbers(&mut spare);
                histograms.add(numbers, self.generator.info().range_of(self.draw));
                kept.iter_mut().skip(start).zip(numbers).for_each(|(room, number)| *room = *number);
            }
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
