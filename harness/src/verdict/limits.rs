//! What a run could not see, and what is not the generator's doing.

use prngbench_generators::Info;

use super::wording::times;
use crate::plan::{Candidate, Plan, Row};
use crate::results::{Cause, Finding, Flaw, Verdict};
use prngbench_suites::fairness::Expectation;
use prngbench_suites::grouped;

/// A strategy's own unevenness is worth a note from this root mean square up.
const NOTABLE_SPREAD: f64 = 0.03;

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
