//! Findings that come from a generator's numbers alone, with no strategy.

use prngbench_generators::{Draw, Error, Generator};

use crate::plan::{Candidate, Plan};
use crate::results::{Cause, Finding, Flaw, Verdict};
use prngbench_inputs::key_sets::random_keys;
use prngbench_suites::{StreamResult, TestRow, bit_ranges, failed};

/// The length of a NIST sequence, as in the study.
pub(crate) const SEQUENCE_BITS: usize = 1 << 19;

/// A sound bit stays the same over this many keys with probability 2^-4095.
const STUCK_TRIAL_KEYS: usize = 4096;

/// What NIST and ENT found in the per-key stream.
pub(crate) fn stream_findings(
    plan: &Plan,
    candidate: &Candidate,
    stream: &StreamResult,
) -> Vec<Finding> {
    let nist = format!("nist --length {SEQUENCE_BITS} --constants exact");
    let suites = [
        (Flaw::Nist, "NIST", &stream.nist_tests, nist.as_str()),
        (Flaw::Ent, "ENT", &stream.ent_tests, "ent"),
    ];
    let finding = |(flaw, suite, rows, tester): (Flaw, &str, &Vec<TestRow>, &str)| {
        let names = Some(failed(rows)).filter(|names| !names.is_empty())?;
        let brief = format!("fails {} of {} {suite} tests", names.len(), rows.len());
        Some(Finding {
cause: Cause::Generator,
            verdict: Verdict::Suspect,
            flaw,
            text: format!("the stream of consecutive keys {brief} ({}); an ideal hash fails none", names.join(", ")),
            brief,
            advice: "Neighbouring keys give related numbers. Test your own keys and cluster, or use a hash that passes.".into(),
            cell: None,
            command: plan.stream_command(&candidate.arguments, tester),
        })
    };
    suites.into_iter().filter_map(finding).collect()
}

/// The output bits that are the same for every key, set bit by set bit, and their values.
fn constant_bits(generator: &dyn Generator) -> Result<(u64, u64), Error> {
    let mut numbers = vec![0; STUCK_TRIAL_KEYS];
    let keys = random_keys(STUCK_TRIAL_KEYS as u64, generator.info());
    generator.fill(keys.keys(), Draw::Native, 1, &mut numbers)?;
    let changed = numbers.iter().fold(0, |changed, number| changed | (number ^ numbers[0]));
    Ok((!changed & width_mask(generator), numbers[0]))
}

fn width_mask(generator: &dyn Generator) -> u64 {
    u64::MAX >> generator.info().range.max.leading_zeros().min(63)
}

/// Whether thousands of random keys all get the same number.
pub(crate) fn is_constant(generator: &dyn Generator) -> Result<bool, Error> {
    Ok(constant_bits(generator)?.0 == width_mask(generator))
}

/// The finding that some output bits never change, if some never do.
pub(crate) fn stuck_bits(plan: &Plan, candidate: &Candidate) -> Result<Option<Finding>, Error> {
    if plan.request.loads_only {
        return Ok(None);
    }
    let (stuck, values) = constant_bits(candidate.generator.as_ref())?;
    if stuck == 0 {
        return Ok(None);
    }
    let (brief, text, advice) = if stuck == width_mask(candidate.generator.as_ref()) {
        (
            "constant output".into(),
            format!("the output is constant: {values} for every key"),
            "Check that the function reads its key, and that --signature or --bits fits it.",
        )
    } else {
        let state = match values & stuck {
            0 => "never set",
            set if set == stuck => "always set",
            _ => "stuck",
        };
        let (noun, verb) = if stuck.count_ones() == 1 { ("bit", "is") } else { ("bits", "are") };
        let text = format!(
            "output {noun} {} {verb} {state} over {STUCK_TRIAL_KEYS} random keys; an ideal hash sets each bit half the time",
            bit_ranges(&(0..64).filter(|bit| stuck >> bit & 1 == 1).collect::<Vec<_>>())
        );
        (
            format!("{} output {noun} {state}", stuck.count_ones()),
            text,
            "If the result is narrower than declared, give its true width (--signature for a library, --bits for a filter), and scale it by that width in your own code.",
        )
    };
    let command = plan.stream_command(&candidate.arguments, "nist");
    Ok(Some(Finding {
        cause: Cause::Generator,
        verdict: Verdict::Suspect,
        flaw: Flaw::StuckBits,
        brief,
        text,
        advice: advice.into(),
        cell: None,
        command,
    }))
}
