//! The result of a run.

use serde::Serialize;

use super::{BlockLengths, Constants, PartReport, Recurrence, Repeat, StuckBits, Test};
use crate::{TestRow, outcome};

/// What a run, or one test of it, makes of the input. Later ones are worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// There were too few bits to judge.
    NotApplicable,
    /// Nothing beyond chance was seen.
    Pass,
    /// A sound source does as badly at most 1 time in 100.
    Suspect,
    /// A sound source does as badly at most 1 time in 10,000.
    Fail,
}

/// The result of a run.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    /// The worst verdict of any test, or `fail` if bits are stuck, repeat or follow a recurrence.
    pub verdict: Verdict,
    /// How many sequences were tested.
    pub sequences: u64,
    /// The length of each.
    pub sequence_bits: usize,
    /// The length of the standard sequences that the verdict also rests on, if it is another.
    pub also_judged_at_bits: Option<usize>,
    /// Bits after the last sequence, unless the run stopped before the end of the input.
    pub left_over_bits: Option<u64>,
    /// The constants behind the p-values.
    pub constants: Constants,
    /// Whether the parts are summed up as NIST STS 2.1.2 does it.
    pub sts_exact: bool,
    /// The significance level at which a sequence passes.
    pub alpha: f64,
    /// The block lengths.
    pub block_lengths: BlockLengths,
    /// Settings that go against the standard's advice.
    pub warnings: Vec<String>,
    /// Bits that never change.
    pub stuck_bits: Option<StuckBits>,
    /// A stretch that comes twice.
    pub repeat: Option<Repeat>,
    /// A stretch that a linear recurrence predicts.
    pub recurrence: Option<Recurrence>,
    /// The tests that were chosen.
    pub tests: Vec<TestReport>,
}

/// One test over all sequences.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TestReport {
    /// The test.
    #[serde(rename = "name")]
    pub test: Test,
    /// Its verdict, which allows for the number of tests.
    pub verdict: Verdict,
    /// Why, unless it is `pass`.
    pub reason: Option<String>,
    /// What the verdict rests on, if the test applies.
    pub judgement: Option<Judgement>,
    /// The standard's summary of each part.
    pub parts: Vec<PartReport>,
}

/// The evidence of one test.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Judgement {
    /// ln of a bound on the chance that a sound source does as badly in this test.
    pub ln_p: f64,
    /// The same for doing as badly in any of the tests.
    pub ln_corrected_p: f64,
    /// How far from uniform a sound source's p-values were allowed to be.
    pub allowance: f64,
}

impl Report {
    /// The tests, of which a sound source fails any at most `false_alarms` of the time.
    pub(crate) fn rows(&self, false_alarms: f64) -> Vec<TestRow> {
        let evidence = |test: &TestReport| {
            let ln_p = test.judgement.ok_or_else(|| test.reason.clone().unwrap_or_default())?.ln_p;
            let total =
                |count: fn(&PartReport) -> u64| test.parts.iter().map(count).sum::<u64>() as f64;
            Ok((ln_p, Some(total(|part| part.passed) / total(|part| part.sequences))))
        };
        let tests = self.tests.iter().map(|test| (test.test.name(), evidence(test)));
        outcome::rows(tests.collect(), false_alarms)
    }
}
