//! Figure 10: what moves when a few larger devices join.

use prngbench_harness::Error;
use prngbench_harness::results::Movement;
use prngbench_harness::run::compare;
use prngbench_reports::exhibits::{Axis, Exhibit, Plot};

use super::{COPIES, GENERATION, GROWTH, STRATEGIES, copies_name, grown};
use crate::claims::{SURE, claim, extremes, grouped, is_at_most, of_each};
use crate::lab::{Lab, additions};

const ADDED: [usize; 7] = [1, 2, 3, 5, 7, 11, 13];

/// What one addition moves, over the minimum.
struct Moves {
    added: usize,
    /// If any copy may take another's place, and if each must keep its own.
    ratios: [f64; 2],
    /// What sampling may add to each, or take from it.
    noise: [f64; 2],
    keys: u64,
}

fn moves(lab: &Lab<'_>, strategy: &str, copies: usize) -> Result<Vec<Moves>, Error> {
    // All the additions share the numbers of the keys.
    let start = lab.fitted(&grown(strategy, 1, copies)?, 0.25)?;
    let grown =
        ADDED.map(|added| start.with(|cell| cell.scenario.history = additions([(added, GROWTH)])));
    let (keys, mut all) = (start.keys.set.count(), Vec::new());
    let Some((_, loads)) = lab.attempt(&start, || compare(&start, &grown.each_ref()))? else {
        return Ok(all);
    };
    for ((added, cell), loads) in ADDED.into_iter().zip(&grown).zip(loads) {
        let Some(Movement { moved, moved_in_order, minimum }) = loads.map(|loads| loads.movement())
        else {
            // Laying it out alone puts the reason on record.
            lab.measure(cell, |_| Ok(()))?;
            continue;
        };
        let ratios = [moved, moved_in_order].map(|part| f64::from(part / minimum));
        // A key's copies may move together, so only the keys count as independent.
        let least_keys = f64::from(minimum) * keys as f64;
        all.push(Moves {
            added,
            ratios,
            noise: ratios.map(|ratio| SURE * (ratio.max(1.0) / least_keys).sqrt()),
            keys,
        });
    }
    Ok(all)
}

pub fn small_additions(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let (mut plots, mut claims, mut keys) = (Vec::new(), Vec::new(), Vec::new());
    for strategy in STRATEGIES {
        let mut plot = Plot::new(
            strategy,
            Axis::Listed { label: "Devices added" },
            Axis::Linear { label: "Copies moved, over the minimum" },
        );
        let by_copies = COPIES
            .iter()
            .map(|&copies| moves(lab, strategy, copies))
            .collect::<Result<Vec<_>, _>>()?;
        for (at, order) in ["", ", in order"].into_iter().enumerate() {
            for (copies, all) in
                COPIES.into_iter().zip(&by_copies).filter(|(copies, _)| at == 0 || *copies > 1)
            {
                plot.add(
                    copies_name(copies) + order,
                    all.iter().map(|it| (it.added as f64, it.ratios[at])),
                );
            }
        }
        plots.push(plot);
        let all: Vec<&Moves> = by_copies.iter().flatten().collect();
        keys.extend(all.iter().map(|it| it.keys as f64));
        let range = |at: usize| extremes(all.iter().map(|it| it.ratios[at]));
        let figures = range(0).zip(range(1)).map(|([low, high], [_, in_order])| {
            format!("{low:.2} to {high:.2} times the minimum, and up to {in_order:.2} in order")
        });
        claims.push(match strategy {
            "ring-adaptive" => {
                let (_, never) = of_each(all.iter().map(|it| is_at_most(it.ratios[1], it.noise[1], 20.0)));
                claim(
                "ring-adaptive sometimes moves over 20 times the minimum.",
                figures.map(|text| (text + ".", never.map(|never| !never))),
            )}
            _ => {
                let (tally, holds) =
                    of_each(all.iter().map(|it| is_at_most(it.ratios[0], it.noise[0], 1.1)));
                claim(
                    format!(
                        "{strategy} is nearly optimal (within 10% of the minimum, ignoring the order of copies)."
                    ),
                    figures.map(|text| (format!("{text}; the claim is {tally}"), holds)),
                )
            }
        });
    }
    let keys = extremes(keys).unwrap_or_default().map(|keys| grouped(keys as u64)).join(" to ");
    let method = format!(
        "Devices of 1.5 times the capacity join {GENERATION}, with {keys} keys. A copy moves in order if its place in the list of copies changes device, which matters under parity codes."
    );
    Ok(vec![Exhibit { plots, claims, ..lab.exhibit("Figure 10", "adaptivity", method) }])
}
