//! What every experiment works with: its scale, and cells that are cut down to fit that.

use std::cell::RefCell;

use prngbench_harness::Error;
use prngbench_harness::describe::{CellSpec, KeySpec, Subject};
use prngbench_harness::results::{History, Step};
use prngbench_harness::run::{Inspection, Work, inspect};
use prngbench_inputs::key_sets::{KeySet, MAX_KEYS, shape};
use prngbench_placement::Error as PlacementError;
use prngbench_reports::exhibits::Exhibit;

/// A layout may take this many times the work that is allowed for a cell's keys.
const LAYOUT_ALLOWANCE: f64 = 6.0;

/// How much a study measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// So little that it only shows whether the experiments run. It is for tests.
    Trial,
    /// What fits in five minutes on two cores.
    Default,
    /// The paper's own counts.
    Full,
}

impl Scale {
    /// The estimated nanoseconds of one core that the keys of one cell may take. An estimate is the
    /// same on every machine, so the counts of keys are too.
    fn work(self) -> f64 {
        match self {
            Scale::Trial => 2e6,
            Scale::Default => 3e8,
            Scale::Full => 3.6e12,
        }
    }

    pub(crate) fn note(self) -> &'static str {
        match self {
            Scale::Full => {
                "This run has the paper's own counts, but for a limit of 2^30 keys, about an hour of one core, and a layout of 2 GiB for each measurement."
            }
            _ => {
                "This run has fewer keys and devices than the paper where those would take long. The report gives each figure's own counts, and --full uses the paper's."
            }
        }
    }
}

/// The surroundings of one experiment.
pub struct Lab<'a> {
    scale: Scale,
    announce: &'a dyn Fn(&str),
    left_out: RefCell<Vec<String>>,
}

/// `keys` consecutive integers, on equal devices.
pub(crate) fn cell(
    generator: &str,
    strategy: &str,
    devices: usize,
    keys: u64,
) -> Result<CellSpec, Error> {
    let subject = Subject::built_in(prngbench_generators::find(generator)?);
    Ok(CellSpec::new(subject, prngbench_placement::find(strategy)?, devices, consecutive(keys)?))
}

pub(crate) fn consecutive(keys: u64) -> Result<KeySpec, Error> {
    Ok(KeySet::built_in(shape("consecutive")?, keys.min(MAX_KEYS)).into())
}

/// Steps that each add a count of devices of a weight.
pub(crate) fn additions(steps: impl IntoIterator<Item = (usize, f64)>) -> History {
    let step = |(add, weight)| Step { add, weight: Some(weight), remove: Vec::new() };
    History::new(steps.into_iter().map(step).collect())
}

impl<'a> Lab<'a> {
    pub(crate) fn new(scale: Scale, announce: &'a dyn Fn(&str)) -> Self {
        Lab { scale, announce, left_out: RefCell::default() }
    }

    /// The value for this run's scale.
    pub(crate) fn pick<T>(&self, [trial, default, full]: [T; 3]) -> T {
        match self.scale {
            Scale::Trial => trial,
            Scale::Default => default,
            Scale::Full => full,
        }
    }

    /// `cell` with as many of its keys as fit this `part` of the work allowed for one cell.
    pub(crate) fn fitted(&self, cell: &CellSpec, part: f64) -> Result<CellSpec, Error> {
        let affordable = (part * self.scale.work() / Work::of(cell)?.to_look_up) as u64;
        let keys = consecutive(cell.keys.set.count().min(affordable.max(1)))?;
        Ok(CellSpec { keys, ..cell.clone() })
    }

    /// Takes figures of `cell`. `None` if it is left out, because its strategy refuses it or its
    /// layout would take too long.
    pub(crate) fn measure<T>(
        &self,
        cell: &CellSpec,
        look: impl FnOnce(&Inspection<'_>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.attempt(cell, || inspect(cell, look))
    }

    /// The same for any `work` that lays `cell` out.
    pub(crate) fn attempt<T>(
        &self,
        cell: &CellSpec,
        work: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let name = cell.cell().arrangement();
        (self.announce)(&name);
        let reason = match Work::of(cell)?.to_lay_out > LAYOUT_ALLOWANCE * self.scale.work() {
            true => "its layout would take too long at this scale".to_owned(),
            false => match work() {
                Err(Error::Placement(
                    PlacementError::NotApplicable(reason) | PlacementError::TooLarge(reason),
                )) => reason,
                done => return done.map(Some),
            },
        };
        self.left_out.borrow_mut().push(format!("{name}: {reason}."));
        Ok(None)
    }

    /// An exhibit with nothing in it yet, but for what was left out since the last one.
    pub(crate) fn exhibit(
        &self,
        label: &'static str,
        title: &'static str,
        method: impl Into<String>,
    ) -> Exhibit {
        let mut left_out = self.left_out.take();
        left_out.dedup();
        Exhibit { label, title, method: method.into(), left_out, ..Exhibit::default() }
    }
}
