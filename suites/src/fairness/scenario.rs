//! What a cell asks of a cluster beyond one copy of each key on equal devices.

use serde::{Deserialize, Serialize};

/// Weights, replicas, a change of the cluster, or a second level. The default has none of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    /// Weights, repeated over the devices. Empty when they are equal or come from a devices file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<f64>,
    /// Read throughputs in MB/s, repeated likewise. They set the tiers of `suora`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub throughputs: Vec<f64>,
    /// Copies of each key.
    pub replicas: usize,
    /// How many devices are then added.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub add: usize,
    /// The stable indices of the devices that are then removed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remove: Vec<usize>,
    /// How many parts inside each device the same numbers then choose from; 0 for one level.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub second_level: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Default for Scenario {
    fn default() -> Self {
        let (weights, throughputs, remove) = Default::default();
        Scenario { weights, throughputs, replicas: 1, add: 0, remove, second_level: 0 }
    }
}

impl Scenario {
    /// Whether devices are added or removed.
    pub fn changes(&self) -> bool {
        self.add > 0 || !self.remove.is_empty()
    }

    /// The most devices, or parts of devices, that a cluster which starts with `devices` comes to.
    pub fn bins(&self, devices: usize) -> usize {
        devices.saturating_add(self.add).saturating_mul(self.second_level.max(1))
    }
}
