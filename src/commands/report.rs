//! `prngbench report`

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, ensure};
use prngbench_harness::results::Results;
use prngbench_reports::{Folder, ranking_table, rankings};

use crate::console;
use crate::options::{Format, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench report results.json --out site            render everything again, in site/
  prngbench report results.json --format markdown     and print the rankings as Markdown";

/// Many times the results of the whole registry. Anything longer is some other file.
const MAX_BYTES: u64 = 256 << 20;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The results.json of a run, or its folder; - is standard input
    #[arg(value_name = "RESULTS.json")]
    results: PathBuf,
    /// The folder for the tables, charts, patterns and report.html
    #[arg(long, value_name = "DIR", default_value = "prngbench-report")]
    out: PathBuf,
    /// How to print the rankings
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    args.threads.install()?;
    let path = if args.results.is_dir() { args.results.join("results.json") } else { args.results };
    let mut results = read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let folder = Folder::prepare(&args.out)?;
    results.redraw_pictures()?;
    folder.write(&results)?;
    let text = match args.format {
        Format::Table => {
            let page = prngbench_reports::plain(&args.out.join("report.html").to_string_lossy());
            format!("{}\nReport: {page}\n", rankings(&results, console::has_colour()))
        }
        Format::Json => results.to_json(),
        Format::Csv => ranking_table(&results).to_csv(),
        Format::Markdown => ranking_table(&results).to_markdown(),
    };
    console::print(text)?;
    Ok(ExitCode::SUCCESS)
}

fn read(path: &Path) -> anyhow::Result<Results> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut saved = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut saved)?;
    ensure!(
        saved.len() as u64 <= MAX_BYTES,
        "it is over the limit of {} MiB; give the results.json that rank or check wrote",
        MAX_BYTES >> 20
    );
    Ok(Results::from_json(&saved)?)
}
