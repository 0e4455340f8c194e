//! Which files make a report.

use std::collections::HashSet;

use prngbench_harness::results::{GeneratorResult, Results};
use rayon::prelude::*;

use super::staging::Staging;
use crate::charts::{WIDE, heat, lengths, loads, scatter, setup};
use crate::page::{self, Thumbnails};
use crate::pattern::{file_stem, png};
use crate::study::Study;
use crate::tables::{self, fairness, numbers, streams};
use crate::{Error, Table};

pub const RESULTS: &str = "results.json";
pub const PAGE: &str = "report.html";
pub const FOLDERS: [&str; 2] = ["charts", "patterns"];

/// Renders every file.
pub fn render(results: &Results, staging: &Staging) -> Result<(), Error> {
    let stems = distinct_stems(results.generators.iter().map(|generator| generator.name.as_str()));
    let each = results.generators.par_iter().zip(&stems).with_max_len(1);
    let (thumbnails, shared) = rayon::join(
        || {
            each.map(|(generator, stem)| own_files(results, generator, stem, staging))
                .collect::<Result<Vec<_>, _>>()
        },
        || rayon::join(|| cell_files(results, staging), || shared_files(results, staging)),
    );
    shared.0.and(shared.1)?;
    staging.add(PAGE, page::render(results, thumbnails?))
}

/// The two files that list every cell of every generator, and take longest.
fn cell_files(results: &Results, staging: &Staging) -> Result<(), Error> {
    let (json, csv) = rayon::join(
        || staging.add(RESULTS, results.to_json()),
        || staging.add("cells.csv", fairness::every_cell(results).to_csv()),
    );
    json.and(csv)
}

fn shared_files(results: &Results, staging: &Staging) -> Result<(), Error> {
    staging.add("collisions.csv", numbers::every_collision_count(results).to_csv())?;
    let add_table = |(stem, table): (&str, Table)| {
        let formats =
            [("csv", table.to_csv()), ("md", table.to_markdown()), ("tex", table.to_latex())];
        formats
            .iter()
            .try_for_each(|(extension, text)| staging.add(&format!("{stem}.{extension}"), text))
    };
    let tables = [
        ("ranking", tables::ranking_table(results)),
        ("findings", tables::findings_table(results)),
        ("fairness", fairness::overview(results)),
        ("salts", numbers::of_all(results, numbers::salts)),
        ("resolution", numbers::of_all(results, numbers::resolution)),
        ("speed", tables::speed_table(results)),
        ("ent", streams::ent_table(results)),
        ("nist", streams::nist_table(results)),
    ];
    tables.into_iter().try_for_each(add_table)?;
    for (stem, chart) in results.setup.iter().flat_map(setup::draw) {
        staging.add(&format!("charts/set-up-{stem}.svg"), chart.file())?;
    }
    if results.generators.is_empty() {
        return Ok(());
    }
    staging.add("charts/heat-map.svg", heat::draw(results).file())?;
    if let Some(chart) = scatter::draw(results, WIDE) {
        staging.add("charts/load-against-speed.svg", chart.file())?;
    }
    if let Some(chart) = lengths::draw(results, WIDE) {
        staging.add("charts/time-against-length.svg", chart.file())?;
    }
    let Some(study) = Study::of(results) else { return Ok(()) };
    staging.add("study.md", study.to_markdown())?;
    study.tables().into_iter().try_for_each(add_table)?;
    for (figure, panels) in [("fairness", study.fairness()), ("time", study.time())] {
        for (stem, (_, chart)) in
            distinct_stems(panels.iter().map(|(strategy, _)| *strategy)).iter().zip(&panels)
        {
            staging.add(&format!("charts/{figure}-{stem}.svg"), chart.file())?;
        }
    }
    Ok(())
}

fn own_files(
    results: &Results,
    generator: &GeneratorResult,
    stem: &str,
    staging: &Staging,
) -> Result<Option<Thumbnails>, Error> {
    staging.add(&format!("charts/loads-{stem}.svg"), loads::draw(results, generator).file())?;
    let Some(pictures) = &generator.pictures else { return Ok(None) };
    staging.add(&format!("patterns/{stem}.png"), png(&pictures.per_key_top))?;
    Ok(Some(Thumbnails::new(pictures)))
}

/// A file stem for each name, distinct even where letter case is ignored.
fn distinct_stems<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = HashSet::new();
    let distinct = |name| {
        let stem = file_stem(name);
        let mut candidates =
            [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        candidates
            .find(|candidate| taken.insert(candidate.to_ascii_lowercase()))
            .expect("the numbers do not run out")
    };
    names.map(distinct).collect()
}
