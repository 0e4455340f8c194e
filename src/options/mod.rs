//! Options that several commands share.
//!
//! They are plain data, which clap, [`Check`](crate::Check) and the Python module each fill. So
//! that all three get the same checks, ranges belong to the types in [`values`], and conflicts are
//! refused where the options are applied rather than by clap's attributes.

pub mod bits;
pub mod cluster;
mod format;
pub mod generator;
pub mod keys;
pub(crate) mod p_values;
pub mod report;
pub mod strategy;
pub mod subject;
pub(crate) mod sweep;
mod threads;
pub mod values;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, anyhow, bail, ensure};
use prngbench_harness::describe::Request;
use prngbench_harness::results::Preset;
use prngbench_inputs::InputError;
use prngbench_placement::System;

pub use format::{Format, NistFormat};
pub use threads::Threads;

/// The user's own keys, devices and strategies.
#[derive(Default, clap::Args)]
pub struct Setup {
    /// The excess over an ideal hash, in percent, that fail must be surely above; a smaller one that is not chance gets suspect [default: 5; 0 for the paper preset]
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true)]
    pub tolerance: Option<values::Percent>,
    #[command(flatten)]
    pub keys: keys::KeyOptions,
    #[command(flatten)]
    pub cluster: cluster::ClusterOptions,
    #[command(flatten)]
    pub strategy: strategy::StrategyOptions,
}

impl Setup {
    /// Reads the files, as `system` writes them. Returns the preset narrowed to this set-up, and notes on those files.
    pub(crate) fn request(
        self,
        preset: Preset,
        system: Option<&System>,
    ) -> anyhow::Result<(Request, Vec<String>)> {
        ensure!(
            self.cluster.replicas.len() <= 1 && self.strategy.points.len() <= 1,
            "only place takes lists for --replicas and --points; give one number"
        );
        let tolerance = self.tolerance.map(values::Percent::share);
        let mut request = Request { tolerance, ..Request::new(preset) };
        let spread_over =
            self.cluster.spread_over.as_deref().filter(|_| self.cluster.devices_file.is_none());
        let tokens = self.strategy.apply(&mut request, spread_over)?;
        let mut notes = self.cluster.apply(&mut request, tokens, system)?;
        notes.extend(self.keys.apply(&mut request)?);
        Ok((request, notes))
    }
}

/// Refuses `flag` together with any of `others` that is given.
pub(crate) fn excludes(flag: &str, others: &[(&str, bool)]) -> anyhow::Result<()> {
    match others.iter().find(|(_, is_given)| *is_given) {
        Some((other, _)) => bail!("{flag} cannot be used with {other}; leave one of them out"),
        None => Ok(()),
    }
}

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_standard(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Opens and reads a file, and names it in any error.
pub(crate) fn read_file<T>(
    what: &str,
    path: &Path,
    read: impl FnOnce(&mut (dyn Read + Send)) -> Result<T, InputError>,
) -> anyhow::Result<T> {
    let name = format!("{what} {}", path.display());
    let mut file =
        open(path).map_err(|error| anyhow!("cannot open {name}: {error}; check the path"))?;
    read(&mut file).context(name)
}
