//! The discrete Fourier transform test (section 2.6).

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx512;
mod peaks;
mod rows;

use std::f64::consts::{LN_2, TAU};

use rustfft::num_complex::Complex64;

use super::{Scratch, Sequence, Statistic};
use crate::nist::Score;
use crate::nist::anomaly::{Anomaly, Pool};
use crate::nist::score::normal_p;
use crate::tails::deviance;
use peaks::PeakCounter;
pub use rows::Buffers;

/// The variance of the count is 0.95 * 0.05 * length over this. Independent peaks would give 2,
/// but their powers have a fixed sum, which gives 2 / (1 - 0.05 ln(20)^2 / 0.95) = 3.79.
const EXACT_DIVISOR: f64 = 3.8;
const STS_DIVISOR: f64 = 4.0;

/// More than the error of a sequence's expected count. The power at frequency 0 has another law,
/// which costs 0.03, and steps of 1 and -1 are not normal, which gives about as much back.
const MEAN_ERROR: f64 = 0.25;

/// The most memory that the transform of a sequence takes, for each of its bits.
pub fn bytes_per_bit(length: usize) -> u64 {
    if peaks::is_smooth(length) { 40 } else { 200 }
}

fn root_of_unity(index: u64, length: usize) -> Complex64 {
    let (sine, cosine) = libm::sincos(-TAU * ((index % length as u64) as f64 / length as f64));
    Complex64::new(cosine, sine)
}

pub struct Dft {
    length: usize,
    peaks: PeakCounter,
}

impl Dft {
    pub fn new(length: usize) -> Self {
        Dft { length, peaks: PeakCounter::new(length) }
    }

    /// Chernoff's bound for independent peaks, narrowed by a little less than the variance is.
    /// The far tail of a short sequence narrows less.
    fn bound(&self, low: f64, peaks: f64) -> f64 {
        let narrowing = if self.length < 4000 { 1.4 } else { 0.9 * EXACT_DIVISOR / 2.0 };
        let total = deviance(low, 0.95 * peaks) + deviance(peaks - low, 0.05 * peaks);
        (LN_2 - narrowing * total).min(0.0)
    }

    fn deviation(&self, divisor: f64) -> f64 {
        (self.length as f64 * 0.95 * 0.05 / divisor).sqrt()
    }
}

impl Statistic for Dft {
    fn scores(
        &self,
        sequence: &Sequence<'_>,
        scratch: &mut Scratch,
        pool: &mut Pool,
    ) -> Vec<Score> {
        let low = self.peaks.count_low(sequence.bits, sequence.cpu, &mut scratch.dft) as f64;
        let p = |divisor| normal_p((low - 0.95 * sequence.len() / 2.0) / self.deviation(divisor));
        pool.add(&[low as u64, 1]);
        let ln_bound = self.bound(low, (self.length / 2) as f64);
        vec![Score { sts_p: p(STS_DIVISOR), exact_p: p(EXACT_DIVISOR), ln_bound }]
    }

    fn pooled(&self, counts: &[u64]) -> Option<Anomaly> {
        let &[low, sequences] = counts else { return None };
        let (low, peaks) = (low as f64, sequences as f64 * (self.length / 2) as f64);
        let (excess, leeway) = (low - 0.95 * peaks, MEAN_ERROR * sequences as f64);
        let ln_p = self.bound(low - excess.clamp(-leeway, leeway), peaks);
        let strong = 100.0 * (1.0 - low / peaks);
        Some(Anomaly {
            ln_p,
            reason: format!("{strong:.3}% of frequencies are strong, where chance gives 5%"),
        })
    }

    fn allowance(&self) -> f64 {
        1.0 / self.deviation(EXACT_DIVISOR) + 0.003
    }
}
