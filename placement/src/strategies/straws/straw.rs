//! The first straw bucket: 16 bits times a factor for each device. Every factor depends on all the
//! lighter devices, so a change can move keys between devices that did not change, and with more
//! than two distinct weights the shares are only near the weights.

use super::{VALUES, fixed_weights, winning_chances};
use crate::numbers::Numbers;
use crate::placement::{Algorithm, Built};
use crate::race::{cost, lowest};
use crate::{Setup, Strategy};

pub(crate) const STRATEGY: Strategy = Strategy {
    name: "straw",
    summary: "CRUSH's first straw bucket: the longest of scaled 16-bit straws",
    places_devices: false,
    weights: true,
    replicas: true,
    tiers: false,
    twin: None,
    build,
    cost,
};

struct Straw {
    live: Vec<u32>,
    /// By stable index, in 16.16 fixed point.
    factors: Vec<u32>,
}

fn build(setup: &Setup) -> Built {
    let weights = fixed_weights(setup.cluster, setup.cluster.unit_weight())?;
    let (live, mut factors) = (setup.cluster.live(), vec![0; weights.len()]);
    let mut ascending = live.clone();
    ascending.sort_by_key(|&device| weights[device as usize]);
    // Each rise in weight stretches the straws of the devices still to come, so that the chance of
    // all of them staying short equals the part of the weight below the rise.
    let (mut factor, mut below, mut previous) = (1.0, 0.0, 0.0);
    for (rank, &device) in ascending.iter().enumerate() {
        let weight = f64::from(weights[device as usize]);
        let remaining = (ascending.len() - rank) as f64;
        let layer = remaining * (weight - previous);
        if rank > 0 {
            factor *= libm::pow((below + layer) / below, remaining.recip());
        }
        (below, previous) = (below + layer, weight);
        factors[device as usize] = (factor * f64::from(VALUES)) as u32;
    }
    Straw { live, factors }.built(setup)
}

#[inline(always)]
fn length(factor: u32, bits: u32) -> i64 {
    i64::from(factor) * i64::from(bits)
}

impl Algorithm for Straw {
    const SCORED: bool = true;

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        lowest(&self.live, out, |_, device, _| {
            !length(self.factors[device as usize], numbers.score(device) as u32 % VALUES) as u64
        });
    }

    fn shares(&self) -> Option<Vec<f64>> {
        Some(winning_chances(&self.factors, length))
    }

    fn memory(&self) -> usize {
        size_of_val(&self.live[..]) + size_of_val(&self.factors[..])
    }
}
