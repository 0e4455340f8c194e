//! The commands, one file for each.
//!
//! `check`, `place`, `rank` and `nist` serve every front: each takes its options and returns an
//! [`Outcome`]. The others are only for the terminal, and print as they go.

mod calibrate;
pub mod check;
mod completions;
mod ent;
mod list;
pub mod nist;
mod pattern;
pub mod place;
pub mod rank;
mod replay;
mod report;
mod stream;
mod study;

use clap::{Parser, Subcommand};

use crate::console::Console;
use crate::environment::Environment;
use crate::options::Threads;
use crate::outcome::Outcome;
use crate::print::print;

const EXAMPLES: &str = "\
Examples:
  prngbench rank --all                     rank every built-in generator
  prngbench check xxh3                     is this hash fit for placement?
  prngbench place crc32 --strategy ring --devices 10
  prngbench nist random.bin                NIST SP 800-22 on a file

Exit status: 0 done, 1 a fail verdict from check or nist, 2 an error.";

/// Will this hash or PRNG spread your keys evenly over your devices, and what does it cost?
#[derive(Parser)]
#[command(name = "prngbench", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Rank generators by load and by speed
    Rank(rank::Options),
    /// Give a verdict on one hash or PRNG
    Check(check::Options),
    /// Show one placement in full, or compare strategies
    Place(place::Options),
    /// Replay a log of requests on a growing array, with and without CRAID's cache
    Replay(replay::Options),
    /// Regenerate a paper's tables and figures, or list the papers
    Study(study::Options),
    /// Draw a generator's numbers as a picture
    Pattern(pattern::Options),
    /// Render saved results again, without measuring
    Report(report::Options),
    /// Write a generator's numbers, for other testers to read
    Stream(stream::Options),
    /// Measure the false alarm rates of the verdicts, or the smallest flaws they catch
    Calibrate(calibrate::Options),
    /// List the generators, strategies or key sets
    List(list::Options),
    /// Run the 15 tests of NIST SP 800-22 on files of bits
    Nist(nist::Options),
    /// Print ENT's entropy, chi-square, mean, pi and serial correlation of files
    Ent(ent::Options),
    /// Print a shell's completion script
    Completions(completions::Options),
}

impl Cli {
    /// Runs the chosen command on the terminal, and returns whether its gate passed.
    pub fn run(self, environment: &Environment) -> anyhow::Result<bool> {
        let done = |result: anyhow::Result<()>| result.map(|()| true);
        match self.command {
            Command::Rank(options) => gate(options.threads, || rank::run(options, environment)),
            Command::Check(options) => gate(options.threads, || check::run(options, environment)),
            Command::Place(options) => gate(options.threads, || place::run(options, environment)),
            Command::Nist(options) => gate(options.threads, || nist::run(options, environment)),
            Command::Pattern(options) => done(pattern::run(options, environment)),
            Command::Replay(options) => done(replay::run(options)),
            Command::Study(options) => done(study::run(options, environment)),
            Command::Report(options) => done(report::run(options)),
            Command::Stream(options) => done(stream::run(options, environment)),
            Command::Calibrate(options) => done(calibrate::run(options, environment)),
            Command::List(options) => done(list::run(options)),
            Command::Ent(options) => done(ent::run(options, environment)),
            Command::Completions(options) => done(completions::run(options)),
        }
    }
}

/// Runs a command, prints its outcome and returns whether it passed.
fn gate(threads: Threads, run: impl FnOnce() -> anyhow::Result<Outcome>) -> anyhow::Result<bool> {
    threads.install()?;
    let outcome = run()?;
    print(&outcome, &mut Console)?;
    outcome.passed
}
