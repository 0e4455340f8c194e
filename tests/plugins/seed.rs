//! `--hash-seed`

use crate::{assert_refused, per_key, printed, prngbench};

fn first_number(options: &[&str]) -> String {
    let mut command = prngbench(&["stream", "--seed", "0", "--count", "1", "--format", "decimal"]);
    String::from_utf8(printed(command.args(options))).unwrap()
}

#[test]
fn a_seed_reaches_a_built_in_hash_however_it_is_written() {
    for seed in ["4294967295", "0xFFFFFFFF", "-1"] {
        // Python's zlib.crc32(bytes(8), 0xffffffff).
        assert_eq!(first_number(&["crc32", "--hash-seed", seed]), "4294967295\n");
    }
}

#[test]
fn a_seed_reaches_a_command_where_it_asks_for_one() {
    let echo = "sed s/.*/{hash-seed}/";
    assert_eq!(first_number(&["--exec", echo]), "0\n");
    assert_eq!(first_number(&["--exec", echo, "--hash-seed", "0x10"]), "16\n");
}

#[test]
fn a_seed_that_cannot_be_used_is_refused() {
    for (options, phrase) in [
        (&["sha1", "--hash-seed", "1"][..], "takes no seed"),
        (&["--exec", "sed s/.*/1/", "--hash-seed", "1"], "write {hash-seed}"),
        (&["murmur3_32", "--hash-seed", "4294967296"], "has 32 bits"),
        (&["xxh3", "--hash-seed", "one"], "give an integer"),
    ] {
        assert_refused(&mut per_key(options), phrase);
    }
    assert_refused(&mut prngbench(&["check", "--like", "kafka", "--hash-seed", "1"]), "own seed");
}
