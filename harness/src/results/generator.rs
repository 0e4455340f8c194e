//! What was measured and concluded about one generator.

use prngbench_generators::Kind;
use prngbench_suites::StreamResult;
use prngbench_suites::speed::Speed;
use serde::{Deserialize, Serialize};

use super::pictures::Pictures;
use super::{CellOutcome, CollisionResult, SaltResult, Verdict};

/// One generator's part of the results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GeneratorResult {
    /// Its name. A plug-in's name is the user's text.
    pub name: String,
    /// Its family of algorithms.
    pub family: String,
    /// How it takes its key.
    pub kind: Kind,
    /// How many bits of an integer key reach it.
    pub key_bits: u32,
    /// The conclusion.
    pub verdict: Verdict,
    /// Its place by load, from 1. Generators that differ only by noise share one.
    pub load_rank: usize,
    /// Its place by speed, from 1, with ties; `None` when speed was not measured.
    pub speed_rank: Option<usize>,
    /// The NIST tests that its per-key stream fails.
    pub nist_failed: Vec<String>,
    /// How many ENT and NIST tests its per-key stream passes.
    pub tests_passed: usize,
    /// How many ENT and NIST tests applied.
    pub tests_run: usize,
    /// The largest excess load in the cells that all the run's generators share.
    pub worst_excess: f32,
    /// The smallest overload in `resolution`; 0 if that is empty.
    pub detectable_overload: f32,
    /// What the run could see in a small, a middling and the largest cluster.
    #[serde(default)]
    pub resolution: Vec<Resolution>,
    /// What is wrong, worst first. One effect is given once, and each strategy has at most one.
    pub findings: Vec<Finding>,
    /// Limits and remarks that do not bear on the verdict.
    pub notes: Vec<String>,
    /// The time for a lookup; `None` for a generator behind a pipe.
    pub speed: Option<Speed>,
    /// ENT and NIST on the per-key stream.
    pub per_key: StreamResult,
    /// ENT and NIST on one seed's outputs, for a seeded PRNG. It does not bear on the verdict.
    pub sequence: Option<StreamResult>,
    /// The loads in its worst cell.
    pub load_chart: LoadChart,
    /// One outcome for each cell of the plan.
    pub cells: Vec<CellOutcome>,
    /// Each of those had its `key_count` over this many keys. It is above 1 where a ranking stopped
    /// early, because the generator had plainly failed.
    #[serde(default = "one")]
    pub key_divisor: u64,
    /// The collisions of each key set.
    #[serde(default)]
    pub collisions: Vec<CollisionResult>,
    /// The tests of independence under a salt.
    #[serde(default)]
    pub salts: Vec<SaltResult>,
    /// Its pictures. Those of a built-in generator follow from its name, and are not saved.
    #[serde(default, skip_serializing_if = "Pictures::need_no_saving")]
    pub pictures: Option<Pictures>,
}

fn one() -> u64 {
    1
}

/// The smallest overload of one device that a run would find 9 times in 10, in one cluster.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resolution {
    /// The size of the cluster.
    pub devices: usize,
    /// The overload (0.1 is 10%), on whichever main key set and device it is hardest to see.
    pub overload: f32,
    /// The strategy in which it would be found.
    pub strategy: String,
    /// The keys that were placed there.
    pub key_count: u64,
    /// Where the keys are too few to show [`Resolution::AIM`], about how many would.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub keys_needed: Option<u64>,
}

impl Resolution {
    /// A run that cannot see this overload in any cluster can see little.
    pub const AIM: f64 = 0.25;
}

/// A kind of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flaw {
    /// Some output bits never change.
    StuckBits,
    /// Distinct keys become one seed.
    KeysCollide,
    /// Devices hold more or less than chance allows.
    Uneven,
    /// The devices' own points on a ring are bunched.
    UnevenPoints,
    /// Keys find no device.
    Unplaced,
    /// Replicas favour particular pairs of devices.
    TiedReplicas,
    /// Moved keys favour particular devices.
    TiedMoves,
    /// Loads are more even than chance allows.
    TooEven,
    /// The per-key stream fails ENT tests.
    Ent,
    /// The per-key stream fails NIST tests.
    Nist,
    /// Distinct keys get the same number more often than chance allows.
    Collisions,
    /// A key's number under one salt tells its number under another.
    TiedSalts,
    /// It has too few values for the cluster, however well it mixes.
    TooNarrow,
    /// A few keys, or groups of keys that stay together, make much of a device's load.
    HeavyKeys,
    /// A change of the cluster moves far more keys than it must.
    ManyMoves,
    /// One seed's outputs run into another's.
    OverlappingStreams,
    /// Different seeds give the same outputs.
    EqualSeeds,
    /// One seed's outputs tell another's.
    CorrelatedStreams,
    /// A seed's outputs soon repeat.
    ShortCycle,
    /// Some part of a key makes no difference to its hash.
    IgnoredInput,
}

impl Flaw {
    /// Whether it says what is wrong with the generator, and not where that does harm.
    pub fn is_in_design(self) -> bool {
        use Flaw::*;
        matches!(
            self,
            OverlappingStreams | EqualSeeds | CorrelatedStreams | ShortCycle | IgnoredInput
        )
    }
}

/// What a fault comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    /// An ideal hash would not show it.
    #[default]
    Generator,
    /// Some keys weigh too much, or are kept together, for any hash to spread them.
    Keys,
    /// The strategy has it with any hash and any keys.
    Strategy,
    /// There are too few keys for the loads to even out.
    Chance,
    /// Replicas cannot be both apart and in proportion to the weights of these devices.
    Cluster,
}

impl Cause {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Cause::Generator => "generator",
            Cause::Keys => "keys",
            Cause::Strategy => "strategy",
            Cause::Chance => "chance",
            Cause::Cluster => "cluster",
        }
    }
}

/// A fault, in a user's terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// The verdict that it earns.
    pub verdict: Verdict,
    /// Its kind.
    pub flaw: Flaw,
    /// What it comes from. Only a fault of the generator bears on the verdict.
    #[serde(default)]
    pub cause: Cause,
    /// At most 32 characters, for a ranking's column.
    pub brief: String,
    /// A sentence with its size and what an ideal generator gives.
    pub text: String,
    /// What to do about it.
    pub advice: String,
    /// The index of the cell where it was seen.
    pub cell: Option<usize>,
    /// The command that shows it, quoted for a POSIX shell.
    pub command: String,
}

impl Finding {
    /// Whether it explains the user's real loads, and has no part in the verdict.
    pub fn is_about_setup(&self) -> bool {
        self.verdict == Verdict::Pass
    }
}

/// The load of each device in one cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoadChart {
    /// The index of the cell.
    pub cell: usize,
    /// Load over fair share, in device order. Beyond 1,024 devices, each is the fullest of a run of neighbours.
    pub loads: Vec<f32>,
    /// The load that an ideal generator's fullest device stays under 99 times in 100.
    pub ideal_limit: f32,
}
