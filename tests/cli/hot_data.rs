//! SUORA and CRAID on a log of requests. Expected values are counted by hand, or from `--assignments`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::{Desk, figure, numbers};

const TIERS: [&str; 7] = [
    "name,capacity,throughput",
    "s0,4,100",
    "s1,4,100",
    "m0,1,200",
    "m1,0.5,200",
    "f0,0.25,400",
    "f1,0.25,400",
];

/// Key n of 1,000 is read 1 + n / 10 times.
fn reads() -> Desk {
    let log = (0..1000).flat_map(|key| std::iter::repeat_n(key, 1 + key / 10));
    Desk::new().with("tiers", TIERS).with("log", log)
}

const SUORA: &str = "xxh3 --strategy suora --devices-file tiers --keys-file log --count-repeats";

/// The tiers have 80%, 15% and 5% of the capacity, and each count of reads has 1% of the keys.
#[test]
fn suora_puts_each_key_in_the_tier_of_its_reads() {
    for (options, thresholds) in [("", [0, 81, 96]), (" --thresholds 0,3,50", [0, 3, 50])] {
        let (desk, mut loads) = (reads(), HashMap::<String, f64>::new());
        let rows = desk.text(&format!("place {SUORA}{options} --assignments"));
        let mut seconds = 0.0;
        for (key, device) in rows.lines().skip(1).map(|row| row.split_once(',').unwrap()) {
            let reads = 1 + key.parse::<u32>().unwrap() / 10;
            let tier = thresholds.iter().rposition(|&least| reads >= least).unwrap();
            assert_eq!(&device[..1], ["s", "m", "f"][tier], "key {key}");
            *loads.entry(device.into()).or_default() += f64::from(reads);
            seconds += f64::from(reads) / [100.0, 200.0, 400.0][tier];
        }
        let placed = desk.json(&format!("place {SUORA}{options}"));
        assert_eq!(
            numbers(&placed["loads"]),
            ["s0", "s1", "m0", "m1", "f0", "f1"].map(|name| loads[name])
        );
        assert_eq!(
            [0, 1, 2].map(|tier| placed["tiers"][tier]["threshold"].clone()),
            thresholds.map(Value::from)
        );
        assert!((figure(&placed["read_throughput"]) - 50_500.0 / seconds).abs() < 1e-9);
        // Hundreds of keys of about equal reads leave little unevenness within a tier.
        assert!(figure(&placed["unevenness"]["strategy"]) > 0.9, "{}", placed["unevenness"]);
        assert!(
            placed["findings"][0]["text"].as_str().unwrap().contains("fastest devices"),
            "{placed}"
        );
    }
}

#[test]
fn suora_counts_the_moves_of_keys_that_have_warmed_up() {
    let (desk, cell) = (reads(), format!("place {SUORA} --thresholds 0,3,50"));
    let (before, after) = (
        desk.text(&format!("{cell} --assignments")),
        desk.text(&format!("{cell} --add 1x1 --assignments")),
    );
    let moved = before.lines().zip(after.lines()).filter(|(was, is)| was != is).count();
    assert!(moved > 200);
    let placed = desk.json(&format!("{cell} --add 1x1"));
    for found in [&placed["movement"]["moved"], &placed["steps"][1]["moved"]] {
        assert!((figure(found) - moved as f64 / 1000.0).abs() < 1e-6, "{found} {moved}");
    }
}

#[test]
fn a_log_in_which_no_key_repeats_leaves_every_key_in_the_slowest_tier() {
    let desk = Desk::new().with("tiers", TIERS).with("log", 0..1000);
    assert_eq!(desk.json(&format!("place {SUORA}"))["read_throughput"], 100.0);
    assert!(
        !String::from_utf8(reads().run(&format!("place {SUORA} --assignments")).stderr)
            .unwrap()
            .contains("no effect")
    );
}

#[test]
fn suora_says_when_it_does_not_take_reads_from_the_log() {
    let desk = reads();
    assert!(desk.screen(&format!("place {SUORA} --hotness 0")).contains("Leave them out"));
    let uncounted = desk.screen(&format!("place {}", SUORA.replace(" --count-repeats", "")));
    assert!(uncounted.contains("as its reads, give --count-repeats"), "{uncounted}");
}

/// Each disk caches one block. On two disks: a and b come in, b is written, and c pushes a out. The
/// step writes b back. On three: c is fetched again, d is new, a comes in, and b pushes c out.
#[test]
fn a_short_log_gives_the_figures_that_are_counted_by_hand() {
    let log =
        ["key,op", "a,read", "b,R", "b,write", "c,get", "c,read", "d,PUT", "a,read", "b,read"];
    let desk = Desk::new().with("log", log);
    let replay =
        desk.json("replay log --column key --operation-column op --devices 2 --add 1 --cache 75");
    let step = |name: &str, step: usize| {
        let layout =
            replay["layouts"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap();
        json!(
            ["loads", "moved", "copied_in", "written_back"]
                .map(|field| &layout["steps"][step][field])
        )
    };
    assert_eq!(step("craid-lru", 0), json!([[4, 3], 0, 3, 0]));
    assert_eq!(step("craid-lru", 1), json!([[4, 2, 1], 3, 1, 0]));
    assert_eq!(step("move-nothing", 1), json!([[2, 1, 1], 0, 0, 0]));
    assert_eq!(step("restripe", 1), json!([[2, 1, 1], 1, 0, 0]));
    assert!((figure(&replay["minimum"]) - 1.0).abs() < 1e-9);
}

#[test]
fn a_replay_that_cannot_be_is_refused_with_the_remedy() {
    let desk = Desk::new().with("log", ["key,op", "a,read", "b,trim"]);
    for (options, said) in [
        ("log --column key --operation-column op", "line 3: \"trim\" is not an operation"),
        ("log --column key --add 1,1", "give a longer one"),
        ("--add 4x2", "counts alone"),
        ("nowhere", "check the path"),
    ] {
        let refusal = desk.refusal(&format!("replay --devices 4 {options}"));
        assert!(refusal.contains(said), "{refusal}");
    }
}

#[test]
fn a_replay_takes_the_key_type_that_its_refusal_names() {
    let desk = Desk::new().with("log", ["a", "#N/A", "a"]);
    assert!(desk.refusal("replay log --devices 4").contains("give --key-type text"));
    assert_eq!(desk.json("replay log --devices 4 --key-type text")["blocks"], 2);
}

#[test]
fn advice_to_salt_two_keys_names_both() {
    let heavy =
        ["acme", "globex"].into_iter().flat_map(|key| std::iter::repeat_n(key.to_owned(), 9000));
    let desk = Desk::new().with("log", heavy.chain((0..20_000).map(|key| format!("user-{key}"))));
    let screen = desk.screen("check --like kafka --devices 12 --keys-file log --count-repeats");
    let advice = screen.split("Salt ").nth(1).unwrap().split("(append").next().unwrap();
    assert!(advice.contains("\"acme\"") && advice.contains("\"globex\""), "{screen}");
}
