//! Where `rank` and `check` put their results.

use std::path::{Path, PathBuf};

use prngbench_harness::plan::shell_line;
use prngbench_harness::results::Results;
use prngbench_reports::{Folder, Table};

use super::Format;
use crate::host::Host;

#[derive(clap::Args)]
pub struct ReportOptions {
    /// The folder for results.json, report.html, tables and pictures [default: prngbench-report for rank, prngbench-check for check]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write no folder
    #[arg(long, conflicts_with = "out")]
    no_report: bool,
    /// How results are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub format: Format,
}

/// A folder that has been checked, and the form in which results are printed.
pub struct Destination {
    folder: Option<(Folder, PathBuf)>,
    format: Format,
}

impl ReportOptions {
    /// Whether a folder is written.
    pub fn is_wanted(&self) -> bool {
        !self.no_report
    }

    /// Checks the folder before the work starts.
    pub fn prepare(&self, default: &str) -> anyhow::Result<Destination> {
        let path = self.out.as_deref().unwrap_or(Path::new(default));
        let folder = (!self.no_report).then(|| Folder::prepare(path)).transpose()?;
        Ok(Destination {
            folder: folder.map(|folder| (folder, path.to_owned())),
            format: self.format,
        })
    }
}

impl Destination {
    /// Prints and saves `results`. They are printed first, so that a full disk loses no more than the folder.
    pub fn deliver(
        &self,
        host: &Host,
        results: &mut Results,
        notes: Vec<String>,
        screen: impl FnOnce(&Results, bool) -> String,
        table: fn(&Results) -> Table,
    ) -> anyhow::Result<()> {
        let arguments =
            host.arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
        results.command = shell_line(std::iter::once("prngbench".to_owned()).chain(arguments));
        results.notes.splice(0..0, notes);
        if matches!(self.format, Format::Csv | Format::Markdown) {
            results.notes.iter().for_each(|note| host.note(note));
        }
        host.keep_results(results);
        let printed = host.print(match self.format {
            Format::Table => screen(results, host.has_colour()),
            Format::Json => results.to_json(),
            Format::Csv => table(results).to_csv(),
            Format::Markdown => table(results).to_markdown(),
        });
        if let Some((folder, path)) = &self.folder {
            folder.write(results)?;
            if self.format == Format::Table {
                let page = path.join("report.html");
                host.print(format!(
                    "\nFull report: {}\n",
                    prngbench_reports::plain(&page.to_string_lossy())
                ))?;
            }
        }
        printed
    }
}
