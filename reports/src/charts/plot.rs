//! Curves and ranges on two axes, with a legend: a panel of a paper's figure.

use super::scale::{LogScale, round_ticks};
use super::{Chart, Rect};
use crate::exhibits::{Axis, Plot, Point};

const WIDTH: f64 = 400.0;
const AREA: Rect = Rect { left: 50.0, top: 44.0, right: WIDTH - 16.0, bottom: 244.0 };
const LEGEND_ROW: f64 = 17.0;
/// About the advance of a character of the legend.
const LETTER: f64 = 6.6;
/// A series of more points than this has no markers.
const MOST_MARKED: usize = 24;
/// The style sheet has this many for series.
const COLOURS: usize = 10;
/// A disc, a square, a triangle and a diamond, so that series differ without colour.
const MARKERS: [&str; 4] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0",
    "m-2.6 -2.6h5.2v5.2h-5.2z",
    "m0 -3.6l3.4 6.2h-6.8z",
    "m0 -3.8l3.4 3.8l-3.4 3.8l-3.4 -3.8z",
];

/// An axis, fitted to its values.
struct Ruler {
    at: Box<dyn Fn(f64) -> f64>,
    ticks: Vec<f64>,
}

impl Ruler {
    fn new(axis: Axis, mut values: Vec<f64>, (start, end): (f64, f64)) -> Self {
        values.sort_by(f64::total_cmp);
        values.dedup();
        let (low, high) =
            (values.first().map_or(0.0, |it| *it), values.last().map_or(1.0, |it| *it));
        match axis {
            Axis::Log { .. } => {
                let scale = LogScale::fitting(values, (start, end));
                Ruler {
                    at: Box::new(move |value| scale.at(value)),
                    ticks: scale.ticks(if start < end { 34.0 } else { 18.0 }),
                }
            }
            Axis::Listed { .. } => {
                let (ticks, step) = (values.clone(), (end - start) / values.len() as f64);
                let place = move |value: f64| values.partition_point(|&other| other < value) as f64;
                Ruler { at: Box::new(move |value| start + step * (place(value) + 0.5)), ticks }
            }
            Axis::Linear { .. } => {
                // Without its zero, an axis makes small differences look large.
                let (low, high) = (low.min(0.0), high.max(0.0) + f64::from(low == high));
                let (low, high) = (low * 1.04, high * 1.04);
                let at = move |value: f64| start + (end - start) * (value - low) / (high - low);
                Ruler { at: Box::new(at), ticks: round_ticks(low, high, 7.0) }
            }
        }
    }
}

/// 0.25, 300, 12k or 1.5M.
fn tick(value: f64) -> String {
    let units = [("G", 1e9), ("M", 1e6), ("k", 1e3)];
    let (unit, size) = units
        .into_iter()
        .find(|(_, size)| value.abs() >= *size && (value * 10.0) % size == 0.0)
        .unwrap_or(("", 1.0));
    format!("{}{unit}", (value / size) as f32)
}

pub fn draw(plot: &Plot) -> Chart {
    let points = || plot.series.iter().flat_map(|series| &series.points);
    let heights = |point: &Point| {
        [point.y].into_iter().chain(point.from).chain(point.by_chance.into_iter().flatten())
    };
    let across =
        Ruler::new(plot.across, points().map(|point| point.x).collect(), (AREA.left, AREA.right));
    let up = Ruler::new(plot.up, points().flat_map(heights).collect(), (AREA.bottom, AREA.top));
    let mut chart = Chart::new(&plot.title, WIDTH, 0.0);
    chart.text("bold", (4.0, 10.0), &plot.title);
    chart.text("quiet", (4.0, 28.0), plot.up.label());
    chart.text(
        "quiet middle",
        ((AREA.left + AREA.right) / 2.0, AREA.bottom + 28.0),
        plot.across.label(),
    );
    for &value in &up.ticks {
        let y = (up.at)(value);
        chart.line(if value == 0.0 { "quiet" } else { "grid" }, [(AREA.left, y), (AREA.right, y)]);
        chart.text("quiet small end", (AREA.left - 5.0, y), &tick(value));
    }
    for &value in &across.ticks {
        let x = (across.at)(value);
        chart.line("quiet", [(x, AREA.bottom), (x, AREA.bottom + 4.0)]);
        chart.text("quiet small middle", (x, AREA.bottom + 12.0), &tick(value));
    }
    let lane = ((AREA.right - AREA.left) / (across.ticks.len() * (plot.series.len() + 1)) as f64)
        .min(12.0);
    let mut entry = (4.0, AREA.bottom + 48.0);
    for (number, series) in plot.series.iter().enumerate() {
        let (colour, marker) =
            (format!("series{}", number % COLOURS), MARKERS[number % MARKERS.len()]);
        let mut curve = Vec::new();
        for point in &series.points {
            let x = (across.at)(point.x);
            let Some(from) = point.from else {
                curve.push((x, (up.at)(point.y)));
                continue;
            };
            let x = x + lane * (number as f64 - (plot.series.len() - 1) as f64 / 2.0);
            let bar = |[low, high]: [f64; 2], width: f64| Rect {
                left: x - width / 2.0,
                top: (up.at)(high) - 0.5,
                right: x + width / 2.0,
                bottom: (up.at)(low) + 0.5,
            };
            point
                .by_chance
                .into_iter()
                .for_each(|ends| chart.rect("fill quiet heat2", bar(ends, lane * 0.94)));
            chart.rect(&format!("fill {colour}"), bar([from, point.y], lane * 0.4));
        }
        let width = 34.0 + LETTER * series.name.chars().count() as f64;
        if entry.0 + width > WIDTH {
            entry = (4.0, entry.1 + LEGEND_ROW);
        }
        let line = format!("thick {colour}{}", if number < MARKERS.len() { "" } else { " dashed" });
        let (left, middle) = entry;
        chart.text("", (left + 22.0, middle), &series.name);
        if curve.is_empty() {
            let swatch = Rect {
                left: left + 8.0,
                top: middle - 5.0,
                right: left + 18.0,
                bottom: middle + 5.0,
            };
            chart.rect(&format!("fill {colour}"), swatch);
        } else {
            chart.line(&line, [entry, (left + 18.0, middle)]);
            chart.line(&line, curve.iter().copied());
        }
        if (1..=MOST_MARKED).contains(&curve.len()) {
            let marks = curve
                .into_iter()
                .chain([(entry.0 + 9.0, entry.1)])
                .map(|(x, y)| format!("M{x:.1} {y:.1}{marker}"));
            chart.path(&format!("fill {colour}"), marks.collect());
        }
        entry.0 += width;
    }
    chart.height = entry.1 + 12.0;
    chart
}
