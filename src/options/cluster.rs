//! Which devices take the keys, and what happens to them.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use prngbench_harness::describe::{DeviceList, Devices, DevicesOrigin, Request};
use prngbench_harness::results::{History, Scenario, Step};
use prngbench_inputs::{DeviceFormat, FileStep, TokensFile, read_devices};
use prngbench_placement::{Cluster, MAX_DEVICES, MAX_REPLICAS, System};

use super::values::{Addition, UpTo};
use super::{excludes, read_file};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Devices")]
pub struct ClusterOptions {
    /// Numbers of devices, which are named 0 to N - 1
    #[arg(long, value_name = "N", value_delimiter = ',')]
    pub devices: Vec<UpTo<MAX_DEVICES>>,
    /// Your own devices: a name and an optional weight or capacity a line
    #[arg(long, value_name = "FILE")]
    pub devices_file: Option<PathBuf>,
    /// Weights, repeated over the numbered devices
    #[arg(long, value_name = "W,...", value_delimiter = ',', allow_negative_numbers = true)]
    pub weights: Vec<f64>,
    /// Read throughputs in MB/s, repeated likewise; they set the tiers of suora
    #[arg(long, value_name = "T,...", value_delimiter = ',')]
    pub throughputs: Vec<f64>,
    /// Copies of each key; place takes a list [default: 1]
    #[arg(long, value_name = "K", value_delimiter = ',')]
    pub replicas: Vec<UpTo<MAX_REPLICAS>>,
    /// ceph, cassandra: keep replicas apart by this column of the devices file, such as host, or by the racks of --tokens
    #[arg(long, value_name = "COLUMN")]
    pub spread_over: Option<String>,
    /// Then add devices of the mean weight, and measure what moves: 4,4,8 is three steps, and 4x2 is four devices of weight 2
    #[arg(long, value_name = "N[xWEIGHT],...", value_delimiter = ',')]
    pub add: Vec<Addition>,
    /// In the last step, remove these devices, by name or by position from 0
    #[arg(long, value_name = "DEVICE,...", value_delimiter = ',')]
    pub remove: Vec<String>,
    /// Stop after this many steps of --add, or of the devices file's columns joins and retires
    #[arg(long, value_name = "N")]
    pub steps: Option<UpTo<{ History::MOST_STEPS }>>,
    /// Also choose among this many parts of each device, with the same numbers
    #[arg(long, value_name = "N")]
    pub second_level: Option<UpTo<MAX_DEVICES>>,
}

impl ClusterOptions {
    /// Narrows `request` to these devices, and returns the notes on their file. If no devices are
    /// given, they are those that `tokens` names.
    pub(super) fn apply(
        self,
        request: &mut Request,
        tokens: Option<TokensFile>,
        system: Option<&System>,
    ) -> anyhow::Result<Vec<String>> {
        self.check_conflicts()?;
        let (mut notes, mut of_file) = (Vec::new(), History::default());
        let mut counts: Vec<_> = self.devices.iter().map(|count| count.get()).collect();
        counts.sort_unstable();
        counts.dedup();
        request.clusters = counts.into_iter().map(Devices::Count).collect();
        if let Some(path) = &self.devices_file {
            let format = DeviceFormat { spread_over: self.spread_over.as_deref(), system };
            let file = read_file("devices file", path, |saved| read_devices(saved, &format))?;
            notes.extend(file.notes.iter().map(|note| format!("Devices file: {note}.")));
            let cluster = Cluster::new(file.devices)
                .with_context(|| format!("devices file {}", path.display()))?;
            let step = |FileStep { joining, retiring }| Step {
                add: joining,
                weight: None,
                remove: retiring,
            };
            of_file = History::new(file.steps.into_iter().map(step).collect());
            let (history, origin) = (of_file.clone(), DevicesOrigin::File(path.clone()));
            request.clusters =
                vec![Devices::Listed(DeviceList { cluster, history, origin }.into())];
        } else if let Some(file) = tokens.filter(|_| self.devices.is_empty()) {
            notes.extend(file.notes.iter().map(|note| format!("Tokens file: {note}.")));
            request.clusters =
                vec![Devices::listed(Cluster::new(file.devices)?, DevicesOrigin::Tokens)];
        } else {
            ensure!(
                self.spread_over.is_none(),
                "--spread-over names a column; list the devices in --devices-file or --tokens, and leave out --devices"
            );
        }
        let replicas = self.replicas.first().map_or(1, |count| count.get());
        if self.spread_over.is_some() && replicas == 1 {
            notes.push("With one copy of each key, --spread-over has no replicas to keep apart; give --replicas.".into());
        }
        let history = self.history(of_file, request.clusters.first().and_then(Devices::cluster))?;
        request.settings.spread_over = self.spread_over;
        if let Some(devices) = self.devices.iter().map(|count| count.get()).max() {
            let weights = self.weights.len();
            ensure!(
                weights <= devices,
                "there are {weights} weights for {devices} devices; give fewer weights or more devices"
            );
        }
        request.scenario = Scenario {
            weights: self.weights,
            throughputs: self.throughputs,
            replicas,
            history,
            second_level: self.second_level.map_or(0, UpTo::get),
        };
        Ok(notes)
    }

    /// The steps of the devices file, or else those of the options.
    fn history(&self, of_file: History, own: Option<&Cluster>) -> anyhow::Result<History> {
        let step =
            |added: &Addition| Step { add: added.count, weight: added.weight, remove: Vec::new() };
        let mut steps: Vec<Step> = self.add.iter().map(step).collect();
        let remove = self.remove.iter().map(|device| position(own, device));
        let (mut remove, mut seen) = (remove.collect::<Result<Vec<_>, _>>()?, HashSet::new());
        remove.retain(|&device| seen.insert(device));
        let last = Step { remove, ..steps.pop().unwrap_or_default() };
        steps.push(last);
        let history = if of_file.steps().is_empty() {
            History::new(steps)
        } else {
            let others = [
                ("--add", !self.add.is_empty()),
                ("--remove", !self.remove.is_empty()),
                ("--second-level", self.second_level.is_some()),
            ];
            excludes("a devices file with steps", &others)?;
            of_file
        };
        let (count, most) = (history.steps().len(), History::MOST_STEPS);
        let wanted = self.steps.map_or(count, UpTo::get);
        ensure!(
            wanted <= count,
            "--steps {wanted} is past the end, which is after {count}; give more steps to --add, or in the devices file"
        );
        ensure!(
            wanted <= most,
            "there are {count} steps, and the limit is {most}; join some, or give --steps"
        );
        Ok(history.first(wanted))
    }

    fn check_conflicts(&self) -> anyhow::Result<()> {
        let numbered = [
            ("--devices", !self.devices.is_empty()),
            ("--weights", !self.weights.is_empty()),
            ("--throughputs", !self.throughputs.is_empty()),
        ];
        let one_level = [
            ("--replicas", !self.replicas.is_empty()),
            ("--add", !self.add.is_empty()),
            ("--remove", !self.remove.is_empty()),
        ];
        self.devices_file.as_ref().map_or(Ok(()), |_| excludes("--devices-file", &numbered))?;
        self.second_level.map_or(Ok(()), |_| excludes("--second-level", &one_level))
    }
}

fn position(own: Option<&Cluster>, name: &str) -> anyhow::Result<usize> {
    let named = own.and_then(|own| own.devices().iter().position(|device| device.name == name));
    named.or_else(|| name.parse().ok()).with_context(|| {
        format!("there is no device {name:?} to remove; give its name, or its position from 0")
    })
}
