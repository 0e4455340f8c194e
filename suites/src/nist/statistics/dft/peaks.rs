//! Counts the frequencies whose power is below the Fourier test's threshold.
//!
//! Single precision is twice as fast as double, and settles all but a few frequencies. Those are
//! computed again, one by one, in double precision, so the count is that of a double transform.

use std::sync::{Arc, OnceLock};

use realfft::{RealFftPlanner, RealToComplex};
use rustfft::num_complex::Complex64;

use super::root_of_unity;
use super::rows::{Buffers, Transform};
use crate::nist::bits::Bits;
use prngbench_generators::Cpu;

/// ln 20, to the digits of NIST STS: 95% of powers are below this times the length.
const THRESHOLD: f64 = 2.995732274;

/// A single-precision power this close to the threshold, as a share of it, is borderline. That is
/// over ten times the root mean square error of a power there.
const MARGIN: f32 = 4e-6;

/// A power of more than this many thresholds spreads rounding errors that widen the margin.
const ORDINARY_PEAK: f32 = 16.0;

/// Recomputing up to this many borderline frequencies costs less than a double-precision transform.
const MOST_BORDERLINE: usize = 48;

/// Frequencies that are handled together.
const CHUNK: usize = 128;

/// Whether a length transforms without Bluestein's or Rader's detour, which cost memory and accuracy.
pub fn is_smooth(length: usize) -> bool {
    let divide_out = |mut rest: usize, prime| {
        while rest > 1 && rest.is_multiple_of(prime) {
            rest /= prime;
        }
        rest
    };
    length.is_multiple_of(2) && [2, 3, 5, 7].into_iter().fold(length, divide_out) == 1
}

pub struct PeakCounter {
    length: usize,
    single: Option<Transform>,
    double: OnceLock<Arc<dyn RealToComplex<f64>>>,
}

impl PeakCounter {
    pub fn new(length: usize) -> Self {
        let single = is_smooth(length).then(|| Transform::new(length));
        PeakCounter { length, single, double: OnceLock::new() }
    }

    /// How many of the first `length / 2` frequencies are below the threshold.
    pub fn count_low(&self, bits: &Bits, cpu: Cpu, buffers: &mut Buffers) -> usize {
        let quick =
            self.single.as_ref().and_then(|single| count_low_in_single(single, bits, cpu, buffers));
        quick.unwrap_or_else(|| {
            *buffers = Buffers::default();
            self.count_low_in_double(bits)
        })
    }

    fn count_low_in_double(&self, bits: &Bits) -> usize {
        let plan = self.double.get_or_init(|| RealFftPlanner::new().plan_fft_forward(self.length));
        let step = |position| 2.0 * bits.window(position, 1) as f64 - 1.0;
        let mut steps: Vec<f64> = (0..self.length).map(step).collect();
        let mut spectrum = plan.make_output_vec();
        plan.process(&mut steps, &mut spectrum).expect("the buffers have the plan's length");
        let threshold = THRESHOLD * self.length as f64;
        spectrum[..self.length / 2].iter().filter(|value| value.norm_sqr() < threshold).count()
    }
}

/// What one pass over the powers found.
#[derive(Default)]
struct Census {
    low: usize,
    borderline: Vec<usize>,
    /// The largest power, in thresholds.
    peak: f32,
}

/// `None` if too many frequencies are borderline.
fn count_low_in_single(
    transform: &Transform,
    bits: &Bits,
    cpu: Cpu,
    buffers: &mut Buffers,
) -> Option<usize> {
    let (length, radix) = (bits.len(), transform.radix);
    let scale = (1.0 / (THRESHOLD * length as f64)) as f32;
    let mut count = |margin| {
        let mut census = Census::default();
        transform.each_row(bits, cpu, buffers, |row, values| {
            // A frequency in the upper half stands for its mirror image, unless that is in the same row.
            let is_own_mirror = (2 * row).is_multiple_of(radix);
            let wanted =
                if is_own_mirror { (length / 2 - row).div_ceil(radix) } else { values.len() };
            cpu.run_widest(
                #[inline(always)]
                || {
                    let mut powers = [0.0; CHUNK];
                    for (chunk, values) in values[..wanted].chunks(CHUNK).enumerate() {
                        for (power, value) in powers.iter_mut().zip(values) {
                            *power = value.norm_sqr() * scale;
                        }
                        let frequency_at = |offset| row + radix * (chunk * CHUNK + offset);
                        census.add(&powers[..values.len()], margin, frequency_at);
                    }
                },
            );
        });
        census
    };
    let mut census = count(MARGIN);
    if census.peak > ORDINARY_PEAK {
        census = count(MARGIN * (census.peak / ORDINARY_PEAK).sqrt());
    }
    let is_low = |&&frequency: &&usize| power(bits, frequency) < THRESHOLD * length as f64;
    (census.borderline.len() <= MOST_BORDERLINE)
        .then(|| census.low + census.borderline.iter().filter(is_low).count())
}

