//! The commands, one file for each.

mod calibrate;
mod check;
mod completions;
mod ent;
mod list;
mod nist;
mod pattern;
mod place;
mod rank;
mod report;
mod stream;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::host::Host;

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
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Rank generators by load and by speed
    Rank(rank::Args),
    /// Give a verdict on one hash or PRNG
    Check(check::Args),
    /// Show one placement in full, or compare strategies
    Place(place::Args),
    /// Draw a generator's numbers as a picture
    Pattern(pattern::Args),
    /// Render saved results again, without measuring
    Report(report::Args),
    /// Write a generator's numbers, for other testers to read
    Stream(stream::Args),
    /// Measure the false alarm rates of the verdicts, or the smallest flaws they catch
    Calibrate(calibrate::Args),
    /// List the generators, strategies or key sets
    List(list::Args),
    /// Run the 15 tests of NIST SP 800-22 on files of bits
    Nist(nist::Args),
    /// Print ENT's entropy, chi-square, mean, pi and serial correlation of files
    Ent(ent::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
}

impl Cli {
    /// Runs the chosen command.
    pub fn run(self, host: &Host) -> anyhow::Result<ExitCode> {
        match self.command {
            Command::Rank(args) => rank::run(args, host),
            Command::Check(args) => check::run(args, host),
            Command::Place(args) => place::run(args, host),
            Command::Pattern(args) => pattern::run(args, host),
            Command::Report(args) => report::run(args),
            Command::Stream(args) => stream::run(args, host),
            Command::Calibrate(args) => calibrate::run(args, host),
            Command::List(args) => list::run(args),
            Command::Nist(args) => nist::run(args, host),
            Command::Ent(args) => ent::run(args, host),
            Command::Completions(args) => completions::run(args),
        }
    }
}
