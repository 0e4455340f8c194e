//! Remedies that change the heavy keys, and leave the system as it is.

use prngbench_generators::{Key, KeyList, KeySource, Keys};
use prngbench_suites::figures::grouped;
use rayon::prelude::*;

use super::findings::lump_name;
use super::heavy::Lumps;
use super::placer::{Placer, Tally};
use super::survey::Survey;
use crate::Error;
use crate::key_text::shown;
use crate::results::RemedyKind;

/// After the heaviest alone, the keys are changed that exceed each of these parts of a device's share.
const HEAVY: [f64; 2] = [0.25, 0.02];
/// A heavy key is split into this many keys for each device, rounded up to a power of two.
const SALTS_PER_DEVICE: [usize; 4] = [1, 8, 64, 512];
/// An integer takes its salt in its top 16 bits, which few ids reach.
const SALT_SHIFT: u32 = 48;
const MOST_SALTS: usize = 1 << 16;
const MOST_SALTED_KEYS: usize = 1 << 19;
const BLOCK_KEYS: usize = 1 << 17;

pub(super) type Rekeyed = (RemedyKind, String, Tally);

/// How many of the heaviest lumps to try changing.
fn counts(survey: &Survey<'_>, lumps: &Lumps) -> Vec<usize> {
    let share = survey.total / survey.loads.len() as f64;
    let above =
        |part: f64| lumps.heaviest.partition_point(|lump| lump.amount > part * share).max(1);
    let mut counts: Vec<usize> = [1].into_iter().chain(HEAVY.map(above)).collect();
    counts.dedup();
    counts
}

/// Frees the keys of the heaviest groups from what ties them together.
pub(super) fn untied(survey: &Survey<'_>, placer: &Placer<'_>) -> Result<Vec<Rekeyed>, Error> {
    let (Some(ties), Some(lumps)) = (&survey.request.traffic.ties, &survey.lumps) else {
        return Ok(Vec::new());
    };
    let Some((how, untie)) = ties.grouping.untie else { return Ok(Vec::new()) };
    let mut sizes = vec![0_u32; survey.counted.cell.key_count as usize];
    ties.group_of.iter().for_each(|&group| sizes[group as usize] += 1);
    let (mut tried, mut before) = (Vec::new(), 0);
    for count in counts(survey, lumps) {
        let positions = lumps.heaviest[..count].iter().map(|lump| lump.position);
        let groups: Vec<usize> = positions.filter(|&group| sizes[group] > 1).collect();
        if std::mem::replace(&mut before, groups.len()) == groups.len() {
            continue;
        }
        let mut is_chosen = vec![false; sizes.len()];
        groups.iter().for_each(|&group| is_chosen[group] = true);
        let members = (0..).zip(&ties.group_of).filter(|&(_, &group)| is_chosen[group as usize]);
        let members: Vec<u32> = members.map(|(key, _)| key).collect();
        let text = match groups[..] {
            [only] => format!("{how} {}", lump_name(&survey.request, only)),
            _ => format!(
                "{how} the {} largest {}s",
                grouped(groups.len() as u64),
                ties.grouping.name
            ),
        };
        let rewrite = |keys: Keys<'_>| each_text(keys, 1, |key, _, out| untie(key, out));
        tried.push((RemedyKind::Untie, text, rekeyed(survey, placer, &members, 1, rewrite)?));
    }
    Ok(tried)
}

