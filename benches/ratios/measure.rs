//! The time and memory of a process.

use std::fmt;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use wait4::Wait4;

/// What a run cost.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// Time on the clock.
    pub seconds: f64,
    /// The most memory resident at once; 0 for work that is no process of its own.
    pub mebibytes: f64,
}

impl Cost {
    /// The cost of this run and then `next`.
    pub fn then(self, next: Cost) -> Cost {
        Cost { seconds: self.seconds + next.seconds, mebibytes: self.mebibytes.max(next.mebibytes) }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = (2.0 - self.seconds.log10().floor()).clamp(0.0, 3.0) as usize;
        write!(out, "{:.decimals$} s", self.seconds)?;
        if self.mebibytes > 0.0 { write!(out, ", {:.0} MiB", self.mebibytes) } else { Ok(()) }
    }
}

/// Runs `command` with its output discarded.
pub fn attempt(command: &mut Command) -> anyhow::Result<(Cost, ExitStatus)> {
    let start = Instant::now();
    let started = command.stdout(Stdio::null()).spawn();
    let used =
        started.with_context(|| format!("cannot run {:?}", command.get_program()))?.wait4()?;
    let mebibytes = used.rusage.maxrss as f64 / f64::from(1 << 20);
    Ok((Cost { seconds: start.elapsed().as_secs_f64(), mebibytes }, used.status))
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> anyhow::Result<Cost> {
    let (cost, status) = attempt(command)?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(cost)
}

/// Something to measure.
pub type Job<'a> = &'a dyn Fn() -> anyhow::Result<Cost>;

/// Each job's median run. The jobs take turns, so that a machine whose speed drifts slows all alike.
pub fn medians<const N: usize>(rounds: usize, jobs: [Job<'_>; N]) -> anyhow::Result<[Cost; N]> {
    let mut runs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (runs, job) in runs.iter_mut().zip(jobs) {
            runs.push(job()?);
        }
    }
    Ok(runs.map(|mut runs: Vec<Cost>| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[rounds / 2]
    }))
}
