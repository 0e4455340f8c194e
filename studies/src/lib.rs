//! The experiments of the papers, and what each paper claims of them.
//!
//! An experiment describes cells, has the harness evaluate them, and returns exhibits: a paper's
//! figures and tables, with its claims. Whether a claim holds is always computed from the run.

mod asura;
mod claims;
mod craid;
mod disk_labeling;
mod lab;
mod random_slicing;
mod suora;

use prngbench_harness::run::this_machine;
use prngbench_harness::{Error, Progress};
use prngbench_reports::exhibits::{Exhibit, Reproduction};
use serde::Serialize;

pub use lab::{Lab, Scale};

/// Every study.
pub const STUDIES: [Study; 6] = [
    Study {
        name: "generators",
        summary: "The thesis's ranking of 18 generators by load and by speed",
        source: "Miranda, \"Scalability in Extensible and Heterogeneous Storage Systems\", PhD thesis, 2014, chapter 3.",
        notes: &[],
        method: Method::PaperPreset,
    },
    random_slicing::STUDY,
    asura::STUDY,
    disk_labeling::STUDY,
    suora::STUDY,
    craid::STUDY,
];

/// One paper.
#[derive(Serialize)]
pub struct Study {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it regenerates, in a line.
    pub summary: &'static str,
    /// The paper.
    pub source: &'static str,
    /// Where its method differs from the paper's, at any scale.
    #[serde(skip)]
    notes: &'static [&'static str],
    /// How it is run.
    #[serde(skip)]
    pub method: Method,
}

/// Measurements that give one exhibit, or several that share them.
pub type Experiment = fn(&Lab<'_>) -> Result<Vec<Exhibit>, Error>;

/// How a study is run.
#[derive(Clone, Copy)]
pub enum Method {
    /// As `rank --preset paper`, which is at the paper's own scale.
    PaperPreset,
    /// By these experiments, in order.
    Experiments(&'static [Experiment]),
}

impl Study {
    /// Runs its `experiments`. Some time lookups, so nothing else should be running.
    pub fn run(
        &self,
        experiments: &[Experiment],
        scale: Scale,
        progress: Progress<'_>,
    ) -> Result<Reproduction, Error> {
        let mut exhibits = Vec::new();
        for (done, experiment) in experiments.iter().enumerate() {
            let announce = |cell: &str| progress(done, experiments.len(), cell);
            exhibits.extend(experiment(&Lab::new(scale, &announce))?);
        }
        let notes = self.notes.iter().map(|&note| note.to_owned());
        Ok(Reproduction {
            name: self.name,
            source: self.source,
            version: env!("CARGO_PKG_VERSION"),
            machine: this_machine(),
            full: scale == Scale::Full,
            notes: [scale.note().to_owned()].into_iter().chain(notes).collect(),
            exhibits,
        })
    }
}
