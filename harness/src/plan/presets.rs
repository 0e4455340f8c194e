//! What each preset can afford: its cluster sizes, its numbers of keys and its scenarios.

use prngbench_generators::{Generator, Kind};
use prngbench_placement::Strategy;

use crate::results::{History, Preset, Scenario};

/// The study's strategies, cluster sizes and keys for each device.
pub(super) const PAPER_STRATEGIES: [&str; 6] =
    ["ring-adaptive", "redundant-share", "rush-p", "rush-r", "rush-t", "random-slicing"];
pub(super) const PAPER_SIZES: [usize; 3] = [10, 100, 1000];
pub(super) const PAPER_KEYS_PER_DEVICE: u64 = 1000;

/// The large clusters. Each is tried on the key sets that have enough keys for it.
pub(super) const LARGE_SIZES: [usize; 3] = [4096, 16_384, 65_536];
/// Of a preset's clusters, those that the less common key sets go to as well.
pub(super) const SIZES_FOR_ALL_SHAPES: [usize; 5] = [3, 16, 33, 100, 1024];

/// How many keys a generator can be asked about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// One generator that runs in this process has the whole run to itself.
    Full,
    /// The same for a PRNG with a narrow seed. Some shapes have no more keys that fit it.
    NarrowSeed,
    /// The generators of a ranking share the run, and those that plainly fail leave keys to the others.
    Staged,
    /// Several generators share the run, or one must seed a large state for each key.
    Shared,
    /// A hash answers only in batches, through a pipe or an interpreter.
    Batched,
    /// So does a PRNG, whose answers cannot be remembered.
    BatchedPrng,
}

impl Effort {
    /// The effort for a `check` of this generator.
    pub fn of(generator: &dyn Generator) -> Self {
        let info = generator.info();
        match (generator.cursor(Default::default()), info.kind) {
            (None, Kind::Seeded) => Effort::BatchedPrng,
            (None, _) => Effort::Batched,
            _ if info.seeds_slowly => Effort::Shared,
            _ if info.key_bits == 64 => Effort::Full,
            (_, Kind::Seeded) => Effort::NarrowSeed,
            _ => Effort::Shared,
        }
    }
}

/// Cluster sizes, and the keys that go to them.
#[derive(Clone, Copy)]
pub(super) struct Tier {
    pub sizes: &'static [usize],
    pub keys: u64,
    /// Names of shapes; none means the main ones.
    pub shapes: &'static [&'static str],
}

/// Where a lookup is cheap a preset affords more clusters and keys.
#[derive(Clone, Copy)]
pub(super) struct Tiers {
    /// Strategies whose loads follow from a histogram, so that a cluster costs next to nothing. The
    /// sizes include small ones, powers of two, and 31 and 33, the multipliers of well-known string hashes.
    pub counted: Tier,
    /// The keys of each shape that is not a main one, in that tier.
    pub other_keys: u64,
    /// Other strategies that take one number a key.
    pub one_number: Tier,
    /// Strategies that take one number a key, but lay out each cluster anew for each generator (`ring`),
    /// or repeat another strategy of the plan on equal devices (`scaddar`).
    pub one_number_few_sizes: Tier,
    /// Strategies that draw again and again, or score every device.
    pub many_numbers: Tier,
    /// Shapes for weights, replicas, change and two levels, with as many keys as `many_numbers`.
    pub scenario_shapes: &'static [&'static str],
    /// The keys of the per-key stream.
    pub stream_keys: u64,
    /// The keys that are hashed under each salt.
    pub salted_keys: u64,
    /// The outputs of each seed that are compared with its neighbours'.
    pub seed_depth: usize,
    /// Every byte of a key is probed at every length up to this.
    pub probed_length: usize,
}

const STANDARD_SIZES: &[usize] = &[2, 3, 5, 8, 10, 16, 31, 33, 64, 100, 256, 1000, 1024];
const QUICK_SIZES: &[usize] = &[3, 8, 31, 33, 100, 256];

