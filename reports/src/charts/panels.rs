//! One strategy across generators and cluster sizes: the panels of the study's Figures 3.2 and 3.4.

use prngbench_harness::results::{GeneratorResult, Results, Verdict};

use super::scale::{self, LogScale};
use super::{Chart, Rect, label};
use crate::summary::Strategy;
use crate::{escape, figures};

const WIDTH: f64 = 400.0;
const LEFT: f64 = 146.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 58.0;
/// The height of one cluster size in a generator's row.
const LANE: f64 = 6.0;

/// A frame with a row for each generator, and in each row a lane for each cluster size.
struct Panel {
    chart: Chart,
    row: f64,
    bottom: f64,
}

impl Panel {
    fn new(title: &str, strategy: &str, generators: &[&GeneratorResult], sizes: &[usize]) -> Self {
        let row = LANE * sizes.len().max(2) as f64 + 6.0;
        let bottom = TOP + row * generators.len() as f64;
        let mut chart = Chart::new(&format!("{strategy}: {title}"), WIDTH, bottom + 44.0);
        chart.text("name bold", (4.0, 12.0), &label(strategy).0);
        let sizes = figures::listed(sizes.iter().map(|size| figures::count(*size as u64)));
        chart.text("quiet", (4.0, 29.0), &format!("Bars from the top: {sizes} devices"));
        chart.text("quiet end", (WIDTH - 4.0, bottom + 31.0), title);
        for (at, generator) in generators.iter().enumerate() {
            let top = TOP + row * at as f64;
            if at % 2 == 0 {
                chart.rect(
                    "fill wash quiet",
                    Rect { left: 0.0, top, right: WIDTH, bottom: top + row },
                );
            }
            chart.text(
                "name end",
                (LEFT - 5.0, top + row / 2.0),
                &escape::shortened(&generator.name, 19),
            );
        }
        Panel { chart, row, bottom }
    }

    fn tick(&mut self, x: f64, text: &str) {
        self.chart.line("grid", [(x, TOP), (x, self.bottom)]);
        for y in [TOP - 9.0, self.bottom + 11.0] {
            self.chart.text("quiet small middle", (x, y), text);
        }
    }

    /// A bar that is never too short to see.
    fn bar(&mut self, class: &str, (row, lane): (usize, usize), (left, right): (f64, f64)) -> Rect {
        let top = TOP + self.row * row as f64 + 4.0 + LANE * lane as f64;
        let bar = Rect { left, top, right: right.max(left + 1.0), bottom: top + LANE - 2.0 };
        self.chart.rect(class, bar);
        bar
    }
}

/// From the emptiest device to the fullest, as multiples of the fair share.
pub fn fairness(results: &Results, strategy: &Strategy, generators: &[&GeneratorResult]) -> Chart {
    let sizes: Vec<_> = strategy.cells.iter().map(|cell| results.cells[*cell].devices).collect();
    let mut panel = Panel::new(
        "Emptiest to fullest device, over fair share",
        strategy.name,
        generators,
        &sizes,
    );
    // Linear near the fair share and logarithmic away from it, so that 1.1 and 1,000 both show.
    let stretch = |load: f32| (f64::from(load.clamp(0.0, 1000.0) - 1.0) / 0.1).asinh();
    let x = |load: f32| {
        LEFT + (stretch(load) - stretch(0.0)) / (stretch(1000.0) - stretch(0.0)) * (RIGHT - LEFT)
    };
    for tick in [0.0, 0.8, 1.0, 1.2, 2.0, 10.0, 100.0, 1000.0] {
        panel.tick(x(tick), &tick.to_string());
    }
    for (row, generator) in generators.iter().enumerate() {
        for (lane, cell) in strategy.cells.iter().enumerate() {
            let Some(result) = generator.cells[*cell].measured() else { continue };
            let class = format!("fill {}", result.verdict.name());
            let bar = panel.bar(&class, (row, lane), (x(result.load.min), x(result.load.max)));
            if result.verdict != Verdict::Pass {
                let mark =
                    if result.verdict == Verdict::Fail { "l4 4m0 -4l-4 4" } else { "m2 0l2 4h-4z" };
                let outline = format!("M{:.1} {:.1}{mark}", bar.right + 4.0, bar.top);
                panel.chart.path(&format!("line {}", result.verdict.name()), outline);
            }
        }
    }
    panel.chart
}

/// The time for a lookup, with its interval. The panels of all strategies share one axis.
pub fn time(strategy: &Strategy, generators: &[&GeneratorResult]) -> Chart {
    let timings = |at: usize| generators[at].speed.iter().flat_map(|speed| &speed.strategies);
    let all = || (0..generators.len()).flat_map(timings);
    let mut sizes: Vec<_> =
        all().filter(|timed| timed.strategy == strategy.name).map(|timed| timed.devices).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let mut panel = Panel::new(
        "Time for a lookup; the tip is the 95% interval",
        strategy.name,
        generators,
        &sizes,
    );
    let across = LogScale::fitting(
        all().flat_map(|timed| [timed.timing.low, timed.timing.high]).map(f64::from),
        (LEFT, RIGHT),
    );
    for ns in across.ticks(40.0) {
        panel.tick(across.at(ns), &scale::duration(ns));
    }
    for row in 0..generators.len() {
        for timed in timings(row).filter(|timed| timed.strategy == strategy.name) {
            let place = (row, sizes.partition_point(|size| *size < timed.devices));
            let [ns, low, high] = [timed.timing.ns, timed.timing.low, timed.timing.high]
                .map(|ns| across.at(ns.into()));
            panel.bar("fill accent half", place, (LEFT, ns));
            panel.bar("fill", place, (low, high));
        }
    }
    panel.chart
}
