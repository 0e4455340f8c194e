//! What each preset measures.

use prngbench_placement::{Cluster, Options, Strategy, find, strategies};

use super::{KeyChoice, Request, Row};
use crate::Error;
use crate::results::{Preset, Scenario};
use prngbench_inputs::key_sets::{SHAPES, Shape, shape};

/// The study's strategies, cluster sizes and keys for each device.
const PAPER_STRATEGIES: [&str; 6] =
    ["ring-adaptive", "redundant-share", "rush-p", "rush-r", "rush-t", "random-slicing"];
const PAPER_SIZES: [usize; 3] = [10, 100, 1000];
const PAPER_KEYS_PER_DEVICE: u64 = 1000;

/// Lookups are timed on the cluster nearest this size.
const TIMED_SIZE: usize = 12;
/// A cluster of the user's size gets at least this many built-in keys for each device.
const MIN_KEYS_PER_DEVICE: u64 = 20;
/// Of the user's own keys, the preset's scenarios take this many; plain cells take all.
const OWN_KEYS_IN_SCENARIOS: u64 = 1 << 18;

/// Cluster sizes, and the keys that go to them.
struct Tier {
    sizes: &'static [usize],
    keys: u64,
    /// Names of shapes; none means all.
    shapes: &'static [&'static str],
}

/// Where a lookup is cheap a preset affords more clusters and keys.
struct Tiers {
    /// Strategies that take one number a key. The sizes include small ones, powers of two, and 31 and
    /// 33, the multipliers of well-known string hashes.
    one_number: Tier,
    /// Those of them that lay out every cluster anew for each generator, or whose twin is in the plan.
    one_number_few_sizes: Tier,
    /// Strategies that draw again and again, or score every device.
    many_numbers: Tier,
    /// Shapes for weights, replicas, change and two levels, with as many keys as `many_numbers`.
    scenario_shapes: &'static [&'static str],
}

const STANDARD: Tiers = Tiers {
    one_number: Tier {
        sizes: &[2, 3, 5, 8, 10, 16, 31, 33, 64, 100, 256, 1000, 1024],
        keys: 1 << 17,
        shapes: &[],
    },
    one_number_few_sizes: Tier { sizes: &[3, 10, 33], keys: 1 << 17, shapes: &[] },
    many_numbers: Tier { sizes: &[3, 16], keys: 1 << 14, shapes: &[] },
    scenario_shapes: &["consecutive", "packed", "prefixed"],
};

const QUICK: Tiers = Tiers {
    one_number: Tier { sizes: &[3, 8, 31, 33, 100, 256], keys: 1 << 14, shapes: &[] },
    one_number_few_sizes: Tier { sizes: &[10], keys: 1 << 14, shapes: &[] },
    many_numbers: Tier {
        sizes: &[8],
        keys: 1 << 11,
        shapes: &["consecutive", "strided", "packed", "prefixed"],
    },
    scenario_shapes: &["consecutive"],
};

/// What is tried beyond one copy on equal devices.
fn scenarios(strategy: &Strategy) -> [(usize, Scenario); 8] {
    let (plain, weights) = (Scenario::default, vec![1.0, 1.0, 2.0, 4.0]);
    let throughputs = if strategy.tiers { vec![100.0, 500.0, 2000.0] } else { Vec::new() };
    [
        (12, Scenario { weights: weights.clone(), ..plain() }),
        (8, Scenario { replicas: 2, ..plain() }),
        (12, Scenario { replicas: 3, weights, throughputs, ..plain() }),
        (16, Scenario { replicas: 8, ..plain() }),
        // Growth past a power of two, where nested ranges and trees gain a level.
        (15, Scenario { add: 2, ..plain() }),
        // The last devices, as jump needs, and a whole sub-cluster, as RUSH does.
        (10, Scenario { remove: vec![8, 9], ..plain() }),
        (10, Scenario { replicas: 3, add: 1, ..plain() }),
        (8, Scenario { second_level: 4, ..plain() }),
    ]
}

pub(super) fn stream_keys(preset: Preset) -> u64 {
    match preset {
        Preset::Quick => 1 << 17,
        Preset::Standard | Preset::Paper => 1 << 20,
    }
}

