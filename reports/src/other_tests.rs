//! The tests that need no strategy. The heat map has a column for each, after the strategies'.

use prngbench_harness::results::{GeneratorResult, Results, Verdict};

use crate::summary;
use crate::tables::{numbers, streams};

pub struct OtherTest {
    pub title: &'static str,
    /// The end of the id of its table on the page.
    pub anchor: &'static str,
    /// How a generator fared, as a phrase.
    outcome: fn(&GeneratorResult) -> String,
    /// `None` where it was not run.
    verdict: fn(&GeneratorResult) -> Option<Verdict>,
}

const ALL: [OtherTest; 3] = [
    OtherTest {
        title: "Collisions",
        anchor: "collisions",
        outcome: numbers::collisions_outcome,
        verdict: |generator| generator.collisions.iter().map(|found| found.verdict).max(),
    },
    OtherTest {
        title: "Salts",
        anchor: "salts",
        outcome: numbers::salts_outcome,
        verdict: |generator| generator.salts.iter().map(|test| test.verdict).max(),
    },
    OtherTest {
        title: "ENT and NIST",
        anchor: "streams",
        outcome: |generator| format!("per-key stream {}", streams::outcome(&generator.per_key)),
        verdict: |generator| match generator.tests_run {
            0 => None,
            run if run == generator.tests_passed => Some(Verdict::Pass),
            _ => Some(Verdict::Suspect),
        },
    },
];

/// Those that were run on any generator.
pub fn of(results: &Results) -> Vec<OtherTest> {
    let was_run = |test: &OtherTest| results.generators.iter().any(|each| test.was_run(each));
    ALL.into_iter().filter(was_run).collect()
}

impl OtherTest {
    pub fn was_run(&self, generator: &GeneratorResult) -> bool {
        (self.verdict)(generator).is_some()
    }

    /// Its style class and mark in the heat map.
    pub fn tile(&self, generator: &GeneratorResult) -> (&'static str, String) {
        summary::tile((self.verdict)(generator))
    }

    pub fn tip(&self, generator: &GeneratorResult) -> String {
        format!("{}: {}", self.title, (self.outcome)(generator))
    }
}
