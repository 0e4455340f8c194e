//! `prngbench calibrate`

use prngbench_generators::Kind;
use prngbench_harness::calibration::{calibrate, ideal_subject, sensitivity};
use prngbench_harness::plan::Plan;
use prngbench_reports::terminal::{calibration_screen, sensitivity_table, uniformity_table};

use crate::console::{Console, Printer};
use crate::environment::Environment;
use crate::options::values::PresetName;
use crate::options::{Format, Setup, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench calibrate --preset quick --runs 1000
  prngbench calibrate --preset quick --prng --bits 32
  prngbench calibrate --strategy ring --devices-file disks.csv --keys-file ids.txt
  prngbench calibrate --preset quick --planted";

/// Each run's sample of p-values is kept; this many take about 3 GiB.
const MAX_RUNS: u64 = 100_000;
/// About how many runs the search for planted flaws takes.
const PLANTED_RUNS: usize = 120;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// How many ideal generators are run
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=MAX_RUNS))]
    runs: u64,
    /// The key of the first of them; the others count up from it
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u32,
    /// The width of their results
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = clap::value_parser!(u32).range(32..=64))]
    bits: u32,
    /// Run seeded PRNGs, and not hashes
    #[arg(long)]
    prng: bool,
    /// Run the plan of rank, whose generators share one control, and not that of check
    #[arg(long)]
    rank: bool,
    /// Plant flaws instead, and find the smallest that get fail
    #[arg(long, conflicts_with_all = ["runs", "seed", "bits", "prng", "rank"])]
    planted: bool,
    /// The plan under test
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    preset: PresetName,
    /// How results are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(options: Options, environment: &Environment) -> anyhow::Result<()> {
    options.threads.install()?;
    let (mut request, notes) = options.setup.request(options.preset.into(), None)?;
    notes.iter().for_each(|note| Console.note(note));
    let kind = if options.prng { Kind::Seeded } else { Kind::Hash };
    request.test(vec![ideal_subject(kind, 64, 0)])?;
    let plan = if options.rank { Plan::for_rank(request) } else { Plan::for_check(request) }?;
    let text = if options.planted {
        let plan = plan.repeated(PLANTED_RUNS)?;
        let found = environment.with_progress(|progress| sensitivity(&plan, progress))?;
        options.format.render(&sensitivity_table(&found), &found)?
    } else {
        // The limit on work applies to one run, since the user chose the number of runs.
        let calibration = environment.with_progress(|progress| {
            calibrate(&plan, options.bits, options.seed.into(), options.runs, progress)
        })?;
        match options.format {
            Format::Table => calibration_screen(&calibration),
            format => format.render(&uniformity_table(&calibration), &calibration)?,
        }
    };
    Console.print(text)
}
