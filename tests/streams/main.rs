//! End-to-end tests of `prngbench nist` and `prngbench ent`.

mod ent;
mod nist;
mod programs;

use std::path::Path;

use prngbench_generators::{find, per_key_stream};

/// What a run of the binary did.
struct Run {
    status: i32,
    out: Vec<u8>,
    err: String,
}

impl Run {
    fn text(&self) -> &str {
        str::from_utf8(&self.out).unwrap()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.out).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, expected: &str) {
        assert_eq!((self.status, self.err.lines().count()), (2, 1), "{}", self.err);
        assert!(self.err.contains(expected), "{}", self.err);
    }
}

fn run_in(folder: &Path, arguments: &str, input: impl Into<Vec<u8>>) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_prngbench"));
    let output = command
        .current_dir(folder)
        .args(arguments.split_whitespace())
        .write_stdin(input)
        .output()
        .unwrap();
    let err = String::from_utf8(output.stderr).unwrap();
    Run { status: output.status.code().unwrap(), out: output.stdout, err }
}

fn run(arguments: &str, input: impl Into<Vec<u8>>) -> Run {
    run_in(Path::new("."), arguments, input)
}

/// The start of SHA-1's per-key stream.
fn sound(bytes: usize) -> Vec<u8> {
    let mut stream = vec![0; bytes.next_multiple_of(8)];
    per_key_stream(&*find("sha1").unwrap(), 0, &mut stream).unwrap();
    stream.truncate(bytes);
    stream
}

fn as_text_bits(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:08b}\r\n")).collect()
}
