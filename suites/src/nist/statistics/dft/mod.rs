//! The discrete Fourier transform test (section 2.6).

mod peaks;

use std::f64::consts::LN_2;

use super::{Scratch, Sequence, Statistic};
use crate::nist::Score;
use crate::nist::score::normal_p;
use crate::tails::deviance;
pub use peaks::Buffers;
use peaks::PeakCounter;

/// The variance of the count is 0.95 * 0.05 * length over this. Independent peaks would give 2,
/// but their powers have a fixed sum, which gives 2 / (1 - 0.05 ln(20)^2 / 0.95) = 3.79.
const EXACT_DIVISOR: f64 = 3.8;
const STS_DIVISOR: f64 = 4.0;

/// The most memory that the transform of a sequence takes, for each of its bits.
pub fn bytes_per_bit(length: usize) -> u64 {
    if peaks::is_smooth(length) { 40 } else { 200 }
}

pub struct Dft {
    length: usize,
    peaks: PeakCounter,
}

impl Dft {
    pub fn new(length: usize) -> Self {
        Dft { length, peaks: PeakCounter::new(length) }
    }

    fn deviation(&self, divisor: f64) -> f64 {
        (self.length as f64 * 0.95 * 0.05 / divisor).sqrt()
    }
}

impl Statistic for Dft {
    fn scores(&self, sequence: &Sequence<'_>, scratch: &mut Scratch) -> Vec<Score> {
        let low = self.peaks.count_low(sequence.bits, sequence.cpu, &mut scratch.dft) as f64;
        let p = |divisor| normal_p((low - 0.95 * sequence.len() / 2.0) / self.deviation(divisor));

        // Chernoff's bound for independent peaks, narrowed by a little less than the variance is.
        let peaks = (self.length / 2) as f64;
        let total = deviance(low, 0.95 * peaks) + deviance(peaks - low, 0.05 * peaks);
        let ln_bound = (LN_2 - 0.9 * EXACT_DIVISOR / 2.0 * total).min(0.0);
        vec![Score { sts_p: p(STS_DIVISOR), exact_p: p(EXACT_DIVISOR), ln_bound }]
    }

    fn allowance(&self) -> f64 {
        1.0 / self.deviation(EXACT_DIVISOR) + 0.003
    }
}
