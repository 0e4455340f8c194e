//! The rows of a request: which strategies meet which clusters and key sets.

use prngbench_generators::Draw;
use prngbench_inputs::key_sets::{KeySet, Role, SHAPES, Shape, shape};
use prngbench_placement::{Cluster, Setup, Strategy, find, strategies};
use prngbench_suites::fairness::{control, keys_to_judge};

use super::Row;
use super::presets::{self, LARGE_SIZES, QUICK, SIZES_FOR_ALL_SHAPES, Tier, Tiers};
use crate::Error;
use crate::describe::{Devices, KeyChoice, Request};
use crate::results::{History, Preset, Scenario};

/// Lookups are timed on the cluster nearest this size.
const TIMED_SIZE: usize = 12;
/// A cluster that is not one of the preset's large ones gets at least this many built-in keys for each device.
const MIN_KEYS_PER_DEVICE: u64 = 20;
/// Of the user's own keys, the preset's scenarios take this many; plain cells take all.
const OWN_KEYS_IN_SCENARIOS: u64 = 1 << 18;
/// A set-up of this many arrangements or fewer is small enough to look up the most keys one by one.
const FEW_ARRANGEMENTS: usize = 4;
/// Unless told, `place` takes a thousand keys for each device, within these bounds.
const PLACED_KEYS_PER_DEVICE: u64 = 1000;
const PLACED_KEYS: (u64, u64) = (100_000, 10_000_000);

