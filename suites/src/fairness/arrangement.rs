//! A strategy on a cluster: all of a cell but its generator and its keys.

use std::sync::OnceLock;

use prngbench_placement::{Cluster, Cost, Device, Error, Options, Strategy};

use super::{Scenario, Step};

/// A strategy with its clusters.
#[derive(Clone)]
pub struct Arrangement {
    pub scenario: Scenario,
    pub strategy: &'static Strategy,
    pub options: Options,
    pub cluster: Cluster,
    /// The cluster after its last step, or the parts inside a device.
    pub(super) second: Option<Cluster>,
    fair_shares: OnceLock<Vec<f64>>,
}

/// The device at `index` of the user's cluster or, without one, of a cluster given by count.
/// Past the user's last device come the ones that growth adds.
fn device_at(own: Option<&Cluster>, index: usize, weight: f64) -> Device {
    let Some(devices) = own.map(Cluster::devices) else { return Device::numbered(index, weight) };
    devices.get(index).cloned().unwrap_or_else(|| Device {
        throughput: devices.last().and_then(|last| last.throughput),
        ..Device::named(&format!("added-{index}"), weight)
    })
}

impl Arrangement {
    /// Sets `scenario` up on numbered devices, or on the user's `own`, of which the first `devices`
    /// are there at the start.
    pub fn new(
        strategy: &'static Strategy,
        devices: usize,
        scenario: Scenario,
        options: &Options,
        own: Option<&Cluster>,
    ) -> Result<Self, Error> {
        let Scenario { ref weights, ref history, second_level, .. } = scenario;
        let repeated =
            |values: &[f64], index: usize| values.get(index % values.len().max(1)).copied();
        let device = |index: usize, weight: f64| {
            let device = device_at(own, index, weight);
            let throughput = repeated(&scenario.throughputs, index).or(device.throughput);
            Device { throughput, ..device }
        };
        let initial =
            (0..devices).map(|index| device(index, repeated(weights, index).unwrap_or(1.0)));
        let cluster = Cluster::new(initial.collect())?;
        let mut second = (second_level > 0).then(|| Cluster::equal(second_level)).transpose()?;
        for (number, Step { add, weight, remove }) in (1..).zip(history.steps()) {
            let (last, weight) =
                (second.as_ref().unwrap_or(&cluster), weight.unwrap_or(cluster.unit_weight()));
            let added = (last.devices().len()..).take(*add).map(|index| device(index, weight));
            let changed = last.grown(added.collect()).and_then(|grown| grown.without(remove));
            second = Some(changed.map_err(|error| match error {
                Error::Invalid(reason) if history.steps().len() > 1 => {
                    Error::Invalid(format!("in step {number}, {reason}"))
                }
                other => other,
            })?);
        }
        Ok(Arrangement {
            scenario,
            strategy,
            options: options.clone(),
            cluster,
            second,
            fair_shares: OnceLock::new(),
        })
    }

    /// How many devices the cluster starts with.
    pub fn devices(&self) -> usize {
        self.cluster.devices().len()
    }

    /// What one key costs. Both placements read the same numbers, and each takes its own steps.
    pub fn cost(&self) -> Cost {
        let cost = |cluster| self.strategy.cost(cluster, self.scenario.replicas, &self.options);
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
        self.second.as_ref().filter(|_| self.scenario.changes()).unwrap_or(&self.cluster)
    }

    /// How many parts each device has; 1 without a second level.
    pub fn parts(&self) -> usize {
        self.scenario.second_level.max(1)
    }

    /// How many places a key can land in: devices, or parts of devices.
    pub fn bins(&self) -> usize {
        self.last_cluster().devices().len() * self.parts()
    }

    /// The labels, by stable index, that any of `arrangements` can ask a score for.
    pub fn labels<'a>(
        arrangements: impl IntoIterator<Item = &'a Arrangement>,
        own: Option<&Cluster>,
    ) -> Vec<Vec<u8>> {
        let needed =
            |each: &Self| each.last_cluster().devices().len().max(each.scenario.second_level);
        let scoring = arrangements.into_iter().filter(|each| each.cost().scores > 0.0);
        let count = scoring.map(needed).max().unwrap_or(0);
        (0..count).map(|index| device_at(own, index, 1.0).label).collect()
    }

    /// The name of a device, or of a part as `device/part`.
    pub fn bin_name(&self, bin: usize) -> String {
        let name = &self.last_cluster().devices()[bin / self.parts()].name;
        if self.scenario.second_level > 0 {
            format!("{name}/{}", bin % self.parts())
        } else {
            name.clone()
        }
    }

    /// The copies for each key that each bin holds in the fairest placement that distinct replicas allow.
    pub fn fair_shares(&self) -> &[f64] {
        self.fair_shares
            .get_or_init(|| self.of_bins(self.last_cluster().capped_shares(self.scenario.replicas)))
    }

    /// The copies for each key that each bin would hold by its weight alone.
    pub fn weight_shares(&self) -> Vec<f64> {
        self.of_bins(self.last_cluster().weight_shares(self.scenario.replicas))
    }

    fn of_bins(&self, of_devices: Vec<f64>) -> Vec<f64> {
        let parts = |share: f64| std::iter::repeat_n(share / self.parts() as f64, self.parts());
        of_devices.into_iter().flat_map(parts).collect()
    }

    /// The share of all copies that must move to get from the first fair shares to the last.
    pub fn minimum_movement(&self) -> f64 {
        self.minimum_movement_from(&self.cluster)
    }

    /// The same from the fair shares of an `earlier` cluster of its history.
    pub fn minimum_movement_from(&self, earlier: &Cluster) -> f64 {
        let replicas = self.scenario.replicas;
        let before = earlier.capped_shares(replicas);
        let gain =
            |(device, after): (usize, f64)| (after - before.get(device).unwrap_or(&0.0)).max(0.0);
        self.last_cluster().capped_shares(replicas).into_iter().enumerate().map(gain).sum::<f64>()
            / replicas as f64
    }
}
