//! What is said of the user's own partition function.

use prngbench_generators::{Draw, Error, Generator, KeyList, KeySource};
use prngbench_suites::grouped;

use crate::key_text::shown;
use crate::plan::{Candidate, Plan};
use crate::results::{Cause, Finding, Flaw, Verdict};

/// Keys asked about at a time.
const BLOCK_KEYS: u64 = 1 << 18;

const REDUCE: &str = "Take the device from a hash that passes, such as xxh3, read as an unsigned number, and use all of its bits.";
const SIGN: &str = "The remainder of a negative hash is negative, and so is abs of the lowest integer. Use a floored or unsigned remainder, such as Java's Math.floorMod.";
const COUNT: &str =
    "Check that the function counts devices from 0, and is written for as many as --devices gives.";

/// The finding that the function gives some key no device, naming the first such key.
pub(crate) fn stray(plan: &Plan, candidate: &Candidate) -> Result<Option<Finding>, Error> {
    let Some(function) = plan.request.function.as_deref() else { return Ok(None) };
    for (index, (group, row)) in plan.cell_indices().enumerate() {
        let (keys, row) = (&plan.groups[group].keys, &plan.rows[row]);
        let (Ok(fitted), shares) = (keys.fit(function.info()), row.arrangement.fair_shares())
        else {
            continue;
        };
        let is_device = |answer: u64| answer < shares.len() as u64 && shares[answer as usize] > 0.0;
        let Some((key, answer, count)) = first_stray(function, &fitted, is_device)? else {
            continue;
        };
        let unused = 64 - function.info().range.width();
        let signed = (answer << unused).cast_signed() >> unused;
        let (fault, advice) = match answer < shares.len() as u64 {
            true => (format!("device {answer}, whose weight is 0"), COUNT),
            false => (
                format!("device {signed}, and the devices are 0 to {}", shares.len() - 1),
                if signed < 0 { SIGN } else { COUNT },
            ),
        };
        let cell = row.cell(keys);
        return Ok(Some(Finding {
            cause: Cause::Generator,
            verdict: Verdict::Fail,
            flaw: Flaw::Unplaced,
            brief: "answers out of range".into(),
            text: format!(
                "{cell}: the key {key} is sent to {fault}. In all, {} of {} keys would find no device",
                grouped(count),
                grouped(keys.count())
            ),
            advice: advice.into(),
            cell: Some(index),
            command: plan.place_command(&candidate.arguments, &cell),
        }));
    }
    Ok(None)
}

/// The first key whose answer is no device, that answer, and how many such keys there are.
fn first_stray(
    function: &dyn Generator,
    keys: &dyn KeySource,
    is_device: impl Fn(u64) -> bool,
) -> Result<Option<(String, u64, u64)>, Error> {
    let (mut spare, mut first, mut count) = (KeyList::default(), None, 0);
    for start in (0..keys.count()).step_by(BLOCK_KEYS as usize) {
        let block = keys.lend(start..keys.count().min(start + BLOCK_KEYS), &mut spare);
        let mut answers = vec![0; block.len()];
        function.fill(block, Draw::Native, 1, &mut answers)?;
        for (key, answer) in block.iter().zip(answers).filter(|&(_, answer)| !is_device(answer)) {
            first.get_or_insert_with(|| (shown(key), answer));
            count += 1;
        }
    }
    Ok(first.map(|(key, answer)| (key, answer, count)))
}

/// Fits the findings of cells, which are worded for a hash and a strategy, to a partition function.
/// [`stray`] has spoken for its unplaced keys.
pub(crate) fn fit_to_function(plan: &Plan, mut finding: Finding) -> Option<Finding> {
    if plan.request.function.is_some() {
        match finding.flaw {
            Flaw::Unplaced => return None,
            Flaw::Uneven => finding.advice = REDUCE.into(),
            _ => {}
        }
    }
    Some(finding)
}
