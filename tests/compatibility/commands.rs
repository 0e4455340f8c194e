//! Commands, flags, names and exit statuses.

use crate::Desk;

fn assert_status(desk: &Desk, status: i32, arguments: &str) {
    let output = desk.run(arguments);
    let error = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{arguments}: {error}");
}

/// A line of flags.txt has a command, a flag, and the values to try.
#[test]
fn every_flag_and_value_is_accepted() {
    let desk = Desk::new();
    // Arguments are read in order, so --help ends a command only if all before it is understood.
    assert_status(&desk, 2, "check --no-such-flag --help");
    assert_status(&desk, 2, "check --format no-such-value --help");
    for line in include_str!("0.1.0/flags.txt").lines() {
        let words: Vec<_> = line.split(' ').collect();
        for value in if words.len() > 2 { &words[2..] } else { &[""] } {
            assert_status(&desk, 0, &format!("{} {} {value} --help", words[0], words[1]));
        }
    }
}

#[test]
fn every_generator_strategy_and_key_set_is_listed() {
    let desk = Desk::new();
    for line in include_str!("0.1.0/names.txt").lines() {
        let (topic, names) = line.split_once(' ').unwrap();
        let list = desk.json(&format!("list {topic} --format json"));
        for name in names.split(' ') {
            assert!(list.as_array().unwrap().iter().any(|item| item["name"] == name), "{name}");
        }
    }
}

#[test]
fn exit_statuses_keep_their_meaning() {
    let desk = Desk::new();
    let small = "--preset quick --strategy modulo --devices 4 --keys strided --key-count 2000";
    // With keys 4,096 apart, RANDU's low bits never change. No correction will make that a pass.
    for (status, command) in [(0, "check sha1"), (1, "check randu"), (0, "rank randu sha1")] {
        assert_status(&desk, status, &format!("{command} {small}"));
    }
    for (status, arguments) in [
        (0, "report prngbench-check"),
        (0, "report prngbench-report/results.json --out again"),
        (0, "place randu --strategy modulo --devices 4 --keys strided --key-count 2000"),
        (0, "place --like redis --keys-file keys.txt --devices 3 --assignments"),
        (0, "place XXH3 --strategy Random_Slicing --devices 3 --key-count 2000"),
        (0, "nist random.bin --length 100000"),
        (1, "nist zeros.bin --length 100000"),
        (0, "ent zeros.bin"),
        (0, "stream mt19937 --seed 42 --count 3 --format decimal"),
        (0, "pattern randu --out randu.png"),
        (0, "--version"),
        (0, "help check"),
        (2, "check no-such-hash"),
        (2, "nist no-such-file"),
        (2, "report keys.txt"),
    ] {
        assert_status(&desk, status, arguments);
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert_status(&desk, 0, &format!("completions {shell}"));
    }
}

#[test]
fn strict_turns_suspect_into_status_1() {
    let desk = Desk::new();
    // CRC-32 deals consecutive integers to 4 devices in exactly equal numbers, which harms nobody.
    let check = "check crc32 --preset quick --no-report --strategy modulo --devices 4 \
                 --keys consecutive --key-count 4096";
    assert_status(&desk, 0, check);
    assert_status(&desk, 1, &format!("{check} --strict"));
}
