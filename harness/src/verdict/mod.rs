//! From evidence to verdicts, findings and ranks.

mod limits;
mod ranking;
mod stream;
mod wording;

use libm::log;
use prngbench_generators::Generator;
pub(crate) use prngbench_suites::{FAIL_RATE, SUSPECT_RATE};

pub(crate) use limits::{blameless_unevenness, detectable_overload, narrowing};
pub(crate) use ranking::rank;
pub(crate) use stream::{SEQUENCE_BITS, is_constant, stream_findings, stuck_bits};
pub(crate) use wording::describe;

use crate::fairness::{Evidence, Expectation};
use crate::results::{CellResult, Verdict};

/// Half of [`FAIL_RATE`] is spent. The rest covers the error of the chi-square law in the far tail,
/// which the tests of `statistics` hold under a factor of 1.5.
const FAIL_BUDGET: f64 = FAIL_RATE / 2.0;
/// Loads too even, ENT and NIST each get a tenth of [`SUSPECT_RATE`], so that a table of twenty sound
/// generators seldom shows a false suspect.
pub(crate) const SUSPECT_BUDGET: f64 = SUSPECT_RATE / 10.0;

/// A generator under test.
pub struct Candidate {
    /// The generator.
    pub generator: Box<dyn Generator>,
    /// The arguments that name it on the command line.
    pub arguments: Vec<String>,
    /// Whether results must hold its pictures, which cannot be drawn again from its name.
    pub keeps_pictures: bool,
}

impl Candidate {
    /// A generator of the registry.
    pub fn built_in(generator: Box<dyn Generator>) -> Self {
        Candidate {
            arguments: vec![generator.info().name.clone()],
            generator,
            keeps_pictures: false,
        }
    }
}

/// What one cell's p-values must fall below: the run's budgets, shared equally among its cells
/// (Bonferroni's bound, which holds however the cells depend on each other).
#[derive(Clone, Copy)]
pub(crate) struct Thresholds {
    pub ln_uneven: f64,
    pub ln_even: f64,
}

impl Thresholds {
    pub fn for_cells(cells: usize) -> Self {
        let share = |budget: f64| log(budget / cells.max(1) as f64);
        Thresholds { ln_uneven: share(FAIL_BUDGET), ln_even: share(SUSPECT_BUDGET) }
    }

    pub fn verdict(self, evidence: &Evidence) -> Verdict {
        if evidence.ln_p_uneven() < self.ln_uneven {
            Verdict::Fail
        } else if evidence.ln_p_even() < self.ln_even {
            Verdict::Suspect
        } else {
            Verdict::Pass
        }
    }

    pub fn judge(self, evidence: &Evidence, expectation: &Expectation) -> CellResult {
        let verdict = self.verdict(evidence);
        let ideal_max = expectation.typical.max.max(1.0);
        let excess = evidence.load.max / ideal_max - 1.0;
        CellResult {
            verdict,
            load: evidence.load,
            ideal: expectation.typical,
            ln_p_uneven: evidence.ln_p_uneven() as f32,
            ln_p_even: evidence.ln_p_even() as f32,
            excess: if verdict == Verdict::Fail { excess.max(0.0) } else { 0.0 },
            noise: expectation.chance_variance.sqrt() as f32 / ideal_max.sqrt(),
            unplaced: evidence.unplaced,
            movement: evidence.movement,
        }
    }
}
