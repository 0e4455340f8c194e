//! The outcome of one test among several.

use serde::{Deserialize, Serialize};

/// One test of a suite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TestRow {
    /// The test's name.
    pub name: String,
    /// What it found.
    pub outcome: TestOutcome,
}

/// What a test found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum TestOutcome {
    /// The test ran.
    Measured {
        /// ln of the test's own p-value, corrected for its parts but not for the other tests.
        ln_p: f64,
        /// Whether that is too small, given the number of tests.
        failed: bool,
        /// NIST only: the share of the test's p-values that reach the significance level.
        proportion: Option<f64>,
    },
    /// The test could not run.
    NotApplicable {
        /// Why not.
        reason: String,
    },
}

/// The names of the tests that failed.
pub fn failed(tests: &[TestRow]) -> Vec<&str> {
    let failed = tests
        .iter()
        .filter(|test| matches!(test.outcome, TestOutcome::Measured { failed: true, .. }));
    failed.map(|test| test.name.as_str()).collect()
}

/// How many tests applied.
pub fn applied(tests: &[TestRow]) -> usize {
    tests.iter().filter(|test| matches!(test.outcome, TestOutcome::Measured { .. })).count()
}

/// A test's ln p and proportion, or why it has none.
pub(super) type Evidence = Result<(f64, Option<f64>), String>;

/// Shares `false_alarms` equally among the tests that ran.
pub(super) fn rows(tests: Vec<(&str, Evidence)>, false_alarms: f64) -> Vec<TestRow> {
    let measured = tests.iter().filter(|(_, evidence)| evidence.is_ok()).count();
    let ln_threshold = libm::log(false_alarms / measured as f64);
    let row = |(name, evidence): (&str, Evidence)| TestRow {
        name: name.to_owned(),
        outcome: match evidence {
            Ok((ln_p, proportion)) => {
                TestOutcome::Measured { ln_p, failed: ln_p <= ln_threshold, proportion }
            }
            Err(reason) => TestOutcome::NotApplicable { reason },
        },
    };
    tests.into_iter().map(row).collect()
}

/// ln p of the worst of `tries` results whose own ln p is `ln_p` (Bonferroni).
pub(super) fn worst_of(tries: u64, ln_p: f64) -> f64 {
    (ln_p + libm::log(tries as f64)).min(0.0)
}
