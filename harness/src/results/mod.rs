//! What a run measured: plain data, saved as results.json. Every report is rendered from it.

mod cell;
mod file;
mod generator;

use prngbench_generators::Draw;
use serde::{Deserialize, Serialize};

pub use cell::{Arrangement, Cell, CellOutcome, CellResult, Evenness, Movement};
pub use file::{FORMAT_VERSION, FileError};
pub use generator::{Finding, Flaw, GeneratorResult, LoadChart, Speed, StrategyTiming, Timing};

/// One run of `rank` or `check`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    /// The layout of this file.
    pub format_version: u32,
    /// The version of prngbench that measured.
    pub version: String,
    /// The command line, quoted for a POSIX shell.
    pub command: String,
    /// How the run was set up.
    pub options: RunOptions,
    /// Where the timings were taken.
    pub machine: Machine,
    /// What holds for the whole run, such as repeated keys that were dropped.
    pub notes: Vec<String>,
    /// The cells of the plan. Each generator has one outcome for each, in this order.
    pub cells: Vec<Cell>,
    /// The generators, best load rank first.
    pub generators: Vec<GeneratorResult>,
}

/// How much a plan measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    /// Fewer keys and clusters.
    Quick,
    /// Every strategy and key set.
    #[default]
    Standard,
    /// The published study.
    Paper,
}

impl Preset {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Preset::Quick => "quick",
            Preset::Standard => "standard",
            Preset::Paper => "paper",
        }
    }
}

/// The options that shaped a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunOptions {
    /// The preset that the plan was built from.
    pub preset: Preset,
    /// How outputs reached the strategies.
    pub draw: Draw,
    /// How many keys make the per-key stream.
    pub stream_keys: u64,
}

/// The machine of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    /// The processor's model name.
    pub processor: String,
    /// The processor's architecture.
    pub architecture: String,
    /// The operating system.
    pub system: String,
    /// The cores available.
    pub cores: usize,
}

/// What a run concludes. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Neither harm nor structure was seen.
    Pass,
    /// No harm was seen, but there is structure.
    Suspect,
    /// Keys are placed worse than chance allows.
    Fail,
}

impl Verdict {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Pass => "pass",
            Verdict::Suspect => "suspect",
            Verdict::Fail => "fail",
        }
    }
}