const STANDARD: Tiers = Tiers {
    counted: Tier { sizes: STANDARD_SIZES, keys: 1 << 17, shapes: &[] },
    other_keys: 1 << 16,
    one_number: Tier { sizes: STANDARD_SIZES, keys: 1 << 17, shapes: &[] },
    one_number_few_sizes: Tier { sizes: &[3, 10, 33], keys: 1 << 17, shapes: &[] },
    many_numbers: Tier { sizes: &[3, 16], keys: 1 << 14, shapes: &[] },
    scenario_shapes: &["consecutive", "packed", "prefixed"],
    stream_keys: 1 << 20,
    salted_keys: 1 << 16,
    seed_depth: 1024,
    probed_length: 320,
};

pub(super) const QUICK: Tiers = Tiers {
    counted: Tier { sizes: QUICK_SIZES, keys: 1 << 14, shapes: &[] },
    other_keys: 1 << 14,
    one_number: Tier { sizes: QUICK_SIZES, keys: 1 << 14, shapes: &[] },
    one_number_few_sizes: Tier { sizes: &[10], keys: 1 << 14, shapes: &[] },
    many_numbers: Tier {
        sizes: &[8],
        keys: 1 << 11,
        shapes: &["consecutive", "strided", "packed", "prefixed"],
    },
    scenario_shapes: &["consecutive"],
    stream_keys: 1 << 17,
    salted_keys: 1 << 14,
    seed_depth: 256,
    probed_length: 80,
};

impl Tiers {
    pub fn of(preset: Preset, effort: Effort) -> Self {
        let (rest, main_keys, other_keys) = match (preset, effort) {
            (Preset::Quick, _) => return QUICK,
            (Preset::Paper, _) | (Preset::Standard, Effort::Shared) => return STANDARD,
            (Preset::Standard, Effort::Batched) => (QUICK, 1 << 18, 1 << 16),
            (Preset::Standard, Effort::BatchedPrng) => {
                (Tiers { seed_depth: STANDARD.seed_depth, ..QUICK }, 1 << 16, 1 << 14)
            }
            (Preset::Standard, Effort::Staged) => (STANDARD, 1 << 18, STANDARD.other_keys),
            (Preset::Standard, Effort::NarrowSeed) => (STANDARD, 1 << 19, 1 << 18),
            (Preset::Deep, Effort::BatchedPrng) => (STANDARD, 1 << 19, 1 << 17),
            (Preset::Standard, Effort::Full) => (STANDARD, 1 << 21, 1 << 20),
            (Preset::Deep, Effort::Batched) => (STANDARD, 1 << 21, 1 << 19),
            (Preset::Deep, Effort::Shared | Effort::Staged | Effort::NarrowSeed) => {
                (STANDARD.times(4), 1 << 21, 1 << 19)
            }
            (Preset::Deep, Effort::Full) => (STANDARD.times(4), 1 << 25, 1 << 22),
        };
        Tiers { counted: Tier { keys: main_keys, ..STANDARD.counted }, other_keys, ..rest }
    }

    fn times(mut self, factor: u64) -> Self {
        for tier in [&mut self.one_number, &mut self.one_number_few_sizes, &mut self.many_numbers] {
            tier.keys *= factor;
        }
        Tiers { salted_keys: factor * self.salted_keys, ..self }
    }
}

/// What is tried beyond one copy on equal devices.
pub(super) fn scenarios(strategy: &Strategy) -> [(usize, Scenario); 8] {
    let (plain, weights) = (Scenario::default, vec![1.0, 1.0, 2.0, 4.0]);
    let throughputs = if strategy.tiers { vec![100.0, 500.0, 2000.0] } else { Vec::new() };
    [
        (12, Scenario { weights: weights.clone(), ..plain() }),
        (8, Scenario { replicas: 2, ..plain() }),
        (12, Scenario { replicas: 3, weights, throughputs, ..plain() }),
        (16, Scenario { replicas: 8, ..plain() }),
        // Growth past a power of two, where nested ranges and trees gain a level.
        (15, Scenario { history: History::adding(2), ..plain() }),
        // The last devices, as jump needs, and a whole sub-cluster, as RUSH does.
        (10, Scenario { history: History::removing(vec![8, 9]), ..plain() }),
        (10, Scenario { replicas: 3, history: History::adding(1), ..plain() }),
        (8, Scenario { second_level: 4, ..plain() }),
    ]
}
