//! What a run could not see, and what is not the generator's doing.

use std::f64::consts::SQRT_2;

use libm::exp;
use prngbench_generators::Info;
use statrs::function::erf::erfc_inv;

use super::Thresholds;
use prngbench_suites::figures::percent;

use super::wording::times;
use crate::plan::{Candidate, Plan, Row};
use crate::results::{Cause, Finding, Flaw, Verdict};
use prngbench_suites::fairness::{Arrangement, Evidence, Expectation};
use prngbench_suites::grouped;

/// A normal variable stays under this 9 times in 10.
const Z_90: f64 = 1.282;
/// A strategy's own unevenness is worth a note from this root mean square up.
const NOTABLE_SPREAD: f64 = 0.03;

/// The overload of an average device that the peak test of a cell finds 9 times in 10.
fn cell_reach(arrangement: &Arrangement, evidence: &Evidence, thresholds: Thresholds) -> f64 {
    let bins = arrangement.bins().max(2) as f64;
    let level = exp(thresholds.ln_uneven) / (evidence.tests.len() as f64 * bins);
    let z = SQRT_2 * erfc_inv(level) + Z_90;
    let share = (arrangement.scenario.replicas as f64 / bins).min(0.5);
    let mean = share * evidence.keys as f64;
    // The second term allows for the skew of a small count.
    z * ((1.0 - share) / mean).sqrt() + z * z / (6.0 * mean)
}

/// The smallest overload that any cell would find, and a note on how that grows with the cluster.
pub(crate) fn detectable_overload(
    cells: &[(&Arrangement, &Evidence)],
    thresholds: Thresholds,
) -> (f64, Option<String>) {
    let reaches = || {
        cells.iter().map(|(arrangement, evidence)| {
            (arrangement.bins(), cell_reach(arrangement, evidence, thresholds))
        })
    };
    let best = reaches().min_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or_default();
    let largest = reaches()
        .min_by(|one, other| other.0.cmp(&one.0).then(one.1.total_cmp(&other.1)))
        .unwrap_or_default();
    let note = format!(
        "One overloaded device shows from {} among {} devices, and from {} among {}; --key-count sharpens both.",
        percent(best.1),
        best.0,
        percent(largest.1),
        largest.0
    );
    (best.1, (largest.0 > best.0).then_some(note))
}

/// Says so when an arrangement is uneven under any generator.
pub(crate) fn blameless_unevenness(row: &Row, ideal: &Expectation) -> Option<String> {
    let arrangement = &row.arrangement;
    let remedy = if arrangement.parts() > 1 {
        "Both levels read the same numbers: hash the key with another seed for the second."
    } else if arrangement.strategy.draws_layout(&arrangement.options) {
        "More points for each device (--points; --stretch for share, --slots for maglev) even it out."
    } else if arrangement.scenario.replicas > 1 {
        "Retrying a replica until it finds a new device favours the small ones; redundant-share does not."
    } else {
        "Another strategy, or other options for this one, would even it out."
    };
    (ideal.strategy_variance.sqrt() > NOTABLE_SPREAD).then(|| {
        let fullest = times(f64::from(ideal.typical.max));
        format!("{} is uneven with any hash: an ideal one fills a device to about {fullest} times its share. {remedy}", row.cell(&row.key_sets[0]).arrangement())
    })
}

/// The finding that the user's keys collide in the generator's seed, if they do.
pub(crate) fn narrowing(plan: &Plan, candidate: &Candidate) -> Option<Finding> {
    let info @ Info { key_bits, .. } = candidate.generator.info();
    let (group, _) = plan.groups.iter().enumerate().max_by_key(|(_, group)| group.keys.count())?;
    let keys = &plan.groups[group].keys;
    let collisions = Some(keys.narrowing_collisions(info)).filter(|&collisions| collisions > 0)?;
    let cell = plan.cell_indices().position(|(index, _)| index == group)?;
    let seed = match info.seed_modulus {
        Some(modulus) => format!("seed of {key_bits} bits, modulo {}", grouped(modulus)),
        None => format!("{key_bits}-bit seed"),
    };
    Some(Finding {
        cause: Cause::Generator,
        verdict: Verdict::Fail,
        flaw: Flaw::KeysCollide,
        brief: "keys collide in its seed".into(),
        text: format!(
            "{collisions} of {} keys collide with another when narrowed to its {seed}, so they always land together; an ideal hash reads the whole key",
            keys.count()
        ),
        advice: "Use a generator that takes all 64 bits of the key.".into(),
        cell: None,
        command: plan.place_command(&candidate.arguments, &plan.cells()[cell]),
    })
}
