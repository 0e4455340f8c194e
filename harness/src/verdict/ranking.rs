//! The load ranking and the speed ranking.

use std::cmp::Reverse;

use crate::results::{CellResult, GeneratorResult, Timing, Verdict};

/// Two excess loads are told apart from this many standard deviations of their difference.
const NOISE_WIDTH: f32 = 3.0;

/// Sets each generator's worst excess and ranks, and sorts them by load rank.
pub(crate) fn rank(generators: &mut Vec<GeneratorResult>) {
    rank_speed(generators);
    let cells = generators.first().map_or(0, |generator| generator.cells.len());
    let shared: Vec<usize> = (0..cells)
        .filter(|&cell| generators.iter().all(|each| each.cells[cell].measured().is_some()))
        .collect();
    let mut entrants: Vec<(GeneratorResult, f32)> = Vec::new();
    for mut generator in generators.drain(..) {
        let worst = shared
            .iter()
            .filter_map(|&cell| generator.cells[cell].measured())
            .max_by(|one, other| one.excess.total_cmp(&other.excess));
        let (excess, noise) = worst.map_or((0.0, 0.0), |cell| (cell.excess, noise(cell)));
        generator.worst_excess = excess;
        entrants.push((generator, noise));
    }
    entrants.sort_by(|(one, _), (other, _)| {
        one.verdict.cmp(&other.verdict).then(one.worst_excess.total_cmp(&other.worst_excess))
    });

    while let Some((leader, noise)) = entrants.first() {
        let is_level = |(other, _): &&(GeneratorResult, f32)| {
            other.verdict == leader.verdict && other.worst_excess <= leader.worst_excess + noise
        };
        let level = entrants.iter().take_while(is_level).count();
        let mut group: Vec<GeneratorResult> =
            entrants.drain(..level.max(1)).map(|(generator, _)| generator).collect();
        // Among passes, tests passed differ only by which ones happened to apply.
        let merit = |generator: &GeneratorResult| {
            if generator.verdict == Verdict::Pass { 0 } else { generator.tests_passed }
        };
        group.sort_by_key(|generator| Reverse(merit(generator)));
        for tied in group.chunk_by_mut(|one, other| merit(one) == merit(other)) {
            let rank = generators.len() + 1;
            tied.iter_mut().for_each(|generator| generator.load_rank = rank);
            generators.extend_from_slice(tied);
        }
    }
}

/// How far another run's excess could lie from this cell's by chance. A count's deviation grows as its root.
fn noise(cell: &CellResult) -> f32 {
    if cell.excess > 0.0 {
        NOISE_WIDTH * cell.noise * (2.0 * (1.0 + cell.excess)).sqrt()
    } else {
        0.0
    }
}

/// A generator ties with the fastest of its group while their intervals overlap.
fn rank_speed(generators: &mut [GeneratorResult]) {
    let mut timed: Vec<(Timing, &mut GeneratorResult)> = generators
        .iter_mut()
        .filter_map(|generator| Some((generator.speed.as_ref()?.headline(), generator)))
        .collect();
    timed.sort_by(|(one, _), (other, _)| one.ns.total_cmp(&other.ns));
    let (mut rank, mut leader_high) = (0, f32::MIN);
    for (place, (timing, generator)) in timed.into_iter().enumerate() {
        if timing.low > leader_high {
            (rank, leader_high) = (place + 1, timing.high);
        }
        generator.speed_rank = Some(rank);
    }
}
