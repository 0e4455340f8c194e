//! `prngbench check`

use prngbench::{Check, Preset, Verdict};

use crate::{Desk, figure};

#[test]
fn hashes_known_to_go_wrong_fail_and_cryptographic_ones_pass() {
    let desk = Desk::new();
    for name in ["djb2", "java_string", "fnv1a_64", "crc32", "java_random", "randu"] {
        assert_eq!(desk.check(name)["verdict"], "fail", "{name}");
    }
    for name in ["sha256", "blake3", "siphash13"] {
        assert_eq!(desk.check(name)["verdict"], "pass", "{name}");
    }
}

#[test]
fn the_exit_status_follows_the_verdict() {
    let desk = Desk::new();
    let status = |arguments: &str| {
        desk.run(&format!(
            "check {arguments} --preset quick --no-report --strategy modulo --keys decimal"
        ))
        .status
        .code()
    };
    assert_eq!(status("sha256 --devices 33 --strict"), Some(0));
    assert_eq!(status("djb2 --devices 33"), Some(1));
    assert_eq!(status("djb2 --devices 5"), Some(0));
    assert_eq!(status("djb2 --devices 5 --strict"), Some(1));
}

#[test]
fn the_command_of_each_finding_shows_the_same_cell() {
    let desk = Desk::new();
    let generator = desk.check("fnv1a_64 --strategy ring,rendezvous,rush-t,modulo --points 50");
    let findings = generator["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|finding| finding["verdict"] == "fail");
    let mut shown = 0;
    for finding in findings {
        let cell =
            desk.json(finding["command"].as_str().unwrap().strip_prefix("prngbench ").unwrap());
        assert_eq!(cell["load"], generator["cells"][figure(&finding["cell"]) as usize]["load"]);
        assert_eq!(cell["findings"][0]["verdict"], "fail");
        shown += 1;
    }
    assert!(shown >= 3);
}

#[test]
fn a_prng_is_shown_sound_as_a_sequence_beside_its_per_key_stream() {
    let generator = Desk::new().check("taus88 --strategy modulo --devices 8");
    let failures = |stream: &str| generator[stream].to_string().matches("\"failed\":true").count();
    assert!(failures("per_key") > 5 && failures("sequence") == 0);
}

#[test]
fn keys_that_collide_in_a_narrow_seed_fail_with_the_cause() {
    let desk = Desk::new().with("ids", (0..1000_u64).chain([1 << 32]));
    let set_up = "--strategy modulo --devices 4 --keys-file ids";
    let generator = desk.check(&format!("mt19937 {set_up}"));
    assert_eq!(
        [&generator["verdict"], &generator["findings"][0]["flaw"]],
        ["fail", "keys-collide"]
    );
    assert_ne!(desk.check(&format!("splitmix64 {set_up}"))["verdict"], "fail");
}

#[test]
fn keys_that_a_seeder_reduces_alike_fail_with_the_cause() {
    let desk = Desk::new().with("ids", (0..1000).chain([714_025]));
    let generator = desk.check("kreutzer1986 --strategy modulo --devices 4 --keys-file ids");
    assert!(generator["findings"][0]["text"].as_str().unwrap().contains("modulo 714,025"));
}

#[test]
fn a_system_keeps_its_own_draw_in_the_paper_preset() {
    let results = Desk::new().json("check --like kafka --preset paper --devices 10 --no-report");
    assert_eq!(results["options"]["draw"], "native");
}

#[test]
fn a_system_is_checked_with_its_own_hash_and_strategy() {
    let desk = Desk::new().with("tagged", (0..2000).map(|id| format!("{{tenant}}:{id}")));
    let load = |system: &str| {
        let set_up = "--devices 4 --keys-file tagged --max-load 2 --no-report";
        figure(&desk.json(&format!("check --like {system} {set_up}"))["setup"]["load"]["max"])
    };
    // Redis hashes only the tag.
    assert_eq!(load("redis"), 4.0);
    assert!(load("ketama") < 1.5);
}

#[test]
fn a_constant_hash_fails_and_is_told_so() {
    let report = Check::hash("constant", 64, |_| 42).run().unwrap();
    assert!(report.to_string().contains("only a small part of the plan"), "{report}");
    assert_eq!(report.verdict(), Verdict::Fail);
    assert!(report.to_string().contains("the output is constant: 42"), "{report}");
}

#[test]
fn a_hash_that_ignores_the_counter_leaves_replicas_unplaced() {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    let first_8_bytes = |key: &[u8]| {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(&key[..key.len().min(8)])
    };
    let keys = (0..5000_u64).map(u64::to_le_bytes);
    let report = Check::hash("short", 64, first_8_bytes)
        .preset(Preset::Quick)
        .strategy("random-slicing")
        .keys(keys)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Fail);
    assert!(report.to_string().contains("find no device"), "{report}");
}

#[test]
fn a_bad_check_in_rust_is_an_error_and_no_panic() {
    let message = |check: Check| check.run().unwrap_err().to_string();
    assert!(message(Check::hash("wide", 65, |_| 0)).contains("1 to 64 bits"));
    assert!(
        message(Check::mixer("same", 64, |key| key).strategy("rign")).contains("did you mean ring")
    );
    assert!(message(Check::mixer("same", 64, |key| key).devices(0)).contains("devices"));
    assert!(message(Check::mixer("same", 64, |key| key).devices(usize::MAX)).contains("1000000"));
    assert!(
        message(Check::hash("none", 64, |_| 0).preset(Preset::Quick).keys([""; 0]))
            .contains("too few keys")
    );
}
