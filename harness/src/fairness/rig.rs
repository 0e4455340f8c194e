//! An arrangement made concrete: its clusters, and the placements built on them.

use prngbench_generators::{Draw, Generator};
use prngbench_placement::{Cluster, Cost, Device, Error, Options, Placement, Setup, Strategy};

use crate::results::Arrangement;

/// A strategy with its clusters.
pub(crate) struct Rig {
    pub arrangement: Arrangement,
    pub strategy: &'static Strategy,
    pub options: Options,
    pub cluster: Cluster,
    /// The cluster after its change, or the parts inside a device.
    second: Option<Cluster>,
}

/// A rig's placements, one for each of its clusters.
pub(crate) struct Built {
    pub first: Box<dyn Placement>,
    pub second: Option<Box<dyn Placement>>,
}

/// The device at `index` of the user's cluster or, without one, of a cluster given by count.
/// Past the user's last device come the ones that growth adds.
pub(crate) fn device_at(own: Option<&Cluster>, index: usize, weight: f64) -> Device {
    let Some(devices) = own.map(Cluster::devices) else { return Device::numbered(index, weight) };
    devices.get(index).cloned().unwrap_or_else(|| Device {
        throughput: devices.last().and_then(|last| last.throughput),
        ..Device::named(&format!("added-{index}"), weight)
    })
}

impl Rig {
    /// Lays `arrangement` out on the user's cluster, or on numbered devices.
    pub fn new(
        arrangement: Arrangement,
        strategy: &'static Strategy,
        options: &Options,
        own: Option<&Cluster>,
    ) -> Result<Self, Error> {
        let Arrangement { devices, ref weights, add, ref remove, second_level, .. } = arrangement;
        let repeated =
            |values: &[f64], index: usize| values.get(index % values.len().max(1)).copied();
        let device = |index: usize, weight: f64| {
            let device = device_at(own, index, weight);
            let throughput = repeated(&arrangement.throughputs, index).or(device.throughput);
            Device { throughput, ..device }
        };
        let initial =
            (0..devices).map(|index| device(index, repeated(weights, index).unwrap_or(1.0)));
        let cluster = Cluster::new(initial.collect())?;
        let mut second = (second_level > 0).then(|| Cluster::equal(second_level)).transpose()?;
        if add > 0 {
            let mean = cluster.unit_weight();
            let added = (devices..devices + add).map(|index| device(index, mean));
            second = Some(cluster.grown(added.collect())?);
        }
        if !remove.is_empty() {
            second = Some(second.as_ref().unwrap_or(&cluster).without(remove)?);
        }
        Ok(Rig { arrangement, strategy, options: options.clone(), cluster, second })
    }

    /// Builds the placements. `generator` places the devices, where the strategy has it do so.
    pub fn build(&self, generator: &dyn Generator, draw: Draw) -> Result<Built, Error> {
        let (replicas, options) = (self.arrangement.replicas, &self.options);
        let build =
            |cluster| self.strategy.build(&Setup { cluster, replicas, options, generator, draw });
        Ok(Built {
            first: build(&self.cluster)?,
            second: self.second.as_ref().map(build).transpose()?,
        })
    }

    /// What one key costs. Both placements read the same numbers, and each takes its own steps.
    pub fn cost(&self) -> Cost {
        let cost = |cluster| self.strategy.cost(cluster, self.arrangement.replicas, &self.options);
        let mut total = cost(&self.cluster);
        if let Some(second) = self.second.as_ref().map(cost) {
            total.numbers = total.numbers.max(second.numbers);
            total.scores = total.scores.max(second.scores);
            total.steps += second.steps;
            total.layout_numbers += second.layout_numbers;
            total.bytes += second.bytes;
        }
        total
    }

    /// The cluster whose loads are reported: the changed one, if it changes.
    pub fn last_cluster(&self) -> &Cluster {
        self.second.as_ref().filter(|_| self.arrangement.changes()).unwrap_or(&self.cluster)
    }

    /// The placement on [`Rig::last_cluster`].
    pub fn last_placement<'a>(&self, built: &'a Built) -> &'a dyn Placement {
        built
            .second
            .as_ref()
            .filter(|_| self.arrangement.changes())
            .unwrap_or(&built.first)
            .as_ref()
    }

    /// How many parts each device has; 1 without a second level.
    pub fn parts(&self) -> usize {
        self.arrangement.second_level.max(1)
    }

    /// How many places a key can land in: devices, or parts of devices.
    pub fn bins(&self) -> usize {
        self.last_cluster().devices().len() * self.parts()
    }

    /// How many stable indices its placements can ask a score for.
    pub fn labels_needed(&self) -> usize {
        self.last_cluster().devices().len().max(self.arrangement.second_level)
    }

    /// The name of a device, or of a part as `device/part`.
    pub fn bin_name(&self, bin: usize) -> String {
        let name = &self.last_cluster().devices()[bin / self.parts()].name;
        if self.arrangement.second_level > 0 {
            format!("{name}/{}", bin % self.parts())
        } else {
            name.clone()
        }
    }

    /// The copies for each key that each bin should hold.
    pub fn fair_shares(&self) -> Vec<f64> {
        let shares = self.last_cluster().fair_shares(self.arrangement.replicas);
        shares
            .into_iter()
            .flat_map(|share| std::iter::repeat_n(share / self.parts() as f64, self.parts()))
            .collect()
    }

    /// The share of all copies that must move to restore fair shares after the change.
    pub fn minimum_movement(&self) -> f64 {
        let replicas = self.arrangement.replicas;
        let before = self.cluster.fair_shares(replicas);
        let gain =
            |(device, after): (usize, f64)| (after - before.get(device).unwrap_or(&0.0)).max(0.0);
        self.last_cluster().fair_shares(replicas).into_iter().enumerate().map(gain).sum::<f64>()
            / replicas as f64
    }
}
