//! `prngbench rank`

use std::process::ExitCode;

use anyhow::ensure;
use prngbench_generators::{PAPER, find, registry};
use prngbench_harness::plan::Plan;
use prngbench_harness::results::Preset;
use prngbench_harness::{Candidate, rank_all};
use prngbench_reports::{ranking_table, rankings};

use crate::host::Host;
use crate::options::{Plugin, PresetName, ReportOptions, Setup, Threads, admitted};

const EXAMPLES: &str = "\
Examples:
  prngbench rank --all
  prngbench rank xxh3 murmur3_32 crc32c --strategy ring --devices 12
  prngbench rank xxh3 --lib ./libmine.so --symbol my_hash
  prngbench rank --preset paper";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Built-in generators; `prngbench list generators` names them
    #[arg(value_name = "GENERATOR", value_delimiter = ',')]
    generators: Vec<String>,
    /// Every built-in generator
    #[arg(long)]
    all: bool,
    /// How much is measured
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    preset: PresetName,
    #[command(flatten)]
    report: ReportOptions,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    plugin: Plugin,
}

pub fn run(args: Args, host: &Host) -> anyhow::Result<ExitCode> {
    args.threads.install()?;
    let candidates = candidates(&args, host)?;
    let (mut request, mut notes) = args.setup.request(args.preset.into(), host)?;
    notes.extend(request.settle(&candidates)?);
    notes.extend(args.setup.keys.idle_weights("rank, whose verdicts count each key once"));
    request.pictures = args.report.is_wanted();
    let plan = Plan::new(request, candidates.len())?;
    let destination = args.report.prepare("prngbench-report")?;
    let mut results = host.with_progress(|progress| rank_all(&plan, &candidates, progress))?;
    destination.deliver(host, &mut results, notes, rankings, ranking_table)?;
    Ok(ExitCode::SUCCESS)
}

fn candidates(args: &Args, host: &Host) -> anyhow::Result<Vec<Candidate>> {
    let mut generators = if args.all { registry() } else { Vec::new() };
    let by_default = if args.generators.is_empty() && Preset::from(args.preset) == Preset::Paper {
        &PAPER[..]
    } else {
        &[]
    };
    for name in args.generators.iter().map(String::as_str).chain(by_default.iter().copied()) {
        let generator = find(name)?;
        if generators.iter().all(|earlier| earlier.info().name != generator.info().name) {
            generators.push(generator);
        }
    }
    let built_in = generators.into_iter().map(|generator| args.plugin.built_in(generator));
    let mut candidates = built_in.collect::<anyhow::Result<Vec<_>>>()?;
    for own in args.plugin.open(host)? {
        candidates.push(admitted(own)?);
    }
    ensure!(
        !candidates.is_empty(),
        "there is nothing to rank; give --all, some generators, or --preset paper"
    );
    Ok(candidates.into_iter().map(|candidate| host.stoppable(candidate)).collect())
}
