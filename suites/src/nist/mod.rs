//! The 15 tests of NIST SP 800-22 rev. 1a, and one verdict over them all.

mod battery;
mod bits;
mod catalogue;
mod report;
mod run;
mod score;
mod settings;
mod statistics;
mod stuck;
mod tally;

pub use catalogue::Test;
pub use report::{Judgement, PartReport, Report, TestReport, Verdict};
pub use run::run;
pub use score::{Score, TestScores};
pub use settings::{BlockLengths, Constants, DEFAULT_LENGTH, Settings};
pub use stuck::StuckBits;
pub use tally::{LEVELS, allowed_share};
