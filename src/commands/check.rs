//! `prngbench check`

use std::process::ExitCode;

use prngbench_generators::find;
use prngbench_harness::check;
use prngbench_harness::plan::Plan;
use prngbench_harness::results::{Results, Verdict};
use prngbench_reports::{answer, findings_table};

use crate::host::Host;
use crate::options::{PresetName, ReportOptions, Setup, SystemChoice, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench check xxh3
  prngbench check --lib ./libmine.so --symbol my_hash --strict
  prngbench check --exec 'python3 hash.py' --preset quick
  prngbench check murmur3_32 --keys-file ids.txt --devices-file disks.csv --strategy ring
  prngbench check --like kafka --keys-file ids.txt --devices 12

Exit status: 0 pass or suspect, 1 fail (with --strict, suspect too), 2 an error.";

/// Well-known hashes to set a lookup's time beside; the second stands in when the first is under test.
const YARDSTICKS: [&str; 2] = ["xxh3", "siphash13"];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Exit with status 1 on suspect as well as on fail
    #[arg(long)]
    strict: bool,
    /// How much is measured
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    preset: PresetName,
    #[command(flatten)]
    report: ReportOptions,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    system: SystemChoice,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: Args, host: &Host) -> anyhow::Result<ExitCode> {
    args.threads.install()?;
    let (mut request, mut notes) = args.setup.request(args.preset.into(), host)?;
    let candidate = args.system.open(&mut request, host)?;
    notes.extend(request.settle(std::slice::from_ref(&candidate))?);
    request.pictures = args.report.is_wanted();
    let plan = Plan::for_check(request, &*candidate.generator)?;
    let destination = args.report.prepare("prngbench-check")?;
    let name = YARDSTICKS[usize::from(candidate.generator.info().name == YARDSTICKS[0])];
    let yardstick = find(name)?;
    let (mut results, timing) = host
        .with_progress(|progress| check(&plan, &candidate, Some(yardstick.as_ref()), progress))?;
    let screen =
        |results: &Results, colour| answer(results, timing.map(|timing| (name, timing)), colour);
    destination.deliver(host, &mut results, notes, screen, findings_table)?;
    let worst_allowed = if args.strict { Verdict::Pass } else { Verdict::Suspect };
    Ok(ExitCode::from(u8::from(results.generators[0].verdict > worst_allowed)))
}
