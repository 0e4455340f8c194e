//! The serial and approximate entropy tests (sections 2.11 and 2.12).

use std::borrow::Cow;
use std::f64::consts::LN_2;

use super::frequency::step_allowance;
use super::{Scratch, Sequence, Statistic, windows};
use crate::nist::Score;
use crate::nist::score::{chi_square_bound, chi_square_p};
use crate::tails::deviance;

impl Sequence<'_> {
    /// How often each pattern of `width` bits occurs, with the sequence read as a circle.
    #[inline(always)]
    fn patterns(&self, width: usize) -> Cow<'_, [u32]> {
        let widest = self.patterns.get_or_init(|| {
            let (bits, width) = (self.bits, self.pattern_width);
            let inside = bits.len() - width + 1;
            let mut counts = self.cpu.run(
                #[inline(always)]
                || windows::count(bits, 0, inside, width),
            );
            for position in inside..bits.len() {
                let wrapped = bits.window(0, position + width - bits.len());
                counts[bits.window(position, width) | wrapped] += 1;
            }
            counts
        });
        let mut counts = Cow::from(widest);
        while counts.len() > 1 << width {
            counts = windows::without_last_bit(&counts).into();
        }
        counts
    }
}

pub struct Serial {
    pub length: usize,
    pub width: usize,
}

impl Serial {
    fn mean_count(&self) -> f64 {
        self.length as f64 / f64::from(1 << self.width)
    }

    fn score(&self, statistic: f64, freedom: f64) -> Score {
        // One long run repeats a single pattern, and so buys a large statistic more cheaply than
        // chi-square allows: r more bits halve the chance r times, and add r^2 / (2 * mean count).
        // The harmonic sum of the two costs is below either.
        let spread_out = -chi_square_bound(statistic, freedom);
        let one_run = LN_2 * (2.0 * self.mean_count() * (statistic - freedom)).sqrt();
        let ln_bound =
            if spread_out > 0.0 { -1.0 / (1.0 / spread_out + 1.0 / one_run) } else { 0.0 };
        Score::new(chi_square_p(statistic, freedom), ln_bound)
    }
}

impl Statistic for Serial {
    fn scores(&self, sequence: &Sequence<'_>, _: &mut Scratch) -> Vec<Score> {
        // The standard's psi-squared, times the length and plus a constant that cancels.
        let [full, less_one, less_two] = sequence.cpu.run(
            #[inline(always)]
            || {
                let full = sequence.patterns(self.width);
                let less_one = windows::without_last_bit(&full);
                let less_two = windows::without_last_bit(&less_one);
                [scaled_squares(&full), scaled_squares(&less_one), scaled_squares(&less_two)]
            },
        );
        let first = (full - less_one) as f64 / sequence.len();
        let second = (full - 2 * less_one + less_two) as f64 / sequence.len();
        let patterns = f64::from(1 << self.width);
        vec![self.score(first, patterns / 2.0), self.score(second, patterns / 4.0)]
    }

    fn allowance(&self) -> f64 {
        2.0 * step_allowance(self.length) + 0.15 / self.mean_count()
    }
}

#[inline(always)]
fn scaled_squares(counts: &[u32]) -> i128 {
    let mut squares = 0u64;
    for &count in counts {
        squares = squares.wrapping_add(u64::from(count) * u64::from(count));
    }
    i128::from(squares) * counts.len() as i128
}

pub struct ApproximateEntropy {
    pub length: usize,
    pub width: usize,
}

impl ApproximateEntropy {
    /// The length at which the statistic's mean is one standard deviation above that of chi-square.
    /// Past such a shift the small p-values multiply faster than any allowance.
    pub fn bits_for_small_shift(width: usize) -> usize {
        1 << (3 * (width - 1)).div_ceil(2)
    }

    fn contexts(&self) -> f64 {
        f64::from(1 << self.width)
    }

    /// Twice the share by which the statistic's mean exceeds that of chi-square.
    fn inflation(&self) -> f64 {
        self.contexts() / self.length as f64
    }
}

impl Statistic for ApproximateEntropy {
    fn scores(&self, sequence: &Sequence<'_>, _: &mut Scratch) -> Vec<Score> {
        // 2n(ln 2 - ApEn), summed context by context so that nothing cancels.
        let of_context = |&[zeros, ones]: &[u32; 2]| {
            let mean = f64::from(zeros + ones) / 2.0;
            2.0 * (deviance(zeros.into(), mean) + deviance(ones.into(), mean))
        };
        let counts = sequence.patterns(self.width + 1);
        let statistic: f64 = counts.as_chunks().0.iter().map(of_context).sum();
        let ln_bound = chi_square_bound(statistic / (1.0 + self.inflation()), self.contexts());
        vec![Score::new(chi_square_p(statistic, self.contexts()), ln_bound)]
    }

    fn allowance(&self) -> f64 {
        let shift_in_deviations = self.inflation() / 2.0 * (self.contexts() / 2.0).sqrt();
        2.0 * step_allowance(self.length) + 0.75 * shift_in_deviations
    }
}
