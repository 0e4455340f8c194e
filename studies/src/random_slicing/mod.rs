//! Random Slicing, beside the other strategies of its journal paper.

mod adaptivity;
mod cost;
mod fairness;
mod intervals;
mod sample;

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;

use crate::claims::WHAT_IS_NEAR;
use crate::lab::{Lab, additions, cell};
use crate::{Method, Study};

pub const STUDY: Study = Study {
    name: "random-slicing",
    summary: "Figures 3 to 11: intervals, fairness, time, memory and adaptivity",
    source: "Miranda and others, \"Random Slicing: Efficient and Scalable Data Placement for Large-Scale Storage Systems\", ACM Transactions on Storage 10(3), 2014.",
    notes: &[
        "Each strategy has the paper's generator: wang64 for Random Slicing, wichmann_hill for RUSH, and sha1 for the others. The O(k) form of Redundant Share is not built in, so Figure 5(c) is missing.",
        WHAT_IS_NEAR,
    ],
    method: Method::Experiments(&[
        intervals::growth,
        fairness::equal_devices,
        fairness::settings,
        fairness::growing_devices,
        cost::time_and_memory,
        adaptivity::small_additions,
        fairness::fixed_points,
    ]),
};

const COPIES: [usize; 4] = [1, 2, 4, 8];
const KEYS_PER_DEVICE: u64 = 250_000;
/// The devices of each generation of a growing cluster, and the capacity of one over the last's.
const GENERATION: usize = 128;
const GROWTH: f64 = 1.5;
/// The strategies that the paper takes to growing clusters. Its `ring` has 2,400 points for the smallest device.
const STRATEGIES: [&str; 7] =
    ["ring", "ring-adaptive", "redundant-share", "rush-p", "rush-r", "rush-t", "random-slicing"];

/// The paper's keys for `devices` equal devices.
fn equal(strategy: &str, devices: usize, copies: usize) -> Result<CellSpec, Error> {
    let generator = match strategy {
        "random-slicing" => "wang64",
        "rush-p" | "rush-r" | "rush-t" => "wichmann_hill",
        _ => "sha1",
    };
    Ok(cell(generator, strategy, devices, KEYS_PER_DEVICE * devices as u64)?.with(|cell| {
        cell.scenario.replicas = copies;
        cell.settings.options.points = (strategy == "ring").then_some(2400);
    }))
}

/// The same for a cluster that has grown to this many generations, and is as full.
fn grown(strategy: &str, generations: usize, copies: usize) -> Result<CellSpec, Error> {
    let weights = || (0..generations as i32).map(|generation| GROWTH.powi(generation));
    let keys = crate::lab::consecutive(
        (weights().sum::<f64>() * GENERATION as f64) as u64 * KEYS_PER_DEVICE,
    )?;
    let history = additions(weights().skip(1).map(|weight| (GENERATION, weight)));
    Ok(equal(strategy, GENERATION, copies)?.with(|cell| {
        (cell.keys, cell.scenario.history) = (keys, history);
        // A generation is one of RUSH's sub-clusters.
        cell.settings.options.sub_clusters = Some(1);
    }))
}

fn generations(lab: &Lab<'_>) -> Vec<usize> {
    lab.pick([vec![1, 2], vec![1, 2, 4, 6, 10], (1..=10).collect()])
}

fn copies_name(copies: usize) -> String {
    if copies == 1 { "1 copy".into() } else { format!("{copies} copies") }
}
