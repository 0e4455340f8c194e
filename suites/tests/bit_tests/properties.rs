//! The fast kernels against the plain tests, on awkward lengths and degenerate data.

use prngbench_suites::nist::{BlockLengths, Settings, Test};
use prngbench_suites::{StreamResult, examine};
use proptest::prelude::*;

use crate::plain;
use crate::sources::{of_length, report, scores, seeded, sound, unpacked};

const SHAPES: u8 = 9;

/// Unpacked bits. The mild flaws leave p-values large enough to show a miscount.
fn shaped(shape: u8, seed: u64, length: usize) -> Vec<u8> {
    let mut bits = unpacked(&sound(seed, length.div_ceil(8)))[..length].to_vec();
    let small = 1 + seed as usize % 70;
    match shape {
        0 => bits.fill(0),
        1 => bits.fill(1),
        2 => bits = bits[..small.min(length)].iter().copied().cycle().take(length).collect(),
        3 => bits.iter_mut().step_by(40 + small).for_each(|bit| *bit = 1),
        // Stretches of zeros and of ones, which also make blocks of very low and high complexity.
        4 => bits
            .chunks_mut(9 * small)
            .step_by(60)
            .zip([0, 1].repeat(length))
            .for_each(|(run, bit)| run.fill(bit)),
        // The second half mirrors the first, so the walk ends at zero.
        5 => (0..length / 2).for_each(|index| bits[length - 1 - index] = 1 - bits[index]),
        // A walk that is pulled back from 30, and so has many cycles.
        6 => {
            let mut sum = 0i32;
            for bit in &mut bits {
                *bit = if sum.abs() < 30 { *bit } else { u8::from(sum < 0) };
                sum += 2 * i32::from(*bit) - 1;
            }
        }
        _ => {}
    }
    bits
}

/// Checks every sequence, and returns the tests that applied to any.
fn assert_plain(bits: &[u8], settings: &Settings) -> Vec<Test> {
    let mut applied = Vec::new();
    let sequences = bits.chunks_exact(settings.length.unwrap());
    let all = scores(bits, settings);
    assert_eq!(all.len(), sequences.len());
    for (tests, sequence) in all.iter().zip(sequences) {
        for test in tests {
            let found: Vec<_> = test.parts.iter().flatten().collect();
            let is_walk =
                matches!(test.test, Test::RandomExcursions | Test::RandomExcursionsVariant);
            if found.is_empty() && !(is_walk && sequence.len() >= 10_000) {
                continue;
            }
            let expected = plain::p_values(test.test, sequence, &settings.blocks);
            assert_eq!(found.len(), expected.len(), "{:?}", test.test);
            for (score, p) in found.into_iter().zip(expected) {
                let (name, p) = (test.test.name(), p.clamp(0.0, 1.0));
                let slack = if test.test == Test::CumulativeSums { 1e-9 } else { 1e-280 };
                assert!(
                    (score.sts_p - p).abs() <= 1e-5 * p + slack,
                    "{name}: {score:?} is not {p:e}"
                );
                assert!((0.0..=1.0).contains(&score.exact_p), "{name}: {score:?}");
                assert!(score.ln_bound.is_finite() && score.ln_bound <= 0.0, "{name}: {score:?}");
                applied.push(test.test);
            }
        }
    }
    applied
}

prop_compose! {
    fn block_lengths()(
        block_frequency in 2..300usize,
        non_overlapping_template in 2..8usize,
        overlapping_template in 2..22usize,
        approximate_entropy in 1..13usize,
        serial in 2..15usize,
        linear_complexity in 8..200usize,
    ) -> BlockLengths {
        BlockLengths {
            block_frequency,
            non_overlapping_template,
            overlapping_template,
            approximate_entropy,
            serial,
            linear_complexity,
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_test_equals_its_plain_version(
        shape in 0..SHAPES,
        seed: u64,
        length in prop_oneof![100..1500usize, 1500..45_000usize, 73_000..80_000usize],
        blocks in block_lengths(),
    ) {
        let bits = shaped(shape, seed, 2 * length + 5);
        let applied = assert_plain(&bits, &Settings { blocks, ..of_length(length) });
        prop_assert!(applied.contains(&Test::Frequency));
    }

    #[test]
    fn the_single_precision_spectrum_counts_as_double_does(
        shape in 0..SHAPES,
        seed: u64,
        length in prop::sample::select(vec![1000, 1024, 1026, 1250, 4374, 10_290, 65_536, 100_000]),
    ) {
        let settings = Settings { tests: vec![Test::Dft], ..of_length(length) };
        prop_assert!(!assert_plain(&shaped(shape, seed, 3 * length), &settings).is_empty());
    }

    #[test]
    fn any_stream_gives_results_that_survive_json(
        bytes in prop_oneof![
            prop::collection::vec(any::<u8>(), 0..300),
            (any::<u8>(), 0..30_000usize).prop_map(|(byte, count)| vec![byte; count]),
            (1..100usize).prop_map(|rounds| (0..=255).collect::<Vec<u8>>().repeat(rounds)),
        ],
        length in 0..3000usize,
    ) {
        let result = examine(&bytes, length, 1e-3);
        prop_assert_eq!(result.nist_tests.len(), 15);
        let saved = serde_json::to_string(&result).unwrap();
        prop_assert_eq!(serde_json::from_str::<StreamResult>(&saved).unwrap(), result);
    }
}

#[test]
fn long_sequences_equal_the_plain_versions() {
    let wide = BlockLengths {
        block_frequency: 20_001,
        non_overlapping_template: 11,
        approximate_entropy: 16,
        serial: 9,
        linear_complexity: 1001,
        ..BlockLengths::STS
    };
    for (shape, length, blocks) in [(6, 387_841, BlockLengths::STS), (4, 904_963, wide)] {
        let applied =
            assert_plain(&shaped(shape, 5, length), &Settings { blocks, ..of_length(length) });
        assert!(applied.contains(&Test::Universal) && applied.contains(&Test::LinearComplexity));
    }
}

/// At this length about one sequence in three has a frequency too close to call in single precision.
#[test]
fn frequencies_at_the_threshold_are_settled_in_double_precision() {
    let settings = Settings { tests: vec![Test::Dft], ..of_length(1_000_000) };
    assert_eq!(assert_plain(&unpacked(&sound(3, 20 * 125_000)), &settings).len(), 20);
}

#[test]
fn every_tiny_length_runs() {
    for length in 1..=130 {
        let report = report(&sound(1, 40), &of_length(length));
        assert_eq!(report.sequences, 320 / length as u64);
        assert_eq!(report.left_over_bits, Some(320 % length as u64));
    }
}
