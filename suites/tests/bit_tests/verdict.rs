//! The overall verdict, on sound sources and flawed ones.

use prngbench_suites::BitSource;
use prngbench_suites::nist::{
    self, BlockLengths, Constants, Report, Settings, StuckBits, Test, Verdict,
};

use crate::sources::{of_length, on_threads, report, sound};

const MEGABIT: usize = 125_000;

fn verdict_of(report: &Report, test: Test) -> (Verdict, &str) {
    let test = &report.tests[test as usize];
    (test.verdict, test.reason.as_deref().unwrap_or(""))
}

/// `calibrate_nist` measures the rates at full size.
#[test]
fn sound_sources_keep_to_the_false_alarm_rates() {
    let mut verdicts = Vec::new();
    for (inputs, sequences, length) in [
        (200, 1, 100_000),
        (100, 10, 20_000),
        (100, 100, 1024),
        (1, 10_000, 10_000),
        (1, 100_000, 128),
    ] {
        for _ in 0..inputs {
            let bytes = sound(verdicts.len() as u64, sequences * length / 8);
            verdicts.push(report(&bytes, &of_length(length)).verdict);
        }
    }
    let count = |verdict| verdicts.iter().filter(|&&found| found == verdict).count();
    assert_eq!(count(Verdict::Fail), 0);
    assert!(count(Verdict::Pass) * 100 >= verdicts.len() * 99);
}

#[test]
fn a_bias_of_one_in_a_thousand_fails_at_100_sequences() {
    // Setting every thousandth bit makes 50.05% of them ones.
    let mut bytes = sound(1, 100 * MEGABIT);
    for (group, choice) in bytes.chunks_mut(125).zip(sound(2, 100_000)) {
        group[usize::from(choice) % 125] |= 1 << (choice % 8);
    }
    let report = report(&bytes, &Settings::default());
    let (verdict, reason) = verdict_of(&report, Test::Frequency);
    assert_eq!((report.verdict, verdict), (Verdict::Fail, Verdict::Fail));
    assert!(reason.starts_with("50.0") && reason.ends_with("% of all bits are ones"), "{reason}");
}

#[test]
fn short_periods_fail_at_100_sequences() {
    for period in [4099, MEGABIT, 10 * MEGABIT] {
        let bytes: Vec<u8> = sound(1, period).into_iter().cycle().take(100 * MEGABIT).collect();
        assert_eq!(report(&bytes, &Settings::default()).verdict, Verdict::Fail, "{period}");
    }
}

#[test]
fn stuck_bits_fail_and_are_named() {
    let mut bytes = sound(1, 3 * MEGABIT);
    for word in bytes.chunks_mut(4) {
        word[3] &= 0x7f;
        word[0] |= 1;
    }
    // The sequences start at every position in a word.
    let report = report(&bytes, &of_length(50_001));
    assert_eq!(report.verdict, Verdict::Fail);
    let expected = StuckBits { word_bits: 32, always_zero: vec![24], always_one: vec![7] };
    assert_eq!(report.stuck_bits, Some(expected));
}

#[test]
fn one_stuck_bit_in_64_fails_with_three_sequences() {
    let mut bytes = sound(1, 3 * MEGABIT);
    bytes.iter_mut().step_by(8).for_each(|byte| *byte &= 0x7f);
    assert_eq!(report(&bytes, &Settings::default()).verdict, Verdict::Fail);
}

/// Over many sequences, a sound source has far too many small p-values in both.
#[test]
fn tests_whose_p_values_are_unsound_at_this_length_are_shown_and_not_judged() {
    let blocks = BlockLengths { approximate_entropy: 18, ..BlockLengths::STS };
    // The standard cut is long enough to judge the first.
    for (test, length, bytes, verdict) in [
        (Test::RandomExcursionsVariant, 30_000, 1 << 23, Verdict::Pass),
        (Test::ApproximateEntropy, 1 << 24, 1 << 21, Verdict::NotApplicable),
    ] {
        let report =
            report(&sound(1, bytes), &Settings { tests: vec![test], blocks, ..of_length(length) });
        assert!(report.tests[0].parts[0].smallest_p.is_some());
        assert_eq!((report.verdict, report.warnings.len()), (verdict, 1));
    }
}

