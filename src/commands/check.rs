//! `prngbench check`

use std::process::ExitCode;

use anyhow::ensure;
use prngbench_generators::find;
use prngbench_harness::plan::Plan;
use prngbench_harness::results::{Cause, FORMAT_VERSION, Results, SetupResult, Verdict};
use prngbench_harness::setup::{Answer, unjudged};
use prngbench_harness::{Error, check};
use prngbench_reports::terminal::setup_screen;
use prngbench_reports::{answer, findings_table};

use crate::host::Host;
use crate::options::{Format, PresetName, ReportOptions, Setup, SystemChoice, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench check xxh3
  prngbench check --lib ./libmine.so --symbol my_hash --strict
  prngbench check --exec 'python3 hash.py' --preset quick
  prngbench check murmur3_32 --keys-file ids.txt --devices-file disks.csv --strategy ring
  prngbench check --like kafka --keys-file ids.txt --devices 12
  prngbench check --like redis --keys-file requests.log --count-repeats --devices 3 --max-load 1.2

Exit status: 0 pass or suspect, 1 fail (with --strict, suspect too) or above --max-load, 2 an error.";

/// Well-known hashes to set a lookup's time beside; the second stands in when the first is under test.
const YARDSTICKS: [&str; 2] = ["xxh3", "siphash13"];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Exit with status 1 on suspect as well as on fail
    #[arg(long)]
    strict: bool,
    /// Exit with status 1 if the fullest device holds more than this multiple of its share, whatever the cause
    #[arg(long, value_name = "RATIO", value_parser = ratio)]
    max_load: Option<f64>,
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

fn ratio(text: &str) -> Result<f64, &'static str> {
    let ratio = text.parse().ok().filter(|ratio: &f64| ratio.is_finite() && *ratio >= 1.0);
    ratio.ok_or("give a multiple of the fair share from 1 up, such as 1.2 for 20% above it")
}

pub fn run(args: Args, host: &Host) -> anyhow::Result<ExitCode> {
    args.threads.install()?;
    let (mut request, mut notes) = args.setup.request(args.preset.into(), host)?;
    let candidate = args.system.open(&mut request, host)?;
    notes.extend(request.settle(std::slice::from_ref(&candidate))?);
    if !request.is_set_up() {
        ensure!(
            args.max_load.is_none(),
            "--max-load needs your set-up; give --devices or --devices-file, and --strategy or --like"
        );
        let run = "the verdict; for the real loads, give --devices, and --strategy or --like";
        notes.extend(args.setup.keys.idle_weights(run));
    }
    request.max_load = args.max_load;
    request.pictures = args.report.is_wanted();
    let plan = Plan::for_check(request, &*candidate.generator)?;
    let destination = args.report.prepare("prngbench-check")?;
    let name = YARDSTICKS[usize::from(candidate.generator.info().name == YARDSTICKS[0])];
    let yardstick = find(name)?;
    let checked =
        host.with_progress(|progress| check(&plan, &candidate, Some(yardstick.as_ref()), progress));
    if let Err(error @ Error::NothingApplies { .. }) = &checked
        && let Some(answer) = unjudged(&plan, &candidate)?
        && (args.max_load.is_some()
            || answer.findings.iter().any(|found| found.cause == Cause::Keys))
    {
        return without_verdict(&args, host, &answer, &notes, error);
    }
    let (mut results, timing) = checked?;
    let screen =
        |results: &Results, colour| answer(results, timing.map(|timing| (name, timing)), colour);
    destination.deliver(host, &mut results, notes, screen, findings_table)?;
    let worst_allowed = if args.strict { Verdict::Pass } else { Verdict::Suspect };
    let is_overloaded = results.setup.as_ref().is_some_and(SetupResult::exceeds_max_load);
    Ok(ExitCode::from(u8::from(is_overloaded || results.generators[0].verdict > worst_allowed)))
}

/// A few heavy keys are too few to judge a hash by, and their loads are real all the same. Only a
/// run that gates on those loads has then done its job.
fn without_verdict(
    args: &Args,
    host: &Host,
    answer: &Answer,
    notes: &[String],
    error: &Error,
) -> anyhow::Result<ExitCode> {
    let Answer { setup, findings } = answer;
    let json = || {
        let answer = serde_json::json!({
            "format_version": FORMAT_VERSION, "notes": notes, "setup": setup, "findings": findings, "generators": []
        });
        format!("{answer}\n")
    };
    host.keep_json(json);
    notes.iter().for_each(|note| host.note(note));
    host.print(match args.report.format {
        Format::Json => json(),
        _ => setup_screen(setup, findings, host.has_colour()),
    })?;
    let is_settled = setup.exceeds_max_load() || (args.max_load.is_some() && !args.strict);
    ensure!(is_settled, "{error}");
    host.warn(&format!("{error}; no report was written"));
    Ok(ExitCode::from(u8::from(setup.exceeds_max_load())))
}
