//! Drives an `assess` binary of NIST STS, or one that takes the same answers at its menus.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::{env, io};

use anyhow::ensure;

use crate::measure::{self, Cost};

/// STS writes into one folder for each test, and does not make them.
const FOLDERS: [&str; 15] = [
    "ApproximateEntropy",
    "BlockFrequency",
    "CumulativeSums",
    "FFT",
    "Frequency",
    "LinearComplexity",
    "LongestRun",
    "NonOverlappingTemplate",
    "OverlappingTemplate",
    "RandomExcursions",
    "RandomExcursionsVariant",
    "Rank",
    "Runs",
    "Serial",
    "Universal",
];

/// Runs all 15 tests on `sequences` sequences of 1,000,000 bits from `input`.
pub fn run(program: &Path, input: &Path, sequences: u64) -> anyhow::Result<Cost> {
    let folder = tempfile::tempdir()?;
    let results = folder.path().join("experiments/AlgorithmTesting");
    FOLDERS.iter().try_for_each(|test| fs::create_dir_all(results.join(test)))?;
    write_templates(&folder.path().join("templates"))?;
    // A short name, since STS reads it into a small buffer and stops at a space.
    fs::copy(input, folder.path().join("input"))?;
    // From a file; all tests; default parameters; so many sequences; binary.
    let answers = folder.path().join("answers");
    fs::write(&answers, format!("0\ninput\n1\n0\n{sequences}\n1\n"))?;

    let mut command = Command::new(program);
    command
        .arg("1000000")
        .args(env::var("PRNGBENCH_STS_ARGS").unwrap_or_default().split_whitespace());
    // Its exit status is 1 when all goes well, so its report is the proof that it ran.
    let (cost, _) = measure::attempt(command.current_dir(&folder).stdin(File::open(answers)?))?;
    let report = fs::read_to_string(results.join("finalAnalysisReport.txt")).unwrap_or_default();
    let rows = report
        .lines()
        .filter(|row| FOLDERS.iter().any(|test| row.trim_end().ends_with(test)))
        .count();
    ensure!(rows == 188, "{} reported {rows} of the 188 results", program.display());
    Ok(cost)
}

/// The 9-bit templates that cannot overlap themselves.
fn write_templates(folder: &Path) -> io::Result<()> {
    let aperiodic =
        |bits: &u32| (1..9).all(|shift| bits >> shift != bits & ((1 << (9 - shift)) - 1));
    let line = |bits: u32| {
        (0..9).rev().map(|at| (bits >> at & 1).to_string()).collect::<Vec<_>>().join(" ") + "\n"
    };
    fs::create_dir(folder)?;
    fs::write(folder.join("template9"), (0..512).filter(aperiodic).map(line).collect::<String>())
}
