//! The loads modulo every device count up to 256, of which a plan's cells try only a few.
//!
//! Under the null the remainders are multinomial. Their shares are exact for the generator's range, so a
//! narrow one is not blamed for a count that does not divide it. Each count gets the two tests of a
//! cell's loads, and Bonferroni's bound covers them all.

use libm::log;
use prngbench_generators::Range;
use prngbench_placement::Reduction;

use super::histograms::Histograms;
use super::statistics::{NullDistribution, Observed, peak, spread};
use super::{keys_to_judge, tolerance};
use crate::outcome::worst_of;

const LARGEST: usize = 256;
/// A histogram this large serves any two counts, and still fits the second-level cache.
const SHARED_SLOTS: usize = LARGEST * LARGEST;

/// The G-test's true rate is up to this many times its p-value, as in the tests of `statistics`.
const G_TEST_ERROR: f64 = 1.5;

/// The device count at which the loads are worst.
#[derive(Clone, Copy, Debug)]
pub struct ModulusEvidence {
    pub devices: usize,
    /// ln of the chance that an ideal generator is this uneven at any count.
    pub ln_p_uneven: f64,
    /// The same for a generator that overloads devices by the tolerance.
    pub ln_p_harm: f64,
}

impl ModulusEvidence {
    /// The device counts that its p-values allow for.
    pub const COUNTS: usize = LARGEST - 1;
}

/// Tests `numbers`, which lie in `range`. Of the counts with harm below `ln_level` it returns the worst,
/// or else the most uneven count. `None` if the numbers are too few for any.
pub fn worst_modulus(
    numbers: &[u64],
    range: Range,
    tolerance: f64,
    ln_level: f64,
) -> Option<ModulusEvidence> {
    let keys = numbers.len() as u64;
    let counts = || (2..=LARGEST).filter(|&devices| keys >= keys_to_judge(devices));
    let mut histograms =
        Histograms::new(counts().map(|devices| (Reduction::Remainder, devices)), SHARED_SLOTS);
    histograms.add_in_parallel(numbers, range);

    let test = |devices: usize| {
        let counts = histograms.slots((Reduction::Remainder, devices));
        let shares = shares(range, devices);
        let (tally, null) = (Observed { counts: &counts, keys }, NullDistribution::Exact(&shares));
        let peak = peak(tally, null, devices)?;
        let scatter = spread(tally, null).map_or(0.0, |spread| spread.ln_p_uneven);
        let uneven = (scatter + log(G_TEST_ERROR)).min(peak.ln_p);
        let harm = tolerance::peak(tally, null, 0..devices, tolerance)
            .min(tolerance::spread(tally, null, tolerance) + log(G_TEST_ERROR));
        let [ln_p_uneven, ln_p_harm] =
            [uneven, harm].map(|ln_p| worst_of(2 * ModulusEvidence::COUNTS as u64, ln_p));
        Some(ModulusEvidence { devices, ln_p_uneven, ln_p_harm })
    };
    let all = counts().filter_map(test);
    let harm = |each: &ModulusEvidence| each.ln_p_harm.min(ln_level);
    all.min_by(|one, other| {
        harm(one).total_cmp(&harm(other)).then(one.ln_p_uneven.total_cmp(&other.ln_p_uneven))
    })
}

/// The share of the numbers in `range` that leave each remainder.
fn shares(range: Range, devices: usize) -> Vec<f64> {
    let (min, end, devices) = (u128::from(range.min), u128::from(range.max) + 1, devices as u128);
    let below = |end: u128, remainder: u128| (end + devices - 1 - remainder) / devices;
    let share =
        |remainder| (below(end, remainder) - below(min, remainder)) as f64 / (end - min) as f64;
    (0..devices).map(share).collect()
}

#[cfg(test)]
mod tests {
    use prngbench_generators::{Draw, Keys, ideal};

    use super::*;

    fn numbers(key: u64) -> Vec<u64> {
        let (keys, mut numbers) = (Vec::from_iter(0..1 << 14), vec![0; 1 << 14]);
        ideal(key).fill(Keys::Integers(&keys), Draw::Native, 1, &mut numbers).unwrap();
        numbers
    }

    #[test]
    fn shares_are_those_of_counting_the_range() {
        // 3 to 9 leave the remainders 3, 0, 1, 2, 3, 0, 1.
        assert_eq!(
            shares(Range { min: 3, max: 9 }, 4),
            [2.0, 2.0, 1.0, 2.0].map(|count| count / 7.0)
        );
    }

    #[test]
    fn a_remainder_that_never_occurs_is_found_at_its_own_count() {
        for devices in [59, 121, 130, 251, 255, 256] {
            let mut numbers = numbers(devices);
            numbers.retain(|number| number % devices != 0);
            let found = worst_modulus(&numbers, Range::bits(64), 0.05, log(1e-5)).unwrap();
            assert_eq!(found.devices as u64, devices);
            assert!(found.ln_p_uneven < log(1e-9) && found.ln_p_harm > log(1e-3), "{found:?}");
        }
    }

    #[test]
    fn harm_at_one_count_is_not_lost_behind_a_harmless_excess_at_another() {
        // 4% too many are even, and one device of 251 gets 30% too many.
        let mut all: Vec<u64> = (0..64).flat_map(numbers).collect();
        for (at, number) in all.iter_mut().enumerate() {
            *number &= !u64::from(at % 25 == 0);
            *number -= if at % 837 == 1 { *number % 251 } else { 0 };
        }
        let found = worst_modulus(&all, Range::bits(64), 0.05, log(1e-5)).unwrap();
        assert!(found.devices == 251 && found.ln_p_harm < log(1e-5), "{found:?}");
    }

    #[test]
    fn narrow_ideal_numbers_are_accused_no_more_often_than_the_level() {
        let is_accused = |key: &u64| {
            let range =
                Range { min: key % 2, max: [100, 300, 32_767, 2_147_483_646][*key as usize % 4] };
            let scale = |number: &u64| range.min + number % (range.max - range.min + 1);
            let numbers: Vec<u64> = numbers(*key).iter().map(scale).collect();
            worst_modulus(&numbers, range, 0.05, log(1e-5)).unwrap().ln_p_uneven < log(0.1)
        };
        // At most four are expected, and more than 13 has a chance below 1 in 10,000.
        assert!((0..40).filter(is_accused).count() <= 13);
    }
}
