//! What every section works with: a scratch folder, the usual inputs, and the rows that it prints.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, ensure};
use tempfile::TempDir;

use crate::measure::{Cost, run};

pub const SEQUENCES: u64 = 100;
pub const SEQUENCE_BYTES: u64 = 125_000;
pub const ENT_BYTES: u64 = 64 << 20;
pub const STREAM_KEYS: u64 = 1 << 20;

/// A scratch folder, in which every command runs.
pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> anyhow::Result<Self> {
        Ok(Bench(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, program: impl Into<PathBuf>, arguments: &str) -> Command {
        let mut command = Command::new(program.into());
        command.args(arguments.split(' ')).current_dir(&self.0);
        command
    }

    pub fn prngbench(&self, arguments: &str) -> Command {
        self.command(env!("CARGO_BIN_EXE_prngbench"), arguments)
    }

    /// The job of running prngbench.
    pub fn job(&self, arguments: String) -> impl Fn() -> anyhow::Result<Cost> {
        move || run(&mut self.prngbench(&arguments))
    }

    /// Writes a file of random bytes, and gives its name.
    pub fn random_file(&self, bytes: u64) -> anyhow::Result<String> {
        let name = format!("random-{bytes}.bin");
        let mut stream = self.prngbench(&format!("stream ideal --per-key --count {}", bytes / 8));
        ensure!(
            stream.stdout(File::create(self.path(&name))?).status()?.success(),
            "cannot write {name}"
        );
        Ok(name)
    }

    /// Writes a file of text keys, and gives its name.
    pub fn key_file(&self, keys: u64) -> anyhow::Result<String> {
        let name = format!("keys-{keys}.txt");
        let mut file = BufWriter::new(File::create(self.path(&name))?);
        (0..keys).try_for_each(|key| writeln!(file, "user:{key}"))?;
        file.flush()?;
        Ok(name)
    }
}

/// The program that an environment variable names.
pub fn program(variable: &str, what: &str) -> anyhow::Result<PathBuf> {
    let path = std::env::var_os(variable).and_then(|path| fs::canonicalize(path).ok());
    path.with_context(|| format!("set {variable} to the path of {what}"))
}

pub fn row(cells: [&str; 5]) {
    println!("| {} |", cells.join(" | "));
}

/// A row for work that should be the faster.
pub fn speed_up(work: &str, against: &str, [ours, theirs]: [Cost; 2]) {
    let ratio = format!("{:.2}x as fast", theirs.seconds / ours.seconds);
    row([work, against, &ratio, &ours.to_string(), &theirs.to_string()]);
}

/// A row for work that may be the slower.
pub fn time_ratio(work: &str, against: &str, [ours, theirs]: [Cost; 2]) {
    let ratio = format!("{:.2}x the time", ours.seconds / theirs.seconds);
    row([work, against, &ratio, &ours.to_string(), &theirs.to_string()]);
}
