//! Apart from timings, results depend neither on the number of threads nor on the processor.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Fields that hold timings, or follow from them.
const TIMED: [&str; 3] = ["speed", "speed_rank", "timing"];

/// Threads, and the value of `PRNGBENCH_PORTABLE`. With 1 it switches the vector code off.
const MACHINES: [(&str, &str); 3] = [("2", ""), ("1", ""), ("2", "1")];

fn run(folder: &Path, arguments: &str, (threads, portable): (&str, &str)) -> Vec<u8> {
    let output = Command::new(env!("CARGO_BIN_EXE_prngbench"))
        .args(arguments.split_whitespace().chain(["--threads", threads]))
        .env("PRNGBENCH_PORTABLE", portable)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(!output.stdout.is_empty(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn strip(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            // The command holds --threads.
            fields.retain(|name, field| {
                let threads = field.as_str().is_some_and(|text| text.contains("--threads"));
                !(TIMED.contains(&name.as_str()) || threads)
            });
            fields.values_mut().for_each(strip);
        }
        Value::Array(items) => items.iter_mut().for_each(strip),
        _ => {}
    }
}

fn assert_reproducible(folder: &Path, arguments: &str) {
    let [usual, one_thread, portable] = MACHINES.map(|machine| {
        let printed = run(folder, &format!("{arguments} --format json"), machine);
        let mut results = serde_json::from_slice(&printed).unwrap();
        strip(&mut results);
        results
    });
    assert!(usual == one_thread, "{arguments} differs at 1 and 2 threads");
    assert!(usual == portable, "{arguments} differs without the vector code");
}

#[test]
fn a_whole_check_is_reproducible() {
    assert_reproducible(Path::new("."), "check murmur3_32 --preset quick --no-report");
}

#[test]
fn generators_with_vector_kernels_rank_reproducibly() {
    assert_reproducible(
        Path::new("."),
        "rank md5 sha1 mt19937 sfmt19937 unix_rand hellekalek1995 ranlux3 ideal --preset quick --no-report \
         --strategy ring,redundant-share,modulo --devices 20 --keys consecutive --key-count 20000",
    );
}

#[test]
fn a_placement_is_reproducible() {
    assert_reproducible(
        Path::new("."),
        "place xxh3 --strategy ring --devices 10 --replicas 3 --add 1 --key-count 200000",
    );
}

#[test]
fn tests_of_a_file_are_reproducible() {
    let folder = tempfile::tempdir().unwrap();
    let bits = run(folder.path(), "stream taus88 --per-key --count 100000", MACHINES[0]);
    std::fs::write(folder.path().join("bits"), bits).unwrap();
    assert_reproducible(folder.path(), "nist bits");
    assert_reproducible(folder.path(), "ent bits");
}
