//! Histories of changes, the choice of a strategy, and sweeps. Expected values are counted from
//! `--assignments`, or follow from the mathematics.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::{Desk, figure};

const KEYS: &str = "--key-count 3000";

/// Each key's device, for one replica.
fn assigned(desk: &Desk, cell: &str) -> Vec<String> {
    let rows = desk.text(&format!("place xxh3 {cell} {KEYS} --assignments"));
    rows.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned()).collect()
}

fn moved(before: &[String], after: &[String]) -> f64 {
    before.iter().zip(after).filter(|(was, is)| was != is).count() as f64 / before.len() as f64
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((figure(value) - expected).abs() < 1e-5, "{value} is not {expected}");
}

#[test]
fn every_strategys_steps_have_the_loads_and_moves_of_their_assignments() {
    let desk = Desk::new();
    let all = desk.json(&format!("place xxh3 --strategy all --devices 8 --add 4,4,8 {KEYS}"));
    for cell in all.as_array().unwrap() {
        let start = format!("--strategy {} --devices 8", cell["strategy"].as_str().unwrap());
        let mut before = assigned(&desk, &start);
        for (number, add, devices) in [(1, "4", 12), (2, "4,4", 16), (3, "4,4,8", 24)] {
            let (after, step) =
                (assigned(&desk, &format!("{start} --add {add}")), &cell["steps"][number]);
            let mut counts = HashMap::new();
            after.iter().for_each(|device| *counts.entry(device).or_insert(0) += 1);
            assert_eq!(step["devices"], devices, "{start}");
            assert_near(&step["moved"], moved(&before, &after));
            assert_near(
                &step["load"]["max"],
                f64::from(counts.values().max().unwrap() * devices) / 3000.0,
            );
            before = after;
        }
        assert_eq!(cell["steps"][3]["load"], cell["load"], "{start}");
        // New devices must get their share: 4 of 12, 4 of 16, and 8 of 24.
        for (number, minimum) in [(0, 0.0), (1, 1.0 / 3.0), (2, 0.25), (3, 1.0 / 3.0)] {
            assert_near(&cell["steps"][number]["minimum"], minimum);
        }
    }
}

#[test]
fn only_a_strategy_that_remembers_its_history_differs_from_a_cluster_built_at_once() {
    let desk = Desk::new();
    let difference = |strategy: &str| {
        let [grown, built] = ["8 --add 4,4,8", "24"]
            .map(|devices| assigned(&desk, &format!("--strategy {strategy} --devices {devices}")));
        moved(&grown, &built)
    };
    for strategy in ["ring", "jump", "rendezvous", "straw2", "modulo"] {
        assert_eq!(difference(strategy), 0.0, "{strategy}");
    }
    for strategy in ["random-slicing", "rush-p", "scaddar"] {
        assert!(difference(strategy) > 0.5, "{strategy}");
    }
}

const PLAN: [&str; 6] = [
    "name,capacity,joins,retires",
    "e,8 TB,2031,",
    "a,4 TB,,2031",
    "b,4 TB,,",
    "c,4 TB,,",
    "d,4 TB,2029,",
];

#[test]
fn a_devices_file_names_those_that_join_and_retire() {
    let desk = Desk::new().with("plan", PLAN).with("last", ["b,4", "c,4", "d,4", "e,8"]);
    let cell = "--strategy rendezvous --devices-file";
    let placed = desk.json(&format!("place xxh3 {cell} plan"));
    let devices: Vec<_> =
        placed["steps"].as_array().unwrap().iter().map(|step| &step["devices"]).collect();
    assert_eq!(json!(devices), json!([3, 4, 4]));
    // Only e gains, and it gets 8 of 20 TB.
    assert_near(&placed["steps"][2]["minimum"], 0.4);
    // Rendezvous hashing depends only on the names and the weights.
    let [first, second] =
        [" --steps 1", ""].map(|steps| assigned(&desk, &format!("{cell} plan{steps}")));
    assert_eq!(second, assigned(&desk, &format!("{cell} last")));
    assert!(first.contains(&"d".into()) && !first.contains(&"e".into()));
}

#[test]
fn added_devices_can_have_a_weight() {
    let placed = Desk::new().json("place xxh3 --strategy random-slicing --devices 4 --add 4x2");
    assert_near(&placed["steps"][1]["minimum"], 8.0 / 12.0);
    assert_eq!(figure(&placed["fair_loads"][7]), 2.0 * figure(&placed["fair_loads"][0]));
}

