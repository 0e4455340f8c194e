//! Range reduction by multiplying and shifting: floor(number * devices / range). It depends on the
//! top bits.

use super::modulo;
use crate::arithmetic::Scale;
use crate::numbers::Numbers;
use crate::placement::{Algorithm, Built};
use crate::retry::Retry;
use crate::{Division, Reduction, Setup, Strategy};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "multiply-shift",
    summary: "The number scaled to the count of devices",
    places_devices: false,
    weights: false,
    replicas: true,
    tiers: false,
    twin: None,
    build,
    cost: modulo::cost,
};

struct MultiplyShift {
    live: Vec<u32>,
    shares: Vec<f64>,
    retry: Retry,
}

fn build(setup: &Setup) -> Built {
    let shares = setup.cluster.fair_shares(1);
    let retry = Retry::new(&shares, setup.replicas)?;
    MultiplyShift { live: setup.cluster.live(), shares, retry }.built(setup)
}

impl Algorithm for MultiplyShift {
    const PICKS: bool = true;

    #[inline(always)]
    fn pick(&self, scale: Scale, number: u64) -> u32 {
        self.live[scale.below(number, self.live.len() as u32)]
    }

    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        self.retry.place_picks(self, numbers, out);
    }

    fn shares(&self) -> Option<Vec<f64>> {
        Some(self.shares.clone())
    }

    fn division(&self) -> Option<Division<'_>> {
        Some(Division { reduction: Reduction::Scaling, owners: &self.live })
    }

    fn memory(&self) -> usize {
        size_of_val(&self.live[..])
    }
}
