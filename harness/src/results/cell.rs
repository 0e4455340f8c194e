//! A cell, and what was measured in it.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Verdict;

/// A strategy on a cluster, and what happens to that cluster.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrangement {
    /// The strategy's name.
    pub strategy: String,
    /// How many devices the cluster starts with.
    pub devices: usize,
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

impl Arrangement {
    /// One copy of each key on equal devices that do not change.
    pub fn plain(strategy: &str, devices: usize) -> Self {
        let strategy = strategy.to_owned();
        Self {
            strategy,
            devices,
            weights: Vec::new(),
            throughputs: Vec::new(),
            replicas: 1,
            add: 0,
            remove: Vec::new(),
            second_level: 0,
        }
    }

    /// Whether devices are added or removed.
    pub fn changes(&self) -> bool {
        self.add > 0 || !self.remove.is_empty()
    }
}

impl fmt::Display for Arrangement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weighted = if self.weights.is_empty() { "" } else { " weighted" };
        let plural = if self.devices == 1 { "" } else { "s" };
        write!(f, "{}, {}{weighted} device{plural}", self.strategy, self.devices)?;
        if self.second_level > 0 {
            write!(f, " of {} parts", self.second_level)?;
        }
        if self.replicas > 1 {
            write!(f, ", {} replicas", self.replicas)?;
        }
        if self.add > 0 {
            write!(f, ", {} added", self.add)?;
        }
        if !self.remove.is_empty() {
            write!(f, ", {} removed", self.remove.len())?;
        }
        Ok(())
    }
}

/// An arrangement and a key set; with a generator, one independent piece of a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// The strategy and cluster.
    #[serde(flatten)]
    pub arrangement: Arrangement,
    /// The name of the key set, or of the keys file.
    pub keys: String,
    /// How many keys are placed.
    pub key_count: u64,
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} keys", self.arrangement, self.keys)
    }
}

/// What became of one cell for one generator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum CellOutcome {
    /// The keys were placed.
    Measured(CellResult),
    /// The cell says nothing about this generator.
    NotApplicable {
        /// Why not.
        reason: String,
    },
}

impl CellOutcome {
    /// The result, if there is one.
    pub fn measured(&self) -> Option<&CellResult> {
        match self {
            CellOutcome::Measured(result) => Some(result),
            CellOutcome::NotApplicable { .. } => None,
        }
    }
}

/// The measurements of one cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellResult {
    /// The cell's verdict, allowing for all the tests of the run.
    pub verdict: Verdict,
    /// The loads, after any change of the cluster.
    pub load: Evenness,
    /// What an ideal generator typically gives in the same arrangement.
    pub ideal: Evenness,
    /// Natural log of the chance that an ideal generator is this uneven in any of the cell's tests.
    pub ln_p_uneven: f32,
    /// Natural log of the chance that an ideal generator is this even in any of the cell's tests.
    pub ln_p_even: f32,
    /// How far the fullest device is above what the strategy itself gives it (0.1 is 10%), in a
    /// cell that fails; otherwise 0.
    pub excess: f32,
    /// The standard deviation that chance gives a load, on the scale of `excess`. Ranks need it, and
    /// are settled before results are saved.
    #[serde(skip)]
    pub(crate) noise: f32,
    /// Copies that found no device.
    pub unplaced: u64,
    /// What moved, when the cluster changed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub movement: Option<Movement>,
}

impl CellResult {
    /// Orders cells from harmless to worst: by verdict, then excess, then surprise.
    pub fn severity(&self, other: &Self) -> Ordering {
        let ln_p = |cell: &Self| {
            if cell.verdict == Verdict::Suspect { cell.ln_p_even } else { cell.ln_p_uneven }
        };
        let by_harm = self.verdict.cmp(&other.verdict).then(self.excess.total_cmp(&other.excess));
        by_harm.then(ln_p(other).total_cmp(&ln_p(self)))
    }
}

/// Loads as multiples of each device's fair share.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evenness {
    /// The emptiest device.
    pub min: f32,
    /// The fullest device.
    pub max: f32,
    /// The root mean square distance from 1.
    pub spread: f32,
}

/// Copies moved by a change of the cluster, as shares of all copies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Movement {
    /// Copies on a device that held no copy of their key before.
    pub moved: f32,
    /// Copies whose place in the key's list of replicas holds another device than before.
    pub moved_in_order: f32,
    /// The least that any fair strategy must move.
    pub minimum: f32,
}
