//! The load of each device in one cell.

use prngbench_harness::results::{Cell, GeneratorResult, LoadChart, Results};

use super::{Chart, Rect, scale};
use crate::{escape, figures};

const AREA: Rect = Rect { left: 48.0, top: 30.0, right: 372.0, bottom: 190.0 };

/// The loads in the generator's worst cell.
pub fn draw(results: &Results, generator: &GeneratorResult) -> Chart {
    bars(&generator.name, &results.cells[generator.load_chart.cell], &generator.load_chart)
}

/// Bars that rise or fall from the fair share, under the line that an ideal generator keeps to.
pub fn bars(name: &str, cell: &Cell, load_chart: &LoadChart) -> Chart {
    let bounded = |load: f32| if load > 0.0 { f64::from(load).min(1e9) } else { 0.0 };
    let loads: Vec<f64> = load_chart.loads.iter().copied().map(bounded).collect();
    let limit = bounded(load_chart.ideal_limit);
    let (low, high) = loads
        .iter()
        .chain([&limit])
        .fold((0.995f64, 1.005f64), |(low, high), load| (low.min(*load), high.max(*load)));
    let (low, high) = ((low - 0.05 * (high - low)).max(0.0), high + 0.05 * (high - low));
    let y = |load: f64| AREA.bottom - (load - low) / (high - low) * (AREA.bottom - AREA.top);

    let mut chart = Chart::new(&format!("{name}: load over fair share in {cell}"), 380.0, 236.0);
    let heading = format!("{}, {}", escape::shortened(name, 22), cell.strategy);
    chart.text("name bold", (AREA.left, 12.0), &escape::shortened(&heading, 44));
    for tick in scale::round_ticks(low, high, 5.0) {
        chart.line("grid", [(AREA.left, y(tick)), (AREA.right, y(tick))]);
        chart.text("quiet end", (AREA.left - 4.0, y(tick)), &format!("×{}", tick as f32));
    }
    let step = (AREA.right - AREA.left) / loads.len() as f64;
    let gap = if step >= 4.0 { step * 0.12 } else { 0.0 };
    for (class, over) in [("solid accent half", false), ("solid fail", true)] {
        let bars = loads.iter().enumerate().filter(|(_, load)| (**load > limit) == over).map(
            |(device, load)| {
                let left = AREA.left + device as f64 * step;
                Rect { left: left + gap, top: y(*load), right: left + step - gap, bottom: y(1.0) }
                    .outline()
            },
        );
        chart.path(class, bars.collect());
    }
    chart.line("quiet", [(AREA.left, y(1.0)), (AREA.right, y(1.0))]);
    chart.line("dashed", [(AREA.left, y(limit)), (AREA.right, y(limit))]);

    let grouped = cell.devices > loads.len().max(1024);
    let devices = if grouped {
        "Each bar is the fullest of a run of devices".into()
    } else {
        figures::counted(loads.len(), "device") + ", in order"
    };
    chart.text("quiet middle", ((AREA.left + AREA.right) / 2.0, AREA.bottom + 13.0), &devices);
    chart.line("dashed", [(AREA.left, 224.0), (AREA.left + 23.0, 224.0)]);
    chart.text(
        "quiet",
        (AREA.left + 29.0, 224.0),
        &format!("Ideal: fullest under ×{limit:.3}, 99 times in 100"),
    );
    chart
}
