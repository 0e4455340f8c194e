//! The verdict on independence under a salt, and its findings.

use libm::log;
use prngbench_suites::figures::percent;
use prngbench_suites::independence::{Buckets, Tie};

use super::SUSPECT_BUDGET;
use crate::plan::{Candidate, Plan};
use crate::results::{Cause, Finding, Flaw, Salt, SaltResult, Verdict};
use crate::salts::Salted;

fn is_tied(salted: &Salted, among: &[Salted]) -> bool {
    salted.tie.ln_p < log(SUSPECT_BUDGET / among.len() as f64)
}

/// The result of each pair of salts.
pub(crate) fn judge_salts(all: &[Salted]) -> Vec<SaltResult> {
    let judge = |salted: &Salted| SaltResult {
        salt: salted.salt,
        salts: salted.salts.clone(),
        key_count: salted.keys,
        ln_p: salted.tie.ln_p as f32,
        verdict: if is_tied(salted, all) { Verdict::Suspect } else { Verdict::Pass },
    };
    all.iter().map(judge).collect()
}

/// A finding for each kind of salt under which keys are tied.
pub(crate) fn salt_findings(plan: &Plan, candidate: &Candidate, all: &[Salted]) -> Vec<Finding> {
    let strength = |salted: &Salted| salted.tie.observed / salted.tie.expected;
    let finding = |kind: Salt| {
        let tied = all.iter().filter(|salted| salted.salt == kind && is_tied(salted, all));
        let Salted { salts, tie, .. } =
            tied.max_by(|one, other| strength(one).total_cmp(&strength(other)))?;
        let (Tie { buckets, pair: [from, to], observed, expected, .. }, kinds) =
            (*tie, kind.plural());
        let [one, other] =
            salts.clone().map(|salt| if kind == Salt::Seed { salt } else { format!("\"{salt}\"") });
        let buckets = match buckets {
            Buckets::Bits(first) => format!("16 buckets by bits {first} to {}", first + 3),
            Buckets::Tenths => "10 buckets by the hundreds of the hash modulo 1,000".into(),
            Buckets::Remainder => format!("{0} buckets by the hash modulo {0}", Buckets::PRIME),
        };
        Some(Finding {
            verdict: Verdict::Suspect,
            flaw: Flaw::TiedSalts,
            cause: Cause::Generator,
            brief: format!("{kinds} are not independent"),
            text: format!(
                "the same keys do not land independently under the {kinds} {one} and {other}: in {buckets}, {} of the keys in bucket {from} under the first are in bucket {to} under the second; an ideal hash gives {}",
                percent(observed),
                percent(expected)
            ),
            advice: "For a second level, a Bloom filter or an experiment, do not rely on a salt with this hash. Use one that passes.".into(),
            cell: None,
            command: plan.salts_command(&candidate.arguments),
        })
    };
    [Salt::Seed, Salt::Prefix, Salt::Suffix].into_iter().filter_map(finding).collect()
}
