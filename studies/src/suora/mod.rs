//! SUORA: tiers of devices, with the keys that are read most on the fastest.

mod cost;
mod distribution;
mod throughput;

use prngbench_harness::Error;
use prngbench_harness::describe::{CellSpec, Devices, DevicesOrigin};
use prngbench_placement::{Cluster, Device};

use crate::claims::WHAT_IS_NEAR;
use crate::lab::{Lab, cell};
use crate::{Method, Study};

pub const STUDY: Study = Study {
    name: "suora",
    summary: "Figures 9 and 10: time, memory, distribution and read throughput on five tiers",
    source: "The paper on SUORA, a data distribution algorithm for heterogeneous storage systems.",
    notes: &[
        "The numbers come from xxh3. The paper has SFMT, so times compare only with each other.",
        WHAT_IS_NEAR,
    ],
    method: Method::Experiments(&[
        cost::time_and_memory,
        distribution::distribution,
        throughput::throughput,
    ]),
};

/// Table IV: the capacity in GB and the throughput in MB/s of each tier's devices.
const TIERS: [(f64, f64); 5] =
    [(4000.0, 95.0), (2000.0, 176.0), (1000.0, 263.0), (512.0, 540.0), (400.0, 1800.0)];
/// The keys of a petabyte, at 64 MB each.
const KEYS_PER_PETABYTE: u64 = 15_625_000;

/// The paper's second ring, which has ten times the points on each of the slowest devices.
const WEIGHTED_RING: &str = "ring-b0-10";
/// Neither ring takes notice of capacity.
const CONTENDERS: [&str; 4] = ["ring", WEIGHTED_RING, "asura", "suora"];

/// One of the [`CONTENDERS`], on tiers with these counts of devices.
fn on_tiers(
    lab: &Lab<'_>,
    contender: &str,
    counts: [usize; 5],
    replicas: usize,
    keys: u64,
) -> Result<CellSpec, Error> {
    let (strategy, weights) = match contender {
        "ring" => ("ring", [1.0; 5]),
        WEIGHTED_RING => ("ring", [10.0, 1.0, 1.0, 1.0, 1.0]),
        _ => (contender, TIERS.map(|tier| tier.0)),
    };
    let tiers = (0..TIERS.len()).flat_map(|tier| std::iter::repeat_n(tier, counts[tier]));
    let device = |(index, tier): (usize, usize)| Device {
        throughput: Some(TIERS[tier].1),
        ..Device::numbered(index, weights[tier])
    };
    let cluster = Cluster::new(tiers.enumerate().map(device).collect())?;
    let points = (strategy == "ring").then(|| (10.0 * cluster.unit_weight()).round() as usize);
    let cell = CellSpec {
        devices: Devices::listed(cluster, DevicesOrigin::Edited),
        ..cell("xxh3", strategy, 1, keys)?
    };
    lab.fitted(
        &cell.with(|cell| {
            (cell.scenario.replicas, cell.settings.options.points) = (replicas, points)
        }),
        2.0,
    )
}

fn with_workload(cell: &CellSpec, name: &str) -> Result<CellSpec, Error> {
    let workload = name.parse()?;
    Ok(cell.with(|cell| cell.settings.options.workload = Some(workload)))
}
