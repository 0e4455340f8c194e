//! The figures of one cell, for a caller that picks those it needs and wants no verdict.

use prngbench_generators::{KeyList, KeySource};
use prngbench_placement::{Tiering, read_throughput, tiering};
use prngbench_suites::fairness::{Arrangement, Layout, Sweep};

use super::{Ideal, KeyGroups, Loads, Placer, timing};
use crate::Error;
use crate::describe::CellSpec;
use crate::results::Timing;

/// Rough nanoseconds for one number of a generator, and for laying out one point or device.
const NUMBER_WORK: f64 = 10.0;
const LAYOUT_WORK: f64 = 150.0;
/// The numbers drawn to find what chance gives.
const CHANCE_DRAWS: usize = 1 << 18;

/// Rough nanoseconds, which are the same on every machine.
#[derive(Clone, Copy)]
pub struct Work {
    /// For the layout.
    pub to_lay_out: f64,
    /// For each key.
    pub to_look_up: f64,
}

pub fn work(arrangement: &Arrangement) -> Work {
    let (cost, bins) = (arrangement.cost(), arrangement.bins() as f64);
    Work {
        to_lay_out: LAYOUT_WORK * (cost.layout_numbers + bins),
        to_look_up: cost.steps + NUMBER_WORK * (cost.numbers + cost.scores),
    }
}

impl Work {
    /// That of a cell.
    pub fn of(cell: &CellSpec) -> Result<Work, Error> {
        Ok(work(&cell.arrangement()?))
    }
}

/// The slots that disk labeling probes for a key.
#[derive(Clone, Copy)]
pub struct Probes {
    /// On average.
    pub mean: f64,
    /// For the unluckiest key.
    pub most: u64,
}

impl Probes {
    /// `None` if the strategy does not probe.
    pub(crate) fn count(
        sweep: Sweep<'_>,
        cell: &CellSpec,
        layout: &Layout<'_>,
    ) -> Result<Option<Self>, Error> {
        let Ok(keys) = cell.keys.judged().fit(sweep.generator.info()) else { return Ok(None) };
        let count = |keys: &dyn KeySource| {
            let (mut total, mut most) = (0, 0);
            sweep.each_chunk(keys, layout, |_, _, cache| {
                for probes in layout.last().probes(cache)?.into_iter().flatten() {
                    (total, most) = (total + probes, most.max(probes));
                }
                Ok::<(), Error>(())
            })?;
            let mean = total as f64 / keys.count() as f64;
            Ok::<_, Error>((most > 0).then_some(Probes { mean, most }))
        };
        // One key tells whether the strategy counts probes at all.
        match count(&keys.lend(0..1, &mut KeyList::default()))? {
            Some(_) => count(&keys),
            None => Ok(None),
        }
    }
}

/// A cell that has been laid out. All its figures are of the cluster after its last step.
pub struct Inspection<'a>(Placer<'a>);

/// Lays `cell` out, and lets `look` take its figures.
pub fn inspect<T>(
    cell: &CellSpec,
    look: impl FnOnce(&Inspection<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    look(&Inspection(Placer::new(cell, &cell.arrangement()?)?))
}

impl Inspection<'_> {
    /// Places all the keys.
    pub fn loads(&self) -> Result<Loads, Error> {
        Ok(self.0.loads(&[])?.remove(0))
    }

    /// The loads that chance alone gives so many keys, if every device had exactly its share.
    pub fn by_chance(&self) -> Result<Ideal, Error> {
        let (cell, fair) = (self.0.cell, self.0.layout.arrangement.weight_shares());
        let keys = KeyGroups::new(&cell.keys, fair.len());
        keys.under_ideal_hashes(
            std::slice::from_ref(&fair),
            &fair,
            cell.scenario.replicas,
            CHANCE_DRAWS,
        )
    }

    /// The exact part of the keys whose first copy each device gets, where the strategy can compute it.
    pub fn shares(&self) -> Option<Vec<f64>> {
        self.0.layout.last().shares()
    }

    /// The bytes that lookups need.
    pub fn memory(&self) -> usize {
        self.0.layout.last().memory()
    }

    /// A size of the layout, such as its `intervals`.
    pub fn fact(&self, name: &str) -> Option<f64> {
        self.0
            .layout
            .last()
            .facts()
            .into_iter()
            .find_map(|(fact, value)| (fact == name).then_some(value))
    }

    /// Times a lookup. Nothing else should be running.
    pub fn lookup_time(&self) -> Option<Timing> {
        timing::lookup(self.0.cell, &self.0.layout)
    }

    /// Counts the probes for all the keys; `None` if the strategy does not probe.
    pub fn probes(&self) -> Result<Option<Probes>, Error> {
        let (cell, generator) = (self.0.cell, self.0.cell.subject.generator());
        let sweep = Sweep { generator, draw: cell.draw, labels: &[], gives_up: false };
        Probes::count(sweep, cell, &self.0.layout)
    }

    /// Where SUORA puts the cell's workload.
    pub fn tiering(&self) -> Result<Tiering, Error> {
        let (cell, cluster) = (self.0.cell, self.0.layout.arrangement.last_cluster());
        Ok(tiering(cluster, cell.scenario.replicas, &cell.tier_options())?)
    }

    /// The mean throughput in MB/s if each device serves reads in proportion to its load.
    pub fn read_throughput(&self, loads: &Loads) -> Option<f64> {
        read_throughput(self.0.layout.arrangement.last_cluster(), &loads.amounts)
    }
}
