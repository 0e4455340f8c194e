//! John Walker's ENT: entropy, chi-square, mean, Monte Carlo pi and serial correlation.

mod counts;
mod kernels;

use std::f64::consts::{FRAC_PI_4, LOG2_10};

use serde::{Deserialize, Serialize};

pub use counts::{Counts, Options};

use super::TestRow;
use super::outcome::{self, worst_of};
use crate::tails::{ln_binomial_at_least, ln_binomial_at_most, ln_gamma_lower, ln_gamma_upper};

/// With fewer than 20 bytes for each value, the far tail of chi-square is not to be trusted.
const BYTES_TO_JUDGE: u64 = 20 * 256;

/// ENT's figures. An empty stream has an entropy, chi-square and mean of 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EntFigures {
    /// Bits of entropy for each sample.
    pub entropy: f64,
    /// Chi-square of the samples' counts.
    pub chi_square: f64,
    /// The chance that a random stream has a larger chi-square.
    pub chi_square_p: f64,
    /// The mean sample.
    pub mean: f64,
    /// Pi, estimated from points of six bytes, if there is one.
    pub monte_carlo_pi: Option<f64>,
    /// The correlation of each sample with the next, unless all are equal.
    pub serial_correlation: Option<f64>,
}

impl Counts {
    /// The figures, rounded at each step as ent 1.2 rounds them, so that they print the same.
    pub fn figures(&self) -> EntFigures {
        let occurrences = self.occurrences();
        let total = self.samples().max(1) as f64;
        let expected = total / occurrences.len() as f64;
        let (mut entropy, mut chi_square, mut sum, mut squares) = (0.0, 0.0, 0.0, 0.0);
        for (value, &count) in occurrences.iter().enumerate().filter(|_| self.samples() > 0) {
            let (value, count) = (value as f64, count as f64);
            chi_square += (count - expected) * (count - expected) / expected;
            sum += value * count;
            squares += value * value * count;
            if count > 0.0 {
                entropy += count / total * (LOG2_10 * libm::log10(1.0 / (count / total)));
            }
        }
        let spread = total * squares - sum * sum;
        let half_freedom = (occurrences.len() - 1) as f64 / 2.0;
        EntFigures {
            entropy,
            chi_square,
            chi_square_p: libm::exp(ln_gamma_upper(half_freedom, chi_square / 2.0)),
            mean: sum / total,
            monte_carlo_pi: (self.points() > 0)
                .then(|| 4.0 * (self.inside as f64 / self.points() as f64)),
            serial_correlation: (spread != 0.0)
                .then(|| (total * self.neighbour_products() as f64 - sum * sum) / spread),
        }
    }

    /// Judges the figures of a stream of bytes, each in both directions.
    pub(super) fn tests(&self, false_alarms: f64) -> Vec<TestRow> {
        let figures = self.figures();
        let bytes = self.samples() as f64;
        let normal = |z_squared: f64| ln_gamma_upper(0.5, z_squared / 2.0);
        let two_sided = |low: f64, high: f64| worst_of(2, low.min(high));

        // Chi-square moves in steps of 512 / bytes. Half a step keeps a statistic of 0 possible.
        let chi_square = two_sided(
            ln_gamma_lower(127.5, (figures.chi_square + 256.0 / bytes) / 2.0),
            ln_gamma_upper(127.5, figures.chi_square / 2.0),
        );
        let byte_variance = (256.0 * 256.0 - 1.0) / 12.0;
        let mean = normal((figures.mean - 127.5) * (figures.mean - 127.5) * bytes / byte_variance);
        let pi = two_sided(
            ln_binomial_at_most(self.inside, self.points(), FRAC_PI_4),
            ln_binomial_at_least(self.inside, self.points(), FRAC_PI_4),
        );
        let correlation = figures.serial_correlation.map(|r| normal(r * r * bytes));

        let evidence = |ln_p: Option<f64>| match ln_p {
            _ if self.samples() < BYTES_TO_JUDGE => {
                Err(format!("needs {} bytes", super::grouped(BYTES_TO_JUDGE)))
            }
            Some(ln_p) => Ok((ln_p, None)),
            None => Err("all bytes are equal".to_owned()),
        };
        let tests = vec![
            ("chi-square", evidence(Some(chi_square))),
            ("mean", evidence(Some(mean))),
            ("monte-carlo-pi", evidence(Some(pi))),
            ("serial-correlation", evidence(correlation)),
        ];
        outcome::rows(tests, false_alarms)
    }
}
