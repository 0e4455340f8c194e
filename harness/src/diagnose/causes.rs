//! What an overload comes from. reports/src/wording/causes.rs has the sentences.
//!
//! The cell is made simpler step by step: an ideal hash, equal keys, endless keys, one level, no
//! domains, one replica. What the load falls by at a step is the part of that step's cause, and
//! what is left at the end is the layout's.

use prngbench_placement::Cluster;

use super::experiments::{Feature, load_without};
use super::survey::{HeavyKey, NOTABLE, Survey};
use crate::Error;
use crate::evaluate::{KeyGroup, KeyGroups, evenness, ratios};
use crate::results::{Cause, Movement};

/// A second cause is named if it brings this part of the overload.
const NOTABLE_PART: f64 = 0.1;
/// How many heavy keys are named, and how light the last may be beside the first.
const NAMED: usize = 3;
const LIGHTEST_NAMED: f64 = 0.1;

/// A cause, with the figures that show it. A load in it is an ideal hash's.
#[derive(Clone, Debug)]
pub enum Reason {
    /// Ideal hashes do not give such a load. These heavy keys are on the fullest device.
    Generator(Vec<HeavyKey>),
    /// Some keys weigh too much for any hash.
    HeavyKeys {
        /// The heaviest on the fullest device.
        heaviest: Vec<HeavyKey>,
        /// The load if all keys weighed the same, and none were kept together.
        if_equal: f64,
        /// Whether they also happen to meet, which they do not under most hashes.
        is_unlucky: bool,
    },
    /// The keys are too few to even out.
    FewKeys,
    /// The second level reads the same numbers as the first.
    SecondLevel {
        /// The most parts that one device's keys reach.
        reached: usize,
        /// The load at the first level.
        without: f64,
    },
    /// Replicas must lie in different failure domains.
    Domains {
        /// The lightest domain, and its part of the weight.
        lightest: (String, f64),
        /// The least load that those allow.
        least: f64,
        /// The load without them.
        without: f64,
    },
    /// A device holds one copy of a key at most, so no load below this is possible.
    LargeDevice(f64),
    /// Replicas are spread unevenly. With one replica, the load is this.
    Replicas(f64),
    /// The layout gives this load with endless keys.
    Layout(f64, Grain),
    /// Keys that are read more go to faster tiers. Spread evenly in each tier, they give this load.
    Tiers(f64),
    /// The change of the cluster moves far more than it must.
    ManyMoves(Movement),
}

/// What a layout is made of.
#[derive(Clone, Copy, Debug)]
pub enum Grain {
    /// Of all the slots, one device has so many, where so many would be fair.
    Slots([f64; 3]),
    /// The smallest device has about this many points on a ring.
    Points(u64),
    /// Neither.
    Other,
}

impl Reason {
    /// Its kind, as results.json names it.
    pub fn cause(&self) -> Cause {
        match self {
            Reason::Generator(_) => Cause::Generator,
            Reason::HeavyKeys { .. } => Cause::Keys,
            Reason::FewKeys => Cause::Chance,
            Reason::Domains { .. } | Reason::LargeDevice(_) => Cause::Cluster,
            Reason::SecondLevel { .. }
            | Reason::Replicas(_)
            | Reason::Layout(..)
            | Reason::Tiers(_)
            | Reason::ManyMoves(_) => Cause::Strategy,
        }
    }
}

