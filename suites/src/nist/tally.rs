//! What one part of one test has seen over all sequences, and how unlikely that is.

use super::score::chi_square_p;
use super::{PartReport, Score, Settings};
use crate::grouped;
use crate::outcome::worst_of;
use crate::tails::{ln_binomial_at_least, ln_binomial_at_most};

/// The number of p-values below each level is binomial. The first level stands for the standard's
/// proportion of passing sequences, and the others for its test of uniformity.
pub const LEVELS: [f64; 10] = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

/// The standard's test of uniformity needs a sequence for each bin.
const BINS: usize = 10;

/// How far from `level` the share of a sound source's p-values below it may be.
pub fn allowed_share(level: f64, allowance: f64) -> f64 {
    2.0 * allowance * (level * (1.0 - level)).sqrt()
}

/// A reason to doubt a source.
#[derive(Clone)]
pub struct Doubt {
    /// ln of a bound on the chance that a sound source gives as strong a reason.
    pub ln_p: f64,
    pub reason: String,
}

impl Doubt {
    /// The strongest of `doubts`, corrected for their number.
    pub fn strongest(doubts: Vec<Doubt>) -> Option<Doubt> {
        let tries = doubts.len() as u64;
        let doubt = doubts.into_iter().min_by(|a, b| a.ln_p.total_cmp(&b.ln_p))?;
        Some(Doubt { ln_p: worst_of(tries, doubt.ln_p), ..doubt })
    }
}

#[derive(Clone, Default)]
pub struct Tally {
    sequences: u64,
    // The standard's summary, of the p-values under the chosen constants.
    passed: u64,
    bins: [u64; BINS],
    smallest_p: Option<f64>,
    // The verdict's evidence.
    below: [u64; LEVELS.len()],
    ln_smallest_bound: f64,
    worst_sequence: u64,
}

impl Tally {
    pub fn add(&mut self, sequence: u64, score: &Score, settings: &Settings) {
        let p = score.p(settings.constants);
        self.sequences += 1;
        self.passed += u64::from(p >= settings.alpha);
        self.bins[((p * BINS as f64) as usize).min(BINS - 1)] += 1;
        self.smallest_p = Some(self.smallest_p.map_or(p, |smallest| smallest.min(p)));
        for (below, level) in self.below.iter_mut().zip(LEVELS) {
            *below += u64::from(score.exact_p < level);
        }
        if score.ln_bound < self.ln_smallest_bound {
            (self.ln_smallest_bound, self.worst_sequence) = (score.ln_bound, sequence);
        }
    }

    pub fn report(&self, label: &str) -> PartReport {
        PartReport {
            label: label.to_owned(),
            sequences: self.sequences,
            passed: self.passed,
            bins: self.bins,
            uniformity_p: uniformity_p(&self.bins),
            smallest_p: self.smallest_p,
        }
    }

    /// The stronger of two doubts: the most extreme sequence, and the spread of all the p-values.
    pub fn doubt(&self, allowance: f64) -> Option<Doubt> {
        let extreme =
            |reason| Doubt { ln_p: worst_of(self.sequences, self.ln_smallest_bound), reason };
        match self.sequences {
            0 => None,
            1 => Some(extreme("the sequence is too extreme".to_owned())),
            _ => {
                let extreme = extreme(format!("sequence {} is too extreme", self.worst_sequence));
                Doubt::strongest([extreme].into_iter().chain(self.spread(allowance)).collect())
            }
        }
    }

    fn spread(&self, allowance: f64) -> Option<Doubt> {
        let all = self.sequences;
        let mut doubts = Vec::new();
        for (level, below) in LEVELS.into_iter().zip(self.below) {
            let leeway = allowed_share(level, allowance);
            let reason = |count, side| {
                format!("{} of {} p-values are {side} {level}", grouped(count), grouped(all))
            };
            doubts.push(Doubt {
                ln_p: ln_binomial_at_least(below, all, (level + leeway).min(1.0)),
                reason: reason(below, "below"),
            });
            doubts.push(Doubt {
                ln_p: ln_binomial_at_most(below, all, (level - leeway).max(0.0)),
                reason: reason(all - below, "above"),
            });
        }
        Doubt::strongest(doubts)
    }
}

/// The standard's chi-square test that the bins are equally full.
fn uniformity_p(bins: &[u64; BINS]) -> Option<f64> {
    let mean = bins.iter().sum::<u64>() as f64 / BINS as f64;
    let term = |&count: &u64| (count as f64 - mean) * (count as f64 - mean) / mean;
    (mean >= 1.0).then(|| chi_square_p(bins.iter().map(term).sum(), (BINS - 1) as f64))
}

#[cfg(test)]
mod tests {
    use super::*;

    // Chi-square is 18.5 on 9 degrees of freedom. NIST STS, dividing integers, prints 0.017912.
    #[test]
    fn uniformity_keeps_the_fraction_of_the_expected_count() {
        let p = uniformity_p(&[6, 8, 6, 6, 16, 4, 3, 5, 5, 5]).unwrap();
        assert!((p - 0.029796).abs() < 1e-6, "{p}");
    }

    #[test]
    fn a_p_value_of_zero_counts_as_a_failure() {
        let mut tally = Tally::default();
        tally.add(0, &Score::new(0.0, -900.0), &Settings::default());
        let report = tally.report("");
        assert_eq!((report.sequences, report.passed, report.bins[0]), (1, 0, 1));
    }
}
