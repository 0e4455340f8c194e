//! Figure 9: the time for a lookup, and memory.

use prngbench_harness::Error;
use prngbench_harness::results::Timing;
use prngbench_reports::exhibits::{Axis, Exhibit, Plot};

use super::TIERS;
use crate::claims::{claim, decided, extremes, is_quicker, of_each};
use crate::lab::{Lab, cell};

const NODES: [usize; 6] = [2, 10, 100, 1000, 10_000, 100_000];

pub fn time_and_memory(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let across = Axis::Log { label: "Nodes" };
    let mut time = Plot::new("(a) Time", across, Axis::Log { label: "Nanoseconds for a lookup" });
    let mut memory = Plot::new("(b) Memory", across, Axis::Log { label: "Bytes" });
    let contenders = [
        ("ring", Some(10)),
        ("ring", Some(100)),
        ("straw", None),
        ("asura", None),
        ("suora", None),
    ];
    let mut curves: [Vec<(usize, Timing, usize)>; 5] = Default::default();
    for ((strategy, points), curve) in contenders.into_iter().zip(&mut curves) {
        for &nodes in &NODES[..lab.pick([2, 6, 6])] {
            let cell = cell("xxh3", strategy, nodes, 8192)?.with(|cell| {
                cell.settings.options.points = points;
                cell.scenario.throughputs = vec![TIERS[0].1, TIERS[3].1];
            });
            let found = lab
                .measure(&cell, |it| Ok(it.lookup_time().map(|time| (nodes, time, it.memory()))))?;
            curve.extend(found.flatten());
        }
        let name = points.map_or(strategy.into(), |points| format!("ring, {points} points"));
        time.add(&name, curve.iter().map(|it| (it.0 as f64, f64::from(it.1.ns))));
        memory.add(&name, curve.iter().map(|it| (it.0 as f64, it.2 as f64)));
    }
    let [ring, _, straw, asura, suora] = &curves;
    let growth = straw
        .last_chunk()
        .map(|[fewer, more]| (f64::from(more.1.ns / fewer.1.ns), more.0 / fewer.0));
    let each_quicker = |one: &[(usize, Timing, usize)], other: &[(usize, Timing, usize)]| {
        Some(of_each(one.iter().zip(other).map(|(one, other)| is_quicker(one.1, other.1))))
    };
    let largest = curves
        .iter()
        .filter_map(|curve| curve.last())
        .filter(|it| it.0 == NODES[5])
        .map(|it| it.2 as f64 / 1e6)
        .collect::<Vec<_>>();
    let claims = vec![
        decided(
            "The time of straw buckets grows linearly with the nodes (within a factor of 2).",
            growth.map(|(time, nodes)| {
                (
                    format!("{time:.1} times as long on {nodes} times the nodes."),
                    (0.5..=2.0).contains(&(time / nodes as f64)),
                )
            }),
        ),
        claim(
            "ASURA is a little slower than the ring (that of 10 points).",
            each_quicker(ring, asura),
        ),
        claim("SUORA is quicker than ASURA.", each_quicker(suora, asura)),
        decided(
            "Most need under 100 MB, even for 100,000 nodes.",
            extremes(largest.iter().copied()).map(|[low, high]| {
                let under = largest.iter().filter(|&&megabytes| megabytes < 100.0).count();
                (
                    format!("{under} of {} do, with {low:.1} to {high:.1} MB.", largest.len()),
                    2 * under > largest.len(),
                )
            }),
        ),
    ];
    let method = "One copy of each key, on equal nodes. SUORA has two tiers of half the nodes each. Its counters of reads, which the paper puts at under 1 GB, are not part of a layout here.";
    Ok(vec![Exhibit {
        plots: vec![time, memory],
        claims,
        ..lab.exhibit("Figure 9", "time and memory", method)
    }])
}
