//! Made-up results, small enough to read in a snapshot.

use prngbench_harness::results::{Preset, Results};
use serde_json::{Value, json};

/// Means something in HTML, SVG, Markdown, LaTeX, CSV, a spreadsheet, a path and a terminal.
pub const HOSTILE: &str =
    "=1+1,\"</title><script>alert(1)</script>|[a](b)\\input{x}%$_../\x1b[2J\n漢";
pub const HOSTILE_KEYS: &str = "@<img src=x onerror=alert(2)>&.txt";

fn timing(ns: f64) -> Value {
    json!({"ns": ns, "low": ns * 0.985, "high": ns * 1.025})
}

fn cell(verdict: &str, max: f64) -> Value {
    json!({
        "status": "measured", "verdict": verdict, "unplaced": 0,
        "load": {"min": 0.5 + 0.5 / max, "max": max, "spread": (max - 1.0) / 2.0},
        "ideal": {"min": 0.95, "max": 1.05, "spread": 0.03},
        "ln_p_uneven": if verdict == "fail" { -1000.0 } else { -0.5 },
        "ln_p_even": if verdict == "suspect" { -40.0 } else { -0.9 },
        "excess": if verdict == "fail" { max - 1.0 } else { 0.0 },
    })
}

fn stream(sound: bool) -> Value {
    let test = |name: &str, failed: bool| {
        let ln_p = if failed { -90.0 } else { -1.0 };
        json!({"name": name, "outcome": {"status": "measured", "ln_p": ln_p, "failed": failed, "proportion": null}})
    };
    let untested = json!({"name": "universal", "outcome": {"status": "not-applicable", "reason": "needs 387,840 bits"}});
    json!({
        "bytes": 65536, "sequences": 4, "sequence_bits": 131072,
        "ent": {
            "entropy": if sound { 7.99998 } else { 7.9 }, "chi_square": if sound { 250.0 } else { 9000.0 },
            "chi_square_p": if sound { 0.57 } else { 0.0 }, "mean": 127.4, "monte_carlo_pi": 3.15,
            "serial_correlation": -0.00042,
        },
        "ent_tests": [test("chi-square", !sound), test("mean", false)],
        "nist_tests": [test("frequency", false), test("dft", !sound), untested],
    })
}

fn finding(verdict: &str, flaw: &str, brief: &str, cell: Option<usize>, name: &str) -> Value {
    json!({
        "verdict": verdict, "flaw": flaw, "brief": brief, "cell": cell,
        "text": format!("With {HOSTILE_KEYS} keys: {brief}, where an ideal generator gives up to 1.06 times the fair share."),
        "advice": "Choose a generator that passes.",
        "command": format!("prngbench place '{name}' --strategy modulo --devices 10"),
    })
}