impl Census {
    #[inline(always)]
    fn add(&mut self, powers: &[f32], margin: f32, frequency_at: impl Fn(usize) -> usize) {
        // Powers are not negative, so they are in the order of their bits, and integers vectorise.
        let order = |power: f32| power.to_bits() as i32;
        let (surely, maybe) = (order((1.0 - margin).max(0.0)), order(1.0 + margin));
        let (mut surely_low, mut maybe_low, mut peak) = (0u32, 0u32, order(self.peak));
        for &power in powers {
            surely_low = surely_low.wrapping_add(u32::from(order(power) < surely));
            maybe_low = maybe_low.wrapping_add(u32::from(order(power) < maybe));
            peak = peak.max(order(power));
        }
        self.low += surely_low as usize;
        self.peak = f32::from_bits(peak as u32);
        if maybe_low > surely_low && self.borderline.len() <= MOST_BORDERLINE {
            let is_borderline = |&offset: &usize| (surely..maybe).contains(&order(powers[offset]));
            self.borderline.extend((0..powers.len()).filter(is_borderline).map(frequency_at));
        }
    }
}

/// The power at one frequency, summed a byte at a time in double precision.
fn power(bits: &Bits, frequency: usize) -> f64 {
    const SPAN_WORDS: usize = 32;
    if frequency == 0 {
        let total = 2.0 * bits.ones() as f64 - bits.len() as f64;
        return total * total;
    }
    // At every other frequency a constant sums to 0, so zeros may count as 0 and ones as 2.
    let root = |position: usize| root_of_unity(position as u64 * frequency as u64, bits.len());
    let mut of_byte = [Complex64::ZERO; 256];
    for bit in 0..8 {
        let term = 2.0 * root(7 - bit);
        for byte in 0..1 << bit {
            of_byte[byte | 1 << bit] = of_byte[byte] + term;
        }
    }
    let word_roots: [Complex64; SPAN_WORDS] = std::array::from_fn(|word| root(64 * word));
    let mut sums = [Complex64::ZERO; 8];
    for (span, words) in bits.words().chunks(SPAN_WORDS).enumerate() {
        let span_root = root(64 * SPAN_WORDS * span);
        for (word, word_root) in words.iter().zip(word_roots) {
            let root = span_root * word_root;
            for (sum, byte) in sums.iter_mut().zip(word.to_be_bytes()) {
                *sum += of_byte[usize::from(byte)] * root;
            }
        }
    }
    (0..8).map(|byte| sums[byte] * root(8 * byte)).sum::<Complex64>().norm_sqr()
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{RngCore, SeedableRng};
    use rustfft::FftPlanner;

    use super::*;

    const LENGTH: usize = 1_000_000;

    fn random_bits() -> Bits {
        let (mut bytes, mut bits) = (vec![0; LENGTH / 8], Bits::default());
        ChaCha8Rng::seed_from_u64(1).fill_bytes(&mut bytes);
        bits.load(&bytes, 0, LENGTH);
        bits
    }

    fn in_double(values: impl Iterator<Item = Complex64>) -> Vec<Complex64> {
        let mut values: Vec<Complex64> = values.collect();
        FftPlanner::new().plan_fft_forward(values.len()).process(&mut values);
        values
    }

    fn step(bits: &Bits, position: usize) -> f64 {
        2.0 * bits.window(position, 1) as f64 - 1.0
    }

    #[test]
    fn the_doubt_is_ten_times_the_rounding_error() {
        let (bits, transform) = (random_bits(), Transform::new(LENGTH));
        let exact = in_double((0..LENGTH).map(|position| step(&bits, position).into()));
        let mut errors = Vec::new();
        transform.each_row(&bits, Cpu::detect(), &mut Buffers::default(), |row, values| {
            let exact = exact[row..].iter().step_by(transform.radix);
            errors.extend(exact.zip(values).map(|(exact, rough)| {
                (exact - Complex64::new(rough.re.into(), rough.im.into())).norm_sqr()
            }));
        });
        // Half of an error's power lies along the value, and squaring doubles its share.
        let along = (errors.iter().sum::<f64>() / errors.len() as f64 / 2.0).sqrt();
        let share = 2.0 * along / (THRESHOLD * LENGTH as f64).sqrt();
        assert!(share > 0.0 && 10.0 * share < f64::from(MARGIN), "{share}");
    }

    #[test]
    fn every_radix_counts_as_a_double_transform_does() {
        let (mut bytes, mut bits) = (vec![0; 1000], Bits::default());
        ChaCha8Rng::seed_from_u64(2).fill_bytes(&mut bytes);
        for length in (2..8000).filter(|&length| is_smooth(length)) {
            bits.load(&bytes, 0, length);
            let counter = PeakCounter::new(length);
            let quick = counter.count_low(&bits, Cpu::detect(), &mut Buffers::default());
            assert_eq!(quick, counter.count_low_in_double(&bits), "{length}");
        }
    }

    #[test]
    fn one_power_equals_that_of_the_whole_transform() {
        let bits = random_bits();
        let exact = in_double((0..LENGTH).map(|position| step(&bits, position).into()));
        for frequency in [0, 1, 77_777, LENGTH / 4, LENGTH / 2 - 1] {
            assert!((power(&bits, frequency) - exact[frequency].norm_sqr()).abs() < 1e-4);
        }
    }
}
