//! Loads against fair share, cell by cell.

use prngbench_harness::results::{Cell, CellOutcome, Evenness, GeneratorResult, Preset, Results};

use crate::{Table, figures, summary};

/// The worst cell for each generator and strategy; for the paper preset, which has few, every cell.
pub fn overview(results: &Results) -> Table {
    let every = results.options.preset == Preset::Paper;
    let title = if every {
        "Load against fair share"
    } else {
        "Load against fair share, in each strategy's worst cell"
    };
    let mut table = measures(Table::new(title).left("Generator").left("Cell"));
    let strategies = summary::strategies(results);
    for generator in &results.generators {
        let cells: Vec<_> = if every {
            results.cells.iter().zip(&generator.cells).collect()
        } else {
            strategies.iter().map(|strategy| strategy.worst(results, generator)).collect()
        };
        for (cell, outcome) in cells {
            table.row(
                [generator.name.clone(), cell.to_string()].into_iter().chain(measured(outcome)),
            );
        }
    }
    table
}

/// Everything that was measured in every cell, one fact a column.
pub fn every_cell(results: &Results) -> Table {
    let table =
        Table::new("Cells").left("Generator").left("Strategy").right("Devices").left("Weights");
    let table = table
        .right("Replicas")
        .right("Added")
        .right("Removed")
        .right("Second level")
        .left("Keys")
        .right("Key count");
    let mut table = measures(table)
        .right("Excess")
        .right("Unplaced")
        .right("Moved")
        .right("Least to move")
        .left("Reason");
    for generator in &results.generators {
        for (cell, outcome) in results.cells.iter().zip(&generator.cells) {
            table.row(
                setting(generator, cell)
                    .into_iter()
                    .chain(measured(outcome))
                    .chain(details(outcome)),
            );
        }
    }
    table
}

fn setting(generator: &GeneratorResult, cell: &Cell) -> [String; 10] {
    let scenario = &cell.scenario;
    let weights: Vec<_> = scenario.weights.iter().map(f64::to_string).collect();
    [
        generator.name.clone(),
        cell.strategy.clone(),
        cell.devices.to_string(),
        weights.join(" "),
        scenario.replicas.to_string(),
        scenario.history.added().to_string(),
        scenario.history.removed().len().to_string(),
        scenario.second_level.to_string(),
        cell.keys.clone(),
        (cell.key_count / generator.key_divisor.max(1)).to_string(),
    ]
}

fn measures(table: Table) -> Table {
    let headers =
        ["Min", "Max", "Spread", "Ideal min", "Ideal max", "Ideal spread", "p uneven", "p even"];
    headers.into_iter().fold(table.left("Verdict"), Table::right)
}

fn measured(outcome: &CellOutcome) -> Vec<String> {
    let Some(result) = outcome.measured() else {
        return ["not applicable", "", "", "", "", "", "", "", ""].map(String::from).into();
    };
    let evenness = |load: Evenness| {
        [format!("{:.3}", load.min), format!("{:.3}", load.max), format!("{:.4}", load.spread)]
    };
    let chances = [result.ln_p_uneven, result.ln_p_even].map(figures::probability);
    let verdict = [result.verdict.name().into()];
    verdict
        .into_iter()
        .chain(evenness(result.load))
        .chain(evenness(result.ideal))
        .chain(chances)
        .collect()
}

fn details(outcome: &CellOutcome) -> [String; 5] {
    match outcome {
        CellOutcome::Measured(result) => {
            let shares = result.movement.map(|movement| {
                [movement.moved, movement.minimum].map(|share| format!("{share:.4}"))
            });
            let [moved, minimum] = shares.unwrap_or_default();
            [
                format!("{:.4}", result.excess),
                result.unplaced.to_string(),
                moved,
                minimum,
                String::new(),
            ]
        }
        CellOutcome::NotApplicable { reason } => ["", "", "", "", reason].map(String::from),
    }
}
