//! What `place` measures: one cell in full.

use std::collections::BTreeMap;

use prngbench_suites::fairness::Expectation;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{Cell, Evenness, Finding, Movement, SetupResult, StepResult, Timing, Verdict};

/// What became of one strategy.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum Placing {
    /// The keys were placed.
    Measured(Box<Detail>),
    /// The strategy does not support the set-up.
    NotApplicable {
        /// The strategy's name.
        strategy: String,
        /// Why not.
        reason: String,
    },
}

impl Placing {
    /// Its figures, if it has any.
    pub fn measured(&self) -> Option<&Detail> {
        if let Placing::Measured(detail) = self { Some(detail) } else { None }
    }
}

/// One cell in full. Lists are in device order, after any change of the cluster.
#[derive(Clone, Debug, Serialize)]
pub struct Detail {
    /// The generator's name.
    pub generator: String,
    /// The cell.
    #[serde(flatten)]
    pub cell: Cell,
    /// The verdict on this cell alone; `None`, with a note, where it cannot be judged.
    pub verdict: Option<Verdict>,
    /// What is wrong.
    pub findings: Vec<Finding>,
    /// Remarks that do not bear on the verdict.
    pub notes: Vec<String>,
    /// The devices' names.
    pub names: Vec<String>,
    /// The copies on each device, or what they weigh.
    #[serde(serialize_with = "whole_as_integers")]
    pub loads: Vec<f64>,
    /// The copies that each device would hold with its fair share.
    pub fair_loads: Vec<f64>,
    /// The part of the ring that each device's points own.
    pub arcs: Option<Vec<f64>>,
    /// Copies that found no device.
    pub unplaced: u64,
    /// The loads against fair shares.
    pub load: Evenness,
    /// What an ideal generator typically gives.
    pub ideal: Evenness,
    /// The load that an ideal generator's fullest device stays under 99 times in 100.
    pub ideal_limit: f64,
    /// Natural log of the chance that an ideal generator is this uneven.
    pub ln_p_uneven: f64,
    /// Natural log of the chance that an ideal generator is this even.
    pub ln_p_even: f64,
    /// Where the unevenness comes from.
    pub unevenness: Unevenness,
    /// How a dead device's rebuild falls on the rest.
    pub rebuild: Option<Rebuild>,
    /// What the change of the cluster moved.
    pub movement: Option<Movement>,
    /// What it moves under an ideal generator.
    pub ideal_movement: Option<Movement>,
    /// The time for a lookup; `None` for a generator behind a pipe.
    pub timing: Option<Timing>,
    /// The bytes that lookups need.
    pub memory: usize,
    /// The mean probes for a key, in disk labeling.
    pub probes: Option<f64>,
    /// Sizes of the layout, by name.
    pub layout: BTreeMap<&'static str, f64>,
    /// The mean read throughput in MB/s, if the devices have throughputs.
    pub read_throughput: Option<f64>,
    /// The workload's use of each tier, under `suora`.
    pub tiers: Vec<TierRow>,
    /// The fullest device, and what its overload comes from.
    pub setup: Option<SetupResult>,
    /// The cluster at its start and after each step; none if it does not change.
    pub steps: Vec<StepResult>,
    /// The value of `--points`, if the strategy reads it.
    pub points: Option<usize>,
    /// What the strategy cannot do, though this cell may not ask for it.
    pub limits: Vec<Limit>,
    /// Its place among the strategies that it was compared with on one cluster.
    pub standing: Option<Standing>,
    /// Why to use it, if it stands first.
    pub recommendation: Option<String>,
}

impl Detail {
    /// The load of the fullest device, at whichever step that is highest.
    pub fn highest_load(&self) -> f32 {
        self.steps.iter().map(|step| step.load.max).fold(self.load.max, f32::max)
    }

    /// The copies that all steps together move, and the minimum. Without steps, those of one more device.
    pub fn total_moves(&self) -> Option<[f32; 2]> {
        let each = self.steps.iter().map(|step| [step.moved, step.minimum]);
        each.reduce(|sum, step| [sum[0] + step[0], sum[1] + step[1]])
            .or(self.movement.map(|movement| [movement.moved, movement.minimum]))
    }
}

/// Something that a strategy cannot do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Limit {
    /// It takes only devices of one weight.
    EqualWeights,
    /// It places only one copy of a key.
    OneReplica,
    /// It has a fixed count of slots, and most keys move when the cluster outgrows them.
    FixedSlots,
}

