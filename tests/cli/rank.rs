//! `prngbench rank` and `prngbench list`

use serde_json::Value;

use crate::{Desk, figure};

fn generators(results: &Value) -> &Vec<Value> {
    results["generators"].as_array().unwrap()
}

/// The clean seven are those of Table 3.3 of Miranda's thesis, and Fast NIST STS agrees.
#[test]
fn the_studys_clean_generators_fail_no_nist_test_and_the_others_rank_below_sha1() {
    let clean =
        ["kreutzer1986", "hellekalek1995", "mt11213b", "mt19937", "sha1", "md5", "tiger192"];
    let results = Desk::new().json("rank --preset paper --devices 10 --no-report");
    assert_eq!(generators(&results).len(), 18);
    let sha1 = generators(&results).iter().find(|generator| generator["name"] == "sha1").unwrap();
    for generator in generators(&results) {
        let name = generator["name"].as_str().unwrap();
        assert_eq!(
            generator["nist_failed"].as_array().unwrap().is_empty(),
            clean.contains(&name),
            "{name}"
        );
        if clean[4..].contains(&name) {
            assert_eq!(
                (&generator["verdict"], &generator["load_rank"]),
                (&"pass".into(), &1.into()),
                "{name}"
            );
        } else if !clean.contains(&name) {
            assert!(
                generator["verdict"] != "pass"
                    && figure(&generator["load_rank"]) > figure(&sha1["load_rank"]),
                "{name}"
            );
        }
    }
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    let untimed = |threads: u32| {
        let mut results = Desk::new().json(&format!(
            "rank xxh3 taus88 crc32 --preset quick --no-report --threads {threads}"
        ));
        results["command"].take();
        for generator in results["generators"].as_array_mut().unwrap() {
            assert!(
                !generator["speed"].take().is_null() && !generator["speed_rank"].take().is_null()
            );
        }
        results
    };
    assert!(untimed(1) == untimed(3));
}

#[test]
fn the_load_ranking_orders_by_verdict_then_excess_and_ties_the_sound() {
    let results = Desk::new().json("rank minstd_rand0 sha256 djb2 blake3 crc32 --preset quick --no-report --strategy multiply-shift,modulo --devices 100");
    let ranks: Vec<f64> =
        generators(&results).iter().map(|generator| figure(&generator["load_rank"])).collect();
    assert_eq!(ranks[..3], [1.0, 1.0, 3.0]);
    let excesses = generators(&results).iter().map(|generator| figure(&generator["worst_excess"]));
    assert!(excesses.is_sorted());
}

/// Two levels are far from even under any generator, and that is no noise to hide a difference in.
#[test]
fn a_strategys_own_unevenness_ties_no_generators() {
    let results = Desk::new().json("rank minstd_rand0 minstd_rand --no-report --strategy redundant-share --devices 8 --second-level 4 --keys consecutive");
    let [better, worse] = [0, 1].map(|at| &generators(&results)[at]);
    assert!(figure(&worse["worst_excess"]) > 2.0 * figure(&better["worst_excess"]));
    assert_eq!([&better["load_rank"], &worse["load_rank"]], [1, 2]);
}

#[test]
fn the_screen_fits_100_columns_and_the_folder_holds_the_results() {
    let desk = Desk::new();
    let screen =
        desk.text("rank SHA1 Minstd-Rand lagged_fibonacci607 --preset quick --strategy modulo");
    assert!(screen.lines().all(|line| line.chars().count() <= 100), "{screen}");
    for file in ["results.json", "report.html", "patterns/sha1.png", "patterns/minstd_rand.png"] {
        assert!(desk.0.path().join("prngbench-report").join(file).is_file(), "{file}");
    }
}

#[test]
fn a_prng_is_left_out_of_a_ranking_on_text_keys_with_the_reason() {
    let results = Desk::new()
        .json("rank xxh3 mt19937 --preset quick --no-report --keys paths --strategy modulo");
    assert_eq!(generators(&results).len(), 1);
    assert_eq!(results["notes"][0], "Not applicable (it takes integer keys, not text): mt19937");
}

#[test]
fn lists_are_objects_with_names() {
    for (topic, name) in [("generators", "ideal"), ("strategies", "rush-t"), ("keys", "uuids")] {
        let list = Desk::new().json(&format!("list {topic}"));
        assert!(list.as_array().unwrap().iter().any(|item| item["name"] == name));
    }
}

