//! The commands: each takes a request through the stages.

mod assessment;
mod assignments;
pub mod calibration;
mod place;
pub mod stream;
mod verdicts;

pub use crate::evaluate::replay::replay;
pub use crate::evaluate::{Inspection, Loads, Probes, Work, compare, inspect};
pub use assignments::assignments;
pub use place::{PlaceRun, PlacedStrategy, place};
pub use verdicts::{Run, check, rank, this_machine};

/// Hears how many steps of how many are done, and what comes next.
pub type Progress<'a> = &'a (dyn Fn(usize, usize, &str) + Sync);
