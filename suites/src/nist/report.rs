//! The result of a run, and its verdict.

use serde::Serialize;

use super::battery::{Battery, Entry};
use super::score::normal_bound;
use super::statistics::walk::LEAST_CYCLES;
use super::tally::{Doubt, Tally};
use super::{BlockLengths, Constants, Settings, StuckBits, Test, TestScores};
use crate::outcome::{self, worst_of};
use crate::{FAIL_RATE, SUSPECT_RATE};
use crate::{TestRow, grouped};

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
    /// The worst verdict of any test, or `fail` if bits are stuck.
    pub verdict: Verdict,
    /// How many sequences were tested.
    pub sequences: u64,
    /// The length of each.
    pub sequence_bits: usize,
    /// Bits after the last sequence, unless the run stopped before the end of the input.
    pub left_over_bits: Option<u64>,
    /// The constants behind the p-values.
    pub constants: Constants,
    /// The significance level at which a sequence passes.
    pub alpha: f64,
    /// The block lengths.
    pub block_lengths: BlockLengths,
    /// Settings that go against the standard's advice.
    pub warnings: Vec<String>,
    /// Bits that never change.
    pub stuck_bits: Option<StuckBits>,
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

/// The standard's summary of one part of a test.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PartReport {
    /// The template, state or direction. It is empty if the test has one part.
    pub label: String,
    /// The sequences to which it applied.
    pub sequences: u64,
    /// Those whose p-value reached the significance level.
    pub passed: u64,
    /// The p-values in each tenth of their range.
    pub bins: [u64; 10],
    /// The p-value of those counts, given at least 10 sequences.
    pub uniformity_p: Option<f64>,
    /// The smallest p-value: for one sequence, its p-value.
    pub smallest_p: Option<f64>,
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

/// The tallies of a run so far.
pub(super) struct Summary<'a> {
    settings: &'a Settings,
    battery: &'a Battery,
    length: usize,
    tallies: Vec<Vec<Tally>>,
    pub sequences: u64,
    ones: u64,
}

impl<'a> Summary<'a> {
    pub fn new(settings: &'a Settings, battery: &'a Battery, length: usize) -> Self {
        let parts = |entry: &Entry| vec![Tally::default(); entry.labels.len()];
        let tallies = battery.entries.iter().map(parts).collect();
        Summary { settings, battery, length, tallies, sequences: 0, ones: 0 }
    }

    pub fn add(&mut self, scores: &[TestScores], ones: u64) {
        for (tallies, test) in self.tallies.iter_mut().zip(scores) {
            for (tally, score) in tallies.iter_mut().zip(&test.parts) {
                if let Some(score) = score {
                    tally.add(self.sequences, score, self.settings);
                }
            }
        }
        self.sequences += 1;
        self.ones += ones;
    }

    pub fn report(&self, left_over_bits: Option<u64>, stuck_bits: Option<StuckBits>) -> Report {
        let entries = || self.battery.entries.iter().zip(&self.tallies);
        let doubts: Vec<_> = entries().map(|(entry, tallies)| self.doubt(entry, tallies)).collect();
        let judged = doubts.iter().flatten().count() as u64;
        let tests: Vec<TestReport> = entries()
            .zip(doubts)
            .map(|((entry, tallies), doubt)| test_report(entry, tallies, doubt, judged))
            .collect();
        let worst = tests.iter().map(|test| test.verdict).max().unwrap_or(Verdict::NotApplicable);
        Report {
            verdict: if stuck_bits.is_some() && judged > 0 { Verdict::Fail } else { worst },
            sequences: self.sequences,
            sequence_bits: self.length,
            left_over_bits,
            constants: self.settings.constants,
            alpha: self.settings.alpha,
            block_lengths: self.settings.blocks,
            warnings: self.warnings(),
            stuck_bits,
            tests,
        }
    }

    /// The strongest doubt that a test raises and its allowance, or why it does not apply.
    fn doubt(&self, entry: &Entry, tallies: &[Tally]) -> Result<(Doubt, f64), String> {
        let needs = |bits: usize| format!("needs {} bits", grouped(bits as u64));
        let allowance =
            entry.statistic.as_ref().ok_or_else(|| needs(entry.bits_to_run))?.allowance();
        if self.length < entry.bits_to_judge {
            return Err(needs(entry.bits_to_judge) + " to be judged");
        }
        let of_part = |(tally, label): (&Tally, &String)| {
            let doubt = tally.doubt(allowance)?;
            let colon = if label.is_empty() { "" } else { ": " };
            Some(Doubt { reason: format!("{label}{colon}{}", doubt.reason), ..doubt })
        };
        let mut doubts: Vec<Doubt> =
            tallies.iter().zip(&entry.labels).filter_map(of_part).collect();
        if entry.test == Test::Frequency {
            // A slight bias hides in each sequence, and shows in their sum.
            let bits = self.sequences as f64 * self.length as f64;
            let ln_p = normal_bound((2.0 * self.ones as f64 - bits) / bits.sqrt());
            let reason = format!("{:.4}% of all bits are ones", 100.0 * self.ones as f64 / bits);
            doubts.insert(0, Doubt { ln_p, reason });
        }
        let doubt = Doubt::strongest(doubts);
        Ok((doubt.ok_or_else(|| format!("needs a walk of {LEAST_CYCLES} cycles"))?, allowance))
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = self.settings.warnings();
        for entry in &self.battery.entries {
            if (entry.bits_to_run..entry.bits_to_judge).contains(&self.length) {
                let (name, bits) = (entry.test.name(), grouped(entry.bits_to_judge as u64));
                let remedy = match entry.test {
                    Test::Serial | Test::ApproximateEntropy => format!("lower --{name}-length"),
                    _ => "raise --length".to_owned(),
                };
                warnings.push(format!(
                    "{name}: its p-values are sound from {bits} bits, so the verdict leaves it out; {remedy}"
                ));
            }
        }
        warnings
    }
}

fn test_report(
    entry: &Entry,
    tallies: &[Tally],
    doubt: Result<(Doubt, f64), String>,
    judged: u64,
) -> TestReport {
    let (verdict, reason, judgement) = match doubt {
        Err(reason) => (Verdict::NotApplicable, Some(reason), None),
        Ok((Doubt { ln_p, reason }, allowance)) => {
            let ln_corrected_p = worst_of(judged, ln_p);
            let judgement = Some(Judgement { ln_p, ln_corrected_p, allowance });
            match libm::exp(ln_corrected_p) {
                ..=FAIL_RATE => (Verdict::Fail, Some(reason), judgement),
                ..=SUSPECT_RATE => (Verdict::Suspect, Some(reason), judgement),
                _ => (Verdict::Pass, None, judgement),
            }
        }
    };
    let parts = tallies.iter().zip(&entry.labels).map(|(tally, label)| tally.report(label));
    TestReport { test: entry.test, verdict, reason, judgement, parts: parts.collect() }
}
