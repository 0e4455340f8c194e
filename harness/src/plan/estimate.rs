//! Refusing a plan that would take hours or exhaust memory, before any of it is done.

use super::Plan;
use crate::Error;
use crate::fairness::control_keys;

/// The most work, on one core.
const MAX_SECONDS: f64 = 3600.0;
/// The most memory for placements.
const MAX_BYTES: f64 = 4.0 * GIB;
const GIB: f64 = (1_u64 << 30) as f64;
/// The time for one number of a middling generator.
const NUMBER_NS: f64 = 30.0;
/// The time to make one point of a layout and sort it in.
const POINT_NS: f64 = 100.0;

pub(super) fn admit(plan: &Plan, generators: usize) -> Result<(), Error> {
    let costs: Vec<_> = plan.rigs.iter().map(|(rig, _)| rig.cost()).collect();
    let (mut each_ns, mut control_ns, mut bytes) = (0.0, 0.0, 0.0);
    for group in &plan.groups {
        let numbers = group
            .rigs
            .iter()
            .map(|&rig| costs[rig].numbers + costs[rig].scores)
            .fold(0.0, f64::max);
        let steps: f64 = group.rigs.iter().map(|&rig| costs[rig].steps).sum();
        each_ns += group.keys.count() as f64 * (numbers * NUMBER_NS + steps);
    }
    for ((rig, keys), cost) in plan.rigs.iter().zip(&costs) {
        each_ns += cost.layout_numbers * POINT_NS;
        bytes += cost.bytes * if rig.strategy.places_devices { 2.0 } else { 1.0 };
        if rig.arrangement.replicas > 1 || rig.arrangement.changes() || rig.parts() > 1 {
            control_ns += control_keys(*keys) as f64
                * ((cost.numbers + cost.scores) * NUMBER_NS + cost.steps);
        }
    }
    let seconds = (generators as f64 * (each_ns + control_ns) + control_ns) / 1e9;
    if bytes > MAX_BYTES {
        Err(Error::TooLarge(format!(
            "need about {:.0} GiB, and the limit is {} GiB",
            bytes / GIB,
            MAX_BYTES / GIB
        )))
    } else if seconds > MAX_SECONDS {
        Err(Error::TooLarge(format!(
            "take about {:.1} hours of one core, and the limit is 1",
            seconds / 3600.0
        )))
    } else {
        Ok(())
    }
}