fn generator(name: &str, verdict: &str, ranks: (usize, usize), ns: f64, max: f64) -> Value {
    let sound = verdict == "pass";
    let nist = finding("suspect", "nist", "fails 1 NIST test", None, name);
    let findings = match verdict {
        "pass" => vec![],
        "suspect" => vec![nist],
        _ => {
            let uneven = finding("fail", "uneven", "fullest device over its share", Some(1), name);
            let unplaced = finding("fail", "unplaced", "keys find no device", Some(1), name);
            vec![uneven.clone(), uneven.clone(), uneven, unplaced, nist]
        }
    };
    let timed = |strategy: &str, devices: usize, ns: f64| {
        let mut timed = timing(ns);
        (timed["strategy"], timed["devices"]) = (json!(strategy), json!(devices));
        timed
    };
    let lengths = [(4, ns / 4.0), (64, ns / 2.0), (1024, ns * 8.0)].map(|(bytes, ns)| {
        let mut timed = timing(ns);
        timed["bytes"] = json!(bytes);
        timed
    });
    let collisions = |keys: &str, part: &str, count: u64, verdict: &str| {
        let pair = (verdict != "pass").then_some(["\"=<b>|\"", "0x00ff"]);
        let expected = if part == "whole" { 0.0 } else { 2.3 };
        json!({"keys": keys, "key_count": 140_000, "part": part, "count": count, "expected": expected, "verdict": verdict, "pair": pair})
    };
    let salt = |salt: &str, verdict: &str| {
        let ln_p = if verdict == "pass" { -0.5 } else { -70.0 };
        json!({"salt": salt, "salts": ["a:", "b:"], "key_count": 8192, "ln_p": ln_p, "verdict": verdict})
    };
    let seen = |devices: usize, overload: f64| json!({"devices": devices, "overload": overload, "strategy": "modulo", "key_count": 10_000});
    let is_hostile = name == HOSTILE;
    json!({
        "collisions": [
            collisions("consecutive", "whole", 0, "pass"),
            collisions("consecutive", "top", 3, "pass"),
            collisions(HOSTILE_KEYS, "whole", 0, "pass"),
            if is_hostile { collisions(HOSTILE_KEYS, "top", 9000, "fail") } else { collisions(HOSTILE_KEYS, "top", 1, "pass") },
        ],
        "salts": [salt("prefix", "pass"), salt("suffix", if is_hostile { "suspect" } else { "pass" })],
        "resolution": [seen(4, 0.042), seen(10, 0.2)],
        "name": name, "family": "made up", "kind": "hash", "key_bits": 64, "verdict": verdict,
        "load_rank": ranks.0, "speed_rank": ranks.1,
        "nist_failed": if sound { vec![] } else { vec!["dft"] },
        "tests_passed": if sound { 4 } else { 2 }, "tests_run": 4,
        "worst_excess": if verdict == "fail" { max - 1.0 } else { 0.0 }, "detectable_overload": 0.042,
        "findings": findings, "notes": [],
        "speed": {
            "mean": timing(ns), "first_number": timing(ns / 4.0),
            "strategies": [timed("modulo", 10, ns / 2.0), timed("ring", 10, ns * 1.5)],
            "lengths": lengths, "over_lengths": timing(ns), "ranked_by_lookup": false,
        },
        "per_key": stream(sound), "sequence": null,
        "load_chart": {"cell": 1, "loads": [0.9, max, 1.0, 0.95], "ideal_limit": 1.06},
        "cells": [cell("pass", 1.04), cell(verdict, max), cell("pass", 1.03)],
    })
}

/// Five generators, whose orders by load and by speed differ. The last is a plug-in with a hostile name.
pub fn results() -> Results {
    let mut seeded = generator("rand48", "suspect", (3, 1), 9.5, 1.001);
    (seeded["kind"], seeded["key_bits"], seeded["sequence"]) =
        (json!("seeded"), json!(32), stream(true));
    (seeded["speed"]["lengths"], seeded["speed"]["over_lengths"]) = (json!([]), Value::Null);
    seeded["salts"] = json!([]);
    seeded["speed"]["first_number"] = timing(9.5);
    seeded["notes"] = json!(["Only 32 bits of a key reach it."]);
    let mut plug_in = generator(HOSTILE, "fail", (5, 0), 1.0, 3.3);
    (plug_in["speed"], plug_in["speed_rank"]) = (Value::Null, Value::Null);
    plug_in["cells"][2] = json!({"status": "not-applicable", "reason": "-2+3 is too few bits"});
    let planned = |strategy: &str, devices: usize, keys: &str| json!({"strategy": strategy, "devices": devices, "replicas": 1, "keys": keys, "key_count": 10_000});
    let results = json!({
        "format_version": 1, "version": "0.1.0", "command": format!("prngbench rank --keys-file '{HOSTILE_KEYS}'"),
        "options": {"preset": "quick", "draw": "native", "stream_keys": 8192},
        "machine": {"processor": "A <b>processor</b>", "architecture": "x86_64", "system": "linux", "cores": 2},
        "notes": [format!("3 repeated keys in {HOSTILE_KEYS} were dropped.")],
        "cells": [planned("modulo", 10, "consecutive"), planned("modulo", 4, HOSTILE_KEYS), planned("ring", 10, "consecutive")],
        "generators": [
            generator("md5", "pass", (1, 4), 1250.0, 1.05),
            generator("sha1", "pass", (1, 3), 98.0, 1.05),
            seeded,
            generator("taus88", "fail", (4, 2), 12.0, 1.25),
            plug_in,
        ],
    });
    Results::from_json(results.to_string().as_bytes()).unwrap()
}

/// The same, as a run of the paper preset.
pub fn study() -> Results {
    let mut results = results();
    results.options.preset = Preset::Paper;
    let speeds = results.generators.iter_mut().filter_map(|generator| generator.speed.as_mut());
    speeds.for_each(|speed| speed.ranked_by_lookup = true);
    results
}

/// One generator's part, as `check` would give it.
pub fn only(name: &str) -> Results {
    let mut results = results();
    results.generators.retain(|generator| generator.name == name);
    results
}
