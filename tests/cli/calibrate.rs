//! `prngbench calibrate`. Its generators are keyed 1 and up, so every run of these tests is the same.

use crate::{Desk, figure};

#[test]
fn ideal_generators_are_not_accused_and_their_p_values_are_uniform() {
    let calibration = Desk::new().json("calibrate --preset quick --runs 40");
    assert_eq!(calibration["consistent"], true);
    assert_eq!(calibration["verdicts"][0]["runs"], 0);
    // Over some 25,000 tests, one in ten should fall below 0.1 on each side.
    let tenth = &calibration["tails"][0];
    for side in ["uneven", "even"] {
        assert!((figure(&tenth[side]) / figure(&tenth["expected"]) - 1.0).abs() < 0.1, "{tenth}");
    }
}

#[test]
fn nor_are_ideal_prngs_by_the_tests_of_their_seeds() {
    let calibration = Desk::new().json("calibrate --preset quick --prng --bits 32 --runs 20");
    assert_eq!(
        (&calibration["kind"], &calibration["consistent"]),
        (&"seeded".into(), &true.into())
    );
    assert_eq!(calibration["verdicts"][0]["runs"], 0);
    let tests = calibration["tests"].as_array().unwrap();
    for name in ["steps", "pairs", "every count"] {
        assert!(tests.iter().any(|test| test["test"] == name && test["count"] == 20), "{name}");
    }
}

#[test]
fn the_plan_of_a_ranking_raises_no_false_alarm_with_its_shared_control() {
    let calibration = Desk::new().json("calibrate --rank --strategy multiply-shift --runs 4");
    assert_eq!(calibration["consistent"], true);
    assert_eq!(calibration["verdicts"][0]["runs"], 0);
    // A check would see about 19% among 1,024 devices, with four times the keys.
    assert!(
        (0.3..0.6).contains(&figure(&calibration["resolution"][1]["overload"])),
        "{}",
        calibration["resolution"]
    );
}

#[test]
fn a_planted_bias_is_caught_at_the_size_that_the_binomial_law_gives() {
    let found = Desk::new().json("calibrate --planted --preset quick --tolerance 0 --strategy modulo --devices 2 --keys consecutive --key-count 100000");
    // Clearing the low bit for a share e of keys moves the split by e * sqrt(100000) deviations. The
    // threshold is 4.3 of them: e = 1/32 gives 9.9, e = 1/64 gives 4.9, and e = 1/128 gives 2.5.
    assert!([32.0, 64.0].contains(&figure(&found[0]["one_in"])), "{found}");
    assert!(found[1]["one_in"].is_null(), "modulo 2 never sees the highest bit");
}

#[test]
fn an_overload_of_the_stated_resolution_is_found_at_least_8_times_in_10() {
    for set_up in [
        "modulo --devices 20",
        "rendezvous --devices 4 --weights 1,10,10,10",
        "modulo --devices 12 --replicas 3",
        "ring --devices 10",
    ] {
        let options = "--preset quick --keys consecutive --key-count 20000 --runs 60 --bits 32";
        let calibration = Desk::new().json(&format!("calibrate {options} --strategy {set_up}"));
        let plantings = calibration["resolution"].as_array().unwrap();
        assert_eq!(plantings.len(), 1 + usize::from(set_up.starts_with("ring")), "{set_up}");
        assert!(
            plantings.iter().all(|each| figure(&each["found"]) >= 48.0),
            "{set_up}: {plantings:?}"
        );
        // A resolution that is far too coarse would be found every time.
        assert!(
            plantings.iter().any(|each| figure(&each["found"]) < 60.0),
            "{set_up}: {plantings:?}"
        );
    }
}
