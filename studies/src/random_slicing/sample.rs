//! Loads measured with fewer keys than the paper's, and what can be told from them in spite of chance.

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;
use prngbench_harness::results::Evenness;
use prngbench_reports::Table;
use prngbench_reports::exhibits::{Axis, Plot, Point};
use prngbench_suites::figures::percent_to;

use super::{COPIES, copies_name};
use crate::claims::{SURE, extremes, grouped, is_at_most, of_each, percent};
use crate::lab::Lab;

pub const HOW_TO_READ: &str = "A bar runs from the emptiest device to the fullest. The grey bar behind it is what chance alone typically gives as many keys, so a bar of about that length shows no fault. A spread is the standard deviation of the loads, over a share.";

/// One cell's loads.
pub struct Sample {
    /// What is varied: usually the count of devices.
    pub x: usize,
    pub copies: usize,
    keys: u64,
    pub load: Evenness,
    by_chance: Evenness,
    /// The variance that chance gives a load: the mean over the devices, and the largest.
    noise: f64,
    most_noise: f64,
    devices: f64,
}

impl Sample {
    /// Places as many keys of `cell` as the scale allows. `shares` stand in for the cell's own.
    pub fn new(
        lab: &Lab<'_>,
        x: usize,
        cell: &CellSpec,
        shares: Option<Vec<f64>>,
    ) -> Result<Option<Self>, Error> {
        let cell = lab.fitted(cell, 1.0)?;
        lab.measure(&cell, |it| {
            let mut loads = it.loads()?;
            loads.shares = shares.unwrap_or(loads.shares);
            let devices = loads.shares.len() as f64;
            // A device's count of copies is binomial.
            let variances =
                || loads.shares.iter().map(|share| (1.0 - share).max(0.0) / (share * loads.total));
            Ok(Sample {
                x,
                copies: cell.scenario.replicas,
                keys: cell.keys.set.count(),
                load: loads.evenness(),
                by_chance: it.by_chance()?.typical,
                noise: variances().sum::<f64>() / devices,
                most_noise: variances().fold(0.0, f64::max),
                devices,
            })
        })
    }

    /// The spread that is left once chance's is taken out.
    pub fn own_spread(&self) -> f64 {
        (f64::from(self.load.spread).powi(2) - self.noise).max(0.0).sqrt()
    }

    /// A bound on the standard deviation of the squared spread, if the strategy's own is `own`.
    fn deviation(&self, own: f64) -> f64 {
        ((2.0 * self.noise + 4.0 * own.powi(2)) * self.most_noise / self.devices).sqrt()
    }

    /// How far chance may have moved `own_spread`.
    pub fn margin(&self) -> f64 {
        let own = self.own_spread();
        (own.powi(2) + SURE * self.deviation(own)).sqrt() - own
    }

    /// Whether its own spread is at most `limit`; `None` if chance could have put it on either side.
    pub fn is_spread_within(&self, limit: f64) -> Option<bool> {
        let (variance, deviation) = (f64::from(self.load.spread).powi(2), self.deviation(limit));
        let is_within = |variance| is_at_most(variance, SURE * deviation, limit.powi(2));
        if variance < self.noise - deviation {
            // A generator that beats chance on consecutive keys leaves unknown how much to take out.
            return is_within(variance).filter(|&is| is);
        }
        is_within((variance - self.noise).max(0.0))
    }

    /// Whether no device is further below or above its share than this. Chance may narrow the
    /// extremes by its own, and mostly widens them, so twice its own is allowed on that side.
    pub fn is_within(&self, below: f32, above: f32) -> Option<bool> {
        let excess = (self.load.max - 1.0 - above).max(1.0 - below - self.load.min);
        let by_chance = (self.by_chance.max - 1.0).max(1.0 - self.by_chance.min);
        (excess <= -by_chance || excess > 2.0 * by_chance).then_some(excess <= 0.0)
    }
}

/// The samples of one strategy.
pub struct Panel {
    pub name: String,
    pub samples: Vec<Sample>,
}

impl Panel {
    pub fn plot(&self, across: &'static str) -> Plot {
        let mut plot = Plot::new(
            &self.name,
            Axis::Listed { label: across },
            Axis::Linear { label: "Percent above or below the share" },
        );
        let off = |load: f32| 100.0 * f64::from(load - 1.0);
        let bar = |Sample { x, load, by_chance, .. }: &Sample| Point {
            x: *x as f64,
            y: off(load.max),
            from: Some(off(load.min)),
            by_chance: Some([by_chance.min, by_chance.max].map(off)),
        };
        for copies in COPIES {
            plot.add(
                copies_name(copies),
                self.samples.iter().filter(|it| it.copies == copies).map(bar),
            );
        }
        plot
    }

    /// Whether `test` is true of every sample that is `chosen`, with their figures.
    pub fn each(
        &self,
        chosen: impl Fn(&Sample) -> bool,
        test: impl Fn(&Sample) -> Option<bool>,
    ) -> Option<(String, Option<bool>)> {
        let chosen: Vec<&Sample> = self.samples.iter().filter(|it| chosen(it)).collect();
        let (tally, holds) = of_each(chosen.iter().map(|it| test(it)));
        let telling = || chosen.iter().filter(|it| test(it).is_some());
        let loads = extremes(telling().flat_map(|it| [it.load.min, it.load.max]).map(f64::from));
        let figures = loads.zip(extremes(telling().map(|it| it.own_spread()))).map(|([low, high], [least, most])| {
            format!(" Where it shows, loads run from {low:.2} to {high:.2}, and the spread beyond chance from {} to {}.", percent(least), percent(most))
        });
        (!chosen.is_empty()).then(|| (tally + &figures.unwrap_or_default(), holds))
    }
}

/// The scale of each panel.
pub fn scales(panels: &[Panel]) -> Table {
    let mut table =
        Table::new("").left("Strategy").right("Keys in a measurement").right("Spread from chance");
    for Panel { name, samples } in panels {
        let keys = extremes(samples.iter().map(|it| it.keys as f64));
        if let Some((keys, noise)) = keys.zip(extremes(samples.iter().map(|it| it.noise.sqrt()))) {
            let (keys, noise) =
                (keys.map(|it| grouped(it as u64)), noise.map(|it| percent_to(it, 2)));
            table.row([name.clone(), keys.join(" to "), noise.join(" to ")]);
        }
    }
    table
}
