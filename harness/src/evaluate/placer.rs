//! Placing all the keys of a cell, beside other cells that it is compared with.

use std::ops::Range;

use prngbench_generators::{KeyList, KeySource, Keys, Kind};
use prngbench_inputs::key_sets::Fitted;
use prngbench_placement::EmptyKeyRule;
use prngbench_suites::fairness::{Arrangement, Layout, Placed, Sweep};
use rayon::prelude::*;

use super::loads::{Loads, Portions};
use super::warmth::FasterTiers;
use crate::describe::CellSpec;
use crate::{Error, NoVerdict};

/// The keys are cut into at most this many stretches, whatever the count of threads, so that sums
/// of weights are always rounded alike.
const MOST_STRETCHES: usize = 16;
/// Each stretch has loads of its own, and together they have at most this many.
const MOST_LOADS: usize = 1 << 22;
/// Keys taken at a time: enough to be worth starting a process for.
pub(super) const BLOCK_KEYS: usize = 1 << 17;

/// The loads of `from`, and those of each cell of `to` with its moves counted from `from`. All have
/// the same keys in the same order, and those with a rewrite differ in nothing else. A cell that its
/// strategy refuses gives `None`.
pub fn compare(from: &CellSpec, to: &[&CellSpec]) -> Result<(Loads, Vec<Option<Loads>>), Error> {
    // All keys are placed for the first cell with a rewrite, and then only those that each changes.
    let stem = to.iter().position(|cell| cell.keys.rewrite.is_some());
    let arrange = |at: usize| {
        (to[at].keys.rewrite.is_none() || Some(at) == stem).then(|| to[at].arrangement().ok())?
    };
    let arrangements: Vec<_> = (0..to.len()).map(arrange).collect();
    let mut placers = Vec::new();
    for (cell, arrangement) in to.iter().zip(&arrangements) {
        let placer =
            arrangement.as_ref().map(|each| Error::unless_refused(Placer::new(cell, each)));
        placers.push(placer.transpose()?.flatten());
    }
    let arrangement = from.arrangement()?;
    let base = Placer::new(from, &arrangement)?;
    let mut all = base.loads(&placers.iter().flatten().collect::<Vec<_>>())?.into_iter();
    let own = all.next().expect("the first are its own");
    if own.total == 0.0 {
        return Err(Error::NoWeight);
    }
    let mut others: Vec<_> =
        placers.iter().map(|placer| placer.as_ref().and_then(|_| all.next())).collect();
    if let Some((placer, loads)) = stem.and_then(|at| placers[at].as_ref().zip(others[at].take())) {
        for (cell, other) in to.iter().zip(&mut others) {
            let Some(rewrite) = &cell.keys.rewrite else { continue };
            *other =
                Some(placer.rewritten(&base, &loads, rewrite)?).filter(|loads| loads.total > 0.0);
        }
    }
    Ok((own, others))
}

/// For the number of a key among those being placed, its position among the keys of its cell.
type Position<'a> = &'a dyn Fn(usize) -> Option<usize>;

/// One cell, laid out.
pub struct Placer<'a> {
    pub(crate) cell: &'a CellSpec,
    /// The cell's keys, as its generator takes them.
    pub keys: Fitted<'a>,
    pub(crate) layout: Layout<'a>,
    faster_tiers: FasterTiers,
    labels: Vec<Vec<u8>>,
}

impl<'a> Placer<'a> {
    /// `arrangement` is the cell's own.
    pub fn new(cell: &'a CellSpec, arrangement: &'a Arrangement) -> Result<Self, Error> {
        let generator = cell.subject.generator();
        let unfit = |reason| NoVerdict::new(&generator.info().name, reason);
        Ok(Placer {
            cell,
            keys: cell.keys.set.fit(generator.info()).map_err(unfit)?,
            layout: Layout::new(arrangement, generator, cell.draw)?,
            faster_tiers: FasterTiers::of(cell, arrangement)?,
            labels: Arrangement::labels([arrangement], cell.devices.cluster()),
        })
    }

    /// The bins of `keys` that have not been read, key after key and replica after replica.
    pub fn bins(&self, keys: Keys<'_>) -> Result<Vec<u32>, Error> {
        self.bins_of_own(keys, &|_| None)
    }

    /// The same for keys of the cell. `position` tells where among the cell's keys each is.
    pub fn bins_of_own(&self, keys: Keys<'_>, position: Position<'_>) -> Result<Vec<u32>, Error> {
        let mut all = Vec::with_capacity(keys.len() * self.cell.scenario.replicas);
        self.each_chunk(&keys, position, &[], |_, _, _, bins| {
            all.extend_from_slice(bins);
            Ok(())
        })?;
        Ok(all)
    }

    /// The bins of the rows that have no key; none if there are no such rows, or they load no device.
    pub fn bins_of_empty_rows(&self) -> Result<Vec<u32>, Error> {
        let (cluster, info) =
            (self.layout.arrangement.last_cluster(), self.cell.subject.generator().info());
        match self.cell.keys.empty.map(|empty| empty.rule) {
            Some(EmptyKeyRule::Hashed) if info.kind == Kind::Hash => {
                self.bins(KeyList::from_bytes([""]).keys())
            }
            rule => {
                let device = rule.and_then(|rule| rule.fixed_device(cluster));
                Ok(Vec::from_iter(
                    device.map(|device| (device * self.layout.arrangement.parts()) as u32),
                ))
            }
        }
    }

