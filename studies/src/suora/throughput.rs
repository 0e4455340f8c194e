//! Figure 10, e and f: how fast the data is read.

use prngbench_harness::Error;
use prngbench_placement::Workload;
use prngbench_reports::Table;
use prngbench_reports::exhibits::{Axis, Claim, Exhibit, Plot, Point};

use super::{CONTENDERS, KEYS_PER_PETABYTE, on_tiers, with_workload};
use crate::claims::{decided, extremes, grouped, is_near, whole};
use crate::lab::Lab;

/// How the devices are divided among the tiers.
const RATIOS: [[usize; 5]; 4] = [[10; 5], [6, 6, 9, 9, 4], [16, 8, 4, 2, 1], [1, 2, 4, 8, 16]];

/// A row's number in the table, and the throughput of each of the [`CONTENDERS`].
type Row = (usize, [f64; 4]);

pub fn throughput(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let each = lab.pick([1, 200, 200]);
    let headings = CONTENDERS.map(|name| format!("{name}, MB/s"));
    let mut table = headings
        .into_iter()
        .fold(Table::new("").left("Workload").left("Devices in each tier"), Table::right);
    let settings = Workload::names().into_iter().map(|name| (name, RATIOS[0]));
    let mut rows = Vec::new();
    for (number, (workload, ratio)) in
        (1..).zip(settings.chain(RATIOS.map(|ratio| ("fio-randwrite", ratio))))
    {
        let counts = ratio.map(|part| part * each);
        let Some(found) = rates(lab, counts, workload)? else { continue };
        let names = [
            format!("{number}. {workload}"),
            counts.map(|count| grouped(count as u64)).join(" : "),
        ];
        table.row(names.into_iter().chain(found.map(whole)));
        rows.push((number, found));
    }
    let (of_workloads, of_ratios) =
        rows.split_at(rows.partition_point(|row| row.0 <= Workload::names().len()));
    let plots =
        vec![bars("(e) Workloads", of_workloads), bars("(f) Devices in each tier", of_ratios)];
    let method = "The paper's equation 3, with one copy of each key. The paper's text names only the ratio 6 : 6 : 9 : 9 : 4, so those of the last two rows are ours. It does not say which ring its range of 3.9 to 8.5 is for. We take ring-b0-10, which fits it.";
    Ok(vec![Exhibit {
        plots,
        table: Some(table),
        claims: claims(of_workloads, of_ratios),
        ..lab.exhibit("Figure 10 e and f", "read throughput", method)
    }])
}

/// The mean read throughput of each of the [`CONTENDERS`].
fn rates(lab: &Lab<'_>, counts: [usize; 5], workload: &str) -> Result<Option<[f64; 4]>, Error> {
    let mut rates = Vec::new();
    for contender in CONTENDERS {
        let cell =
            with_workload(&on_tiers(lab, contender, counts, 1, KEYS_PER_PETABYTE / 10)?, workload)?;
        let found = lab.measure(&cell, |it| match cell.strategy.tiers {
            true => Ok(it.tiering()?.throughput),
            false => Ok(it.read_throughput(&it.loads()?)),
        })?;
        rates.extend(found.flatten());
    }
    Ok(rates.try_into().ok())
}

fn bars(title: &str, rows: &[Row]) -> Plot {
    let mut plot = Plot::new(
        title,
        Axis::Listed { label: "Row of the table" },
        Axis::Linear { label: "Mean read throughput, MB/s" },
    );
    for (at, name) in CONTENDERS.into_iter().enumerate() {
        plot.add(
            name,
            rows.iter().map(|(number, rates)| Point {
                from: Some(0.0),
                ..(*number as f64, rates[at]).into()
            }),
        );
    }
    plot
}

fn claims(of_workloads: &[Row], of_ratios: &[Row]) -> Vec<Claim> {
    let gains = |others: &[usize]| {
        extremes(
            of_workloads
                .iter()
                .flat_map(|(_, rates)| others.iter().map(|&other| rates[3] / rates[other])),
        )
    };
    let varying = [0, 1, 2, 3].map(|at| {
        extremes(of_ratios.iter().map(|row| row.1[at])).map_or(1.0, |[low, high]| high / low)
    });
    let [ring, weighted_ring, asura, suora] = varying;
    vec![
        decided(
            "SUORA reads 3.9 to 8.5 times as fast as the ring and ASURA.",
            gains(&[1, 2]).zip(gains(&[0])).map(|([low, high], [least, most])| {
                (format!("{low:.1} to {high:.1} times as fast as ring-b0-10 and ASURA, and {least:.1} to {most:.1} times as the plain ring."), is_near(low, 3.9) && is_near(high, 8.5))
            }),
        ),
        decided(
            "Under fio-randwrite, it reaches over half the fastest tier's 1,800 MB/s.",
            of_ratios.first().map(|(_, rates)| (format!("{} MB/s.", whole(rates[3])), rates[3] > 900.0)),
        ),
        decided(
            "The count of devices in each tier affects only ASURA's throughput (the others stay within a quarter).",
            (of_ratios.len() > 1).then(|| {
                let text = format!("the best over the worst is {ring:.2} and {weighted_ring:.2} for the rings, {asura:.2} for ASURA and {suora:.2} for SUORA.");
                (text, is_near(weighted_ring, 1.0) && is_near(suora, 1.0) && !is_near(asura, 1.0))
            }),
        ),
    ]
}
