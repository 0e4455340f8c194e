//! Results against those of NIST STS 2.1.2, Fast NIST STS and ent 1.2.

use num_bigint::BigUint;
use prngbench_generators::{find, per_key_stream};
use prngbench_suites::nist::{Score, Settings, Test};
use prngbench_suites::{TestOutcome, examine};

use crate::sources::{of_length, scores, unpacked};

/// The first million binary digits of e, integer part included.
fn digits_of_e() -> Vec<u8> {
    /// 1/(a+1) + 1/((a+1)(a+2)) + ... up to b, as a fraction.
    fn series(a: u32, b: u32) -> (BigUint, BigUint) {
        if b == a + 1 {
            return (1u32.into(), b.into());
        }
        let ((p, q), (r, s)) = (series(a, (a + b) / 2), series((a + b) / 2, b));
        (p * &s + r, q * s)
    }
    let (p, q) = series(0, 70_000);
    unpacked(&(((p + &q) << 999_998u32) / q).to_bytes_be())
}

fn stream_of(generator: &str, bytes: usize) -> Vec<u8> {
    let mut stream = vec![0; bytes];
    per_key_stream(&*find(generator).unwrap(), 0, &mut stream).unwrap();
    stream
}

#[test]
fn all_188_p_values_match_nist_sts() {
    let inputs = [
        ("e", digits_of_e()),
        ("sha1", unpacked(&stream_of("sha1", 125_000))),
        ("md5", unpacked(&stream_of("md5", 65_536))),
        ("minstd_rand", unpacked(&stream_of("minstd_rand", 65_536))),
    ];
    for (input, bits) in inputs {
        let tests = scores(&bits, &of_length(bits.len())).remove(0);
        assert_eq!(tests.iter().map(|test| test.parts.len()).sum::<usize>(), 188);
        for test in tests {
            let start = format!("{input} {} ", test.test.name());
            let line =
                include_str!("sts-p-values.txt").lines().find_map(|line| line.strip_prefix(&start));
            let show = |part: &Option<_>| {
                part.map_or("-".to_owned(), |score: Score| format!("{:.6}", score.sts_p))
            };
            assert_eq!(
                test.parts.iter().map(show).collect::<Vec<_>>().join(" "),
                line.unwrap(),
                "{start}"
            );
        }
    }
}

/// Expected values: the counts that Fast NIST STS prints for e, put through mpmath with the exact
/// chances of the classes, and with 3.8 for the 4 of the spectral variance.
#[test]
fn exact_constants_change_four_tests() {
    let changed = [
        (Test::LongestRun, 0.718355),
        (Test::Dft, 0.851010),
        (Test::OverlappingTemplate, 0.15903),
        (Test::LinearComplexity, 0.826202),
    ];
    for test in scores(&digits_of_e(), &Settings::default()).remove(0) {
        for score in test.parts.into_iter().flatten() {
            let expected = changed.iter().find(|(known, _)| *known == test.test).map(|&(_, p)| p);
            assert!((score.exact_p - expected.unwrap_or(score.sts_p)).abs() < 2e-5, "{score:?}");
        }
    }
}

#[test]
fn the_generators_of_the_study_fail_the_tests_that_they_fail_in_fast_nist_sts() {
    let lines = include_str!("failed-tests.txt").lines().filter(|line| !line.starts_with('#'));
    assert_eq!(lines.clone().count(), 18);
    for line in lines {
        let names: Vec<&str> = line.split(' ').collect();
        let tests = examine(&stream_of(names[0], 8 << 20), 524_288, 1e-3).nist_tests.into_iter();
        let failed =
            tests.filter(|test| matches!(test.outcome, TestOutcome::Measured { failed: true, .. }));
        assert_eq!(failed.map(|test| test.name).collect::<Vec<_>>(), names[1..], "{}", names[0]);
    }
}

#[test]
fn figures_match_ent() {
    for (generator, expected) in [
        ("sha1", "7.999980,231.512390,127.464784,3.144946,-0.000201"),
        ("taus88", "8.000000,0.051758,127.500298,3.141052,0.030753"),
        ("ecuyer1988", "7.996677,38607.789368,127.541276,3.135825,0.000204"),
    ] {
        let ent = examine(&stream_of(generator, 8 << 20), 0, 1e-3).ent;
        let (pi, correlation) = (ent.monte_carlo_pi.unwrap(), ent.serial_correlation.unwrap());
        let figures = [ent.entropy, ent.chi_square, ent.mean, pi, correlation];
        assert_eq!(figures.map(|figure| format!("{figure:.6}")).join(","), expected);
    }
}
