//! The number modulo the count of devices. It depends on the low bits, and nearly every key moves
//! when the count changes.

use crate::arithmetic::{Modulus, Scale};
use crate::numbers::Numbers;
use crate::placement::{Algorithm, Built};
use crate::retry::{Retry, mean_draws};
use crate::{Cluster, Cost, Division, Options, Reduction, Setup, Strategy};

pub(crate) const STRATEGY: Strategy = Strategy {
    name: "modulo",
    summary: "The number modulo the count of devices",
    places_devices: false,
    weights: false,
    replicas: true,
    tiers: false,
    twin: None,
    build,
    cost,
};

struct Modulo {
    live: Vec<u32>,
    count: Modulus,
    shares: Vec<f64>,
    retry: Retry,
}

fn build(setup: &Setup) -> Built {
    let (live, shares) = (setup.cluster.live(), setup.cluster.fair_shares(1));
    let retry = Retry::new(&shares, setup.replicas)?;
    Modulo { count: Modulus::new(live.len()), live, shares, retry }.built(setup)
}

pub(super) fn cost(cluster: &Cluster, replicas: usize, _: &Options) -> Cost {
    let numbers = mean_draws(cluster, replicas);
    let bytes = 12.0 * cluster.devices().len() as f64;
    Cost { numbers, steps: 2.0 * numbers, bytes, ..Cost::default() }
}

impl Algorithm for Modulo {
    const PICKS: bool = true;

    #[inline(always)]
    fn pick(&self, _: Scale, number: u64) -> u32 {
        self.live[self.count.reduce(number)]
    }

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        self.retry.place_picks(self, numbers, out);
    }

    fn shares(&self) -> Option<Vec<f64>> {
        Some(self.shares.clone())
    }

    fn division(&self) -> Option<Division<'_>> {
        Some(Division { reduction: Reduction::Remainder, owners: &self.live })
    }

    fn memory(&self) -> usize {
        size_of_val(&self.live[..])
    }
}
