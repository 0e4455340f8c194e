//! Whole runs on every core, against another build.

use crate::bench::{Bench, program, time_ratio};
use crate::measure::{medians, run};

pub fn check(bench: &Bench) -> anyhow::Result<()> {
    compare(bench, "check xxh3", "check xxh3", 3)
}

pub fn rank(bench: &Bench) -> anyhow::Result<()> {
    compare(bench, "rank --all", "rank --all", 3)
}

pub fn deep(bench: &Bench) -> anyhow::Result<()> {
    compare(bench, "check xxh3 --preset deep", "check xxh3", 1)
}

pub fn paper(bench: &Bench) -> anyhow::Result<()> {
    compare(bench, "rank --preset paper", "rank --preset paper", 1)
}

fn compare(bench: &Bench, ours: &str, theirs: &str, rounds: usize) -> anyhow::Result<()> {
    let baseline = program("PRNGBENCH_BASELINE", "a release build to compare with")?;
    let theirs_job = || run(&mut bench.command(&baseline, theirs));
    let costs = medians(rounds, [&bench.job(ours.to_owned()), &theirs_job])?;
    time_ratio(&format!("`{ours}`"), &format!("`{theirs}` of the baseline"), costs);
    Ok(())
}
