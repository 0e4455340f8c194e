//! The heat map as a drawing. On the page it is a table.

use prngbench_harness::results::Results;

use super::{Chart, Rect, Shape, label};
use crate::{other_tests, summary};

const CELL: (f64, f64) = (44.0, 20.0);
const TITLE: &str =
    "Worst cell: ✓ pass, ? suspect; a figure is the fullest device's overload, ✗ another failure";

/// Each generator's worst cell in each strategy, and its other tests.
pub fn draw(results: &Results) -> Chart {
    let (strategies, tests) = (summary::strategies(results), other_tests::of(results));
    let names = strategies.iter().map(|strategy| strategy.name);
    let columns: Vec<_> = names.chain(tests.iter().map(|test| test.title)).map(label).collect();
    let left = 16.0
        + results.generators.iter().map(|generator| label(&generator.name).1).fold(0.0, f64::max);
    let longest = columns.iter().map(|(_, width)| *width).fold(0.0, f64::max);
    let top = 44.0 + 0.77 * longest;
    let width = (left + CELL.0 * columns.len() as f64 + 0.65 * longest).max(620.0);
    let mut chart = Chart::new(TITLE, width, top + CELL.1 * results.generators.len() as f64 + 8.0);
    chart.text("quiet", (8.0, 14.0), TITLE);
    let middle = |column: usize| left + CELL.0 * (column as f64 + 0.5);
    for (column, (text, _)) in columns.into_iter().enumerate() {
        chart.shapes.push(Shape::Slanted { at: (middle(column), top - 6.0), text });
    }
    for (row, generator) in results.generators.iter().enumerate() {
        let y = top + CELL.1 * (row as f64 + 0.5);
        chart.text("name end", (left - 8.0, y), &label(&generator.name).0);
        let cells = strategies.iter().map(|each| summary::heat(each.worst(results, generator).1));
        let tiles = cells.chain(tests.iter().map(|test| test.tile(generator)));
        for (column, (class, mark)) in tiles.enumerate() {
            let (x, half) = (middle(column), (CELL.0 / 2.0 - 1.0, CELL.1 / 2.0 - 1.0));
            let tile =
                Rect { left: x - half.0, top: y - half.1, right: x + half.0, bottom: y + half.1 };
            chart.rect(&format!("fill wash {class}"), tile);
            chart.text("small middle", (x, y), &mark);
        }
    }
    chart
}
