//! A strategy built for one cluster.

use std::slice::ChunksExact;

use prngbench_generators::{Cursor, Draw, Generator, Range};

use crate::error::Error;
use crate::math::{Reduction, Scale};
use crate::numbers::{CachedKeys, Direct, NumberCache, Numbers};
use crate::spec::{Cluster, Options};

/// The most copies of a key.
pub const MAX_REPLICAS: usize = 8;

/// Written in place of a device when a replica could not be placed.
pub const UNPLACED: u32 = u32::MAX;

/// Keys placed at a time: few enough that what their first picks read is still in the cache.
const BLOCK: usize = 128;

/// What a strategy is built for.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    /// The devices and their history.
    pub cluster: &'a Cluster,
    /// The copies of each key, from 1 to [`MAX_REPLICAS`].
    pub replicas: usize,
    /// The settings.
    pub options: &'a Options,
    /// The generator under test. Only a strategy that places devices touches it.
    pub generator: &'a dyn Generator,
    /// How that generator's outputs are drawn.
    pub draw: Draw,
}

/// How the devices' points divide a ring. Under an ideal generator `lengths` follows the Dirichlet
/// distribution with parameters `points`.
#[derive(Clone, Debug, PartialEq)]
pub struct Arcs {
    /// For each device, the summed gaps that end at its points. They sum to 1.
    pub lengths: Vec<f64>,
    /// For each device, how many distinct labels it owns. The first to use a label owns it.
    pub points: Vec<usize>,
    /// How many points were lost because an earlier point has the same label.
    pub shared_labels: usize,
}

/// A first replica that is found by cutting number 0's range into slots, each with an owner. Loads
/// can then be read off a histogram, without looking up each key.
#[derive(Clone, Copy, Debug)]
pub struct Division<'a> {
    /// How a number picks its slot.
    pub reduction: Reduction,
    /// The stable index of each slot's device.
    pub owners: &'a [u32],
}

/// A strategy built for one cluster and one number of replicas.
pub trait Placement: Send + Sync {
    /// Writes the stable indices of each key's devices to `out`, key after key, in replica order.
    fn place_all(&self, cache: &mut NumberCache<'_>, out: &mut [u32]) -> Result<(), Error>;

    /// The ordinary lookup, for the key that `cursor` is at. `out` has a place for each
    /// replica, and `range` is that of the cursor's numbers.
    fn place_one(&self, cursor: &mut dyn Cursor, range: Range, out: &mut [u32]);

    /// The probability that the first replica lands on each device, given this layout and an ideal
    /// 64-bit generator. It is exact, and may differ from the fair share. `None` if it would take
    /// long to compute.
    fn shares(&self) -> Option<Vec<f64>>;

    /// The arcs of the devices' points, for a strategy that has them.
    fn arcs(&self) -> Option<Arcs>;

    /// Its slots, if number 0 alone picks the first replica from them.
    fn division(&self) -> Option<Division<'_>>;

    /// The bytes that lookups need.
    fn memory(&self) -> usize;

    /// Named sizes of the layout, such as its intervals, points or slots.
    fn facts(&self) -> Vec<(&'static str, f64)>;

    /// The slots probed to place each of the cache's keys, for the disk-labeling strategies.
    fn probes(&self, cache: &mut NumberCache<'_>) -> Result<Option<Vec<u64>>, Error>;
}

/// What a strategy implements. It is generic over cached and direct numbers, and [`Placement`]
/// documents the methods that the two traits share.
pub(crate) trait Algorithm: Send + Sync + Sized + 'static {
    /// Whether it asks for scores.
    const SCORED: bool = false;
    /// Whether it implements `probes`.
    const PROBING: bool = false;
    /// Whether it implements `pick`, and places a key on the first distinct picks of its numbers.
    const PICKS: bool = false;

    /// Fills all of `out`.
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]);

    fn shares(&self) -> Option<Vec<f64>>;

    /// The bytes that it holds on the heap.
    fn memory(&self) -> usize;

    fn arcs(&self) -> Option<Arcs> {
        None
    }

