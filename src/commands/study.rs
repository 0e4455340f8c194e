//! `prngbench study`

use std::path::{Path, PathBuf};

use prngbench_generators::position_by_name;
use prngbench_reports::{Folder, Table, plain};
use prngbench_studies::{Method, STUDIES, Scale, Study};

use super::rank;
use crate::console::{Console, Printer};
use crate::environment::Environment;
use crate::options::report::ReportOptions;
use crate::options::values::PresetName;
use crate::options::{Format, Threads};
use crate::print::print;

const EXAMPLES: &str = "\
Examples:
  prngbench study
  prngbench study asura
  prngbench study disk-labeling --full --out results";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// The study to run [default: list them]
    #[arg(value_name = "NAME")]
    name: Option<String>,
    /// Use the paper's own counts of keys and devices, which can take days
    #[arg(long, requires = "name")]
    full: bool,
    /// The folder for report.html, the tables and the charts [default: prngbench-study/NAME]
    #[arg(long, value_name = "DIR", requires = "name")]
    out: Option<PathBuf>,
    /// How results are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
}

pub fn run(options: Options, environment: &Environment) -> anyhow::Result<()> {
    let Options { name, full, out, format, threads } = options;
    let Some(name) = name else { return list(format) };
    threads.install()?;
    let study = find(&name)?;
    let path = out.unwrap_or_else(|| Path::new("prngbench-study").join(study.name));
    let Method::Experiments(experiments) = study.method else {
        let report = ReportOptions { out: Some(path), no_report: false, format };
        let (generators, setup, plugin) = Default::default();
        let preset = PresetName::Paper;
        let options =
            rank::Options { generators, all: false, preset, report, threads, setup, plugin };
        return print(&rank::run(options, environment)?, &mut Console);
    };
    let (folder, scale) =
        (Folder::prepare(&path)?, if full { Scale::Full } else { Scale::Default });
    let found = environment.with_progress(|progress| study.run(experiments, scale, progress))?;
    let printed = Console.print(match format {
        Format::Table => found.screen(),
        format => format.render(&found.claims(), &found)?,
    });
    // The folder comes last, so that a full disk loses nothing else.
    folder.write_study(&found)?;
    if format == Format::Table {
        Console.print(format!(
            "\nFull report: {}\n",
            plain(&path.join("report.html").to_string_lossy())
        ))?;
    }
    printed
}

fn find(name: &str) -> anyhow::Result<&'static Study> {
    let names: Vec<&str> = STUDIES.iter().map(|study| study.name).collect();
    let found = position_by_name(name, &names).map_err(|nearest| {
        anyhow::anyhow!(
            "there is no study {name:?}; the nearest is {}, and `prngbench study` lists all",
            names[nearest]
        )
    })?;
    Ok(&STUDIES[found])
}

fn list(format: Format) -> anyhow::Result<()> {
    let mut table = Table::new("").left("Study").left("What it regenerates");
    STUDIES.iter().for_each(|study| table.row([study.name, study.summary]));
    Console.print(format.render(&table, &STUDIES)?)
}
