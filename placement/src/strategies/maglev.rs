//! Maglev hashing (Eisenbud and others, 2016). Each device prefers the slots of a table in an order
//! of its own, and the devices take turns to claim their best free slot. A key's number, modulo the
//! table's size, is its slot. Heavier devices have their turns more often.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::arithmetic::{Modulus, Scale, next_prime};
use crate::numbers::Numbers;
use crate::options::check_prime_slots;
use crate::placement::{Algorithm, Built};
use crate::points::Points;
use crate::retry::{Retry, mean_draws};
use crate::{Cluster, Cost, Error, Options, Setup, Strategy, UNPLACED};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "maglev",
    summary: "A lookup table that the devices fill in turns",
    places_devices: true,
    weights: true,
    replicas: true,
    tiers: false,
    twin: None,
    build: |setup| build(setup, MAX_FILL_PROBES),
    cost,
};

/// The paper's default size.
const LEAST_SLOTS: usize = 65_537;

/// The paper's rule for shares within 1% of each other.
const SLOTS_PER_DEVICE: usize = 100;

/// Filling takes slots * ln(slots) probes with a sound generator, and up to slots * devices when
/// the devices' preferences coincide. This many are some seconds' work.
const MAX_FILL_PROBES: usize = 1 << 32;

fn slot_count(cluster: &Cluster, options: &Options) -> usize {
    let default = || cluster.room(SLOTS_PER_DEVICE, 10 * cluster.devices().len());
    options.slots.unwrap_or_else(|| next_prime(default().max(LEAST_SLOTS)))
}

struct Maglev {
    slots: Vec<u32>,
    size: Modulus,
    shares: Vec<f64>,
    retry: Retry,
}

fn build(setup: &Setup, most_probes: usize) -> Built {
    let (weights, size) = (setup.cluster.weights(), slot_count(setup.cluster, setup.options));
    check_prime_slots(size, setup.cluster.live_count())?;
    let points = Points::draw(setup, vec![2; weights.len()])?;
    let preference = |pair: &[u64]| {
        ((pair[0] % size as u64) as usize, (pair[1] % (size as u64 - 1)) as usize + 1)
    };
    let mut preferences: Vec<_> = points.numbers().chunks_exact(2).map(preference).collect();
    // A device's turn t comes at time t / weight. The bits of such floats sort as they do.
    let mut turns: BinaryHeap<_> =
        setup.cluster.live().into_iter().map(|d| Reverse((0, d))).collect();
    let (mut slots, mut claimed, mut probes) = (vec![UNPLACED; size], vec![0u32; weights.len()], 0);
    // Nearly all probes find a taken slot, and a bit for each keeps them in the cache.
    let mut taken = vec![0u64; size.div_ceil(64)];
    for _ in 0..size {
        let mut turn = turns.peek_mut().expect("a cluster has a live device");
        let device = turn.0.1 as usize;
        let (mut slot, skip) = preferences[device];
        while taken[slot / 64] >> (slot % 64) & 1 == 1 {
            (slot, probes) = ((slot + skip).min((slot + skip).wrapping_sub(size)), probes + 1);
        }
        if probes > most_probes {
            return Err(Error::PiledUp(format!(
                "maglev needs over {most_probes} probes to fill {size} slots, because this \
                 generator gives many devices the same preferences; use fewer devices or slots"
            )));
        }
        (slots[slot], preferences[device].0) = (device as u32, slot);
        taken[slot / 64] |= 1 << (slot % 64);
        claimed[device] += 1;
        turn.0.0 = (f64::from(claimed[device]) / weights[device]).to_bits();
    }
    let shares: Vec<f64> = claimed.iter().map(|&count| f64::from(count) / size as f64).collect();
    let retry = Retry::new(&shares, setup.replicas)?;
    Maglev { slots, size: Modulus::new(size), shares, retry }.built(setup)
}

fn cost(cluster: &Cluster, replicas: usize, options: &Options) -> Cost {
    let (slots, devices) = (slot_count(cluster, options) as f64, cluster.devices().len() as f64);
    let numbers = mean_draws(cluster, replicas);
    Cost {
        numbers,
        scores: 0.0,
        steps: numbers * (3.0 + (slots / 500_000.0).min(15.0)),
        layout_numbers: 2.0 * devices,
        bytes: 4.0 * slots + 80.0 * devices,
    }
}

impl Algorithm for Maglev {
    const PICKS: bool = true;

    #[inline(always)]
    fn pick(&self, _: Scale, number: u64) -> u32 {
        self.slots[self.size.reduce(number)]
    }

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        self.retry.place_picks(self, numbers, out);
    }

    fn shares(&self) -> Option<Vec<f64>> {
        Some(self.shares.clone())
    }

    fn memory(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    fn facts(&self) -> Vec<(&'static str, f64)> {
        vec![("slots", self.slots.len() as f64)]
    }
}

#[cfg(test)]
mod tests {
    use prngbench_generators::{Draw, Generator, adapt, ideal};

    use super::*;

    /// 65,537 slots take about 730,000 probes, or 6.5 million if 100 devices prefer them alike.
    #[test]
    fn equal_preferences_pile_up() {
        let (cluster, options) = (&Cluster::equal(100).unwrap(), &Options::default());
        let built = |generator: &dyn Generator| {
            build(&Setup { cluster, replicas: 1, options, generator, draw: Draw::Native }, 3 << 20)
        };
        assert!(built(&*ideal(0)).is_ok());
        assert!(matches!(built(&*adapt::closure("constant", 64, |_| 7)), Err(Error::PiledUp(_))));
    }
}
