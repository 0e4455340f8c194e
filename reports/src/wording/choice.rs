//! Why one strategy is recommended, in words.

use prngbench_harness::results::{Criterion, Detail, Limit, Placing, Standing};

use crate::figures::{bytes, listed, percent};

const NAMED_RIVALS: usize = 3;
/// The least difference between two loads that is worth a sentence.
const VISIBLE: f32 = 0.02;

/// Writes the recommendation into the strategy that stands first, unless every one has lost.
pub(super) fn recommend(placings: &mut [Placing]) {
    let all: Vec<&Detail> = placings.iter().filter_map(Placing::measured).collect();
    let is_first = |detail: &Detail| {
        detail.standing.is_some_and(|standing| standing.rank == 1 && standing.loses_on.is_none())
    };
    let text = all.iter().find(|each| is_first(each)).map(|first| reasons(first, &all));
    for placing in placings {
        match placing {
            Placing::Measured(detail) if is_first(detail) => detail.recommendation = text.clone(),
            _ => {}
        }
    }
}

fn reasons(first: &Detail, all: &[&Detail]) -> String {
    let points = first.points.map_or(String::new(), |points| format!(" with --points {points}"));
    let moves = first.total_moves().map(|[moved, minimum]| {
        let [moved, minimum] = [moved, minimum].map(|share| percent(share.into()));
        let change = match first.steps.len() {
            0 => "one more device moves",
            2 => "the change moves",
            _ => "the steps together move",
        };
        format!("{change} {moved} of the copies where even loads would need {minimum}")
    });
    let figures = [
        Some(format!(
            "its fullest device holds {:.2} times its share at most",
            first.highest_load()
        )),
        moves,
        Some(format!("its lookups need {}", bytes(first.memory))),
    ];
    let limit = |limit: &Limit| match limit {
        Limit::EqualWeights => " It takes only devices of one weight.",
        Limit::OneReplica => " It places only one copy of a key.",
        Limit::FixedSlots => " It has a fixed count of --slots, which must last for all growth.",
    };
    format!(
        "Use {}{points}: {}.{}{} This holds for the weights, replicas and changes that were given, so give all that you expect.",
        first.cell.strategy,
        listed(figures.into_iter().flatten()),
        String::from_iter(first.limits.iter().map(limit)),
        rivals(first, all),
    )
}

/// The strategies that serve about as well.
fn rivals(first: &Detail, all: &[&Detail]) -> String {
    let rival = |each: &&Detail| {
        let Standing { rank, loses_on } = each.standing?;
        let is_near = matches!(loses_on, None | Some(Criterion::Time | Criterion::Memory));
        (rank > 1 && is_near).then(|| (rank, each.cell.strategy.clone(), each.highest_load()))
    };
    let mut rivals: Vec<_> = all.iter().filter_map(rival).collect();
    rivals.sort_by_key(|&(rank, ..)| rank);
    let evenest = rivals.iter().min_by(|one, other| one.2.total_cmp(&other.2));
    let evener = evenest.filter(|(.., load)| load + VISIBLE < first.highest_load()).map_or(String::new(), |(_, name, load)| {
        format!(" {name} is more even, at {load:.2}, but takes over twice the time or memory of the best; a lower --tolerance gives the load more weight.")
    });
    let names: Vec<String> =
        rivals.into_iter().map(|(_, name, _)| name).take(NAMED_RIVALS).collect();
    match names.is_empty() {
        true => " The table says what each of the others loses on.".into(),
        false => format!(" Close behind: {}.{evener}", listed(names)),
    }
}
