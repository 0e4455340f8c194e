//! The tables of `place`: strategies side by side, and the steps of a history.

use prngbench_harness::results::{Detail, Placing, StepResult, Verdict};

use crate::Table;
use crate::figures::{bytes, count, share, time};

/// A heading, and a strategy's figure under it if it has one.
type Column = (&'static str, fn(&Detail) -> Option<String>);

const SETTINGS: [Column; 3] = [
    ("Devices", |detail| Some(detail.cell.devices.to_string())),
    ("Replicas", |detail| Some(detail.cell.scenario.replicas.to_string())),
    ("Points", |detail| Some(detail.points?.to_string())),
];
const LOADS: [Column; 2] = [
    ("Fullest", |detail| Some(format!("{:.3}", detail.highest_load()))),
    ("Ideal", |detail| Some(format!("{:.3}", detail.ideal.max))),
];
const MINIMUM: Column = ("Minimum", |detail| Some(share(detail.total_moves()?[1].into())));
const REBUILD: Column = ("Rebuild", |detail| Some(format!("{:.2}", detail.rebuild?.worst)));
const READS: Column = ("MB/s", |detail| Some(format!("{:.1}", detail.read_throughput?)));
const LOSES_ON: Column = ("Loses on", |detail| Some(detail.standing?.loses_on?.name().into()));

/// A row for each strategy, best first, with units. A column that would say nothing is left out.
pub fn comparison_table(placings: &[Placing]) -> Table {
    // The recommendation gives the minimum, which is the same for all.
    let has_advice =
        placings.iter().filter_map(Placing::measured).any(|it| it.recommendation.is_some());
    let moved: Column = ("Moved", |detail| Some(share(detail.total_moves()?[0].into())));
    let others: [Column; 5] = [
        REBUILD,
        ("Memory", |detail| Some(bytes(detail.memory))),
        ("Lookup", |detail| detail.timing.map(time)),
        READS,
        LOSES_ON,
    ];
    let costs = [moved].into_iter().chain((!has_advice).then_some(MINIMUM)).chain(others);
    let figures = |(_, figure): &Column| {
        placings.iter().filter_map(Placing::measured).map(figure).collect::<Vec<_>>()
    };
    let varies = |column: &Column| figures(column).windows(2).any(|pair| pair[0] != pair[1]);
    let is_filled = |column: &Column| figures(column).iter().any(Option::is_some);
    let columns = SETTINGS.into_iter().filter(varies).chain(LOADS);
    let mut sorted: Vec<&Placing> = placings.iter().collect();
    sorted.sort_by_key(|each| {
        each.measured().map_or(usize::MAX, |it| it.standing.map_or(0, |it| it.rank))
    });
    table(sorted, &Vec::from_iter(columns.chain(costs.filter(is_filled))))
}

/// The same in the order given, as plain numbers: shares of 1, bytes and nanoseconds.
pub fn comparison_numbers(placings: &[Placing]) -> Table {
    let costs: [Column; 8] = [
        ("Spread", |detail| Some(detail.load.spread.to_string())),
        ("Memory", |detail| Some(detail.memory.to_string())),
        ("Lookup", |detail| Some(format!("{:.1}", detail.timing?.ns))),
        ("Moved", |detail| Some(detail.total_moves()?[0].to_string())),
        ("Minimum", |detail| Some(detail.total_moves()?[1].to_string())),
        READS,
        REBUILD,
        ("Rank", |detail| Some(detail.standing?.rank.to_string())),
    ];
    table(placings.iter().collect(), &[&LOADS[..], &costs, &SETTINGS].concat())
}

fn table(placings: Vec<&Placing>, columns: &[Column]) -> Table {
    let start = Table::new("").left("Strategy").left("Verdict");
    let mut table = columns.iter().fold(start, |table, (heading, _)| table.right(*heading));
    for placing in placings {
        match placing {
            Placing::NotApplicable { strategy, .. } => table.row([strategy, "n/a"]),
            Placing::Measured(detail) => {
                let verdict = detail.verdict.map_or("not judged", Verdict::name);
                let figures = columns.iter().map(|(_, figure)| figure(detail).unwrap_or_default());
                table
                    .row([detail.cell.strategy.clone(), verdict.into()].into_iter().chain(figures));
            }
        }
    }
    table
}

/// What a step is called. Number 0 is the cluster before any.
pub(crate) fn step_name(number: usize) -> String {
    if number == 0 { "Start".into() } else { format!("Step {number}") }
}

/// A row for the start, and one for each step.
pub(crate) fn steps_table(steps: &[StepResult]) -> Table {
    let headings = ["Devices", "Fullest", "Moved", "Minimum", "Memory", "Lookup"];
    let mut table = headings.into_iter().fold(Table::new("").left(""), Table::right);
    for (number, step) in steps.iter().enumerate() {
        let of_change = |part: f32| if number == 0 { String::new() } else { share(part.into()) };
        table.row([
            step_name(number),
            count(step.devices as u64),
            format!("{:.3}", step.load.max),
            of_change(step.moved),
            of_change(step.minimum),
            bytes(step.memory),
            step.timing.map(time).unwrap_or_default(),
        ]);
    }
    table
}