    fn division(&self) -> Option<Division<'_>> {
        None
    }

    fn facts(&self) -> Vec<(&'static str, f64)> {
        Vec::new()
    }

    /// The device that one number picks.
    fn pick(&self, _scale: Scale, _number: u64) -> u32 {
        UNPLACED
    }

    /// The slots probed to place one key's `replicas`.
    fn probes(&self, _numbers: &mut impl Numbers, _replicas: usize) -> u64 {
        0
    }

    fn built(self, setup: &Setup) -> Built {
        let labels = if Self::SCORED { setup.cluster.labels() } else { Vec::new() };
        Ok(Box::new(Placer { algorithm: self, replicas: setup.replicas, labels }))
    }
}

/// The outcome of building a strategy.
pub(crate) type Built = Result<Box<dyn Placement>, Error>;

struct Placer<A> {
    algorithm: A,
    replicas: usize,
    /// Empty unless the algorithm asks for scores.
    labels: Vec<Vec<u8>>,
}

impl<A: Algorithm> Placer<A> {
    /// Fills `out` with the picks of each key's first numbers. In loops this short, the cache misses
    /// of many keys overlap.
    #[inline(never)]
    fn pick_block(&self, scale: Scale, loaded: ChunksExact<'_, u64>, out: &mut [u32]) {
        if self.replicas == 1 {
            for (out, numbers) in out.iter_mut().zip(loaded) {
                *out = self.algorithm.pick(scale, numbers[0]);
            }
        } else {
            for (out, numbers) in out.chunks_exact_mut(self.replicas).zip(loaded) {
                for (out, &number) in out.iter_mut().zip(numbers) {
                    *out = self.algorithm.pick(scale, number);
                }
            }
        }
    }

    /// Places as many keys as `out` has room for, from key `first` on.
    #[inline(never)]
    fn place_block(&self, cached: &mut CachedKeys<'_, '_>, first: usize, out: &mut [u32]) {
        if A::PICKS
            && let Some((scale, loaded)) = cached.loaded(first, self.replicas)
        {
            self.pick_block(scale, loaded, out);
            let keys = (first..).zip(out.chunks_exact_mut(self.replicas));
            for (key, out) in keys.take_while(|_| self.replicas > 1) {
                if (1..out.len())
                    .any(|replica| out[..replica].iter().any(|&taken| taken == out[replica]))
                {
                    self.algorithm.place(&mut cached.key(key, false), out);
                }
            }
        } else if self.replicas == 1 {
            // A loop of its own lets the compiler drop all handling of further replicas.
            for (key, out) in (first..).zip(out) {
                self.algorithm.place(&mut cached.key(key, A::SCORED), std::slice::from_mut(out));
            }
        } else {
            for (key, out) in (first..).zip(out.chunks_exact_mut(self.replicas)) {
                self.algorithm.place(&mut cached.key(key, A::SCORED), out);
            }
        }
    }
}

impl<A: Algorithm> Placement for Placer<A> {
    fn place_all(&self, cache: &mut NumberCache<'_>, out: &mut [u32]) -> Result<(), Error> {
        let replicas = self.replicas;
        assert_eq!(out.len(), cache.key_count() * replicas, "one place for each replica");
        cache.visit(self.labels.len(), &mut |cached, keys| {
            for first in keys.clone().step_by(BLOCK) {
                let end = keys.end.min(first + BLOCK);
                self.place_block(cached, first, &mut out[first * replicas..end * replicas]);
            }
        })
    }

    fn place_one(&self, cursor: &mut dyn Cursor, range: Range, out: &mut [u32]) {
        let mut numbers = Direct::new(cursor, range, &self.labels);
        self.algorithm.place(&mut numbers, &mut out[..self.replicas]);
    }

    fn shares(&self) -> Option<Vec<f64>> {
        self.algorithm.shares()
    }

    fn arcs(&self) -> Option<Arcs> {
        self.algorithm.arcs()
    }

    fn division(&self) -> Option<Division<'_>> {
        self.algorithm.division()
    }

    fn memory(&self) -> usize {
        let labels: usize = self.labels.iter().map(Vec::len).sum();
        size_of::<A>() + self.algorithm.memory() + labels
    }

    fn facts(&self) -> Vec<(&'static str, f64)> {
        self.algorithm.facts()
    }

    fn probes(&self, cache: &mut NumberCache<'_>) -> Result<Option<Vec<u64>>, Error> {
        if !A::PROBING {
            return Ok(None);
        }
        let mut probes = vec![0; cache.key_count()];
        cache.visit(0, &mut |cached, keys| {
            for key in keys {
                probes[key] = self.algorithm.probes(&mut cached.key(key, false), self.replicas);
            }
        })?;
        Ok(Some(probes))
    }
}
