//! Placing weighted keys in several set-ups side by side.

use std::ops::Range;

use prngbench_generators::{Generator, KeyList, KeySource, Keys};
use prngbench_inputs::key_sets::Fitted;
use prngbench_placement::UNPLACED;
use prngbench_suites::fairness::{Arrangement, Layout, Placed, Sweep};
use rayon::prelude::*;

use crate::Error;
use crate::place::fit;
use crate::plan::{Amounts, Plan};

/// The keys are cut into at most this many stretches, whatever the count of threads, so that sums
/// of weights are always rounded alike.
const MOST_STRETCHES: usize = 16;
/// Each stretch has loads of its own, and together they have at most this many.
const MOST_LOADS: usize = 1 << 22;
/// Keys taken at a time: enough to be worth starting a process for.
const BLOCK_KEYS: usize = 1 << 17;

/// The one cell of a plan, laid out by a generator.
pub(super) struct Placer<'a> {
    pub plan: &'a Plan,
    pub keys: Fitted<'a>,
    generator: &'a dyn Generator,
    layout: Layout<'a>,
    labels: Vec<&'a [u8]>,
}

/// What landed in each bin, and what had to move there.
#[derive(Clone)]
pub(super) struct Tally {
    pub loads: Vec<f64>,
    pub moved_copies: f64,
    /// Copies whose place in the list of replicas changed device.
    pub moved_in_order: f64,
    pub moved_load: f64,
}

impl<'a> Placer<'a> {
    pub fn new(plan: &'a Plan, generator: &'a dyn Generator) -> Result<Self, Error> {
        let layout = Layout::new(&plan.rows[0].arrangement, generator, plan.draw)?;
        Ok(Placer { plan, keys: fit(plan, generator)?, generator, layout, labels: plan.labels() })
    }

