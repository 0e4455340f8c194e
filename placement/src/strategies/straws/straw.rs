//! The first straw bucket: 16 bits times a factor for each device. Every factor depends on all the
//! lighter devices, so a change can move keys between devices that did not change, and with more
//! than two distinct weights the shares are only near the weights.
//!
//! As in CRUSH, each further replica draws all straws again. Scaled straws have no memoryless
//! order, so taking the next longest would give light devices too few copies.

use std::hint::select_unpredictable;

use super::{VALUES, fixed_weights, winning_chances};
use crate::layouts::race::{self, lowest};
use crate::layouts::retry::{Retry, mean_draws};
use crate::lookup::{Algorithm, Built, Cost, Setup, Strategy, UNPLACED};
use crate::numbers::Numbers;
use crate::spec::{Cluster, Options};

pub(crate) const STRATEGY: Strategy = Strategy {
    name: "straw",
    summary: "CRUSH's first straw bucket: the longest of scaled 16-bit straws",
    places_devices: false,
    weights: true,
    replicas: true,
    tiers: false,
    domains: false,
    twin: None,
    reads: &[],
    build,
    cost,
};

struct Straw {
    live: Vec<u32>,
    /// By stable index, in 16.16 fixed point.
    factors: Vec<u32>,
    /// In round r after the first, device d draws the number at `r * stride + d`.
    stride: usize,
    retry: Retry,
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
    let retry = Retry::for_layout(setup.cluster, setup.replicas, None, usize::MAX)?;
    Straw { live, factors, stride: stride(setup.cluster), retry }.built(setup)
}

fn stride(cluster: &Cluster) -> usize {
    cluster.room(2, cluster.devices().len())
}

fn cost(cluster: &Cluster, replicas: usize, options: &Options) -> Cost {
    let (one, rounds) = (race::cost(cluster, 1, options), mean_draws(cluster, replicas));
    let numbers = if replicas > 1 { rounds * stride(cluster) as f64 } else { 0.0 };
    Cost { numbers, steps: rounds * one.steps, ..one }
}

#[inline(always)]
fn length(factor: u32, bits: u32) -> i64 {
    i64::from(factor) * i64::from(bits)
}

impl Straw {
    #[inline(always)]
    fn first_round(&self, numbers: &mut impl Numbers) -> u32 {
        let mut winner = [UNPLACED];
        lowest(&self.live, &mut winner, |_, device, _| {
            !length(self.factors[device as usize], numbers.score(device) as u32 % VALUES) as u64
        });
        winner[0]
    }

    /// The numbers of a later round are consecutive, so they are asked for together.
    #[inline(always)]
    fn later_round(&self, numbers: &mut impl Numbers, round: usize) -> u32 {
        let mut best = (-1, UNPLACED);
        for run in self.live.chunk_by(|one, next| one + 1 == *next) {
            let (mut device, end) = (run[0] as usize, run[0] as usize + run.len());
            while device < end {
                let drawn = numbers.numbers_from(round * self.stride + device, end - device);
                for (&number, &factor) in drawn.iter().zip(&self.factors[device..end]) {
                    let straw = (length(factor, number as u32 % VALUES), device as u32);
                    (best, device) =
                        (select_unpredictable(straw.0 > best.0, straw, best), device + 1);
                }
            }
        }
        best.1
    }
}

impl Algorithm for Straw {
    const SCORED: bool = true;

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        self.retry.place(
            out,
            #[inline(always)]
            |round| match round {
                0 => self.first_round(numbers),
                _ => self.later_round(numbers, round),
            },
        );
    }

    fn shares(&self) -> Option<Vec<f64>> {
        Some(winning_chances(&self.factors, length))
    }

    fn memory(&self) -> usize {
        size_of_val(&self.live[..]) + size_of_val(&self.factors[..])
    }
}
