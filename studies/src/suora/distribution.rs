//! Figure 10, a to d: which tiers hold the data.

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;
use prngbench_placement::Workload;
use prngbench_reports::exhibits::{Axis, Exhibit, Plot, Point};
use prngbench_suites::figures::percent_to;

use super::{KEYS_PER_PETABYTE, TIERS, WEIGHTED_RING, on_tiers, with_workload};
use crate::claims::{decided, extremes, grouped, is_near, percent};
use crate::lab::Lab;

/// For each tier, a bar for the percent of the copies that it holds.
fn by_tier(parts: impl IntoIterator<Item = f64>) -> Vec<Point> {
    (0..)
        .zip(parts)
        .map(|(tier, part)| Point { from: Some(0.0), ..(f64::from(tier), 100.0 * part).into() })
        .collect()
}

pub fn distribution(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let across = Axis::Listed { label: "Tier, slowest first" };
    let (mut plots, mut by_reads, mut claims) = (Vec::new(), Vec::new(), Vec::new());
    for (panels, nodes, replicas, petabytes) in
        [(["a", "c"], 10_000, 3, 1), (["b", "d"], 100_000, 1, 100)]
    {
        let nodes = nodes / lab.pick([200, 1, 1]);
        let setting = format!("{} nodes, copies: {replicas}", grouped(nodes as u64));
        let cell = |strategy| {
            on_tiers(lab, strategy, [nodes / 5; 5], replicas, petabytes * KEYS_PER_PETABYTE)
        };
        // Places the keys, and gives each tier's part of the copies.
        let placed = |cell: &CellSpec| {
            let parts = lab.measure(cell, |it| it.loads())?.map(|loads| {
                let part = |tier: &[f64]| tier.iter().sum::<f64>() / loads.total / replicas as f64;
                loads.amounts.chunks(nodes / 5).map(part).collect::<Vec<f64>>()
            });
            Ok::<_, Error>(parts.unwrap_or_default())
        };
        let mut plot = Plot::new(
            format!("({}) {setting}", panels[0]),
            across,
            Axis::Linear { label: "Copies in the tier, %" },
        );
        let (ring, asura, suora) =
            (placed(&cell("ring")?)?, placed(&cell("asura")?)?, cell("suora")?);
        plot.add("ring", by_tier(ring.clone()));
        plot.add(WEIGHTED_RING, by_tier(placed(&cell(WEIGHTED_RING)?)?));
        plot.add("asura", by_tier(asura.clone()));
        let mut tierings = Vec::new();
        for name in Workload::names() {
            let tiers = lab
                .measure(&with_workload(&suora, name)?, |it| it.tiering())?
                .map(|it| it.tiers)
                .unwrap_or_default();
            plot.add(
                format!("suora, {name}"),
                by_tier(tiers.iter().map(|tier| tier.copies / replicas as f64)),
            );
            tierings.push(tiers);
        }
        plots.push(plot);
        let mut plot = Plot::new(
            format!("({}) suora, {setting}", panels[1]),
            across,
            Axis::Linear { label: "Copies of such keys in the tier, %" },
        );
        for tier in &tierings[0] {
            let parts =
                placed(&suora.with(|cell| cell.settings.options.hotness = Some(tier.threshold)))?;
            plot.add(format!("from {} reads", tier.threshold), by_tier(parts));
        }
        by_reads.push(plot);
        if replicas > 1 {
            let capacity: f64 = TIERS.iter().map(|tier| tier.0).sum();
            let off =
                extremes(asura.iter().zip(TIERS).map(|(part, tier)| part * capacity / tier.0));
            let moved: f64 = tierings[0].iter().map(|tier| tier.moved_in / replicas as f64).sum();
            claims.extend([
                decided(
                    "The ring fills all tiers about equally (within a quarter), whatever their capacity.",
                    extremes(ring).map(|[low, high]| (format!("each holds {} to {} of the copies.", percent_to(low, 1), percent_to(high, 1)), is_near(low, 0.2) && is_near(high, 0.2))),
                ),
                decided(
                    "ASURA fills them in proportion to capacity (within 5%).",
                    off.map(|[low, high]| (format!("{low:.3} to {high:.3} times their shares."), low >= 0.95 && high <= 1.05)),
                ),
                decided(
                    "With three copies under fio-randread, SUORA moves under 6% of the data.",
                    (moved > 0.0).then(|| (format!("{} of the copies move to a faster tier.", percent(moved)), moved < 0.06)),
                ),
            ]);
        }
    }
    plots.extend(by_reads);
    let method = "The five kinds of device of Table IV, in equal numbers, and the workloads of Table V with reads spread evenly within each class. The ring has 10 points for each device, and ring-b0-10 ten times as many in the slowest tier. They and ASURA place keys, as SUORA does in (c) and (d) for each class of fio-randread. SUORA's lines in (a) and (b) follow from the sizes of the classes.";
    Ok(vec![Exhibit {
        plots,
        claims,
        ..lab.exhibit("Figure 10 a to d", "where the data lies", method)
    }])
}
