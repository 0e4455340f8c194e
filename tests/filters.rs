//! `--exec` on any system. This program is its own filter, so the tests need no shell's tools.

use std::fs::{self, File};
use std::io::{self, BufRead, Write};
use std::process::{Command, Output};
use std::{env, thread, time};

use libtest_mimic::{Arguments, Failed, Trial};
use tempfile::TempDir;

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["filter", words @ ..] => filter(words),
        ["hang", lock] => hang(lock),
        _ => {
            let tests = vec![
                Trial::test("quoted_paths_and_arguments_reach_the_filter_whole", quoted),
                Trial::test("a_filter_that_hangs_is_named_and_ended", hung),
            ];
            libtest_mimic::run(&Arguments::from_args(), tests).exit();
        }
    }
}

/// Answers with the xxh3 of each key, if it got the expected `words`.
fn filter(words: &[&str]) {
    assert_eq!(words, ["two words", "a&b"]);
    let mut out = io::stdout().lock();
    for line in io::stdin().lock().lines().map(Result::unwrap) {
        let byte = |at| u8::from_str_radix(&line[at..at + 2], 16).unwrap();
        let key: Vec<u8> = (0..line.len()).step_by(2).map(byte).collect();
        write!(out, "{}\r\n", xxhash_rust::xxh3::xxh3_64(&key)).unwrap();
    }
}

/// Holds a lock on a file for as long as it lives, and writes to the file if that is a minute.
fn hang(lock: &str) {
    let mut file = File::create(lock).unwrap();
    file.lock().unwrap();
    thread::sleep(time::Duration::from_secs(60));
    file.write_all(b"survived").unwrap();
}

/// A folder with a link to this program, and that link's path in quotes. The path has spaces.
fn linked() -> (TempDir, String) {
    let folder = TempDir::with_prefix_in("my filters", env!("CARGO_TARGET_TMPDIR")).unwrap();
    let link = folder.path().join(format!("the filter{}", env::consts::EXE_SUFFIX));
    fs::hard_link(env::current_exe().unwrap(), &link).unwrap();
    (folder, format!("\"{}\"", link.display()))
}

fn stream(generator: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_prngbench"));
    command.args(["stream", "--per-key", "--count", "5000"]).args(generator).output().unwrap()
}

fn quoted() -> Result<(), Failed> {
    let (_folder, program) = linked();
    let output = stream(&["--exec", &format!(r#"{program} filter "two words" "a&b""#)]);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.stdout.len() == 40_000 && output.stdout == stream(&["xxh3"]).stdout);
    Ok(())
}

fn hung() -> Result<(), Failed> {
    let (folder, program) = linked();
    let lock = folder.path().join("lock");
    let command = format!(r#"{program} hang "{}""#, lock.display());
    let output = stream(&["--exec", &command, "--timeout", "5"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("hung"), "{output:?}");
    // This waits until the filter has gone.
    let file = File::open(&lock)?;
    file.lock()?;
    assert_eq!(io::read_to_string(file)?, "");
    Ok(())
}
