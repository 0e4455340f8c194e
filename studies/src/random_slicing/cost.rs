//! Figure 9: memory, and the time for a lookup.

use prngbench_harness::Error;
use prngbench_harness::results::Timing;
use prngbench_reports::exhibits::{Axis, Claim, Exhibit, Plot};

use super::{COPIES, GENERATION, STRATEGIES, copies_name, generations, grown};
use crate::claims::{claim, decided, extremes, grouped, is_near, is_quicker, of_each, whole};
use crate::lab::Lab;

#[derive(Clone, Copy)]
struct Cost {
    strategy: &'static str,
    devices: usize,
    copies: usize,
    time: Timing,
    bytes: f64,
}

pub fn time_and_memory(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let (across, mut all) = (Axis::Listed { label: "Devices" }, Vec::new());
    let mut memory = Plot::new("Memory, with 1 copy", across, Axis::Log { label: "Bytes" });
    let mut plots = Vec::new();
    for strategy in STRATEGIES {
        let mut plot = Plot::new(
            strategy,
            across,
            Axis::Linear { label: "Nanoseconds for all copies of a key" },
        );
        for copies in COPIES {
            let mut costs = Vec::new();
            for count in generations(lab) {
                let (cell, devices) = (grown(strategy, count, copies)?, count * GENERATION);
                let cost = |time, bytes| Cost { strategy, devices, copies, time, bytes };
                costs.extend(
                    lab.measure(&cell, |it| {
                        Ok(it.lookup_time().map(|time| cost(time, it.memory() as f64)))
                    })?
                    .flatten(),
                );
            }
            plot.add(
                copies_name(copies),
                costs.iter().map(|it| (it.devices as f64, f64::from(it.time.ns))),
            );
            if copies == 1 {
                memory.add(strategy, costs.iter().map(|it| (it.devices as f64, it.bytes)));
            }
            all.extend(costs);
        }
        plots.push(plot);
    }
    plots.insert(0, memory);
    let method = "The clusters of Figure 8. Memory is what a lookup needs, where the paper has that of its whole process. A time includes the generator, and those differ among the strategies.";
    Ok(vec![Exhibit {
        plots,
        claims: claims(&all),
        ..lab.exhibit("Figure 9", "memory and time", method)
    }])
}

fn claims(all: &[Cost]) -> Vec<Claim> {
    let of = |strategy: &'static str| all.iter().filter(move |it| it.strategy == strategy);
    let find = |strategy, devices, copies| {
        of(strategy).find(|it| (it.devices, it.copies) == (devices, copies))
    };
    // Each measurement of one strategy, with that of another on the same cluster.
    let pairs =
        |one, other| of(one).filter_map(move |it| Some((it, find(other, it.devices, it.copies)?)));
    let each_quicker = |one, others: &[&'static str]| {
        Some(of_each(
            others
                .iter()
                .flat_map(|&other| pairs(one, other))
                .map(|(one, other)| is_quicker(one.time, other.time)),
        ))
    };
    let by_copies = of("ring-adaptive")
        .filter_map(|it| Some(it.bytes / find("ring-adaptive", it.devices, 1)?.bytes));
    let walk = |devices| find("redundant-share", devices, 1).map(|it| f64::from(it.time.ns));
    vec![
        decided(
            "The ring's memory does not depend on the copies.",
            extremes(by_copies).map(|[low, high]| {
                (format!("{low:.2} to {high:.2} times that with one copy."), low == high)
            }),
        ),
        decided(
            "On 1,280 devices the adaptive ring takes nearly 9 GB.",
            find("ring-adaptive", 1280, 1)
                .map(|it| (format!("{} bytes.", whole(it.bytes)), is_near(it.bytes, 9e9))),
        ),
        decided(
            "From 128 to 1,280 devices, Redundant Share's time rises from 145 to 669 µs, or 4.6 times.",
            walk(128).zip(walk(1280)).map(|(few, many)| {
                (
                    format!(
                        "from {} to {} ns, or {:.1} times.",
                        whole(few),
                        whole(many),
                        many / few
                    ),
                    is_near(many / few, 4.6),
                )
            }),
        ),
        claim(
            "rush-r is the quickest form of RUSH.",
            each_quicker("rush-r", &["rush-p", "rush-t"]),
        ),
        claim(
            "Random Slicing is quicker than the adaptive ring, Redundant Share, rush-p and rush-t (Table II).",
            each_quicker(
                "random-slicing",
                &["ring-adaptive", "redundant-share", "rush-p", "rush-t"],
            ),
        ),
        decided(
            "Its memory is similar to Redundant Share's (within a factor of 10).",
            extremes(
                pairs("random-slicing", "redundant-share")
                    .map(|(one, other)| one.bytes / other.bytes),
            )
            .map(|[low, high]| {
                let most = of("random-slicing").map(|it| it.bytes as u64).max().unwrap_or(0);
                (
                    format!(
                        "{low:.2} to {high:.2} times as much, and {} bytes at most.",
                        grouped(most)
                    ),
                    low >= 0.1 && high <= 10.0,
                )
            }),
        ),
    ]
}
