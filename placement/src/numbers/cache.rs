//! The numbers of a chunk of keys, computed once and shared by many cells.

use std::ops::Range;
use std::slice::ChunksExact;

use prngbench_generators::{Draw, Generator, Keys, Kind};

use super::overflow::{BUDGET, Overflow};
use super::source::Numbers;
use crate::error::Error;
use crate::math::Scale;

/// The numbers and scores of a chunk of keys.
///
/// What [`load`](NumberCache::load) did not fetch is fetched when a strategy asks for it, so the depth
/// loaded changes the speed and never the result.
pub struct NumberCache<'a> {
    generator: &'a dyn Generator,
    draw: Draw,
    labels: &'a [&'a [u8]],
    scale: Scale,
    keys: Keys<'a>,
    numbers: Block,
    scores: Block,
    overflow: Overflow<'a>,
}

/// The same count of values for each of some consecutive keys.
#[derive(Default)]
struct Block {
    keys: Range<usize>,
    depth: usize,
    values: Vec<u64>,
}

impl Block {
    fn reshape(&mut self, keys: Range<usize>, depth: usize) -> &mut [u64] {
        let length = keys.len() * depth;
        if self.values.len() < length {
            self.values.resize(length, 0);
        }
        (self.keys, self.depth) = (keys, depth);
        &mut self.values[..length]
    }

    #[inline(always)]
    fn of(&self, key: usize) -> &[u64] {
        &self.values[(key - self.keys.start) * self.depth..][..self.depth]
    }
}