/// 8 slots divide over 4 and over 8 devices. Over 7, one device has 2 where 8/7 would be fair.
#[test]
fn max_load_holds_for_a_step_in_the_middle_and_its_command_shows_that_step() {
    let desk = Desk::new();
    let check = "check xxh3 --preset quick --strategy modulo --slots 8 --devices 4 --max-load 1.3 --keys decimal";
    assert_eq!(desk.run(&format!("{check} --add 4 --no-report")).status.code(), Some(0));
    assert_eq!(desk.run(&format!("{check} --add 3,1 --out saved")).status.code(), Some(1));
    let results = desk.json("report saved/results.json --out again");
    let (setup, command) = (&results["setup"], results["findings"][0]["command"].as_str().unwrap());
    assert!((figure(&setup["load"]["max"]) - 1.75).abs() < 0.05, "{setup}");
    assert_eq!(setup["steps"][1]["load"], setup["load"]);
    assert_eq!(desk.json(command.strip_prefix("prngbench ").unwrap())["load"], setup["load"]);
    assert!(desk.0.path().join("again/charts/set-up-steps.svg").exists());
}

#[test]
fn a_remedy_holds_at_every_step_of_the_history() {
    let desk = Desk::new();
    let cell =
        "xxh3 --strategy ring --devices 8 --add 4,4x2 --remove 1 --keys decimal --key-count 20000";
    let results = desk.json(&format!("check {cell} --max-load 1.1 --preset quick --no-report"));
    let remedies = results["setup"]["remedies"].as_array().unwrap();
    assert!(!remedies.is_empty());
    for remedy in remedies {
        let placed =
            desk.json(remedy["command"].as_str().unwrap().strip_prefix("prngbench ").unwrap());
        let [_, first, last] = &placed["steps"].as_array().unwrap()[..] else { panic!("{remedy}") };
        assert_near(
            &remedy["load"],
            figure(&first["load"]["max"]).max(figure(&last["load"]["max"])),
        );
    }
}

/// A ring of 160 points is about 15% uneven, and modulo moves most keys.
#[test]
fn the_strategy_that_is_even_and_moves_the_minimum_is_recommended() {
    let desk = Desk::new();
    let command = "place xxh3 --strategy modulo,ring,random-slicing --devices 20 --add 3,4";
    let all = desk.json(command);
    let standings: Vec<_> = all.as_array().unwrap().iter().map(|cell| &cell["standing"]).collect();
    let expected = json!([
        {"rank": 2, "loses_on": "moves"}, {"rank": 3, "loses_on": "load"}, {"rank": 1, "loses_on": null}
    ]);
    assert_eq!(json!(standings), expected);
    assert!(desk.screen(command).starts_with("Use random-slicing: "));
}

/// SPOCA's line starts with room for four times the devices, and is quicker than ASURA's.
#[test]
fn a_strategy_that_later_growth_would_reshuffle_loses_to_a_slower_one() {
    let all = Desk::new().json("place xxh3 --strategy spoca,asura --devices 12 --add 12");
    assert_eq!((&all[0]["limits"], &all[1]["limits"]), (&json!(["fixed-slots"]), &json!([])));
    assert_eq!(all[0]["standing"]["loses_on"], "limits");
}

#[test]
fn nothing_is_recommended_where_the_hash_fails_in_every_strategy() {
    let screen =
        Desk::new().screen("place identity --strategy multiply-shift,random-slicing --devices 8");
    assert!(!screen.contains("Use ") && screen.matches(" verdict").count() >= 2, "{screen}");
}

#[test]
fn lists_give_a_row_of_plain_numbers_for_each_setting() {
    let lists = "--devices 2,10 --replicas 1,3 --points 10,100";
    let csv = Desk::new()
        .text(&format!("place xxh3 --strategy ring,rendezvous {lists} {KEYS} --format csv"));
    let rows: Vec<Vec<&str>> = csv.lines().skip(1).map(|row| row.split(',').collect()).collect();
    // Four clusters, each with two rings and one rendezvous. Two devices cannot hold three replicas.
    assert_eq!((rows.len(), rows.iter().filter(|row| row[1] == "n/a").count()), (12, 3));
    let mut figures = rows.iter().flat_map(|row| &row[2..]);
    assert!(figures.all(|cell| cell.is_empty() || cell.parse::<f64>().is_ok()), "{csv}");
    assert!(rows.iter().any(|row| row.ends_with(&["10", "3", "100"])), "{csv}");
}

#[test]
fn a_history_that_cannot_be_is_refused_with_the_remedy() {
    let desk = Desk::new()
        .with("plan", PLAN)
        .with("backward", ["name,joins,retires", "a,,", "b,3,2"])
        .with("dated", ["name,joins", "a,", "b,May"])
        .with("unborn", ["name,joins", "a,1"]);
    for (options, said) in [
        ("--devices 4 --add 4x0", "such as 4x2"),
        ("--devices 4 --add 1,1 --steps 3", "past the end"),
        (&format!("--devices 4 --add {}", ["1"; 101].join(",")), "the limit is 100"),
        ("--devices-file plan --add 1", "leave one of them out"),
        ("--devices-file backward", "retires no later than it joins"),
        ("--devices-file dated", "is not a step"),
        ("--devices-file unborn", "every device joins later"),
    ] {
        let refusal = desk.refusal(&format!("place xxh3 --strategy ring {options}"));
        assert!(refusal.contains(said), "{refusal}");
    }
    assert!(desk.refusal("check xxh3 --replicas 1,2").contains("only place takes lists"));
}
