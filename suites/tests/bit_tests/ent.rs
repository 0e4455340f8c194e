//! ENT against sums taken one sample at a time.

use std::io::{self, Read};

use prngbench_suites::BitSource;
use prngbench_suites::ent::{Counts, Options};
use prngbench_suites::{TestOutcome, examine};
use proptest::prelude::*;

use crate::sources::{on_threads, seeded, sound, unpacked};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn figures_equal_their_definitions(
        seed: u64,
        length in prop_oneof![6..100usize, 196_600..196_620usize, 400_000..600_000usize],
        bits: bool,
        fold_case: bool,
        threads in 1..4usize,
    ) {
        let stream = sound(seed, length);
        let options = Options { bits, fold_case };
        let counts = on_threads(threads, || Counts::read(BitSource::bytes(&stream[..]), options));
        let figures = counts.unwrap().figures();

        let lower = |&byte: &u8| char::from(byte).to_lowercase().next().unwrap() as u8;
        let bytes: Vec<u8> = if fold_case { stream.iter().map(lower).collect() } else { stream };
        let samples: Vec<f64> = if bits { unpacked(&bytes) } else { bytes.clone() }.into_iter().map(f64::from).collect();
        let n = samples.len() as f64;
        let mean = samples.iter().sum::<f64>() / n;
        let covariance = |lag: usize| -> f64 {
            samples.iter().zip(samples.iter().cycle().skip(lag)).map(|(a, b)| (a - mean) * (b - mean)).sum()
        };
        let coordinate = |three: &[u8]| three.iter().fold(0.0, |sum, &byte| 256.0 * sum + f64::from(byte));
        let inside = bytes.chunks_exact(6).filter(|p| coordinate(&p[..3]).hypot(coordinate(&p[3..])) <= 16_777_215.0);

        prop_assert_eq!(figures.mean, mean);
        prop_assert_eq!(figures.monte_carlo_pi, Some(4.0 * inside.count() as f64 / (length / 6) as f64));
        prop_assert!((figures.serial_correlation.unwrap() - covariance(1) / covariance(0)).abs() < 1e-10);
    }
}

#[test]
#[ignore = "needs a minute of processor time at most"]
fn counts_do_not_wrap_at_four_gibibytes() {
    let stream = io::repeat(255).take(5 << 30).chain(&[0u8][..]);
    let counts = Counts::read(BitSource::bytes(stream), Options::default()).unwrap();
    assert_eq!((counts.samples(), counts.occurrences()[255]), ((5 << 30) + 1, 5 << 30));
}

fn failed(bytes: &[u8]) -> Vec<String> {
    let tests = examine(bytes, 0, 1e-3).ent_tests.into_iter();
    let failed =
        tests.filter(|test| matches!(test.outcome, TestOutcome::Measured { failed: true, .. }));
    failed.map(|test| test.name).collect()
}

#[test]
fn chi_square_is_judged_in_both_directions() {
    let (mut even, mut uneven) = ((0..=255).collect::<Vec<u8>>().repeat(400), sound(1, 102_400));
    let mut order = sound(2, 8 * even.len()).into_iter();
    even.sort_by_cached_key(|_| order.by_ref().take(8).collect::<Vec<u8>>());
    uneven.iter_mut().filter(|byte| **byte == 127).for_each(|byte| *byte = 128);
    assert_eq!(failed(&even), ["chi-square"]);
    assert_eq!(failed(&uneven), ["chi-square"]);
}

#[test]
fn each_test_has_the_false_alarm_rate_that_it_claims() {
    let mut below_a_tenth = [0; 4];
    for seed in 0..1000 {
        for (count, test) in
            below_a_tenth.iter_mut().zip(examine(&sound(seed, 20_000), 0, 1e-3).ent_tests)
        {
            let TestOutcome::Measured { ln_p, .. } = test.outcome else { panic!("{test:?}") };
            *count += u32::from(ln_p.exp() < 0.1);
        }
    }
    // Binomial, with a mean of 100 and a standard deviation of 9.5.
    assert!(below_a_tenth.iter().all(|count| (65..=135).contains(count)), "{below_a_tenth:?}");
}
