//! A cluster: its devices, and the history of additions and removals.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::device::{Device, check_device};
use super::domains::{Domain, assign_lightest, domains};
use crate::error::Error;

/// The most devices that a cluster may ever have held.
pub const MAX_DEVICES: usize = 1_000_000;

/// The largest ratio between two weights. Strategies hold weights as integers of limited width.
const MAX_WEIGHT_RATIO: f64 = 1e9;

/// One step in a cluster's history.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    Added(Range<usize>),
    /// In ascending order.
    Removed(Vec<usize>),
}

/// Devices by stable index, with the additions and removals that strategies replay.
#[derive(Clone, Debug, PartialEq)]
pub struct Cluster {
    devices: Vec<Device>,
    installed: Vec<f64>,
    history: Vec<Change>,
    initial: usize,
}

impl Cluster {
    /// A cluster that starts with these devices.
    pub fn new(devices: Vec<Device>) -> Result<Self, Error> {
        let initial = devices.len();
        let empty =
            Cluster { devices: Vec::new(), installed: Vec::new(), history: Vec::new(), initial };
        empty.grown(devices)
    }

    /// `count` numbered devices of weight 1.
    pub fn equal(count: usize) -> Result<Self, Error> {
        check_count(count)?;
        Cluster::new((0..count).map(|index| Device::numbered(index, 1.0)).collect())
    }

    /// This cluster after `added` have joined it in one step. If it has domains, a new device
    /// without one joins the lightest.
    pub fn grown(&self, mut added: Vec<Device>) -> Result<Self, Error> {
        let first = self.devices.len();
        check_count(first + added.len())?;
        added.iter().try_for_each(check_device)?;
        assign_lightest(&self.devices, &mut added);
        let mut grown = self.clone();
        if !added.is_empty() {
            grown.history.push(Change::Added(first..first + added.len()));
        }
        grown.installed.extend(added.iter().map(|device| device.weight));
        grown.devices.extend(added);
        grown.check_distinct()?;
        grown.check_weights()?;
        grown.check_domains()?;
        Ok(grown)
    }

    /// This cluster after the devices at these stable indices have left it in one step.
    pub fn without(&self, removed: &[usize]) -> Result<Self, Error> {
        let count = self.devices.len();
        if let Some(index) = removed.iter().find(|&&index| index >= count) {
            return Err(Error::Invalid(format!(
                "there is no device {index} to remove; the devices are 0 to {}",
                count - 1
            )));
        }
        let mut removed = removed.to_vec();
        removed.retain(|&index| self.devices[index].weight > 0.0);
        removed.sort_unstable();
        removed.dedup();
        let mut shrunk = self.clone();
        for &index in &removed {
            shrunk.devices[index].weight = 0.0;
        }
        if !removed.is_empty() {
            shrunk.history.push(Change::Removed(removed));
        }
        shrunk.check_weights()?;
        Ok(shrunk)
    }

    /// Every device by stable index. Removed ones stay, with weight 0.
    pub fn devices(&self) -> &[Device] {
        &self.devices
    }

    /// Whether its devices have failure domains.
    pub fn has_domains(&self) -> bool {
        self.devices[0].domain.is_some()
    }

