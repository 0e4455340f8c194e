//! The data of one panel of a figure.

use serde::Serialize;

/// Curves or ranges on two axes.
#[derive(Serialize)]
pub struct Plot {
    /// What sets it apart from the figure's other panels.
    pub title: String,
    /// The horizontal axis.
    pub across: Axis,
    /// The vertical one.
    pub up: Axis,
    /// In the order of the legend.
    pub series: Vec<Series>,
}

/// What an axis shows, and how.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "scale", rename_all = "lowercase")]
#[expect(missing_docs, reason = "a label is the axis's text")]
pub enum Axis {
    /// Equal steps.
    Linear { label: &'static str },
    /// Equal factors.
    Log { label: &'static str },
    /// One place for each value that a point has.
    Listed { label: &'static str },
}

/// Points of one colour.
#[derive(Serialize)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// Those without a range are joined by a line.
    pub points: Vec<Point>,
}

/// One measurement.
#[derive(Clone, Copy, Serialize)]
pub struct Point {
    /// Its value on the horizontal axis.
    pub x: f64,
    /// Its value on the vertical one.
    pub y: f64,
    /// If it is drawn as a bar up to `y`: where that starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<f64>,
    /// The ends of the bar that chance alone would give.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by_chance: Option<[f64; 2]>,
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Point { x, y, from: None, by_chance: None }
    }
}

impl Axis {
    pub(crate) fn label(self) -> &'static str {
        let (Axis::Linear { label } | Axis::Log { label } | Axis::Listed { label }) = self;
        label
    }
}

impl Plot {
    /// A plot with no series yet.
    pub fn new(title: impl Into<String>, across: Axis, up: Axis) -> Self {
        Plot { title: title.into(), across, up, series: Vec::new() }
    }

    /// Adds a series, unless it has no points.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        if !points.is_empty() {
            self.series.push(Series { name: name.into(), points });
        }
    }
}