/// The arrangements of a request. Once the user names a cluster or a scenario, the preset's own
/// scenarios are left out: the verdict is then about that set-up alone.
pub(super) fn rows(request: &Request) -> Result<Vec<Row>, Error> {
    let chosen = match request.preset {
        _ if !request.strategies.is_empty() => request.strategies.clone(),
        Preset::Paper => PAPER_STRATEGIES.into_iter().map(find).collect::<Result<_, _>>()?,
        _ => strategies().iter().collect(),
    };
    let (own_sizes, paper) = (request.sizes(), request.preset == Preset::Paper);
    let tiers = if request.preset == Preset::Quick { &QUICK } else { &STANDARD };
    let with_scenarios = !paper
        && !request.spelling.system
        && own_sizes.is_empty()
        && request.scenario == Scenario::default();
    let mut rows = Vec::new();
    for strategy in chosen {
        let tier = if paper {
            &Tier { sizes: &PAPER_SIZES, keys: 0, shapes: &["consecutive"] }
        } else {
            tiers.of(strategy, request.strategies.is_empty() && strategy.twin.is_some())?
        };
        // The preset's smallest clusters may lack a device that the user removes.
        let fits = |size: &usize| {
            request.scenario.remove.iter().all(|&device| {
                device < size + request.scenario.add && *size > request.scenario.remove.len()
            })
        };
        let mut sizes: Vec<usize> = if own_sizes.is_empty() {
            tier.sizes.iter().copied().filter(fits).collect()
        } else {
            own_sizes.clone()
        };
        if sizes.is_empty() {
            sizes.extend(tier.sizes.last());
        }
        let timed_size = sizes.iter().copied().min_by_key(|size| size.abs_diff(TIMED_SIZE));
        for devices in sizes {
            let bins = request.scenario.bins(devices) as u64;
            let keys = if paper {
                PAPER_KEYS_PER_DEVICE * bins
            } else {
                tier.keys.max(MIN_KEYS_PER_DEVICE * bins)
            };
            rows.push(Row {
                arrangement: request.arrange(strategy, devices, request.scenario.clone())?,
                key_sets: request.key_sets(&shapes(tier.shapes)?, keys, u64::MAX),
                timed: paper || Some(devices) == timed_size,
            });
        }
        for (devices, scenario) in scenarios(strategy).into_iter().filter(|_| with_scenarios) {
            let (shapes, keys) = (shapes(tiers.scenario_shapes)?, tiers.many_numbers.keys);
            rows.push(Row {
                arrangement: request.arrange(strategy, devices, scenario)?,
                key_sets: request.key_sets(&shapes, keys, OWN_KEYS_IN_SCENARIOS),
                timed: false,
            });
        }
    }
    Ok(rows)
}

/// The rows that are timed, each with few keys, of one shape unless the user has chosen several.
pub(super) fn abridged(request: &Request) -> Result<Vec<Row>, Error> {
    let chosen =
        if let KeyChoice::Shapes(shapes) = &request.keys { shapes.len().max(1) } else { 1 };
    let abridge = |row: Row| {
        let keys =
            QUICK.many_numbers.keys.max(MIN_KEYS_PER_DEVICE * row.arrangement.devices() as u64);
        Row {
            key_sets: row.key_sets.iter().take(chosen).map(|set| set.first(keys)).collect(),
            ..row
        }
    };
    Ok(rows(request)?.into_iter().filter(|row| row.timed).map(abridge).collect())
}

impl Tiers {
    fn of(&self, strategy: &Strategy, has_twin: bool) -> Result<&Tier, Error> {
        let cost = strategy.cost(&Cluster::equal(100)?, 1, &Options::default());
        Ok(match (cost.numbers <= 1.0 && cost.scores == 0.0, strategy.places_devices || has_twin) {
            (true, false) => &self.one_number,
            (true, true) => &self.one_number_few_sizes,
            (false, _) => &self.many_numbers,
        })
    }
}

fn shapes(names: &[&str]) -> Result<Vec<&'static Shape>, Error> {
    if names.is_empty() {
        Ok(SHAPES.iter().collect())
    } else {
        Ok(names.iter().copied().map(shape).collect::<Result<_, _>>()?)
    }
}
