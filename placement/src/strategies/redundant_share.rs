//! Redundant Share (Brinkmann, Effert, Meyer auf der Heide and Scheideler, 2007). A lookup walks
//! the devices from the heaviest down. With r copies still to place, it gives the device one with
//! probability r * its weight / the weight of it and all that follow. Each device then holds
//! exactly its fair share of the copies, which drawing again cannot achieve.
//!
//! Where that probability would pass 1, the device's chance with fewer copies left is raised until
//! its share is whole again.

use std::ops::Range;

use crate::lookup::{Algorithm, Built, Cost, MAX_REPLICAS, Setup, Strategy};
use crate::math::WHOLE;
use crate::numbers::Numbers;
use crate::spec::{Cluster, Options};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "redundant-share",
    summary: "One draw for each device in turn, exactly fair for every copy count",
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

struct RedundantShare {
    /// The devices in the order walked, as runs of consecutive stable indices.
    runs: Vec<Range<usize>>,
    /// By copies left and stable index: the largest fraction that gives the device a copy.
    limits: Vec<Vec<u64>>,
    first_shares: Vec<f64>,
}

/// Heaviest first. Among equals the latest addition is first, which leaves the others' chances as
/// they were, so that growth moves copies only to new devices.
fn order(cluster: &Cluster) -> Vec<usize> {
    let weights = cluster.weights();
    let added = cluster.additions().rev().flatten();
    let mut order: Vec<usize> = added.filter(|&device| weights[device] > 0.0).collect();
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    order
}

fn build(setup: &Setup) -> Built {
    let (order, replicas) = (order(setup.cluster), setup.replicas);
    let fair = setup.cluster.capped_shares(replicas);
    let mut limits = vec![vec![0; fair.len()]; replicas];
    let mut first_shares = vec![0.0; fair.len()];
    // The probability of reaching the current device with each count of copies left.
    let mut reaching = [0.0; MAX_REPLICAS + 1];
    reaching[replicas] = 1.0;
    for (position, &device) in order.iter().enumerate() {
        let chances = chances(&reaching[..=replicas], fair[device], order.len() - position);
        first_shares[device] = reaching[replicas] * chances[replicas];
        for left in 1..=replicas {
            limits[left - 1][device] = (chances[left] * WHOLE) as u64;
            let placing = reaching[left] * chances[left];
            reaching[left] -= placing;
            reaching[left - 1] += placing;
        }
    }
    let runs = order.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect();
    RedundantShare { runs, limits, first_shares }.built(setup)
}

/// A device's chance of a copy for each count left: in proportion to the count, at most 1, and
/// `share` overall. It is 1 when as many copies are left as `devices`, this one included.
fn chances(reaching: &[f64], share: f64, devices: usize) -> [f64; MAX_REPLICAS + 1] {
    let mut chances = [1.0; MAX_REPLICAS + 1];
    for most in (1..reaching.len().min(devices)).rev() {
        let owed = (share - reaching[most + 1..].iter().sum::<f64>()).max(0.0);
        let copies: f64 = (1..=most).map(|left| left as f64 * reaching[left]).sum();
        if owed * (most as f64) < copies {
            (1..=most).for_each(|left| chances[left] = owed * left as f64 / copies);
            break;
        }
    }
    chances
}

fn cost(cluster: &Cluster, replicas: usize, _: &Options) -> Cost {
    let (order, devices) = (order(cluster), cluster.devices().len() as f64);
    let walked = order.len() as f64 * replicas as f64 / (replicas + 1) as f64;
    Cost {
        numbers: if order.is_sorted() { walked + 0.5 } else { devices },
        steps: 10.0 * replicas as f64
            + walked * if cluster.has_equal_weights() { 0.7 } else { 2.0 },
        bytes: devices * (40 + 8 * replicas) as f64,
        ..Cost::default()
    }
}

impl Algorithm for RedundantShare {
    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        let (scale, mut left) = (numbers.scale(), out.len());
        for run in &self.runs {
            let mut device = run.start;
            while device < run.end {
                let limits = &self.limits[left - 1][device..run.end];
                // Reading a little ahead spreads the cost of asking, and wastes little.
                let drawn = numbers.numbers_from(device, (limits.len() / 8).clamp(1, 32));
                let Some(passed) = scale.first_within(drawn, limits) else {
                    device += drawn.len();
                    continue;
                };
                out[out.len() - left] = (device + passed) as u32;
                (device, left) = (device + passed + 1, left - 1);
                if left == 0 {
                    return;
                }
            }
        }
    }

    /// Copies are listed in the order walked, so with several the first favours early devices.
    fn shares(&self) -> Option<Vec<f64>> {
        Some(self.first_shares.clone())
    }

    fn memory(&self) -> usize {
        size_of_val(&self.runs[..]) + self.limits.len() * size_of_val(&self.limits[0][..])
    }
}
