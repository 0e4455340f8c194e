//! Every test of one cell.

use libm::log;
use serde::{Deserialize, Serialize};

use super::statistics::{self, Peak, Spread, Tally};
use super::{Arrangement, Aspect, Counts, Evenness, Layout, Reference};

/// What a test looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// The devices' points on a ring.
    Points,
    /// A tally of keys.
    Keys(Aspect),
}

/// How a test looks at it.
#[derive(Clone, Copy, Debug)]
pub enum Statistic {
    Spread(Spread),
    Peak(Peak),
    /// The log of the chance of this many unplaced keys.
    Unplaced(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub subject: Subject,
    pub statistic: Statistic,
}

impl Test {
    pub fn ln_p_uneven(&self) -> f64 {
        match self.statistic {
            Statistic::Spread(spread) => spread.ln_p_uneven,
            Statistic::Peak(peak) => peak.ln_p,
            Statistic::Unplaced(ln_p) => ln_p,
        }
    }

    pub fn ln_p_even(&self) -> Option<f64> {
        if let Statistic::Spread(spread) = self.statistic { Some(spread.ln_p_even) } else { None }
    }
}

/// A cell's figures and tests, before any verdict.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub keys: u64,
    pub load: Evenness,
    /// Load over fair share, of at most [`Evidence::CHART_BARS`] runs of neighbouring bins.
    pub chart: Vec<f32>,
    pub unplaced: u64,
    pub movement: Option<Movement>,
    pub tests: Vec<Test>,
}

impl Evidence {
    const CHART_BARS: usize = 1024;

    pub fn new(counts: &Counts, reference: &Reference<'_>) -> Self {
        let Layout { arrangement, point_tests, .. } = *reference.layout;
        let of_points = point_tests
            .into_iter()
            .flat_map(|(spread, peak)| [Statistic::Spread(spread), Statistic::Peak(peak)]);
        let mut tests: Vec<Test> =
            of_points.map(|statistic| Test { subject: Subject::Points, statistic }).collect();
        for aspect in Aspect::ALL.into_iter().filter(|&aspect| !counts.tally(aspect).is_empty()) {
            let (tally, law) =
                (Tally { counts: counts.tally(aspect), keys: counts.keys }, reference.law(aspect));
            let categories = tally.counts.len() - usize::from(aspect != Aspect::Pairs);
            let spread = aspect.is_multinomial().then(|| statistics::spread(tally, law)).flatten();
            let unplaced = matches!(aspect, Aspect::Load | Aspect::Copies)
                .then(|| statistics::ln_p_at_least(tally, law, categories));
            let found = [
                spread.map(Statistic::Spread),
                statistics::peak(tally, law, categories).map(Statistic::Peak),
                unplaced.map(Statistic::Unplaced),
            ];
            tests.extend(
                found
                    .into_iter()
                    .flatten()
                    .map(|statistic| Test { subject: Subject::Keys(aspect), statistic }),
            );
        }
        let fair = arrangement.fair_shares();
        let ratio = |(&load, &fair): (&u64, &f64)| {
            (fair > 0.0).then(|| (load as f64 / (fair * counts.keys as f64)) as f32)
        };
        let ratios: Vec<f32> = counts.loads().iter().zip(&fair).filter_map(ratio).collect();
        let fullest = |run: &[f32]| run.iter().copied().fold(0.0, f32::max);
        Evidence {
            keys: counts.keys,
            load: Evenness::of(counts.loads(), &fair, counts.keys),
            chart: ratios.chunks(ratios.len().div_ceil(Self::CHART_BARS)).map(fullest).collect(),
            unplaced: counts.unplaced,
            movement: Movement::of(arrangement, counts),
            tests,
        }
    }

    /// The chance that an ideal generator is this uneven in any test of the cell (Bonferroni's bound).
    pub fn ln_p_uneven(&self) -> f64 {
        worst_of(self.tests.iter().map(Test::ln_p_uneven))
    }

    /// The chance that it is this even in any.
    pub fn ln_p_even(&self) -> f64 {
        worst_of(self.tests.iter().filter_map(Test::ln_p_even))
    }
}

fn worst_of(ln_ps: impl Iterator<Item = f64>) -> f64 {
    let (count, least) =
        ln_ps.fold((0.0, 0.0), |(count, least), ln_p| (count + 1.0, ln_p.min(least)));
    // The floor keeps the value finite as an f32, which is how results hold it.
    (least + log(f64::max(count, 1.0))).clamp(-1e30, 0.0)
}

/// Copies moved by a change of the cluster, as shares of all copies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Movement {
    /// Copies on a device that held no copy of their key before.
    pub moved: f32,
    /// Copies whose place in the key's list of replicas holds another device than before.
    pub moved_in_order: f32,
    /// The least that any fair strategy must move.
    pub minimum: f32,
}

impl Movement {
    /// What moved, if the arrangement's cluster changes.
    pub fn of(arrangement: &Arrangement, counts: &Counts) -> Option<Movement> {
        let share = |copies: u64| {
            (copies as f64 / (counts.keys * arrangement.scenario.replicas as u64) as f64) as f32
        };
        arrangement.scenario.changes().then(|| Movement {
            moved: share(counts.moved),
            moved_in_order: share(counts.moved_in_order),
            minimum: arrangement.minimum_movement() as f32,
        })
    }
}
