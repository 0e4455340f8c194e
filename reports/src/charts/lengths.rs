//! The time of each hash against the length of its key.

use prngbench_harness::results::{LengthTiming, Results};

use super::labels::{self, LINE};
use super::scale::{self, LogScale};
use super::{Chart, Point, Rect, Shape, label};
use crate::{figures, plain, speed};

/// From the end of a line to its name, with the verdict's marker between them.
const LEADER: f64 = 30.0;

/// The chart, `width` pixels wide; `None` when no hash was timed.
pub fn draw(results: &Results, width: f64) -> Option<Chart> {
    let generators = results.generators.iter().enumerate();
    let mut hashes: Vec<_> = generators
        .filter_map(|(index, generator)| {
            let speed = generator.speed.as_ref()?;
            Some((index, generator, speed, speed.lengths.last()?.timing.ns))
        })
        .collect();
    hashes.sort_by(|one, other| other.3.total_cmp(&one.3));
    let names = hashes.iter().map(|(_, hash, ..)| label(&hash.name).1).reduce(f64::max)?;
    let bottom = (240.0 + 14.0 * hashes.len() as f64).max(LINE * (hashes.len() + 1) as f64);
    let area = Rect { left: 50.0, top: 10.0, right: width - names - LEADER - 4.0, bottom };
    let all = || hashes.iter().flat_map(|(_, _, speed, _)| &speed.lengths);
    let across = LogScale::fitting(all().map(|timed| timed.bytes as f64), (area.left, area.right));
    let down =
        LogScale::fitting(all().map(|timed| timed.timing.ns.into()), (area.bottom, area.top));
    let point =
        |timed: &LengthTiming| (across.at(timed.bytes as f64), down.at(timed.timing.ns.into()));

    let mut chart = Chart::new("Time for the hash alone, against key length", width, bottom + 46.0);
    for ns in down.ticks(30.0) {
        chart.line("grid", [(area.left, down.at(ns)), (area.right, down.at(ns))]);
        chart.text("quiet end", (area.left - 4.0, down.at(ns)), &scale::duration(ns));
    }
    let mut labelled = f64::MIN;
    for timed in &hashes[0].2.lengths {
        let x = point(timed).0;
        chart.line("grid", [(x, area.top), (x, area.bottom)]);
        if x - labelled >= 30.0 {
            chart.text("quiet middle", (x, bottom + 12.0), &figures::count(timed.bytes as u64));
            labelled = x;
        }
    }
    chart.text("quiet middle", ((area.left + area.right) / 2.0, bottom + 33.0), "Bytes in the key");

    let ends: Vec<_> = hashes.iter().map(|(.., ns)| down.at((*ns).into())).collect();
    for (&(index, hash, speed, _), y) in hashes.iter().zip(labels::column(&ends, bottom)) {
        let verdict = hash.verdict.name();
        let tip =
            format!("{}: {verdict}. {}", hash.name, speed::by_length(speed).unwrap_or_default());
        let points: Vec<Point> = speed.lengths.iter().map(point).collect();
        let marker = (area.right + LEADER - 10.0, y);
        chart.shapes.push(Shape::Link { generator: index, tip: plain(&tip) });
        chart.line("quiet half", points.last().copied().into_iter().chain([marker]));
        chart.line(&format!("curve {verdict}"), points);
        chart.marker(hash.verdict, marker);
        chart.text("name", (area.right + LEADER, y), &label(&hash.name).0);
        chart.shapes.push(Shape::LinkEnd);
    }
    Some(chart)
}
