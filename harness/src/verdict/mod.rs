//! From evidence to verdicts, findings and ranks. The words of findings and notes are written here
//! because results.json holds them; all other words are the reports'.

mod limits;
mod numbers;
mod ranking;
mod thresholds;
mod wording;

pub(crate) use limits::{blameless_unevenness, detectable_overload, narrowing};
pub(crate) use numbers::{SEQUENCE_BITS, is_constant, stream_findings, stuck_bits};
pub(crate) use ranking::rank;
pub(crate) use thresholds::{SUSPECT_BUDGET, Thresholds};
pub(crate) use wording::{describe, piled_up};
