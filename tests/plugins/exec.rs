//! `--exec`

use std::fs;

use crate::{assert_refused, assert_same_streams, per_key, printed, prngbench};

#[test]
#[ignore = "needs python3"]
fn the_python_example_equals_the_built_in_sha256() {
    assert_same_streams(&["--exec", "python3 examples/hash.py"], "sha256");
}

#[test]
#[ignore = "needs java"]
fn the_java_example_equals_the_built_in_sha256() {
    assert_same_streams(&["--exec", "java examples/Hash.java"], "sha256");
}

#[test]
#[ignore = "needs go"]
fn the_go_example_equals_the_built_in_sha256() {
    assert_same_streams(&["--exec", "go run examples/hash.go", "--timeout", "120"], "sha256");
}

#[test]
#[ignore = "needs node"]
fn the_node_example_equals_the_built_in_sha256() {
    assert_same_streams(&["--exec", "node examples/hash.mjs"], "sha256");
}

#[test]
#[ignore = "needs python3"]
fn a_narrow_signed_hash_equals_the_built_in_one() {
    let script = "python3 -c 'import sys, zlib
for line in sys.stdin: print((zlib.crc32(bytes.fromhex(line)) ^ 2**31) - 2**31)'";
    assert_same_streams(&["--exec", script, "--bits", "32"], "crc32");
}

#[test]
#[ignore = "needs python3"]
fn the_salted_hash_of_python_is_refused() {
    let script = "python3 -c 'import sys\nfor line in sys.stdin: print(hash(line))'";
    assert_refused(per_key(&["--exec", script]).env_remove("PYTHONHASHSEED"), "not repeatable");
}

#[test]
fn each_failure_is_named() {
    for (script, phrase) in [
        ("./no-such-program", "could not be started"),
        ("kill -s ABRT $$", "crashed"),
        ("echo broken >&2; exit 1", "broken"),
        ("echo 1", "exited early"),
        ("yes 1", "more lines"),
        ("echo 'key: \x1b[31m'", "not a number"),
        ("echo 18446744073709551616", "does not fit in 64 bits"),
        ("sed \"s/.*/$$/\"", "not repeatable"),
    ] {
        assert_refused(&mut per_key(&["--exec", script]), phrase);
    }
    assert_refused(&mut per_key(&["--exec", "sleep 100", "--timeout", "1"]), "hung");
}

#[test]
fn a_width_that_is_not_whole_bytes_is_streamed_as_words() {
    let constant = ["--exec", "sed s/.*/1/", "--bits", "31", "--format", "decimal"];
    let text = printed(prngbench(&["stream", "--per-key", "--count", "1"]).args(constant));
    assert_eq!(text, format!("{}\n", (1u64 << 31) + 1).as_bytes());
}

#[test]
fn a_stuck_command_does_not_outlive_prngbench() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let script = "(sleep 60; echo survived) > \"$PIPE\"";
    let mut process = per_key(&["--exec", script]).env("PIPE", &pipe).spawn().unwrap();
    // Opening waits for the command to start, and reading for it to end.
    let pipe = fs::File::open(pipe).unwrap();
    process.kill().unwrap();
    process.wait().unwrap();
    assert_eq!(std::io::read_to_string(pipe).unwrap(), "");
}
