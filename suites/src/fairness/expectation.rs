//! The loads that an ideal generator gives, to show beside the measured ones. No verdict rests on them.

use std::f64::consts::SQRT_2;

use libm::{erfc, pow};
use serde::{Deserialize, Serialize};

use super::Reference;

/// Loads as multiples of each device's fair share.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evenness {
    /// The emptiest device.
    pub min: f32,
    /// The fullest device.
    pub max: f32,
    /// The root mean square distance from 1.
    pub spread: f32,
}

/// How even an arrangement is under an ideal generator.
#[derive(Clone, Copy, Debug)]
pub struct Expectation {
    pub typical: Evenness,
    /// The load over fair share that the fullest device stays under 99 times in 100.
    pub limit: f64,
    /// The mean square of the unevenness that the strategy has with any number of keys.
    pub strategy_variance: f64,
    /// The mean square of the unevenness that comes from having only so many keys.
    pub sampling_variance: f64,
    /// The mean square of what differs between ideal generators: the sample of keys, and any layout.
    pub chance_variance: f64,
}

/// A bin's load over its fair share.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Bin {
    mean: f64,
    layout_variance: f64,
    sampling_variance: f64,
}

impl Evenness {
    /// The evenness of `loads` of `keys` keys, over the bins that have a fair share.
    pub fn of(loads: &[u64], fair: &[f64], keys: u64) -> Evenness {
        let (mut min, mut max, mut squares, mut count) = (f64::MAX, 0.0, 0.0, 0.0);
        for (&load, fair) in loads.iter().zip(fair).filter(|(_, fair)| **fair > 0.0) {
            let ratio = load as f64 / (fair * keys as f64);
            (min, max) = (ratio.min(min), ratio.max(max));
            (squares, count) = (squares + (ratio - 1.0).powi(2), count + 1.0);
        }
        Evenness { min: min as f32, max: max as f32, spread: f64::sqrt(squares / count) as f32 }
    }
}

impl Expectation {
    /// `reference` is that of the control's own layout.
    pub fn new(reference: &Reference<'_>, keys: u64) -> Self {
        let mut bins = bins(reference, keys as f64);
        let mean = |of: fn(&Bin) -> f64| bins.iter().map(of).sum::<f64>() / bins.len() as f64;
        let sampling_variance = mean(|bin| bin.sampling_variance);
        let chance_variance = mean(|bin| bin.variance());
        let control_noise = reference
            .sampled_loads()
            .map_or(0.0, |control| sampling_variance * keys as f64 / control as f64);
        let strategy_variance =
            (mean(|bin| (bin.mean - 1.0).powi(2) + bin.layout_variance) - control_noise).max(0.0);

        bins.sort_by(|one, other| one.partial_cmp(other).unwrap_or(std::cmp::Ordering::Equal));
        let alike: Vec<(Bin, f64)> =
            bins.chunk_by(Bin::eq).map(|run| (run[0], run.len() as f64)).collect();
        let above =
            |load: f64| alike.iter().map(|(bin, count)| count * bin.above(load)).sum::<f64>();
        let most = alike
            .iter()
            .map(|(bin, _)| bin.mean + 40.0 * (bin.variance().sqrt() + bin.variance()))
            .fold(0.0, f64::max);
        // No device can hold more than a copy of every key.
        let fair = reference.layout.arrangement.fair_shares().iter().filter(|&&fair| fair > 0.0);
        let most = most.min(fair.map(|fair| 1.0 / fair).fold(0.0, f64::max));
        let load_with_above = |wanted: f64| {
            let narrow = |(low, high): (f64, f64), _| {
                let middle = (low + high) / 2.0;
                if above(middle) > wanted { (middle, high) } else { (low, middle) }
            };
            (0..28).fold((0.0, most), narrow).1
        };
        let typical = Evenness {
            min: load_with_above(bins.len() as f64 - 0.5) as f32,
            max: load_with_above(0.5) as f32,
            spread: (strategy_variance + sampling_variance).sqrt() as f32,
        };
        Expectation {
            typical,
            limit: load_with_above(0.01),
            strategy_variance,
            sampling_variance,
            chance_variance,
        }
    }
}

fn bins(reference: &Reference<'_>, keys: f64) -> Vec<Bin> {
    let arrangement = reference.layout.arrangement;
    let (fair, shares) = (arrangement.fair_shares(), reference.load_shares());
    let live: Vec<usize> = (0..fair.len()).filter(|&bin| fair[bin] > 0.0).collect();
    let bin = |index: usize, share: f64, layout_variance: f64| Bin {
        mean: share / fair[index],
        layout_variance,
        sampling_variance: share * (1.0 - share).max(0.0) / (keys * fair[index].powi(2)),
    };
    let arcs = reference.layout.last().arcs();
    match arcs.filter(|arcs| {
        arcs.lengths.len() == shares.len()
            && arcs.lengths.iter().zip(&shares).all(|(arc, share)| (arc - share).abs() < 1e-9)
    }) {
        // The loads are the arcs, whose distribution is known.
        Some(arcs) => {
            let total = arcs.points.iter().sum::<usize>() as f64;
            let dirichlet = |&index: &usize| {
                let share = arcs.points[index] as f64 / total;
                bin(index, share, share * (1.0 - share) / ((total + 1.0) * fair[index].powi(2)))
            };
            live.iter().map(dirichlet).collect()
        }
        // Another ideal layout would favour other devices, by about as much as the control's does.
        None if arrangement.strategy.draws_layout(&arrangement.options)
            && arrangement.parts() == 1 =>
        {
            let squares: f64 =
                live.iter().map(|&index| (shares[index] / fair[index] - 1.0).powi(2)).sum();
            live.iter().map(|&index| bin(index, fair[index], squares / live.len() as f64)).collect()
        }
        None => live.iter().map(|&index| bin(index, shares[index], 0.0)).collect(),
    }
}

impl Bin {
    fn variance(self) -> f64 {
        self.layout_variance + self.sampling_variance
    }

    /// The chance of a load above `load`. The power 2/3 makes a count nearly normal, and 1/3 an arc.
    fn above(self, load: f64) -> f64 {
        if self.variance() == 0.0 || self.mean == 0.0 {
            return f64::from(self.mean > load);
        }
        let power = (2.0 - self.layout_variance / self.variance()) / 3.0;
        let relative = self.variance() / self.mean.powi(2);
        let centre = 1.0 + power * (power - 1.0) * relative / 2.0;
        erfc((pow(load / self.mean, power) - centre) / (power * relative.sqrt() * SQRT_2)) / 2.0
    }
}
