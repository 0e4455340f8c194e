//! Which devices take the keys, and what happens to them.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use clap::builder::RangedU64ValueParser;
use prngbench_harness::plan::{DeviceChoice, Request};
use prngbench_harness::results::Scenario;
use prngbench_inputs::read_devices;
use prngbench_placement::{Cluster, Device, MAX_DEVICES, MAX_REPLICAS};

use super::{Words, read_file};

fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}

#[derive(clap::Args)]
#[command(next_help_heading = "Devices")]
pub struct ClusterOptions {
    /// Numbers of devices, which are named 0 to N - 1
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = up_to(MAX_DEVICES), conflicts_with = "devices_file")]
    devices: Vec<usize>,
    /// Your own devices: a name and an optional weight or capacity a line
    #[arg(long, value_name = "FILE")]
    devices_file: Option<PathBuf>,
    /// Weights, repeated over the numbered devices
    #[arg(
        long,
        value_name = "W,...",
        value_delimiter = ',',
        conflicts_with = "devices_file",
        allow_negative_numbers = true
    )]
    weights: Vec<f64>,
    /// Read throughputs in MB/s, repeated likewise; they set the tiers of suora
    #[arg(long, value_name = "T,...", value_delimiter = ',', conflicts_with = "devices_file")]
    throughputs: Vec<f64>,
    /// Copies of each key
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = up_to(MAX_REPLICAS))]
    replicas: usize,
    /// Then add this many devices of the mean weight, and measure what moves
    #[arg(long, value_name = "N", value_parser = up_to(MAX_DEVICES))]
    add: Option<usize>,
    /// Then remove these devices, by name or by position from 0, and measure what moves
    #[arg(long, value_name = "DEVICE,...", value_delimiter = ',')]
    remove: Vec<String>,
    /// Also choose among this many parts of each device, with the same numbers
    #[arg(long, value_name = "N", value_parser = up_to(MAX_DEVICES), conflicts_with_all = ["replicas", "add", "remove"])]
    second_level: Option<usize>,
}

impl ClusterOptions {
    /// Narrows `request` to these devices, and returns what there is to say about their file.
    /// Where none are given, the devices are those `with_tokens`.
    pub(super) fn apply(
        &self,
        request: &mut Request,
        with_tokens: &[String],
    ) -> anyhow::Result<Vec<String>> {
        let mut notes = Vec::new();
        let mut counts = self.devices.clone();
        counts.sort_unstable();
        counts.dedup();
        request.devices = DeviceChoice::Counts(counts);
        if let Some(path) = &self.devices_file {
            let file = read_file("devices file", path, |saved| read_devices(saved))?;
            notes.extend(file.notes.iter().map(|note| format!("Devices file: {note}.")));
            request.devices = DeviceChoice::Own(
                Cluster::new(file.devices)
                    .with_context(|| format!("devices file {}", path.display()))?,
            );
            request.spelling.devices_file =
                Words::default().with("--devices-file", Some(path.display())).0;
        } else if self.devices.is_empty() && !with_tokens.is_empty() {
            let devices = with_tokens.iter().map(|name| Device::named(name, 1.0));
            request.devices = DeviceChoice::Own(Cluster::new(devices.collect())?);
        }
        if let Some(&devices) = self.devices.iter().max() {
            let weights = self.weights.len();
            ensure!(
                weights <= devices,
                "there are {weights} weights for {devices} devices; give fewer weights or more devices"
            );
        }
        request.scenario = Scenario {
            weights: self.weights.clone(),
            throughputs: self.throughputs.clone(),
            replicas: self.replicas,
            add: self.add.unwrap_or(0),
            remove: self
                .remove
                .iter()
                .map(|device| position(&request.devices, device))
                .collect::<Result<_, _>>()?,
            second_level: self.second_level.unwrap_or(0),
        };
        Ok(notes)
    }
}

fn position(devices: &DeviceChoice, name: &str) -> anyhow::Result<usize> {
    let named = match devices {
        DeviceChoice::Own(cluster) => {
            cluster.devices().iter().position(|device| device.name == name)
        }
        DeviceChoice::Counts(_) => None,
    };
    named.or_else(|| name.parse().ok()).with_context(|| {
        format!("there is no device {name:?} to remove; give its name, or its position from 0")
    })
}
