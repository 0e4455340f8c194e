//! `--returns device`

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{assert_refused, printed, prngbench};

/// A decimal key's last digit. It drops any line that is no decimal key, which would be an error.
const LAST_DIGIT: &str = r"sed -n 's/^\(3.\)*3\(.\)$/\2/p'";

fn run(command: &str, filter: &str, keys: &Path, more: &[&str]) -> (Option<i32>, Value) {
    let mut command = prngbench(&[command, "--exec", filter, "--returns=device", "--format=json"]);
    let output = command.arg("--keys-file").arg(keys).args(more).output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    (output.status.code(), serde_json::from_slice(&output.stdout).expect(&complaint))
}

fn keys_file(folder: &Path, keys: impl Iterator<Item = String>) -> std::path::PathBuf {
    let path = folder.join("keys.txt");
    fs::write(&path, keys.map(|key| key + "\n").collect::<String>()).unwrap();
    path
}

#[test]
fn the_answer_is_the_device_and_is_judged_against_the_fair_shares() {
    let folder = tempfile::tempdir().unwrap();
    // Squares end in 0 and 5 once in ten, in 1, 4, 6 and 9 twice, and in no other digit.
    let keys = keys_file(folder.path(), (0..5000_u64).map(|number| (number * number).to_string()));
    let (_, placed) = run("place", LAST_DIGIT, &keys, &["--devices=10"]);
    assert_eq!(placed["loads"], serde_json::json!([500, 1000, 0, 0, 1000, 500, 1000, 0, 0, 1000]));

    let out = folder.path().join("report");
    let check = ["--devices=10", "--out", out.to_str().unwrap()];
    let (status, results) = run("check", LAST_DIGIT, &keys, &check);
    assert_eq!(status, Some(1));
    let findings = results["generators"][0]["findings"].as_array().unwrap();
    assert!(findings.iter().any(|finding| finding["flaw"] == "uneven"), "{findings:?}");
    printed(prngbench(&["report"]).arg(out.join("results.json")).arg("--out").arg(&out));

    let fitting = [&check[..], &["--weights=1,2,0,0,2,1,2,0,0,2"]].concat();
    assert_eq!(run("check", LAST_DIGIT, &keys, &fitting).0, Some(0));
}

#[test]
fn one_answer_out_of_range_fails_and_names_its_key() {
    let folder = tempfile::tempdir().unwrap();
    for sound in [3, 9000] {
        let keys = (0..sound).map(|number| format!("{number}{}", number % 9));
        let keys = keys_file(folder.path(), keys.chain(["779".to_owned()]));
        let (status, results) = run("check", LAST_DIGIT, &keys, &["--devices=9", "--no-report"]);
        let text = results["generators"][0]["findings"][0]["text"].as_str().unwrap();
        assert_eq!(status, Some(1));
        assert!(text.contains(r#"the key "779" is sent to device 9"#), "{text}");
    }
}

#[test]
#[ignore = "needs java"]
fn the_java_example_fails_on_the_key_whose_hash_code_is_the_lowest_integer() {
    let folder = tempfile::tempdir().unwrap();
    let keys = (0..2000).map(|id| format!("user:{id}")).chain(["polygenelubricants".to_owned()]);
    let (filter, keys) = ("java examples/Partition.java 12", keys_file(folder.path(), keys));
    let (_, placed) = run("place", filter, &keys, &["--devices=12"]);
    // -2^31 leaves -8, in a remainder that keeps the sign.
    let text = placed["findings"][0]["text"].as_str().unwrap();
    assert!(text.contains(r#""polygenelubricants" is sent to device -8"#), "{text}");
    assert_eq!((&placed["verdict"], &placed["unplaced"]), (&"fail".into(), &1.into()));
}

#[test]
fn what_a_partition_function_cannot_answer_is_refused() {
    for (more, phrase) in [
        (&["--exec=cat"][..], "give --devices N"),
        (&["--exec=cat", "--devices=3,4"], "give --devices N"),
        (&["--exec=cat", "--devices=3", "--strategy=ring"], "leave out --strategy"),
        (&["--exec=cat", "--devices=3", "--add=1"], "leave out --replicas, --add"),
        (&["xxh3", "--devices=3"], "a function of your own"),
        (&["--like=kafka", "--devices=3"], "a function of your own"),
    ] {
        assert_refused(prngbench(&["check", "--returns=device", "--no-report"]).args(more), phrase);
    }
}
