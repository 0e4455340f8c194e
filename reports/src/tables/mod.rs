//! The tables of a run.

pub mod fairness;
pub mod numbers;
pub mod replay;
pub mod strategies;
pub mod streams;

use prngbench_harness::results::{Results, Timing};

use crate::{Table, setup, speed, summary};

/// Each generator's verdict and its place in both rankings, best load first.
pub fn ranking_table(results: &Results) -> Table {
    let table = Table::new("Rankings")
        .right("Load rank")
        .left("Generator")
        .left("Verdict")
        .left("Worst finding");
    let mut table = timed(
        table
            .right("Worst excess load (%)")
            .right("Tests passed")
            .right("Tests run")
            .right("Speed rank"),
    )
    .right("Ranked time (ns)");
    for generator in &results.generators {
        let load = [
            generator.load_rank.to_string(),
            generator.name.clone(),
            generator.verdict.name().into(),
            summary::brief(results, generator),
            format!("{:.1}", generator.worst_excess * 100.0),
            generator.tests_passed.to_string(),
            generator.tests_run.to_string(),
            generator.speed_rank.map(|rank| rank.to_string()).unwrap_or_default(),
        ];
        let times = generator.speed.iter().flat_map(|speed| {
            timing(speed.mean).into_iter().chain([format!("{:.1}", speed.headline().ns)])
        });
        table.row(load.into_iter().chain(times));
    }
    table
}

/// Every finding, worst first for each generator. A generator with none has a row that says so. A set-up
/// without a verdict has its load, causes and remedies instead.
pub fn findings_table(results: &Results) -> Table {
    let mut table = Table::new("Findings")
        .left("Generator")
        .left("Verdict")
        .left("Cell")
        .left("Finding")
        .left("Advice")
        .left("Command")
        .left("Cause");
    if let (Some(own), []) = (&results.setup, &results.generators[..]) {
        let (cell, cause) = (own.cell.to_string(), own.cause.map_or("", |cause| cause.name()));
        table.row(["", "", &cell, &setup::headline(own), "", "", cause]);
        for setup::Entry { text, command, .. } in setup::entries(own, &results.causes()) {
            table.row(["", "", &cell, &text, "", command.as_deref().unwrap_or_default()]);
        }
    }
    for generator in &results.generators {
        if generator.findings.is_empty() {
            table.row([
                &generator.name,
                generator.verdict.name(),
                "",
                &summary::conclusion(generator),
            ]);
        }
        for finding in &generator.findings {
            let cell = finding.cell.map(|cell| results.cells[cell].to_string()).unwrap_or_default();
            table.row([
                &generator.name,
                finding.verdict.name(),
                &cell,
                &finding.text,
                &finding.advice,
                &finding.command,
                finding.cause.name(),
            ]);
        }
    }
    table
}

/// Each generator's times: alone, and for a lookup in each strategy and cluster size.
pub fn speed_table(results: &Results) -> Table {
    let mut table =
        timed(Table::new("Time for a lookup").left("Generator").left("Strategy").right("Devices"));
    for generator in &results.generators {
        for (what, devices, time) in generator.speed.iter().flat_map(speed::all) {
            table.row([generator.name.clone(), what, devices].into_iter().chain(timing(time)));
        }
    }
    table
}

fn timed(table: Table) -> Table {
    table.right("Lookup (ns)").right("95% low").right("95% high")
}

fn timing(timing: Timing) -> [String; 3] {
    [timing.ns, timing.low, timing.high].map(|ns| format!("{ns:.1}"))
}
