//! Disk labeling ("Hash-based labeling techniques for storage scaling"). Devices sit in some of a
//! prime number of slots, and a key probes slots until it finds them. The four forms differ in
//! which slots the devices get, and in whether random probes come before double hashing.

pub(super) mod rdl;
pub(super) mod rdl_rp;
pub(super) mod sdl;
pub(super) mod sdl_rp;

use std::sync::OnceLock;

use crate::layouts::retry::Taken;
use crate::lookup::{Algorithm, Built, Cost, Setup, UNPLACED};
use crate::math::{Modulus, next_prime};
use crate::numbers::Numbers;
use crate::spec::{Cluster, Options};

/// Room to grow fourfold, at four probes a lookup.
const SLOTS_PER_DEVICE: usize = 4;

/// With the default slots, one key in 10,000 goes on to double hashing.
const DEFAULT_RANDOM_PROBES: usize = 32;

/// The exact shares take slots^2 / 2 steps: a fraction of a second at this size.
const MAX_EXACT_SLOTS: usize = 25_000;

/// Up to this many slots, every start and step of double hashing is worth trying in advance.
const MAX_TABULATED_SLOTS: usize = 128;

fn random_probes(options: &Options) -> usize {
    options.probes.unwrap_or(DEFAULT_RANDOM_PROBES)
}

fn slot_count(cluster: &Cluster, options: &Options) -> usize {
    let default = || next_prime(cluster.room(SLOTS_PER_DEVICE, cluster.devices().len()));
    options.slots.unwrap_or_else(default)
}

struct Labeling {
    /// The device in each slot, or `UNPLACED`.
    slots: Vec<u32>,
    start: Modulus,
    step: Modulus,
    random_probes: usize,
    fair_shares: Vec<f64>,
    shares: OnceLock<Vec<f64>>,
    /// The devices that double hashing finds from each start, with each step.
    found: OnceLock<Vec<u32>>,
}

/// `allocate` gives the slot of each stable index, from the counts of devices and slots.
fn build(setup: &Setup, allocate: fn(usize, usize) -> Vec<u32>, random_probes: usize) -> Built {
    let (cluster, count) = (setup.cluster, slot_count(setup.cluster, setup.options));
    crate::spec::check_prime_slots(count, cluster.devices().len())?;
    let allocation = allocate(cluster.devices().len(), count);
    let mut slots = vec![UNPLACED; count];
    for device in cluster.live() {
        slots[allocation[device as usize] as usize] = device;
    }
    let (start, step) = (Modulus::new(count), Modulus::new(count - 1));
    let (fair_shares, shares) = (cluster.weight_shares(1), OnceLock::new());
    Labeling { slots, start, step, random_probes, fair_shares, shares, found: OnceLock::new() }
        .built(setup)
}

fn cost(cluster: &Cluster, replicas: usize, options: &Options, random_probes: usize) -> Cost {
    let (slots, devices) = (slot_count(cluster, options) as f64, cluster.live_count());
    let probes: f64 = (0..replicas).map(|found| slots / (devices - found) as f64).sum();
    let numbers = if probes < random_probes as f64 { probes } else { (random_probes + 2) as f64 };
    Cost { numbers, steps: 10.0 + 2.0 * probes, bytes: 8.0 * slots, ..Cost::default() }
}

impl Labeling {
    /// Fills `out` with the first devices along the key's probe sequence, and counts the probes.
    #[inline(always)]
    fn search(&self, numbers: &mut impl Numbers, out: &mut [u32]) -> usize {
        let mut taken = Taken::default();
        for probe in 0..self.random_probes {
            taken.add(out, self.slots[self.start.reduce(numbers.number(probe))]);
            if taken.count == out.len() {
                return probe + 1;
            }
        }
        self.random_probes + self.double_hash(self.start_and_step(numbers), taken, out)
    }

    #[inline(always)]
    fn start_and_step(&self, numbers: &mut impl Numbers) -> (usize, usize) {
        let start = self.start.reduce(numbers.number(self.random_probes));
        (start, 1 + self.step.reduce(numbers.number(self.random_probes + 1)))
    }

