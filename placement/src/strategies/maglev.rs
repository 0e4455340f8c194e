//! Maglev hashing (Eisenbud and others, 2016). Each device prefers the slots of a table in an order
//! of its own, and the devices take turns to claim their best free slot. A key's number, modulo the
//! table's size, is its slot. Heavier devices have their turns more often.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::modulo;
use crate::error::Error;
use crate::layouts::points::Points;
use crate::layouts::retry::mean_draws;
use crate::layouts::slots::Slots;
use crate::lookup::{Built, Cost, Setup, Strategy, UNPLACED};
use crate::math::next_prime;
use crate::spec::{Cluster, Options, Setting, check_prime_slots};

pub(crate) const STRATEGY: Strategy = Strategy {
    name: "maglev",
    summary: "A lookup table that the devices fill in turns",
    places_devices: true,
    weights: true,
    replicas: true,
    tiers: false,
    domains: false,
    twin: None,
    reads: &[Setting::Slots, Setting::LabelPattern],
    build: |setup| build(setup, MAX_FILL_PROBES),
    cost,
};

/// The paper's default size.
pub(crate) const LEAST_SLOTS: usize = 65_537;

/// The paper's rule for shares within 1% of each other.
const SLOTS_PER_DEVICE: usize = 100;

/// Filling takes slots * ln(slots) probes with a sound generator, and up to slots * devices when
/// the devices' preferences coincide. This many are some seconds' work.
pub(crate) const MAX_FILL_PROBES: usize = 1 << 32;

fn slot_count(cluster: &Cluster, options: &Options) -> usize {
    let default = || cluster.room(SLOTS_PER_DEVICE, 10 * cluster.devices().len());
    options.slots.unwrap_or_else(|| next_prime(default().max(LEAST_SLOTS)))
}

fn build(setup: &Setup, most_probes: usize) -> Built {
    let (weights, size) = (setup.cluster.weights(), slot_count(setup.cluster, setup.options));
    check_prime_slots(size, setup.cluster.live_count())?;
    let points = Points::draw(setup, vec![2; weights.len()])?;
    // A device's turn t comes at time t / weight. The bits of such floats sort as they do.
    let mut turns: BinaryHeap<_> =
        setup.cluster.live().into_iter().map(|device| Reverse((0, device))).collect();
    let mut claimed = vec![0.0; weights.len()];
    let next_turn = || {
        let mut turn = turns.peek_mut().expect("a cluster has a live device");
        let device = turn.0.1 as usize;
        claimed[device] += 1.0;
        turn.0.0 = f64::to_bits(claimed[device] / weights[device]);
        device
    };
    let (numbers, live) = (points.numbers().as_chunks().0, setup.cluster.live());
    let owners = if setup.cluster.has_equal_weights() {
        let mut in_turn = live.iter().cycle();
        fill(size, numbers, most_probes, || {
            *in_turn.next().expect("a cluster has a live device") as usize
        })?
    } else {
        fill(size, numbers, most_probes, next_turn)?
    };
    modulo::over(setup, Slots::owned_by(setup, owners)?)
}

/// The owners of `size` slots. A device's two `numbers` give its first choice and its step, and
/// `next_turn` says which device claims a slot next.
pub(crate) fn fill(
    size: usize,
    numbers: &[[u64; 2]],
    most_probes: usize,
    mut next_turn: impl FnMut() -> usize,
) -> Result<Vec<u32>, Error> {
    let preference = |[first, step]: &[u64; 2]| {
        ((first % size as u64) as usize, (step % (size as u64 - 1)) as usize + 1)
    };
    let mut preferences: Vec<_> = numbers.iter().map(preference).collect();
    let (mut owners, mut probes) = (vec![UNPLACED; size], 0);
    // Nearly all probes find a taken slot, and a bit for each keeps them in the cache.
    let mut taken = vec![0u64; size.div_ceil(64)];
    for _ in 0..size {
        let device = next_turn();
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
        (owners[slot], preferences[device].0) = (device as u32, slot);
        taken[slot / 64] |= 1 << (slot % 64);
    }
    Ok(owners)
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
        sampled: false,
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