    /// Places `keys` chunk by chunk, here and in `others`, which have the same generator and so
    /// share its numbers. `visit` gets the placer's number (0 for this one), the position of the
    /// chunk, its keys and their bins.
    pub fn each_chunk(
        &self,
        keys: &dyn KeySource,
        position: Position<'_>,
        others: &[&Placer<'_>],
        mut visit: impl FnMut(usize, usize, Keys<'_>, &[u32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let longest = others.iter().map(|other| &other.labels).chain([&self.labels]);
        let longest = longest.max_by_key(|labels| labels.len()).into_iter().flatten();
        let labels: Vec<&[u8]> = longest.map(Vec::as_slice).collect();
        let (generator, draw) = (self.cell.subject.generator(), self.cell.draw);
        let sweep = Sweep { generator, draw, labels: &labels, gives_up: false };
        let mut placed = Placed::default();
        sweep.each_chunk(keys, &self.layout, |positions, keys, cache| {
            let first = positions.start as usize;
            for (number, placer) in [self].into_iter().chain(others.iter().copied()).enumerate() {
                placer.layout.place(cache, keys.len(), &mut placed)?;
                let reads = |key| position(first + key).map_or(0, |at| placer.cell.reads(at));
                placer.faster_tiers.warm_up(
                    (sweep, placer.layout.arrangement),
                    keys,
                    reads,
                    &mut placed.bins,
                )?;
                visit(number, first, keys, &placed.bins)?;
            }
            Ok(())
        })
    }

    /// This placer's loads, then those of each of `others`.
    pub(crate) fn loads(&self, others: &[&Placer<'_>]) -> Result<Vec<Loads>, Error> {
        let all: Vec<&Placer<'_>> = [self].into_iter().chain(others.iter().copied()).collect();
        let empty: Vec<Loads> =
            all.iter().map(|each| Loads::empty(each.cell, each.layout.arrangement)).collect();
        let bins: usize = empty.iter().map(|loads| loads.amounts.len()).sum();
        let count = self.keys.count() as usize;
        let stretch =
            count.div_ceil((MOST_LOADS / bins).clamp(1, MOST_STRETCHES)).max(BLOCK_KEYS / 2);
        let of_stretch = |first: usize| {
            let (mut loads, end) = (empty.clone(), count.min(first + stretch));
            for start in (first..end).step_by(BLOCK_KEYS) {
                self.add_block(&all, start..end.min(start + BLOCK_KEYS), &mut loads)?;
            }
            Ok(loads)
        };
        let stretches = (0..count).into_par_iter().step_by(stretch).map(of_stretch);
        let stretches = stretches.collect::<Result<Vec<Vec<Loads>>, Error>>()?;
        let (mut sums, before) = (empty, self.bins_of_empty_rows()?);
        for (at, (sum, placer)) in sums.iter_mut().zip(&all).enumerate() {
            stretches.iter().for_each(|stretch| sum.merge(&stretch[at], 1.0));
            if let Some(amount) = placer.cell.keys.empty_amount() {
                let (after, copies) =
                    (placer.bins_of_empty_rows()?, (sum.moved_copies, sum.moved_in_order));
                let before = if before.is_empty() { (&after, *placer) } else { (&before, self) };
                sum.add((before.0, before.1.layout.arrangement), &after, |_| {
                    [amount, amount / 2.0]
                });
                (sum.moved_copies, sum.moved_in_order) = copies;
            }
            sum.spread(placer.cell.keys.spread_amount());
        }
        Ok(sums)
    }

    fn add_block(
        &self,
        all: &[&Placer<'_>],
        block: Range<usize>,
        loads: &mut [Loads],
    ) -> Result<(), Error> {
        let (positions, mut spare) = (block.start as u64..block.end as u64, KeyList::default());
        let shares_numbers = |&at: &usize| {
            std::ptr::addr_eq(all[at].cell.subject.generator(), self.cell.subject.generator())
        };
        let (alike, unlike): (Vec<usize>, Vec<usize>) = (0..all.len()).partition(shares_numbers);
        let others: Vec<_> = alike[1..].iter().map(|&at| all[at]).collect();
        let (portions, replicas) =
            (Portions::new(self.cell, &loads[0]), self.cell.scenario.replicas);
        let mut before = Vec::with_capacity(block.len() * replicas);
        let mut add = |at: usize, first: usize, bins: &[u32]| {
            if at == 0 {
                before.extend_from_slice(bins);
            }
            let amount = |key| portions.of(block.start + first + key);
            loads[at].add((&before[first * replicas..], self.layout.arrangement), bins, amount);
        };
        let keys = self.keys.lend(positions.clone(), &mut spare);
        let position = |key| Some(block.start + key);
        self.each_chunk(&keys, &position, &others, |number, first, _, bins| {
            add(alike[number], first, bins);
            Ok(())
        })?;
        for at in unlike {
            add(
                at,
                0,
                &all[at]
                    .bins_of_own(all[at].keys.lend(positions.clone(), &mut spare), &position)?,
            );
        }
        Ok(())
    }
}