/// The arrangements of a request. Once the user names a cluster or a scenario, the preset's own
/// scenarios are left out: the verdict is then about that set-up alone.
pub(super) fn rows(request: &Request, tiers: &Tiers) -> Result<Vec<Row>, Error> {
    if request.preset == Preset::Paper {
        return paper_rows(request);
    }
    let chosen = match &request.strategies[..] {
        [] => strategies().iter().collect(),
        named => named.to_vec(),
    };
    let counted: Vec<bool> = chosen.iter().map(|each| gets_most_keys(request, each)).collect();
    let is_open = request.tests_generators() && request.clusters.is_empty();
    let with_scenarios = is_open && request.scenario == Scenario::default();
    let mut rows = Vec::new();
    for (&strategy, &is_counted) in chosen.iter().zip(&counted) {
        let tier = if is_counted { tiers.counted } else { tier_of(request, strategy, tiers) };
        let sizes = sizes(request, tier.sizes);
        let timed_size = sizes.iter().copied().min_by_key(|size| size.abs_diff(TIMED_SIZE));
        for devices in sizes {
            let timed = Some(devices) == timed_size;
            let fewest = MIN_KEYS_PER_DEVICE * request.scenario.bins(devices) as u64;
            let other_keys = if is_counted {
                (SIZES_FOR_ALL_SHAPES.contains(&devices) || !request.clusters.is_empty())
                    .then_some(tiers.other_keys)
            } else {
                // Some strategy must take the other shapes.
                (timed && !counted.contains(&true)).then_some(tier.keys.min(tiers.other_keys))
            };
            let (keys, other_keys) =
                (tier.keys.max(fewest), other_keys.map(|keys| keys.max(fewest)));
            let mut key_sets = request.key_sets(&shapes(tier.shapes)?, keys, u64::MAX);
            key_sets.extend(further_sets(request, devices, other_keys, is_counted.then_some(keys)));
            // The user's cluster is a cell after each step of its history, and not only after the last.
            let steps = request.scenario.history.steps().len();
            for done in (1..steps).filter(|_| !request.clusters.is_empty()) {
                let arrangement =
                    request.arrange(strategy, devices, request.scenario.after(done))?;
                rows.push(Row { arrangement, key_sets: key_sets.clone(), timed: false });
            }
            let arrangement = request.arrange(strategy, devices, request.scenario.clone())?;
            rows.push(Row { arrangement, key_sets, timed });
        }
        if is_counted && is_open {
            rows.extend(large_rows(request, strategy, tiers)?);
        }
        for (devices, scenario) in
            presets::scenarios(strategy).into_iter().filter(|_| with_scenarios)
        {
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

fn paper_rows(request: &Request) -> Result<Vec<Row>, Error> {
    let chosen = match &request.strategies[..] {
        [] => presets::PAPER_STRATEGIES.into_iter().map(find).collect::<Result<_, _>>()?,
        named => named.to_vec(),
    };
    let mut rows = Vec::new();
    for strategy in chosen {
        for devices in sizes(request, &presets::PAPER_SIZES) {
            let keys = presets::PAPER_KEYS_PER_DEVICE * request.scenario.bins(devices) as u64;
            rows.push(Row {
                arrangement: request.arrange(strategy, devices, request.scenario.clone())?,
                key_sets: request.key_sets(&[&SHAPES[0]], keys, u64::MAX),
                timed: true,
            });
        }
    }
    Ok(rows)
}

fn large_rows(
    request: &Request,
    strategy: &'static Strategy,
    tiers: &Tiers,
) -> Result<Vec<Row>, Error> {
    let mut rows = Vec::new();
    for devices in LARGE_SIZES {
        let mut key_sets = request.key_sets(&shapes(&[])?, tiers.counted.keys, u64::MAX);
        key_sets.retain(|keys| keys.count() >= keys_to_judge(devices));
        key_sets.extend(further_sets(
            request,
            devices,
            Some(tiers.other_keys),
            Some(tiers.counted.keys),
        ));
        if !key_sets.is_empty() {
            let arrangement = request.arrange(strategy, devices, request.scenario.clone())?;
            rows.push(Row { arrangement, key_sets, timed: false });
        }
    }
    Ok(rows)
}

/// A row for each strategy of the request, on its first cluster and key set. To show how each adapts,
/// a comparison with no change of its own gets a second, untimed row with one more device.
pub(super) fn side_by_side(request: &Request, is_compared: bool) -> Result<Vec<Row>, Error> {
    let (devices, scenario) =
        (request.clusters.first().map_or(0, Devices::count), &request.scenario);
    let built_in = (PLACED_KEYS_PER_DEVICE * devices as u64).clamp(PLACED_KEYS.0, PLACED_KEYS.1);
    let key_sets = request.key_sets(&[&SHAPES[0]], built_in, u64::MAX);
    let grows = is_compared && !scenario.changes() && scenario.second_level == 0;
    let mut rows = Vec::new();
    for &strategy in &request.strategies {
        let grown =
            grows.then(|| (Scenario { history: History::adding(1), ..scenario.clone() }, false));
        for (scenario, timed) in [(scenario.clone(), true)].into_iter().chain(grown) {
            let arrangement = request.arrange(strategy, devices, scenario)?;
            rows.push(Row { arrangement, key_sets: key_sets.clone(), timed });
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
    Ok(rows(request, &QUICK)?.into_iter().filter(|row| row.timed).map(abridge).collect())
}

/// The user's cluster sizes, or else those of `usual` that have every device that the user removes.
fn sizes(request: &Request, usual: &[usize]) -> Vec<usize> {
    let (remove, add) = (request.scenario.history.removed(), request.scenario.history.added());
    let fits =
        |size: &usize| remove.iter().all(|&device| device < size + add && *size > remove.len());
    let mut sizes: Vec<usize> = request.clusters.iter().map(Devices::count).collect();
    if sizes.is_empty() {
        sizes.extend(usual.iter().copied().filter(fits));
    }
    if sizes.is_empty() {
        sizes.extend(usual.last());
    }
    sizes
}

/// The key sets beyond the main ones: `other_keys` of each less common shape, and the pools, with
/// `main_keys` from each of their parts. A set with too few keys for `devices` is left out, and so
/// are all of them if the user chose the keys.
fn further_sets(
    request: &Request,
    devices: usize,
    other_keys: Option<u64>,
    main_keys: Option<u64>,
) -> Vec<KeySet> {
    let set = |shape: &'static Shape| {
        let count = match shape.role {
            Role::Main => return None,
            // A system's keys are written by its own clients, never in these layouts.
            Role::Special if !request.tests_generators() => return None,
            Role::Everyday | Role::Special => {
                request.key_count.unwrap_or(other_keys?).min(other_keys?)
            }
            Role::Pool => request.key_count.unwrap_or(main_keys?),
        };
        let is_wanted = shape.role != Role::Pool || main_keys.is_some();
        is_wanted.then(|| KeySet::built_in(shape, shape.scaled(count)))
    };
    let needed = keys_to_judge(request.scenario.bins(devices));
    SHAPES
        .iter()
        .filter(|_| request.leaves_keys_open())
        .filter_map(set)
        .filter(|keys| keys.count() >= needed)
        .collect()
}

/// Whether the loads of a row of the preset's follow from a histogram.
pub(super) fn is_counted(request: &Request, Row { arrangement, .. }: &Row) -> bool {
    arrangement.scenario == request.scenario && gets_most_keys(request, arrangement.strategy)
}

/// Whether a strategy can afford the most keys and every shape.
fn gets_most_keys(request: &Request, strategy: &Strategy) -> bool {
    let Scenario { replicas, second_level, .. } = request.scenario;
    let is_plain = replicas == 1 && second_level == 0 && !request.scenario.changes();
    let arrangements = request.strategies.len() * request.clusters.len();
    let is_small = (1..=FEW_ARRANGEMENTS).contains(&arrangements) && takes_one_number(strategy);
    is_plain && !has_twin(request, strategy) && (is_small || divides(request, strategy))
}

fn tier_of(request: &Request, strategy: &Strategy, tiers: &Tiers) -> Tier {
    match (takes_one_number(strategy), strategy.places_devices || has_twin(request, strategy)) {
        (true, false) => tiers.one_number,
        (true, true) => tiers.one_number_few_sizes,
        (false, _) => tiers.many_numbers,
    }
}

fn has_twin(request: &Request, strategy: &Strategy) -> bool {
    request.strategies.is_empty() && strategy.twin.is_some()
}

fn takes_one_number(strategy: &Strategy) -> bool {
    Cluster::equal(100).is_ok_and(|cluster| {
        let cost = strategy.cost(&cluster, 1, &Default::default());
        cost.numbers <= 1.0 && cost.scores == 0.0
    })
}

/// Whether its loads follow from a histogram of the keys' first numbers.
fn divides(request: &Request, strategy: &Strategy) -> bool {
    let (options, generator) = (&request.settings.options, &*control());
    let build = |cluster| {
        strategy.build(&Setup {
            cluster: &cluster,
            replicas: 1,
            options,
            generator,
            draw: Draw::Native,
        })
    };
    !strategy.places_devices
        && Cluster::equal(2).and_then(build).is_ok_and(|placement| placement.division().is_some())
}

fn shapes(names: &[&str]) -> Result<Vec<&'static Shape>, Error> {
    if names.is_empty() {
        Ok(SHAPES.iter().filter(|shape| shape.role == Role::Main).collect())
    } else {
        Ok(names.iter().copied().map(shape).collect::<Result<_, _>>()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::describe::KeySpec;

    fn named(strategy: &str) -> Request {
        Request { strategies: vec![find(strategy).unwrap()], ..Request::new(Preset::Quick) }
    }

    #[test]
    fn named_clusters_replace_the_presets_sizes_and_scenarios() {
        let request = Request { clusters: [3, 700].map(Devices::Count).into(), ..named("ring") };
        let rows = rows(&request, &QUICK).unwrap();
        assert_eq!(Vec::from_iter(rows.iter().map(|row| row.arrangement.devices())), [3, 700]);
        assert!(rows.iter().all(|row| row.arrangement.scenario == Scenario::default()));
    }

    #[test]
    fn the_users_keys_are_the_only_key_set_and_are_all_placed() {
        let keys = KeyChoice::Own(KeySpec::weighing(vec![1.0; 777]));
        for row in rows(&Request { keys, ..named("modulo") }, &QUICK).unwrap() {
            assert_eq!(Vec::from_iter(row.key_sets.iter().map(KeySet::count)), [777]);
        }
    }

    #[test]
    fn a_cluster_without_the_removed_device_is_left_out() {
        let scenario = Scenario { history: History::removing(vec![9]), ..Scenario::default() };
        assert_eq!(sizes(&Request { scenario, ..named("ring") }, &[2, 9, 10, 100]), [10, 100]);
    }
}
