//! Keys that are too wide for a generator's seed.

use prngbench_generators::Info;

use crate::plan::{Candidate, Plan};
use crate::results::{Cause, Finding, Flaw, Verdict};
use prngbench_suites::grouped;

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