/// A strategy's place among others.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Standing {
    /// From 1.
    pub rank: usize,
    /// The first criterion in which it is clearly worse than the best that were left.
    pub loses_on: Option<Criterion>,
}

/// What strategies are compared by, most important first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Criterion {
    /// The hash fails in it, or copies find no device.
    Verdict,
    /// The fullest device at any step.
    Load,
    /// The copies that the steps move.
    Moves,
    /// How evenly a dead device's rebuild is spread.
    Rebuild,
    /// How many things it could not do, should the cluster need them later.
    Limits,
    /// The time for a lookup.
    Time,
    /// The bytes that lookups need.
    Memory,
}

impl Criterion {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Criterion::Verdict => "verdict",
            Criterion::Load => "load",
            Criterion::Moves => "moves",
            Criterion::Rebuild => "rebuild",
            Criterion::Limits => "limits",
            Criterion::Time => "time",
            Criterion::Memory => "memory",
        }
    }
}

/// A count of keys is written without a decimal point.
fn whole_as_integers<S: Serializer>(loads: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    let number = |&load: &f64| match load as u64 {
        whole if whole as f64 == load => Value::from(whole),
        _ => Value::from(load),
    };
    serializer.collect_seq(loads.iter().map(number))
}

/// Shares of the loads' mean square distance from fair. They sum to 1, or are all 0 for exact fairness.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Unevenness {
    /// What the strategy has with an ideal generator and endless keys.
    pub strategy: f64,
    /// What comes from having only so many keys.
    pub chance: f64,
    /// The rest, where the cell fails; otherwise it cannot be told from 0.
    pub generator: f64,
    /// What comes from keys that differ in weight, or are kept together.
    pub keys: f64,
}

/// The largest part of any device's rebuild that falls on one other, over that one's fair part.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Rebuild {
    /// With this generator.
    pub worst: f64,
    /// In the control's larger sample, on the same layout.
    pub ideal: f64,
}

/// One tier of throughput, once the workload's keys have warmed up.
#[derive(Clone, Debug, Serialize)]
pub struct TierRow {
    /// Its devices' read throughput in MB/s.
    pub throughput: Option<f64>,
    /// How many devices it has.
    pub devices: usize,
    /// The reads at which a key reaches it.
    pub threshold: u64,
    /// The copies that it holds for each key.
    pub copies: f64,
    /// The share of keys that moved here from a slower tier.
    pub moved_in: f64,
    /// Its share of all reads.
    pub reads: f64,
}

impl Unevenness {
    pub(crate) fn new(load: Evenness, ideal: &Expectation, verdict: Option<Verdict>) -> Self {
        let (strategy, chance) = (ideal.strategy_variance, ideal.sampling_variance);
        let generator = if verdict == Some(Verdict::Fail) {
            (f64::from(load.spread).powi(2) - strategy - chance).max(0.0)
        } else {
            0.0
        };
        let total = (strategy + chance + generator).max(f64::MIN_POSITIVE);
        Unevenness {
            strategy: strategy / total,
            chance: chance / total,
            generator: generator / total,
            keys: 0.0,
        }
    }

    /// Adds the part of the keys' weights. `counted` is the load with each key counted once, and
    /// the others are an ideal hash's loads without the weights and with them.
    pub(crate) fn allow_for_weights(
        &mut self,
        counted: Evenness,
        equal: Evenness,
        weighted: Evenness,
    ) {
        let variance = |loads: Evenness| f64::from(loads.spread).powi(2);
        let so_far = variance(if self.generator > 0.0 { counted } else { equal });
        let keys = (variance(weighted) - variance(equal)).max(0.0);
        self.keys = keys / (keys + so_far).max(f64::MIN_POSITIVE);
        for part in [&mut self.strategy, &mut self.chance, &mut self.generator] {
            *part *= 1.0 - self.keys;
        }
    }

    /// Where keys go by their reads, the differences between tiers are the strategy's, and those
    /// within a tier the keys'. `of_tiers` is the load without the second, and `ideal` with both.
    pub(crate) fn allow_for_tiers(&mut self, of_tiers: Evenness, ideal: Evenness) {
        let between = f64::from(of_tiers.spread / ideal.spread.max(f32::MIN_POSITIVE)).powi(2);
        let both = self.strategy + self.keys;
        self.strategy = both * between.min(1.0);
        self.keys = both - self.strategy;
    }
}
