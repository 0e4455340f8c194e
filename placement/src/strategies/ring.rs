//! Consistent hashing (Karger and others, 1997). Devices have points on a ring, and a key goes to
//! the first point at or after its own. A device keeps its points whatever else changes.

use crate::arithmetic::Scale;
use crate::line::Line;
use crate::numbers::Numbers;
use crate::placement::{Algorithm, Built};
use crate::points::{Points, Rule};
use crate::retry::{Retry, mean_draws};
use crate::{Arcs, Cluster, Cost, Options, Setup, Strategy};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "ring",
    summary: "Consistent hashing with a fixed count of points for each unit of weight",
    places_devices: true,
    weights: true,
    replicas: true,
    tiers: false,
    twin: None,
    build: |setup| build(setup, counts(setup.cluster, setup.options)),
    cost: |cluster, replicas, options| cost(cluster, replicas, &counts(cluster, options)),
};

/// As many as ketama gives a server.
const DEFAULT_POINTS: usize = 160;

fn counts(cluster: &Cluster, options: &Options) -> Vec<usize> {
    in_proportion(cluster, options.points.unwrap_or(DEFAULT_POINTS), cluster.unit_weight())
}

/// Each device's points, if one of weight `unit` has `points`. A live device has at least one.
pub(super) fn in_proportion(cluster: &Cluster, points: usize, unit: f64) -> Vec<usize> {
    let count = |weight: f64| (points as f64 * (weight / unit)).round() as usize;
    cluster.weights().into_iter().map(|weight| count(weight).max((weight > 0.0).into())).collect()
}

pub(super) fn build(setup: &Setup, counts: Vec<usize>) -> Built {
    from_points(setup, &Points::draw(setup, counts)?, Rule::Plain)
}

pub(crate) fn from_points(setup: &Setup, points: &Points, rule: Rule) -> Built {
    let (line, arcs) = points.ring(rule);
    let fewest = arcs.points.iter().copied().filter(|&count| count > 0).min().unwrap_or(0);
    let retry = Retry::for_layout(setup.cluster, setup.replicas, Some(&arcs.lengths), fewest)?;
    Ring { line, arcs, retry }.built(setup)
}

pub(crate) fn cost(cluster: &Cluster, replicas: usize, counts: &[usize]) -> Cost {
    let points = counts.iter().map(|&count| count as f64).sum();
    let numbers = mean_draws(cluster, replicas);
    Cost {
        numbers,
        scores: 0.0,
        steps: numbers * Line::steps(points),
        layout_numbers: points,
        bytes: points * Points::POINT_BYTES,
    }
}

struct Ring {
    line: Line,
    arcs: Arcs,
    retry: Retry,
}

impl Algorithm for Ring {
    const PICKS: bool = true;

    #[inline(always)]
    fn pick(&self, scale: Scale, number: u64) -> u32 {
        self.line.owner(scale.fraction(number))
    }

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        self.retry.place_picks(self, numbers, out);
    }

    fn shares(&self) -> Option<Vec<f64>> {
        Some(self.arcs.lengths.clone())
    }

    fn arcs(&self) -> Option<Arcs> {
        Some(self.arcs.clone())
    }

    fn memory(&self) -> usize {
        self.line.memory()
    }

    fn facts(&self) -> Vec<(&'static str, f64)> {
        let points = self.arcs.points.iter().sum::<usize>() + self.arcs.shared_labels;
        vec![("points", points as f64)]
    }
}
