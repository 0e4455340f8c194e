//! Changes of the keys, which leave the system as it is.

use std::sync::Arc;

use prngbench_generators::{Key, KeyList, KeySource, Keys};
use prngbench_inputs::KeyType;
use prngbench_placement::{EmptyKeyRule, is_null_word};

use super::{Change, Proposal, Salting};
use crate::describe::{CellSpec, EmptyRows, KeySpec, Rewrite, Rewriting};
use crate::diagnose::survey::{HeavyKey, Survey};
use crate::evaluate::{KeyGroup, KeyGroups};
use crate::results::Measure;

/// After the heaviest alone, the keys are changed that exceed each of these parts of a device's share.
const HEAVY: [f64; 2] = [0.25, 0.02];
/// A heavy key is split into this many keys for each device, rounded up to a power of two.
const SALTS_PER_DEVICE: [usize; 4] = [1, 8, 64, 512];
const MOST_SALTS: usize = 1 << 16;
const MOST_SALTED_KEYS: usize = 1 << 19;
/// So many salts are tried on few keys. One in 416 gives 8 keys a device each among 8.
const COMMON_SALTS: usize = 2048;
/// Each salt is a call to a plug-in, which may be slow to answer.
const COMMON_SALTS_BEHIND_A_PIPE: usize = 16;

fn rewritten(cell: &CellSpec, keys: Arc<[u32]>, how: Rewriting) -> CellSpec {
    cell.with(|cell| cell.keys.rewrite = Some(Rewrite { keys, how }))
}

/// Whether a key stands for a missing value.
fn is_missing(keys: &KeySpec, group: &KeyGroup) -> bool {
    let key = group.position.zip(keys.judged().own_keys()).map(|(at, keys)| keys.get(at));
    key.is_none_or(|key| {
        keys.key_type() == KeyType::Text && matches!(key, Key::Bytes(text) if is_null_word(text))
    })
}

/// The real keys that are heavy enough to change, in sets of growing size that start with the heaviest.
fn heavy_sets(keys: &KeySpec, groups: &KeyGroups, bins: usize) -> Vec<Vec<KeyGroup>> {
    let above = |part: f64| {
        let heavy = groups.heaviest.iter().take_while(move |group| group.part * bins as f64 > part);
        let has_parts =
            |group: &&KeyGroup| keys.measure != Measure::Lines || group.part * keys.total() > 1.5;
        heavy.filter(|group| !is_missing(keys, group)).filter(has_parts).copied()
    };
    let mut sets = vec![above(HEAVY[1]).take(1).collect::<Vec<_>>()];
    sets.extend(HEAVY.map(|part| above(part).collect()));
    sets.retain(|set| !set.is_empty());
    sets.dedup_by_key(|set| set.len());
    sets
}

/// The cell without the heaviest key that stands for a missing value. Salting it would make a value up.
pub(super) fn filters(Survey { cell, groups, loads, .. }: &Survey<'_>) -> Vec<Proposal> {
    let mut heavy = groups
        .heaviest
        .iter()
        .take_while(|group| group.part * loads.amounts.len() as f64 > HEAVY[1]);
    let Some(&missing) = heavy.find(|group| is_missing(&cell.keys, group)) else {
        return Vec::new();
    };
    let skipped = |empty| EmptyRows { rule: EmptyKeyRule::Separate, is_stated: true, ..empty };
    let without = match missing.position {
        Some(at) => rewritten(cell, cell.keys.members_of(&[at]), Rewriting::Drop),
        None => cell.with(|cell| cell.keys.empty = cell.keys.empty.map(skipped)),
    };
    vec![Proposal::new(Change::Filter(HeavyKey::new(&cell.keys, missing)), without)]
}

pub(super) fn ungroupings(Survey { cell, groups, loads, .. }: &Survey<'_>) -> Vec<Proposal> {
    let Some(colocated) = &cell.keys.colocated else { return Vec::new() };
    let Some(untie) = colocated.grouping.untie else { return Vec::new() };
    let mut sizes = vec![0_u32; cell.keys.judged().count() as usize];
    colocated.group_of.iter().for_each(|&group| sizes[group as usize] += 1);
    let mut sets = heavy_sets(&cell.keys, groups, loads.amounts.len());
    sets.iter_mut()
        .for_each(|set| set.retain(|group| group.position.is_some_and(|at| sizes[at] > 1)));
    sets.dedup_by_key(|set| set.len());
    let propose = |set: &Vec<KeyGroup>| {
        let (largest, how) = (HeavyKey::new(&cell.keys, *set.first()?), [untie.how, untie.cost]);
        let members = cell
            .keys
            .members_of(&set.iter().filter_map(|group| group.position).collect::<Vec<_>>());
        Some(Proposal::new(
            Change::Ungroup { how, largest, groups: set.len() },
            rewritten(cell, members, Rewriting::Ungroup),
        ))
    };
    sets.iter().filter_map(propose).collect()
}

