//! `prngbench place`

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use anyhow::{bail, ensure};
use prngbench_generators::Generator;
use prngbench_harness::Error;
use prngbench_harness::place::{Placing, assignments};
use prngbench_harness::plan::{DeviceChoice, KeyChoice, Request};
use prngbench_harness::results::Preset;
use prngbench_harness::setup::place;
use prngbench_reports::AssignmentWriter;
use prngbench_reports::notebook::placing_charts;
use prngbench_reports::terminal::{cell_screen, comparison_screen, comparison_table, loads_table};

use crate::host::Host;
use crate::options::{Format, Setup, SystemChoice, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench place djb2 --strategy modulo --devices 33 --keys decimal
  prngbench place xxh3 --strategy ring --devices 10 --replicas 3 --add 1
  prngbench place xxh3 --strategy ring,jump,random-slicing --devices 100
  prngbench place --like redis --keys-file ids.txt --devices 3 --assignments";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print each key's devices as CSV, a row for each replica
    #[arg(long, conflicts_with = "format")]
    assignments: bool,
    /// How results are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    system: SystemChoice,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: Args, host: &Host) -> anyhow::Result<ExitCode> {
    args.threads.install()?;
    let (mut request, mut notes) = args.setup.request(Preset::default(), host)?;
    let candidate = args.system.open(&mut request, host)?;
    notes.extend(request.settle(std::slice::from_ref(&candidate))?);
    check_one_cell(&request)?;
    notes.extend(args.setup.keys.idle_weights("--assignments").filter(|_| args.assignments));
    if args.assignments || matches!(args.format, Format::Csv | Format::Markdown) {
        notes.iter().for_each(|text| host.note(text));
    }
    if args.assignments {
        write_assignments(request, candidate.generator.as_ref(), args.setup.keys.are_hex(), host)?;
        return Ok(ExitCode::SUCCESS);
    }
    let mut placings = place(request, &candidate)?;
    for placing in &mut placings {
        if let Placing::Measured(detail) = placing {
            detail.notes.splice(0..0, notes.iter().cloned());
        }
    }
    let json = || match &placings[..] {
        [only] => serde_json::to_string(only),
        several => serde_json::to_string(several),
    };
    let json = || json().expect("placings are plain data with string keys") + "\n";
    host.keep_json(json);
    host.keep_charts(|| placing_charts(&placings));
    host.print(match (&placings[..], args.format) {
        ([Placing::Measured(detail)], Format::Table) => cell_screen(detail),
        ([Placing::Measured(detail)], Format::Csv) => loads_table(detail).to_csv(),
        ([Placing::Measured(detail)], Format::Markdown) => loads_table(detail).to_markdown(),
        (_, Format::Json) => json(),
        (several, Format::Table) => comparison_screen(several),
        (several, Format::Csv) => comparison_table(several).to_csv(),
        (several, Format::Markdown) => comparison_table(several).to_markdown(),
    })?;
    Ok(ExitCode::SUCCESS)
}

fn check_one_cell(request: &Request) -> anyhow::Result<()> {
    ensure!(
        !request.strategies.is_empty(),
        "no strategy is given; use --strategy with one from `prngbench list strategies`"
    );
    match (&request.devices, &request.keys) {
        (DeviceChoice::Counts(counts), _) if counts.is_empty() => {
            bail!("no devices are given; use --devices N or --devices-file")
        }
        (DeviceChoice::Counts(counts), _) if counts.len() > 1 => {
            bail!("place shows one cluster; give --devices one number")
        }
        (_, KeyChoice::Shapes(shapes)) if shapes.len() > 1 => {
            bail!("place shows one key set; give --keys one name")
        }
        _ => Ok(()),
    }
}

fn write_assignments(
    request: Request,
    generator: &dyn Generator,
    hex: bool,
    host: &Host,
) -> anyhow::Result<()> {
    ensure!(
        request.strategies.len() == 1,
        "--assignments lists one strategy; give --strategy one name"
    );
    let mut out = BufWriter::with_capacity(1 << 16, host.writer());
    let mut writer = AssignmentWriter::new(hex);
    match assignments(request, generator, |key, device| writer.row(&mut out, key, device)) {
        // Unwrapped, so that a closed pipe is recognised.
        Err(Error::Io(error)) => Err(error.into()),
        placed => Ok(placed.map(|()| out.flush())??),
    }
}
