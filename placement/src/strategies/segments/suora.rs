//! SUORA. Devices of one throughput form a tier, and each tier has an ASURA line of its own. A
//! key's replicas start in the slowest tiers, one in each, and the last moves to faster tiers as
//! the key's reads pass their thresholds. Every tier reads the same sequence of numbers.

use super::asura::{self, Asura};
use crate::lookup::{Algorithm, Built, Setup, Strategy};
use crate::numbers::Numbers;
use crate::spec::{Cluster, Setting, Tier, replica_tiers, thresholds, tiers};

pub(crate) const STRATEGY: Strategy = Strategy {
    name: "suora",
    summary: "An ASURA line for each tier of throughput, with hot keys moving to faster tiers",
    places_devices: false,
    weights: true,
    replicas: true,
    tiers: true,
    domains: false,
    twin: None,
    reads: &[Setting::Probes, Setting::Hotness, Setting::Thresholds, Setting::Workload],
    build,
    cost: |cluster, replicas, options| {
        let one = asura::cost(cluster, 1, options);
        crate::lookup::Cost { steps: one.steps * replicas as f64, ..one }
    },
};

struct Suora {
    /// The line of each replica's tier.
    lines: Vec<Asura>,
    tiers: usize,
}

fn build(setup: &Setup) -> Built {
    let Setup { cluster, replicas, options, .. } = *setup;
    let tiers = tiers(cluster)?;
    let reached = match options.hotness.unwrap_or(0) {
        0 => 0,
        reads => {
            thresholds(options, cluster, &tiers, replicas)?.partition_point(|&at| at <= reads) - 1
        }
    };
    let line = |tier: &Tier| {
        let member = |device: usize| cluster.devices()[device].throughput == tier.throughput;
        Asura::new(cluster, unit_weight(cluster, member), member, 1, options)
    };
    let used = replica_tiers(tiers.len(), replicas, reached)?;
    let lines = used.into_iter().map(|tier| line(&tiers[tier])).collect::<Result<_, _>>()?;
    Suora { lines, tiers: tiers.len() }.built(setup)
}

/// The paper's capacity parameter p: here the mean weight of the tier's earliest devices.
fn unit_weight(cluster: &Cluster, member: impl Fn(usize) -> bool) -> f64 {
    let mean = |added| cluster.mean_weight(Iterator::filter(added, |&device| member(device)));
    cluster.additions().find_map(mean).expect("a tier has a device")
}

impl Algorithm for Suora {
    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        for (line, out) in self.lines.iter().zip(out) {
            line.place(numbers, std::slice::from_mut(out));
        }
    }

    fn shares(&self) -> Option<Vec<f64>> {
        self.lines[0].shares()
    }

    fn memory(&self) -> usize {
        self.lines.iter().map(|line| size_of::<Asura>() + line.memory()).sum()
    }

    fn facts(&self) -> Vec<(&'static str, f64)> {
        let segments = self.lines.iter().map(Asura::segment_count).sum();
        vec![("tiers", self.tiers as f64), ("segments", segments)]
    }
}