/// Whether the generator gets the keys as bytes, and not as integers.
fn takes_bytes(cell: &CellSpec) -> bool {
    let fitted = cell.keys.set.fit(cell.subject.generator().info());
    fitted.is_ok_and(|keys| matches!(keys.lend(0..1, &mut KeyList::default()), Keys::Bytes { .. }))
}

pub(super) fn splits(Survey { cell, loads, .. }: &Survey<'_>) -> Vec<Proposal> {
    let (single, bins, key_type) = (
        cell.with(|cell| cell.keys.colocated = None).keys,
        loads.amounts.len(),
        cell.keys.key_type(),
    );
    let Some(own) = single.set.own_keys().filter(|_| single.amounts().differ()) else {
        return Vec::new();
    };
    let (stem, salting) = match (key_type.takes_suffix(), cell.keys.likely_types.first()) {
        _ if cell.subject.is_generator() && !takes_bytes(cell) => {
            (Some(cell.clone()), Salting::TopBits)
        }
        (true, None) => (Some(cell.clone()), Salting::Suffix),
        (true, Some(likely)) => (Some(cell.clone()), Salting::SuffixAsText(likely.name())),
        (false, _) => (cell.with_key_type(KeyType::Text), Salting::SuffixAsText(key_type.name())),
    };
    let Some(stem) = stem.filter(|stem| salting == Salting::TopBits || takes_bytes(stem)) else {
        return Vec::new();
    };
    let is_grouped = |&key: &u32| {
        let (untie, mut free) =
            (cell.subject.as_system().and_then(|system| system.grouping?.untie), Vec::new());
        let (Some(untie), Key::Bytes(key)) = (untie, own.get(key as usize)) else { return false };
        (untie.rewrite)(key, &mut free);
        salting == Salting::Suffix && free != key
    };
    let mut all_salts =
        SALTS_PER_DEVICE.map(|each| (each * bins).next_power_of_two().min(MOST_SALTS)).to_vec();
    all_salts.dedup();
    let mut proposals = Vec::new();
    for set in heavy_sets(&single, &KeyGroups::new(&single, bins), bins) {
        let members =
            single.members_of(&set.iter().filter_map(|group| group.position).collect::<Vec<_>>());
        let salting =
            if members.iter().any(is_grouped) { Salting::SuffixWithoutTag } else { salting };
        for &salts in all_salts.iter().filter(|&salts| salts * set.len() <= MOST_SALTED_KEYS) {
            let change = Change::Split {
                heaviest: set.iter().take(3).map(|&group| HeavyKey::new(&single, group)).collect(),
                keys: set.len(),
                salts,
                salting,
            };
            proposals.push(Proposal::new(
                change,
                rewritten(&stem, members.clone(), Rewriting::Split(salts)),
            ));
        }
    }
    proposals
}

/// One salt for all of a few keys, in search of one under which they land apart.
pub(super) fn common_salts(Survey { cell, loads, .. }: &Survey<'_>) -> Vec<Proposal> {
    let (keys, is_text) = (cell.keys.set.count() as usize, takes_bytes(cell));
    if cell.keys.colocated.is_some()
        || cell.has_random_tokens()
        || (is_text && cell.keys.key_type() != KeyType::Text)
    {
        return Vec::new();
    }
    let most = if cell.subject.generator().cursor(cell.draw).is_some() {
        COMMON_SALTS
    } else {
        COMMON_SALTS_BEHIND_A_PIPE
    };
    let (salts, all) =
        (most.min(MOST_SALTED_KEYS / (keys + loads.amounts.len())), Arc::from_iter(0..keys as u32));
    let propose = |salt| {
        Proposal::new(
            Change::Rekey { salt, is_text },
            rewritten(cell, all.clone(), Rewriting::Salt(salt)),
        )
    };
    (1..=salts as u64).map(propose).collect()
}
