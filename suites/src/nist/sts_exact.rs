//! The summary over sequences as NIST STS 2.1.2 makes it, quirks included.
//!
//! It writes each p-value to a file with six decimals, and reads it back in single precision.

use super::battery::{Battery, Scored};
use super::tally::{Spread, uniformity_p};
use super::{PartReport, Test};

pub struct Records {
    alpha: f64,
    /// The spread of each part of each test.
    spreads: Vec<(Test, Vec<Spread>)>,
    /// For a walk that returns to zero more often than this, its excursions test writes nothing.
    most_returns: u64,
    /// Reading then runs past the end of the file, and repeats the last value for each such walk.
    unwritten: u64,
    last_written: f64,
}

impl Records {
    pub fn new(battery: &Battery, alpha: f64) -> Self {
        let entries = battery.entries.iter();
        Records {
            alpha,
            spreads: entries
                .map(|it| (it.test, vec![Spread::default(); it.labels.len()]))
                .collect(),
            most_returns: (battery.length as u64 / 100).max(1000),
            unwritten: 0,
            last_written: 0.0,
        }
    }

    pub fn add(&mut self, scored: &Scored) {
        for ((test, spreads), scores) in self.spreads.iter_mut().zip(&scored.tests) {
            if *test == Test::RandomExcursions && scored.returns > self.most_returns {
                self.unwritten += 1;
                continue;
            }
            for (spread, score) in spreads.iter_mut().zip(&scores.parts) {
                // A test that cannot run counts as 0, and an excursion test's 0 as not run.
                let p = score.map_or(0.0, |score| as_read_back(score.sts_p));
                if *test == Test::RandomExcursions {
                    self.last_written = p;
                }
                if p > 0.0
                    || !matches!(test, Test::RandomExcursions | Test::RandomExcursionsVariant)
                {
                    spread.add(p, self.alpha);
                }
            }
        }
    }

    pub fn report(&self, index: usize, part: usize, label: &str) -> PartReport {
        let (test, spreads) = &self.spreads[index];
        let mut spread = spreads[part].clone();
        if *test == Test::RandomExcursions && self.last_written > 0.0 {
            (0..self.unwritten).for_each(|_| spread.add(self.last_written, self.alpha));
        }
        let report = spread.report(label);
        let whole_mean = (report.sequences / report.bins.len() as u64) as f64;
        PartReport { uniformity_p: uniformity_p(&report.bins, whole_mean), ..report }
    }
}

fn as_read_back(p: f64) -> f64 {
    format!("{p:.6}").parse::<f32>().map_or(0.0, f64::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    // The nearest single-precision numbers to 0.01 and 0.7 are below them.
    #[test]
    fn rounding_moves_a_p_value_across_an_edge() {
        assert!(as_read_back(0.0100004) < 0.01 && as_read_back(0.7000001) < 0.7);
        assert!(as_read_back(0.0999996) > 0.1);
    }
}