    /// Fills what is not yet `taken` of `out`, and counts the probes.
    #[inline(always)]
    fn double_hash(
        &self,
        (mut slot, step): (usize, usize),
        mut taken: Taken,
        out: &mut [u32],
    ) -> usize {
        let mut probes = 0;
        // The count of slots is prime, so one round visits every device.
        while taken.count < out.len() {
            taken.add(out, self.slots[slot]);
            (slot, probes) = (self.advance(slot, step), probes + 1);
        }
        probes
    }

    #[cold]
    fn tabulate(&self, replicas: usize) -> Vec<u32> {
        let steps = self.slots.len() - 1;
        let mut found = vec![UNPLACED; self.slots.len() * steps * replicas];
        for (at, out) in found.chunks_exact_mut(replicas).enumerate() {
            self.double_hash((at / steps, 1 + at % steps), Taken::default(), out);
        }
        found
    }

    #[inline(always)]
    fn advance(&self, slot: usize, step: usize) -> usize {
        (slot + step).min((slot + step).wrapping_sub(self.slots.len()))
    }

    /// For one step length, a device gets the starts in the gap before it. The opposite step walks
    /// the same round backwards, and gives it the gap after it.
    fn double_hashing_shares(&self) -> Vec<f64> {
        let count = self.slots.len();
        let first = self.slots.iter().position(|&device| device != UNPLACED).unwrap_or(0);
        let mut starts = vec![0usize; self.fair_shares.len()];
        let mut hits = vec![(0, 0); count + 1];
        for step in 1..=count / 2 {
            let (mut slot, mut found) = (first, 0);
            for walked in 0..=count {
                hits[found] = (self.slots[slot], walked);
                found += usize::from(self.slots[slot] != UNPLACED);
                slot = self.advance(slot, step);
            }
            for pair in hits[..found].windows(2) {
                pair.iter().for_each(|hit| starts[hit.0 as usize] += pair[1].1 - pair[0].1);
            }
        }
        let total = starts.iter().sum::<usize>() as f64;
        starts.into_iter().map(|starts| starts as f64 / total).collect()
    }
}

impl Algorithm for Labeling {
    const PROBING: bool = true;

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        if numbers.are_in_bulk()
            && self.random_probes == 0
            && self.slots.len() <= MAX_TABULATED_SLOTS
        {
            let (found, (start, step)) =
                (self.found.get_or_init(|| self.tabulate(out.len())), self.start_and_step(numbers));
            let at = (start * (self.slots.len() - 1) + step - 1) * out.len();
            out.copy_from_slice(&found[at..at + out.len()]);
        } else {
            self.search(numbers, out);
        }
    }

    fn probes(&self, numbers: &mut impl Numbers, replicas: usize) -> u64 {
        self.search(numbers, &mut [UNPLACED; crate::lookup::MAX_REPLICAS][..replicas]) as u64
    }

    fn shares(&self) -> Option<Vec<f64>> {
        let empty = self.slots.iter().filter(|&&device| device == UNPLACED).count();
        let all_miss = libm::pow(empty as f64 / self.slots.len() as f64, self.random_probes as f64);
        let mixed = || {
            let both = self.fair_shares.iter().zip(self.double_hashing_shares());
            both.map(|(fair, hashed)| fair + all_miss * (hashed - fair)).collect()
        };
        (self.slots.len() <= MAX_EXACT_SLOTS).then(|| self.shares.get_or_init(mixed).clone())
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
    use super::*;
    use crate::numbers::Scripted;

    fn search(devices: u32, start: u64, step: u64) -> (u32, usize) {
        let labeling = Labeling {
            slots: (0..101).map(|slot| if slot < devices { slot } else { UNPLACED }).collect(),
            start: Modulus::new(101),
            step: Modulus::new(100),
            random_probes: 0,
            fair_shares: Vec::new(),
            shares: OnceLock::new(),
            found: OnceLock::new(),
        };
        let mut out = [0];
        let probes = labeling.search(&mut Scripted(&[start, step - 1]), &mut out);
        (out[0], probes)
    }

    /// Examples 1 and 2 of the paper: 46, 66, 86, 5 and 63, 87, 10, 34, 58, 82, 5.
    #[test]
    fn the_papers_probe_sequences_end_where_it_says() {
        assert_eq!(search(10, 4851, 76), (3, 1));
        assert_eq!(search(10, 46, 20), (5, 4));
        assert_eq!(search(10, 63, 24), (5, 7));
        assert_eq!(search(11, 63, 24), (10, 3));
    }
}
