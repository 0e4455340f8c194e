//! From evidence to verdicts, findings and ranks. The words of findings and notes are written here
//! because results.json holds them; all other words are the reports'.

mod cells;
mod collisions;
mod limits;
mod numbers;
mod partition;
mod ranking;
mod resolution;
mod salts;
mod thresholds;
mod wording;

pub(crate) use cells::{Judged, cell_findings, is_contrived, judge, unplaced_note, verdict_of};
pub(crate) use collisions::{collision_finding, judge_collisions};
pub(crate) use limits::narrowing;
pub(crate) use numbers::{SEQUENCE_BITS, is_constant, stream_findings, stuck_bits};
pub(crate) use partition::{fit_to_function, stray};
pub(crate) use ranking::rank;
pub(crate) use resolution::resolution;
pub(crate) use salts::{judge_salts, salt_findings};
pub(crate) use thresholds::{SUSPECT_BUDGET, Thresholds};