    /// Its failure domains, in order of first appearance. Empty if it has none.
    pub fn domains(&self) -> Vec<Domain<'_>> {
        domains(&self.devices)
    }

    /// The same devices and history, without failure domains.
    pub fn without_domains(&self) -> Self {
        let mut flat = self.clone();
        flat.devices.iter_mut().for_each(|device| device.domain = None);
        flat
    }

    /// Each device's part of the total weight, times `replicas`. A load is measured against this.
    /// It may be above 1, which no placement of distinct replicas can reach.
    pub fn weight_shares(&self, replicas: usize) -> Vec<f64> {
        let total: f64 = self.devices.iter().map(|device| device.weight).sum();
        self.devices.iter().map(|device| device.weight * replicas as f64 / total).collect()
    }

    /// The shares nearest to [`weight_shares`](Cluster::weight_shares) that distinct replicas can
    /// reach: at most one copy of a key on a device, and in a domain if there are enough domains.
    /// They sum to `replicas`, or to the number of live devices if that is less.
    pub fn capped_shares(&self, replicas: usize) -> Vec<f64> {
        let mut domains = self.domains();
        domains.retain(|domain| domain.weight > 0.0);
        if domains.len() < replicas {
            return capped_at_one(self.weights(), replicas.min(self.live_count()));
        }
        let of_domains = capped_at_one(domains.iter().map(|it| it.weight).collect(), replicas);
        let mut shares = vec![0.0; self.devices.len()];
        for (domain, share) in domains.iter().zip(of_domains) {
            for &device in &domain.devices {
                shares[device] = share * self.devices[device].weight / domain.weight;
            }
        }
        shares
    }

    /// How many devices have a weight above 0.
    pub fn live_count(&self) -> usize {
        self.devices.iter().filter(|device| device.weight > 0.0).count()
    }

    /// Whether a device has left, as opposed to having had weight 0 all along.
    pub(crate) fn was_removed(&self, device: usize) -> bool {
        self.devices[device].weight == 0.0 && self.installed[device] > 0.0
    }

    /// How many devices it started with.
    pub(crate) fn initial_count(&self) -> usize {
        self.initial
    }

    /// The stable indices of the devices with a weight above 0.
    pub(crate) fn live(&self) -> Vec<u32> {
        (0..).zip(&self.devices).filter(|(_, device)| device.weight > 0.0).map(|x| x.0).collect()
    }

    pub(crate) fn weights(&self) -> Vec<f64> {
        self.devices.iter().map(|device| device.weight).collect()
    }

    pub(crate) fn labels(&self) -> Vec<Vec<u8>> {
        self.devices.iter().map(|device| device.label.clone()).collect()
    }

    /// The weight that each device had when it joined.
    pub(crate) fn installed(&self) -> &[f64] {
        &self.installed
    }

    /// Every step, the first being the addition of the initial devices.
    pub(crate) fn history(&self) -> &[Change] {
        &self.history
    }

    /// The stable indices of the initial devices, and of each later addition.
    pub(crate) fn additions(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        self.history.iter().filter_map(|change| match change {
            Change::Added(added) => Some(added.clone()),
            Change::Removed(_) => None,
        })
    }

    /// The mean weight on joining of those of `devices` that had any.
    pub(crate) fn mean_weight(&self, devices: impl Iterator<Item = usize>) -> Option<f64> {
        let mut weights =
            devices.map(|device| self.installed[device]).filter(|&weight| weight > 0.0);
        // Summing differences keeps the mean of equal weights exact.
        let first = weights.next()?;
        let (sum, count) =
            weights.fold((0.0, 1.0), |(sum, n), weight| (sum + (weight - first), n + 1.0));
        Some(first + sum / count)
    }

    /// The mean weight of the initial devices: a unit that no later change alters.
    pub fn unit_weight(&self) -> f64 {
        self.mean_weight(0..self.initial).expect("a cluster starts with a live device")
    }

    /// A default size: `each` for each initial device, doubled only when `needed` outgrows it.
    pub(crate) fn room(&self, each: usize, needed: usize) -> usize {
        let planned = each * self.initial;
        planned * needed.div_ceil(planned).next_power_of_two()
    }

    pub(crate) fn has_equal_weights(&self) -> bool {
        let (lightest, heaviest) = extremes(self.devices.iter().map(|device| device.weight));
        lightest == heaviest
    }

    fn check_distinct(&self) -> Result<(), Error> {
        let (mut names, mut labels) = (FxHashSet::default(), FxHashSet::default());
        match self.devices.iter().find(|d| !names.insert(&d.name) || !labels.insert(&d.label)) {
            Some(device) => Err(Error::Invalid(format!(
                "device {:?} appears twice; give each device a name of its own",
                device.name
            ))),
            None => Ok(()),
        }
    }

    fn check_domains(&self) -> Result<(), Error> {
        let without = self.devices.iter().find(|device| device.domain.is_none());
        match without.filter(|_| self.devices.iter().any(|device| device.domain.is_some())) {
            Some(device) => Err(Error::Invalid(format!(
                "device {:?} has no failure domain, though others do; give it one",
                device.name
            ))),
            None => Ok(()),
        }
    }

    fn check_weights(&self) -> Result<(), Error> {
        if self.live_count() == 0 {
            return Err(Error::Invalid("a cluster needs a device with a weight above 0".into()));
        }
        let (lightest, heaviest) = extremes(self.installed.iter().copied());
        if heaviest > lightest * MAX_WEIGHT_RATIO {
            return Err(Error::Invalid(format!(
                "weights {lightest} and {heaviest} differ by more than {MAX_WEIGHT_RATIO:e} times; \
                 give them in the same unit, or use 0 for a device that takes no keys"
            )));
        }
        Ok(())
    }
}

/// The smallest and largest of the weights above 0.
pub(crate) fn extremes(weights: impl Iterator<Item = f64>) -> (f64, f64) {
    let live = weights.filter(|&weight| weight > 0.0);
    live.fold((f64::INFINITY, 0.0), |(low, high), weight| (low.min(weight), high.max(weight)))
}

/// Shares of `copies` in proportion to `weights`. What a share has above 1 goes to the others.
fn capped_at_one(mut weights: Vec<f64>, copies: usize) -> Vec<f64> {
    let mut shares = vec![0.0; weights.len()];
    for left in (1..=copies).rev() {
        let total: f64 = weights.iter().sum();
        let full = weights.iter().position(|weight| weight * left as f64 >= total);
        if let Some(full) = full {
            (shares[full], weights[full]) = (1.0, 0.0);
            continue;
        }
        for (share, weight) in shares.iter_mut().zip(weights) {
            *share += weight * left as f64 / total;
        }
        break;
    }
    shares
}

fn check_count(count: usize) -> Result<(), Error> {
    if (1..=MAX_DEVICES).contains(&count) {
        return Ok(());
    }
    Err(Error::Invalid(format!("a cluster has 1 to {MAX_DEVICES} devices, not {count}")))
}
