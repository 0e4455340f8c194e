//! A log of requests on a growing array: under CRAID, with everything moved at each step, and with
//! nothing moved.

use prngbench_generators::{KeyList, KeySource, find};
use prngbench_inputs::key_sets::{KeySet, shape};
use prngbench_inputs::{Access, RequestLog};
use prngbench_placement::caches::{Partition, Policy, Served};
use prngbench_placement::{Error as PlacementError, MAX_DEVICES};
use rayon::prelude::*;

use super::{Placer, evenness};
use crate::Error;
use crate::describe::{CellSpec, ReplaySpec, Subject};
use crate::results::{History, Replay, ReplayedLayout, ReplayedStep, Step};

/// The layouts that move blocks to keep the disks equally full: a name, a hash of the block's
/// number, and a strategy.
const REBALANCING: [[&str; 3]; 2] =
    [["restripe", "identity", "modulo"], ["random-slicing", "xxh3", "random-slicing"]];

/// What all layouts have in common.
struct Array<'a> {
    log: &'a RequestLog,
    /// The disks at the start and after each step.
    sizes: Vec<usize>,
    /// For each block, the first of those periods in which it is stored. A block whose first
    /// request is a read was there all along.
    stored_from: Vec<u8>,
    /// Each block's disk where nothing is ever moved: one of those that were newest when it was stored.
    archive: Vec<u32>,
}

/// Replays the log under every layout.
pub fn replay(spec: &ReplaySpec<'_>) -> Result<Replay, Error> {
    let (array, log) = (Array::new(spec)?, spec.log);
    let last = array.sizes[array.sizes.len() - 1];
    let cache_per_device = ((spec.cache * log.blocks as f64 / last as f64).round() as usize).max(1);
    let rebalanced = REBALANCING.par_iter().map(|&layout| array.rebalanced(layout));
    let mut layouts: Vec<_> = rebalanced.collect::<Result<_, Error>>()?;
    let unmoved = (0..array.sizes.len()).map(|period| array.served_from(period, &array.archive));
    layouts.push(uncached("move-nothing", unmoved.collect()));
    layouts.par_extend(Policy::ALL.par_iter().map(|&policy| array.craid(policy, cache_per_device)));
    let least = |period: usize| {
        let stored = (0..log.blocks).filter(|&block| array.is_stored_before(period, block)).count();
        stored as f64 * (1.0 - array.sizes[period - 1] as f64 / array.sizes[period] as f64)
    };
    Ok(Replay {
        requests: log.requests.len(),
        writes: log.requests.iter().filter(|request| request.is_write).count(),
        blocks: log.blocks,
        cache_per_device,
        minimum: (1..array.sizes.len()).map(least).fold(0.0, |sum, more| sum + more),
        layouts,
        notes: Vec::new(),
    })
}

fn uncached(name: &str, steps: Vec<ReplayedStep>) -> ReplayedLayout {
    ReplayedLayout { name: name.into(), hit_ratio: None, replacement_ratio: None, steps }
}

/// `step`, with the figures that follow from its loads.
fn summed_up(step: ReplayedStep) -> ReplayedStep {
    let (devices, loads) =
        (step.loads.len(), Vec::from_iter(step.loads.iter().map(|&it| it as f64)));
    let [_, busiest, spread] =
        evenness(&loads, &vec![1.0 / devices as f64; devices], loads.iter().sum());
    ReplayedStep { devices, busiest, spread, ..step }
}

impl<'a> Array<'a> {
    fn new(spec: &ReplaySpec<'a>) -> Result<Self, Error> {
        let (log, steps) = (spec.log, spec.additions.len());
        let refuse = |reason: String| Err(PlacementError::Invalid(reason).into());
        if steps > History::MOST_STEPS {
            return refuse(format!(
                "there are {steps} steps, and the limit is {}; join some",
                History::MOST_STEPS
            ));
        } else if log.requests.len() <= steps {
            return refuse(format!(
                "the log needs a request for the start and one for each step, which is {} in all; give a longer one",
                steps + 1
            ));
        }
        let sizes = spec.sizes();
        if sizes.iter().sum::<usize>() > MAX_DEVICES {
            return refuse(format!(
                "the disks of all steps add up to more than the limit of {MAX_DEVICES}; give fewer"
            ));
        }
        let mut array = Array { log, sizes, stored_from: Vec::new(), archive: Vec::new() };
        let mut stored = vec![0; steps + 1];
        for period in 0..=steps {
            for request in array.requests(period) {
                if request.block as usize == array.archive.len() {
                    let from = if request.is_write { period } else { 0 };
                    let first = from.checked_sub(1).map_or(0, |before| array.sizes[before]);
                    array.archive.push((first + stored[from] % (array.sizes[from] - first)) as u32);
                    array.stored_from.push(from as u8);
                    stored[from] += 1;
                }
            }
        }
        Ok(array)
    }