/// The causes of the survey's load that are worth naming, each with its part of the overload,
/// largest first. `heavy` are the survey's heavy keys.
pub(super) fn find(
    survey: &Survey<'_>,
    heavy: &[(KeyGroup, Vec<u32>)],
) -> Result<Vec<(Reason, f64)>, Error> {
    let (Survey { cell, loads, layouts, .. }, load) = (survey, survey.load());
    let ideal = f64::from(survey.ideal.typical.max);
    if cell.follows_reads() {
        let of_hash = (Reason::Generator(heaviest_on_fullest(survey, heavy)), load - ideal);
        let of_tiers =
            (Reason::Tiers(loads.even_within_tiers(survey.arrangement()).max()), ideal - 1.0);
        return Ok(survey
            .blames_generator()
            .then_some(of_hash)
            .into_iter()
            .chain([of_tiers])
            .collect());
    }
    let if_equal = match cell.keys.is_weighted() {
        true => layouts
            .with(&KeyGroups::equal(cell.keys.set.count(), loads.amounts.len()))?
            .typical
            .max
            .into(),
        false => ideal,
    };
    let (heaviest, endless) = (heaviest_on_fullest(survey, heavy), layouts.with_endless_keys());
    let mut parts = vec![
        (
            Reason::HeavyKeys {
                heaviest: heaviest.clone(),
                if_equal,
                is_unlucky: survey.is_unlucky() && !survey.blames_generator(),
            },
            ideal - if_equal,
        ),
        (Reason::FewKeys, if_equal.min(ideal) - endless),
    ];
    parts.extend(of_layout(survey, endless)?);
    if survey.blames_generator() {
        // Every hash has the part of chance, so it must not hide a smaller part that is this hash's own.
        parts.retain(|(reason, _)| !matches!(reason, Reason::FewKeys));
        parts.push((Reason::Generator(heaviest), load - ideal));
    } else {
        // The rest is luck, which goes to the largest of the causes that depend on the hash.
        let is_lucky = |(reason, _): &&mut (Reason, f64)| match reason {
            Reason::HeavyKeys { .. } => cell.keys.is_weighted(),
            Reason::Layout(..) => layouts.shares.len() > 1,
            _ => matches!(reason, Reason::FewKeys),
        };
        let largest =
            parts.iter_mut().filter(is_lucky).max_by(|one, other| one.1.total_cmp(&other.1));
        largest.into_iter().for_each(|(_, part)| *part += (load - ideal).max(0.0));
    }
    parts.sort_by(|one, other| other.1.total_cmp(&one.1));
    let (largest, least) = (parts[0].1, NOTABLE.max(NOTABLE_PART * (load - 1.0)));
    parts.retain(|(reason, part)| {
        *part == largest || (*part >= least && reason.cause() != Cause::Chance)
    });
    Ok(parts)
}

/// The causes of `load`, which the cell has with endless keys.
fn of_layout(survey: &Survey<'_>, mut load: f64) -> Result<Vec<(Reason, f64)>, Error> {
    let (arrangement, mut cell, mut parts) =
        (survey.arrangement(), survey.cell.clone(), Vec::new());
    let mut fall_to = |lower: f64, reason: Reason, load: &mut f64| {
        let lower = lower.clamp(1.0, load.max(1.0));
        parts.push((reason, *load - lower));
        *load = lower;
    };
    if let Some(without) = load_without(Feature::SecondLevel, &mut cell)? {
        let reached = |amounts: &[f64]| amounts.iter().filter(|&&amount| amount > 0.0).count();
        let reached =
            survey.loads.amounts.chunks(arrangement.parts()).map(reached).max().unwrap_or(0);
        fall_to(without, Reason::SecondLevel { reached, without }, &mut load);
    }
    // No placement at all goes below this, so that much is the cluster's whatever else is uneven.
    let least = evenness(arrangement.fair_shares(), &survey.loads.shares, 1.0)[1];
    let unavoidable = load - (least - 1.0);
    match load_without(Feature::Domains, &mut cell)?
        .filter(|without| load - without > (least - 1.0) / 2.0)
    {
        Some(without) => fall_to(
            without.min(unavoidable),
            Reason::Domains {
                lightest: lightest_domain(arrangement.last_cluster()),
                least,
                without,
            },
            &mut load,
        ),
        None => fall_to(unavoidable, Reason::LargeDevice(least), &mut load),
    }
    if let Some(without) = load_without(Feature::Replicas, &mut cell)? {
        fall_to(without, Reason::Replicas(without), &mut load);
    }
    fall_to(1.0, Reason::Layout(survey.layouts.with_endless_keys(), grain(survey)), &mut load);
    parts.retain(|&(_, part)| part > 0.0);
    Ok(parts)
}

