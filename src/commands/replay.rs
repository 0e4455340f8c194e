//! `prngbench replay`

use std::path::PathBuf;

use anyhow::bail;
use prngbench_harness::describe::ReplaySpec;
use prngbench_harness::run::replay;
use prngbench_inputs::{KeyFormat, RequestLog, read_log};
use prngbench_placement::MAX_DEVICES;
use prngbench_reports::terminal::replay_screen;
use prngbench_reports::{replay_numbers, replay_table};
use prngbench_suites::figures::percent;

use crate::console::{Console, Printer};
use crate::options::keys::KeyType;
use crate::options::values::{Addition, Percent, UpTo};
use crate::options::{Format, Threads, read_file};

const EXAMPLES: &str = "\
Examples:
  prngbench replay --devices 10 --add 3,4,5,7,9,12
  prngbench replay io.csv --column block --operation-column op --devices 8 --add 4,4 --cache 2%";

/// The length of the log that stands in for the user's.
const MADE_UP_REQUESTS: usize = 1_000_000;

const MODEL: &str = "Each distinct key is one block, and a block whose first request is a write is \
    new then. Where nothing is moved, a new block goes to the disks that joined last. The steps \
    are spaced evenly through the log. Disk timing and parity are not modelled.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Requests in order, one key a line; - is standard input [default: a made-up log]
    #[arg(value_name = "LOG")]
    log: Option<PathBuf>,
    /// The equal disks at the start
    #[arg(long, value_name = "N")]
    devices: UpTo<MAX_DEVICES>,
    /// The disks that join in each step
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    add: Vec<Addition>,
    /// What the cache partition holds after the last step, in percent of the log's blocks
    #[arg(long, value_name = "PERCENT", default_value = "1", allow_negative_numbers = true, value_parser = cache_size)]
    cache: f64,
    /// Take the keys from this CSV column: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN", requires = "log")]
    column: Option<String>,
    /// The column that says whether a request is a read or a write [default: all are reads]
    #[arg(long, value_name = "COLUMN", requires = "column")]
    operation_column: Option<String>,
    /// The column of the requests' sizes, for GDSF [default: all are equal]
    #[arg(long, value_name = "COLUMN", requires = "column")]
    size_column: Option<String>,
    /// How a key is written; text takes it exactly as it stands
    #[arg(long, value_name = "TYPE", ignore_case = true, requires = "log")]
    key_type: Option<KeyType>,
    /// Lines above the first request [default: a title and a header are recognised]
    #[arg(long, value_name = "N", requires = "log")]
    skip_lines: Option<u64>,
    /// How results are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    threads: Threads,
}

fn cache_size(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().map(Percent::share).filter(|&share| share > 0.0 && share <= 1.0);
    share.ok_or("give a percentage of the log's blocks, above 0 and up to 100")
}

pub fn run(options: Options) -> anyhow::Result<()> {
    options.threads.install()?;
    let cache = options.cache;
    if options.add.iter().any(|step| step.weight.is_some()) {
        bail!(
            "a stripe takes the same from every disk, so disks have no weights here; give --add counts alone"
        );
    }
    let (log, notes) = options.log()?;
    let additions = options.add.iter().map(|step| step.count).collect();
    let mut replay =
        replay(&ReplaySpec { log: &log, devices: options.devices.get(), additions, cache })?;
    replay.notes = notes;
    let held =
        (replay.cache_per_device * replay.layouts[0].last().devices) as f64 / log.blocks as f64;
    if (held - cache).abs() > 0.1 * cache {
        let note = format!(
            "Each disk caches a whole number of blocks, at least one. So the cache ends with {} of the blocks, not {}.",
            percent(held),
            percent(cache)
        );
        replay.notes.insert(0, note);
    }
    if matches!(options.format, Format::Csv | Format::Markdown) {
        replay.notes.iter().for_each(|note| Console.note(note));
    }
    Console.print(match options.format {
        Format::Table => replay_screen(&replay),
        Format::Csv => replay_numbers(&replay).to_csv(),
        format => format.render(&replay_table(&replay), &replay)?,
    })
}

impl Options {
    /// The log, and what its user must know about how it was taken.
    fn log(&self) -> anyhow::Result<(RequestLog, Vec<String>)> {
        let Some(path) = &self.log else {
            let how = format!("No log was given, so this one is made up: {}.", ReplaySpec::MADE_UP);
            return Ok((ReplaySpec::made_up_log(MADE_UP_REQUESTS)?, vec![how, MODEL.into()]));
        };
        let format = KeyFormat {
            column: self.column.clone(),
            weight_column: self.size_column.clone(),
            skip_lines: self.skip_lines,
            ..KeyType::format(self.key_type)
        };
        let log = read_file("log", path, |saved| {
            read_log(saved, &format, self.operation_column.as_deref())
        })?;
        let assumed = [
            (
                log.blocks == log.requests.len(),
                "No key is repeated, so a cache can serve nothing. If a line holds more than its key, name the key's field with --column.",
            ),
            (
                self.operation_column.is_none(),
                "Without --operation-column every request is a read, so no block is new and WLRU is LRU.",
            ),
            (
                self.size_column.is_none(),
                "Without --size-column all requests are of one size, so GDSF is LFUDA.",
            ),
            (true, MODEL),
        ];
        let of_file = log.notes.iter().map(|note| format!("Log: {note}."));
        let assumed = assumed.into_iter().filter(|each| each.0).map(|each| each.1.to_owned());
        let notes = of_file.chain(assumed).collect();
        Ok((log, notes))
    }
}
