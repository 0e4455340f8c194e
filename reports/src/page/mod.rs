//! report.html: one file that needs nothing else.

mod section;

use askama::Template;
use prngbench_generators::Draw;
use prngbench_harness::results::{CellOutcome, Results, Verdict};

pub use section::Thumbnails;

use crate::charts::{Chart, NARROW, WIDE, lengths, scatter, setup as setup_charts};
use crate::other_tests::{self, OtherTest};
use crate::study::Study;
use crate::summary::{self, Strategy};
use crate::tables::{numbers, streams};
use crate::{Align, Table, figures, plain, setup, speed};
use section::{Section, Worst, overload};

/// How many of the generators that pass get a line and a bar of their own.
const FEATURED: usize = 8;
/// How many of a generator's findings show before the rest are folded away.
const UNFOLDED: usize = 3;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    results: &'a Results,
    strategies: Vec<Strategy<'a>>,
    other_tests: Vec<OtherTest>,
    /// In the order of the results.
    sections: Vec<Section<'a>>,
    study: Option<Study<'a>>,
}

/// The page. `thumbnails` has an entry for each generator.
pub fn render(results: &Results, thumbnails: Vec<Option<Thumbnails>>) -> String {
    let strategies = summary::strategies(results);
    let sections = thumbnails
        .into_iter()
        .enumerate()
        .map(|(index, pictures)| Section::new(results, &strategies, index, pictures));
    let sections = sections.collect();
    let other_tests = other_tests::of(results);
    Page { results, strategies, other_tests, sections, study: Study::of(results) }.to_string()
        + "\n"
}

impl Page<'_> {
    /// The generator of a run that has only one.
    fn only(&self) -> Option<&Section<'_>> {
        self.sections.first().filter(|_| self.sections.len() == 1)
    }

    /// Whether there are several generators to compare.
    fn ranks(&self) -> bool {
        self.sections.len() > 1
    }

    fn headline(&self) -> String {
        if let Some(own) = &self.results.setup {
            let (about, load) =
                own.draws.map_or(("", own.load.max), |draws| ("about ", draws.median));
            return plain(&format!(
                "The fullest {} holds {about}{load:.2} times its share",
                own.device
            ));
        }
        if let Some(section) = self.only() {
            let verb = match section.generator.verdict {
                Verdict::Pass if summary::sees_little(section.generator) => {
                    "passes, but this run could see little"
                }
                Verdict::Pass => "passes",
                Verdict::Suspect => "is suspect",
                Verdict::Fail => "fails",
            };
            return format!("{} {verb}", section.name);
        }
        let passing = self.with(Verdict::Pass);
        let Some(first) = passing.first() else { return "No generator of this run passes".into() };
        let fastest = speed::fastest_passing(self.results);
        let tied: Vec<_> = fastest.iter().map(|timed| &self.sections[timed.index]).collect();
        match tied.len() {
            _ if passing.len() == 1 => format!("{} is the only generator that passes", first.name),
            0 => format!("{} generators pass", passing.len()),
            1 => format!("{} is the fastest generator that passes", first.name),
            2 | 3 => format!(
                "{} are the fastest that pass",
                figures::listed(tied.iter().map(|section| &section.name))
            ),
            many => format!("{many} generators tie as the fastest that pass"),
        }
    }

    fn scope(&self) -> String {
        let (cells, strategies) =
            (figures::counted(self.results.cells.len(), "cell"), self.strategies.len());
        format!(
            "{cells} in {strategies} placement {}",
            if strategies == 1 { "strategy" } else { "strategies" }
        )
    }

    /// Those that pass, fastest first; the others, worst first.
    fn with(&self, verdict: Verdict) -> Vec<&Section<'_>> {
        if verdict == Verdict::Pass {
            return speed::passing(self.results)
                .into_iter()
                .map(|(index, _)| &self.sections[index])
                .collect();
        }
        self.sections.iter().rev().filter(|section| section.generator.verdict == verdict).collect()
    }

    /// What the run could have seen in the generators that pass, going by the one that it saw least in.
    fn sight(&self) -> Option<String> {
        let passing = self.with(Verdict::Pass).into_iter().map(|section| section.generator);
        let blindest = passing
            .max_by(|one, other| one.detectable_overload.total_cmp(&other.detectable_overload))?;
        Some(plain(&summary::sight(blindest))).filter(|text| !text.is_empty())
    }

    /// The length of a featured generator's bar, in percent of the slowest one's.
    fn bar(&self, ns: f32) -> String {
        let featured = self.with(Verdict::Pass).into_iter().take(FEATURED);
        let slowest = featured
            .filter_map(|section| section.timing)
            .fold(f32::MIN_POSITIVE, |slowest, timing| slowest.max(timing.ns));
        format!("{:.1}", 100.0 * ns / slowest)
    }

    /// The scatter plot for a desktop and for a phone.
    fn scatter(&self) -> Option<(Chart, Chart)> {
        // One point compares nothing.
        self.sections.get(1)?;
        scatter::draw(self.results, WIDE).zip(scatter::draw(self.results, NARROW))
    }

    /// The plot of time against key length for a desktop and for a phone.
    fn lengths(&self) -> Option<(Chart, Chart)> {
        lengths::draw(self.results, WIDE).zip(lengths::draw(self.results, NARROW))
    }

    /// Whether some generator has a worse overload than the one that it is ranked by.
    fn has_two_overloads(&self) -> bool {
        self.sections.iter().any(Section::ranked_on_less)
    }

    fn draw(&self) -> &'static str {
        match self.results.options.draw {
            Draw::Native => "native: one output, in the generator's own range",
            Draw::Word => "word: as many outputs as make 64 uniform bits",
        }
    }
}

/// A table as an element.
#[derive(Template)]
#[template(path = "table.html")]
struct Html<'a> {
    table: &'a Table,
    sortable: bool,
}

impl Html<'_> {
    fn numeric(&self, column: &usize) -> bool {
        self.table.columns[*column].1 == Align::Right
    }
}

pub(crate) fn html(table: &Table, sortable: bool) -> String {
    Html { table, sortable }.to_string()
}

/// What stands before a verdict's word, for readers who cannot tell its colour.
fn symbol(verdict: &Verdict) -> char {
    match verdict {
        Verdict::Pass => '✓',
        Verdict::Suspect => '?',
        Verdict::Fail => '✗',
    }
}
