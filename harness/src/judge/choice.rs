//! Which of several strategies suits a cluster and its history best.
//!
//! The criteria are taken in turn. Each sets aside the strategies that are clearly worse than the
//! best of those still left, so a small gain in one never outweighs a large loss in the next.
//! Of those that stay to the end, the evenest is first.

use crate::results::{Criterion, Detail, Standing, Verdict};

/// How many times the best figure a strategy may have, and stay. For the load, the tolerance says.
const MOVES: f64 = 1.1;
const REBUILD: f64 = 1.5;
const TIME_OR_MEMORY: f64 = 2.0;
/// Moves within this many standard deviations of sampling noise are not told apart.
const SURE: f64 = 3.0;

const CRITERIA: [Criterion; 7] = [
    Criterion::Verdict,
    Criterion::Load,
    Criterion::Moves,
    Criterion::Rebuild,
    Criterion::Limits,
    Criterion::Time,
    Criterion::Memory,
];

/// Gives each strategy its standing.
pub(crate) fn rank_strategies(mut left: Vec<&mut Detail>, tolerance: f64) {
    for criterion in CRITERIA {
        left.sort_by(|one, other| figure(one, criterion).total_cmp(&figure(other, criterion)));
        let Some(limit) = limit(&left, criterion, tolerance) else { return };
        let staying = left.partition_point(|each| figure(each, criterion) <= limit);
        for (at, loser) in left.drain(staying..).enumerate() {
            loser.standing = Some(Standing { rank: staying + at + 1, loses_on: Some(criterion) });
        }
    }
    left.sort_by(|one, other| one.highest_load().total_cmp(&other.highest_load()));
    for (at, each) in left.into_iter().enumerate() {
        each.standing = Some(Standing { rank: at + 1, loses_on: None });
    }
}

/// Less is better. A strategy that cannot grow has the most moves.
fn figure(detail: &Detail, criterion: Criterion) -> f64 {
    match criterion {
        Criterion::Verdict => {
            f64::from(detail.verdict == Some(Verdict::Fail) || detail.unplaced > 0)
        }
        Criterion::Load => detail.highest_load().into(),
        Criterion::Moves => detail.total_moves().map_or(f64::MAX, |[moved, _]| moved.into()),
        Criterion::Rebuild => detail.rebuild.map_or(0.0, |rebuild| rebuild.worst),
        Criterion::Limits => detail.limits.len() as f64,
        Criterion::Time => detail.timing.map_or(0.0, |timing| timing.ns.into()),
        Criterion::Memory => detail.memory as f64,
    }
}

/// The highest figure that stays. `left` is sorted by it.
fn limit(left: &[&mut Detail], criterion: Criterion, tolerance: f64) -> Option<f64> {
    let first = left.first()?;
    let best = figure(first, criterion);
    Some(match criterion {
        Criterion::Verdict => 0.0,
        Criterion::Load => {
            // The best may be lucky, so what chance gives the evenest layout stays too.
            let by_chance = left.iter().map(|each| each.ideal_limit).fold(f64::MAX, f64::min);
            (best * (1.0 + tolerance)).max(by_chance)
        }
        Criterion::Moves => {
            let least = best.max(first.total_moves().map_or(0.0, |[_, minimum]| minimum.into()));
            least * MOVES + SURE * (least / first.cell.key_count as f64).sqrt()
        }
        Criterion::Rebuild => best * REBUILD,
        Criterion::Limits => best,
        Criterion::Time | Criterion::Memory => best * TIME_OR_MEMORY,
    })
}