fn lightest_domain(cluster: &Cluster) -> (String, f64) {
    let domains = cluster.domains().into_iter().filter(|domain| domain.weight > 0.0);
    let total: f64 = cluster.devices().iter().map(|device| device.weight).sum();
    let lightest = domains.min_by(|one, other| one.weight.total_cmp(&other.weight));
    lightest.map(|domain| (domain.name.to_string(), domain.weight / total)).unwrap_or_default()
}

fn grain(Survey { counted, layouts, loads, .. }: &Survey<'_>) -> Grain {
    let shares = &layouts.shares[0];
    let largest = ratios(shares, &loads.shares, 1.0).max_by(|one, other| one.1.total_cmp(&other.1));
    match (counted.fact("slots"), counted.fact("points"), largest) {
        (Some(slots), _, Some((bin, _))) => {
            Grain::Slots([1.0, shares[bin], loads.shares[bin]].map(|share| share * slots))
        }
        (_, Some(points), _) => {
            let smallest =
                loads.shares.iter().copied().filter(|&share| share > 0.0).fold(f64::MAX, f64::min);
            Grain::Points((points * smallest / loads.shares.iter().sum::<f64>()).round() as u64)
        }
        _ => Grain::Other,
    }
}

fn heaviest_on_fullest(survey: &Survey<'_>, heavy: &[(KeyGroup, Vec<u32>)]) -> Vec<HeavyKey> {
    let fullest = survey.loads.fullest() as u32;
    let here: Vec<_> = heavy
        .iter()
        .filter(|(_, bins)| bins.contains(&fullest))
        .map(|(group, _)| *group)
        .take(NAMED)
        .collect();
    let named = here.iter().filter(|group| group.part >= LIGHTEST_NAMED * here[0].part);
    named.map(|&group| HeavyKey::new(&survey.cell.keys, group)).collect()
}

#[cfg(test)]
mod tests {
    use prngbench_generators::find;

    use super::*;
    use crate::describe::{Devices, KeyChoice, KeySpec, Request, Subject};
    use crate::results::Preset;
    use crate::run::place;

    /// The causes that xxh3 gets on 6 devices, once `edit` has changed the request.
    fn causes(strategy: &str, edit: impl FnOnce(&mut Request)) -> Vec<Reason> {
        let mut request = Request::new(Preset::Quick);
        request.strategies.push(prngbench_placement::find(strategy).unwrap());
        request.clusters.push(Devices::Count(6));
        edit(&mut request);
        request.test(vec![Subject::built_in(find("xxh3").unwrap())]).unwrap();
        place(vec![request]).unwrap().strategies.remove(0).diagnosis.unwrap().explanation.reasons
    }

    /// Two of the devices have 2 of the 8 slots, where 4/3 would be fair.
    #[test]
    fn slots_that_do_not_divide_are_the_layouts_fault() {
        let found = causes("modulo", |request| request.settings.options.slots = Some(8));
        assert!(
            matches!(found[..], [Reason::Layout(load, _)] if (load - 1.5).abs() < 1e-9),
            "{found:?}"
        );
    }

    #[test]
    fn a_heavy_key_on_an_uneven_layout_gives_both_causes_largest_first() {
        let found = causes("modulo", |request| {
            request.settings.options.slots = Some(8);
            let weights = (0..50_000).map(|key| if key == 0 { 50_000.0 } else { 1.0 });
            request.keys = KeyChoice::Own(KeySpec::weighing(weights.collect()));
        });
        assert!(matches!(found[..], [Reason::HeavyKeys { .. }, Reason::Layout(..)]), "{found:?}");
    }

    /// The large device should hold 1.5 of the 2 copies and can hold 1, which doubles the others' load.
    #[test]
    fn a_device_that_cannot_be_filled_is_not_the_strategys_fault() {
        let found = causes("rendezvous", |request| {
            (request.scenario.weights, request.scenario.replicas) =
                (vec![15.0, 1.0, 1.0, 1.0, 1.0, 1.0], 2);
        });
        assert!(
            matches!(found[..], [Reason::LargeDevice(least)] if (least - 2.0).abs() < 1e-9),
            "{found:?}"
        );
    }

    #[test]
    fn an_even_set_up_has_no_cause() {
        assert!(causes("jump", |_| ()).is_empty());
    }
}
