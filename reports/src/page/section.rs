//! What the page shows of one generator.

use prngbench_generators::Kind;
use prngbench_harness::pictures::Pictures;
use prngbench_harness::results::{
    Cell, CellOutcome, CellResult, Finding, GeneratorResult, Results, Timing,
};

use crate::charts::{Chart, loads};
use crate::pattern::data_url;
use crate::summary::{self, Strategy};
use crate::{Table, figures, plain, speed};

/// A generator's pictures: each one's caption and data URL.
pub struct Thumbnails(pub(super) Vec<(&'static str, String)>);

impl Thumbnails {
    pub fn new(pictures: &Pictures) -> Self {
        let mut all = vec![
            ("Per-key, top bits", pictures.per_key_top.pixels()),
            ("Per-key, low bits", pictures.per_key_low.pixels()),
        ];
        if let Some(ends) = &pictures.sequence {
            all.extend([
                ("Sequence, top bits", ends.top.pixels()),
                ("Sequence, low bits", ends.low.pixels()),
            ]);
        }
        all.extend(
            pictures.seeds.iter().map(|seeds| ("Seeds down, outputs across", seeds.pixels())),
        );
        Thumbnails(all.into_iter().map(|(caption, pixels)| (caption, data_url(pixels))).collect())
    }
}

pub struct Section<'a> {
    /// Anchors are made from this, never from a name.
    pub index: usize,
    pub name: String,
    pub generator: &'a GeneratorResult,
    pub timing: Option<Timing>,
    /// Its largest overload in any cell.
    pub worst_overload: Option<(f32, &'a Cell)>,
    pub pictures: Option<Thumbnails>,
    pub loads: Chart,
    /// One for each strategy.
    pub worst: Vec<Worst<'a>>,
    results: &'a Results,
}

/// The generator's worst cell in one strategy.
pub struct Worst<'a> {
    pub cell: &'a Cell,
    pub outcome: &'a CellOutcome,
    /// Where the heat map leads: to the strategy's finding if it has one, or else to its row.
    pub anchor: String,
    pub class: &'static str,
    pub mark: String,
}

impl<'a> Section<'a> {
    pub fn new(
        results: &'a Results,
        strategies: &[Strategy],
        index: usize,
        pictures: Option<Thumbnails>,
    ) -> Self {
        let generator = &results.generators[index];
        let worst = strategies.iter().enumerate().map(|(column, strategy)| {
            let (cell, outcome) = strategy.worst(results, generator);
            let seen_here =
                |finding: &Finding| finding.cell.is_some_and(|cell| strategy.cells.contains(&cell));
            let anchor = match generator.findings.iter().position(seen_here) {
                Some(finding) => format!("g{index}-f{finding}"),
                None => format!("g{index}-s{column}"),
            };
            let (class, mark) = summary::heat(outcome);
            Worst { cell, outcome, anchor, class, mark }
        });
        Section {
            index,
            name: plain(&generator.name),
            generator,
            timing: generator.speed.as_ref().map(|speed| speed.headline()),
            worst_overload: summary::worst_overload(results, generator),
            pictures,
            loads: loads::draw(results, generator),
            worst: worst.collect(),
            results,
        }
    }

    pub fn brief(&self) -> String {
        plain(&summary::brief(self.results, self.generator))
    }

    /// What the verdict's column sorts by.
    pub fn severity(&self) -> u8 {
        self.generator.verdict as u8
    }

    pub fn time(&self) -> String {
        self.timing.map_or("not measured".into(), |timing| {
            format!("{} ns", figures::nanoseconds(timing.ns))
        })
    }

    /// Its largest overload in any cell; 0 if there is none.
    pub fn excess(&self) -> f32 {
        self.worst_overload.map_or(0.0, |(excess, _)| excess)
    }

    /// Whether the load ranking saw less than its largest overload.
    pub fn ranked_on_less(&self) -> bool {
        overload(self.excess()) != overload(self.generator.worst_excess)
    }

    /// Where its largest overload is, and why the load ranking may show another.
    pub fn overloads(&self) -> Option<String> {
        let (excess, cell) = self.worst_overload?;
        let worst = format!("Its worst overload is {}, in {cell}.", overload(excess));
        let ranked = match overload(self.generator.worst_excess) {
            _ if !self.ranked_on_less() => return Some(plain(&worst)),
            figure if figure.is_empty() => "it has none".into(),
            figure => format!("its worst is {figure}"),
        };
        Some(plain(&format!(
            "{worst} That cell does not apply to every generator of this run. The load rank rests on the cells that do, and there {ranked}."
        )))
    }

    /// Its worst finding, as a bare figure if that is an overload.
    pub fn harm(&self) -> String {
        summary::as_overload(self.results, self.generator).unwrap_or_else(|| self.brief())
    }

    pub fn kind(&self) -> String {
        let bits = self.generator.key_bits;
        match self.generator.kind {
            Kind::Seeded => format!("Seeded PRNG, {bits}-bit seed"),
            Kind::Hash => "Hash of bytes".into(),
            Kind::Mixer => format!("Mixer of {bits}-bit integers"),
        }
    }

    pub fn cell(&self, index: &usize) -> String {
        plain(&self.results.cells[*index].to_string())
    }

    /// Whether a finding's advice is worth printing: an earlier one has not given it.
    pub fn advises(&self, at: &usize) -> bool {
        let (earlier, rest) = self.generator.findings.split_at(*at);
        !rest[0].advice.is_empty() && earlier.iter().all(|finding| finding.advice != rest[0].advice)
    }

    pub fn times(&self) -> Option<Table> {
        let speed = self.generator.speed.as_ref()?;
        let mut table = Table::new("").left("Strategy").right("Devices").right("Time");
        for (what, devices, timing) in speed::all(speed) {
            table.row([what, devices, figures::time(timing)]);
        }
        Some(table)
    }
}

/// An excess load, or nothing.
pub fn overload(excess: f32) -> String {
    if excess > 0.0 { figures::overload(excess) } else { String::new() }
}

impl Worst<'_> {
    /// The range of loads, an ideal generator's, and the chances in both directions.
    pub fn figures(result: &CellResult) -> Vec<String> {
        let ranges = [result.load, result.ideal]
            .map(|loads| format!("{:.3} to {:.3}", loads.min, loads.max));
        [ranges, [result.ln_p_uneven, result.ln_p_even].map(figures::probability)].concat()
    }

    /// The heat map's cell in words.
    pub fn tip(&self) -> String {
        plain(&match self.outcome {
            CellOutcome::Measured(result) => format!("{}: {}", result.verdict.name(), self.cell),
            CellOutcome::NotApplicable { reason } => {
                format!("not applicable to {}: {reason}", self.cell.strategy)
            }
        })
    }
}