#[test]
fn a_generator_that_piles_up_the_devices_is_a_failing_row() {
    let set_up =
        "--strategy share --devices 14000 --keys consecutive --key-count 100000 --points 1";
    let results =
        Desk::new().json(&format!("rank identity xxh3 {set_up} --preset quick --no-report"));
    let [sound, piled] = [0, 1].map(|rank| &results["generators"][rank]);
    assert_eq!([&sound["verdict"], &piled["verdict"]], ["pass", "fail"]);
    let findings = piled["findings"].as_array().unwrap();
    assert!(findings.iter().any(|finding| finding["brief"] == "devices piled up"), "{findings:?}");
}

#[test]
fn the_terminal_the_page_and_the_table_give_one_worst_overload() {
    let desk = Desk::new();
    let screen = desk.screen("rank identity djb2 --strategy modulo,ring --preset quick");
    let read =
        |name| std::fs::read_to_string(desk.0.path().join("prngbench-report").join(name)).unwrap();
    let results: serde_json::Value = serde_json::from_str(&read("results.json")).unwrap();
    let djb2 = results["generators"]
        .as_array()
        .unwrap()
        .iter()
        .find(|each| each["name"] == "djb2")
        .unwrap();
    let excesses =
        djb2["cells"].as_array().unwrap().iter().filter_map(|cell| cell["excess"].as_f64());
    let figure = format!("×{:.0}", 1.0 + excesses.fold(0.0, f64::max));
    assert!(read("report.html").contains(&format!("djb2</span> <small>{figure}<")), "{figure}");
    for text in [screen, read("report.html"), read("ranking.csv")] {
        assert!(text.contains(&format!("overload of {figure}")), "{figure}: {text}");
    }
}

/// djb2's multiplier is 33, so on 33 devices it sees only a key's last byte.
#[test]
fn a_generator_that_plainly_fails_leaves_its_keys_to_those_that_pass() {
    let desk = Desk::new();
    let ranked = desk.json("rank xxh3 djb2 --strategy modulo --no-report");
    let [sound, failed] = [0, 1].map(|at| &ranked["generators"][at]);
    assert_eq!((&sound["verdict"], &sound["key_divisor"]), (&"pass".into(), &1.into()));
    assert_eq!((&failed["verdict"], &failed["key_divisor"]), (&"fail".into(), &16.into()));
    // With 256 keys on each of 1,024 devices, 60% is nearly 10 standard deviations.
    assert!(
        sound["resolution"][1]["devices"] == 1024
            && crate::figure(&sound["resolution"][1]["overload"]) < 0.6
    );
    // xxh3 gives 8 bytes for each key of the stream, and djb2 gives 4.
    let stream_keys = ranked["options"]["stream_keys"].as_u64().unwrap();
    assert_eq!(sound["per_key"]["bytes"], 8 * stream_keys);
    assert_eq!(failed["per_key"]["bytes"], 4 << 17);

    let mut findings = failed["findings"].as_array().unwrap().iter();
    let finding = findings.find(|finding| finding["flaw"] == "uneven").unwrap();
    let (cell, command) =
        (finding["cell"].as_u64().unwrap() as usize, finding["command"].as_str().unwrap());
    let again = desk.json(command.strip_prefix("prngbench ").unwrap());
    assert_eq!(again["load"], failed["cells"][cell]["load"]);
    assert_eq!(16 * again["key_count"].as_u64().unwrap(), ranked["cells"][cell]["key_count"]);
    assert_eq!(again["devices"], ranked["cells"][cell]["devices"]);

    let chosen = desk.json("rank xxh3 djb2 --strategy modulo --keys decimal --no-report");
    assert_eq!(chosen["generators"][1]["key_divisor"], 1);
}

/// With 16 keys for each device an ideal hash doubles some load too, so half the devices can be empty
/// while the fullest is ordinary.
#[test]
fn a_failure_that_is_no_overload_is_not_called_one() {
    let screen = Desk::new().screen("rank crc32 crc32c --strategy modulo --no-report");
    assert_eq!(screen.matches("loads uneven").count(), 2, "{screen}");
    assert!(
        screen.contains("The generators that fail other than crc32c did so plainly"),
        "{screen}"
    );
}

/// A CRC is linear, so a key's scores against two devices differ by a constant. Its first numbers are even.
#[test]
fn a_generator_that_fails_only_in_its_later_numbers_stops_early_too() {
    let ranked = Desk::new().json("rank crc32c --strategy rendezvous --no-report");
    let failed = &ranked["generators"][0];
    assert_eq!((&failed["verdict"], &failed["key_divisor"]), (&"fail".into(), &16.into()));
}