    pub fn arrangement(&self) -> &'a Arrangement {
        self.layout.arrangement
    }

    pub fn replicas(&self) -> usize {
        self.arrangement().scenario.replicas
    }

    /// The bins of `keys`, key after key.
    pub fn bins(&self, keys: Keys<'_>) -> Result<Vec<u32>, Error> {
        let mut all = Vec::with_capacity(keys.len() * self.replicas());
        self.with_others(keys, &[], |_, _, bins| all.extend_from_slice(bins))?;
        Ok(all)
    }

    /// Shows `visit` the bins of each chunk of `keys`: first this placer's, as number 0, then those
    /// of `others`, which have the same generator and so can share its numbers.
    fn with_others(
        &self,
        keys: Keys<'_>,
        others: &[&Placer<'_>],
        mut visit: impl FnMut(usize, usize, &[u32]),
    ) -> Result<(), Error> {
        let all_labels = others.iter().map(|other| &other.labels[..]);
        let labels = all_labels.max_by_key(|labels| labels.len()).unwrap_or_default();
        let labels = if labels.len() > self.labels.len() { labels } else { &self.labels };
        let sweep =
            Sweep { generator: self.generator, draw: self.plan.draw, labels, gives_up: false };
        let mut placed = Placed::default();
        sweep.each_chunk(&keys, &self.layout, |positions, keys, cache| {
            let layouts = others.iter().map(|other| &other.layout);
            for (number, layout) in [&self.layout].into_iter().chain(layouts).enumerate() {
                layout.place(cache, keys.len(), &mut placed)?;
                visit(number, positions.start as usize, &placed.bins);
            }
            Ok(())
        })
    }

    /// This placer's tally, then that of each of `others`, whose moves are counted from this one.
    pub fn tallies(
        &self,
        others: &[&Placer<'_>],
        amounts: Amounts<'_>,
    ) -> Result<Vec<Tally>, Error> {
        let all: Vec<&Placer<'_>> = [self].into_iter().chain(others.iter().copied()).collect();
        let bins: usize = all.iter().map(|placer| placer.arrangement().bins()).sum();
        let count = self.keys.count() as usize;
        let stretch =
            count.div_ceil((MOST_LOADS / bins).clamp(1, MOST_STRETCHES)).max(BLOCK_KEYS / 2);
        let of_stretch = |first: usize| {
            let mut tallies: Vec<_> =
                all.iter().map(|each| Tally::new(each.arrangement())).collect();
            let end = count.min(first + stretch);
            for start in (first..end).step_by(BLOCK_KEYS) {
                self.add_block(&all, start..end.min(start + BLOCK_KEYS), amounts, &mut tallies)?;
            }
            Ok(tallies)
        };
        let stretches = (0..count).into_par_iter().step_by(stretch).map(of_stretch);
        let mut stretches = stretches.collect::<Result<Vec<Vec<Tally>>, Error>>()?.into_iter();
        let mut sums = stretches.next().expect("a plan has keys");
        for more in stretches {
            sums.iter_mut().zip(more).for_each(|(sum, more)| sum.merge(&more));
        }
        Ok(sums)
    }

    fn add_block(
        &self,
        all: &[&Placer<'_>],
        block: Range<usize>,
        amounts: Amounts<'_>,
        tallies: &mut [Tally],
    ) -> Result<(), Error> {
        let (positions, mut spare) = (block.start as u64..block.end as u64, KeyList::default());
        let (alike, unlike): (Vec<usize>, Vec<usize>) =
            (0..all.len()).partition(|&at| std::ptr::addr_eq(all[at].generator, self.generator));
        let others: Vec<_> = alike[1..].iter().map(|&at| all[at]).collect();
        let mut before = Vec::with_capacity(block.len() * self.replicas());
        let mut add = |at: usize, first: usize, bins: &[u32]| {
            if at == 0 {
                before.extend_from_slice(bins);
            }
            let (old, new) = (self.arrangement(), all[at].arrangement());
            let before = &before[first * self.replicas()..];
            tallies[at]
                .add((old, before), (new, bins), |key| amounts.of(block.start + first + key));
        };
        let keys = self.keys.lend(positions.clone(), &mut spare);
        self.with_others(keys, &others, |number, first, bins| add(alike[number], first, bins))?;
        for at in unlike {
            add(at, 0, &all[at].bins(all[at].keys.lend(positions.clone(), &mut spare))?);
        }
        Ok(())
    }
}

impl Tally {
    pub fn new(arrangement: &Arrangement) -> Self {
        Tally {
            loads: vec![0.0; arrangement.bins()],
            moved_copies: 0.0,
            moved_in_order: 0.0,
            moved_load: 0.0,
        }
    }

    /// Counts keys that were in the bins `before` of one arrangement, and are in those `after`.
    pub fn add(
        &mut self,
        (old, before): (&Arrangement, &[u32]),
        (new, after): (&Arrangement, &[u32]),
        amount: impl Fn(usize) -> f64,
    ) {
        let (replicas, parts) = (new.scenario.replicas, [old, new].map(|each| each.parts() as u32));
        let is_same = |was: u32, is: u32| match parts {
            [old, new] if old == new => was == is,
            [old, new] => (was / old, was % old) == (is / new, is % new),
        };
        let (mut copies, mut load) = (0_u64, 0.0);
        let keys = before.chunks_exact(replicas).zip(after.chunks_exact(replicas));
        for (key, (before, after)) in keys.enumerate() {
            let amount = amount(key);
            for &bin in after.iter().filter(|&&bin| bin != UNPLACED) {
                self.loads[bin as usize] += amount;
                // Whether a key moves is a toss of a coin, which a branch would often guess wrong.
                let moves =
                    u8::from(!before.iter().fold(false, |seen, &was| seen | is_same(was, bin)));
                copies += u64::from(moves);
                load += amount * f64::from(moves);
            }
        }
        self.moved_copies += copies as f64;
        self.moved_in_order +=
            before.iter().zip(after).filter(|(was, is)| was != is).count() as f64;
        self.moved_load += load;
    }

    fn merge(&mut self, other: &Tally) {
        self.loads.iter_mut().zip(&other.loads).for_each(|(load, more)| *load += more);
        self.moved_copies += other.moved_copies;
        self.moved_in_order += other.moved_in_order;
        self.moved_load += other.moved_load;
    }
}
