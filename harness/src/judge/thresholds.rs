//! How small a p-value must be to count, given all the tests of a run.

use libm::log;
use prngbench_suites::fairness::{Evidence, Expectation};
use prngbench_suites::{FAIL_RATE, SUSPECT_RATE};

use crate::results::{CellResult, Verdict};

/// Half of [`FAIL_RATE`] is spent. The rest covers the error of the chi-square distribution in the far tail,
/// which the tests of `statistics` hold under a factor of 1.5, and the 13% that the scans of every modulus,
/// the tests of seeds and the screening of a ranking spend.
const FAIL_BUDGET: f64 = FAIL_RATE / 2.0;
/// A ranking takes a sound generator for one that has plainly failed at most this often.
const SCREEN_BUDGET: f64 = FAIL_RATE / 100.0;
/// Loads too even, salts, ENT and NIST each get a tenth of [`SUSPECT_RATE`], so that a table of twenty sound
/// generators seldom shows a false suspect.
pub(crate) const SUSPECT_BUDGET: f64 = SUSPECT_RATE / 10.0;

/// What one cell's p-values must fall below: the run's budgets, shared equally among its cells
/// and counts of collisions (Bonferroni's bound, which holds however the cells depend on each other).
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

    /// The stricter ones by which a generator has plainly failed.
    pub fn for_screening(self) -> Self {
        Thresholds { ln_uneven: self.ln_uneven + log(SCREEN_BUDGET / FAIL_BUDGET), ..self }
    }

    /// Whether a cell is more uneven than chance allows, by however little.
    pub fn is_uneven(self, evidence: &Evidence) -> bool {
        evidence.ln_p_uneven() < self.ln_uneven
    }

    pub fn verdict(self, evidence: &Evidence) -> Verdict {
        if self.is_uneven(evidence) && evidence.ln_p_harm() < self.ln_uneven {
            Verdict::Fail
        } else if self.is_uneven(evidence) || evidence.ln_p_even() < self.ln_even {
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
            uneven: self.is_uneven(evidence),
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
