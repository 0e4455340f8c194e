//! Charts as SVG. Shapes carry style classes and no colours, so one chart serves light and dark.

pub mod heat;
pub mod history;
mod labels;
pub mod lengths;
pub mod loads;
pub mod panels;
pub mod plot;
mod scale;
pub mod scatter;
pub mod setup;

use askama::Template;
use prngbench_harness::results::Verdict;
use textwrap::core::display_width;

use crate::{escape, plain};

/// Pixels from the left and from the top.
type Point = (f64, f64);

/// The width of a chart on a desktop and in its file.
pub const WIDE: f64 = 1080.0;
/// The width of a chart on a phone.
pub const NARROW: f64 = 350.0;

/// The advance of a character in the 12-pixel monospace font of names.
const CHARACTER: f64 = 7.25;
/// From the middle of a line of text down to its baseline.
const BASELINE: f64 = 4.0;

/// A name as a chart shows it, and its width.
fn label(name: &str) -> (String, f64) {
    let text = escape::shortened(name, 22);
    let width = display_width(&text) as f64 * CHARACTER;
    (text, width)
}

#[derive(Clone, Copy, Debug)]
struct Rect {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Rect {
    fn outline(self) -> String {
        format!(
            "M{:.1} {:.1}H{:.1}V{:.1}H{:.1}Z",
            self.left, self.top, self.right, self.bottom, self.left
        )
    }
}

enum Shape {
    Path {
        class: String,
        outline: String,
    },
    Text {
        class: String,
        at: Point,
        text: String,
    },
    /// A name over a column.
    Slanted {
        at: Point,
        text: String,
    },
    /// Opens a link to the page's section for a generator.
    Link {
        generator: usize,
        tip: String,
    },
    LinkEnd,
}

/// A drawing.
pub struct Chart {
    title: String,
    width: f64,
    height: f64,
    shapes: Vec<Shape>,
}

#[derive(Template)]
#[template(path = "chart.svg")]
struct Svg<'a> {
    chart: &'a Chart,
    standalone: bool,
}

impl Chart {
    fn new(title: &str, width: f64, height: f64) -> Self {
        Chart {
            title: plain(title),
            width: width.ceil(),
            height: height.ceil(),
            shapes: Vec::new(),
        }
    }

    /// An element for the page, which has the styles.
    pub fn inline(&self) -> String {
        Svg { chart: self, standalone: false }.to_string()
    }

    /// A file of its own.
    pub fn file(&self) -> String {
        Svg { chart: self, standalone: true }.to_string() + "\n"
    }

    fn path(&mut self, class: &str, outline: String) {
        self.shapes.push(Shape::Path { class: class.into(), outline });
    }

    fn line(&mut self, class: &str, points: impl IntoIterator<Item = Point>) {
        let steps: Vec<_> = points.into_iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
        self.path(&format!("line {class}"), format!("M{}", steps.join("L")));
    }

    fn rect(&mut self, class: &str, rect: Rect) {
        self.path(class, rect.outline());
    }

    /// Text whose line is centred on the height of `at`.
    fn text(&mut self, class: &str, at: Point, text: &str) {
        self.shapes.push(Shape::Text {
            class: class.into(),
            at: (at.0, at.1 + BASELINE),
            text: plain(text),
        });
    }

    /// A disc, a triangle or a cross, so that verdicts differ without colour.
    fn marker(&mut self, verdict: Verdict, (x, y): Point) {
        let (class, outline) = match verdict {
            Verdict::Pass => ("fill pass", "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0"),
            Verdict::Suspect => ("fill suspect", "m0 -5l5 9h-10z"),
            Verdict::Fail => ("line thick fail", "m-3.5 -3.5l7 7m0 -7l-7 7"),
        };
        self.path(class, format!("M{x:.1} {y:.1}{outline}"));
    }
}
