//! Options that several commands share.

pub mod bits;
mod cluster;
mod format;
mod generator;
mod keys;
mod p_values;
mod report;
mod strategy;
mod threads;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::Context;
use prngbench_harness::plan::Request;
use prngbench_harness::results::Preset;
use prngbench_inputs::InputError;

use crate::host::Host;
pub use format::Format;
pub use generator::{GeneratorChoice, Plugin, SystemChoice, admitted};
pub use p_values::PValues;
pub use report::ReportOptions;
pub use threads::Threads;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum PresetName {
    /// Fewer keys and clusters
    Quick,
    /// Every kind of test, in seconds for each generator
    #[default]
    Standard,
    /// The same tests with up to 16 times the keys
    Deep,
    /// The published study
    Paper,
}

impl From<PresetName> for Preset {
    fn from(name: PresetName) -> Self {
        match name {
            PresetName::Quick => Preset::Quick,
            PresetName::Standard => Preset::Standard,
            PresetName::Deep => Preset::Deep,
            PresetName::Paper => Preset::Paper,
        }
    }
}

/// The user's own keys, devices and strategies.
#[derive(clap::Args)]
pub struct Setup {
    /// The excess over an ideal hash, in percent, that fail must be surely above; a smaller one that is not chance gets suspect [default: 5; 0 for the paper preset]
    #[arg(long, value_name = "PERCENT", value_parser = percentage, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    #[command(flatten)]
    pub keys: keys::KeyOptions,
    #[command(flatten)]
    cluster: cluster::ClusterOptions,
    #[command(flatten)]
    strategy: strategy::StrategyOptions,
}

impl Setup {
    /// The preset narrowed to this set-up, and notes on the files that were read.
    pub fn request(&self, preset: Preset, host: &Host) -> anyhow::Result<(Request, Vec<String>)> {
        let mut request = Request { tolerance: self.tolerance, ..Request::new(preset) };
        let with_tokens = self.strategy.apply(&mut request)?;
        let notes =
            [self.cluster.apply(&mut request, &with_tokens)?, self.keys.apply(&mut request, host)?]
                .concat();
        Ok((request, notes))
    }
}

/// `5` or `5%`, as a share.
fn percentage(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).trim().parse::<f64>().ok();
    let percent = percent.filter(|percent| (0.0..=1000.0).contains(percent));
    percent
        .map(|percent| percent / 100.0)
        .ok_or("give a percentage from 0 to 1000, such as 5 or 2.5%")
}

/// Options spelled again, for the commands that findings give.
#[derive(Default)]
struct Words(Vec<String>);

impl Words {
    fn with(mut self, option: &str, value: Option<impl Display>) -> Self {
        self.0.extend(value.into_iter().flat_map(|value| [option.to_owned(), value.to_string()]));
        self
    }
}

/// Reads a file, or standard input for `-`, and names it in any error.
fn read_file<T>(
    what: &str,
    path: &Path,
    read: impl FnOnce(&mut (dyn Read + Send)) -> Result<T, InputError>,
) -> anyhow::Result<T> {
    let name = format!("{what} {}", path.display());
    if path == Path::new("-") {
        return read(&mut io::stdin()).context(name);
    }
    let mut file = File::open(path)
        .map_err(|error| anyhow::anyhow!("cannot open {name}: {error}; check the path"))?;
    read(&mut file).context(name)
}
