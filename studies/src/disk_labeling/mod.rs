//! Disk labeling: disks sit in some of P slots, and a block probes slots until it finds one.

mod cost;
mod evenness;

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;

use crate::claims::WHAT_IS_NEAR;
use crate::lab::cell;
use crate::{Method, Study};

pub const STUDY: Study = Study {
    name: "disk-labeling",
    summary: "Figures 6 to 14: the evenness, time and probes of SDL, RDL and random probing",
    source: "\"Hash-based labeling techniques for storage scaling\".",
    notes: &[
        "D is the count of disks, P that of slots, and K the most random probes. The numbers come from xxh3, where the paper has C's rand. RDL has one fixed draw of its slots.",
        WHAT_IS_NEAR,
    ],
    method: Method::Experiments(&[
        evenness::sequential,
        evenness::random,
        cost::time,
        evenness::chi_square,
        cost::probes,
        evenness::bowl_bottom,
    ]),
};

const BLOCKS: u64 = 7_500_000;
const SLOTS: usize = 10_007;

/// The paper's blocks on `disks` disks.
fn labeled(strategy: &str, disks: usize, slots: usize, probes: usize) -> Result<CellSpec, Error> {
    Ok(cell("xxh3", strategy, disks, BLOCKS)?.with(|cell| {
        (cell.settings.options.slots, cell.settings.options.probes) = (Some(slots), Some(probes));
    }))
}