    fn requests(&self, period: usize) -> &'a [Access] {
        let start = |period: usize| self.log.requests.len() * period / self.sizes.len();
        &self.log.requests[start(period)..start(period + 1)]
    }

    fn is_stored_before(&self, period: usize, block: usize) -> bool {
        usize::from(self.stored_from[block]) < period
    }

    /// A period in which each request goes to its block's disk.
    fn served_from(&self, period: usize, disks: &[u32]) -> ReplayedStep {
        let mut loads = vec![0; self.sizes[period]];
        self.requests(period).iter().for_each(|it| loads[disks[it.block as usize] as usize] += 1);
        summed_up(ReplayedStep { loads, ..ReplayedStep::default() })
    }

    fn rebalanced(&self, [name, hash, strategy]: [&str; 3]) -> Result<ReplayedLayout, Error> {
        let numbers = KeySet::built_in(shape("consecutive")?, self.log.blocks as u64);
        let (subject, strategy) =
            (Subject::built_in(find(hash)?), prngbench_placement::find(strategy)?);
        let mut grown = CellSpec::new(subject, strategy, self.sizes[0], numbers.into());
        let step = |sizes: &[usize]| Step { add: sizes[1] - sizes[0], ..Step::default() };
        grown.scenario.history = History::new(self.sizes.windows(2).map(step).collect());
        let (mut steps, mut before) = (Vec::new(), Vec::new());
        for period in 0..self.sizes.len() {
            let cell = grown.after(period);
            let arrangement = cell.arrangement()?;
            let placer = Placer::new(&cell, &arrangement)?;
            let disks =
                placer.bins(placer.keys.lend(0..placer.keys.count(), &mut KeyList::default()))?;
            let moves = |&block: &usize| {
                self.is_stored_before(period, block) && before[block] != disks[block]
            };
            let moved = (0..before.len()).filter(moves).count() as u64;
            steps.push(ReplayedStep { moved, ..self.served_from(period, &disks) });
            before = disks;
        }
        Ok(uncached(name, steps))
    }

    /// The cache partition is striped over all disks. A step empties it, and it then fills again.
    fn craid(&self, policy: Policy, cache_per_device: usize) -> ReplayedLayout {
        let (mut steps, mut hits, mut replacements) = (Vec::new(), 0, 0);
        let mut emptied: Vec<(usize, bool)> = Vec::new();
        for (period, &devices) in self.sizes.iter().enumerate() {
            let mut step = ReplayedStep { loads: vec![0; devices], ..ReplayedStep::default() };
            let mut was_held = vec![false; self.log.blocks];
            for &(block, is_dirty) in &emptied {
                was_held[block] = true;
                step.moved += u64::from(is_dirty);
            }
            let mut cache = Partition::new(policy, cache_per_device * devices, self.log.blocks);
            for &Access { block, size, is_write } in self.requests(period) {
                let Served { slot, is_hit, replaced } = cache.serve(block, size, is_write);
                let (disk, returns) =
                    (slot as usize % devices, std::mem::take(&mut was_held[block as usize]));
                step.loads[disk] += 1;
                hits += u64::from(is_hit);
                replacements += u64::from(replaced.is_some());
                // A write covers its whole block, so only a read fetches one.
                if !is_hit && !is_write {
                    step.loads[self.archive[block as usize] as usize] += 1;
                    *(if returns { &mut step.moved } else { &mut step.copied_in }) += 1;
                }
                if let Some((old, true)) = replaced {
                    step.loads[disk] += 1;
                    step.loads[self.archive[old as usize] as usize] += 1;
                    step.written_back += 1;
                }
            }
            emptied = cache.held().collect();
            steps.push(summed_up(step));
        }
        let ratio = |count: u64| Some(count as f64 / self.log.requests.len() as f64);
        let name = format!("craid-{}", policy.name());
        ReplayedLayout {
            name,
            hit_ratio: ratio(hits),
            replacement_ratio: ratio(replacements),
            steps,
        }
    }
}