#[test]
fn one_bad_sequence_among_sound_ones_fails() {
    let mut bytes = sound(1, 20 * MEGABIT);
    bytes[7 * MEGABIT..][..2000].fill(0);
    let report = report(&bytes, &Settings::default());
    assert_eq!(verdict_of(&report, Test::Runs), (Verdict::Fail, "sequence 7 is too extreme"));
}

#[test]
fn sequences_that_are_too_even_fail() {
    let mut bytes = sound(1, 50 * 2000);
    for sequence in bytes.chunks_mut(2000) {
        (0..1000).for_each(|index| sequence[1000 + index] = !sequence[index]);
    }
    let report = report(&bytes, &of_length(16_000));
    assert_eq!(
        verdict_of(&report, Test::Frequency),
        (Verdict::Fail, "50 of 50 p-values are above 0.9")
    );
}

#[test]
fn a_million_zeros_fail_with_statistics() {
    let report = report(&[0; MEGABIT], &Settings::default());
    assert_eq!(report.verdict, Verdict::Fail);
    for test in &report.tests {
        match test.test {
            Test::RandomExcursions | Test::RandomExcursionsVariant => {
                assert!(test.judgement.is_none())
            }
            _ => assert!(test.verdict == Verdict::Fail && test.judgement.unwrap().ln_p.is_finite()),
        }
    }
}

/// The standard gives runs a p-value of 0 when the ones are 4 standard deviations out.
#[test]
fn the_zero_of_the_runs_test_does_not_convict() {
    let mut bytes = sound(1, MEGABIT);
    let ones: u32 = bytes.iter().map(|byte| byte.count_ones()).sum();
    bytes
        .iter_mut()
        .step_by(13)
        .filter(|byte| **byte < 128)
        .take(502_010 - ones as usize)
        .for_each(|byte| *byte += 128);
    let report = report(&bytes, &Settings::default());
    assert_eq!(report.tests[Test::Runs as usize].parts[0].smallest_p, Some(0.0));
    assert_ne!(report.verdict, Verdict::Fail);
}

#[test]
fn too_few_bits_are_not_a_failure() {
    let short = report(&sound(1, 12_500), &Settings::default());
    assert_eq!((short.verdict, short.sequences, short.sequence_bits), (Verdict::Pass, 1, 100_000));
    assert_eq!(verdict_of(&short, Test::Universal), (Verdict::NotApplicable, "needs 387,840 bits"));
    assert!(short.warnings[2].starts_with("serial: its p-values are sound from 524,288 bits"));

    let digest = report(&sound(1, 16), &Settings::default());
    assert_eq!(digest.verdict, Verdict::Pass);
    assert_eq!(verdict_of(&digest, Test::Rank), (Verdict::NotApplicable, "needs 38,912 bits"));
    assert_eq!(report(&sound(1, 12), &Settings::default()).verdict, Verdict::NotApplicable);
    assert_eq!(report(&[0; 12], &Settings::default()).verdict, Verdict::Fail);
}

#[test]
fn the_verdict_ignores_threads_constants_and_significance_level() {
    let bytes = sound(1, 40 * 12_500);
    let settings = of_length(99_999);
    let [one, three] = [1, 3].map(|threads| on_threads(threads, || report(&bytes, &settings)));
    assert_eq!(one, three);
    let other = report(&bytes, &Settings { constants: Constants::Exact, alpha: 0.2, ..settings });
    assert!(other.tests[0].parts[0].passed < one.tests[0].parts[0].passed);
    assert!(one.tests.iter().zip(&other.tests).all(|(a, b)| a.judgement == b.judgement));
}

#[test]
fn a_short_input_is_refused_and_an_exact_fit_is_not() {
    let settings = Settings { sequences: Some(3), ..of_length(1000) };
    assert_eq!(report(&sound(1, 375), &settings).sequences, 3);
    let error =
        nist::run(BitSource::bytes(&sound(1, 374)[..]), &settings, |_, _| Ok(())).unwrap_err();
    let message = error.to_string();
    assert!(
        message.contains("needs 375 bytes") && message.contains("holds 374 bytes"),
        "{message}"
    );
}

#[test]
fn an_endless_input_is_read_only_as_far_as_asked() {
    let settings = Settings { sequences: Some(5), ..of_length(1000) };
    let report = nist::run(BitSource::bytes(std::io::repeat(7)), &settings, |_, _| Ok(())).unwrap();
    assert_eq!((report.sequences, report.left_over_bits), (5, None));
}
