//! The tables of `replay`.

use prngbench_harness::results::Replay;

use crate::Table;
use crate::figures::{count, percent_to};

/// A row for each layout. Its loads are those after the last step.
pub fn replay_table(replay: &Replay) -> Table {
    let headings = ["Moved", "Busiest", "Spread", "Hits", "Replaced", "Copied in", "Written back"];
    let mut table = headings.into_iter().fold(Table::new("").left("Layout"), Table::right);
    for layout in &replay.layouts {
        let of_all = [
            layout.name.clone(),
            count(layout.total(|step| step.moved)),
            format!("{:.2}", layout.last().busiest),
            percent_to(layout.last().spread, 1),
        ];
        let of_cache = layout.hit_ratio.zip(layout.replacement_ratio).map(|(hits, replaced)| {
            [
                percent_to(hits, 2),
                percent_to(replaced, 2),
                count(layout.total(|step| step.copied_in)),
                count(layout.total(|step| step.written_back)),
            ]
        });
        table.row(of_all.into_iter().chain(of_cache.into_iter().flatten()));
    }
    table
}

/// A row for each layout and step, in plain numbers.
pub fn replay_numbers(replay: &Replay) -> Table {
    let headings = ["step", "devices", "moved", "copied_in", "written_back", "busiest", "spread"];
    let mut table = headings.into_iter().fold(Table::new("").left("layout"), Table::right);
    for layout in &replay.layouts {
        for (number, step) in (0..).zip(&layout.steps) {
            let counts =
                [number, step.devices as u64, step.moved, step.copied_in, step.written_back];
            let ratios = [step.busiest, step.spread].map(|ratio| format!("{ratio:.4}"));
            table.row(
                [layout.name.clone()]
                    .into_iter()
                    .chain(counts.map(|it| it.to_string()))
                    .chain(ratios),
            );
        }
    }
    table
}