impl<'a> NumberCache<'a> {
    /// An empty cache. `labels` are by stable index, and cover every cluster placed from it.
    pub fn new(generator: &'a dyn Generator, draw: Draw, labels: &'a [&'a [u8]]) -> Self {
        NumberCache {
            generator,
            draw,
            labels,
            scale: Scale::prepared(generator.info().range_of(draw)),
            keys: Keys::Integers(&[]),
            numbers: Block::default(),
            scores: Block::default(),
            overflow: Overflow::new(generator, draw),
        }
    }

    /// Replaces the keys with `keys`, and fetches each one's first `numbers` numbers and `scores` scores.
    pub fn load(&mut self, keys: Keys<'a>, numbers: usize, scores: usize) -> Result<(), Error> {
        let info = self.generator.info();
        if info.kind != Kind::Hash && matches!(keys, Keys::Bytes { .. }) {
            return Err(prngbench_generators::Error::TextKeys(info.name.clone()).into());
        }
        let (depth, scores) = match info.kind {
            Kind::Seeded => (numbers.max(scores), 0),
            Kind::Hash | Kind::Mixer => (numbers, scores),
        };
        self.keys = keys;
        self.overflow.reset(keys, depth);
        let out = self.numbers.reshape(0..keys.len(), depth);
        if !out.is_empty() {
            self.generator.fill(keys, self.draw, depth, out)?;
        }
        self.load_scores(0..keys.len(), scores)
    }

    /// Number 0 of each key, which must have been loaded. They are copied to `spare` if more than one
    /// number was loaded for each key.
    pub fn first_numbers<'s>(&'s self, spare: &'s mut Vec<u64>) -> &'s [u64] {
        let Block { depth, values, keys } = &self.numbers;
        if *depth == 1 {
            return &values[..keys.len()];
        }
        spare.clear();
        spare.extend(values.iter().step_by(*depth).take(keys.len()));
        spare
    }

    pub(crate) fn key_count(&self) -> usize {
        self.keys.len()
    }

    /// Calls `work` on every key, with the first `scores` scores loaded. A key whose numbers ran out
    /// is visited again with more, and only the result of its last visit is valid.
    pub(crate) fn visit(&mut self, scores: usize, work: &mut Work<'_>) -> Result<(), Error> {
        let count = self.keys.len();
        let loaded = self.numbers_hold(scores)
            || (self.scores.depth >= scores && self.scores.keys == (0..count));
        let stride = if loaded { count } else { BUDGET / scores }.max(1);
        for first in (0..count).step_by(stride) {
            let keys = first..count.min(first + stride);
            if !loaded {
                self.load_scores(keys.clone(), scores)?;
            }
            work(&mut self.cached(scores), keys);
            self.revisit_missed(scores, 0, work)?;
        }
        Ok(())
    }

    /// For a generator without a cursor: fetches the keys that ran out of numbers, at least four
    /// times deeper with each round, so that rounds are few.
    fn revisit_missed(
        &mut self,
        scores: usize,
        fetched: usize,
        work: &mut Work<'_>,
    ) -> Result<(), Error> {
        let (missed, wanted) = self.overflow.take_missed();
        let depth = wanted.max(4 * fetched).max(1);
        for batch in missed.chunks((BUDGET / depth).max(1)) {
            self.overflow.fetch(self.generator, self.draw, batch, depth)?;
            let mut cached = self.cached(scores);
            for &key in batch {
                work(&mut cached, key..key + 1);
            }
            self.revisit_missed(scores, depth, work)?;
        }
        Ok(())
    }

    /// Whether the loaded numbers serve as this many scores, as a seeded generator's do.
    fn numbers_hold(&self, scores: usize) -> bool {
        scores == 0 || (self.generator.info().kind == Kind::Seeded && self.numbers.depth >= scores)
    }

    fn load_scores(&mut self, keys: Range<usize>, count: usize) -> Result<(), Error> {
        let labels = self.labels.get(..count).ok_or_else(|| {
            Error::Invalid(format!("{count} devices need labels, not {}", self.labels.len()))
        })?;
        let out = self.scores.reshape(keys.clone(), count);
        if !out.is_empty() {
            let filled = self.generator.fill_scores(self.keys.slice(keys), self.draw, labels, out);
            filled.inspect_err(|_| self.scores.depth = 0)?;
        }
        Ok(())
    }

    fn cached(&mut self, scores: usize) -> CachedKeys<'_, 'a> {
        CachedKeys {
            scale: self.scale,
            scores: if self.numbers_hold(scores) { &self.numbers } else { &self.scores },
            numbers: &self.numbers,
            overflow: &mut self.overflow,
        }
    }
}

/// What to do with a run of keys.
pub(crate) type Work<'w> = dyn FnMut(&mut CachedKeys<'_, '_>, Range<usize>) + 'w;

/// The loaded keys, borrowed for placing.
pub(crate) struct CachedKeys<'t, 'a> {
    scale: Scale,
    numbers: &'t Block,
    scores: &'t Block,
    overflow: &'t mut Overflow<'a>,
}

impl<'a> CachedKeys<'_, 'a> {
    /// The loaded numbers of each key from `first` on, if each has at least `count`.
    pub(crate) fn loaded(
        &self,
        first: usize,
        count: usize,
    ) -> Option<(Scale, ChunksExact<'_, u64>)> {
        let Block { depth, values, .. } = self.numbers;
        (*depth >= count).then(|| (self.scale, values[first * depth..].chunks_exact(*depth)))
    }

    #[inline(always)]
    pub(crate) fn key(&mut self, key: usize, scored: bool) -> CachedKey<'_, 'a> {
        CachedKey {
            scale: self.scale,
            key,
            numbers: self.numbers.of(key),
            scores: if scored { self.scores.of(key) } else { &[] },
            overflow: self.overflow,
        }
    }
}

/// One key's part of a cache.
pub(crate) struct CachedKey<'t, 'a> {
    scale: Scale,
    key: usize,
    numbers: &'t [u64],
    scores: &'t [u64],
    overflow: &'t mut Overflow<'a>,
}

impl Numbers for CachedKey<'_, '_> {
    #[inline(always)]
    fn are_in_bulk(&self) -> bool {
        true
    }

    #[inline(always)]
    fn scale(&self) -> Scale {
        self.scale
    }

    #[inline(always)]
    fn number(&mut self, index: usize) -> u64 {
        match self.numbers.get(index) {
            Some(&number) => number,
            None => self.overflow.numbers_from(self.key, index, 1)[0],
        }
    }

    #[inline(always)]
    fn numbers_from(&mut self, index: usize, count: usize) -> &[u64] {
        if index < self.numbers.len() {
            return &self.numbers[index..];
        }
        self.overflow.numbers_from(self.key, index, count)
    }

    #[inline(always)]
    fn score(&mut self, device: u32) -> u64 {
        self.scores[device as usize]
    }
}