/// Splits each of the heaviest keys into several that share its load.
pub(super) fn salted(survey: &Survey<'_>, placer: &Placer<'_>) -> Result<Vec<Rekeyed>, Error> {
    let traffic = &survey.request.traffic;
    let Some(all) = placer.plan.groups[0].keys.own_keys().filter(|_| traffic.amounts().differ())
    else {
        return Ok(Vec::new());
    };
    let lumps = Lumps::new(&traffic.without_ties(), all.len(), survey.loads.len());
    let untie = survey.request.system.and_then(|system| system.grouping?.untie);
    let is_text = matches!(placer.keys.lend(0..1, &mut KeyList::default()), Keys::Bytes { .. });
    let mut all_salts = SALTS_PER_DEVICE
        .map(|each| (each * survey.loads.len()).next_power_of_two().min(MOST_SALTS))
        .to_vec();
    all_salts.dedup();
    let mut tried = Vec::new();
    for count in counts(survey, &lumps) {
        let members: Vec<u32> =
            lumps.heaviest[..count].iter().map(|lump| lump.position as u32).collect();
        let which = match members[..] {
            [only] => format!("key {}", shown(all.get(only as usize))),
            _ => format!("the {} heaviest keys", grouped(count as u64)),
        };
        let is_tied = |&member: &u32| match (untie, all.get(member as usize)) {
            (Some((_, untie)), Key::Bytes(key)) => {
                let mut free = Vec::new();
                untie(key, &mut free);
                free != key
            }
            _ => false,
        };
        let freed = if members.iter().any(is_tied) { " without its tag" } else { "" };
        for &salts in all_salts.iter().filter(|&salts| salts * count <= MOST_SALTED_KEYS) {
            let how = match is_text {
                true => format!("append #0 to #{} in turn", salts - 1),
                false => format!("add 0 to {} times 2^{SALT_SHIFT} in turn", salts - 1),
            };
            let rewrite = |keys: Keys<'_>| match keys {
                Keys::Integers(keys) => {
                    let salted = |&key: &u64| {
                        (0..salts as u64).map(move |salt| key.wrapping_add(salt << SALT_SHIFT))
                    };
                    KeyList::Integers(keys.iter().flat_map(salted).collect())
                }
                Keys::Bytes { .. } => each_text(keys, salts, |key, salt, out| {
                    match untie {
                        Some((_, untie)) => untie(key, out),
                        None => out.extend_from_slice(key),
                    }
                    out.extend_from_slice(format!("#{salt}").as_bytes());
                }),
            };
            let tally = rekeyed(survey, placer, &members, salts, rewrite)?;
            tried.push((RemedyKind::Salt, format!("Salt {which}{freed} ({how})"), tally));
        }
    }
    Ok(tried)
}

/// `copies` of each key, as `write` writes them.
fn each_text(keys: Keys<'_>, copies: usize, write: impl Fn(&[u8], usize, &mut Vec<u8>)) -> KeyList {
    let (mut bytes, mut bounds, mut text) = (Vec::new(), vec![0], Vec::new());
    for key in keys.iter() {
        text.clear();
        key.append_to(&mut text);
        for copy in 0..copies {
            write(&text, copy, &mut bytes);
            bounds.push(bytes.len());
        }
    }
    KeyList::Bytes { bytes, bounds }
}

/// The tally once `rewrite` has turned each key at `members` into `copies` that share its load.
fn rekeyed(
    survey: &Survey<'_>,
    placer: &Placer<'_>,
    members: &[u32],
    copies: usize,
    rewrite: impl Fn(Keys<'_>) -> KeyList + Sync,
) -> Result<Tally, Error> {
    let (arrangement, amounts) = (placer.arrangement(), survey.request.traffic.amounts());
    let mut spare = KeyList::default();
    let all = placer.keys.lend(0..placer.keys.count(), &mut spare);
    let (mut gone, mut come) = (Tally::new(arrangement), Tally::new(arrangement));
    let place = |members: &[u32]| {
        let keys = all.select(members.iter().map(|&key| key as usize));
        Ok((placer.bins(keys.keys())?, placer.bins(rewrite(keys.keys()).keys())?))
    };
    let blocks: Vec<&[u32]> = members.chunks(BLOCK_KEYS.div_ceil(copies)).collect();
    let placed: Vec<_> = blocks.par_iter().copied().map(place).collect::<Result<_, Error>>()?;
    for (members, (old, new)) in blocks.into_iter().zip(placed) {
        gone.add((arrangement, &old), (arrangement, &old), |at| amounts.of(members[at] as usize));
        let for_each_copy = |bins| std::iter::repeat_n(bins, copies).flatten().copied();
        let old: Vec<u32> = old.chunks_exact(placer.replicas()).flat_map(for_each_copy).collect();
        let amount = |at: usize| amounts.of(members[at / copies] as usize) / copies as f64;
        come.add((arrangement, &old), (arrangement, &new), amount);
    }
    for ((load, gone), now) in come.loads.iter_mut().zip(gone.loads).zip(&survey.loads) {
        *load += (now - gone).max(0.0);
    }
    come.moved_copies /= copies as f64;
    Ok(come)
}
